//! The `egg` language: an operator with its types, over the operands that can be rewritten.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use egg::{Id, Language};
use smallvec::SmallVec;

use crate::term::{Term, sym};

/// The classes of an e-node's operands.
pub(crate) type Operands = SmallVec<[Id; 4]>;

/// Names the list of binders around a term, by their types. The default is the empty list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Scope(pub u32);

/// An e-node: an operator with its types, such as `+` in `ℤ` or the cast from `ℕ` to `ℝ`, over its
/// operands. Variables and numerals are leaves.
///
/// A leaf also holds the binders around it. Terms under different binders therefore never share a
/// class: a bound variable has one type, and nothing that is learned under a binder holds outside.
///
/// A node has a meaning only together with the [`Casts`](crate::egraph::Casts) that made it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The function, such as `+`.
    pub(crate) head: Term,
    /// The term with a hole for each operand, such as `(+ ℤ _ _)`. A binder keeps its variable's
    /// name.
    pub(crate) operator: Term,
    /// For a leaf, the binders around it. Any other node has the default.
    pub(crate) scope: Scope,
    pub(crate) operands: Operands,
}

impl Node {
    /// Numerals behave like casts from `ℕ`: a cast that is pushed onto either can be squashed.
    pub(super) fn is_cast_or_numeral(&self) -> bool {
        matches!(self.head, sym::CAST | sym::NUMERAL)
    }
}

/// `egg` sorts the nodes of a class in this order, to find them by operator. No result depends on
/// it.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |node: &Self| (node.head.index(), node.operator.index(), node.scope);
        key(self).cmp(&key(other)).then_with(|| self.operands.cmp(&other.operands))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64((self.operator.index() as u64) << 32 | u64::from(self.scope.0));
        self.operands.iter().for_each(|operand| operand.hash(state));
    }
}

impl Language for Node {
    /// The function, whatever its types.
    type Discriminant = usize;

    fn discriminant(&self) -> usize {
        self.head.index()
    }

    fn matches(&self, other: &Self) -> bool {
        (self.operator, self.scope) == (other.operator, other.scope)
    }

    fn children(&self) -> &[Id] {
        &self.operands
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands
    }
}
