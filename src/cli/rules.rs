//! The arguments that choose the rules.

use std::path::PathBuf;

use clap::Args;

use super::args::{Format, RunArgs};
use super::files::{name_of, open, rule_files};
use super::{Failure, output, project};
use crate::error::Error;
use crate::input::Rules;
use crate::lean::project::{Overview, OwnLemmas};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleArgs {
    /// Use the tagged lemmas of this file or folder instead of the bundled ones (repeatable)
    #[arg(long, value_name = "FILE")]
    pub rules: Vec<PathBuf>,
    /// Use the lemmas and declarations of this file or folder as well (repeatable)
    #[arg(long, value_name = "FILE")]
    pub add_rules: Vec<PathBuf>,
    /// Read goals with the declarations and tagged lemmas of this Lake project, such as Mathlib
    #[arg(long, value_name = "FOLDER")]
    pub project: Option<PathBuf>,
}

impl RuleArgs {
    /// The rules to which the files are added: the project's, the bundled ones, or none. For a
    /// project, this also returns its overview.
    fn first(&self) -> Result<(Rules, Option<Overview>), Failure> {
        let Some(folder) = &self.project else {
            return Ok((
                if self.rules.is_empty() { Rules::bundled() } else { Rules::empty() },
                None,
            ));
        };
        let (rules, loaded) = project::load(folder)?;
        let rules = if self.rules.is_empty() { rules } else { rules.without_bundled_lemmas() };
        Ok((rules, Some(loaded.overview)))
    }

    /// Adds the files to `rules`, and returns the error of the first malformed rule, if there is
    /// one. It fails if a file cannot be read to its end.
    fn add_files(&self, rules: &mut Rules) -> Result<Option<Error>, Failure> {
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
        Ok(malformed)
    }

    /// The rules, if they are usable. Lemmas that are left out are listed on standard error.
    pub fn load(&self) -> Result<Rules, Failure> {
        let (mut rules, _) = self.first()?;
        // A project has too many to list here.
        let before = rules.skipped().len();
        self.add_files(&mut rules)?.map_or(Ok(()), Err)?;
        if let skipped @ 1.. = rules.skipped().len() - before {
            output::warn(format_args!(
                "left out of the rules: {}",
                output::count(skipped, "lemma")
            ));
            rules
                .skipped()
                .skip(before)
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
    /// Report on the lemmas of the project's packages too, and not only on its own
    #[arg(long, requires = "project")]
    with_packages: bool,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

impl InspectArgs {
    /// Loads the rules, and says which of their lemmas to report on. A project keeps only its own
    /// tags. A malformed rule is not an error here, because the command reports it.
    pub fn load(&mut self) -> Result<(Rules, OwnLemmas), Failure> {
        self.rules.rules.append(&mut self.files);
        let (mut rules, overview) = self.rules.first()?;
        let mut own = OwnLemmas::all_after(&rules.theory);
        if let Some(overview) = overview {
            rules = rules.without_supplements().seen_with(overview.view);
            own = if self.with_packages { overview.own.with_packages() } else { overview.own };
        }
        self.rules.add_files(&mut rules)?;
        Ok((rules, own))
    }
}
