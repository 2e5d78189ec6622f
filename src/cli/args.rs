//! The arguments that several commands share.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};

use crate::engine::Engine;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// For people
    Text,
    /// One object on each line, in the order of the input
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    /// For people
    Text,
    /// One object on each line
    Json,
    /// For spreadsheets. A cell that looks like a formula, such as `-↑n`, gets a leading `'`
    Csv,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum EngineName {
    /// Equality saturation: Lean's normal form, or a better one
    Egraph,
    /// The four passes of Lean's norm_cast
    Staged,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Egraph => Self::EGraph,
            EngineName::Staged => Self::Staged,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunArgs {
    /// The number of threads, at most four for each core [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Leave out the closing summary
    #[arg(short, long)]
    pub quiet: bool,
}
