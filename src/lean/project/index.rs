//! What is known of a project once its modules have been read, in the order of their imports.

use std::io::Cursor;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::graph::Graph;
use super::tally::Tally;
use crate::lean::modules::{Change, Lasting, Recorded, Summary};
use crate::lean::read::{Commands, Piece, lines};
use crate::lean::scope::Scope;
use crate::theory::{ModuleId, MultiMap, Site, Theory, View, Visibility};

/// All of a project that is not in its theory.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Index {
    pub(super) theorems: MultiMap<Box<str>, Site>,
    /// For each module so far, the changes that it makes to its own scope.
    changes: Vec<Vec<Recorded>>,
    /// Those of them that its importers get too.
    exported: Vec<Recorded>,
    /// The counts for all the modules, and for the project's own alone.
    pub(super) tally: Tally,
    pub(super) own_tally: Tally,
    /// The number of lemmas that the theory had before the first module.
    pub(super) bundled_lemmas: usize,
}

impl Index {
    /// The number of modules that it holds.
    pub fn modules(&self) -> usize {
        self.changes.len()
    }

    /// Adds the next module, which `is_own` unless it belongs to a package.
    pub(super) fn add(&mut self, summary: Summary, is_own: bool) {
        self.tally.add(&summary);
        if is_own {
            self.own_tally.add(&summary);
        }
        let Summary { theorems, changes, .. } = summary;
        for (name, site) in theorems {
            self.theorems.add(name.into(), site);
        }
        let is_exported = |it: &&Recorded| {
            it.lasting != Lasting::Section && it.site.visibility != Visibility::Private
        };
        self.exported.extend(changes.iter().filter(is_exported).cloned());
        self.changes.push(changes);
    }

    pub(super) fn changes(&self, module: ModuleId) -> Vec<Recorded> {
        self.changes.get(module.index()).cloned().unwrap_or_default()
    }

    /// The scope at the start of a text that has this `view`.
    pub(super) fn scope(&self, graph: &Graph, view: &View) -> Arc<Scope> {
        let is_original =
            |module: ModuleId| graph.modules.get(module.index()).is_some_and(|it| it.is_original());
        let mut scope = Scope::default();
        scope.is_strict =
            graph.modules.get(view.here.module.index()).is_some_and(|it| !it.auto_implicit);
        for Recorded { site, lasting, change } in
            self.exported.iter().filter(|it| view.sees(it.site))
        {
            match (lasting, change) {
                (Lasting::Namespace(namespace), _) => {
                    let scoped = Arc::make_mut(&mut scope.scoped);
                    scoped.entry(namespace.clone()).or_default().push(change.clone());
                }
                // Kept text means the same with or without these.
                (_, Change::Notation(notation)) if is_original(site.module) => {
                    Arc::make_mut(&mut scope.notations).add(notation.clone());
                }
                _ => change.apply(&mut scope),
            }
        }
        Arc::new(scope)
    }

    /// `theory`, in which a bundled lemma only supplements the project's theorem of its name. If that
    /// theorem is tagged and was not read, the bundled lemma also stands in for it.
    pub(super) fn beside_bundled(&self, theory: &Theory) -> Theory {
        let unread = theory.rejected.iter().filter(|rejected| !rejected.is_stated);
        let unread: rustc_hash::FxHashSet<&str> = unread.map(|it| it.name.as_str()).collect();
        theory.with_sites(|lemma| {
            if lemma.site.is_rule()
                && let Some(&site) = self.theorems.get(lemma.name.as_str()).next()
            {
                let stands_in = unread.contains(&*lemma.name);
                lemma.site = if stands_in { site } else { Site::start_of(ModuleId::NONE) };
                lemma.restated_in = Some(site.module);
            }
        })
    }
}

/// The commands of a module.
pub(super) fn pieces(file: &str, text: Vec<u8>) -> Vec<Piece> {
    Commands::new(lines(file, Box::new(Cursor::new(text)))).collect()
}
