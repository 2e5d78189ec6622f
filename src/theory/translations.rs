//! What Mathlib's `to_additive` and `to_dual` have said about a name. No engine reads it.

use serde::{Deserialize, Serialize};

use super::view::Site;

/// The attribute that makes a translation: `to_additive` or `to_dual`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Translator {
    Additive,
    Dual,
}

/// What one attribute has said about a name. For example, `to_additive` maps `Monoid` to
/// `AddMonoid`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Translation {
    pub site: Site,
    pub by: Translator,
    pub meaning: Counterpart,
}

/// What a name is translated to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Counterpart {
    /// The constant `name`, with the values at these two positions swapped.
    Constant { name: Box<str>, swap: Option<[usize; 2]> },
    /// A namespace, or a constant whose arguments are moved in a way that is not known.
    Name(Box<str>),
    /// The name has a counterpart, but not even the name of that counterpart is known.
    Unknown,
    /// The name is a type whose operations stay as they are, whatever its arguments.
    FixedType,
}
