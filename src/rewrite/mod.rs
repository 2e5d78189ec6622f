//! What both engines stand on: a worker's scratch storage, rule lookup, and casts of numerals.

mod heads;
mod index;
mod numerals;
mod oracle;
mod profile;
mod routes;
mod rule;
mod shelves;

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use heads::Head;
pub(crate) use index::Root;
pub(crate) use numerals::Bridge;
pub(crate) use oracle::Oracle;
pub(crate) use profile::{LemmaWork, Profile};
pub(crate) use routes::Types;
pub(crate) use rule::{DirectedLemma, RuleSet};

use crate::limits;
use crate::term::{Layers, Mark, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{InstanceContext, Lemma, LemmaId, Solver, Theory};

/// About what one entry of a cache takes.
const ENTRY_BYTES: usize = 128;

/// What a cached fact about rules depends on, beside the theory and its own types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Setting {
    context: InstanceContext,
    has_supplements: bool,
}

/// One worker's copy of a theory's terms, and the caches that it builds across goals.
///
/// The caches hold facts about types (instances, and lemmas at those types), never about goals.
pub(crate) struct Workspace {
    pub theory: Arc<Theory>,
    pub terms: Terms,
    layers: Layers,
    /// That of the theory's terms alone.
    footprint: usize,
    pub solver: Solver,
    /// The instances of the goal at hand.
    pub context: InstanceContext,
    /// False within [`Workspace::with_own_tags`].
    has_supplements: bool,
    /// Counts and times each lemma's matches, if set.
    pub profile: Option<Profile>,
    pub functions: heads::Heads,
    shelves: shelves::Shelves,
    index: index::Index,
    routes: routes::Routes,
    numerals: numerals::Numerals,
    /// See [`Workspace::kept`].
    kept: Option<Box<dyn Any + Send + Sync>>,
    mark: Mark,
    /// The size of the caches at `mark`.
    learned: usize,
}

impl Workspace {
    pub fn new(theory: Arc<Theory>) -> Self {
        let (mut terms, layers) = theory.terms.copy();
        let mut workspace = Self {
            mark: terms.mark(),
            footprint: terms.footprint(),
            terms,
            layers,
            solver: Solver::default(),
            context: InstanceContext::default(),
            has_supplements: true,
            profile: None,
            functions: heads::Heads::default(),
            shelves: shelves::Shelves::default(),
            index: index::Index::default(),
            routes: routes::Routes::default(),
            numerals: numerals::Numerals::default(),
            kept: None,
            learned: 0,
            theory: theory.clone(),
        };
        workspace.file_all(&theory);
        workspace
    }

    fn file_all(&mut self, theory: &Theory) {
        (self.functions, self.shelves, self.routes) = Default::default();
        // A function hides its casts no less for a rule set that goes without its lemma.
        theory.tagged_anywhere().for_each(|lemma| self.functions.define(&self.terms, lemma));
        self.file(theory.lemmas());
    }

