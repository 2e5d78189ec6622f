//! `uncast compare`: works out what the two sides are, streams the goals through the comparison,
//! and decides the exit status. The comparison itself is in [`crate::analysis::compare`].

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::args::{ReportFormat, RunArgs};
use super::input::InputArgs;
use super::limits::LimitArgs;
use super::output_file::OutputFile;
use super::rules::RuleArgs;
use super::{Ending, Failure, files, output};
use crate::analysis::compare::{ComparedCasts, Comparer, Side, Verdict, VerdictCounts};
use crate::engine::Engine;
use crate::input::{Input, SavedResults};
use crate::report::compare as render;
use crate::session::Session;

/// Compare the normal forms of two engines, or of an engine and recorded output
#[derive(Args)]
#[command(after_help = "\
A SIDE is one of these:
  egraph, staged, push   an engine; `staged` follows norm_cast, and `push` follows push_cast
  the name of a field    the Lean text in that field of each row, such as what your Lean printed
  the name of a file     results that `uncast normalize --format json` wrote
  expect                 the answers that are recorded in .sexp goals
Write `field:NAME` if the field is named like an engine or a file, or the first row lacks it.
A verdict describes the left side: `fewer casts` means that it has fewer than the right side.

Examples:
  uncast compare Goals.lean
  uncast compare --html report.html states.jsonl --field state_before
  uncast compare --right state_after steps.jsonl --field state_before
  uncast compare --left staged --right expect --fail-on different goals.sexp
  uncast compare --right last-release.jsonl --fail-on worse Goals.lean")]
pub(super) struct Compare {
    /// The side that is judged
    #[arg(long, value_name = "SIDE", default_value = "egraph")]
    left: PathBuf,
    /// The side that it is compared with
    #[arg(long, value_name = "SIDE", default_value = "staged")]
    right: PathBuf,
    /// Exit with status 1 if a goal gets one of these verdicts
    ///
    /// `worse` stands for more-casts, larger-types and not-shown-equal.
    /// `different` stands for every verdict except identical.
    #[arg(long, value_name = "VERDICT", value_delimiter = ',', value_parser = verdicts())]
    #[arg(verbatim_doc_comment)]
    fail_on: Vec<Verdicts>,
    /// List the identical goals too (JSON, CSV and the page always have them)
    #[arg(long)]
    all: bool,
    /// Write the comparison to FILE as a web page. Without --format, only the summary is printed
    #[arg(long, value_name = "FILE", value_parser = files::page_name)]
    html: Option<PathBuf>,
    /// The form of the output [default: text]
    #[arg(long, value_enum)]
    format: Option<ReportFormat>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// The verdicts that one word names.
#[derive(Clone)]
struct Verdicts(Vec<Verdict>);

fn verdicts() -> impl TypedValueParser<Value = Verdicts> {
    let words = ["worse", "different"].into_iter().chain(Verdict::ALL.map(Verdict::key));
    PossibleValuesParser::new(words).map(|word| {
        let is_named = |verdict: &Verdict| match word.as_str() {
            "worse" => verdict.is_worse(),
            "different" => *verdict != Verdict::Identical,
            key => verdict.key() == key,
        };
        Verdicts(Verdict::ALL.into_iter().filter(is_named).collect())
    })
}

/// A goal, with each side's saved result.
type GoalWithSaved = (Input, [Option<String>; 2]);

/// What a worker hands over for one goal.
struct GoalOutput {
    verdict: Verdict,
    casts: ComparedCasts,
    text: String,
    /// The error message, if the goal was refused and the output is text.
    complaint: Option<String>,
    /// The goal's data for the HTML page.
    row: String,
}

impl Compare {
    /// Whether a page or the exit status depends on every goal.
    pub fn needs_every_goal(&self) -> bool {
        self.html.is_some() || !self.fail_on.is_empty()
    }

    pub fn run(mut self) -> Ending {
        let (left, left_saved) = self.side(&self.left.clone())?;
        let (right, right_saved) = self.side(&self.right.clone())?;
        if self.left == self.right {
            return Err(Failure::Unusable(format!(
                "both sides are `{}`: name another with `--left` or `--right`",
                self.left.display()
            )));
        }
        let names = [&self.left, &self.right].map(|side| files::name_of(side));
        let comparer = Comparer { sides: [left, right], names, limits: self.limits.limits() };
        let mut saved = [left_saved, right_saved];
        let mut stream = self.input.stream(&self.rules.load()?)?.map(Iterator::peekable);
        if !self.input.other_fields.is_empty() {
            stream.items.peek().map_or(Ok(()), |first| self.check_fields(first))?;
        }
        let stream = stream.map(|goals| {
            goals.map(|input| {
                let lines = saved.each_mut().map(|saved| saved.as_mut()?.take(&input.id()));
                (input, lines)
            })
        });
        let mut page = self.html.as_deref().map(OutputFile::create).transpose()?;
        let mut add_to_page = |text: &str| page.as_mut().map_or(Ok(()), |page| page.add(text));
        add_to_page(&render::page_head())?;
        if self.format == Some(ReportFormat::Csv) {
            output::print(&render::csv_header())?;
        }
        let mut tally = VerdictCounts::default();
        let work =
            |session: &mut Session, goal: GoalWithSaved| self.answer(&comparer, session, &goal);
        let totals = self.run.batch(stream, work, |answer, out| {
            tally.add(answer.verdict, answer.casts);
            add_to_page(&answer.row)?;
            match answer.complaint {
                Some(complaint) => out.complain(complaint),
                None => out.write(&answer.text),
            }
        })?;
        if let Some(page) = page {
            page.finish(&render::page_tail(&tally, &comparer.names, &self.input.title()))?;
        }
        let is_readable = report_leftovers(saved, self.input.is_sharded());
        let details = if matches!(self.format, None | Some(ReportFormat::Text)) {
            output::print(&render::summary(&tally, &comparer.names))?;
            String::new()
        } else {
            counts(&tally, &Verdict::ALL) + "; "
        };
        let ComparedCasts { input, left, right } = tally.casts;
        self.run.summarize(
            &totals,
            format_args!("{details}casts left: {left} against {right}, of {input}"),
        );
        Ok(self.passes(&tally) && is_readable)
    }

