//! `--output`: decides where each input is written, and copies the inputs there while the results of
//! their goals come in.
//!
//! With a folder as the output, each input gets a file of its own. Otherwise all the inputs go into
//! a single file, one after the other.

use std::collections::{HashSet, VecDeque};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::files::name_of;
use super::input::{InputArgs, InputFile};
use super::output::warn;
use super::output_file::{self, OutputFile};
use crate::input::{Change, Input, InputItem, Rewriter, UsedTheorems, extension, is_input_error};

/// Writes the inputs back, one after the other.
pub(super) struct WriteBack {
    waiting: VecDeque<PendingInput>,
    current: Option<CurrentInput>,
    /// The theorems that later text names. They are never removed.
    pub used: Arc<UsedTheorems>,
    /// Whether several inputs go into one file.
    is_joined: bool,
    /// The output, if it is not a folder. While an input is being copied, its rewriter has the
    /// file.
    single_file: Option<OutputFile>,
    outcome: WriteOutcome,
}

/// The input that is being copied.
struct CurrentInput {
    name: String,
    target: PathBuf,
    /// `None` once the input has turned out to be unreadable.
    rewriter: Option<Rewriter<OutputFile>>,
}

/// An input that has not been started yet.
struct PendingInput {
    name: String,
    input: Box<dyn Read + Send>,
    /// The file that has its bytes. See [`InputArgs::stored`].
    stored: PathBuf,
    target: PathBuf,
    /// Whether missing folders on the way to `target` are created.
    makes_folders: bool,
}

/// Whether two inputs can be concatenated and still be a valid file, as JSON lines can.
fn can_join(first: &Path, other: &Path) -> bool {
    let [first, other] = [first, other].map(|path| extension(&path.to_string_lossy()));
    first == other
        && !matches!(first.as_deref(), Some("lean" | "json" | "csv" | "tsv" | "parquet" | "md"))
}

/// The format that a file's name promises.
fn format_of(path: &Path) -> Option<String> {
    extension(&path.to_string_lossy()).and_then(|end| match &*end {
        "json" | "jsonl" | "ndjson" => Some("json".into()),
        "lean" | "sexp" | "csv" | "tsv" | "parquet" => Some(end),
        _ => None,
    })
}

/// Whether `output` is meant as a folder, which need not exist yet.
fn names_folder(output: &Path, inputs: &[InputFile]) -> bool {
    let ends_with_slash = output.to_string_lossy().ends_with(std::path::is_separator);
    let has_folder_input = inputs.iter().any(|input| input.in_folder.is_some());
    let mirrors_folder = has_folder_input && output.extension().is_none();
    output != "-" && (output.is_dir() || ends_with_slash || mirrors_folder)
}

/// Nothing is converted, so a `target` with the extension of another format gets a warning. Where
/// Parquet is involved, such a file would be useless, and it is refused.
fn check_formats(input: &Path, target: &Path) -> Result<(), Failure> {
    let (Some(from), Some(to)) = (format_of(input), format_of(target)) else { return Ok(()) };
    if from == to {
        return Ok(());
    }
    let name = name_of(input);
    let shown = target.display();
    if from == "parquet" || to == "parquet" {
        return Err(Failure::Unusable(format!(
            "{shown} would get the format of {name}, since nothing is converted; give it the same extension"
        )));
    }
    warn(format_args!("{shown} gets the format of {name}: nothing is converted"));
    Ok(())
}

impl WriteBack {
    /// `output` is a file, `-`, or a folder that gets a file for each input.
    pub fn new(inputs: &mut InputArgs, output: &Path) -> Result<Self, Failure> {
        inputs.buffer_pipes()?;
        let files = inputs.files_to_write()?;
        let used = Arc::new(inputs.used_theorems()?);
        let is_folder = names_folder(output, &inputs.files()?);
        let mut waiting = VecDeque::new();
        let mut names = HashSet::new();
        let mut targets = HashSet::new();
        for InputFile { path, in_folder } in &files {
            let own = in_folder.as_deref().or(path.file_name().map(Path::new));
            let target = match own.filter(|_| is_folder) {
                Some(own) if path != "-" => output.join(own),
                _ => output.to_owned(),
            };
            let name = name_of(path);
            let shown = target.display();
            if !names.insert(name.clone()) {
                return Err(Failure::Unusable(format!("{name} is named twice")));
            }
            let is_shared = !targets.insert(target.clone());
            if is_shared && (is_folder || !can_join(&files[0].path, path)) {
                return Err(Failure::Unusable(format!(
                    "{name} cannot share {shown} with another input; give `--output` a folder, and the inputs distinct names"
                )));
            }
            output_file::check_target(&target)?;
            check_formats(path, &target)?;
            let input = Box::new(inputs.reader(path));
            let stored = inputs.stored(path).to_owned();
            waiting.push_back(PendingInput {
                name,
                input,
                stored,
                target,
                makes_folders: is_folder,
            });
        }
        let is_joined = !is_folder && files.len() > 1;
        // A file that cannot be written stops the run before it starts.
        let single_file = (!is_folder).then(|| OutputFile::create(output)).transpose()?;
        let outcome = WriteOutcome { stayed: 0, is_whole: true };
        Ok(Self { waiting, current: None, used, is_joined, single_file, outcome })
    }

