//! The one way to write a file: whole or not at all, and never over a file that the run reads.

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
const LINKS: usize = 40;

/// The files that this process reads, by what they are and not by their names, so that links to
/// them count too.
fn protected() -> MutexGuard<'static, BTreeSet<FileId>> {
    static FILES: Mutex<BTreeSet<FileId>> = Mutex::new(BTreeSet::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Notes that the run reads this file. For `-`, that is the file which the shell may have opened.
pub(super) fn protect(path: &Path) {
    let path = if path == "-" { Path::new("/dev/stdin") } else { path };
    if path.is_file() {
        protected().extend(get_file_id(path));
    }
}

/// Refuses a path that leads to a file which the run reads, or promises an unknown compression.
pub(super) fn spare(path: &Path) -> Result<(), Failure> {
    if path.extension().is_some_and(|end| ["xz", "bz2", "lz4", "zip"].iter().any(|it| end == *it)) {
        let name = path.display();
        return Err(Failure::Unusable(format!("{name}: only .gz and .zst files are compressed")));
    }
    if path != "-" && get_file_id(path).is_ok_and(|id| protected().contains(&id)) {
        let name = path.display();
        return Err(Failure::Unusable(format!("{name} is an input; write to another file")));
    }
    Ok(())
}

/// A file that is written as a run goes on, and gets its name only at [`Page::finish`]. It is
/// compressed if that name ends in `.gz` or `.zst`. Its errors name it.
pub(super) struct Page {
    path: PathBuf,
    packing: Packing,
    is_mid_line: bool,
}

enum Packing {
    Plain(BufWriter<Destination>),
    Gzip(Box<GzEncoder<Destination>>),
    Zstd(zstd::Encoder<'static, Destination>),
}

enum Destination {
    Temporary(AtomicWriteFile),
    /// Standard output, a pipe or a device, which nothing can be renamed to.
    Direct(Box<dyn Write + Send>),
}

impl Page {
    /// `-` is standard output.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        spare(path)?;
        Ok(Self::open(path)?)
    }

    /// As [`Page::create`], for a path that [`spare`] has let pass.
    pub fn open(path: &Path) -> io::Result<Self> {
        let destination = Destination::open(path).map_err(|error| naming(path, error))?;
        let packing = match Compression::of(&path.to_string_lossy()) {
            Some(Compression::Gzip) => {
                Packing::Gzip(Box::new(GzEncoder::new(destination, flate2::Compression::default())))
            }
            Some(Compression::Zstd) => {
                let mut encoder = zstd::Encoder::new(destination, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                Packing::Zstd(encoder)
            }
            None => Packing::Plain(BufWriter::with_capacity(1 << 16, destination)),
        };
        Ok(Self { path: path.into(), packing, is_mid_line: false })
    }

    pub fn add(&mut self, text: &str) -> io::Result<()> {
        self.write_all(text.as_bytes())
    }

    pub fn end_line(&mut self) -> io::Result<()> {
        self.add(if self.is_mid_line { "\n" } else { "" })
    }

    pub fn finish(mut self, last: &str) -> io::Result<()> {
        self.add(last)?;
        let destination = match self.packing {
            Packing::Plain(out) => out.into_inner().map_err(io::IntoInnerError::into_error),
            Packing::Gzip(out) => out.finish(),
            Packing::Zstd(out) => out.finish(),
        };
        let finished = destination.and_then(|destination| match destination {
            Destination::Temporary(file) => file.commit(),
            Destination::Direct(mut out) => out.flush(),
        });
        finished.map_err(|error| naming(&self.path, error))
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

/// The file that `path` leads to, which need not exist. Writing there keeps a symbolic link one.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..LINKS {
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

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&last| last != b'\n');
        let written = match &mut self.packing {
            Packing::Plain(out) => out.write(bytes),
            Packing::Gzip(out) => out.write(bytes),
            Packing::Zstd(out) => out.write(bytes),
        };
        written.map_err(|error| naming(&self.path, error))
    }

    /// Nobody reads it before [`Page::finish`].
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn naming(path: &Path, error: io::Error) -> io::Error {
    if path == "-" { error } else { io::Error::other(format!("{}: {error}", path.display())) }
}
