//! Finds the few rules that can rewrite a term.
//!
//! A rule is specialized twice: to the skeleton of a term (`+` in `ℝ`), then to that of one
//! operand, its anchor (a cast from `ℕ`). That mostly settles its types and so its instances.
//! Both stages are cached across goals, so the cost of a lookup does not grow with the rule set.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Workspace;
use crate::term::{Items, Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Context, Label, Lemma, LemmaId, Theory};

/// The sets of directed lemmas that `norm_cast` rewrites with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleSet {
    /// Elim lemmas, and move lemmas from right to left.
    Up,
    /// Move and squash lemmas.
    Down,
    Squash,
}

impl RuleSet {
    fn bit(self) -> u8 {
        1 << self as u8
    }

    /// The sets that a label puts a lemma in, each with whether it runs from right to left there.
    pub fn of(label: Label) -> &'static [(Self, bool)] {
        match label {
            Label::Elim => &[(Self::Up, false)],
            Label::Move => &[(Self::Up, true), (Self::Down, false)],
            Label::Squash => &[(Self::Down, false), (Self::Squash, false)],
        }
    }
}

/// A lemma in one direction, with some of its variables perhaps filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directed {
    pub lemma: LemmaId,
    pub reverse: bool,
    /// Lower comes first: the higher priority, then the lemma declared later.
    pub rank: (Reverse<u32>, Reverse<LemmaId>),
    pub vars: usize,
    pub from: Term,
    pub to: Term,
    /// A hole applied to the instances that are not yet known to hold.
    pub(super) instances: Term,
    /// A hole applied to the conditions.
    conditions: Term,
}

impl Directed {
    pub fn new(terms: &mut Terms, theory: &Theory, id: LemmaId, reverse: bool) -> Self {
        let lemma = theory.lemma(id);
        let (from, to) = lemma.sides(reverse);
        Self {
            lemma: id,
            reverse,
            rank: (Reverse(lemma.priority), Reverse(id)),
            vars: lemma.vars.len(),
            from,
            to,
            instances: terms.apply(sym::HOLE, &lemma.instances),
            conditions: terms.apply(sym::HOLE, &lemma.conditions),
        }
    }

    pub fn conditions(&self, terms: &Terms) -> Items {
        Items::from_slice(terms.items(self.conditions).get(1..).unwrap_or_default())
    }

    /// The operand of `from` that narrows the lookup most: its first cast, else its first constant.
    fn anchor(&self, terms: &Terms) -> Option<(usize, Term)> {
        let is_rigid = |&(_, operand): &(usize, Term)| {
            terms.kind(terms.head(operand)) == Kind::Const
                // An anchor headed by `↑` is taken for a cast with one operand.
                && (terms.head(operand) == sym::CAST) == terms.as_cast(operand).is_some()
                && terms.as_binder(operand).is_none()
                && terms.as_binder(self.from).is_none()
        };
        let rigid = terms.operands(self.from).filter(is_rigid);
        rigid.min_by_key(|&(_, operand)| terms.as_cast(operand).is_none())
    }

    /// A bit for each operand of `from` that is a cast.
    fn cast_operands(&self, terms: &Terms) -> u32 {
        let casts = terms.operands(self.from).filter(|&(_, item)| terms.as_cast(item).is_some());
        casts.fold(0, |mask, (index, _)| mask | 1u32.checked_shl(index as u32).unwrap_or(0))
    }
}

/// The rules of one set, specialized to one skeleton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Root(usize);

/// Where some rules of a [`Root`] have their anchor, and what they need of a term's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Anchor {
    pub position: usize,
    pub head: Term,
    /// A bit for each operand that must be a cast.
    pub casts: u32,
}

#[derive(Default)]
struct Specialized {
    unanchored: Range<usize>,
    anchored: Vec<Directed>,
    anchors: Vec<Anchor>,
}

