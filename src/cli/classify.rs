//! `uncast classify`.

use clap::Args;

use super::Ending;
use super::args::Format;
use super::output;
use super::rules::InspectArgs;
use crate::analysis::labels::{Classified, classify};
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
        let rules = self.args.load()?;
        let lemmas = classify(&rules.theory);
        let show = |lemma| match self.args.format {
            Format::Json => output::json_line(lemma),
            Format::Text => line(lemma),
        };
        output::print(&lemmas.iter().map(show).collect::<String>())?;
        let [elim, moving, squash, refused] =
            [Some(Label::Elim), Some(Label::Move), Some(Label::Squash), None]
                .map(|label| lemmas.iter().filter(|lemma| lemma.label == label).count());
        if !self.args.run.quiet {
            let all = output::count(lemmas.len(), "lemma");
            output::note(format_args!(
                "{all}: {elim} elim, {moving} move, {squash} squash, {refused} refused"
            ));
        }
        Ok(refused == 0)
    }
}

fn line(lemma: &Classified) -> String {
    let label = lemma.label.map_or("error".to_owned(), |label| label.to_string());
    let reason = lemma.error.map(ToString::to_string).or_else(|| lemma.reason.clone());
    format!("{label:<6}  {}: {}\n", lemma.name, reason.unwrap_or_default())
}
