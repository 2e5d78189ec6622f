//! What is known before any goal: lemmas with their labels, instances, facts and signatures.
//!
//! One [`Theory`] can hold a whole Lean project. Each declaration records its [`Site`], and each
//! goal has a [`View`] that says which sites it sees: the modules that it imports, and the earlier
//! commands of its own module. Every lookup goes through the view.

mod classify;
pub(crate) mod evaluate;
pub(crate) mod facts;
mod goal;
mod instances;
mod lemma;
pub(crate) mod pattern;
mod shared;
pub(crate) mod signatures;
pub(crate) mod translations;
mod view;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

pub(crate) use classify::LemmaCasts;
pub(crate) use goal::{Goal, Hypothesis, Recorded};
pub(crate) use instances::{Clause, InstanceContext, Instances, Solver};
pub use lemma::Label;
pub(crate) use lemma::{Lemma, LemmaId, Statement};
use shared::List;
pub(crate) use shared::MultiMap;
pub(crate) use view::{Imported, ModuleId, Site, View, Visibility};

use crate::error::Error;
use crate::term::Snapshot;

/// A tagged lemma that takes no part in rewriting, because it is ill-shaped or could not be read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Rejected {
    pub name: String,
    #[serde(with = "crate::error::Whole")]
    pub error: Error,
    /// Whether it could be read, and so stands in the theory without a label.
    pub is_stated: bool,
    /// The number of lemmas that were declared before it. If it is stated, this is its own id.
    pub position: usize,
    pub site: Site,
}

/// A rule set, as it is seen from one site. Cloning it takes constant time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Theory {
    pub terms: Snapshot,
    pub instances: Instances,
    pub signatures: signatures::Signatures,
    pub facts: Arc<facts::Facts>,
    pub rejected: List<Rejected>,
    /// All the lemmas, also those that are out of view.
    lemmas: List<Lemma>,
    by_name: MultiMap<String, LemmaId>,
    /// The lemmas that are in view, in the order in which they came into view.
    visible: List<LemmaId>,
    /// The lemmas that are tagged `@[push_cast]` alone, also those that are out of view.
    push_only: List<LemmaId>,
}

impl Theory {
    pub fn view(&self) -> &View {
        &self.signatures.view
    }

    /// Switches to `view`, and works out which lemmas it sees.
    pub fn look_from(&mut self, view: View) {
        let all = self.lemmas.iter().zip(0..).filter(|(lemma, _)| lemma.is_visible(&view));
        self.visible = all.map(|(_, index)| LemmaId(index)).collect();
        self.instances.view = view.clone();
        self.signatures.view = view;
    }

    /// Makes `site` the site of the next declaration. It must come after all those so far.
    pub fn declare_at(&mut self, site: Site) {
        self.instances.view.here = site;
        self.signatures.view.here = site;
    }

    /// Moves on to a later `site` of a module whose declarations the theory already holds. The
    /// lemmas on the way come into view.
    pub fn advance_to(&mut self, site: Site) {
        let passed = self.view().here.position + 1..=site.position;
        let is_passed = |it: Site| it.module == site.module && passed.contains(&it.position);
        for (_, index) in self.lemmas.iter().zip(0..).filter(|it| is_passed(it.0.site)) {
            self.visible.push(LemmaId(index));
        }
        self.declare_at(site);
    }

    /// Adds a tagged lemma. An ill-shaped one gets no label, and an entry in [`Theory::rejected`].
    /// The fixed arguments of its functions must be declared first.
    pub fn add_lemma(&mut self, statement: Statement) -> Result<(), Error> {
        let shape = LemmaCasts::of(&self.terms, &statement);
        let label = statement.label_override.map_or_else(|| shape.label(), Ok);
        let label = label.map_err(|error| error.at(&statement.place));
        if let Err(error) = &label {
            let name = statement.name.clone();
            let error = error.clone();
            let position = self.lemmas.len();
            let site = self.view().here;
            self.rejected.push(Rejected { name, error, is_stated: true, position, site });
        }
        self.push(statement, label.clone().ok());
        label.map(drop)
    }

