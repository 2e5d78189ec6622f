//! The arguments that several commands share, and the files that they name.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};
use indicatif::ProgressBar;

use super::{Failure, output};
use crate::engine::Engine;
use crate::error::Error;
use crate::input::{Input, Rules};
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
    /// The rules, and the first malformed one.
    pub fn load_all(&self) -> Result<(Rules, Option<Error>), Failure> {
        let mut rules = if self.rules.is_empty() { Rules::bundled() } else { Rules::empty() };
        let mut malformed = None;
        for path in self.rules.iter().chain(&self.add_rules) {
            for file in rule_files(path)? {
                malformed = malformed.or(rules.load(&name_of(&file), open(&file)?).err());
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

    pub fn reads_stdin(&self) -> bool {
        self.files.is_empty() && self.expression.is_empty()
            || self.files.iter().any(|path| is_stdin(path))
    }

    /// Reads pipes into memory, so that [`Self::open`] can give every input a second time.
    pub fn hold_pipes(&mut self) -> Result<(), Failure> {
        if self.files.is_empty() && !io::stdin().is_terminal() {
            self.files.push("-".into());
        }
        for path in &self.files {
            if size_of(path)?.is_none() {
                let mut bytes = Vec::new();
                open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
                self.held.insert(path.clone(), bytes.into());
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

/// A file that is opened at its first read: a corpus may have more files than a process can hold.
struct Lazy {
    path: PathBuf,
    reader: Option<Box<dyn Read + Send>>,
}

impl Read for Lazy {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.reader {
            Some(reader) => reader.read(buffer),
            none => none.insert(reader(&self.path)?).read(buffer),
        }
    }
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
}

/// A file itself, or the `.lean` and `.sexp` files under a folder, in the order of their paths.
fn rule_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().map_err(|error| unreadable(&folder, error))? {
            let entry = entry.map_err(|error| unreadable(&folder, error))?;
            // Hidden folders hold a project's dependencies; a link to a folder may form a loop.
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(entry.path());
            } else if entry.path().extension().is_some_and(|end| end == "lean" || end == "sexp") {
                files.push(entry.path());
            }
        }
    }
    if files.is_empty() {
        return Err(unreadable(path, "this folder holds no .lean or .sexp file"));
    }
    files.sort();
    Ok(files)
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub(super) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn unreadable(path: &Path, error: impl std::fmt::Display) -> Failure {
    Failure::Unusable(format!("cannot read {}: {error}", name_of(path)))
}

/// The size of a regular file; `None` for a pipe.
fn size_of(path: &Path) -> Result<Option<u64>, Failure> {
    if is_stdin(path) {
        return Ok(None);
    }
    match path.metadata().map_err(|error| unreadable(path, error))? {
        found if found.is_dir() => Err(unreadable(path, "it is a folder")),
        found => Ok(found.is_file().then_some(found.len())),
    }
}

fn reader(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    size_of(path)?;
    reader(path).map_err(|error| unreadable(path, error))
}

pub(super) fn write_file(path: &Path, contents: &str) -> Result<(), Failure> {
    std::fs::write(path, contents)
        .map_err(|error| Failure::Unusable(format!("cannot write {}: {error}", path.display())))
}
