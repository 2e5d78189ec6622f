//! The theorems that a later command or proof can name.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::modules::Modules;
use super::scope::Scope;
use super::theorem::Theorem;
use crate::limits;
use crate::theory::View;

#[derive(Debug)]
struct Known {
    number: usize,
    protected: bool,
    theorem: Arc<Theorem>,
}

type Table = Arc<RwLock<FxHashMap<String, Vec<Known>>>>;

/// The theorems up to one point of a file. A clone shares the tables, which only grow, and does
/// not see what is added after it. The oldest are forgotten, so that memory stays bounded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theorems {
    count: usize,
    latest: Table,
    earlier: Option<Table>,
    /// Those of the files before.
    outer: Option<Arc<Theorems>>,
    imported: Option<Arc<Imported>>,
}

/// A project's theorems, with the bundled ones, which count only where it has none of that name.
#[derive(Clone, Debug)]
struct Imported {
    project: Arc<dyn Modules>,
    view: View,
    bundled: Theorems,
}

impl Theorems {
    /// Those of a `project`, in front of these.
    pub(super) fn with_project(self, project: Arc<dyn Modules>, view: View) -> Self {
        Self {
            imported: Some(Arc::new(Imported { project, view, bundled: self })),
            ..Self::default()
        }
    }

    pub(super) fn project(&self) -> Option<&dyn Modules> {
        self.imported.as_ref().map(|imported| &*imported.project)
    }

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

    pub(super) fn add(&mut self, name: String, protected: bool, theorem: Arc<Theorem>) {
        let known = Known { number: self.count, protected, theorem };
        self.latest
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(name)
            .or_default()
            .push(known);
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

    /// These, without a project's.
    pub(super) fn of_this_file(self) -> Self {
        Self { imported: None, outer: None, ..self }
    }

    fn in_files(&self, name: &str) -> Option<(Arc<Theorem>, bool)> {
        std::iter::successors(Some(self), |file| file.outer.as_deref()).find_map(|file| {
            [&file.latest].into_iter().chain(&file.earlier).find_map(|table| {
                let table = table.read().unwrap_or_else(PoisonError::into_inner);
                let known = table.get(name)?.iter().rfind(|known| known.number < file.count)?;
                Some((known.theorem.clone(), known.protected))
            })
        })
    }

    /// The one theorem that `name` means in `scope`, with its full name.
    pub(super) fn resolve(&self, scope: &Scope, name: &str) -> Option<(String, Arc<Theorem>)> {
        let find = |name: &str| {
            self.find(name).map(|(theorem, protected)| ((name.to_owned(), theorem), protected))
        };
        let mut found = scope.resolve(name, find);
        found.dedup_by(|a, b| a.0 == b.0);
        found.pop().filter(|_| found.is_empty())
    }
}
