//! What Mathlib's `to_additive` and `to_dual` have said about a name. No engine reads it.

use serde::{Deserialize, Serialize};

use super::view::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Translator {
    Additive,
    Dual,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Translation {
    pub site: Site,
    pub by: Translator,
    pub meaning: Counterpart,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Counterpart {
    /// The constant `name`, with the values at these two positions swapped.
    Constant { name: Box<str>, swap: Option<[usize; 2]> },
    /// A namespace, or a constant whose arguments are moved in a way that is not known.
    Name(Box<str>),
    /// There is one, but not even its name is known.
    Unknown,
    /// It is a type whose operations stay as they are, whatever its arguments.
    FixedType,
}