    /// Parses the value of `--left` or `--right`. A side that is a field is also added to the
    /// fields that the input reads.
    fn side(&mut self, word: &Path) -> Result<(Side, Option<SavedResults<'static>>), Failure> {
        let engine = |engine: Engine| Side::Engine(self.limits.options(engine));
        let text = word.to_string_lossy();
        Ok(match &*text {
            "egraph" => (engine(Engine::EGraph), None),
            "staged" => (engine(Engine::Staged), None),
            "expect" => (Side::Expect, None),
            _ if text == "-" || word.exists() && !word.is_dir() => {
                (Side::Saved, Some(self.input.saved_results(word)?))
            }
            // A file that happens to be called `push` was a valid side before this engine was one.
            "push" => (engine(Engine::Push), None),
            _ => {
                let fields = &mut self.input.other_fields;
                fields.push(text.strip_prefix("field:").unwrap_or(&text).to_owned());
                (Side::Field(fields.len() - 1), None)
            }
        })
    }

    /// Any unknown side is taken for a field. To catch typos, this refuses such a side if the row
    /// of the `first` goal lacks the field, unless the user wrote `field:` before it.
    fn check_fields(&self, first: &Input) -> Result<(), Failure> {
        let fields = first.row_fields();
        let is_field = |word: &str| {
            fields.contains(&word) || word.split_once('.').is_some_and(|it| fields.contains(&it.0))
        };
        let lacks_prefix =
            |word: &&String| [&self.left, &self.right].iter().any(|side| *side == *word);
        let mut words = self.input.other_fields.iter().filter(lacks_prefix);
        let Some(word) = words.find(|word| !is_field(word)) else { return Ok(()) };
        let listed =
            if fields.is_empty() { String::new() } else { format!(": {}", fields.join(", ")) };
        Err(Failure::Unusable(format!(
            "`{word}` is not a side: give `egraph`, `staged`, `push`, `expect`, a file of results, or a field of the rows{listed}"
        )))
    }

    fn answer(
        &self,
        comparer: &Comparer,
        session: &mut Session,
        (input, saved): &GoalWithSaved,
    ) -> GoalOutput {
        let comparison = comparer.compare(session, input, saved);
        let verdict = comparison.verdict;
        let prints_goals = self.format.is_some() || self.html.is_none();
        let differs = comparison.is_closed_by_one_side
            || !matches!(verdict, Verdict::Identical | Verdict::NotRecorded);
        let is_listed = prints_goals && (self.all || differs);
        let (text, complaint) = match (self.format, &comparison.error) {
            (Some(ReportFormat::Json), _) => (output::json_line(&comparison), None),
            (Some(ReportFormat::Csv), _) => (render::csv_rows(&comparison), None),
            (_, Some(error)) => (String::new(), Some(input.complaint(error))),
            _ if is_listed => (render::text(&comparison, &comparer.names, self.all), None),
            _ => (String::new(), None),
        };
        let row = if self.html.is_some() { render::page_row(&comparison) } else { String::new() };
        GoalOutput { verdict, casts: comparison.casts(), text, complaint, row }
    }

    /// Whether the verdicts allow exit status 0. If they do not, it prints the reason, unless the
    /// goals' own errors have been printed.
    fn passes(&self, tally: &VerdictCounts) -> bool {
        let is_named = |verdict: &Verdict| self.fail_on.iter().any(|set| set.0.contains(verdict));
        let named: Vec<Verdict> = Verdict::ALL.into_iter().filter(is_named).collect();
        if tally.total() > 0 && tally.of(Verdict::NotRecorded) == tally.total() {
            output::complain("nothing was compared: the recorded output has none of these goals");
            return false;
        }
        if tally.total() == 0 && !named.is_empty() {
            output::complain("nothing was compared: the input has no goal");
            return false;
        }
        if named.iter().any(|&verdict| tally.of(verdict) > 0) {
            output::complain(format_args!("`--fail-on` found {}", counts(tally, &named)));
            return false;
        }
        tally.of(Verdict::Error) == 0
    }
}

/// Lists the `verdicts` that some goal got, as in `3 identical, 1 more casts`.
fn counts(tally: &VerdictCounts, verdicts: &[Verdict]) -> String {
    let found = verdicts.iter().filter(|&&verdict| tally.of(verdict) > 0);
    let counts: Vec<_> = found.map(|&v| format!("{} {}", tally.of(v), v.words())).collect();
    if counts.is_empty() { "no verdicts".into() } else { counts.join(", ") }
}

/// Reports the lines of saved results that no goal took. Returns false if some line is not a
/// result.
fn report_leftovers(saved: [Option<SavedResults>; 2], is_sharded: bool) -> bool {
    let mut is_readable = true;
    for (faults, unused) in saved.into_iter().flatten().map(SavedResults::finish) {
        is_readable &= faults.is_empty();
        faults.iter().for_each(output::complain);
        if let Some((id, place)) = unused.first().filter(|_| !is_sharded) {
            let results = output::count(unused.len(), "saved result");
            output::warn(format_args!("no goal for {results}; the first is `{id}` at {place}"));
        }
    }
    is_readable
}
