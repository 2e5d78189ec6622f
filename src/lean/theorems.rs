//! The theorems that a later command or proof can name.
//!
//! Each goal must see the theorems before it and none after it, while the reader goes on through
//! the file. Copying the table for each goal would take quadratic time. So all goals of a file
//! share one table, in which the theorems are numbered, and each goal remembers how many there were
//! at its place.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::modules::Modules;
use super::scope::Scope;
use super::theorem::Theorem;
use crate::limits;
use crate::theory::View;

/// A theorem in the table.
#[derive(Debug)]
struct Numbered {
    /// How many theorems its file had before it.
    number: usize,
    protected: bool,
    theorem: Arc<Theorem>,
}

/// The theorems with each full name, oldest first.
type TheoremsByName = Arc<RwLock<FxHashMap<String, Vec<Numbered>>>>;

/// The theorems up to one point of a file. A clone does not see what is added after it is made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theorems {
    /// How many theorems of this file can be seen.
    count: usize,
    /// The table that theorems are added to.
    latest: TheoremsByName,
    /// The last table that became full. Older ones are forgotten, so that memory stays bounded.
    earlier: Option<TheoremsByName>,
    /// The theorems of the files before this one.
    outer: Option<Arc<Theorems>>,
    imported: Option<Arc<Imported>>,
}

/// A project's theorems. The bundled ones count only where the project has none of that name.
#[derive(Clone, Debug)]
struct Imported {
    project: Arc<dyn Modules>,
    view: View,
    bundled: Theorems,
}

impl Theorems {
    /// The theorems of a `project` as `view` sees them, with `self` as the bundled ones.
    pub(super) fn with_project(self, project: Arc<dyn Modules>, view: View) -> Self {
        Self {
            imported: Some(Arc::new(Imported { project, view, bundled: self })),
            ..Self::default()
        }
    }

    /// The project whose theorems are included, if there is one.
    pub(super) fn project(&self) -> Option<&dyn Modules> {
        self.imported.as_ref().map(|imported| &*imported.project)
    }

    /// Changes which of the project's theorems can be seen.
    pub(super) fn look_from(&mut self, view: &View) {
        if let Some(imported) = &mut self.imported {
            Arc::make_mut(imported).view = view.clone();
        }
    }

    /// Starts a file, whose theorems no other user of `self` will see.
    pub(super) fn begin_file(&mut self) {
        let before = std::mem::take(self);
        self.imported = before.imported.clone();
        self.outer = if before.count == 0 { before.outer } else { Some(Arc::new(before)) };
    }

    /// Adds a theorem under its full `name`.
    pub(super) fn add(&mut self, name: String, protected: bool, theorem: Arc<Theorem>) {
        let numbered = Numbered { number: self.count, protected, theorem };
        self.latest
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(name)
            .or_default()
            .push(numbered);
        self.count += 1;
        if self.count.is_multiple_of(limits::NAMEABLE_THEOREMS) {
            self.earlier = Some(std::mem::take(&mut self.latest));
        }
    }

    /// The theorem with this full name, and whether it is protected.
    pub(super) fn find(&self, name: &str) -> Option<(Arc<Theorem>, bool)> {
        self.in_files(name).or_else(|| {
            let Imported { project, view, bundled } = self.imported.as_deref()?;
            project.clone().theorem(name, view).unwrap_or_else(|| bundled.find(name))
        })
    }

    /// The theorems of the current file alone, without those of a project or of earlier files.
    pub(super) fn of_this_file(self) -> Self {
        Self { imported: None, outer: None, ..self }
    }

    /// As [`Self::find`], in this file and those before it. The latest theorem wins.
    fn in_files(&self, name: &str) -> Option<(Arc<Theorem>, bool)> {
        std::iter::successors(Some(self), |file| file.outer.as_deref()).find_map(|file| {
            [&file.latest].into_iter().chain(&file.earlier).find_map(|table| {
                let table = table.read().unwrap_or_else(PoisonError::into_inner);
                let numbered =
                    table.get(name)?.iter().rfind(|numbered| numbered.number < file.count)?;
                Some((numbered.theorem.clone(), numbered.protected))
            })
        })
    }

    /// The theorem that `name` means in `scope`, with its full name. `None` if there is none, or
    /// several.
    pub(super) fn resolve(&self, scope: &Scope, name: &str) -> Option<(String, Arc<Theorem>)> {
        let find = |name: &str| {
            self.find(name).map(|(theorem, protected)| ((name.to_owned(), theorem), protected))
        };
        let mut found = scope.resolve(name, find);
        found.dedup_by(|a, b| a.0 == b.0);
        found.pop().filter(|_| found.is_empty())
    }
}
