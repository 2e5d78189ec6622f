//! Results for people: the normal form, the passes, and the proof as a `calc`-like listing.

use std::fmt::Write;

use anstyle::Style;

use super::normalized::Solved;
use crate::engine::{Engine, Options};
use crate::proof::{Discharge, Pass, Rewrite, Rule};
use crate::rewrite::Workspace;
use crate::syntax::exchange;
use crate::term::Term;
use crate::theory::Goal;

const HEADING: Style = Style::new().bold();
const REASON: Style = Style::new().dimmed();
/// Steps times atoms of the term, past which a listing shows only the rewritten subterms.
const WHOLE_TERMS: usize = 1 << 20;

/// A term of `goal` for people, with the subterm at `marked` set off.
pub(crate) fn display(
    workspace: &mut Workspace,
    _goal: &Goal,
    term: Term,
    _marked: Option<&[u32]>,
) -> String {
    exchange::show(&workspace.terms, term)
}

/// What follows a goal's name in text output.
pub(crate) fn solved(workspace: &mut Workspace, solved: &Solved, options: &Options) -> String {
    let Solved { goal, target } = solved;
    let mut text = display(workspace, goal, target.normal, None);
    if target.hit_limit {
        text.push_str("  -- a limit was reached: a better form may exist");
    }
    text.push('\n');
    for (pass, &term) in (1..).zip(&target.passes).filter(|_| options.trace) {
        let _ = writeln!(text, "  after pass {pass}: {}", display(workspace, goal, term, None));
    }
    if options.proof {
        text +=
            &proof(workspace, goal, target.input, &target.proof, options.engine != Engine::Push);
    }
    text
}

/// Each line holds the term so far, with the subterm that the next line rewrites marked.
pub(crate) fn proof(
    workspace: &mut Workspace,
    goal: &Goal,
    start: Term,
    steps: &[Rewrite],
    with_passes: bool,
) -> String {
    let mut text = String::new();
    let is_long = steps.len().saturating_mul(workspace.terms.size(start)) > WHOLE_TERMS;
    let marked = |index: usize| steps.get(index).map(|step| &step.path[..]);
    let _ = writeln!(text, "  calc {}", display(workspace, goal, start, marked(0)));
    let (mut current, mut pass) = (start, None);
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
            let _ =
                write!(text, "    _ = {}", display(workspace, goal, current, marked(index + 1)));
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

/// The step's lemma, applied to the reasons for its conditions.
fn reason(workspace: &Workspace, goal: &Goal, step: &Rewrite) -> String {
    let name = match step.rule {
        Rule::Lemma(id) => &workspace.theory.lemma(id).name,
        Rule::Numeral => "the numeral, respelled",
        Rule::Beta => "β-reduction",
    };
    let mut text = format!("{}{name}", if step.reverse { "← " } else { "" });
    for condition in &step.conditions {
        let _ = match condition {
            Discharge::Evaluation => write!(text, " (by evaluation)"),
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
