//! `uncast push`. Most of its work is shared with `normalize`, and is in [`super::rewrite`].

use clap::{Args, ValueEnum};

use super::rewrite::RewriteArgs;
use super::{Ending, Failure};
use crate::engine::{Engine, NumberType, Options, directed_name};

/// Push the casts of each goal toward its leaves, as push_cast does
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast push -e '(m n : ℕ) (h : n ≤ m) : ((m - n + 2 : ℕ) : ℝ) = 7'
  uncast push --to ℝ -e '(m n : ℕ) (h : n + 2 ≤ m) : m - n < 7'
  uncast push --add-rules Extra.lean --with add_zero Goals.lean")]
pub(super) struct Push {
    /// Also rewrite with this lemma, tagged or not; `←NAME` reverses it (repeatable)
    #[arg(long = "with", value_name = "LEMMA", value_delimiter = ',')]
    extra: Vec<String>,
    /// Prove the conditions of lemmas by arithmetic, even if no hypothesis states them
    #[arg(long)]
    arithmetic: bool,
    /// First move each relation to this type, as zify, qify and rify do. Implies --arithmetic
    #[arg(long, value_name = "TYPE")]
    to: Option<Target>,
    #[command(flatten)]
    pub common: RewriteArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Or `Int`
    #[value(name = "ℤ", aliases = ["Int", "int", "Z"])]
    Int,
    /// Or `Rat`
    #[value(name = "ℚ", aliases = ["Rat", "rat", "Q"])]
    Rat,
    /// Or `Real`
    #[value(name = "ℝ", aliases = ["Real", "real", "R"])]
    Real,
}

impl Push {
    pub fn run(mut self) -> Ending {
        let rules = self.common.solve.rules.load()?;
        for name in &self.extra {
            let named = rules.can_name(directed_name(name).0);
            named.map_err(|error| Failure::Unusable(error.to_string()))?;
        }
        let to = self.to.map(|to| match to {
            Target::Int => NumberType::Int,
            Target::Rat => NumberType::Rat,
            Target::Real => NumberType::Real,
        });
        self.common.run(
            &rules,
            Options {
                engine: Engine::Push,
                extra_lemmas: self.extra,
                arithmetic: self.arithmetic,
                to,
                ..Options::default()
            },
        )
    }
}
