//! The positions of some operands among the items of a term, for code that follows a path.
//!
//! Item 0 is the head, and types come before operands. So `(ite ℕ p a b)` has its branches at 3 and 4.

/// The type of the variable of a `∀` or a `λ`.
pub const BINDER_TYPE: usize = 2;
/// The `q` of `p → q`, `p ∧ q` or `p ∨ q`.
pub const RIGHT_PROPOSITION: usize = 2;
/// The `a` of `if p then a else b`.
pub const THEN_BRANCH: usize = 3;
/// The `b` of `if p then a else b`.
pub const ELSE_BRANCH: usize = 4;
/// The function of `∑` or `∏`.
pub const SUMMAND: usize = 4;
/// The `p` of `Finset.filter p s`.
pub const FILTER_PREDICATE: usize = 2;
