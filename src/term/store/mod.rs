//! The arena that interns terms: equal terms get one id, so comparing ids compares terms.
//!
//! When a term is made, the store works out its size, its depth and whether it holds a binder, a
//! pattern variable and so on. Most walks over terms use those flags to skip whole subterms.

mod layer;
mod rollback;
mod skeleton;

pub(super) use layer::Layer;
pub(crate) use rollback::Mark;

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::id::{BODY, Term};
use super::sym;
use crate::limits;

/// The items of a list, owned, so that the store can grow while they are walked.
pub(crate) type Items = SmallVec<[Term; 6]>;

/// Which kind of atom a term is, or that it is a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Kind {
    /// A name of the theory.
    Const,
    /// A variable of the goal. It never equals a constant, whatever its name.
    Local,
    /// A lemma's or instance's variable, by its position among them.
    Meta(u32),
    /// A bound variable, by its de Bruijn index.
    Var(u32),
    /// The digits of a numeral.
    Digits,
    List,
}

// Flags of a term. Each `HAS_` flag is set on a list if it is set on one of its items.
const HAS_META: u8 = 1;
const HAS_LOCAL: u8 = 2;
const HAS_BINDER: u8 = 4;
const HAS_BIT: u8 = 8;
/// Set on a term once it is an item of a list, other than as the name of a binder.
const IS_ITEM: u8 = 16;
const HAS_OPAQUE: u8 = 32;
const HAS_UNKNOWN: u8 = 64;
const HAS_PROOF: u8 = 128;

/// What the store records about one term.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct TermData {
    kind: Kind,
    flags: u8,
    depth: u16,
    /// One more than the largest index of a variable that is bound outside the term.
    loose: u32,
    /// See [`Terms::size`].
    size: u32,
    /// See [`Terms::bytes`].
    bytes: u32,
    /// The range of an atom's text or of a list's items.
    start: u32,
    len: u32,
    hash: u32,
    /// For an atom: a bit for each item that is fixed in the lists that the atom heads.
    /// For a list: the id of its skeleton once that is cached, and 0 until then.
    extra: u32,
}

/// An arena of terms. A clone keeps every id, so each worker extends its own copy of a theory's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Terms {
    /// By the index of a term.
    nodes: Vec<TermData>,
    /// The items of all lists, end to end.
    items: Vec<Term>,
    /// The text of all atoms, end to end.
    text: String,
    /// Finds the terms up to the last mark, which survive a roll back.
    #[serde(skip)]
    stable: HashTable<Term>,
    /// Finds the terms since the last mark. A goal has few, so this table stays in the CPU's cache.
    #[serde(skip)]
    recent: HashTable<Term>,
    /// The number of terms in `stable`.
    #[serde(skip)]
    stable_count: usize,
    /// The lists whose skeleton is cached.
    with_skeleton: Vec<Term>,
    /// How many of `with_skeleton` are known to keep their skeleton through a roll back.
    stable_skeletons: usize,
    /// A log for undoing [`Terms::fix`]: each atom with its earlier mask of fixed items.
    #[serde(skip)]
    fixes: Vec<(Term, u32)>,
    /// The cache of [`Terms::canonical`].
    #[serde(skip)]
    pub(super) canonical: FxHashMap<Term, Term>,
}

/// Repeats a hash in both halves of a `u64`, since the hash table uses both high and low bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn hash_of(value: impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            nodes: Vec::new(),
            items: Vec::new(),
            text: String::new(),
            stable: HashTable::new(),
            recent: HashTable::new(),
            stable_count: 0,
            with_skeleton: Vec::new(),
            stable_skeletons: 0,
            fixes: Vec::new(),
            canonical: FxHashMap::default(),
        };
        for &(constant, text, fixed) in sym::ALL {
            terms.constant(text);
            (0..fixed).for_each(|position| terms.fix(constant, position));
        }
        let unknown = terms.local("_");
        debug_assert_eq!(unknown, sym::UNKNOWN);
        terms
    }
}

impl Terms {
    pub fn constant(&mut self, name: &str) -> Term {
        self.atom(Kind::Const, name)
    }

    pub fn find_constant(&self, name: &str) -> Option<Term> {
        self.find_atom(Kind::Const, name, hash_of((Kind::Const, name)))
    }

    /// Whether some list may hold a constant or a goal's variable that is called `name`. The name
    /// of a binder does not count. `false` is certain, and `true` is not.
    pub fn may_mention(&self, name: &str) -> bool {
        let find = |kind| self.find_atom(kind, name, hash_of((kind, name)));
        [Kind::Const, Kind::Local]
            .into_iter()
            .filter_map(find)
            .any(|atom| self.node(atom).flags & IS_ITEM != 0)
    }

