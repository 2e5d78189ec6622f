//! The arguments that name the goals, and the opening of those goals as a stream.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use tempfile::NamedTempFile;

use super::files::{self, LazyFile, is_stdin, name_of, open, size_of};
use super::stream::{OpenInput, Stream, Task};
use super::{Failure, output};
use crate::input::{Input, InputItem, Inputs, Row, Rules, SavedResults, UsedTheorems};

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// Files or folders of goals, or `-` for standard input
    ///
    /// The extension tells the format: .lean, .jsonl, .ndjson, .json, .parquet, .csv, .tsv,
    /// .md or .sexp, perhaps followed by .gz or .zst. Any other file is recognized by how it
    /// starts, or else read as printed proof states. Text is UTF-8, or UTF-16 with a
    /// byte-order mark. In a folder, hidden files and .md files are skipped.
    #[arg(value_name = "FILE", verbatim_doc_comment)]
    pub files: Vec<PathBuf>,
    /// A goal in Lean: `(n : ℕ) : statement`, a theorem, or a proof state (repeatable)
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Vec<String>,
    /// The field or column of each row that holds the Lean text
    ///
    /// A dot leads into an object or through a list. A number picks one item of a list, as
    /// in `messages.0.content`, and -1 is the last item. You can leave this flag out if the
    /// rows are chats, or have exactly one of the fields state_before, goal,
    /// formal_statement, state and statement. A row is named by its field id, name,
    /// full_name, problem_id or uuid, and its field `header` is read before the text.
    #[arg(long, value_name = "NAME", verbatim_doc_comment)]
    field: Option<String>,
    /// Use this type for the casts whose type the text does not show, as in a printed `↑a < ↑b`
    #[arg(long, value_name = "TYPE")]
    assume_type: Option<String>,
    /// Do only the I-th of N parts of the work, for I from 1 to N
    ///
    /// A shard takes every N-th goal, starting at the I-th. It still reads all the input, so
    /// it sees every declaration. With --output, a shard writes only its own part: every
    /// N-th file if there are several inputs, and otherwise every N-th row.
    #[arg(long, value_name = "I/N", value_parser = shard, verbatim_doc_comment)]
    shard: Option<(usize, usize)>,
    /// The further fields of each row that `compare` uses as sides.
    #[arg(skip)]
    pub other_fields: Vec<String>,
    /// The name that `normalize --goal` gives. All other goals are skipped.
    #[arg(skip)]
    pub only_goal: Option<String>,
    /// Whether the value of each definition is a goal too.
    #[arg(skip)]
    pub reads_definitions: bool,
    /// Temporary copies of the inputs that are pipes. See [`Self::buffer_pipes`].
    #[arg(skip)]
    buffered_pipes: HashMap<PathBuf, NamedTempFile>,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    parts
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or("expected I/N with I from 1 to N, as in 2/8".into())
}

/// One file of goals.
pub(super) struct InputFile {
    pub path: PathBuf,
    /// Its path under the folder that was named, if it was found in one.
    pub in_folder: Option<PathBuf>,
}

impl InputArgs {
    pub fn is_sharded(&self) -> bool {
        self.shard.is_some()
    }

    /// The arguments for reading other `files` in the same way, but without a shard. If `field` is
    /// given, it replaces `--field`.
    pub fn with_files(&self, files: &[PathBuf], field: Option<&String>) -> Result<Self, Failure> {
        if self.reads_stdin() && files.iter().any(|path| is_stdin(path)) {
            return Err(Failure::Unusable("standard input cannot hold both corpora".into()));
        }
        let field = field.or(self.field.as_ref()).cloned();
        let assume_type = self.assume_type.clone();
        Ok(Self { files: files.to_vec(), field, assume_type, ..Self::default() })
    }

    fn reads_stdin(&self) -> bool {
        self.files.is_empty() && self.expression.is_empty()
            || self.files.iter().any(|path| is_stdin(path))
    }

    /// A description of the inputs, for the heading of an HTML report.
    pub fn title(&self) -> String {
        let mut names: Vec<_> = self.files.iter().take(3).map(|path| name_of(path)).collect();
        names.extend((self.files.len() > 3).then(|| format!("and {} more", self.files.len() - 3)));
        names.extend((!self.expression.is_empty()).then(|| "the command line".to_owned()));
        let files = if names.is_empty() { "standard input".to_owned() } else { names.join(", ") };
        let field = self.field.iter().map(|field| format!(", field {field}"));
        let shard = self.shard.iter().map(|(index, count)| format!(", shard {index}/{count}"));
        std::iter::once(files).chain(field).chain(shard).collect()
    }

