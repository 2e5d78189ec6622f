//! Writes output files. A file is either written completely or not at all, and it never replaces a
//! file that the run reads.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use atomic_write_file::AtomicWriteFile;
use file_id::{FileId, get_file_id};
use flate2::write::GzEncoder;

use super::Failure;
use crate::input::Compression;

/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 40;

/// The files that this process reads. They are identified by device and inode, and not by name, so
/// that a link to one of them is protected too.
fn protected() -> MutexGuard<'static, BTreeSet<FileId>> {
    static FILES: Mutex<BTreeSet<FileId>> = Mutex::new(BTreeSet::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Records that the run reads this file. For `-`, it records the file that the shell has redirected
/// to standard input, if there is one.
pub(super) fn protect(path: &Path) {
    let path = if path == "-" { Path::new("/dev/stdin") } else { path };
    if path.is_file() {
        protected().extend(get_file_id(path));
    }
}

/// Refuses to write to an input, or to a name whose extension is a compression that we lack.
pub(super) fn check_target(path: &Path) -> Result<(), Failure> {
    if path.extension().is_some_and(|end| ["xz", "bz2", "lz4", "zip"].iter().any(|it| end == *it)) {
        let name = path.display();
        return Err(Failure::Unusable(format!(
            "{name}: this compression is not supported; use .gz or .zst"
        )));
    }
    if path != "-" && get_file_id(path).is_ok_and(|id| protected().contains(&id)) {
        let name = path.display();
        return Err(Failure::Unusable(format!("{name} is an input; write to another file")));
    }
    Ok(())
}

/// A file that is written while the run goes on, and gets its name only in [`OutputFile::finish`].
/// It is compressed if that name ends in `.gz` or `.zst`. Every error message starts with the name.
pub(super) struct OutputFile {
    path: PathBuf,
    compressor: Compressor,
    /// Whether the last line that was written has no line ending yet.
    is_mid_line: bool,
}

enum Compressor {
    Plain(BufWriter<Destination>),
    Gzip(Box<GzEncoder<Destination>>),
    Zstd(zstd::Encoder<'static, Destination>),
}

enum Destination {
    Temporary(AtomicWriteFile),
    /// Standard output, a pipe or a device. These cannot be replaced by renaming a file.
    Direct(Box<dyn Write + Send>),
}

impl OutputFile {
    /// `-` is standard output.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        check_target(path)?;
        Ok(Self::open(path)?)
    }

    /// As [`OutputFile::create`], for a path that [`check_target`] has already accepted.
    pub fn open(path: &Path) -> io::Result<Self> {
        let destination = Destination::open(path).map_err(|error| with_file_name(path, error))?;
        let compressor = match Compression::of(&path.to_string_lossy()) {
            Some(Compression::Gzip) => Compressor::Gzip(Box::new(GzEncoder::new(
                destination,
                flate2::Compression::default(),
            ))),
            Some(Compression::Zstd) => {
                let mut encoder = zstd::Encoder::new(destination, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Compressor::Zstd(encoder)
            }
            None => Compressor::Plain(BufWriter::with_capacity(1 << 16, destination)),
        };
        Ok(Self { path: path.into(), compressor, is_mid_line: false })
    }

    pub fn add(&mut self, text: &str) -> io::Result<()> {
        self.write_all(text.as_bytes())
    }

    /// Ends the last line, unless it has a line ending already.
    pub fn end_line(&mut self) -> io::Result<()> {
        self.add(if self.is_mid_line { "\n" } else { "" })
    }

    /// Writes `last`, and puts the file in its place.
    pub fn finish(mut self, last: &str) -> io::Result<()> {
        self.add(last)?;
        let destination = match self.compressor {
            Compressor::Plain(out) => out.into_inner().map_err(io::IntoInnerError::into_error),
            Compressor::Gzip(out) => out.finish(),
            Compressor::Zstd(out) => out.finish(),
        };
        let finished = destination.and_then(|destination| match destination {
            Destination::Temporary(file) => file.commit(),
            Destination::Direct(mut out) => out.flush(),
        });
        finished.map_err(|error| with_file_name(&self.path, error))
    }
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
        if path == "-" {
            return Ok(Self::Direct(Box::new(io::stdout())));
        }
        match path.metadata() {
            Ok(found) if !found.is_file() => Ok(Self::Direct(Box::new(File::create(path)?))),
            Ok(found) if found.permissions().readonly() => {
                Err(io::ErrorKind::PermissionDenied.into())
            }
            _ => AtomicWriteFile::open(link_target(path)?).map(Self::Temporary),
        }
    }
}

/// Follows symbolic links to the file that `path` leads to, which need not exist. Renaming onto
/// that file leaves the links intact.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Temporary(file) => file.write(bytes),
            Self::Direct(out) => out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&last| last != b'\n');
        let written = match &mut self.compressor {
            Compressor::Plain(out) => out.write(bytes),
            Compressor::Gzip(out) => out.write(bytes),
            Compressor::Zstd(out) => out.write(bytes),
        };
        written.map_err(|error| with_file_name(&self.path, error))
    }

    /// Does nothing, since nobody can read the file before [`OutputFile::finish`].
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn with_file_name(path: &Path, error: io::Error) -> io::Error {
    if path == "-" { error } else { io::Error::other(format!("{}: {error}", path.display())) }
}