    /// A goal's variable. It inherits the fixed arguments of a declared constant of the same name.
    pub fn local(&mut self, name: &str) -> Term {
        let known = self.nodes.len();
        let local = self.atom(Kind::Local, name);
        if local.index() >= known
            && let Some(constant) = self.find_constant(name).filter(|c| c.index() >= sym::ALL.len())
        {
            self.nodes[local.index()].extra = self.node(constant).extra;
        }
        local
    }

    /// A pattern variable. `name` comes without the `?`.
    pub fn meta(&mut self, index: usize, name: &str) -> Term {
        self.atom(Kind::Meta(index as u32), name)
    }

    /// The bound variable with this de Bruijn index.
    pub fn var(&mut self, index: u32) -> Term {
        self.atom(Kind::Var(index), "")
    }

    pub(super) fn atom(&mut self, kind: Kind, text: &str) -> Term {
        let hash = hash_of((kind, text));
        if let Some(term) = self.find_atom(kind, text, hash) {
            return term;
        }
        let (flags, loose) = match kind {
            Kind::Meta(_) => (HAS_META, 0),
            Kind::Local if text == "_" => (HAS_LOCAL | HAS_UNKNOWN, 0),
            Kind::Local => (HAS_LOCAL, 0),
            // No rule looks into a proof, whether its text is known or not.
            Kind::Const if text.starts_with(sym::OPAQUE_PREFIX) || text == "⋯" => (HAS_OPAQUE, 0),
            Kind::Var(index) => (0, index + 1),
            _ => (0, 0),
        };
        let start = self.text.len() as u32;
        let len = text.len() as u32;
        self.text.push_str(text);
        self.push(TermData {
            kind,
            flags,
            depth: 0,
            loose,
            size: 1,
            bytes: len.max(2),
            start,
            len,
            hash,
            extra: 0,
        })
    }

    fn find_atom(&self, kind: Kind, text: &str, hash: u32) -> Option<Term> {
        let is_equal = |&term: &Term| self.kind(term) == kind && self.text(term) == text;
        self.stable
            .find(widen(hash), is_equal)
            .or_else(|| self.recent.find(widen(hash), is_equal))
            .copied()
    }

    /// The list of exactly these items. See [`Terms::apply`] for a head that may be a list.
    pub fn list(&mut self, items: &[Term]) -> Term {
        debug_assert!(!items.is_empty(), "a list has a head");
        let mut mixed = 0u64;
        let mut newest = 0;
        for item in items {
            mixed = (mixed.rotate_left(23) ^ u64::from(item.0.get()))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            newest = newest.max(item.index());
        }
        let hash = (mixed >> 32) as u32;
        let is_equal = |&term: &Term| self.node(term).hash == hash && self.items(term) == items;
        // A list that has a recent item cannot be older than the last mark.
        let may_be_stable = newest < self.stable_count;
        let stable = if may_be_stable { self.stable.find(widen(hash), is_equal) } else { None };
        match stable.or_else(|| self.recent.find(widen(hash), is_equal)) {
            Some(&term) => term,
            None => self.new_list(items, hash),
        }
    }

    fn new_list(&mut self, items: &[Term], hash: u32) -> Term {
        let start = self.items.len() as u32;
        let len = items.len() as u32;
        let flags = match items[0] {
            sym::LAMBDA | sym::FORALL => HAS_BINDER,
            sym::BIT0 | sym::BIT1 => HAS_BIT,
            sym::PROOF => HAS_PROOF,
            _ => 0,
        };
        let kind = Kind::List;
        let mut node = TermData {
            kind,
            flags,
            depth: 0,
            loose: 0,
            size: 0,
            bytes: 1,
            start,
            len,
            hash,
            extra: 0,
        };
        for (index, &item) in items.iter().enumerate() {
            let item = &mut self.nodes[item.index()];
            let is_binder_name = flags == HAS_BINDER && index == 1;
            item.flags |= if is_binder_name { 0 } else { IS_ITEM };
            let bound_here = u32::from(flags == HAS_BINDER && index == BODY);
            node.flags |= item.flags & !IS_ITEM;
            node.depth = node.depth.max(item.depth.saturating_add(1));
            node.loose = node.loose.max(item.loose.saturating_sub(bound_here));
            node.size = node.size.saturating_add(item.size);
            node.bytes = node.bytes.saturating_add(item.bytes).saturating_add(1);
        }
        // Opaque text and relations settle the unknown types within them, so the flag stops here.
        // Only an ascription still depends on the type that it gives its term.
        let is_relation =
            matches!(items, [sym::EQ | sym::NE | sym::LT | sym::LE | sym::GT | sym::GE, _, _, _]);
        if is_relation || self.is_opaque(items[0]) {
            let ascribed = if items[0] == sym::ASCRIBE { items.get(1) } else { None };
            node.flags &= !HAS_UNKNOWN | ascribed.map_or(0, |&ty| self.node(ty).flags);
        }
        self.items.extend_from_slice(items);
        self.push(node)
    }

