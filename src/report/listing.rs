//! The text output of `normalize` and `push`: the normal form, the passes, and the proof as a
//! listing in the style of `calc`.

use std::fmt::Write;
use std::ops::Range;

use anstyle::Style;

use crate::engine::{Engine, Options, Outcome};
use crate::lean::Printer;
use crate::proof::{Certificate, Deduction, Discharge, Pass, RewriteStep, Rule};
use crate::rewrite::Workspace;
use crate::session::normalized::{SkippedHypothesis, Solved, reasons};
use crate::stuck;
use crate::term::Term;
use crate::theory::Goal;

const HEADING: Style = Style::new().bold();
const MARKED: Style = Style::new().underline();
const REASON: Style = Style::new().dimmed();
/// A listing repeats the term on every line. If that would print more atoms than this, it shows
/// only the lemmas.
const MAX_LISTED_ATOMS: usize = 1 << 20;

/// Prints a term in Lean's notation, with `⟦ ⟧` around the subterm at the path `marked`.
fn display(workspace: &Workspace, term: Term, marked: Option<&[u32]>) -> String {
    let printer = Printer::new(&workspace.terms, &workspace.theory.signatures);
    let Some(path) = marked else { return printer.show(term) };
    let (text, Range { start, end }) = printer.show_marked(term, path);
    // Brackets as well as a style, which a pipe or a file would lose.
    format!("{}{MARKED}⟦{}⟧{MARKED:#}{}", &text[..start], &text[start..end], &text[end..])
}

/// A goal's result in text output, after its name unless `is_bare`. A goal from Lean that has
/// hypotheses is shown as Lean shows a goal.
pub(crate) fn solved(
    workspace: &mut Workspace,
    solved: &Solved,
    options: &Options,
    is_bare: bool,
) -> String {
    let Solved { goal, target, lean } = solved;
    let mut text = String::new();
    let indent = if is_bare { "" } else { "  " };
    let context = lean.as_ref().filter(|lean| !lean.hyps.is_empty() || !lean.skipped.is_empty());
    if !is_bare {
        text.extend([goal.id.as_str(), if context.is_some() { ":\n" } else { ": " }]);
    }
    if let Some(lean) = context {
        for (name, agreed) in &lean.hyps {
            let result = outcome(workspace, solved, &agreed.outcome, agreed.hides_types, options);
            text.extend([indent, name, " : ", &result]);
        }
        text.extend([indent, "⊢ "]);
    }
    let hides_types = lean.as_ref().is_some_and(|lean| lean.hides_types);
    text += &outcome(workspace, solved, target, hides_types, options);
    for SkippedHypothesis { name, error } in lean.iter().flat_map(|lean| &lean.skipped) {
        for line in format!("`{name}` is left out: {error}").lines() {
            let _ = writeln!(text, "{indent}{REASON}-- {line}{REASON:#}");
        }
    }
    for note in lean.iter().flat_map(|lean| &lean.notes) {
        let _ = writeln!(text, "{indent}{REASON}-- {}{REASON:#}", super::labelled(note));
    }
    text
}

/// A normal form, with its passes and its proof if they are asked for.
fn outcome(
    workspace: &mut Workspace,
    solved: &Solved,
    outcome: &Outcome,
    hides_types: bool,
    options: &Options,
) -> String {
    let goal = &solved.goal;
    let mut text = solved.text(workspace, outcome, hides_types);
    if outcome.hit_limit {
        text.push_str("  -- a limit was reached: a better form may exist");
    }
    text.push('\n');
    match reasons(workspace, goal, outcome, hides_types, options) {
        Some(casts) => {
            text.extend(stuck::lines(casts.iter()).iter().flat_map(|it| ["    ", it, "\n"]))
        }
        None if options.why => {
            text.push_str("    why its casts remain depends on their type: give `--assume-type`\n")
        }
        None => {}
    }
    for (pass, &term) in (1..).zip(&outcome.passes).filter(|_| options.trace) {
        let _ = writeln!(text, "  after pass {pass}: {}", workspace.display(term));
    }
    if options.proof && (!outcome.proof.is_empty() || outcome.input == goal.term) {
        text +=
            &proof(workspace, goal, outcome.input, &outcome.proof, options.engine != Engine::Push);
    }
    text
}

