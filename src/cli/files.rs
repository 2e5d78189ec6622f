//! Finds and opens the files that the arguments name. Every error message names the file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Failure;
pub(super) use super::output_file::protect;
use crate::input::{extension, looks_like_data};

/// The extensions of the files in a folder that are inputs, perhaps with `.gz` or `.zst` after
/// them. Arrow is listed so that a folder of such files gets the message that says what to do.
const GOAL_EXTENSIONS: [&str; 9] =
    ["lean", "sexp", "jsonl", "ndjson", "json", "csv", "tsv", "parquet", "arrow"];

/// `path` itself if it is a file, or else the `.lean` and `.sexp` files under it.
pub(super) fn rule_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (files, _) = files_under(path, &["lean", "sexp"])?;
    if files.is_empty() {
        return Err(unreadable(path, "this folder holds no .lean or .sexp file"));
    }
    Ok(files)
}

/// `path` itself if it is a file, or else the files under it that may hold goals.
pub(super) fn goal_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (files, _) = files_under(path, &GOAL_EXTENSIONS)?;
    if files.is_empty() {
        let mut cause =
            "this folder holds no .lean, .sexp, .jsonl, .json, .csv, .tsv or .parquet file"
                .to_owned();
        cause.extend(skipped_files(path)?.first().map(|it| format!("; name a file such as {it}")));
        return Err(unreadable(path, cause));
    }
    Ok(files)
}

/// The files in a folder that look like data, but that [`goal_files`] skips for their extension.
/// The user gets a warning about them.
pub(super) fn skipped_files(path: &Path) -> Result<Vec<String>, Failure> {
    let (_, others) = files_under(path, &GOAL_EXTENSIONS)?;
    let may_be_data = |path: &&PathBuf| match path.metadata() {
        Ok(found) if found.is_file() => looks_like_data(LazyFile::new(path)),
        // A link to a folder, or to a file that is missing.
        found => found.map_or(true, |found| found.is_dir()),
    };
    Ok(others.iter().filter(may_be_data).map(|path| name_of(path)).collect())
}

/// Two lists in the order of their paths: the files with these extensions, and all other files and
/// links.
fn files_under(path: &Path, extensions: &[&str]) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Failure> {
    if is_stdin(path) || !path.is_dir() {
        return Ok((vec![path.to_owned()], Vec::new()));
    }
    let mut files = Vec::new();
    let mut others = Vec::new();
    // Hidden folders hold a project's dependencies. Links to folders, which may loop, are not
    // followed.
    let entries = WalkDir::new(path).min_depth(1).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|it| !it.file_name().as_encoded_bytes().starts_with(b".")) {
        let entry = entry.map_err(|error| unreadable(path, error))?;
        let end = extension(&entry.file_name().to_string_lossy());
        if end.is_some_and(|end| extensions.contains(&&*end)) && entry.path().is_file() {
            files.push(entry.into_path());
        } else if !entry.file_type().is_dir() {
            others.push(entry.into_path());
        }
    }
    Ok((files, others))
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name of a file in messages and results.
pub(super) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub(super) fn unreadable(path: &Path, error: impl std::fmt::Display) -> Failure {
    Failure::Unusable(format!("cannot read {}: {error}", name_of(path)))
}

/// The size of a regular file; `None` for a pipe.
pub(super) fn size_of(path: &Path) -> Result<Option<u64>, Failure> {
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

/// Opens a file, and protects it from being overwritten by this run.
pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    size_of(path)?;
    protect(path);
    reader(path).map_err(|error| unreadable(path, error))
}

/// A file that is opened only when it is first read. A corpus may have more files than a process
/// can have open at once.
pub(super) struct LazyFile {
    path: PathBuf,
    reader: Option<Box<dyn Read + Send>>,
}

impl LazyFile {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), reader: None }
    }
}

impl Read for LazyFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.reader {
            Some(reader) => reader.read(buffer),
            none => none.insert(reader(&self.path)?).read(buffer),
        }
    }
}

/// Parses the value of `--html` or `--dot`. It refuses a name that looks like an input, because
/// `--html *.lean` would otherwise overwrite the first Lean file.
pub(super) fn page_name(text: &str) -> Result<PathBuf, String> {
    match extension(text).filter(|end| GOAL_EXTENSIONS.contains(&end.as_str())) {
        Some(end) => {
            Err(format!("this names the file to write, and a .{end} file looks like an input"))
        }
        None => Ok(text.into()),
    }
}
