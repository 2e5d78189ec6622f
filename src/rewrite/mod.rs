//! What both engines stand on: a worker's storage, the lookup of rules, and facts about casts.
//!
//! A *rule* is a lemma in one direction (`rule.rs`). An engine asks the [`Workspace`] which rules
//! may rewrite a term (`index.rs`), and then applies one of them:
//!
//! ```text
//! rules_for(RuleSet::Up, ↑m + ↑n)  gives  [← Nat.cast_add, specialized to ℤ]
//! apply(that rule, ↑m + ↑n)        gives  ↑(m + n)
//! ```
//!
//! The workspace also works out from the lemmas whether `↑2` is `2` (`numerals.rs`), through which
//! types a cast can be split (`routes.rs`), and what part each function plays (`functions.rs`).

mod functions;
mod index;
mod numerals;
mod oracle;
mod profile;
mod routes;
mod rule;
mod table;

use std::any::Any;
use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use functions::FunctionInfo;
pub(crate) use index::RootId;
pub(crate) use numerals::NumeralProof;
pub(crate) use oracle::Oracle;
pub(crate) use profile::{LemmaWork, Profile};
pub(crate) use routes::Types;
pub(crate) use rule::{DirectedLemma, RuleSet};

use crate::limits;
use crate::term::{Layers, Mark, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{InstanceContext, Lemma, LemmaId, Solver, Theory};

/// Roughly the bytes that one entry of a cache takes.
const ENTRY_BYTES: usize = 128;

/// The part of every cache key that says which of the goal's instances and which lemmas count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct CacheContext {
    context: InstanceContext,
    has_supplements: bool,
}

/// One worker's copy of a theory's terms, and the caches that the worker builds across goals.
///
/// The caches hold facts about types, such as instances and the lemmas that hold at a type. They
/// never hold the result of a goal, so an answer does not depend on the goals before it.
pub(crate) struct Workspace {
    pub theory: Arc<Theory>,
    pub terms: Terms,
    /// The declarations that `terms` has on top of the theory's shared base.
    layers: Layers,
    /// The bytes that the theory's own terms take.
    theory_bytes: usize,
    pub solver: Solver,
    /// The instances that the current goal assumes.
    pub context: InstanceContext,
    /// Whether bundled lemmas may supplement a project's tags. See [`Workspace::with_own_tags`].
    has_supplements: bool,
    /// Counts and times each lemma's matches, if set.
    pub profile: Option<Profile>,
    pub functions: functions::FunctionTable,
    table: table::LemmaTable,
    index: index::RuleIndex,
    routes: routes::Routes,
    numerals: numerals::Numerals,
    /// See [`Workspace::engine_cache`].
    engine_cache: Option<Box<dyn Any + Send + Sync>>,
    /// The state that `terms` is rolled back to before each goal.
    mark: Mark,
    /// The number of entries that the caches had at `mark`.
    entries_at_mark: usize,
}

impl Workspace {
    pub fn new(theory: Arc<Theory>) -> Self {
        let (mut terms, layers) = theory.terms.copy();
        let mut workspace = Self {
            mark: terms.mark(),
            theory_bytes: terms.footprint(),
            terms,
            layers,
            solver: Solver::default(),
            context: InstanceContext::default(),
            has_supplements: true,
            profile: None,
            functions: functions::FunctionTable::default(),
            table: table::LemmaTable::default(),
            index: index::RuleIndex::default(),
            routes: routes::Routes::default(),
            numerals: numerals::Numerals::default(),
            engine_cache: None,
            entries_at_mark: 0,
            theory: theory.clone(),
        };
        workspace.index_all_lemmas(&theory);
        workspace
    }

    fn index_all_lemmas(&mut self, theory: &Theory) {
        self.functions = Default::default();
        self.table = Default::default();
        self.routes = Default::default();
        // `Int.subNatNat` hides two casts even for a goal that cannot see the lemma that says so.
        for lemma in theory.tagged_anywhere() {
            self.functions.note_hidden_casts(&self.terms, lemma);
        }
        self.index_lemmas(theory.lemmas());
    }

