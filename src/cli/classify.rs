//! `uncast classify`.

use clap::Args;

use super::Ending;
use super::args::Format;
use super::output;
use super::rules::InspectArgs;
use crate::analysis::labels::{Classified, Standing, classify};
use crate::theory::Label;

/// Show each lemma's label (elim, move or squash), and why it has it
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast classify
  uncast classify Mathlib/Data/Nat/Cast")]
pub(super) struct Classify {
    #[command(flatten)]
    args: InspectArgs,
}

impl Classify {
    pub fn run(mut self) -> Ending {
        let (rules, own) = self.args.load()?;
        let lemmas = classify(&rules.theory, own);
        let show = |lemma| match self.args.format {
            Format::Json => output::json_line(lemma),
            Format::Text => line(lemma),
        };
        output::print(&lemmas.iter().map(show).collect::<String>())?;
        let count = |standing| lemmas.iter().filter(|lemma| lemma.standing == standing).count();
        let [elim, moving, squash] =
            [Label::Elim, Label::Move, Label::Squash].map(Standing::Labelled).map(count);
        let refused = count(Standing::Refused);
        if !self.args.run.quiet {
            let all = output::count(lemmas.len(), "lemma");
            let mut summary =
                format!("{all}: {elim} elim, {moving} move, {squash} squash, {refused} refused");
            if let push_only @ 1.. = count(Standing::PushOnly) {
                summary += &format!(", {push_only} for `push_cast` alone");
            }
            if let unread @ 1.. = count(Standing::Unread) {
                summary += &format!(", {unread} that uncast cannot read");
            }
            output::note(summary);
        }
        Ok(refused == 0)
    }
}

fn line(lemma: &Classified) -> String {
    let label = match lemma.standing {
        Standing::Labelled(label) => &label.to_string(),
        Standing::PushOnly => "push",
        Standing::Unread => "unread",
        Standing::Refused => "error",
    };
    let reason = lemma.error.map(ToString::to_string).or_else(|| lemma.reason.clone());
    format!("{label:<6}  {}: {}\n", lemma.name, reason.unwrap_or_default())
}
