//! Finds the few rules that can rewrite a term.
//!
//! A rule is specialized twice: to the skeleton of a term (`+` in `ℝ`), then to that of one
//! operand, its anchor (a cast from `ℕ`). That mostly settles its types and so its instances.
//! Both stages are cached across goals, so the cost of a lookup does not grow with the rule set.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rule::{DirectedLemma, RuleSet};
use super::shelves::Entry;
use super::{Setting, Workspace};
use crate::term::{Items, Term, sym};
use crate::theory::LemmaId;
use crate::theory::pattern::{self, Binding};

/// The rules of one set, specialized to one skeleton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Root(usize);

struct Specialized {
    set: RuleSet,
    outline: Term,
    unanchored: Range<usize>,
    anchors: Vec<usize>,
    needed_casts: u32,
}

#[derive(Default)]
pub(super) struct Index {
    roots: FxHashMap<(RuleSet, Setting, Term), Option<Root>>,
    specialized: Vec<Specialized>,
    anchored: FxHashMap<(Root, usize, Term), Range<usize>>,
    /// The rules that the ranges point into. Those of one range are in order of rank.
    rules: Vec<DirectedLemma>,
}

impl Index {
    pub fn len(&self) -> usize {
        self.roots.len() + self.anchored.len()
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

    /// Shows `pick` the rules that may rewrite `term`, some at a time, until it picks something.
    fn find_rules<T>(
        &mut self,
        set: RuleSet,
        term: Term,
        mut pick: impl FnMut(&[DirectedLemma]) -> Option<T>,
    ) -> Option<T> {
        let root = self.root(set, term)?;
        pick(self.unanchored(root)).or_else(|| {
            (0..self.anchors(root).len()).find_map(|at| {
                let position = self.anchors(root)[at];
                let operand = self.terms.items(term)[position];
                pick(self.anchored(root, position, operand))
            })
        })
    }

    /// Whether `set` has a lemma for terms with this head.
    pub fn has_rules(&self, set: RuleSet, head: Term) -> bool {
        self.shelves.has_root(set, head)
    }

    /// The lemmas of `set` for terms with this head, whatever their types, each with its direction.
    pub fn lemmas_at(&self, set: RuleSet, head: Term) -> Vec<(LemmaId, bool)> {
        let lemmas = self.shelves.by_head(set, head).iter().copied();
        lemmas.filter(|&(lemma, _)| self.is_usable(lemma)).collect()
    }

    /// The rules of `set` for the skeleton of `term`. `None` where there are none.
    pub fn root(&mut self, set: RuleSet, term: Term) -> Option<Root> {
        let head = self.terms.head(term);
        if !self.has_rules(set, head) {
            return None;
        }
        let outline = self.outline(term);
        if let Some(&known) = self.index.roots.get(&(set, self.setting(), outline)) {
            return known;
        }
        let lemmas = self.shelves.unanchored(&self.terms, set, outline);
        let unanchored = self.specialize_all(&lemmas, outline, None);
        let anchors = self.shelves.anchors(&self.terms, set, outline);
        let root = (!unanchored.is_empty() || !anchors.is_empty()).then(|| {
            let needed_casts = self.shelves.needed_casts(&self.terms, set, outline);
            self.index.specialized.push(Specialized {
                set,
                outline,
                unanchored,
                anchors,
                needed_casts,
            });
            Root(self.index.specialized.len() - 1)
        });
        self.index.roots.insert((set, self.setting(), outline), root);
        root
    }

    pub fn unanchored(&self, root: Root) -> &[DirectedLemma] {
        &self.index.rules[self.index.specialized[root.0].unanchored.clone()]
    }

    /// The positions at which a root's rules have their anchors.
    pub fn anchors(&self, root: Root) -> &[usize] {
        &self.index.specialized[root.0].anchors
    }

    /// Whether every rule of `root` has a cast or a numeral at `position`.
    pub fn needs_cast(&self, root: Root, position: usize) -> bool {
        self.index.specialized[root.0].needed_casts.checked_shr(position as u32).unwrap_or(0) & 1
            == 1
    }

    /// The rules of `root` whose anchor, at `position`, fits the skeleton of `operand`.
    pub fn anchored(&mut self, root: Root, position: usize, operand: Term) -> &[DirectedLemma] {
        let Specialized { set, outline: above, .. } = self.index.specialized[root.0];
        // This keeps the goal's own functions and variables out of the cache.
        if !self.shelves.has_anchor(set, self.terms.head(above), position, self.terms.head(operand))
        {
            return &[];
        }
        let outline = self.outline(operand);
        let range =
            self.index.anchored.get(&(root, position, outline)).cloned().unwrap_or_else(|| {
                let lemmas = self.shelves.anchored(&self.terms, (set, above), (position, outline));
                let range = self.specialize_all(&lemmas, above, Some((position, outline)));
                self.index.anchored.insert((root, position, outline), range.clone());
                range
            });
        &self.index.rules[range]
    }

    /// Whether a rule from `start` on rewrites all that `rule` does, alike and unconditionally.
    /// Mathlib has several lemmas for `↑(m + n)` in `ℤ`.
    fn is_repeated(&mut self, rule: &DirectedLemma, start: usize) -> bool {
        let Self { index, terms, .. } = self;
        index.rules[start..].iter().any(|first| {
            let mut binding = pattern::unbound(first.vars);
            (first.instances, first.conditions) == (sym::HOLE, sym::HOLE)
                && !terms.has_binder(first.from)
                && pattern::matches(terms, first.from, rule.from, &mut binding)
                && pattern::instantiate(terms, first.to, &binding) == Some(rule.to)
        })
    }

    /// The skeleton, but without a numeral's digits, of which there are too many to cache.
    fn outline(&mut self, term: Term) -> Term {
        match *self.terms.items(term) {
            [sym::NUMERAL, _, ty] => self.terms.list(&[sym::NUMERAL, sym::HOLE, ty]),
            _ => self.terms.skeleton(term),
        }
    }

    /// Stores the rules that `lemmas` give at the outline of a root, and that of its anchor.
    fn specialize_all(
        &mut self,
        lemmas: &[Entry],
        root: Term,
        anchor: Option<(usize, Term)>,
    ) -> Range<usize> {
        let general =
            |&(id, reverse): &_| DirectedLemma::new(&mut self.terms, &self.theory, id, reverse);
        let mut rules: Vec<DirectedLemma> = lemmas.iter().map(general).collect();
        rules.retain(|rule| self.is_usable(rule.lemma));
        rules.sort_unstable_by_key(|rule| rule.rank);
        let start = self.index.rules.len();
        for rule in rules {
            let mut rule = self.specialize(rule, rule.from, root);
            if let Some((position, outline)) = anchor {
                rule = rule.and_then(|rule| {
                    let part = self.terms.items(rule.from)[position];
                    (self.terms.items(part).len() == self.terms.items(outline).len())
                        .then_some(())?;
                    self.specialize(rule, part, outline).filter(|it| !self.is_repeated(it, start))
                });
            }
            let rule = rule.and_then(|rule| self.settle_instances(rule));
            self.index.rules.extend(rule);
        }
        start..self.index.rules.len()
    }

    /// `rule` with the variables that the fixed items of `outline` give to its part `part`.
    fn specialize(
        &mut self,
        rule: DirectedLemma,
        part: Term,
        outline: Term,
    ) -> Option<DirectedLemma> {
        let terms = &mut self.terms;
        let (patterns, items) = (terms.owned_items(part), terms.owned_items(outline));
        if terms.head(part) != terms.head(outline) || patterns.len() > items.len() {
            return None;
        }
        let mut binding: Binding = pattern::unbound(rule.vars);
        for (&pattern, &item) in patterns.iter().zip(&items) {
            // No lemma holds at a type that is not known, whatever it says of all types.
            if terms.has_unknown(item)
                || item != sym::HOLE && !pattern::matches(terms, pattern, item, &mut binding)
            {
                return None;
            }
        }
        let [from, to, instances, conditions] =
            [rule.from, rule.to, rule.instances, rule.conditions]
                .map(|part| pattern::instantiate_partly(terms, part, &binding));
        Some(DirectedLemma { from, to, instances, conditions, ..rule })
    }

    /// `rule` without the instances that hold whatever else it matches. `None` if one fails.
    fn settle_instances(&mut self, rule: DirectedLemma) -> Option<DirectedLemma> {
        let mut open = Items::new();
        for &instance in self.terms.owned_items(rule.instances).iter().skip(1) {
            if self.terms.has_meta(instance) {
                open.push(instance);
            } else if !self.holds(instance) {
                return None;
            }
        }
        Some(DirectedLemma { instances: self.terms.apply(sym::HOLE, &open), ..rule })
    }
}
