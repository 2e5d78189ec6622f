//! Loads a Lake project: finds its modules, and indexes those that the cache does not have.

mod cache;
mod layout;
mod packages;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::rules::Rules;
use crate::error::{Error, Result};
use crate::lean::project::{Graph, Indexer, Overview, ProjectIndex};
use crate::theory::View;
use cache::CacheFile;

/// What there is to tell about a project that was loaded.
pub(crate) struct Loaded {
    /// The files of its modules.
    pub files: Vec<PathBuf>,
    /// How many of them the cache had.
    pub cached: usize,
    /// The packages that are not on disk.
    pub absent: Vec<String>,
    /// What could not be read of the lakefiles.
    pub warnings: Vec<String>,
    pub overview: Overview,
    /// Why the cache could not be written.
    pub uncached: Option<std::io::Error>,
}

impl Rules {
    /// The bundled rules, with the declarations of the Lake project in `folder` and of its packages.
    ///
    /// A goal sees the modules that its text imports, or all of them if it imports none. The index
    /// is kept in the user's cache folder, or in the one that `UNCAST_CACHE` names.
    ///
    /// # Errors
    /// If the folder holds no Lean file, or its lakefile, its manifest or a module cannot be read.
    /// A declaration that is not understood is no error: it is absent.
    pub fn project(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_project(folder.as_ref(), &|_, _| ()).map(|(rules, _)| rules)
    }

    /// The rules of a project with its own lemmas alone.
    pub(crate) fn without_bundled_lemmas(self) -> Self {
        let mut rules = self.without_supplements();
        rules.theory = Arc::new(rules.theory.filtered(|lemma| !lemma.site.is_rule()));
        rules
    }

    /// The rules for judging a project's tags: a bundled lemma gives way to the project's theorem
    /// of its name.
    pub(crate) fn without_supplements(mut self) -> Self {
        self.theory = Arc::new(self.theory.with_sites(|lemma| lemma.restated_in = None));
        self
    }

    /// The rules as they are seen with this `view`.
    pub(crate) fn seen_with(mut self, view: View) -> Self {
        Arc::make_mut(&mut self.theory).look_from(view);
        self
    }

    /// As [`Rules::project`]. `progress` gets the number of modules that are indexed, and of all.
    pub(crate) fn load_project(
        folder: &Path,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<(Self, Loaded)> {
        let (found, mut library) =
            rayon::join(|| layout::modules(folder), || Self::bundled().into_library());
        let (packages, modules) = found?;
        let graph = Graph::new(modules, &packages.absent);
        let files: Vec<_> = graph.modules.iter().map(|module| module.path.clone()).collect();
        // The index is kept twice: with the packages alone, which outlasts an edit of the project's
        // own modules, and in full. Each stage is a number of modules with its file.
        let stages =
            [(graph.package_modules(), &packages.found[1..]), (files.len(), &packages.found)].map(
                |(end, packages)| {
                    let file =
                        |cache: PathBuf| CacheFile::new(&cache, packages, &graph.modules[..end]);
                    (end, cache::folder().map(file))
                },
            );
        let mut index = ProjectIndex::default();
        if let Some((theory, kept)) = stages.iter().rev().find_map(|(_, it)| it.as_ref()?.read()) {
            library.theory = Arc::new(theory);
            index = kept;
        }
        let cached = index.modules();
        let mut uncached = None;
        let mut indexer = Indexer::new(graph, index, library);
        for (end, file) in stages {
            if end > indexer.state().1.modules() {
                indexer.run(end, &|count| progress(count, files.len()))?;
                uncached = uncached.or(file.and_then(|file| file.write(indexer.state()).err()));
            }
        }
        let (library, overview) = indexer.finish();
        let packages::Packages { absent, warnings, .. } = packages;
        Ok((
            Self::of_library(library),
            Loaded { files, cached, absent, warnings, overview, uncached },
        ))
    }
}
