//! `uncast classify`.

use std::path::PathBuf;

use clap::Args;

use super::Ending;
use super::args::{Format, RuleArgs, RunArgs};
use super::output::{self, Output};
use crate::report::labels::{Classified, classify};
use crate::theory::Label;

/// Show each lemma's label (elim, move or squash), and why it has it
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast classify
  uncast classify Mathlib/Data/Nat/Cast")]
pub(super) struct Classify {
    /// Rule files, as with --rules
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
}

impl Classify {
    pub fn run(mut self) -> Ending {
        self.rules.rules.append(&mut self.files);
        let (rules, _) = self.rules.load_all()?;
        let (lemmas, mut out) = (classify(&rules.theory), Output::new());
        for lemma in &lemmas {
            out.write(&if self.format == Format::Json {
                output::json_line(lemma)
            } else {
                line(lemma)
            })?;
        }
        out.flush()?;
        let [elim, moving, squash, refused] =
            [Some(Label::Elim), Some(Label::Move), Some(Label::Squash), None]
                .map(|label| lemmas.iter().filter(|lemma| lemma.label == label).count());
        if !self.run.quiet {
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
