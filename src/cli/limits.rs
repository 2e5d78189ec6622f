//! The arguments that bound the e-graph.

use clap::Args;

use crate::engine::{Engine, Options};
use crate::saturate::Limits;

#[derive(Args)]
#[command(next_help_heading = "E-graph limits")]
pub(super) struct LimitArgs {
    /// Stop when the e-graph of a goal has this many nodes [default: 50000, more for a large goal]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
    /// Stop after this many rounds of rewriting a goal
    #[arg(long, value_name = "N", default_value_t = Limits::default().iterations)]
    max_iterations: usize,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        Limits { nodes: self.max_nodes, iterations: self.max_iterations }
    }

    pub fn options(&self, engine: impl Into<Engine>) -> Options {
        Options { engine: engine.into(), limits: self.limits(), ..Options::default() }
    }
}
