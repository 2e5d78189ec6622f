//! `uncast bench`: loads each rule set that the flags name, runs the corpus under all of them, and
//! prints the report. The measuring is in [`crate::analysis::bench`].

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::{Args, ValueEnum};
use indicatif::ProgressDrawTarget;

use super::args::{ReportFormat, RunArgs};
use super::batch::WorkItem;
use super::input::InputArgs;
use super::limits::LimitArgs;
use super::output_file::OutputFile;
use super::rules::RuleArgs;
use super::stream::Stream;
use super::{Ending, Failure, files, output};
use crate::analysis::bench::{self, Accumulator, AlignedGoals, BenchPlan, NamedRules, RunReport};
use crate::engine::Engine;
use crate::input::Input;
use crate::report::bench as render;
use crate::report::bench::sheets::{self, BenchTable};

/// The word that stands for the bundled rules in `--against` and in reports.
const BUNDLED: &str = "bundled";

/// Measure rule sets on a corpus, and find the lemmas that matter or are missing
#[derive(Args)]
#[command(after_help = "\
--rules, --add-rules and --project choose the first rule set. Each --against, --against-project,
--plus and --minus adds another rule set, which is compared with the first.

Examples:
  uncast bench Goals.lean
  uncast bench --plus NewLemma.lean Goals.lean
  uncast bench --minus Nat.cast_sub --engine both --html bench.html Goals.lean
  uncast bench --rules Old.lean --against New.lean --format json goals.sexp
  uncast bench --ablate --format csv --table ablation Goals.lean")]
pub(super) struct Bench {
    /// Compare with these files alone; `bundled` names the bundled rules (repeatable)
    #[arg(long, value_name = "FILE,…")]
    against: Vec<String>,
    /// Compare with this project in place of --project (repeatable)
    #[arg(long, value_name = "FOLDER")]
    against_project: Vec<PathBuf>,
    /// Compare with the first rule set plus these files (repeatable)
    #[arg(long, value_name = "FILE,…")]
    plus: Vec<String>,
    /// Compare with the first rule set minus these lemmas (repeatable)
    #[arg(long, value_name = "LEMMA,…")]
    minus: Vec<String>,
    /// The procedure that runs each rule set
    #[arg(long, value_enum, default_value_t = Engines::Egraph)]
    engine: Engines,
    /// Take away each lemma in turn, and rank the lemmas by what is lost
    #[arg(long)]
    ablate: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    format: ReportFormat,
    /// Print only this table [default: all as text, `runs` as CSV]
    #[arg(long, value_enum)]
    table: Option<BenchTable>,
    /// Show this many rows of each table in text output
    #[arg(long, value_name = "N", default_value = "10")]
    top: NonZeroUsize,
    /// Also write the report to FILE as a web page
    #[arg(long, value_name = "FILE", value_parser = files::page_name)]
    html: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engines {
    Egraph,
    Staged,
    Both,
}

impl WorkItem for AlignedGoals {
    fn bytes(&self) -> usize {
        self.iter().flatten().map(Input::bytes).sum()
    }
}

impl Bench {
    pub fn run(self) -> Ending {
        let plan = self.plan()?;
        let stream = self.stream(&plan)?;
        let page = self.html.as_deref().map(OutputFile::create).transpose()?;
        let start = Instant::now();
        let mut totals = Accumulator::new(&plan);
        let mut refused = 0;
        let work = |worker: &mut _, row: AlignedGoals| plan.measure(worker, &row);
        let mut batch = self.run.batch(stream, work, |results, out| {
            let complaints = totals.add(results);
            refused += usize::from(!complaints.is_empty());
            complaints.iter().try_for_each(|complaint| out.complain(complaint))
        })?;
        let runs = totals.finish();
        batch.time = start.elapsed();
        if let Some(page) = page {
            page.finish(&render::page(&runs, &self.input.title()))?;
        }
        output::print(&self.report(&runs))?;
        let sets = output::count(plan.sets.len(), "rule set");
        self.run.summarize(&batch, format_args!("{sets}, {refused} refused"));
        Ok(refused == 0)
    }

    fn plan(&self) -> Result<BenchPlan, Failure> {
        let other_sets = [&self.against, &self.plus, &self.minus];
        let has_other_sets =
            other_sets.iter().any(|lists| !lists.is_empty()) || !self.against_project.is_empty();
        let misuse = match self.table {
            Some(_) if self.format == ReportFormat::Json => {
                Some("JSON has all tables: drop `--table`")
            }
            Some(BenchTable::Changes) if !has_other_sets => {
                Some("changes need a second rule set: add `--against`, `--plus` or `--minus`")
            }
            _ => None,
        };
        if let Some(misuse) = misuse {
            return Err(Failure::Unusable(misuse.into()));
        }
        let engines: &[Engine] = match self.engine {
            Engines::Egraph => &[Engine::EGraph],
            Engines::Staged => &[Engine::Staged],
            Engines::Both => &[Engine::EGraph, Engine::Staged],
        };
        Ok(BenchPlan {
            sets: self.sets()?,
            engines: engines.iter().map(|&engine| self.limits.options(engine)).collect(),
            ablates: self.ablate || self.table == Some(BenchTable::Ablation),
            jobs: self.run.jobs,
        })
    }