    /// Adds a lemma that rewrites only where it is named, as in `push_cast [name]`.
    pub fn add_untagged(&mut self, statement: Statement) {
        self.push(statement, None);
    }

    /// Adds a lemma that only `push_cast` rewrites with. It has no label.
    pub fn add_push_only(&mut self, statement: Statement) {
        self.push_only.push(LemmaId(self.lemmas.len() as u32));
        self.push(statement, None);
    }

    /// The lemmas in view that only `push_cast` rewrites with, latest first.
    pub fn push_only(&self) -> impl Iterator<Item = LemmaId> {
        self.push_only.iter().rev().copied().filter(|&id| self.lemma(id).is_visible(self.view()))
    }

    fn push(&mut self, statement: Statement, label: Option<Label>) {
        let id = LemmaId(self.lemmas.len() as u32);
        self.by_name.add(statement.name.clone(), id);
        self.lemmas.push(Lemma { statement, label, site: self.view().here, restated_in: None });
        self.visible.push(id);
    }

    /// Records a tagged lemma that could not be read.
    pub fn reject(&mut self, name: String, error: Error) {
        let position = self.lemmas.len();
        let site = self.view().here;
        self.rejected.push(Rejected { name, error, is_stated: false, position, site });
    }

    pub fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.lemmas[id.index()]
    }

    /// Whether a lemma is in view only as a supplement: it is bundled, and the project has not
    /// tagged it where the goal can see that.
    pub fn is_supplement(&self, id: LemmaId) -> bool {
        let lemma = self.lemma(id);
        lemma.restated_in.is_some() && !self.view().sees(lemma.site)
    }

    /// The lemmas in view, with a label or without, in the order in which they came into view.
    pub fn lemmas(&self) -> impl ExactSizeIterator<Item = (LemmaId, &Lemma)> {
        self.visible.iter().map(|&id| (id, self.lemma(id)))
    }

    /// The lemmas that have a label, also those that are out of view.
    pub fn tagged_anywhere(&self) -> impl Iterator<Item = &Lemma> {
        self.lemmas.iter().filter(|lemma| lemma.label.is_some())
    }

    /// The lemmas that this theory has beyond those of `earlier`. `None` unless it extends
    /// `earlier`.
    pub fn lemmas_since(&self, earlier: &Self) -> Option<impl Iterator<Item = (LemmaId, &Lemma)>> {
        let has_grown =
            self.visible.extends(&earlier.visible) && self.lemmas.extends(&earlier.lemmas);
        has_grown.then(|| self.visible.since(earlier.visible.len()).map(|&id| (id, self.lemma(id))))
    }

    /// The lemmas in view that are called `name`, oldest first. Rule files may repeat a name.
    pub fn named(&self, name: &str) -> SmallVec<[LemmaId; 2]> {
        let is_visible = |&id: &LemmaId| self.lemma(id).is_visible(self.view());
        let mut ids: SmallVec<_> = self.by_name.get(name).copied().filter(is_visible).collect();
        ids.reverse();
        ids
    }

    /// A copy of the theory in which `change` has given each lemma its new site.
    pub fn with_sites(&self, mut change: impl FnMut(&mut Lemma)) -> Self {
        let mut lemmas: Vec<Lemma> = self.lemmas.iter().cloned().collect();
        lemmas.iter_mut().for_each(&mut change);
        let mut theory = Self { lemmas: lemmas.into_iter().collect(), ..self.clone() };
        theory.look_from(self.view().clone());
        theory
    }

    /// The theory with only the lemmas that `keep` accepts.
    pub fn filtered(&self, mut keep: impl FnMut(&Lemma) -> bool) -> Self {
        self.with_sites(|lemma| {
            if !keep(lemma) {
                lemma.site = Site::start_of(ModuleId::NONE);
                lemma.restated_in = None;
            }
        })
    }
}
