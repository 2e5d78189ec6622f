//! What is known of a project once its modules have been read, in the order of their imports.

use std::io::Cursor;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::counts::DeclarationCounts;
use super::graph::Graph;
use crate::lean::modules::{InForce, ModuleSummary, RecordedChange, ScopeChange};
use crate::lean::read::{CommandText, Commands, lines};
use crate::lean::scope::Scope;
use crate::theory::{ModuleId, MultiMap, Site, Theory, View, Visibility};

/// What indexing the modules gives beside the theory. It is stored in the cache with that theory.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ProjectIndex {
    /// The sites of the theorems, by their full names.
    pub(super) theorems: MultiMap<Box<str>, Site>,
    /// For each module so far, the changes that it makes to its own scope.
    changes: Vec<Vec<RecordedChange>>,
    /// The changes of all the modules that their importers get too.
    exported: Vec<RecordedChange>,
    /// The counts for all the modules, and for the project's own alone.
    pub(super) counts: DeclarationCounts,
    pub(super) own_counts: DeclarationCounts,
    /// The number of lemmas that the theory had before the first module.
    pub(super) bundled_lemmas: usize,
}

impl ProjectIndex {
    /// The number of modules that it holds.
    pub fn modules(&self) -> usize {
        self.changes.len()
    }

    /// Adds the next module, which `is_own` unless it belongs to a package.
    pub(super) fn add(&mut self, summary: ModuleSummary, is_own: bool) {
        self.counts.add(&summary);
        if is_own {
            self.own_counts.add(&summary);
        }
        let ModuleSummary { theorems, changes, .. } = summary;
        for (name, site) in theorems {
            self.theorems.add(name.into(), site);
        }
        let is_exported = |it: &&RecordedChange| {
            it.in_force != InForce::Section && it.site.visibility != Visibility::Private
        };
        self.exported.extend(changes.iter().filter(is_exported).cloned());
        self.changes.push(changes);
    }

    pub(super) fn changes(&self, module: ModuleId) -> Vec<RecordedChange> {
        self.changes.get(module.index()).cloned().unwrap_or_default()
    }

    /// The scope at the start of a text that has this `view`.
    pub(super) fn scope(&self, graph: &Graph, view: &View) -> Arc<Scope> {
        let is_original =
            |module: ModuleId| graph.modules.get(module.index()).is_some_and(|it| it.is_original());
        let mut scope = Scope::default();
        scope.is_strict =
            graph.modules.get(view.here.module.index()).is_some_and(|it| !it.auto_implicit);
        for RecordedChange { site, in_force, change } in
            self.exported.iter().filter(|it| view.sees(it.site))
        {
            match (in_force, change) {
                (InForce::Namespace(namespace), _) => {
                    let scoped = Arc::make_mut(&mut scope.scoped);
                    scoped.entry(namespace.clone()).or_default().push(change.clone());
                }
                // Mathlib's notations do not go into the scope's digest, so an opaque term is the
                // same whether or not its file imports them.
                (_, ScopeChange::Notation(notation)) if is_original(site.module) => {
                    Arc::make_mut(&mut scope.notations).add(notation.clone());
                }
                _ => change.apply(&mut scope),
            }
        }
        Arc::new(scope)
    }

    /// `theory`, with each bundled lemma that the project declares too marked as a *supplement*.
    ///
    /// A supplement stays usable whether or not the project tags its theorem, so loading a project
    /// loses no rule. It is hidden from the module that declares the theorem and from those indexed
    /// before, so no theorem proves itself. If the project's theorem is tagged and could not be read,
    /// the bundled lemma also takes its site, and counts as one of the project's tags.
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
pub(super) fn pieces(file: &str, text: Vec<u8>) -> Vec<CommandText> {
    Commands::new(lines(file, Box::new(Cursor::new(text)))).collect()
}
