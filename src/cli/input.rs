//! The arguments that name the goals, and the stream that they give.

use std::collections::{HashMap, HashSet};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use indicatif::ProgressBar;

use super::files::{self, Lazy, Page, is_stdin, name_of, open, size_of};
use super::{Failure, output};
use crate::input::{Input, Rules, SavedResults};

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
