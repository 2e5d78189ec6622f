//! The arguments of a command that answers each goal, with a proof if it is asked for.

use clap::Args;

use super::args::{Format, RunArgs};
use super::input::InputArgs;
use super::rules::RuleArgs;

#[derive(Args)]
pub(super) struct SolveArgs {
    /// Give each result its proof
    #[arg(long)]
    pub proof: bool,
    /// Check the proof of each result, and report an error if it fails
    #[arg(long)]
    pub check: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub rules: RuleArgs,
    #[command(flatten)]
    pub run: RunArgs,
}
