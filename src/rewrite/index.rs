//! Finds the few rules that can rewrite a term.
//!
//! A lemma such as `Nat.cast_add` holds in every semiring, and checking that at each use would be
//! slow. The index therefore specializes a lemma to the types at which it is used, in two stages:
//!
//! | stage | looks at | for `↑m + ↑n` in `ℝ` |
//! |---|---|---|
//! | 1 | the operator at the *root* | `+` in `ℝ` |
//! | 2 | the operator of one operand, the rule's *key* | the cast from `ℕ` to `ℝ` |
//!
//! That settles the types of most lemmas, and so their instances, which are looked for once. A rule
//! such as `a ≥ b ↔ b ≤ a` has only variables as operands. It is *unkeyed*, and has no stage 2.
//!
//! The candidates come from the [table](super::table). Both stages are cached across goals, so the
//! cost of a lookup does not grow with the rule set.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rule::{DirectedLemma, RuleSet};
use super::table::LemmaDirection;
use super::{CacheContext, Workspace};
use crate::term::{Expr, Items, Term, sym};
use crate::theory::LemmaId;
use crate::theory::pattern::{self, Binding};

/// Names the rules of one set that have one operator at their root, such as `+` in `ℝ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RootId(usize);

struct RootRules {
    set: RuleSet,
    operator: Term,
    /// The rules without a key, as a range of [`RuleIndex::rules`].
    unkeyed: Range<usize>,
    /// The items at which the other rules have their keys.
    key_positions: Vec<usize>,
    /// A bit for each item at which every rule has a cast or a numeral.
    needed_casts: u32,
}

#[derive(Default)]
pub(super) struct RuleIndex {
    /// Stage 1, by the root's operator. `None` records that there are no rules.
    roots: FxHashMap<(RuleSet, CacheContext, Term), Option<RootId>>,
    by_id: Vec<RootRules>,
    /// Stage 2, by the root, the key's position and the key's operator.
    keyed: FxHashMap<(RootId, usize, Term), Range<usize>>,
    /// The rules that the ranges point into. Those of one range are in order of rank.
    rules: Vec<DirectedLemma>,
}

impl RuleIndex {
    pub fn len(&self) -> usize {
        self.roots.len() + self.keyed.len()
    }
}

impl Workspace {
    /// The rules of `set` that may rewrite `term` at its root, in order of rank.
    pub fn rules_for(&mut self, set: RuleSet, term: Term) -> SmallVec<[DirectedLemma; 4]> {
        let mut rules = SmallVec::new();
        self.find_rules(set, term, |found| {
            rules.extend_from_slice(found);
            None::<()>
        });
        rules.sort_unstable_by_key(|rule: &DirectedLemma| rule.rank);
        rules
    }

    /// The rule of `set` that `lemma` gives at the types of `term`, if it may rewrite it.
    pub fn rule_for(&mut self, set: RuleSet, lemma: LemmaId, term: Term) -> Option<DirectedLemma> {
        self.find_rules(set, term, |found| found.iter().find(|rule| rule.lemma == lemma).copied())
    }

    /// Offers `pick` the rules that may rewrite `term`, a group at a time, until it returns `Some`.
    fn find_rules<T>(
        &mut self,
        set: RuleSet,
        term: Term,
        mut pick: impl FnMut(&[DirectedLemma]) -> Option<T>,
    ) -> Option<T> {
        let root = self.root(set, term)?;
        pick(self.unkeyed(root)).or_else(|| {
            (0..self.key_positions(root).len()).find_map(|at| {
                let position = self.key_positions(root)[at];
                let operand = self.terms.items(term)[position];
                pick(self.keyed(root, position, operand))
            })
        })
    }

    /// Whether `set` has a lemma for terms with this head.
    pub fn has_rules(&self, set: RuleSet, head: Term) -> bool {
        self.table.has_root(set, head)
    }

    /// The lemmas of `set` for terms with this head, whatever their types, each with its direction.
    pub fn lemmas_at(&self, set: RuleSet, head: Term) -> Vec<(LemmaId, bool)> {
        let lemmas = self.table.by_head(set, head).iter().copied();
        lemmas.filter(|&(lemma, _)| self.is_usable(lemma)).collect()
    }

    /// Stage 1: the rules of `set` for the operator of `term`. `None` if there are none.
    pub fn root(&mut self, set: RuleSet, term: Term) -> Option<RootId> {
        let head = self.terms.head(term);
        if !self.has_rules(set, head) {
            return None;
        }
        let operator = self.operator(term);
        if let Some(&known) = self.index.roots.get(&(set, self.cache_context(), operator)) {
            return known;
        }
        let lemmas = self.table.unkeyed(&self.terms, set, operator);
        let unkeyed = self.specialize_all(&lemmas, operator, None);
        let key_positions = self.table.key_positions(&self.terms, set, operator);
        let root = (!unkeyed.is_empty() || !key_positions.is_empty()).then(|| {
            let needed_casts = self.table.needed_casts(&self.terms, set, operator);
            self.index.by_id.push(RootRules {
                set,
                operator,
                unkeyed,
                key_positions,
                needed_casts,
            });
            RootId(self.index.by_id.len() - 1)
        });
        self.index.roots.insert((set, self.cache_context(), operator), root);
        root
    }

    /// The rules of `root` that ask for no particular operand.
    pub fn unkeyed(&self, root: RootId) -> &[DirectedLemma] {
        &self.index.rules[self.index.by_id[root.0].unkeyed.clone()]
    }

