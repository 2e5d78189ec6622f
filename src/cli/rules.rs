//! The arguments that choose the rules.

use std::path::PathBuf;

use clap::Args;

use super::args::{Format, RunArgs};
use super::files::{name_of, open, rule_files};
use super::{Failure, output};
use crate::error::Error;
use crate::input::Rules;

#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleArgs {
    /// Use the rules of this file or folder instead of the bundled ones (repeatable)
    #[arg(long, value_name = "FILE")]
    pub rules: Vec<PathBuf>,
    /// Use these rules as well (repeatable)
    #[arg(long, value_name = "FILE")]
    pub add_rules: Vec<PathBuf>,
}

impl RuleArgs {
    /// The rules, and the first malformed one. A file that cannot be read through is unusable.
    fn load_all(&self) -> Result<(Rules, Option<Error>), Failure> {
        let mut rules = if self.rules.is_empty() { Rules::bundled() } else { Rules::empty() };
        let mut malformed = None;
        for path in self.rules.iter().chain(&self.add_rules) {
            for file in rule_files(path)? {
                let Err(error) = rules.load(&name_of(&file), open(&file)?) else { continue };
                if rules.skipped().all(|(_, listed)| *listed != error) {
                    return Err(error.into());
                }
                malformed.get_or_insert(error);
            }
        }
        Ok((rules, malformed))
    }

    /// The rules, if they are usable. Lemmas that are left out are listed on standard error.
    pub fn load(&self) -> Result<Rules, Failure> {
        let (rules, malformed) = self.load_all()?;
        malformed.map_or(Ok(()), Err)?;
        if let skipped @ 1.. = rules.skipped().len() {
            output::warn(format_args!(
                "left out of the rules: {}",
                output::count(skipped, "lemma")
            ));
            rules
                .skipped()
                .for_each(|(name, error)| output::note(format_args!("  {name}: {error}")));
        }
        Ok(rules)
    }
}

/// The arguments of a command that looks at rules, without goals.
#[derive(Args)]
pub(super) struct InspectArgs {
    /// Rule files, as with --rules
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

impl InspectArgs {
    /// The rules. A malformed one is for the command to report.
    pub fn load(&mut self) -> Result<Rules, Failure> {
        self.rules.rules.append(&mut self.files);
        Ok(self.rules.load_all()?.0)
    }
}