#[derive(Default)]
pub(super) struct Index {
    by_head: FxHashMap<(RuleSet, Term), Vec<(LemmaId, bool)>>,
    /// By a head's index, a bit for each set that has rules for it.
    sets: Vec<u8>,
    roots: FxHashMap<(RuleSet, Context, Term), Option<Root>>,
    specialized: Vec<Specialized>,
    anchored: FxHashMap<(Root, usize, Term), Range<usize>>,
    /// The rules that the ranges point into. Those of one range are in order of rank.
    rules: Vec<Directed>,
}

impl Index {
    pub fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        for &(set, reverse) in lemma.label.map_or(&[][..], RuleSet::of) {
            // A side that is a variable, or headed by one, lands under a head that no goal has.
            let head = terms.head(lemma.sides(reverse).0);
            self.sets.resize(self.sets.len().max(head.index() + 1), 0);
            self.sets[head.index()] |= set.bit();
            self.by_head.entry((set, head)).or_default().push((id, reverse));
        }
    }

    pub fn len(&self) -> usize {
        self.roots.len() + self.anchored.len()
    }
}

impl Workspace {
    /// The rules of `set` that may rewrite `term` at its root, in order of rank.
    pub fn rules_for(&mut self, set: RuleSet, term: Term) -> SmallVec<[Directed; 4]> {
        let mut rules = SmallVec::new();
        self.find_rules(set, term, |found| {
            rules.extend_from_slice(found);
            None::<()>
        });
        rules.sort_unstable_by_key(|rule: &Directed| rule.rank);
        rules
    }

    /// The rule of `set` that `lemma` gives at the types of `term`, if it may rewrite it.
    pub fn rule_for(&mut self, set: RuleSet, lemma: LemmaId, term: Term) -> Option<Directed> {
        self.find_rules(set, term, |found| found.iter().find(|rule| rule.lemma == lemma).copied())
    }

    /// Shows `pick` the rules that may rewrite `term`, some at a time, until it picks something.
    fn find_rules<T>(
        &mut self,
        set: RuleSet,
        term: Term,
        mut pick: impl FnMut(&[Directed]) -> Option<T>,
    ) -> Option<T> {
        let root = self.root(set, term)?;
        let mut looked_at = usize::MAX;
        pick(self.unanchored(root)).or_else(|| {
            (0..self.anchors(root).len()).find_map(|at| {
                let Anchor { position, head, .. } = self.anchors(root)[at];
                let operand = self.terms.items(term)[position];
                (position != looked_at && self.terms.head(operand) == head).then_some(())?;
                looked_at = position;
                pick(self.anchored(root, position, operand))
            })
        })
    }

    /// Whether `set` has a lemma for terms with this head.
    pub fn has_rules(&self, set: RuleSet, head: Term) -> bool {
        self.index.sets.get(head.index()).is_some_and(|sets| sets & set.bit() != 0)
    }

    /// The lemmas of `set` for terms with this head, whatever their types, each with its direction.
    pub fn lemmas_at(&self, set: RuleSet, head: Term) -> &[(LemmaId, bool)] {
        self.index.by_head.get(&(set, head)).map_or(&[], Vec::as_slice)
    }

    /// The rules of `set` for the skeleton of `term`. `None` where there are none.
    pub fn root(&mut self, set: RuleSet, term: Term) -> Option<Root> {
        let head = self.terms.head(term);
        if !self.has_rules(set, head) {
            return None;
        }
        let outline = self.outline(term);
        if let Some(&known) = self.index.roots.get(&(set, self.context, outline)) {
            return known;
        }
        let lemmas = self.index.by_head.get(&(set, head))?.clone();
        let root = self.specialize_root(&lemmas, outline);
        self.index.roots.insert((set, self.context, outline), root);
        root
    }

    pub fn unanchored(&self, root: Root) -> &[Directed] {
        &self.index.rules[self.index.specialized[root.0].unanchored.clone()]
    }

    /// The distinct anchors of a root's rules, by position.
    pub fn anchors(&self, root: Root) -> &[Anchor] {
        &self.index.specialized[root.0].anchors
    }

