//! `--output`: where each input goes, and its copying as the goals' results come in.

use std::collections::{HashSet, VecDeque};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use super::files::name_of;
use super::input::{InputArgs, InputFile};
use super::output::warn;
use super::page::{self, Page};
use crate::input::{Change, Input, Rewriter, extension};

/// Writes the inputs back, one after the other.
pub(super) struct WriteBack {
    waiting: VecDeque<Copy>,
    /// The input at hand, by its name.
    current: Option<(String, Rewriter<Page>)>,
    /// Whether all the inputs go to one file, and that file between two of them.
    is_joined: bool,
    shared: Option<Page>,
    stayed: usize,
}

struct Copy {
    name: String,
    input: Box<dyn Read + Send>,
    target: PathBuf,
    /// Whether the folders on the way to the target are made.
    makes_folders: bool,
}

/// Whether two inputs make one file of their format when they are written one after the other.
fn can_join(first: &Path, other: &Path) -> bool {
    let [first, other] = [first, other].map(|path| extension(&path.to_string_lossy()));
    first == other && !matches!(first.as_deref(), Some("lean" | "json" | "csv" | "tsv"))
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
        let files = inputs.files()?;
        let is_folder = output != "-"
            && (output.is_dir()
                || output.to_string_lossy().ends_with(std::path::is_separator)
                || output.extension().is_none() && files.iter().any(|it| it.in_folder.is_some()));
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
                warn(format_args!("{shown} gets the format of {name}: nothing is converted"));
            }
            let input = Box::new(inputs.reader(path));
            waiting.push_back(Copy { name, input, target, makes_folders: is_folder });
        }
        let is_joined = !is_folder && files.len() > 1;
        // A file that cannot be written stops the run before it starts.
        let shared = (!is_folder).then(|| Page::create(output)).transpose()?;
        Ok(Self { waiting, current: None, is_joined, shared, stayed: 0 })
    }

    /// Takes the goals in input order.
    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<()> {
        loop {
            match &mut self.current {
                Some((name, rewriter)) if **name == *input.place.file => {
                    return rewriter.note(input, change);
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
        if let Some((_, rewriter)) = self.current.take() {
            let (mut page, stayed) = rewriter.finish()?;
            self.stayed += stayed;
            if self.is_joined && !self.waiting.is_empty() {
                // The input may lack its last line ending.
                page.end_line()?;
                self.shared = Some(page);
            } else {
                page.finish("")?;
            }
        }
        let Some(Copy { name, input, target, makes_folders }) = self.waiting.pop_front() else {
            return Ok(());
        };
        let open = || {
            if let Some(folder) = target.parent().filter(|_| makes_folders) {
                std::fs::create_dir_all(folder)?;
            }
            self.shared.take().map_or_else(|| Page::open(&target), Ok)
        };
        self.current = Rewriter::new(input, self.is_joined, open)?.map(|it| (name, it));
        Ok(())
    }

    /// Copies all that is left. Gives the number of theorems that stay, since others may use them.
    pub fn finish(mut self) -> io::Result<usize> {
        while self.current.is_some() || !self.waiting.is_empty() {
            self.advance()?;
        }
        self.shared.map_or(Ok(()), |page| page.finish(""))?;
        Ok(self.stayed)
    }
}