    fn index_lemmas<'t>(&mut self, lemmas: impl Iterator<Item = (LemmaId, &'t Lemma)>) {
        for (id, lemma) in lemmas {
            self.functions.add(&self.terms, id, lemma);
            self.table.add(&self.terms, id, lemma);
            self.routes.add(&self.terms, lemma);
        }
    }

    /// Empties the caches and switches to `theory`. If `theory` extends the current theory, this
    /// takes time only for the new declarations.
    fn restart(&mut self, theory: &Arc<Theory>) {
        if !theory.terms.shares_base(&self.theory.terms) {
            *self = Self { profile: self.profile.take(), ..Self::new(theory.clone()) };
            return;
        }
        let earlier = std::mem::replace(&mut self.theory, theory.clone());
        theory.terms.update(&mut self.terms, &mut self.layers);
        self.mark = self.terms.mark();
        self.theory_bytes = self.terms.footprint();
        self.clear_caches();
        match theory.lemmas_since(&earlier) {
            Some(new) => self.index_lemmas(new),
            None => self.index_all_lemmas(theory),
        }
    }

    fn clear_caches(&mut self) {
        self.solver = Solver::default();
        self.context = InstanceContext::default();
        self.index = Default::default();
        self.numerals = Default::default();
        self.routes.clear_caches();
        self.engine_cache = None;
        self.entries_at_mark = 0;
    }

    /// A slot for what the e-graph engine compiles from the lemmas, emptied with the other caches.
    /// Its type is erased because that engine lies in a higher layer.
    pub fn engine_cache<T: Any + Default + Send + Sync>(&mut self) -> &mut T {
        let cache = self.engine_cache.get_or_insert_with(|| Box::new(T::default()));
        cache.downcast_mut().expect("only one engine uses this cache")
    }

    /// Gets ready for a goal under `theory`. Every term of the previous goal becomes invalid.
    pub fn begin(&mut self, theory: &Arc<Theory>) {
        let entries =
            self.solver.entries_made() + self.index.len() + self.numerals.len() + self.routes.len();
        let cache_bytes = self.terms.footprint() - self.theory_bytes + entries * ENTRY_BYTES;
        if !Arc::ptr_eq(theory, &self.theory) || cache_bytes > limits::CACHE_BYTES {
            return self.restart(theory);
        }
        // If the previous goal added to the caches, they may refer to its terms, which must stay.
        if entries != self.entries_at_mark {
            self.mark = self.terms.mark();
            self.entries_at_mark = entries;
        }
        self.terms.roll_back(self.mark);
        self.context = InstanceContext::default();
    }

    /// Makes `instances` the ones that the current goal assumes.
    pub fn assume(&mut self, instances: &[Term]) {
        self.context = self.solver.context(&mut self.terms, instances);
    }

    /// Runs `work` with the lemmas that Lean would have: those that the project itself tags,
    /// without the bundled lemmas that supplement them.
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

    fn cache_context(&self) -> CacheContext {
        CacheContext { context: self.context, has_supplements: self.has_supplements }
    }

    /// Whether `class`, such as `CharZero ℝ`, has an instance for the current goal.
    pub fn holds(&mut self, class: Term) -> bool {
        self.solver.holds(&mut self.terms, &self.theory.instances, self.context, class)
    }

    /// Whether there is a cast between the two types.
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
        let instances = rule.instances(&self.terms);
        let all = &self.theory.instances;
        self.solver.solutions(&mut self.terms, all, self.context, &instances, binding)
    }

    /// Rewrites `term` at its root by `rule`, if `discharge` accepts the rule's conditions.
    ///
    /// `discharge` gets the conditions as patterns, and may bind variables that only they have.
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
            if !conditions.is_empty() && !discharge(self, &conditions, &mut binding) {
                return None;
            }
            let result = pattern::instantiate(&mut self.terms, rule.to, &binding)?;
            Some(self.terms.apply(result, &arguments))
        })
    }

    /// Rewrites `term` at its root by `rule`, if the rule has no conditions.
    pub fn apply_unconditional(&mut self, rule: &DirectedLemma, term: Term) -> Option<Term> {
        self.apply(rule, term, |_, _, _| false)
    }

    /// The first unconditional rule of `set` that rewrites `term` to `target` in one step.
    pub fn rule_between(
        &mut self,
        set: RuleSet,
        term: Term,
        target: Term,
    ) -> Option<DirectedLemma> {
        self.rules_for(set, term).into_iter().find(|rule| {
            self.apply_unconditional(rule, term).is_some_and(|to| self.terms.same(to, target))
        })
    }
}
