//! Loads a Lake project: finds its modules, and indexes those that the cache does not have.

mod cache;
mod lakefile;
mod layout;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::rules::Rules;
use crate::error::{Error, Result};
use crate::lean::project::{Graph, Index, Indexer, Tally};

/// What there is to tell about a project that was loaded.
pub(crate) struct Loaded {
    /// The files of its modules.
    pub files: Vec<PathBuf>,
    /// How many of them the cache had.
    pub cached: usize,
    /// The packages that are not on disk.
    pub absent: Vec<String>,
    pub tally: Tally,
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

    /// As [`Rules::project`]. `progress` gets the number of modules that are indexed, and of all.
    pub(crate) fn load_project(
        folder: &Path,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<(Self, Loaded)> {
        let (found, mut library) =
            rayon::join(|| layout::modules(folder), || Self::bundled().into_library());
        let (modules, absent) = found?;
        let graph = Graph::new(modules, &absent);
        let files: Vec<_> = graph.modules.iter().map(|module| module.path.clone()).collect();
        // The packages have an entry of their own, which outlasts an edit of the project's modules.
        let packages = graph.modules.iter().take_while(|module| module.is_dependency).count();
        let entry = |(part, end)| {
            (
                end,
                cache::folder()
                    .map(|it| cache::Entry::new(&it, folder, part, &graph.modules[..end])),
            )
        };
        let parts = [("packages", packages), ("project", files.len())].map(entry);
        let mut index = Index::default();
        if let Some((theory, read)) =
            parts.iter().rev().find_map(|(_, entry)| entry.as_ref()?.read())
        {
            (library.theory, index) = (Arc::new(theory), read);
        }
        let (cached, mut uncached) = (index.modules(), None);
        let mut indexer = Indexer::new(graph, index, library);
        for (end, entry) in parts {
            if end > indexer.state().1.modules() {
                indexer.run(end, &|count| progress(count, files.len()))?;
                uncached = uncached.or(entry.and_then(|entry| entry.write(indexer.state()).err()));
            }
        }
        let (library, tally) = indexer.finish();
        Ok((Self::of_library(library), Loaded { files, cached, absent, tally, uncached }))
    }
}