    fn push(&mut self, node: TermData) -> Term {
        let term = Term::from_index(self.nodes.len());
        let hash = widen(node.hash);
        self.nodes.push(node);
        self.recent.insert_unique(hash, term, |term| widen(self.nodes[term.index()].hash));
        term
    }

    fn node(&self, term: Term) -> &TermData {
        &self.nodes[term.index()]
    }

    pub fn kind(&self, term: Term) -> Kind {
        self.node(term).kind
    }

    /// An atom's name or digits; empty for a list or a bound variable.
    pub fn text(&self, term: Term) -> &str {
        match self.node(term) {
            TermData { kind: Kind::List, .. } => "",
            node => &self.text[node.start as usize..(node.start + node.len) as usize],
        }
    }

    /// A list's items, head first; empty for an atom.
    pub fn items(&self, term: Term) -> &[Term] {
        match self.node(term) {
            node @ TermData { kind: Kind::List, .. } => {
                &self.items[node.start as usize..(node.start + node.len) as usize]
            }
            _ => &[],
        }
    }

    /// A copy of [`Terms::items`], for a caller that makes terms while it walks them.
    pub fn owned_items(&self, term: Term) -> Items {
        // Most lists are short, and copying a fixed number of items is faster than a call to
        // `memcpy`.
        let items = self.items(term);
        let start = self.node(term).start as usize;
        match self.items.get(start..).and_then(<[Term]>::first_chunk) {
            Some(&chunk) if items.len() <= chunk.len() => {
                Items::from_buf_and_len(chunk, items.len())
            }
            _ => Items::from_slice(items),
        }
    }

    /// A list's item 0, or the atom itself.
    pub fn head(&self, term: Term) -> Term {
        self.items(term).first().copied().unwrap_or(term)
    }

    /// The head of `term`, if it is a constant that every term which is [`same`](Terms::same) has
    /// too.
    pub fn rigid_head(&self, term: Term) -> Option<Term> {
        let is_binder = |head| matches!(head, sym::LAMBDA | sym::FORALL | sym::ARROW | sym::HOLE);
        Some(self.head(term)).filter(|&head| self.kind(head) == Kind::Const && !is_binder(head))
    }

    pub fn depth(&self, term: Term) -> usize {
        self.node(term).depth.into()
    }

    /// The number of atoms that the term has when printed.
    pub fn size(&self, term: Term) -> usize {
        self.node(term).size as usize
    }

    /// About the length of the term in the exchange format.
    pub fn bytes(&self, term: Term) -> usize {
        self.node(term).bytes as usize
    }

    /// Whether a term that rewriting has grown can still be walked and printed, and the store has
    /// room for more.
    pub fn is_within_limits(&self, term: Term) -> bool {
        self.depth(term) <= limits::GROWN_NESTING
            && self.size(term) <= limits::GROWN_SIZE
            && self.bytes(term) <= limits::GROWN_BYTES
            && !self.is_full()
    }

    /// The number of enclosing binders that the term reaches; 0 for a closed term.
    pub fn loose(&self, term: Term) -> u32 {
        self.node(term).loose
    }

    pub fn has_meta(&self, term: Term) -> bool {
        self.node(term).flags & HAS_META != 0
    }

    pub fn has_local(&self, term: Term) -> bool {
        self.node(term).flags & HAS_LOCAL != 0
    }

    pub fn has_binder(&self, term: Term) -> bool {
        self.node(term).flags & HAS_BINDER != 0
    }

    pub fn has_proof(&self, term: Term) -> bool {
        self.node(term).flags & HAS_PROOF != 0
    }

    /// Whether `term` is *opaque*: Lean text that the reader does not understand, or an application
    /// of such text.
    pub fn is_opaque(&self, term: Term) -> bool {
        let head = self.node(self.head(term));
        head.kind == Kind::Const && head.flags & HAS_OPAQUE != 0
    }

    pub fn has_opaque(&self, term: Term) -> bool {
        self.node(term).flags & HAS_OPAQUE != 0
    }

    /// Whether [`sym::UNKNOWN`] occurs in `term`, outside opaque text and relations. Two
    /// occurrences need not be the same type, so a term of such a type has a meaning only where it
    /// stands.
    pub fn has_unknown(&self, term: Term) -> bool {
        self.node(term).flags & HAS_UNKNOWN != 0
    }

    pub(super) fn has_bit(&self, term: Term) -> bool {
        self.node(term).flags & HAS_BIT != 0
    }

    /// An order on terms that depends on their structure alone, and not on their ids.
    pub fn compare(&self, a: Term, b: Term) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        let outline = |term| (self.kind(term), self.text(term), self.items(term).len());
        let mut pairs = self.items(a).iter().zip(self.items(b));
        outline(a).cmp(&outline(b)).then_with(|| {
            pairs.find(|(a, b)| a != b).map_or(Ordering::Equal, |(&a, &b)| self.compare(a, b))
        })
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.nodes.len()
    }
}