/// Each line holds the term so far, with the subterm that the next line rewrites marked.
pub(crate) fn proof(
    workspace: &mut Workspace,
    goal: &Goal,
    start: Term,
    steps: &[RewriteStep],
    with_passes: bool,
) -> String {
    let mut text = String::new();
    let is_long = steps.len().saturating_mul(workspace.terms.size(start)) > MAX_LISTED_ATOMS;
    let marked = |index: usize| steps.get(index).map(|step| &step.path[..]);
    let _ = writeln!(text, "  calc {}", display(workspace, start, marked(0)));
    let mut current = start;
    let mut pass = None;
    for (index, step) in steps.iter().enumerate() {
        if with_passes && pass.replace(step.pass) != Some(step.pass) {
            let _ = writeln!(
                text,
                "    {HEADING}-- pass {}: {}{HEADING:#}",
                step.pass as u8,
                title(step.pass)
            );
        }
        if is_long {
            let _ = write!(text, "    _ = …");
        } else {
            current = workspace.terms.replace(current, &step.path, step.after);
            let _ = write!(text, "    _ = {}", display(workspace, current, marked(index + 1)));
        }
        let _ = writeln!(text, "  {REASON}:= {}{REASON:#}", reason(workspace, goal, step));
    }
    text
}

fn title(pass: Pass) -> &'static str {
    match pass {
        Pass::NumeralsToCasts => "numerals to casts",
        Pass::Move => "move, elim and splits",
        Pass::Squash => "squash",
        Pass::NumeralsBack => "numerals back",
    }
}

/// The justification of a step: its lemma, followed by the proof of each condition.
fn reason(workspace: &Workspace, goal: &Goal, step: &RewriteStep) -> String {
    let name = match step.rule {
        Rule::Lemma(id) => &workspace.theory.lemma(id).name,
        Rule::Numeral => "the numeral, respelled",
        Rule::Beta => "β-reduction",
    };
    let mut text = format!("{}{name}", if step.reverse { "← " } else { "" });
    for condition in &step.conditions {
        let _ = match condition {
            Discharge::Evaluation => write!(text, " (by evaluation)"),
            Discharge::Arithmetic(certificate) => {
                write!(text, " (by arithmetic{})", sources(goal, certificate))
            }
            Discharge::Hypothesis(index, proof) if proof.is_empty() => {
                write!(text, " {}", goal.hyps[*index].name)
            }
            Discharge::Hypothesis(index, proof) => {
                let reasons: Vec<String> =
                    proof.iter().map(|step| reason(workspace, goal, step)).collect();
                write!(text, " ({} rewritten by {})", goal.hyps[*index].name, reasons.join(", "))
            }
        };
    }
    text
}

/// Lists what a certificate uses, as in ` from h, the context, Nat.factorial_pos`.
fn sources(goal: &Goal, certificate: &Certificate) -> String {
    let hyps = certificate.hyps.iter().map(|(index, _)| goal.hyps[*index].name.as_str());
    let uses_context =
        certificate.deductions.iter().any(|it| matches!(it, Deduction::Context { .. }));
    let facts = certificate.deductions.iter().filter_map(|deduction| match deduction {
        Deduction::Fact { name, .. } => Some(name.as_str()),
        _ => None,
    });
    let mut names: Vec<&str> = Vec::new();
    for name in hyps.chain(uses_context.then_some("the context")).chain(facts) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    if names.is_empty() { String::new() } else { format!(" from {}", names.join(", ")) }
}
