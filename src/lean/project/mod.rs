//! A Lean project: modules that text can import.
//!
//! The definitions, instances and tagged lemmas of all the modules go into one theory. Each has a
//! *site*, which is its module and its position there. A goal has a *view*, which is the modules that
//! it imports and its own site, and it sees only the declarations in that view.
//!
//! Most theorems are never used, so the index holds only their names and sites. When a proof names
//! one, its module is read again.
//!
//! [`Indexer`] builds the theory and the [`ProjectIndex`], module by module in the order of the [`Graph`].
//! The finished [`Project`] answers the reader's questions about imports.

mod counts;
mod graph;
mod index;
pub(crate) mod lakefile;
mod prelude;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use counts::DeclarationCounts;
pub(crate) use graph::{Graph, Module};
pub(crate) use index::ProjectIndex;
pub(crate) use prelude::PreludeReport;

use super::modules::{FileStart, Modules, RecordedChange};
use super::parse::ast::Header;
use super::read::{CommandText, Environment, File, Library, ReadFor};
use super::theorem::Theorem;
use super::theorems::Theorems;
use crate::error::{Result, refuse};
use crate::limits;
use crate::theory::{ModuleId, Site, Theory, View};

/// How many modules are prepared at once, while the batch before them is run.
const BATCH: usize = 64;

/// All of a project that is not in its theory.
#[derive(Debug)]
pub(crate) struct Project {
    graph: Arc<Graph>,
    index: ProjectIndex,
    /// The latest answers to [`Modules::open`]. Goals that share a theory share their workers' caches.
    opened: Mutex<Vec<(Arc<Theory>, Header, FileStart)>>,
    /// The theorems of the modules that were read again.
    read: Mutex<FxHashMap<ModuleId, Theorems>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What reports need to know of an indexed project.
pub(crate) struct Overview {
    pub counts: DeclarationCounts,
    /// As `counts`, without the packages.
    pub own_counts: DeclarationCounts,
    /// It shows all of the project's own modules, also those that are no default target.
    pub view: View,
    pub own: OwnLemmas,
}

/// Which lemmas a report is about.
#[derive(Clone, Copy)]
pub(crate) struct OwnLemmas {
    /// The theory starts with this many bundled lemmas.
    bundled_lemmas: usize,
    /// The number of the packages' modules, if their lemmas and the bundled ones are left out.
    package_modules: Option<usize>,
}

impl OwnLemmas {
    /// All the lemmas, where `bundled` is the theory before any of the user's.
    pub fn all_after(bundled: &Theory) -> Self {
        OwnLemmas { bundled_lemmas: bundled.lemmas().len(), package_modules: None }
    }

    /// These with all the others.
    pub fn with_packages(self) -> Self {
        OwnLemmas { package_modules: None, ..self }
    }

    pub fn is_bundled(self, position: usize) -> bool {
        position < self.bundled_lemmas
    }

    /// Whether the report is about the tag at `site`, before which the theory had `position` lemmas.
    pub fn has(self, position: usize, site: Site) -> bool {
        let Some(package_modules) = self.package_modules else { return true };
        // Files of rules are loaded after the project, and are no modules of it.
        let is_of_package = site.is_in_project() && site.module.index() < package_modules;
        !self.is_bundled(position) && !is_of_package
    }
}

/// All of a module that can be worked out without the declarations before it.
struct Prepared {
    view: View,
    pieces: Vec<CommandText>,
}

impl Prepared {
    fn new(graph: &Graph, id: ModuleId) -> Result<Self> {
        let module = &graph.modules[id.index()];
        let Some(text) = module.read() else {
            refuse!("{} changed while the project was read", module.path.display());
        };
        Ok(Prepared { view: graph.view_of(id), pieces: index::pieces(&module.file, text) })
    }
}

/// A project whose modules are being indexed.
pub(crate) struct Indexer {
    project: Arc<Project>,
    library: Library,
}

impl Indexer {
    /// Goes on from an `index` of the first modules, whose declarations are in `library`.
    pub fn new(graph: Graph, mut index: ProjectIndex, library: Library) -> Self {
        if index.modules() == 0 {
            index.bundled_lemmas = library.theory.lemmas().len();
        }
        let graph = Arc::new(graph);
        let project = Project { graph, index, opened: Mutex::default(), read: Mutex::default() };
        Indexer { project: Arc::new(project), library }
    }

    /// What has been indexed so far.
    pub fn state(&self) -> (&Theory, &ProjectIndex) {
        (&self.library.theory, &self.project.index)
    }

    /// Indexes the modules before `end`, and tells `progress` how many are done.
    ///
    /// One thread runs the declarations, since each needs the theory with those before it. The
    /// other threads meanwhile prepare the next modules.
    pub fn run(&mut self, end: usize, progress: &(dyn Fn(usize) + Sync)) -> Result<()> {
        let graph = self.project.graph.clone();
        let left: Vec<usize> = (self.project.index.modules()..end).collect();
        let prepare = |&at: &usize| Prepared::new(&graph, ModuleId(at as u32));
        let mut ready = Vec::new();
        // The empty batch at the end has the last one run.
        for batch in left.chunks(BATCH).chain([&[][..]]) {
            let run = || limits::with_stack(|| ready.into_iter().for_each(|it| self.add(it)));
            let prepare_batch = || batch.par_iter().map(prepare).collect::<Result<Vec<_>>>();
            ready = rayon::join(run, prepare_batch).1?;
            progress(self.project.index.modules());
        }
        Arc::make_mut(&mut self.library.theory).terms.mark();
        Ok(())
    }

