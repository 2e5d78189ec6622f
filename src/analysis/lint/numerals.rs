//! Casts between types with numerals, where no lemma says that a numeral stays that numeral.

use rustc_hash::FxHashMap;

use super::probe::Probe;
use super::unify::LemmaContext;
use super::{Check, Finding, Linter, Severity};
use crate::rewrite::RuleSet;
use crate::term::{Cast, Term, constants, sym};
use crate::theory::{Label, Lemma, pattern};

/// Numerals that need lemmas of their own, and the classes that give a type each of them in
/// Lean 4 and in Lean 3. Between them, 2 and 3 need the lemmas for both `bit0` and `bit1`.
const NUMERALS: [(&str, [&[&str]; 2]); 4] = [
    ("0", [&[constants::ZERO], &["has_zero"]]),
    ("1", [&[constants::ONE], &["has_one"]]),
    ("2", [&[constants::NAT_CAST], &["has_one", "has_add"]]),
    ("3", [&[constants::NAT_CAST], &["has_one", "has_add"]]),
];

/// What the lemmas that move one cast show about its numerals.
#[derive(Default)]
struct Coverage<'a> {
    /// The first lemma at whose types a numeral lacks its lemma.
    example: Option<(&'a Lemma, Probe)>,
    /// For each of [`NUMERALS`], whether some move lemma is about types that have the numeral and no
    /// lemma for it, and whether some move lemma is about types that do have such a lemma.
    lacking: [bool; NUMERALS.len()],
    covered: [bool; NUMERALS.len()],
}

impl Linter<'_> {
    pub(super) fn numerals(&mut self) {
        let mut casts: Vec<Coverage> = Vec::new();
        // The position in `casts` of each cast, which has a hole for each variable of its types.
        let mut positions = FxHashMap::default();
        for lemma in self.own_lemmas().filter(|lemma| lemma.label == Some(Label::Move)) {
            let probe = Probe::new(&mut self.workspace, &LemmaContext::of(lemma), lemma.lhs);
            let Some(cast) = self.arithmetic_cast(&probe) else { continue };
            let holes = lemma.vars.iter().map(|_| Some(sym::HOLE)).collect();
            let terms = &mut self.workspace.terms;
            let types = terms.owned_items(lemma.lhs);
            let outline = terms.list(&types[..3]);
            let outline = pattern::instantiate_partly(terms, outline, &holes);
            let index = *positions.entry(outline).or_insert_with(|| {
                casts.push(Coverage::default());
                casts.len() - 1
            });
            let coverage = &mut casts[index];
            for (at, (digits, classes)) in NUMERALS.into_iter().enumerate() {
                if self.squashes(cast, digits) {
                    coverage.covered[at] = true;
                } else if [cast.from, cast.to].iter().all(|&ty| self.has_numeral(ty, classes)) {
                    coverage.lacking[at] = true;
                }
            }
            if coverage.example.is_none() && coverage.lacking.contains(&true) {
                coverage.example = Some((lemma, probe));
            }
        }
        casts.into_iter().for_each(|coverage| self.report_coverage(coverage));
    }

    /// The probe's head cast, if it moves through `+` or `*`.
    fn arithmetic_cast(&self, probe: &Probe) -> Option<Cast> {
        let terms = &self.workspace.terms;
        let is_arithmetic = |cast: &Cast| matches!(terms.head(cast.operand), sym::ADD | sym::MUL);
        terms.as_cast(probe.goal.term).filter(is_arithmetic).filter(|_| probe.missing.is_none())
    }

    /// Whether some lemma rewrites the cast of this numeral, perhaps under a condition.
    fn squashes(&mut self, cast: Cast, digits: &str) -> bool {
        let workspace = &mut self.workspace;
        let numeral = workspace.terms.numeral(digits, cast.from);
        let term = workspace.terms.cast(cast.from, cast.to, numeral);
        let rules = workspace.rules_for(RuleSet::Down, term);
        workspace.cast_as_numeral(term).is_some()
            || rules.iter().any(|rule| workspace.apply(rule, term, |_, _, _| true).is_some())
    }

    /// Whether `ty` has all the classes of one of the `spellings`, and so has the numeral.
    fn has_numeral(&mut self, ty: Term, spellings: [&[&str]; 2]) -> bool {
        let workspace = &mut self.workspace;
        let mut has = |name: &&str| {
            let class = workspace.terms.constant(name);
            let class = workspace.terms.list(&[class, ty]);
            workspace.holds(class)
        };
        sym::NUMBER_TYPES.contains(&ty)
            || spellings.iter().any(|classes| classes.iter().all(&mut has))
    }

    fn report_coverage(&mut self, Coverage { example, lacking, covered }: Coverage) {
        let mut missing: Vec<_> = (0..NUMERALS.len())
            .filter(|&at| lacking[at] && !covered[at])
            .map(|at| NUMERALS[at].0)
            .collect();
        let (Some((lemma, mut probe)), Some(&digits)) = (example, missing.first()) else { return };
        let terms = &mut self.workspace.terms;
        let Some(Cast { from, to, .. }) = terms.as_cast(probe.goal.term) else { return };
        let numeral = terms.numeral(digits, from);
        probe.goal.term = terms.cast(from, to, numeral);
        probe.goal.hyps.clear();
        probe.goal.vars.retain(|&(_, ty)| ty != from);
        if missing.ends_with(&["2", "3"]) {
            missing.splice(missing.len() - 2.., ["numerals from 2 up"]);
        }
        let (from, to) = (self.workspace.display(from), self.workspace.display(to));
        let message = format!(
            "its cast from `{from}` to `{to}` has no lemma for {}",
            missing.join(", nor for ")
        );
        let finding = Finding::on(lemma, Severity::Advice, Check::Numerals, message);
        let witness = Some(self.witness(&probe));
        self.findings.push(Finding { witness, ..finding });
    }
}