    /// Opens the results of an earlier run on these goals.
    pub fn saved_results(&self, path: &Path) -> Result<SavedResults<'static>, Failure> {
        if self.reads_stdin() && is_stdin(path) {
            let message = "standard input cannot hold both the results and the goals";
            return Err(Failure::Unusable(message.into()));
        }
        Ok(SavedResults::new(&name_of(path), open(path)?)?)
    }

    /// The files to read, with each folder replaced by its files. From now on they are protected
    /// from being overwritten.
    pub fn files(&self) -> Result<Vec<InputFile>, Failure> {
        let has_input = !self.files.is_empty() || !self.expression.is_empty();
        if !has_input && io::stdin().is_terminal() {
            return Err(Failure::Unusable(
                "no input: name a file, `-` for standard input, or a goal with `-e`".into(),
            ));
        }
        let stdin = [PathBuf::from("-")];
        let mut found = Vec::new();
        for named in if has_input { &self.files[..] } else { &stdin } {
            for path in files::goal_files(named)? {
                files::protect(&path);
                let in_folder = path.strip_prefix(named).ok().filter(|_| path != *named);
                found.push(InputFile { in_folder: in_folder.map(Path::to_owned), path });
            }
        }
        Ok(found)
    }

    /// Copies pipes to temporary files. Writing back reads each input several times, and a pipe can
    /// be read only once.
    pub fn buffer_pipes(&mut self) -> Result<(), Failure> {
        for InputFile { path, .. } in self.files()? {
            if size_of(&path)?.is_none() {
                let mut copy = NamedTempFile::new()?;
                io::copy(&mut open(&path)?, &mut copy)
                    .map_err(|it| files::unreadable(&path, it))?;
                self.buffered_pipes.insert(path, copy);
            }
        }
        Ok(())
    }

    /// The file that has the bytes of the input `path`: its temporary copy, or else `path` itself.
    pub fn stored<'a>(&'a self, path: &'a Path) -> &'a Path {
        self.buffered_pipes.get(path).map_or(path, NamedTempFile::path)
    }

    pub fn reader(&self, path: &Path) -> impl Read + Send + use<> {
        LazyFile::new(self.stored(path))
    }

    /// The goals of this shard. Every input must exist, so that a mistyped name stops the run
    /// before it starts.
    pub fn stream(
        &self,
        rules: &Rules,
    ) -> Result<Stream<impl Iterator<Item = Input> + Send + use<>>, Failure> {
        let goal = |item| if let InputItem::Goal(input) = item { Some(input) } else { None };
        let (index, count) = self.shard.unwrap_or((1, 1));
        let only_goal = self.only_goal.clone();
        let is_chosen = move |input: &Input| only_goal.as_ref().is_none_or(|id| *id == input.id());
        let stream = self.items(rules, self.files()?)?;
        Ok(stream
            .map(|items| items.filter_map(goal).filter(is_chosen).skip(index - 1).step_by(count)))
    }

    /// Fails if `--goal` was given, and the run has seen no `goals`.
    pub fn check_goal_was_found(&self, goals: usize) -> Result<(), Failure> {
        match &self.only_goal {
            Some(id) if goals == 0 => {
                Err(Failure::Unusable(format!("the input has no goal `{id}`")))
            }
            _ => Ok(()),
        }
    }

    /// The files that `--output` writes back. If there are several, a shard takes every N-th file.
    pub fn files_to_write(&self) -> Result<Vec<InputFile>, Failure> {
        let files = self.files()?;
        let (index, count) = self.shard.filter(|_| files.len() > 1).unwrap_or((1, 1));
        Ok(files.into_iter().skip(index - 1).step_by(count).collect())
    }

    /// A task for each goal. If the input is written back, a shard takes whole files or whole rows,
    /// so that each file or row is in the output of exactly one shard.
    pub fn tasks(
        &self,
        rules: &Rules,
        writes_back: bool,
    ) -> Result<Stream<Box<dyn Iterator<Item = Task> + Send>>, Failure> {
        if !writes_back {
            return Ok(self.stream(rules)?.map(|goals| Box::new(goals.map(Task::Solve)) as _));
        }
        let is_one_file = self.files()?.len() == 1;
        let (index, count) = self.shard.filter(|_| is_one_file).unwrap_or((1, 1));
        // The number of the current row, from 1. A goal that is in no row counts as a row.
        let mut row_number = 0;
        let mut last_row: Option<Arc<Row>> = None;
        let task = move |item: InputItem| {
            let is_same_row =
                item.row().zip(last_row.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
            row_number += usize::from(!is_same_row);
            last_row = item.row().cloned();
            match item {
                item if row_number % count != index % count => Some(Task::Omit(item)),
                InputItem::Goal(input) => Some(Task::Solve(input)),
                _ => None,
            }
        };
        Ok(self
            .items(rules, self.files_to_write()?)?
            .map(|items| Box::new(items.filter_map(task)) as _))
    }

    /// The theorems of the inputs that later commands name. Call [`Self::buffer_pipes`] first.
    pub fn used_theorems(&self) -> Result<UsedTheorems, Failure> {
        let files = self.files()?.into_iter();
        Ok(UsedTheorems::of(files.map(|it| (name_of(&it.path), self.reader(&it.path)))))
    }

    fn items(
        &self,
        rules: &Rules,
        files: Vec<InputFile>,
    ) -> Result<Stream<impl Iterator<Item = InputItem> + Send + use<>>, Failure> {
        let sizes = files.iter().map(|file| size_of(self.stored(&file.path)));
        let sizes = sizes.collect::<Result<Vec<_>, _>>()?;
        let progress = output::progress(sizes.iter().copied().sum());
        let texts = self.expression.iter().map(|text| OpenInput {
            goals: self.configure(rules.statement(text)),
            bytes: Some(text.len() as u64),
            is_named: true,
        });
        let files =
            files.iter().zip(sizes).map(|(InputFile { path, in_folder }, bytes)| OpenInput {
                goals: self
                    .configure(rules.goals(&name_of(path), progress.wrap_read(self.reader(path))))
                    .stored_at(self.stored(path)),
                bytes,
                is_named: in_folder.is_none(),
            });
        let inputs = texts.chain(files).collect();
        let skipped_files = self.files.iter().map(|path| files::skipped_files(path));
        let skipped_files = skipped_files.collect::<Result<Vec<_>, _>>()?.concat();
        Ok(Stream::new(inputs, skipped_files, progress))
    }

    /// Applies the flags that say how goals are read.
    fn configure(&self, goals: Inputs<'static>) -> Inputs<'static> {
        let goals = goals.must_hold_lean().other_fields(&self.other_fields);
        let goals = if self.reads_definitions { goals.with_definitions() } else { goals };
        let goals = self.field.iter().fold(goals, |goals, name| goals.field(name));
        self.assume_type.iter().fold(goals, |goals, ty| goals.assume_type(ty))
    }
}
