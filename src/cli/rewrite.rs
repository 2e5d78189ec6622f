//! What `normalize` and `push` share: a result for each goal, and the input written back with them.

use std::io;
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::Ending;
use super::args::Format;
use super::diff::Diff;
use super::output::{self, Output};
use super::solve::SolveArgs;
use super::write_back::WriteBack;
use crate::engine::{Options, Outcome};
use crate::input::{Change, Input, Rules};
use crate::report::listing;
use crate::session::Session;
use crate::session::normalized::{Normalized, Solved, Status};
use crate::session::statement::{Held, term_change};

#[derive(Args)]
#[command(group(ArgGroup::new("writing").args(["output", "diff"]).conflicts_with("expression")))]
pub(super) struct RewriteArgs {
    /// Write the input to PATH with its statements rewritten, and all else as it was: a file, `-`,
    /// or a folder that gets a file for each input
    #[arg(short, long, value_name = "PATH", conflicts_with = "shard")]
    output: Option<PathBuf>,
    /// Show what --output would change
    #[arg(long, conflicts_with_all = ["format", "proof"])]
    diff: bool,
    /// Also write the results that rest on a guess about the text, such as the type of a printed `↑a < ↑b`
    #[arg(long, requires = "writing")]
    write_assumed: bool,
    #[command(flatten)]
    pub solve: SolveArgs,
}

/// One goal's part of the output, and of the summary.
struct Answer {
    /// Its record or its listing, if that is printed; or its error.
    text: String,
    status: Status,
    casts: [usize; 2],
    /// The goal and what becomes of it, if the input is written back.
    change: Option<(Input, Result<Change, Held>)>,
}

/// The goals so far, by what became of them.
#[derive(Default)]
struct Tally {
    limited: usize,
    refused: usize,
    casts: [usize; 2],
    changed: usize,
    with_proof: usize,
    assumed: usize,
    unwritable: usize,
    /// Those of `changed` that stay after all.
    used: usize,
}

impl Tally {
    fn add(&mut self, Answer { status, casts, change, .. }: &Answer) {
        self.limited += usize::from(*status == Status::Limit);
        self.refused += usize::from(*status == Status::Error);
        self.casts = [0, 1].map(|side| self.casts[side] + casts[side]);
        match change.as_ref().map(|(_, change)| change) {
            None | Some(Ok(Change::Keep)) => {}
            Some(Ok(_)) => self.changed += 1,
            Some(Err(Held::HasProof)) => self.with_proof += 1,
            Some(Err(Held::IsAssumed)) => self.assumed += 1,
            Some(Err(Held::IsUnwritable)) => self.unwritable += 1,
        }
    }

    fn details(&self, goals: usize, writes: bool) -> String {
        let Self { limited, refused, casts: [before, after], .. } = *self;
        let done = goals - limited - refused;
        let mut text = format!("{done} ok, {limited} at a limit, {refused} refused; ");
        if !writes {
            return text + &format!("casts {before} → {after}");
        }
        text += &format!("{} changed", self.changed - self.used);
        let reasons = [
            (self.with_proof, "for having a proof"),
            (self.used, "for being used in a proof"),
            (self.assumed, "for resting on a guess (see --write-assumed)"),
            (self.unwritable, "since no edit fits (see the notes of --format json)"),
        ];
        for (count, reason) in reasons.into_iter().filter(|&(count, _)| count > 0) {
            text += &format!(", {count} left alone {reason}");
        }
        text
    }
}

impl RewriteArgs {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    fn writes(&self) -> bool {
        self.output.is_some() || self.diff
    }

    /// Whether each result is printed. Beside a file, only those are that say more than it does.
    fn prints(&self, options: &Options) -> bool {
        let says_more = options.proof || options.why || options.trace;
        !self.writes() || self.writes_files() && (self.solve.format == Format::Json || says_more)
    }

    pub fn run(&mut self, rules: &Rules, options: Options) -> Ending {
        let options = Options { proof: self.solve.proof, check: self.solve.check, ..options };
        let copy = self.output.as_deref().map(|path| WriteBack::new(&mut self.solve.input, path));
        let mut copy = copy.transpose()?;
        if self.diff {
            self.solve.input.hold_pipes()?;
        }
        let SolveArgs { input, run, format, .. } = &self.solve;
        let mut diff = self.diff.then(|| Diff::new(input)).transpose()?;
        let (mut tally, prints) = (Tally::default(), self.prints(&options));
        let is_json = prints && *format == Format::Json;
        let work = |session: &mut Session, input| self.answer(session, input, &options, is_json);
        let consume = |answer: Answer, out: &mut Output| -> io::Result<()> {
            tally.add(&answer);
            match (answer.change, &mut copy, &mut diff) {
                (Some((input, change)), Some(copy), _) => {
                    copy.note(&input, change.unwrap_or(Change::Keep))?
                }
                (Some((input, change)), _, Some(diff)) => {
                    out.write(&diff.note(&input, change.unwrap_or(Change::Keep))?)?
                }
                _ => {}
            }
            match answer.status {
                Status::Error if !is_json => out.complain(answer.text),
                _ => out.write(&answer.text),
            }
        };
        let totals = run.batch(input.stream(rules)?, work, consume)?;
        tally.used = copy.map_or(Ok(0), WriteBack::finish)?;
        if let Some(mut diff) = diff {
            output::print(&diff.finish()?)?;
            tally.used = diff.stayed;
        }
        run.summarize(&totals, tally.details(totals.goals, self.writes()));
        Ok(tally.refused == 0)
    }

    fn answer(
        &self,
        session: &mut Session,
        input: Input,
        options: &Options,
        is_json: bool,
    ) -> Answer {
        let answer = session.open_naming(&input, options.extra_names(), |workspace, goal| {
            let solved = Solved::new(workspace, goal, options)?;
            let is_wanted = is_json || self.writes();
            let statement = is_wanted.then(|| solved.statement(workspace, &input)).flatten();
            let text = match self.prints(options) {
                true if is_json => output::json_line(
                    &solved.record(workspace, options).of(&input, statement.as_ref()),
                ),
                true => listing::solved(workspace, &solved, options, input.is_bare()),
                false => String::new(),
            };
            let count = |term| workspace.terms.casts(term);
            let add = |sum: [usize; 2], part: &Outcome| {
                [sum[0] + count(part.input), sum[1] + count(part.normal)]
            };
            let casts = solved.outcomes().fold([0, 0], add);
            let change = self.writes().then(|| match statement {
                Some(statement) => statement.change(&input, self.write_assumed),
                None => Ok(term_change(workspace, &solved.target)),
            });
            Ok((text, solved.status(), casts, change))
        });
        let (text, status, casts, change) = answer.unwrap_or_else(|error| {
            let text = match is_json {
                true => output::json_line(&Normalized::refused(&input, error)),
                false => input.complaint(&error),
            };
            (text, Status::Error, [0, 0], self.writes().then_some(Ok(Change::Keep)))
        });
        Answer { text, status, casts, change: change.map(|change| (input, change)) }
    }
}
