//! Finds the modules of a Lake project and of its packages.
//!
//! Every module of the project's own targets is read, and so are the default targets of each
//! package. Any other `.lean` file under a source folder is read only if one of those imports it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::packages::{Package, Packages, has_lakefile};
use crate::error::{Error, Result, refuse};
use crate::lean::project::Module;

/// A file that may be a module.
struct Candidate {
    path: PathBuf,
    is_default: bool,
    is_dependency: bool,
    auto_implicit: bool,
    /// Whether it is read even if no module imports it.
    is_always_read: bool,
}

/// The packages of the project in `folder`, and the modules of both.
pub(super) fn modules(folder: &Path) -> Result<(Packages, Vec<Module>)> {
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
    let packages = Packages::of(folder)?;
    let mut candidates = BTreeMap::new();
    for (number, package) in packages.found.iter().enumerate() {
        add_candidates(package, number > 0, &mut candidates)?;
    }
    let mut unread: Vec<_> = candidates.extract_if(.., |_, it| it.is_always_read).collect();
    let mut modules = Vec::new();
    while !unread.is_empty() {
        let read: Vec<Module> =
            unread.into_par_iter().map(|it| read(folder, it)).collect::<Result<_>>()?;
        let imported = read.iter().flat_map(Module::imports);
        unread = imported.filter_map(|name| candidates.remove_entry(name)).collect();
        modules.extend(read);
    }
    if modules.is_empty() {
        refuse!("the project {shown} holds no .lean file in the folders of its libraries");
    }
    Ok((packages, modules))
}

fn read(project: &Path, (name, candidate): (String, Candidate)) -> Result<Module> {
    let path = candidate.path;
    let bytes = std::fs::read(&path)
        .map_err(|it| Error::new(format!("cannot read {}: {it}", path.display())))?;
    let file = path.strip_prefix(project).unwrap_or(&path).components().collect::<PathBuf>();
    let mut module = Module::new(name, path, file.display().to_string(), &bytes);
    module.is_default = candidate.is_default;
    module.is_dependency = candidate.is_dependency;
    module.auto_implicit = candidate.auto_implicit;
    Ok(module)
}

/// Adds the files under the source folders of `package` to `all`, by the names of their modules.
fn add_candidates(
    package: &Package,
    is_dependency: bool,
    all: &mut BTreeMap<String, Candidate>,
) -> Result<()> {
    let sources = package.lakefile.sources();
    let mut folders: Vec<&PathBuf> = sources.iter().map(|it| &it.folder).collect();
    folders.sort();
    folders.dedup();
    let fetched = package.lakefile.packages_dir.as_ref().map(|it| package.folder.join(it));
    for folder in folders {
        let here: Vec<_> = sources.iter().filter(|it| it.folder == *folder).collect();
        for (name, path) in lean_files(&package.folder.join(folder), fetched.as_deref())? {
            let targets = || here.iter().filter(|target| target.has(&name));
            let is_default = targets().any(|target| target.is_default);
            let is_always_read = is_default || !is_dependency && targets().next().is_some();
            let auto_implicit = targets().next().unwrap_or(&here[0]).auto_implicit;
            if all.get(&name).is_none_or(|known| is_always_read && !known.is_always_read) {
                let candidate =
                    Candidate { path, is_default, is_dependency, auto_implicit, is_always_read };
                all.insert(name, candidate);
            }
        }
    }
    Ok(())
}

/// The Lean files under `folder` but outside `fetched`, each with the name of its module.
fn lean_files(folder: &Path, fetched: Option<&Path>) -> Result<Vec<(String, PathBuf)>> {
    // Hidden folders hold packages and what was built.
    let is_source = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        !name.starts_with('.')
            && !["lake-packages", "lakefile.lean"].contains(&&*name)
            && Some(entry.path()) != fetched
    };
    let mut files = Vec::new();
    if !folder.is_dir() {
        return Ok(files);
    }
    // Links to folders, which may loop, are not followed.
    for entry in WalkDir::new(folder).min_depth(1).into_iter().filter_entry(is_source) {
        let entry = entry.map_err(|it| Error::new(format!("cannot read the project: {it}")))?;
        let is_file =
            entry.file_type().is_file() || entry.path_is_symlink() && entry.path().is_file();
        let path = entry.into_path();
        if is_file && path.extension().is_some_and(|extension| extension == "lean") {
            let stem = path.strip_prefix(folder).unwrap_or(&path).with_extension("");
            let parts: Vec<_> = stem.iter().map(|part| part.to_string_lossy()).collect();
            files.push((parts.join("."), path));
        }
    }
    Ok(files)
}
