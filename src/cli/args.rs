//! The arguments that several commands share.

use std::collections::{HashMap, HashSet};
use std::io::{self, IsTerminal, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};
use indicatif::ProgressBar;

use super::files::{self, Lazy, Page, is_stdin, name_of, open, rule_files, size_of};
use super::{Failure, output};
use crate::engine::{Engine, Options};
use crate::error::Error;
use crate::input::{Input, Rules, SavedResults};
use crate::saturate::Limits;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// For people
    Text,
    /// One object a line, in input order
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ReportFormat {
    /// For people
    Text,
    /// One object a line
    Json,
    /// For spreadsheets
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
#[command(next_help_heading = "Rules")]
pub(super) struct RuleArgs {
    /// Use the rules of this file or folder instead of the bundled ones (repeatable)
    #[arg(long, value_name = "FILE")]
    pub rules: Vec<PathBuf>,
    /// Use these rules as well (repeatable)
    #[arg(long, value_name = "FILE")]
    pub add_rules: Vec<PathBuf>,
}

impl RuleArgs {
    /// The rules, and the first malformed one. A file that cannot be read through is unusable.
    fn load_all(&self) -> Result<(Rules, Option<Error>), Failure> {
        let mut rules = if self.rules.is_empty() { Rules::bundled() } else { Rules::empty() };
        let mut malformed = None;
        for path in self.rules.iter().chain(&self.add_rules) {
            for file in rule_files(path)? {
                let Err(error) = rules.load(&name_of(&file), open(&file)?) else { continue };
                if rules.skipped().all(|(_, listed)| *listed != error) {
                    return Err(error.into());
                }
                malformed.get_or_insert(error);
            }
        }
        Ok((rules, malformed))
    }

    /// The rules, if they are usable. Lemmas that are left out are listed on standard error.
    pub fn load(&self) -> Result<Rules, Failure> {
        let (rules, malformed) = self.load_all()?;
        malformed.map_or(Ok(()), Err)?;
        if let skipped @ 1.. = rules.skipped().len() {
            output::warn(format_args!(
                "left out of the rules: {}",
                output::count(skipped, "lemma")
            ));
            rules
                .skipped()
                .for_each(|(name, error)| output::note(format_args!("  {name}: {error}")));
        }
        Ok(rules)
    }
}

/// The arguments of a command that looks at rules, without goals.
#[derive(Args)]
pub(super) struct InspectArgs {
    /// Rule files, as with --rules
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

impl InspectArgs {
    /// The rules. A malformed one is for the command to report.
    pub fn load(&mut self) -> Result<Rules, Failure> {
        self.rules.rules.append(&mut self.files);
        Ok(self.rules.load_all()?.0)
    }
}

/// The arguments of a command that answers each goal, with a proof if it is asked for.
#[derive(Args)]
pub(super) struct SolveArgs {
    /// Give each result its proof
    #[arg(long)]
    pub proof: bool,
    /// Check each result's proof; one that fails becomes an error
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

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// Files of goals; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A goal in Lean: `(n : ℕ) : statement`, a theorem, or a proof state (repeatable)
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Vec<String>,
    /// The field of each .jsonl row that holds the Lean text
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    /// The type of each cast whose type the text does not show, as in a printed `↑a < ↑b`
    #[arg(long, value_name = "TYPE")]
    assume_type: Option<String>,
    /// Take only every N-th goal, starting at the I-th (I from 1 to N)
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// The inputs that were read ahead, since they can be read only once.
    #[arg(skip)]
    held: HashMap<PathBuf, Arc<[u8]>>,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    parts
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or("expected I/N with I from 1 to N, as in 2/8".into())
}

/// The goals of all the inputs, and what is known of where they come from.
pub(super) struct Stream<I> {
    pub items: I,
    /// Advances as the inputs are read.
    pub progress: ProgressBar,
    /// Whether an input is a pipe or a terminal, whose writer may wait for each answer.
    pub is_live: bool,
}

impl<I> Stream<I> {
    pub fn map<J>(self, change: impl FnOnce(I) -> J) -> Stream<J> {
        Stream { items: change(self.items), progress: self.progress, is_live: self.is_live }
    }
}

impl InputArgs {
    pub fn is_sharded(&self) -> bool {
        self.shard.is_some()
    }

    /// Opens the results of an earlier run on these goals.
    pub fn saved_results(&self, path: &Path) -> Result<SavedResults<'static>, Failure> {
        let reads_stdin = self.files.is_empty() && self.expression.is_empty()
            || self.files.iter().any(|path| is_stdin(path));
        if reads_stdin && is_stdin(path) {
            let message = "standard input cannot hold both the results and the goals";
            return Err(Failure::Unusable(message.into()));
        }
        Ok(SavedResults::new(&name_of(path), open(path)?))
    }

    /// Refuses to write to any of the `targets` that is an input.
    pub fn spare(&self, targets: &[impl AsRef<Path>]) -> Result<(), Failure> {
        let inputs: HashSet<_> = self.files.iter().flat_map(|path| path.canonicalize()).collect();
        let is_input = |path: &&Path| path.canonicalize().is_ok_and(|it| inputs.contains(&it));
        targets.iter().map(AsRef::as_ref).find(is_input).map_or(Ok(()), |path| {
            Err(Failure::Unusable(format!("{} is an input; write to another file", path.display())))
        })
    }

    pub fn page(&self, path: &Path) -> Result<Page, Failure> {
        self.spare(&[path])?;
        Ok(Page::create(path)?)
    }

    /// Reads pipes into memory, so that [`Self::open`] can give every input a second time.
    pub fn hold_pipes(&mut self) -> Result<(), Failure> {
        if self.files.is_empty() && !io::stdin().is_terminal() {
            self.files.push("-".into());
        }
        for path in &self.files {
            if size_of(path)?.is_none() {
                self.held.insert(path.clone(), files::read_all(path)?);
            }
        }
        Ok(())
    }

    pub fn open(&self, path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
        held(&self.held, path).map_or_else(|| open(path), Ok)
    }

    /// Checks that every input exists, so that a wrong name stops the run before it starts.
    pub fn stream(
        &self,
        rules: &Rules,
    ) -> Result<Stream<impl Iterator<Item = Input> + Send + use<>>, Failure> {
        let mut files = self.files.clone();
        let has_input = !files.is_empty() || !self.expression.is_empty();
        if !has_input && io::stdin().is_terminal() {
            return Err(Failure::Unusable(
                "no input: name a file, `-` for standard input, or a goal with `-e`".into(),
            ));
        } else if !has_input {
            files.push("-".into());
        }
        let mut bytes = Some(0);
        for path in &files {
            bytes = size_of(path)?.zip(bytes).map(|(size, sum)| size + sum);
        }
        let (rules, progress) = (rules.clone(), output::progress(bytes));
        let (bar, in_memory) = (progress.clone(), self.held.clone());
        let texts: Vec<_> = self.expression.iter().map(|text| rules.statement(text)).collect();
        let files = files.into_iter().map(move |path| {
            rules.goals(
                &name_of(&path),
                bar.wrap_read(Lazy { reader: held(&in_memory, &path), path }),
            )
        });
        let (field, assumed) = (self.field.clone(), self.assume_type.clone());
        let goals = texts.into_iter().chain(files).flat_map(move |goals| {
            let goals = field.iter().fold(goals, |goals, name| goals.field(name));
            assumed.iter().fold(goals, |goals, ty| goals.assume_type(ty))
        });
        let (index, count) = self.shard.unwrap_or((1, 1));
        Ok(Stream {
            items: goals.skip(index - 1).step_by(count),
            progress,
            is_live: bytes.is_none(),
        })
    }
}

fn held(inputs: &HashMap<PathBuf, Arc<[u8]>>, path: &Path) -> Option<Box<dyn Read + Send>> {
    Some(Box::new(io::Cursor::new(inputs.get(path)?.clone())))
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunArgs {
    /// The number of threads [default: one a core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Leave out the closing summary
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
#[command(next_help_heading = "E-graph limits")]
pub(super) struct LimitArgs {
    /// Stop saturating a goal at this many e-nodes [default: 50000, and 8 for each of its own]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
    /// Stop saturating a goal after this many iterations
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
