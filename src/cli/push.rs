//! `uncast push`.

use clap::Args;

use super::args::SolveArgs;
use super::{Ending, Failure};
use crate::engine::{Engine, Options, directed_name};

/// Push the casts of each goal toward its leaves, as push_cast does
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast push -e '(m n : ℕ) (h : n ≤ m) : ((m - n + 2 : ℕ) : ℝ) = 7'
  uncast push --add-rules Extra.lean --with add_zero Goals.lean")]
pub(super) struct Push {
    /// Also rewrite with this lemma of the rules; `←NAME` reverses it (repeatable)
    #[arg(long = "with", value_name = "LEMMA", value_delimiter = ',')]
    extra: Vec<String>,
    #[command(flatten)]
    common: SolveArgs,
}

impl Push {
    pub fn run(self) -> Ending {
        let rules = self.common.rules.load()?;
        for name in &self.extra {
            let named = rules.can_name(directed_name(name).0);
            named.map_err(|error| Failure::Unusable(error.to_string()))?;
        }
        self.common.run(
            &rules,
            Options { engine: Engine::Push, extra_lemmas: self.extra, ..Options::default() },
        )
    }
}
