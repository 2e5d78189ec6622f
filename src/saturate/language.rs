//! The `egg` language: an operator with its types, over the operands that can be rewritten.

use std::hash::{Hash, Hasher};

use egg::{Id, Language};
use smallvec::SmallVec;

/// The binders around a term, by their types. Terms of two scopes never share a class, so a bound
/// variable has one type, and nothing that is learned under a binder holds outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Scope(pub u32);

/// `head` and `skeleton` are the indices of terms. They come first in the order, which `egg` needs
/// to find a class's nodes by operator. No result depends on that order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    pub head: u32,
    pub skeleton: u32,
    pub scope: Scope,
    pub operands: SmallVec<[Id; 4]>,
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.skeleton) << 32 | u64::from(self.scope.0));
        self.operands.iter().for_each(|operand| operand.hash(state));
    }
}

impl Language for Node {
    type Discriminant = u32;

    fn discriminant(&self) -> u32 {
        self.head
    }

    fn matches(&self, other: &Self) -> bool {
        (self.skeleton, self.scope) == (other.skeleton, other.scope)
    }

    fn children(&self) -> &[Id] {
        &self.operands
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands
    }
}