    /// The items at which the rules of `root` have their keys.
    pub fn key_positions(&self, root: RootId) -> &[usize] {
        &self.index.by_id[root.0].key_positions
    }

    /// Whether every rule of `root` has a cast or a numeral at `position`.
    pub fn needs_cast(&self, root: RootId, position: usize) -> bool {
        let needed = self.index.by_id[root.0].needed_casts;
        needed.checked_shr(position as u32).is_some_and(|bits| bits & 1 == 1)
    }

    /// Stage 2: the rules of `root` whose key is item `position` and fits the operator of
    /// `operand`.
    pub fn keyed(&mut self, root: RootId, position: usize, operand: Term) -> &[DirectedLemma] {
        let RootRules { set, operator: above, .. } = self.index.by_id[root.0];
        // This test keeps the goal's own functions and variables out of the cache.
        if !self.table.has_key(set, self.terms.head(above), position, self.terms.head(operand)) {
            return &[];
        }
        let operator = self.operator(operand);
        let range = match self.index.keyed.get(&(root, position, operator)) {
            Some(known) => known.clone(),
            None => {
                let lemmas = self.table.keyed(&self.terms, set, above, position, operator);
                let range = self.specialize_all(&lemmas, above, Some((position, operator)));
                self.index.keyed.insert((root, position, operator), range.clone());
                range
            }
        };
        &self.index.rules[range]
    }

    /// Whether a stored rule, from index `start` on, subsumes `rule`: it has no conditions, and
    /// gives the same result wherever `rule` applies. Mathlib has several lemmas for `↑(m + n)` in
    /// `ℤ`.
    fn is_subsumed(&mut self, rule: &DirectedLemma, start: usize) -> bool {
        let Self { index, terms, .. } = self;
        index.rules[start..].iter().any(|first| {
            let mut binding = pattern::unbound(first.vars);
            !first.is_conditional()
                && !terms.has_binder(first.from)
                && pattern::matches(terms, first.from, rule.from, &mut binding)
                && pattern::instantiate(terms, first.to, &binding) == Some(rule.to)
        })
    }

    /// The skeleton of `term`, but without the digits of a numeral, which are too many to cache.
    fn operator(&mut self, term: Term) -> Term {
        match self.terms.view(term) {
            Expr::Numeral { ty, .. } => self.terms.list(&[sym::NUMERAL, sym::HOLE, ty]),
            _ => self.terms.skeleton(term),
        }
    }

    /// Specializes `lemmas` to the operator `root` and, if given, to the position and the operator
    /// of a key. Stores the rules that remain, and returns their range.
    fn specialize_all(
        &mut self,
        lemmas: &[LemmaDirection],
        root: Term,
        key: Option<(usize, Term)>,
    ) -> Range<usize> {
        let general =
            |&(id, reverse): &_| DirectedLemma::new(&mut self.terms, &self.theory, id, reverse);
        let mut rules: Vec<DirectedLemma> = lemmas.iter().map(general).collect();
        rules.retain(|rule| self.is_usable(rule.lemma));
        rules.sort_unstable_by_key(|rule| rule.rank);
        let start = self.index.rules.len();
        for rule in rules {
            let mut rule = self.specialize(rule, rule.from, root);
            if let Some((position, operator)) = key {
                rule = rule.and_then(|rule| {
                    let part = self.terms.items(rule.from)[position];
                    if self.terms.items(part).len() != self.terms.items(operator).len() {
                        return None;
                    }
                    self.specialize(rule, part, operator).filter(|it| !self.is_subsumed(it, start))
                });
            }
            let rule = rule.and_then(|rule| self.settle_instances(rule));
            self.index.rules.extend(rule);
        }
        start..self.index.rules.len()
    }

    /// Matches the types in `part`, which is a subterm of the rule's pattern, against those of
    /// `operator`. Returns the rule with the variables filled in that this binds.
    fn specialize(
        &mut self,
        rule: DirectedLemma,
        part: Term,
        operator: Term,
    ) -> Option<DirectedLemma> {
        let terms = &mut self.terms;
        let patterns = terms.owned_items(part);
        let items = terms.owned_items(operator);
        if terms.head(part) != terms.head(operator) || patterns.len() > items.len() {
            return None;
        }
        let mut binding: Binding = pattern::unbound(rule.vars);
        for (&pattern, &item) in patterns.iter().zip(&items) {
            // No lemma holds at a type that is not known, whatever it says of all types.
            if terms.has_unknown(item) {
                return None;
            }
            if item != sym::HOLE && !pattern::matches(terms, pattern, item, &mut binding) {
                return None;
            }
        }
        let [from, to, instances, conditions] =
            [rule.from, rule.to, rule.instances, rule.conditions]
                .map(|part| pattern::instantiate_partly(terms, part, &binding));
        Some(DirectedLemma { from, to, instances, conditions, ..rule })
    }

    /// Looks for each instance of `rule` that has no variables left. Returns the rule without those
    /// instances, or `None` if one of them does not exist.
    fn settle_instances(&mut self, rule: DirectedLemma) -> Option<DirectedLemma> {
        let mut open = Items::new();
        for instance in rule.instances(&self.terms) {
            if self.terms.has_meta(instance) {
                open.push(instance);
            } else if !self.holds(instance) {
                return None;
            }
        }
        Some(DirectedLemma { instances: self.terms.apply(sym::HOLE, &open), ..rule })
    }
}
