//! `uncast normalize`. Most of its work is shared with `push`, and is in [`super::rewrite`].

use std::path::{Path, PathBuf};

use clap::Args;

use super::args::EngineName;
use super::files;
use super::limits::LimitArgs;
use super::output::Output;
use super::output_file::OutputFile;
use super::rewrite::RewriteArgs;
use super::{Ending, Failure};
use crate::engine::{self, Engine, Options};
use crate::input::Rules;
use crate::report::dot;
use crate::session::{Answers, Session};

/// Remove the casts of each goal, as norm_cast does or better
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast normalize -e '(m n : ℕ) : ↑m + ↑n < (10 : ℤ)'
  uncast normalize --diff Goals.lean
  uncast normalize corpus.jsonl --field formal_statement -o normal.jsonl
  uncast normalize --proof Goals.lean
  uncast normalize --why -e '(m n : ℕ) : (m : ℤ) - n < 5'
  uncast normalize --engine staged --trace Goals.lean
  uncast normalize --format json --shard 2/8 corpus.jsonl
  uncast normalize --dot - -e '(m n : ℕ) : ↑m - ↑n < (5 : ℝ)' | dot -Tsvg > graph.svg")]
pub(super) struct Normalize {
    /// The procedure that normalizes
    #[arg(long, value_enum, default_value_t = EngineName::Egraph)]
    engine: EngineName,
    /// Say why each remaining cast is still there
    #[arg(long)]
    why: bool,
    /// Show the term after each pass (needs --engine staged)
    #[arg(long)]
    trace: bool,
    /// Draw the e-graph of the first goal, as a file for Graphviz (`-` for standard output)
    #[arg(long, value_name = "FILE", value_parser = files::page_name, conflicts_with_all = ["output", "diff"])]
    dot: Option<PathBuf>,
    /// Take only the goal of this name
    #[arg(long, value_name = "ID", conflicts_with = "output")]
    goal: Option<String>,
    #[command(flatten)]
    pub common: RewriteArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Normalize {
    pub fn run(mut self) -> Ending {
        let options =
            Options { trace: self.trace, why: self.why, ..self.limits.options(self.engine) };
        if self.trace && options.engine != Engine::Staged {
            return Err(Failure::Unusable(
                "only the staged engine has passes: add `--engine staged`".into(),
            ));
        }
        if self.dot.is_some() && options.engine != Engine::EGraph {
            return Err(Failure::Unusable(
                "the staged engine has no e-graph for `--dot` to draw".into(),
            ));
        }
        self.common.solve.input.only_goal = self.goal.take();
        let rules = self.common.solve.rules.load()?;
        match &self.dot {
            Some(path) => self.draw(&rules, path),
            None => self.common.run(&rules, options),
        }
    }

    /// `--dot`: draws the e-graph of one goal, and normalizes nothing else.
    fn draw(&self, rules: &Rules, path: &Path) -> Ending {
        let mut stream = self.common.solve.input.stream(rules)?;
        let Some(input) = stream.items.next() else {
            stream.state.finish()?;
            self.common.solve.input.check_goal_was_found(0)?;
            return Err(Failure::Unusable("the input has no goal to draw".into()));
        };
        let drawn = Session::new().open(&input, Answers::Skip, |workspace, goal, _| {
            let options = self.limits.options(self.engine);
            let picture = engine::picture(workspace, &goal.hyps, goal.term, &options);
            Ok(dot::draw(workspace, &picture))
        });
        let mut out = Output::new();
        match &drawn {
            Ok(dot) => OutputFile::create(path)?.finish(dot)?,
            Err(error) => out.complain(error)?,
        }
        out.flush()?;
        Ok(drawn.is_ok())
    }
}
