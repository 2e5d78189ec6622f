//! The modules of a project, and what each imports.

use std::path::PathBuf;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use twox_hash::XxHash3_128;

use crate::lean::parse::Parser;
use crate::lean::parse::ast::Header;
use crate::theory::{ModuleId, Site, View};

/// The libraries that come with Lean. The prelude stands in for them.
const CORE: [&str; 4] = ["Init", "Std", "Lean", "Lake"];
/// The libraries beside those that the prelude restates parts of.
const ORIGINALS: [&str; 2] = ["Mathlib", "Batteries"];

/// A file of a project.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    pub path: PathBuf,
    /// What messages call it.
    pub file: String,
    /// Whether text without imports sees it.
    pub is_default: bool,
    pub is_dependency: bool,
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
        let (header, hash) = (Parser::new(&text, 0).header(), hash_of(bytes));
        Module {
            name,
            path,
            file,
            is_default: false,
            is_dependency: false,
            hash,
            bytes: bytes.len(),
            header,
        }
    }

    pub fn imports(&self) -> impl Iterator<Item = &str> {
        self.header.imports.iter().map(|import| import.0.as_str())
    }

    pub(super) fn is_original(&self) -> bool {
        ORIGINALS.iter().chain(&CORE).any(|&library| library == library_of(&self.name))
    }

    /// Its text, unless that has changed since it was first read.
    pub(super) fn read(&self) -> Option<Vec<u8>> {
        let bytes = std::fs::read(&self.path).ok().filter(|bytes| hash_of(bytes) == self.hash)?;
        Some(unmarked(&bytes).to_vec())
    }
}

/// Each module comes after those that it imports, and the dependencies come first.
#[derive(Debug)]
pub(crate) struct Graph {
    pub modules: Vec<Module>,
    /// For each module, those that it imports, and whether it passes each on.
    edges: Vec<Vec<(usize, bool)>>,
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
            let edge = |(name, is_public): &(String, bool)| {
                let at = *by_name.get(name).filter(|&&at| at < own)?;
                Some((at, *is_public || !header.is_module))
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

    pub(super) fn with_text(&self, text: &[u8]) -> Option<ModuleId> {
        self.by_hash.get(&hash_of(text)).map(|&at| ModuleId(at as u32))
    }

    /// `roots`, with all that they import. With `only_public`, with all that they pass on.
    fn closure(&self, roots: impl Iterator<Item = usize>, only_public: bool) -> Arc<FixedBitSet> {
        let mut found = FixedBitSet::with_capacity(self.modules.len());
        let mut left: Vec<usize> = roots.filter(|&at| !found.put(at)).collect();
        while let Some(at) = left.pop() {
            let edges = self.edges[at].iter().filter(|edge| edge.1 || !only_public);
            left.extend(edges.map(|edge| edge.0).filter(|&next| !found.put(next)));
        }
        Arc::new(found)
    }

    /// What the first line of `module` sees.
    pub(super) fn view_of(&self, module: ModuleId) -> View {
        let imports = self.edges[module.index()].iter().map(|edge| edge.0);
        let imported = self.closure(imports, self.modules[module.index()].header.is_module);
        View { imported, here: Site::start_of(module) }
    }

    /// The modules that text with these imports sees, or the import that names none.
    pub(super) fn imported<'i>(
        &self,
        imports: &'i [(String, bool)],
    ) -> Result<Arc<FixedBitSet>, &'i str> {
        let find = |name: &'i str| match self.by_name.get(name) {
            None if self.absent.contains(&library_of(name).to_lowercase()) => None,
            found => Some(found.copied().ok_or(name)),
        };
        let roots: Result<Vec<_>, _> =
            imports.iter().filter_map(|import| find(&import.0)).collect();
        Ok(self.closure(roots?.into_iter(), false))
    }

    pub(super) fn whole(&self) -> Arc<FixedBitSet> {
        self.closure((0..self.modules.len()).filter(|&at| self.modules[at].is_default), false)
    }
}

/// The positions of `modules`, each after those that it imports. A cycle is cut where it closes.
fn import_order(modules: &[Module]) -> Vec<usize> {
    let by_name: FxHashMap<&str, usize> = modules.iter().map(|it| &*it.name).zip(0..).collect();
    let (mut order, mut met) = (Vec::new(), FixedBitSet::with_capacity(modules.len()));
    for root in 0..modules.len() {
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
