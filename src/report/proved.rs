//! The result of `prove` for people: why a goal is open, and the steps of a proof.

use std::fmt::Write;

use crate::engine::Options;
use crate::proof::{Fact, Inference, ScriptStep, Step};
use crate::report::listing;
use crate::rewrite::Workspace;
use crate::session::proved::{Attempt, Gap, ProofStatus};
use crate::stuck;
use crate::tactic::Shown;

impl Attempt {
    /// What follows the goal's name in text output.
    pub fn text(&self, workspace: &mut Workspace, options: &Options) -> String {
        let run = &self.run;
        let mut text = String::from(match self.status() {
            ProofStatus::Closed => "closed",
            ProofStatus::Limit => "open, at a limit",
            _ => "open",
        });
        text.extend(run.failure.iter().flat_map(|reason| [": ", reason]).chain(["\n"]));
        if let (Some(shown), Some(_)) = (&run.shown, &run.failure) {
            text += &open_goal(workspace, shown);
        }
        for note in self.notes() {
            let _ = writeln!(text, "  -- {}", super::labelled(&note));
        }
        if options.proof {
            for (number, step) in (1..).zip(&run.steps) {
                let _ = writeln!(text, "  {number}. {}", summary(step));
            }
            if let Some(Shown { goal, target, from, .. }) = &run.shown {
                for side in [target].into_iter().chain(from).filter(|it| !it.proof.is_empty()) {
                    text += &listing::proof(workspace, goal, side.input, &side.proof, true);
                }
            }
        }
        text
    }
}

/// The lines under a goal that stays open: the normal forms, where they differ, and the stuck casts.
fn open_goal(workspace: &mut Workspace, shown: &Shown) -> String {
    let gap = Gap::of(workspace, shown);
    let mut text = String::new();
    let sides = [Some(&shown.target), shown.from.as_ref()];
    for (label, side) in ["goal", "given"].into_iter().zip(sides.into_iter().flatten()) {
        let _ = writeln!(text, "  {label:<6}  {}", workspace.display(side.normal));
    }
    if gap.path.as_ref().is_some_and(|path| path.is_empty()) {
        text.push_str("  differ  at the top\n");
    } else if let Some([ours, theirs]) = &gap.subterms {
        let _ = writeln!(text, "  differ  `{ours}` against `{theirs}`");
    }
    for line in stuck::lines(gap.why.iter().chain(&gap.from_why)) {
        let _ = writeln!(text, "  stuck   {line}");
    }
    text
}

/// One step of a script's proof, on one line.
fn summary(ScriptStep { goal, inference }: &ScriptStep) -> String {
    let place = |at: &Option<String>| at.as_ref().map_or(String::new(), |at| format!(" at {at}"));
    let arrow = |reverse| if reverse { "← " } else { "" };
    let text = match inference {
        Inference::Intro { name } => format!("intro {name}"),
        Inference::Rewrite { at, proof, .. } => {
            let lemma = |step: &Step| format!("{}{}", arrow(step.reverse), step.lemma);
            let lemmas: Vec<String> = proof.iter().map(lemma).collect();
            format!("rewrite [{}]{}", lemmas.join(", "), place(at))
        }
        Inference::Substitute { at, equation, reverse, .. } => {
            format!("rewrite [{}{equation}]{}", arrow(*reverse), place(at))
        }
        Inference::Apply { fact: Fact::Hyp(fact) | Fact::Theorem(fact), arguments, name } => {
            match name {
                Some(name) => format!("have {name} from {fact}"),
                None if arguments.contains(&None) => format!("apply {fact}"),
                None => format!("exact {fact}"),
            }
        }
        Inference::Have { name, .. } => format!("have {name}"),
        Inference::Lift { name, equation, .. } => format!("lift to {name} with {equation}"),
        Inference::Arithmetic { hyps, .. } => {
            hyps.iter().fold("arithmetic".to_owned(), |text, it| text + " from " + &it.hyp)
        }
        Inference::Split => "split the conjunction".into(),
        Inference::Exfalso => "exfalso".into(),
        Inference::Reflexivity => "reflexivity".into(),
        Inference::Evaluation => "evaluation".into(),
        Inference::Instance => "instance search".into(),
    };
    if *goal == 0 { text } else { format!("{text}, in goal {}", goal + 1) }
}
