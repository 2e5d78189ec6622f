//! Files each rule under the functions and types at the top of its pattern.
//!
//! A rule has a root, such as `+` in `ℝ`, and mostly an anchor: the operand that narrows the lookup
//! most, such as a cast from `ℕ`. Filing a lemma takes constant time, and so does finding the few
//! that share a root and an anchor with a term.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::rule::RuleSet;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::{Lemma, LemmaId};

/// A lemma, and whether it runs from right to left.
pub(super) type Entry = (LemmaId, bool);

/// A function with the head of one of its types, which is a hole where a pattern takes any.
type Operator = (Term, Term);

#[derive(Default)]
struct Shelf {
    unanchored: Vec<Entry>,
    /// The positions at which rules have their anchors.
    anchors: Vec<usize>,
    /// A bit for each item at which some rule does without a cast or a numeral.
    free: u32,
    anchored: FxHashMap<(usize, Operator), Vec<Entry>>,
}

#[derive(Default)]
pub(super) struct Shelves {
    by_root: FxHashMap<(RuleSet, Operator), Shelf>,
    by_head: FxHashMap<(RuleSet, Term), Vec<Entry>>,
    /// The heads of each root and its anchor, with the anchor's position.
    pairs: FxHashSet<(RuleSet, Term, usize, Term)>,
    /// By a head's index, a bit for each set that has rules for it.
    sets: Vec<u8>,
}

impl Shelves {
    pub fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        for &(set, reverse) in lemma.label.map_or(&[][..], RuleSet::of) {
            // A side that is a variable, or headed by one, lands under a head that no goal has.
            let (from, entry) = (lemma.sides(reverse).0, (id, reverse));
            let head = terms.head(from);
            self.sets.resize(self.sets.len().max(head.index() + 1), 0);
            self.sets[head.index()] |= set.bit();
            self.by_head.entry((set, head)).or_default().push(entry);
            let shelf = self.by_root.entry((set, operator(terms, from))).or_default();
            shelf.free |= !cast_operands(terms, from);
            let Some((position, operand)) = anchor(terms, from) else {
                shelf.unanchored.push(entry);
                continue;
            };
            shelf.anchors.extend((!shelf.anchors.contains(&position)).then_some(position));
            shelf.anchored.entry((position, operator(terms, operand))).or_default().push(entry);
            self.pairs.insert((set, head, position, terms.head(operand)));
        }
    }

    pub fn has_root(&self, set: RuleSet, head: Term) -> bool {
        self.sets.get(head.index()).is_some_and(|sets| sets & set.bit() != 0)
    }

    pub fn has_anchor(&self, set: RuleSet, root: Term, position: usize, head: Term) -> bool {
        self.pairs.contains(&(set, root, position, head))
    }

    pub fn by_head(&self, set: RuleSet, head: Term) -> &[Entry] {
        self.by_head.get(&(set, head)).map_or(&[], Vec::as_slice)
    }

    fn shelves(&self, terms: &Terms, set: RuleSet, root: Term) -> impl Iterator<Item = &Shelf> {
        keys(terms, root).into_iter().filter_map(move |key| self.by_root.get(&(set, key)))
    }

    pub fn unanchored(&self, terms: &Terms, set: RuleSet, root: Term) -> Vec<Entry> {
        self.shelves(terms, set, root).flat_map(|shelf| &shelf.unanchored).copied().collect()
    }

    /// The positions at which rules for `root` have their anchors, in order.
    pub fn anchors(&self, terms: &Terms, set: RuleSet, root: Term) -> Vec<usize> {
        let anchors = self.shelves(terms, set, root).flat_map(|shelf| &shelf.anchors);
        let mut anchors: Vec<usize> = anchors.copied().collect();
        anchors.retain(|&position| position < terms.items(root).len());
        anchors.sort_unstable();
        anchors.dedup();
        anchors
    }

    /// A bit for each item of `root` at which every rule has a cast or a numeral.
    pub fn needed_casts(&self, terms: &Terms, set: RuleSet, root: Term) -> u32 {
        !self.shelves(terms, set, root).fold(0, |free, shelf| free | shelf.free)
    }

    pub fn anchored(
        &self,
        terms: &Terms,
        (set, root): (RuleSet, Term),
        (position, operand): (usize, Term),
    ) -> Vec<Entry> {
        let mut entries = Vec::new();
        for shelf in self.shelves(terms, set, root) {
            for key in keys(terms, operand) {
                entries.extend(shelf.anchored.get(&(position, key)).into_iter().flatten());
            }
        }
        entries
    }
}

/// The heads of the first type of `term`, and for a cast those of both.
fn types(terms: &Terms, term: Term) -> impl Iterator<Item = Term> {
    let count = match terms.head(term) {
        sym::CAST => 2,
        // Digits and names are no types.
        sym::NUMERAL | sym::LAMBDA | sym::FORALL => 0,
        head => usize::from(terms.is_fixed(head, 1)),
    };
    terms.items(term).iter().skip(1).take(count).filter_map(|&ty| terms.rigid_head(ty))
}

/// Of two types the younger counts, which has fewer lemmas.
fn operator(terms: &Terms, pattern: Term) -> Operator {
    let ty = types(terms, pattern).max_by_key(|ty| ty.index());
    (terms.head(pattern), ty.unwrap_or(sym::HOLE))
}

/// The operators of the patterns that may match `term`.
fn keys(terms: &Terms, term: Term) -> SmallVec<[Operator; 3]> {
    let all = types(terms, term).chain([sym::HOLE]).map(|ty| (terms.head(term), ty));
    let mut keys: SmallVec<_> = all.collect();
    keys.dedup();
    keys
}

/// A pattern's first cast, else its first constant.
fn anchor(terms: &Terms, pattern: Term) -> Option<(usize, Term)> {
    let is_rigid = |&(_, operand): &(usize, Term)| {
        terms.kind(terms.head(operand)) == Kind::Const
            // An anchor headed by `↑` is taken for a cast with one operand.
            && (terms.head(operand) == sym::CAST) == terms.as_cast(operand).is_some()
            && terms.as_binder(operand).is_none()
            && terms.as_binder(pattern).is_none()
    };
    let rigid = terms.operands(pattern).filter(is_rigid);
    rigid.min_by_key(|&(_, operand)| terms.as_cast(operand).is_none())
}

fn cast_operands(terms: &Terms, pattern: Term) -> u32 {
    let is_cast = |&(_, it): &_| terms.as_cast(it).is_some() || terms.head(it) == sym::NUMERAL;
    let casts = terms.operands(pattern).filter(is_cast);
    casts.fold(0, |mask, (index, _)| mask | 1u32.checked_shl(index as u32).unwrap_or(0))
}