    /// Applies the change to the next goal. The goals must come in input order.
    pub fn add_change(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let must_stay =
            matches!(change, Change::Remove | Change::RemoveWithRow) && self.used.contains(input);
        self.outcome.stayed += usize::from(must_stay);
        let change = if must_stay { Change::Keep } else { change };
        self.write(&input.place.file, |rewriter| rewriter.add_change(input, change))
    }

    /// Leaves out a goal or a row of another shard.
    pub fn omit(&mut self, item: &InputItem) -> io::Result<()> {
        match item {
            InputItem::Goal(input) => self.add_change(input, Change::Remove),
            InputItem::NoGoal { row, .. } => self.write(&row.place.file, |it| it.remove_row(row)),
            InputItem::Unusable(..) => Ok(()),
        }
    }

    /// Runs `write` on the copy of the input `name`, after finishing all the inputs before it.
    fn write(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Rewriter<OutputFile>) -> io::Result<()>,
    ) -> io::Result<()> {
        loop {
            match &mut self.current {
                Some(current) if current.name == name => {
                    let Some(rewriter) = &mut current.rewriter else { return Ok(()) };
                    if unless_unreadable(write(rewriter))?.is_none() {
                        current.rewriter = None;
                    }
                    return Ok(());
                }
                _ if self.waiting.is_empty() => {
                    return Err(io::Error::other("the inputs changed while they were being read"));
                }
                _ => self.advance()?,
            }
        }
    }

    /// Finishes the current input, and starts the next.
    fn advance(&mut self) -> io::Result<()> {
        self.end_current()?;
        let Some(PendingInput { name, input, stored, target, makes_folders }) =
            self.waiting.pop_front()
        else {
            return Ok(());
        };
        if !makes_folders && self.single_file.is_none() {
            // An earlier input could not be read to its end, so the single file was abandoned.
            self.current = Some(CurrentInput { name, target, rewriter: None });
            return Ok(());
        }
        let open = || {
            if let Some(folder) = target.parent().filter(|_| makes_folders) {
                std::fs::create_dir_all(folder)?;
            }
            self.single_file.take().map_or_else(|| OutputFile::open(&target), Ok)
        };
        let rewriter = Rewriter::new(input, &stored, self.is_joined, open)?;
        self.current = rewriter.map(|it| CurrentInput { name, target, rewriter: Some(it) });
        Ok(())
    }

    fn end_current(&mut self) -> io::Result<()> {
        let Some(CurrentInput { name, target, rewriter }) = self.current.take() else {
            return Ok(());
        };
        let finished = rewriter.map(|it| unless_unreadable(it.finish())).transpose()?.flatten();
        let Some((mut file, stayed)) = finished else {
            self.outcome.is_whole = false;
            warn(format_args!(
                "{name} is not written to {}, because an input could not be read to its end",
                target.display()
            ));
            return Ok(());
        };
        self.outcome.stayed += stayed;
        if self.is_joined && !self.waiting.is_empty() {
            // The input may lack its last line ending.
            file.end_line()?;
            self.single_file = Some(file);
            return Ok(());
        }
        file.finish("")
    }

    /// Copies all that is left.
    pub fn finish(mut self) -> io::Result<WriteOutcome> {
        while self.current.is_some() || !self.waiting.is_empty() {
            self.advance()?;
        }
        self.single_file.map_or(Ok(()), |file| file.finish(""))?;
        Ok(self.outcome)
    }
}

/// How writing back ended.
pub(super) struct WriteOutcome {
    /// The theorems that were to be removed and stay, since the rest of their file may need them.
    pub stayed: usize,
    /// Whether every input was written.
    pub is_whole: bool,
}

/// Turns an error in reading the input into `None`. Such an error was already reported when the
/// goals of the input were read.
fn unless_unreadable<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if is_input_error(&error) => Ok(None),
        outcome => outcome.map(Some),
    }
}
