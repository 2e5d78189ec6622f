//! Finds a project's packages on disk, and reads their lakefiles.
//!
//! As in Lake, a package is where `.lake/package-overrides.json` says, or else where
//! `lake-manifest.json` says, or else where the lakefile that requires it says.

use std::collections::VecDeque;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result, refuse};
use crate::input::decode;
use crate::lean::project::lakefile::{Lakefile, Name};

/// Lake takes the first of these that a package has.
const LAKEFILES: [&str; 2] = ["lakefile.lean", "lakefile.toml"];
/// Where Lake puts the packages that it fetches, and where its early versions did.
const PACKAGE_FOLDERS: [&str; 2] = [".lake/packages", "lake-packages"];

pub(super) struct Package {
    pub folder: PathBuf,
    pub lakefile: Lakefile,
}

/// A project and its packages.
#[derive(Default)]
pub(super) struct Packages {
    /// The project itself comes first.
    pub found: Vec<Package>,
    /// The names of the packages that are not on disk.
    pub absent: Vec<String>,
    /// For each field of a lakefile that could not be read, a sentence that says so.
    pub warnings: Vec<String>,
}

/// A package that is still to be looked for.
struct Location {
    name: String,
    folder: PathBuf,
    /// The name of its lakefile, if a manifest gives that.
    config_file: Option<PathBuf>,
    /// Whether the project can do without it, so that it is not missed.
    is_optional: bool,
}

impl Location {
    fn new(name: String, folder: PathBuf) -> Self {
        Location { name, folder, config_file: None, is_optional: false }
    }
}

/// `lake-manifest.json`. A file of overrides has the same form.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    packages_dir: Option<PathBuf>,
    #[serde(default)]
    packages: Vec<Listed>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Listed {
    name: Name,
    /// Its folder, if it is not fetched.
    dir: Option<PathBuf>,
    sub_dir: Option<PathBuf>,
    config_file: Option<PathBuf>,
    /// Early manifests wrap each package in its kind.
    #[serde(alias = "git", alias = "path")]
    wrapped: Option<Box<Listed>>,
}

pub(super) fn has_lakefile(folder: &Path) -> bool {
    LAKEFILES.iter().any(|name| folder.join(name).is_file())
}

/// The text of a file, or `None` if there is no such file.
fn text_of(path: &Path) -> Result<Option<String>> {
    let cannot_read = |cause: &dyn std::fmt::Display| {
        Error::new(format!("cannot read {}: {cause}", path.display()))
    };
    let file = match std::fs::File::open(path) {
        Ok(file) => file,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        Err(error) => return Err(cannot_read(&error)),
    };
    let (mut decoded, _) = decode::text(file).map_err(|error| cannot_read(&error))?;
    let mut bytes = Vec::new();
    decoded.read_to_end(&mut bytes).map_err(|error| cannot_read(&error))?;
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

fn manifest(path: &Path) -> Result<Option<Manifest>> {
    let Some(text) = text_of(path)? else { return Ok(None) };
    serde_json::from_str(&text)
        .map_err(|error| Error::new(format!("{}:{}: {error}", path.display(), error.line())))
}

/// The folders that a project's packages may have been fetched to, the likeliest first.
struct Fetched(Vec<PathBuf>);

impl Fetched {
    fn folder_of(&self, name: &str, sub_dir: Option<&PathBuf>) -> PathBuf {
        let folder = self.0.iter().map(|all| all.join(name)).find(|folder| folder.is_dir());
        let mut folder = folder.unwrap_or_else(|| self.0[0].join(name));
        folder.extend(sub_dir);
        folder
    }

    fn all(&self) -> Vec<Location> {
        let entries = self.0.iter().filter_map(|all| all.read_dir().ok()).flatten().flatten();
        let mut folders: Vec<_> = entries.filter(|entry| entry.path().is_dir()).collect();
        folders.sort_by_key(|entry| entry.file_name());
        let location = |it: &std::fs::DirEntry| {
            Location::new(it.file_name().to_string_lossy().into(), it.path())
        };
        folders.iter().map(location).collect()
    }
}

impl Packages {
    pub fn of(project: &Path) -> Result<Self> {
        let mut packages = Self::default();
        packages.add(project.to_owned(), None)?;
        let overrides = manifest(&project.join(".lake/package-overrides.json"))?;
        let manifest = manifest(&project.join("lake-manifest.json"))?;
        let named = manifest.iter().flat_map(|it| &it.packages_dir);
        let named = named.chain(&packages.found[0].lakefile.packages_dir).map(PathBuf::as_path);
        let fetched = Fetched(
            named.chain(PACKAGE_FOLDERS.map(Path::new)).map(|it| project.join(it)).collect(),
        );
        let unlisted = if manifest.is_none() { fetched.all() } else { Vec::new() };
        let mut left = VecDeque::new();
        for mut listed in overrides.into_iter().chain(manifest).flat_map(|it| it.packages) {
            let Listed { name: Name(name), dir, sub_dir, config_file, .. } =
                listed.wrapped.take().map_or(listed, |wrapped| *wrapped);
            let folder = match dir {
                Some(dir) => project.join(dir),
                None => fetched.folder_of(&name, sub_dir.as_ref()),
            };
            left.push_back(Location { config_file, ..Location::new(name, folder) });
        }
        left.extend(packages.found[0].requirements(&fetched));
        left.extend(unlisted);
        let mut met = Vec::new();
        while let Some(Location { name, folder, config_file, is_optional }) = left.pop_front() {
            if met.contains(&name.to_lowercase()) {
                continue;
            }
            met.push(name.to_lowercase());
            if folder.is_dir() {
                left.extend(packages.add(folder, config_file)?.requirements(&fetched));
            } else if !is_optional {
                packages.absent.push(name);
            }
        }
        Ok(packages)
    }

    /// Adds the package in `folder`. Without a lakefile, it is one library.
    fn add(&mut self, folder: PathBuf, config_file: Option<PathBuf>) -> Result<&Package> {
        let mut lakefile = Lakefile::default();
        for name in config_file.iter().map(PathBuf::as_path).chain(LAKEFILES.map(Path::new)) {
            let path = folder.join(name);
            if let Some(text) = text_of(&path)? {
                lakefile = self.parse(&path, &text)?;
                break;
            }
        }
        self.found.push(Package { folder, lakefile });
        Ok(&self.found[self.found.len() - 1])
    }

    fn parse(&mut self, path: &Path, text: &str) -> Result<Lakefile> {
        let file = path.display();
        if path.extension().is_some_and(|extension| extension == "toml") {
            return toml::from_str(text).or_else(|error| {
                let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start)];
                let line = 1 + memchr::memchr_iter(b'\n', before).count();
                refuse!("{file}:{line}: {}", error.message())
            });
        }
        let lakefile = Lakefile::from_lean(text);
        self.warnings.extend(lakefile.computed.iter().map(|(line, field)| {
            format!("{file}:{line}: this `{field}` is left out, since only Lean can compute it")
        }));
        Ok(lakefile)
    }
}

impl Package {
    fn requirements(&self, fetched: &Fetched) -> impl Iterator<Item = Location> {
        self.lakefile.require.iter().map(|required| {
            let Name(name) = required.name.clone();
            let folder = match required.path() {
                Some(path) => self.folder.join(path),
                None => fetched.folder_of(&name, required.sub_dir()),
            };
            Location { is_optional: required.is_conditional, ..Location::new(name, folder) }
        })
    }
}
