//! The id of a term.

use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};

/// The index of the body in `(λ x T body)` and `(∀ x T body)`.
pub(crate) const BODY: usize = 3;

/// A term of one store. It has no order: ids depend on what the store has seen before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Term(pub(super) NonZeroU32);

impl Term {
    pub(super) const fn from_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}