    /// Runs the declarations of the next module.
    fn add(&mut self, Prepared { view, pieces }: Prepared) {
        let module = view.here.module;
        debug_assert_eq!(module.index(), self.project.index.modules());
        let Project { graph, index, .. } = &*self.project;
        // With no other owner, the theory is changed in place.
        let mut theory = std::mem::take(&mut self.library.theory);
        Arc::make_mut(&mut theory).look_from(view.clone());
        let opened = FileStart { theory, scope: index.scope(graph, &view), note: None };
        let theorems = self.library.theorems.clone().with_project(self.project.clone(), view);
        let read_for = ReadFor::Module { is_original: graph.modules[module.index()].is_original() };
        let is_own = !graph.modules[module.index()].is_dependency;
        let mut file =
            File::of_pieces(Environment::of_module(theorems, opened), read_for, pieces.into_iter());
        file.by_ref().for_each(drop);
        let summary = std::mem::take(&mut file.summary);
        self.library.theory = std::mem::take(&mut file.environment.library.theory);
        drop(file);
        Arc::get_mut(&mut self.project).expect("no file is being read").index.add(summary, is_own);
    }

    /// The library that sees the project's default targets.
    pub fn finish(self) -> (Library, Overview) {
        let Self { project, library } = self;
        let Project { graph, index, .. } = &*project;
        let overview = Overview {
            counts: index.counts.clone(),
            own_counts: index.own_counts.clone(),
            view: View { imported: graph.with_all_own(), ..View::default() },
            own: OwnLemmas {
                bundled_lemmas: index.bundled_lemmas,
                package_modules: Some(graph.package_modules()),
            },
        };
        let view = View { imported: graph.whole(), ..View::default() };
        let mut theory = index.beside_bundled(&library.theory);
        theory.look_from(view.clone());
        let theorems = library.theorems.with_project(project, view);
        (Library { theory: Arc::new(theory), theorems }, overview)
    }
}

impl Project {
    /// The start of a file that has this `view` of `theory`.
    fn opened(&self, theory: &Theory, view: View, note: Option<String>) -> FileStart {
        let scope = self.index.scope(&self.graph, &view);
        let mut theory = theory.clone();
        theory.look_from(view);
        FileStart { theory: Arc::new(theory), scope, note }
    }

    /// The theorems of `module`: none, if its file has changed.
    fn theorems_of(self: &Arc<Self>, module: ModuleId) -> Theorems {
        if let Some(theorems) = locked(&self.read).get(&module) {
            return theorems.clone();
        }
        let view = self.graph.view_of(module);
        let found = &self.graph.modules[module.index()];
        let pieces = index::pieces(&found.file, found.read().unwrap_or_default()).into_iter();
        let theorems = Theorems::default().with_project(self.clone(), view.clone());
        let environment =
            Environment::of_module(theorems, self.opened(&Theory::default(), view, None));
        let mut file = File::of_pieces(
            environment,
            ReadFor::Indexed(self.index.changes(module).into()),
            pieces,
        );
        file.by_ref().for_each(drop);
        locked(&self.read)
            .entry(module)
            .or_insert(file.environment.library.theorems.of_this_file())
            .clone()
    }
}

impl Modules for Project {
    fn open(&self, theory: &Arc<Theory>, header: &Header) -> FileStart {
        let mut known = locked(&self.opened);
        if let Some(it) = known.iter().find(|it| Arc::ptr_eq(&it.0, theory) && it.1 == *header) {
            return it.2.clone();
        }
        let (imported, note) = match self.graph.imported(header) {
            Ok(imported) if !header.imports.is_empty() => (imported, None),
            Ok(_) => (self.graph.whole(), None),
            Err(name) => {
                let note =
                    format!("the project has no module `{name}`, so the goal sees all of it");
                (self.graph.whole(), Some(note))
            }
        };
        let view = View { imported, here: theory.view().here };
        let opened = match view.imported == theory.view().imported {
            true => FileStart {
                theory: theory.clone(),
                scope: self.index.scope(&self.graph, &view),
                note,
            },
            false => self.opened(theory, view, note),
        };
        known.truncate(limits::CACHED_IMPORTS);
        known.insert(0, (theory.clone(), header.clone(), opened.clone()));
        opened
    }

    fn open_module(
        &self,
        theory: &Arc<Theory>,
        text: &[u8],
    ) -> Option<(FileStart, Vec<RecordedChange>)> {
        let module = self.graph.with_text(text)?;
        Some((self.opened(theory, self.graph.view_of(module), None), self.index.changes(module)))
    }

    fn longest(&self) -> usize {
        self.graph.modules.iter().map(|module| module.bytes).max().unwrap_or(0)
    }

    fn theorem(self: Arc<Self>, name: &str, view: &View) -> Option<Option<(Arc<Theorem>, bool)>> {
        let mut declared = self.index.theorems.get(name).copied().peekable();
        declared.peek()?;
        let site = declared.find(|&site| view.sees(site));
        Some(site.and_then(|site| self.theorems_of(site.module).find(name)))
    }
}
