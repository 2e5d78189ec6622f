//! `--output`: where each input goes, and its copying as the goals' results come in.

use std::collections::{HashSet, VecDeque};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use super::files::name_of;
use super::input::{InputArgs, InputFile};
use super::output::warn;
use super::page::{self, Page};
use crate::input::{Change, Input, InputItem, Rewriter, UsedTheorems, extension, is_input_error};

/// Writes the inputs back, one after the other.
pub(super) struct WriteBack {
    waiting: VecDeque<Copy>,
    current: Option<Current>,
    /// The theorems that are neither changed nor removed.
    pub used: Arc<UsedTheorems>,
    /// Whether all the inputs go to one file, and that file between two of them.
    is_joined: bool,
    shared: Option<Page>,
    stayed: usize,
    is_whole: bool,
}

/// The input that is being copied.
struct Current {
    name: String,
    target: PathBuf,
    /// `None` once the input has turned out to be unreadable.
    rewriter: Option<Rewriter<Page>>,
}

struct Copy {
    name: String,
    input: Box<dyn Read + Send>,
    /// Where the input's bytes are.
    stored: PathBuf,
    target: PathBuf,
    /// Whether the folders on the way to the target are made.
    makes_folders: bool,
}

/// Whether two inputs make one file of their format when they are written one after the other.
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

impl WriteBack {
    /// `output` is a file, `-`, or a folder that gets a file for each input.
    pub fn new(inputs: &mut InputArgs, output: &Path) -> Result<Self, Failure> {
        inputs.hold_pipes()?;
        let (files, used) = (inputs.files_to_write()?, Arc::new(inputs.used_theorems()?));
        let is_folder = output != "-"
            && (output.is_dir()
                || output.to_string_lossy().ends_with(std::path::is_separator)
                || output.extension().is_none()
                    && inputs.files()?.iter().any(|it| it.in_folder.is_some()));
        let (mut waiting, mut names, mut targets) =
            (VecDeque::new(), HashSet::new(), HashSet::new());
        for InputFile { path, in_folder } in &files {
            let own = in_folder.as_deref().or(path.file_name().map(Path::new));
            let target = match own.filter(|_| is_folder) {
                Some(own) if path != "-" => output.join(own),
                _ => output.to_owned(),
            };
            let (name, shown) = (name_of(path), target.display());
            if !names.insert(name.clone()) {
                return Err(Failure::Unusable(format!("{name} is named twice")));
            }
            if !targets.insert(target.clone()) && (is_folder || !can_join(&files[0].path, path)) {
                return Err(Failure::Unusable(format!(
                    "{name} cannot share {shown} with another input; give `--output` a folder, and the inputs distinct names"
                )));
            }
            page::spare(&target)?;
            if let [Some(from), Some(to)] = [path, &target].map(|it| format_of(it))
                && from != to
            {
                if from == "parquet" || to == "parquet" {
                    return Err(Failure::Unusable(format!(
                        "{shown} would get the format of {name}, since nothing is converted; give it the same extension"
                    )));
                }
                warn(format_args!("{shown} gets the format of {name}: nothing is converted"));
            }
            let (input, stored) = (Box::new(inputs.reader(path)), inputs.stored(path).to_owned());
            waiting.push_back(Copy { name, input, stored, target, makes_folders: is_folder });
        }
        let is_joined = !is_folder && files.len() > 1;
        // A file that cannot be written stops the run before it starts.
        let shared = (!is_folder).then(|| Page::create(output)).transpose()?;
        Ok(Self { waiting, current: None, used, is_joined, shared, stayed: 0, is_whole: true })
    }

    /// Takes the goals in input order.
    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let must_stay =
            matches!(change, Change::Remove | Change::RemoveWithRow) && self.used.contains(input);
        self.stayed += usize::from(must_stay);
        let change = if must_stay { Change::Keep } else { change };
        self.write(&input.place.file, |rewriter| rewriter.note(input, change))
    }

    /// Leaves out a goal or a row of another shard.
    pub fn omit(&mut self, item: &InputItem) -> io::Result<()> {
        match item {
            InputItem::Goal(input) => self.note(input, Change::Remove),
            InputItem::NoGoal { row, .. } => self.write(&row.place.file, |it| it.remove_row(row)),
            InputItem::Unusable(..) => Ok(()),
        }
    }

    /// Runs `write` on the copy of the input `name`.
    fn write(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut Rewriter<Page>) -> io::Result<()>,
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

    /// Ends the input at hand, and begins the next.
    fn advance(&mut self) -> io::Result<()> {
        self.end_current()?;
        let Some(Copy { name, input, stored, target, makes_folders }) = self.waiting.pop_front()
        else {
            return Ok(());
        };
        if !makes_folders && self.shared.is_none() {
            // The one output file was given up, along with an earlier input.
            self.current = Some(Current { name, target, rewriter: None });
            return Ok(());
        }
        let open = || {
            if let Some(folder) = target.parent().filter(|_| makes_folders) {
                std::fs::create_dir_all(folder)?;
            }
            self.shared.take().map_or_else(|| Page::open(&target), Ok)
        };
        let rewriter = Rewriter::new(input, &stored, self.is_joined, open)?;
        self.current = rewriter.map(|it| Current { name, target, rewriter: Some(it) });
        Ok(())
    }

    fn end_current(&mut self) -> io::Result<()> {
        let Some(Current { name, target, rewriter }) = self.current.take() else { return Ok(()) };
        let finished = rewriter.map(|it| unless_unreadable(it.finish())).transpose()?.flatten();
        let Some((mut page, stayed)) = finished else {
            self.is_whole = false;
            warn(format_args!("{name} is not written to {}", target.display()));
            return Ok(());
        };
        self.stayed += stayed;
        if self.is_joined && !self.waiting.is_empty() {
            // The input may lack its last line ending.
            page.end_line()?;
            self.shared = Some(page);
            return Ok(());
        }
        page.finish("")
    }

    /// Copies all that is left.
    pub fn finish(mut self) -> io::Result<Written> {
        while self.current.is_some() || !self.waiting.is_empty() {
            self.advance()?;
        }
        self.shared.map_or(Ok(()), |page| page.finish(""))?;
        Ok(Written { stayed: self.stayed, is_whole: self.is_whole })
    }
}

/// How writing back ended.
pub(super) struct Written {
    /// The theorems that were to be removed and stay, since the rest of their file may need them.
    pub stayed: usize,
    /// Whether every input was written.
    pub is_whole: bool,
}

/// `None` for an error in reading the input, which the reader of its goals has met and reported too.
fn unless_unreadable<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if is_input_error(&error) => Ok(None),
        outcome => outcome.map(Some),
    }
}
