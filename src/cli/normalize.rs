//! `uncast normalize`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::args::{EngineName, Format, SolveArgs};
use super::files;
use super::limits::LimitArgs;
use super::output::{self, Output};
use super::page::Page;
use super::{Ending, Failure};
use crate::engine::{Engine, Options, Outcome};
use crate::input::{Input, Rules};
use crate::report::listing;
use crate::saturate::Saturation;
use crate::session::normalized::{Normalized, Solved, Status};
use crate::session::{Answers, Session};

/// Remove the casts of each goal, as norm_cast does or better
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast normalize -e '(m n : ℕ) : ↑m + ↑n < (10 : ℤ)'
  uncast normalize --proof Goals.lean
  uncast normalize --why -e '(m n : ℕ) : (m : ℤ) - n < 5'
  uncast normalize --engine staged --trace Goals.lean
  uncast normalize --format json --shard 2/8 goals.sexp
  uncast normalize --dot graph.dot -e '(m n : ℕ) : ↑m - ↑n < (5 : ℝ)'")]
pub(super) struct Normalize {
    /// The procedure that normalizes
    #[arg(long, value_enum, default_value_t = EngineName::Egraph)]
    engine: EngineName,
    /// Say why each cast that remains is stuck
    #[arg(long)]
    why: bool,
    /// Show the term after each pass (needs --engine staged)
    #[arg(long)]
    trace: bool,
    /// Write the first goal's e-graph to FILE for Graphviz (`-` for standard output)
    #[arg(long, value_name = "FILE", value_parser = files::page_name)]
    dot: Option<PathBuf>,
    /// Draw the goal of this name instead of the first
    #[arg(long, value_name = "ID", requires = "dot")]
    goal: Option<String>,
    #[command(flatten)]
    common: SolveArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Normalize {
    pub fn run(self) -> Ending {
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
        let rules = self.common.rules.load()?;
        match &self.dot {
            Some(path) => self.draw(&rules, path),
            None => self.common.run(&rules, options),
        }
    }

    fn draw(&self, rules: &Rules, path: &Path) -> Ending {
        let mut stream = self.common.input.stream(rules)?;
        let is_wanted = |input: &Input| self.goal.as_ref().is_none_or(|id| *id == input.id());
        let Some(input) = stream.items.find(is_wanted) else {
            stream.reading.finish()?;
            let name = self.goal.as_ref().map_or(String::new(), |id| format!(" `{id}`"));
            return Err(Failure::Unusable(format!("the input has no goal{name} to draw")));
        };
        let drawn = Session::new().open(&input, Answers::Skip, |workspace, goal, _| {
            let mut graph = Saturation::new(workspace, &goal.hyps, self.limits.limits(), false);
            graph.saturate(&[goal.term]);
            Ok(graph.dot(goal.term))
        });
        let mut out = Output::new();
        match &drawn {
            Ok(dot) => Page::create(path)?.finish(dot)?,
            Err(error) => out.complain(error)?,
        }
        out.flush()?;
        Ok(drawn.is_ok())
    }
}

/// One goal's part of the output, and of the summary.
struct Answer {
    text: String,
    status: Status,
    casts: [usize; 2],
}

impl SolveArgs {
    pub(super) fn run(&self, rules: &Rules, options: Options) -> Ending {
        let options = Options { proof: self.proof, check: self.check, ..options };
        let (mut limited, mut refused, mut casts) = (0, 0, [0, 0]);
        let work = |session: &mut Session, input: Input| self.answer(session, &input, &options);
        let totals = self.run.batch(self.input.stream(rules)?, work, |answer, out| {
            limited += usize::from(answer.status == Status::Limit);
            refused += usize::from(answer.status == Status::Error);
            casts = [0, 1].map(|side| casts[side] + answer.casts[side]);
            match (answer.status, self.format) {
                (Status::Error, Format::Text) => out.complain(answer.text),
                _ => out.write(&answer.text),
            }
        })?;
        let (done, [before, after]) = (totals.goals - limited - refused, casts);
        let details =
            format!("{done} ok, {limited} at a limit, {refused} refused; casts {before} → {after}");
        self.run.summarize(&totals, details);
        Ok(refused == 0)
    }

    fn answer(&self, session: &mut Session, input: &Input, options: &Options) -> Answer {
        let answer = session.open_naming(input, options.extra_names(), |workspace, goal| {
            let solved = Solved::new(workspace, goal, options)?;
            let text = match self.format {
                Format::Json => output::json_line(&solved.record(workspace, options).of(input)),
                Format::Text => listing::solved(workspace, &solved, options, input.is_bare()),
            };
            let count = |term| workspace.terms.casts(term);
            let add = |sum: [usize; 2], part: &Outcome| {
                [sum[0] + count(part.input), sum[1] + count(part.normal)]
            };
            let casts = solved.outcomes().fold([0, 0], add);
            Ok(Answer { text, status: solved.status(), casts })
        });
        answer.unwrap_or_else(|error| {
            let text = match self.format {
                Format::Json => output::json_line(&Normalized::refused(input, error)),
                Format::Text => input.complaint(&error),
            };
            Answer { text, status: Status::Error, casts: [0, 0] }
        })
    }
}
