//! The constants of Lean and Mathlib that the reader has to know by name.
//!
//! All other knowledge of them is data, in `rules/prelude`.

use crate::theory::signatures::Link;

pub const SET: &str = "Set";
pub const MEMBERSHIP: &str = "Membership";
pub const SET_LIKE: &str = "SetLike";
pub const MEMBER: &str = "Membership.mem";
pub const SUBTYPE: &str = "Subtype";
pub const SUCCESSOR: &str = "Nat.succ";
/// The function behind a numeral.
pub const OF_NAT: &str = "OfNat.ofNat";
/// The function behind `⇑`.
pub const COE_FUNCTION: &str = "DFunLike.coe";
pub const SUBSINGLETON: &str = "Subsingleton";
/// The namespace of the instances on function types.
pub const PI: &str = "Pi";

/// Whether `class` is one of those that say which propositions `if` can test. Classically each has
/// an instance, and no term depends on which.
pub fn is_decidability(class: &str) -> bool {
    matches!(
        class,
        "Decidable"
            | "DecidableEq"
            | "DecidablePred"
            | "DecidableRel"
            | "DecidableLE"
            | "DecidableLT"
    )
}

/// The kind of coercion that an instance of `class` is, if it is one.
pub fn link_of(class: &str) -> Option<Link> {
    Some(match class {
        "Coe" | "CoeTC" | "CoeOut" => Link::Middle,
        "CoeHead" => Link::First,
        "CoeTail" | "CoeHTCT" => Link::Last,
        "CoeSort" => Link::ToType,
        "CoeFun" => Link::ToFunction,
        _ => return None,
    })
}