    /// The rules of `root` whose anchor, at `position`, fits the skeleton of `operand`.
    pub fn anchored(&mut self, root: Root, position: usize, operand: Term) -> &[Directed] {
        let outline = self.outline(operand);
        let range = match self.index.anchored.get(&(root, position, outline)) {
            Some(known) => known.clone(),
            None => {
                let start = self.index.rules.len();
                for rule in self.index.specialized[root.0].anchored.clone() {
                    if let Some((at, anchor)) = rule.anchor(&self.terms)
                        && at == position
                        && self.terms.items(anchor).len() == self.terms.items(outline).len()
                        && let Some(rule) = self.specialize(rule, anchor, outline)
                        && !self.is_repeated(&rule, start)
                        && let Some(rule) = self.settle_instances(rule)
                    {
                        self.index.rules.push(rule);
                    }
                }
                self.index
                    .anchored
                    .insert((root, position, outline), start..self.index.rules.len());
                start..self.index.rules.len()
            }
        };
        &self.index.rules[range]
    }

    /// Whether a rule from `start` on rewrites all that `rule` does, alike and unconditionally.
    /// Mathlib has several lemmas for `↑(m + n)` in `ℤ`.
    fn is_repeated(&mut self, rule: &Directed, start: usize) -> bool {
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

    fn specialize_root(&mut self, lemmas: &[(LemmaId, bool)], outline: Term) -> Option<Root> {
        let general =
            |&(id, reverse): &_| Directed::new(&mut self.terms, &self.theory, id, reverse);
        let mut rules: Vec<Directed> = lemmas.iter().map(general).collect();
        rules.sort_unstable_by_key(|rule| rule.rank);
        let (start, mut found) = (self.index.rules.len(), Specialized::default());
        for rule in rules {
            let Some(rule) = self.specialize(rule, rule.from, outline) else { continue };
            if let Some((position, operand)) = rule.anchor(&self.terms) {
                let (head, casts) = (self.terms.head(operand), rule.cast_operands(&self.terms));
                let anchor = Anchor { position, head, casts };
                if !found.anchors.contains(&anchor) {
                    found.anchors.push(anchor);
                }
                found.anchored.push(rule);
            } else if let Some(rule) = self.settle_instances(rule) {
                self.index.rules.push(rule);
            }
        }
        found.unanchored = start..self.index.rules.len();
        found.anchors.sort_by_key(|anchor| anchor.position);
        (!found.unanchored.is_empty() || !found.anchors.is_empty()).then(|| {
            self.index.specialized.push(found);
            Root(self.index.specialized.len() - 1)
        })
    }

    /// `rule` with the variables that the fixed items of `outline` give to its part `part`.
    fn specialize(&mut self, rule: Directed, part: Term, outline: Term) -> Option<Directed> {
        let terms = &mut self.terms;
        let (patterns, items) = (terms.owned_items(part), terms.owned_items(outline));
        if terms.head(part) != terms.head(outline) || patterns.len() > items.len() {
            return None;
        }
        let mut binding: Binding = pattern::unbound(rule.vars);
        for (&pattern, &item) in patterns.iter().zip(&items) {
            if item != sym::HOLE && !pattern::matches(terms, pattern, item, &mut binding) {
                return None;
            }
        }
        let [from, to, instances, conditions] =
            [rule.from, rule.to, rule.instances, rule.conditions]
                .map(|part| pattern::instantiate_partly(terms, part, &binding));
        Some(Directed { from, to, instances, conditions, ..rule })
    }

    /// `rule` without the instances that hold whatever else it matches. `None` if one fails.
    fn settle_instances(&mut self, rule: Directed) -> Option<Directed> {
        let mut open = Items::new();
        for &instance in self.terms.owned_items(rule.instances).iter().skip(1) {
            if self.terms.has_meta(instance) {
                open.push(instance);
            } else if !self.holds(instance) {
                return None;
            }
        }
        Some(Directed { instances: self.terms.apply(sym::HOLE, &open), ..rule })
    }
}
