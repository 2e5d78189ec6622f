//! Finds, opens and creates the files that the arguments name. Errors name the file.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;

/// A file itself, or the `.lean` and `.sexp` files under a folder, in the order of their paths.
pub(super) fn rule_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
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

pub(super) fn is_stdin(path: &Path) -> bool {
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

pub(super) fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    size_of(path)?;
    reader(path).map_err(|error| unreadable(path, error))
}

pub(super) fn read_all(path: &Path) -> Result<Arc<[u8]>, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    Ok(bytes.into())
}

/// A file that is opened at its first read: a corpus may have more files than a process can hold.
pub(super) struct Lazy {
    pub path: PathBuf,
    pub reader: Option<Box<dyn Read + Send>>,
}

impl Read for Lazy {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.reader {
            Some(reader) => reader.read(buffer),
            none => none.insert(reader(&self.path)?).read(buffer),
        }
    }
}

/// Parses the name of a page or a drawing. In `--html *.lean`, the first input would be taken for it.
pub(super) fn page_name(text: &str) -> Result<PathBuf, String> {
    match Path::new(text).extension().and_then(|end| end.to_str()) {
        Some(end @ ("lean" | "sexp" | "jsonl")) => {
            Err(format!("this names the file to write, and a .{end} file looks like an input"))
        }
        _ => Ok(text.into()),
    }
}

/// A file that is written as a run goes on. Its errors name it.
pub(super) struct Page {
    path: PathBuf,
    file: BufWriter<File>,
}

impl Page {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create(path).map_err(|error| naming(path, &error))?;
        Ok(Self { path: path.into(), file: BufWriter::new(file) })
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        self.file.write_all(text.as_bytes()).map_err(|error| naming(&self.path, &error))
    }

    pub fn finish(mut self, last: &str) -> io::Result<()> {
        self.write(last)?;
        self.file.flush().map_err(|error| naming(&self.path, &error))
    }
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("{}: {error}", path.display()))
}
