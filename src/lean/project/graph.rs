//! The modules of a project, and what each imports.

use std::path::PathBuf;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use twox_hash::XxHash3_128;

use crate::lean::parse::Parser;
use crate::lean::parse::ast::{Header, Import};
use crate::theory::{Imported, ModuleId, Site, View};

/// The libraries that come with Lean. The prelude stands in for them.
const CORE: [&str; 4] = ["Init", "Std", "Lean", "Lake"];
/// The other libraries that the prelude restates parts of.
const ORIGINALS: [&str; 2] = ["Mathlib", "Batteries"];

/// A file of a project.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    pub path: PathBuf,
    /// Its path from the project, as messages give it.
    pub file: String,
    /// Whether text without imports sees it.
    pub is_default: bool,
    pub is_dependency: bool,
    /// Whether its lakefile leaves `autoImplicit` on.
    pub auto_implicit: bool,
    /// The hash and the length of its text.
    pub hash: u128,
    pub bytes: usize,
    header: Header,
}

/// A file's bytes without a byte-order mark.
pub(super) fn unmarked(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
}

pub(super) fn hash_of(bytes: &[u8]) -> u128 {
    XxHash3_128::oneshot(unmarked(bytes))
}

fn library_of(module: &str) -> &str {
    module.split('.').next().unwrap_or(module)
}

impl Module {
    pub fn new(name: String, path: PathBuf, file: String, bytes: &[u8]) -> Self {
        let text =
            std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Into::into);
        let header = Parser::new(&text, 0).header();
        let hash = hash_of(bytes);
        Module {
            name,
            path,
            file,
            is_default: false,
            is_dependency: false,
            auto_implicit: true,
            hash,
            bytes: bytes.len(),
            header,
        }
    }

    pub fn imports(&self) -> impl Iterator<Item = &str> {
        self.header.imports.iter().map(|import| import.module.as_str())
    }

    /// Whether it belongs to a library that the prelude restates parts of.
    pub(super) fn is_original(&self) -> bool {
        ORIGINALS.iter().chain(&CORE).any(|&library| library == library_of(&self.name))
    }

    /// Its text, unless that has changed since it was first read.
    pub(super) fn read(&self) -> Option<Vec<u8>> {
        let bytes = std::fs::read(&self.path).ok().filter(|bytes| hash_of(bytes) == self.hash)?;
        Some(unmarked(&bytes).to_vec())
    }
}

/// An import of a module that is on disk.
#[derive(Clone, Copy, Debug)]
struct Edge {
    target: usize,
    /// Whether those who import the importing module get the target too.
    is_passed_on: bool,
    is_all: bool,
}

impl Edge {
    fn new(header: &Header, import: &Import, target: usize) -> Self {
        Edge { target, is_passed_on: import.is_public || !header.is_module, is_all: import.is_all }
    }
}

/// The modules in the order in which they are indexed: each after those that it imports, and those of
/// packages before the project's own. A [`ModuleId`] is a position in that order.
#[derive(Debug)]
pub(crate) struct Graph {
    pub modules: Vec<Module>,
    /// The imports of each module.
    edges: Vec<Vec<Edge>>,
    by_name: FxHashMap<String, usize>,
    by_hash: FxHashMap<u128, usize>,
    /// The libraries that are known not to be on disk, in lower case.
    absent: FxHashSet<String>,
}

impl Graph {
    /// `absent` names the packages that are not on disk.
    pub fn new(mut all: Vec<Module>, absent: &[String]) -> Self {
        all.sort_by(|a, b| (!a.is_dependency, &a.name).cmp(&(!b.is_dependency, &b.name)));
        let order = import_order(&all);
        let mut all: Vec<Option<Module>> = all.into_iter().map(Some).collect();
        let modules: Vec<Module> = order.into_iter().filter_map(|at| all[at].take()).collect();
        let by_name: FxHashMap<_, _> = modules.iter().map(|it| it.name.clone()).zip(0..).collect();
        let edges = modules.iter().enumerate().map(|(own, Module { header, .. })| {
            let edge = |import: &Import| {
                let target = *by_name.get(&import.module).filter(|&&target| target < own)?;
                Some(Edge::new(header, import, target))
            };
            header.imports.iter().filter_map(edge).collect()
        });
        let present: FxHashSet<&str> = modules.iter().map(|it| library_of(&it.name)).collect();
        let imported: FxHashSet<&str> =
            modules.iter().flat_map(Module::imports).map(library_of).collect();
        let absent = imported.into_iter().chain(CORE).chain(absent.iter().map(String::as_str));
        let absent = absent.filter(|it| !present.contains(it)).map(str::to_lowercase).collect();
        let by_hash = modules.iter().map(|module| module.hash).zip(0..).collect();
        Graph { edges: edges.collect(), by_name, by_hash, absent, modules }
    }