    fn file<'t>(&mut self, lemmas: impl Iterator<Item = (LemmaId, &'t Lemma)>) {
        for (id, lemma) in lemmas {
            self.functions.add(&self.terms, id, lemma);
            self.shelves.add(&self.terms, id, lemma);
            self.routes.add(&self.terms, lemma);
        }
    }

    /// Empties the caches, and goes over to `theory`. If that grew from the last one, this takes
    /// time for the new declarations alone.
    fn restart(&mut self, theory: &Arc<Theory>) {
        if !theory.terms.shares_base(&self.theory.terms) {
            *self = Self { profile: self.profile.take(), ..Self::new(theory.clone()) };
            return;
        }
        let earlier = std::mem::replace(&mut self.theory, theory.clone());
        theory.terms.update(&mut self.terms, &mut self.layers);
        (self.mark, self.footprint) = (self.terms.mark(), self.terms.footprint());
        (self.solver, self.context, self.index, self.numerals) = Default::default();
        (self.kept, self.learned) = (None, 0);
        self.routes.forget();
        match theory.lemmas_since(&earlier) {
            Some(new) => self.file(new),
            None => self.file_all(theory),
        }
    }

    /// What the e-graph engine has compiled from the lemmas. It lasts as long as the other caches.
    pub fn kept<T: Any + Default + Send + Sync>(&mut self) -> &mut T {
        let kept = self.kept.get_or_insert_with(|| Box::new(T::default()));
        kept.downcast_mut().expect("one engine keeps things here")
    }

    /// Gets ready for a goal under `theory`. Every term of the last goal becomes invalid.
    pub fn begin(&mut self, theory: &Arc<Theory>) {
        let learned =
            self.solver.learned() + self.index.len() + self.numerals.len() + self.routes.len();
        let kept = self.terms.footprint() - self.footprint + learned * ENTRY_BYTES;
        if !Arc::ptr_eq(theory, &self.theory) || kept > limits::CACHE_BYTES {
            return self.restart(theory);
        }
        // The caches may refer to any term of a goal that added to them.
        if learned != self.learned {
            (self.mark, self.learned) = (self.terms.mark(), learned);
        }
        self.terms.roll_back(self.mark);
        self.context = InstanceContext::default();
    }

    /// Makes `instances` the goal's own.
    pub fn assume(&mut self, instances: &[Term]) {
        self.context = self.solver.context(&mut self.terms, instances);
    }

    /// Runs `work` as Lean would: with a project's own tags, and no bundled lemma that supplements them.
    pub fn with_own_tags<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.has_supplements, false);
        let result = work(self);
        self.has_supplements = before;
        result
    }

    /// Whether the engines may use a lemma that is in view.
    pub fn is_usable(&self, lemma: LemmaId) -> bool {
        self.has_supplements || !self.theory.is_supplement(lemma)
    }

    fn setting(&self) -> Setting {
        Setting { context: self.context, has_supplements: self.has_supplements }
    }

    pub fn holds(&mut self, class: Term) -> bool {
        self.solver.holds(&mut self.terms, &self.theory.instances, self.context, class)
    }

    pub fn has_cast(&mut self, from: Term, to: Term) -> bool {
        let class = self.terms.list(&[sym::HAS_CAST, from, to]);
        self.holds(class)
    }

    /// The extensions of `binding` that meet the instances which `rule` still needs.
    pub fn with_instances(
        &mut self,
        rule: &DirectedLemma,
        binding: Binding,
    ) -> SmallVec<[Binding; 1]> {
        if !rule.has_open_instances() {
            return SmallVec::from_buf([binding]);
        }
        let premises = self.terms.owned_items(rule.instances);
        let (all, premises) = (&self.theory.instances, &premises[1..]);
        self.solver.solutions(&mut self.terms, all, self.context, premises, binding)
    }

    /// Rewrites `term` at its root by `rule`, where `discharge` accepts the rule's conditions.
    /// That function gets them as patterns, and may bind variables.
    pub fn apply(
        &mut self,
        rule: &DirectedLemma,
        term: Term,
        mut discharge: impl FnMut(&mut Self, &[Term], &mut Binding) -> bool,
    ) -> Option<Term> {
        let extra = pattern::extra_arguments(&self.terms, rule.from, term);
        let (function, arguments) = self.terms.split_arguments(term, extra)?;
        let mut binding = pattern::unbound(rule.vars);
        if !pattern::matches(&mut self.terms, rule.from, function, &mut binding) {
            return None;
        }
        let conditions = rule.conditions(&self.terms);
        self.with_instances(rule, binding).into_iter().find_map(|mut binding| {
            (conditions.is_empty() || discharge(self, &conditions, &mut binding)).then_some(())?;
            let result = pattern::instantiate(&mut self.terms, rule.to, &binding)?;
            Some(self.terms.apply(result, &arguments))
        })
    }

    /// The first unconditional rule of `set` that rewrites `term` to `target` in one step.
    pub fn rule_between(
        &mut self,
        set: RuleSet,
        term: Term,
        target: Term,
    ) -> Option<DirectedLemma> {
        self.rules_for(set, term).into_iter().find(|rule| {
            self.apply(rule, term, |_, _, _| false).is_some_and(|to| self.terms.same(to, target))
        })
    }
}
