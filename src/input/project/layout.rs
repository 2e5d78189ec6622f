//! Finds the modules of a Lake project and of its packages.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::Value;
use walkdir::{DirEntry, WalkDir};

use super::lakefile::{Lakefile, Required, Root, has_lakefile};
use crate::error::{Error, Result, refuse};
use crate::lean::project::Module;

/// Where Lake puts the packages that it fetches, and where it did at first.
const PACKAGE_FOLDERS: [&str; 2] = [".lake/packages", "lake-packages"];

/// A folder, with its lakefile.
type Package = (PathBuf, Lakefile);

/// A file that may be a module.
struct Candidate {
    path: PathBuf,
    is_default: bool,
    is_dependency: bool,
    /// Whether it is read even if no module imports it.
    is_wanted: bool,
}

/// The modules under `folder`, and the names of the packages that are not on disk.
pub(super) fn modules(folder: &Path) -> Result<(Vec<Module>, Vec<String>)> {
    let shown = folder.display();
    if !folder.is_dir() {
        refuse!("cannot read the project {shown}: it is no folder");
    }
    if let Some(parent) = folder.parent().filter(|it| !has_lakefile(folder) && has_lakefile(it)) {
        refuse!(
            "{shown} is a part of a project: name the folder of its lakefile, {}",
            parent.join(".").display()
        );
    }
    let (packages, absent) = packages(folder)?;
    let mut candidates = BTreeMap::new();
    for (number, (package, lakefile)) in packages.iter().enumerate() {
        add_candidates(&lakefile.roots(package), number > 0, &mut candidates)?;
    }
    let mut wave: Vec<_> =
        candidates.extract_if(.., |_, it: &mut Candidate| it.is_wanted).collect();
    let mut modules = Vec::new();
    while !wave.is_empty() {
        let read: Vec<Module> =
            wave.into_par_iter().map(|it| read(folder, it)).collect::<Result<_>>()?;
        wave = read
            .iter()
            .flat_map(Module::imports)
            .filter_map(|it| candidates.remove_entry(it))
            .collect();
        modules.extend(read);
    }
    if modules.is_empty() {
        refuse!("the project {shown} holds no .lean file");
    }
    Ok((modules, absent))
}

fn read(project: &Path, (name, candidate): (String, Candidate)) -> Result<Module> {
    let Candidate { path, is_default, is_dependency, .. } = candidate;
    let bytes = std::fs::read(&path)
        .map_err(|it| Error::new(format!("cannot read {}: {it}", path.display())))?;
    let file = path.strip_prefix(project).unwrap_or(&path).components().collect::<PathBuf>();
    let mut module = Module::new(name, path, file.display().to_string(), &bytes);
    (module.is_default, module.is_dependency) = (is_default, is_dependency);
    Ok(module)
}

fn add_candidates(
    roots: &[Root],
    is_dependency: bool,
    all: &mut BTreeMap<String, Candidate>,
) -> Result<()> {
    let mut folders: Vec<&Path> =
        roots.iter().map(|root| &*root.folder).filter(|it| it.is_dir()).collect();
    folders.sort();
    folders.dedup();
    // Hidden folders hold packages and what was built. Links to folders, which may loop, are not followed.
    let is_source = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        !name.starts_with('.') && !["lake-packages", "lakefile.lean"].contains(&&*name)
    };
    for folder in folders {
        for entry in WalkDir::new(folder).min_depth(1).into_iter().filter_entry(is_source) {
            let entry = entry.map_err(|it| Error::new(format!("cannot read the project: {it}")))?;
            let is_file =
                entry.file_type().is_file() || entry.path_is_symlink() && entry.path().is_file();
            let path = entry.into_path();
            if !is_file || path.extension().is_none_or(|end| end != "lean") {
                continue;
            }
            let stem = path.strip_prefix(folder).unwrap_or(&path).with_extension("");
            let name = stem.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join(".");
            let holds = |root: &&Root| {
                let rest = name.strip_prefix(&root.prefix).filter(|_| root.folder == folder);
                rest.is_some_and(|rest| {
                    root.prefix.is_empty() || rest.is_empty() || rest.starts_with('.')
                })
            };
            let is_default = roots.iter().filter(holds).any(|root| root.is_default);
            let is_wanted = is_default || !is_dependency && roots.iter().any(|root| holds(&root));
            if is_wanted && all.get(&name).is_some_and(|known| !known.is_wanted) {
                all.remove(&name);
            }
            all.entry(name).or_insert(Candidate { path, is_default, is_dependency, is_wanted });
        }
    }
    Ok(())
}

/// The project and then its packages, and the names of the missing ones.
fn packages(project: &Path) -> Result<(Vec<Package>, Vec<String>)> {
    let (mut found, mut absent, mut met) = (Vec::new(), Vec::new(), Vec::new());
    let mut left = VecDeque::from([(String::new(), project.to_owned())]);
    left.extend(manifest(project)?);
    while let Some((name, folder)) = left.pop_front() {
        if met.contains(&name.to_lowercase()) {
            continue;
        }
        met.push(name.to_lowercase());
        if !folder.is_dir() {
            absent.push(name);
            continue;
        }
        let lakefile = Lakefile::of(&folder)?;
        for Required { name, path } in &lakefile.require {
            let place =
                path.as_ref().map_or_else(|| fetched(project, None, name), |it| folder.join(it));
            left.push_back((name.clone(), place));
        }
        found.push((folder, lakefile));
    }
    Ok((found, absent))
}

fn fetched(project: &Path, packages: Option<&str>, name: &str) -> PathBuf {
    let places = packages.into_iter().chain(PACKAGE_FOLDERS).map(|it| project.join(it).join(name));
    places.into_iter().find(|place| place.is_dir()).unwrap_or_default()
}

/// The packages that `lake-manifest.json` lists, or else those that were fetched.
fn manifest(project: &Path) -> Result<Vec<(String, PathBuf)>> {
    let path = project.join("lake-manifest.json");
    let Ok(text) = std::fs::read(&path) else {
        let entries = PACKAGE_FOLDERS.iter().filter_map(|it| project.join(it).read_dir().ok());
        let entries = entries.flatten().flatten().filter(|entry| entry.path().is_dir());
        let mut all: Vec<_> =
            entries.map(|it| (it.file_name().to_string_lossy().into(), it.path())).collect();
        all.sort();
        return Ok(all);
    };
    let manifest: Value = serde_json::from_slice(&text)
        .map_err(|error| Error::new(format!("{}:{}: {error}", path.display(), error.line())))?;
    let package = |entry: &Value| {
        // Early manifests wrap each entry in its kind.
        let entry = ["git", "path"].iter().find_map(|kind| entry.get(kind)).unwrap_or(entry);
        let name = entry["name"].as_str()?.replace(['«', '»'], "");
        let folder = match entry["dir"].as_str() {
            Some(folder) => project.join(folder),
            None => fetched(project, manifest["packagesDir"].as_str(), &name),
        };
        Some((name, entry["subDir"].as_str().map_or(folder.clone(), |inner| folder.join(inner))))
    };
    Ok(manifest["packages"].as_array().into_iter().flatten().filter_map(package).collect())
}