    /// The module that has exactly this text.
    pub(super) fn with_text(&self, text: &[u8]) -> Option<ModuleId> {
        self.by_hash.get(&hash_of(text)).map(|&at| ModuleId(at as u32))
    }

    /// `roots`, with all the modules that the `followed` imports lead to from there.
    fn closure(
        &self,
        roots: impl Iterator<Item = usize>,
        followed: impl Fn(&Edge) -> bool,
    ) -> FixedBitSet {
        let mut found = FixedBitSet::with_capacity(self.modules.len());
        let mut left: Vec<usize> = roots.filter(|&at| !found.put(at)).collect();
        while let Some(at) = left.pop() {
            let targets = self.edges[at].iter().filter(|it| followed(it)).map(|it| it.target);
            left.extend(targets.filter(|&target| !found.put(target)));
        }
        found
    }

    /// What these imports show a file, by the rules of `importModulesCore` in Lean.
    ///
    /// A file that does not say `module` gets all that its imports import. A `module` gets only
    /// what they pass on, but through a chain of `import all` it sees all that the last one sees.
    fn shown_by(&self, imports: &[Edge], is_module: bool) -> Arc<Imported> {
        let fully = imports.iter().filter(|it| is_module && it.is_all).map(|it| it.target);
        let with_private = self.closure(fully, |edge| edge.is_all);
        let direct = imports.iter().chain(with_private.ones().flat_map(|at| &self.edges[at]));
        let modules = self.closure(direct.map(|it| it.target), |it| it.is_passed_on || !is_module);
        Arc::new(Imported { modules, with_private, is_module })
    }

    /// What the first line of `module` sees.
    pub(super) fn view_of(&self, module: ModuleId) -> View {
        let is_module = self.modules[module.index()].header.is_module;
        let imported = self.shown_by(&self.edges[module.index()], is_module);
        View { imported, here: Site::start_of(module) }
    }

    /// What text with this `header` sees, or the import that names no module.
    pub(super) fn imported<'h>(&self, header: &'h Header) -> Result<Arc<Imported>, &'h str> {
        let mut edges = Vec::new();
        for import in &header.imports {
            match self.by_name.get(&import.module) {
                Some(&target) => edges.push(Edge::new(header, import, target)),
                None if self.absent.contains(&library_of(&import.module).to_lowercase()) => {}
                None => return Err(&import.module),
            }
        }
        Ok(self.shown_by(&edges, header.is_module))
    }

    /// The positions of the modules that are chosen.
    fn positions_where(&self, is_chosen: impl Fn(&Module) -> bool) -> impl Iterator<Item = usize> {
        (0..self.modules.len()).filter(move |&at| is_chosen(&self.modules[at]))
    }

    /// What text without imports sees: the default targets.
    pub(super) fn whole(&self) -> Arc<Imported> {
        let modules = self.closure(self.positions_where(|it| it.is_default), |_| true);
        Arc::new(Imported { modules, ..Imported::default() })
    }

    /// What a report on the project sees: the default targets, and all of its own modules.
    pub(super) fn with_all_own(&self) -> Arc<Imported> {
        let modules =
            self.closure(self.positions_where(|it| it.is_default || !it.is_dependency), |_| true);
        let with_private = self.positions_where(|it| !it.is_dependency).collect();
        Arc::new(Imported { modules, with_private, is_module: false })
    }

    /// The number of modules that belong to packages. They come first.
    pub fn package_modules(&self) -> usize {
        self.modules.iter().take_while(|module| module.is_dependency).count()
    }
}

/// The positions of `modules`, each after those that it imports. A cycle is cut where it closes.
fn import_order(modules: &[Module]) -> Vec<usize> {
    let by_name: FxHashMap<&str, usize> = modules.iter().map(|it| &*it.name).zip(0..).collect();
    let mut order = Vec::new();
    let mut met = FixedBitSet::with_capacity(modules.len());
    for root in 0..modules.len() {
        // A search in depth: each module on the path, with the imports that it has yet to visit.
        let mut path = Vec::from_iter((!met.put(root)).then(|| (root, modules[root].imports())));
        while let Some((at, imports)) = path.last_mut() {
            match imports.filter_map(|name| by_name.get(name)).find(|&&next| !met.put(next)) {
                Some(&next) => path.push((next, modules[next].imports())),
                None => {
                    order.push(*at);
                    path.pop();
                }
            }
        }
    }
    order
}
