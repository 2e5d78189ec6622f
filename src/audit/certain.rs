//! Puts into words the two findings that are certain: a counterexample, and a contradiction.

use super::counterexample::Refutation;
use super::describe::{Describer, quoted};
use super::mend::ascribe;
use super::occurrence::Occurrence;
use super::sequent::Sequent;
use super::{AuditedGoal, Finding, FindingKind, Severity};
use crate::arith::{self, Context, Work};
use crate::rewrite::Workspace;
use crate::sample::Junk;
use crate::term::sym::{FALSE, LT, PROP};
use crate::term::{Term, Terms};

impl AuditedGoal<'_> {
    /// A warning of `kind` about the term at `path` in `part`, which has no reason or mend yet.
    fn finding_at(
        &self,
        workspace: &mut Workspace,
        kind: FindingKind,
        part: usize,
        path: &[u32],
    ) -> Finding {
        let part = &self.parts[part];
        let mut work = Work::default();
        let mut occurrence =
            Occurrence::new(workspace, Context::new(&[]), part.term, path, &mut work);
        Describer::new(self.input, part).located(&mut occurrence, kind, PROP)
    }

    /// The finding for a counterexample, such as "the statement is false at a = 0, where `a / a` divides by 0".
    pub(super) fn counterexample_finding(
        &self,
        workspace: &mut Workspace,
        sequent: &Sequent,
        Refutation { values, cause, guards }: Refutation,
    ) -> Finding {
        let kind = FindingKind::Counterexample;
        let conclusion = &sequent.conclusion;
        let mut finding = self.finding_at(workspace, kind, conclusion.part, &conclusion.path);
        let name = |variable: Term| workspace.terms.text(variable).to_owned();
        finding.values =
            values.0.iter().map(|(it, value)| (name(*it), value.to_string())).collect();
        let listed = finding.values.iter().map(|(name, value)| format!("{name} = {value}"));
        let listed = quoted(&listed.collect::<Vec<_>>().join(", "));
        let at = if listed.is_empty() { "" } else { " at " };
        finding.reason = format!("the statement is false{at}{listed}");
        finding.mend = "correct the statement, or add the hypothesis that it lacks".to_owned();
        if let Some((operation, junk)) = cause
            && let Some((part, path)) = sequent.place_of(&workspace.terms, operation)
        {
            let text = self.finding_at(workspace, kind, part, &path).text;
            let (what, mend) = junk_in_words(&text, junk);
            finding.reason += &format!(", where `{text}` {what}");
            finding.mend = mend;
        }
        let guards = without_redundant(workspace, guards);
        let mut guards: Vec<_> = guards.iter().map(|&it| quoted(&workspace.display(it))).collect();
        guards.sort();
        if !guards.is_empty() {
            let noun = if guards.len() == 1 { "hypothesis" } else { "hypotheses" };
            finding.mend = format!("add the {noun} {}", listing(&guards));
        }
        finding
    }

    /// The finding for the sequent's hypotheses at the positions `contradictory`.
    pub(super) fn vacuous_finding(
        &self,
        workspace: &mut Workspace,
        sequent: &Sequent,
        contradictory: &[usize],
    ) -> Option<Finding> {
        let hypotheses = contradictory.iter().map(|&at| &sequent.hypotheses[at]);
        let mut findings: Vec<_> = hypotheses
            .map(|it| self.finding_at(workspace, FindingKind::Vacuous, it.part, &it.path))
            .collect();
        let texts: Vec<String> = findings.iter().map(|it| it.text.clone()).collect();
        let mut finding = findings.pop()?;
        finding.reason = match texts.len() {
            1 => format!("the hypothesis {} never holds", listing(&texts)),
            _ => format!("the hypotheses {} contradict each other", listing(&texts)),
        };
        let (severity, remark) = if sequent.conclusion.term == FALSE {
            (Severity::Note, "; that is what the statement says")
        } else if self.has_proof() {
            (Severity::Note, "; the theorem has a proof, so that may be meant")
        } else {
            (Severity::Warning, ", so the statement says nothing")
        };
        finding.severity = severity;
        finding.reason += remark;
        finding.mend = "correct a hypothesis, or the type of a variable in it".to_owned();
        Some(finding)
    }
}

/// `guards` without those that follow from the signs among them, as `a + b ≠ 0` does from `0 < a` and `0 < b`.
fn without_redundant(workspace: &mut Workspace, mut guards: Vec<Term>) -> Vec<Term> {
    let is_sign = |terms: &Terms, guard| terms.head(guard) == LT;
    let signs = guards.iter().filter(|&&guard| is_sign(&workspace.terms, guard));
    let mut work = Work::default();
    let mut context = Context::new(&[]);
    context.premises = signs.map(|&sign| (0, sign)).collect();
    guards.retain(|&guard| {
        context.premises.is_empty()
            || is_sign(&workspace.terms, guard)
            || arith::prove(workspace, &context, guard, &mut work).is_none()
    });
    guards
}

/// What the operation `text` does, and a mend for where no hypothesis can guard it.
fn junk_in_words(text: &str, junk: Junk) -> (&'static str, String) {
    match junk {
        Junk::Difference => ("truncates", format!("guard `{text}`, or subtract in ℤ")),
        Junk::Quotient => ("is rounded", ascribe(text, "ℝ")),
        Junk::Clamp => ("turns a negative number into 0", format!("guard `{text}`")),
        Junk::ZeroDivisor => ("divides by 0", format!("keep the divisor of `{text}` from 0")),
        Junk::NegativeRoot => ("is the root of a negative number", format!("guard `{text}`")),
    }
}

/// The `texts` as code, with commas and a last "and".
fn listing(texts: &[String]) -> String {
    match texts {
        [] => String::new(),
        [only] => format!("`{only}`"),
        [first @ .., last] => format!("`{}` and `{last}`", first.join("`, `")),
    }
}