    /// Loads all the rule sets. The first is the one that the others are compared with.
    fn sets(&self) -> Result<Vec<NamedRules>, Failure> {
        let mut sets = vec![load(&self.rules)?];
        for list in &self.against {
            let mut files = paths(list);
            let has_bundled = files.iter().any(|path| path == BUNDLED);
            files.retain(|path| path != BUNDLED);
            sets.push(load(&match has_bundled {
                true => RuleArgs { add_rules: files, ..RuleArgs::default() },
                false => RuleArgs { rules: files, ..RuleArgs::default() },
            })?);
        }
        for project in &self.against_project {
            sets.push(load(&RuleArgs { project: Some(project.clone()), ..self.rules.clone() })?);
        }
        for list in &self.plus {
            let add_rules = [self.rules.add_rules.clone(), paths(list)].concat();
            let set = load(&RuleArgs { add_rules, ..self.rules.clone() })?;
            sets.push(NamedRules {
                name: format!("with {}", file_names(&paths(list)).join(", ")),
                ..set
            });
        }
        for list in &self.minus {
            sets.push(without(&sets[0], list)?);
        }
        // Two versions of a file often have the same name, so number the later ones.
        for index in (1..sets.len()).rev() {
            let earlier = sets[..index].iter().filter(|set| set.name == sets[index].name).count();
            if earlier > 0 {
                sets[index].name += &format!(" #{}", earlier + 1);
            }
        }
        Ok(sets)
    }

    /// Lean text is elaborated against the rules, so each set reads the corpus for itself.
    fn stream(
        &self,
        plan: &BenchPlan,
    ) -> Result<Stream<impl Iterator<Item = AlignedGoals> + use<>>, Failure> {
        let first = self.input.stream(&plan.sets[0].rules)?;
        if first.is_interactive && plan.sets.len() > 1 {
            return Err(Failure::Unusable(
                "the goals are read once for each rule set, so they cannot come from a pipe: name a file"
                    .into(),
            ));
        }
        let mut others = Vec::new();
        for set in &plan.sets[1..] {
            let stream = self.input.stream(&set.rules)?;
            stream.progress.set_draw_target(ProgressDrawTarget::hidden());
            others.push(stream.items);
        }
        Ok(first.map(|goals| bench::rows(std::iter::once(goals).chain(others).collect())))
    }

    fn report(&self, runs: &[RunReport]) -> String {
        match self.format {
            ReportFormat::Text => render::text(runs, self.table, self.top.get()),
            ReportFormat::Json => runs.iter().map(output::json_line).collect(),
            ReportFormat::Csv => sheets::sheet(runs, self.table.unwrap_or(BenchTable::Runs)),
        }
    }
}

/// Splits a list of files at its commas, unless the whole list is the name of one file.
fn paths(list: &str) -> Vec<PathBuf> {
    if Path::new(list).exists() {
        vec![list.into()]
    } else {
        list.split(',').map(PathBuf::from).collect()
    }
}

fn file_names(paths: &[PathBuf]) -> Vec<String> {
    paths.iter().map(|path| files::name_of(path.file_name().map_or(path, Path::new))).collect()
}

/// Loads a rule set, and names it after its project and files.
fn load(files: &RuleArgs) -> Result<NamedRules, Failure> {
    let start = Instant::now();
    let rules = files.load()?.without_supplements();
    let project = files.project.as_ref().map(|folder| folder.display().to_string());
    let first = project.or(files.rules.is_empty().then(|| BUNDLED.to_owned()));
    let name = [Vec::from_iter(first), file_names(&files.rules), file_names(&files.add_rules)];
    let name = name.concat().join(", ");
    Ok(NamedRules { name, rules, load_time: start.elapsed() })
}

/// `--minus`: the `first` rule set without the lemmas in `list`.
fn without(first: &NamedRules, list: &str) -> Result<NamedRules, Failure> {
    let names: Vec<&str> = list.split(',').map(str::trim).collect();
    let mut rules = first.rules.clone();
    if let Some(name) = names.iter().find(|name| rules.theory.named(name).is_empty()) {
        return Err(Failure::Unusable(format!(
            "the rules have no lemma `{name}`; if it is tagged in the file of goals, move it to a file for `--add-rules`"
        )));
    }
    rules.theory = Arc::new(rules.theory.filtered(|lemma| !names.contains(&lemma.name.as_str())));
    Ok(NamedRules {
        name: format!("without {}", names.join(", ")),
        rules,
        load_time: first.load_time,
    })
}
