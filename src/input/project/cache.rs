//! Keeps the index of a project's first modules in the user's cache folder.
//!
//! A file holds the key of all that the index depends on, a checksum, and the index. It is renamed
//! into place once it is whole. One with another key or checksum is not used.

use std::hash::{Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use twox_hash::XxHash3_128;

use super::packages::Package;
use crate::input::bundled;
use crate::lean::project::{Module, ProjectIndex};
use crate::theory::Theory;

/// A file of the cache.
pub(super) struct CacheFile {
    path: PathBuf,
    /// The hash of all that its index depends on.
    key: [u8; 16],
}

/// A hasher whose full 128 bits can be read. [`Hasher::finish`] gives only 64.
struct Wide(XxHash3_128);

impl Hasher for Wide {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.finish_128() as u64
    }
}

fn hash_of(value: impl Hash) -> u128 {
    let mut hasher = Wide(XxHash3_128::new());
    value.hash(&mut hasher);
    hasher.0.finish_128()
}

/// `UNCAST_CACHE`, or else a folder among the user's caches.
pub(super) fn folder() -> Option<PathBuf> {
    let named = std::env::var_os("UNCAST_CACHE").filter(|folder| !folder.is_empty());
    named.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("uncast")))
}

impl CacheFile {
    /// The file for an index of `modules`, which are those of `packages`. Its name depends only on
    /// where the packages are, so edits do not fill the disk, and projects share their packages' index.
    pub fn new(cache: &Path, packages: &[Package], modules: &[Module]) -> Self {
        let is_whole = modules.iter().any(|module| !module.is_dependency);
        // Two builds of one version may read Lean differently.
        let build = std::env::current_exe().and_then(|program| program.metadata()).ok();
        let build = build.map(|it| (it.len(), it.modified().ok()));
        let modules: Vec<_> = modules
            .iter()
            .map(|it| (&it.name, &it.file, it.hash, it.auto_implicit, it.is_dependency))
            .collect();
        let key =
            hash_of((env!("CARGO_PKG_VERSION"), build, bundled::PRELUDE, bundled::LEMMAS, modules));
        let folders: Vec<_> = packages.iter().map(|it| it.folder.canonicalize().ok()).collect();
        let name = format!(
            "{:016x}.{}",
            hash_of(folders) as u64,
            if is_whole { "project" } else { "packages" }
        );
        CacheFile { path: cache.join(name), key: key.to_le_bytes() }
    }

    /// The theory and the index in the file, unless it is missing, stale or damaged.
    pub fn read(&self) -> Option<(Theory, ProjectIndex)> {
        let bytes = std::fs::read(&self.path).ok()?;
        let (checksum, rest) = bytes.strip_prefix(&self.key)?.split_first_chunk()?;
        (XxHash3_128::oneshot(rest).to_le_bytes() == *checksum).then_some(())?;
        let (length, rest) = rest.split_first_chunk()?;
        let (theory, index) = rest.split_at_checked(u64::from_le_bytes(*length) as usize)?;
        let (theory, index) =
            rayon::join(|| postcard::from_bytes(theory), || postcard::from_bytes(index));
        theory.ok().zip(index.ok())
    }

    /// Writes the key, the checksum of the rest, the length of the theory, the theory and the index.
    pub fn write(&self, (theory, index): (&Theory, &ProjectIndex)) -> io::Result<()> {
        let (theory, index) =
            rayon::join(|| postcard::to_stdvec(theory), || postcard::to_stdvec(index));
        let (theory, index) = (theory.map_err(io::Error::other)?, index.map_err(io::Error::other)?);
        let rest = [&(theory.len() as u64).to_le_bytes()[..], &theory, &index].concat();
        self.path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let mut file = AtomicWriteFile::open(&self.path)?;
        for part in [&self.key[..], &XxHash3_128::oneshot(&rest).to_le_bytes(), &rest] {
            file.write_all(part)?;
        }
        file.commit()
    }
}
