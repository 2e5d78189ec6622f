//! Groups the lemmas by the functions and types at the top of their patterns.
//!
//! This is a discrimination tree of two levels. The first level is the *root* of a pattern, and
//! the second is its *key*: the operand that narrows the lookup most. For example, the pattern
//! `↑m + ↑n` of `Nat.cast_add` lies under the root "`+` in any type" and the key "a cast from `ℕ`".
//!
//! Adding a lemma takes constant time, and so does finding the few lemmas that share a root and a
//! key with a term. The [index](super::index) then specializes them to the term's types.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::rule::RuleSet;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::{Lemma, LemmaId};

/// A lemma, and whether it runs from right to left.
pub(super) type LemmaDirection = (LemmaId, bool);

/// A function with the head of one of its types. The type is a hole if a pattern takes any type.
type TypedHead = (Term, Term);

/// The lemmas of one set that share a root.
#[derive(Default)]
struct Bucket {
    unkeyed: Vec<LemmaDirection>,
    /// The items at which the other lemmas have their keys.
    key_positions: Vec<usize>,
    /// A bit for each item at which some lemma has neither a cast nor a numeral.
    without_cast: u32,
    keyed: FxHashMap<(usize, TypedHead), Vec<LemmaDirection>>,
}

#[derive(Default)]
pub(super) struct LemmaTable {
    by_root: FxHashMap<(RuleSet, TypedHead), Bucket>,
    by_head: FxHashMap<(RuleSet, Term), Vec<LemmaDirection>>,
    /// Each combination that occurs of a set, a root's head, a key's position and the key's head.
    pairs: FxHashSet<(RuleSet, Term, usize, Term)>,
    /// For each head, by the index of its term: a bit for each set that has lemmas for it.
    sets: Vec<u8>,
}

impl LemmaTable {
    pub fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        for &(set, reverse) in lemma.label.map_or(&[][..], RuleSet::of) {
            // A side that is a variable, or is headed by one, lands under a head that no goal has.
            let (from, _) = lemma.sides(reverse);
            let entry = (id, reverse);
            let head = terms.head(from);
            self.sets.resize(self.sets.len().max(head.index() + 1), 0);
            self.sets[head.index()] |= set.bit();
            self.by_head.entry((set, head)).or_default().push(entry);
            let bucket = self.by_root.entry((set, typed_head(terms, from))).or_default();
            bucket.without_cast |= !cast_operands(terms, from);
            let Some((position, operand)) = key_operand(terms, from) else {
                bucket.unkeyed.push(entry);
                continue;
            };
            if !bucket.key_positions.contains(&position) {
                bucket.key_positions.push(position);
            }
            bucket.keyed.entry((position, typed_head(terms, operand))).or_default().push(entry);
            self.pairs.insert((set, head, position, terms.head(operand)));
        }
    }

    pub fn has_root(&self, set: RuleSet, head: Term) -> bool {
        self.sets.get(head.index()).is_some_and(|sets| sets & set.bit() != 0)
    }

    pub fn has_key(&self, set: RuleSet, root: Term, position: usize, head: Term) -> bool {
        self.pairs.contains(&(set, root, position, head))
    }

    pub fn by_head(&self, set: RuleSet, head: Term) -> &[LemmaDirection] {
        self.by_head.get(&(set, head)).map_or(&[], Vec::as_slice)
    }

    /// The buckets whose lemmas may match the operator `root`.
    fn buckets(&self, terms: &Terms, set: RuleSet, root: Term) -> impl Iterator<Item = &Bucket> {
        matching_heads(terms, root).into_iter().filter_map(move |key| self.by_root.get(&(set, key)))
    }

    pub fn unkeyed(&self, terms: &Terms, set: RuleSet, root: Term) -> Vec<LemmaDirection> {
        self.buckets(terms, set, root).flat_map(|bucket| &bucket.unkeyed).copied().collect()
    }

    /// The items at which the lemmas for `root` have their keys, in order.
    pub fn key_positions(&self, terms: &Terms, set: RuleSet, root: Term) -> Vec<usize> {
        let key_positions = self.buckets(terms, set, root).flat_map(|bucket| &bucket.key_positions);
        let mut key_positions: Vec<usize> = key_positions.copied().collect();
        key_positions.retain(|&position| position < terms.items(root).len());
        key_positions.sort_unstable();
        key_positions.dedup();
        key_positions
    }

    /// A bit for each item of `root` at which every rule has a cast or a numeral.
    pub fn needed_casts(&self, terms: &Terms, set: RuleSet, root: Term) -> u32 {
        !self
            .buckets(terms, set, root)
            .fold(0, |without_cast, bucket| without_cast | bucket.without_cast)
    }

    /// The lemmas for `root` whose key is item `position` and may match the operator `operand`.
    pub fn keyed(
        &self,
        terms: &Terms,
        set: RuleSet,
        root: Term,
        position: usize,
        operand: Term,
    ) -> Vec<LemmaDirection> {
        let mut entries = Vec::new();
        for bucket in self.buckets(terms, set, root) {
            for key in matching_heads(terms, operand) {
                entries.extend(bucket.keyed.get(&(position, key)).into_iter().flatten());
            }
        }
        entries
    }
}

/// The head of the first type of `term`. For a cast, the heads of both its types.
fn types(terms: &Terms, term: Term) -> impl Iterator<Item = Term> {
    let count = match terms.head(term) {
        sym::CAST => 2,
        // Digits and names are no types.
        sym::NUMERAL | sym::LAMBDA | sym::FORALL => 0,
        head => usize::from(terms.is_fixed(head, 1)),
    };
    terms.items(term).iter().skip(1).take(count).filter_map(|&ty| terms.rigid_head(ty))
}

/// Where a pattern is filed. Of a cast's two types, the one that was declared later counts, since
/// it has fewer lemmas.
fn typed_head(terms: &Terms, pattern: Term) -> TypedHead {
    let ty = types(terms, pattern).max_by_key(|ty| ty.index());
    (terms.head(pattern), ty.unwrap_or(sym::HOLE))
}

/// Where the patterns that may match `term` are filed.
fn matching_heads(terms: &Terms, term: Term) -> SmallVec<[TypedHead; 3]> {
    let all = types(terms, term).chain([sym::HOLE]).map(|ty| (terms.head(term), ty));
    let mut matching_heads: SmallVec<_> = all.collect();
    matching_heads.dedup();
    matching_heads
}

/// The key of a pattern, with its position: the first operand that is a cast, or else the first
/// that is headed by a constant. A binder neither has a key nor is one, since η can add or drop it.
fn key_operand(terms: &Terms, pattern: Term) -> Option<(usize, Term)> {
    if terms.as_binder(pattern).is_some() {
        return None;
    }
    let can_be_key = |&(_, operand): &(usize, Term)| match terms.head(operand) {
        // A lookup takes any key that is headed by `↑` for a cast with exactly one operand.
        sym::CAST => terms.as_cast(operand).is_some(),
        head => terms.kind(head) == Kind::Const && terms.as_binder(operand).is_none(),
    };
    let rigid = terms.operands(pattern).filter(can_be_key);
    rigid.min_by_key(|&(_, operand)| terms.as_cast(operand).is_none())
}

/// A bit for each item of `pattern` that is a cast or a numeral.
fn cast_operands(terms: &Terms, pattern: Term) -> u32 {
    let is_cast = |&(_, it): &_| terms.as_cast(it).is_some() || terms.head(it) == sym::NUMERAL;
    let casts = terms.operands(pattern).filter(is_cast);
    casts.fold(0, |mask, (index, _)| mask | 1u32.checked_shl(index as u32).unwrap_or(0))
}
