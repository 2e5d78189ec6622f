//! The names that the parser makes up when it expands a notation.
//!
//! `(· + 1)` is `fun x => x + 1` for an `x` that captures no variable of the text. Lean keeps such
//! names apart by macro scopes. Here they start with a `·`, which no identifier can.

/// The variables that the first, second and further `·` in a pair of parentheses stand for.
pub const CDOTS: [&str; 6] = ["·1", "·2", "·3", "·4", "·5", "·6"];
/// The variable of a binder without a name that has a bound, as in `∀ _ ∈ s, p`.
pub const UNNAMED: &str = "·0";
/// The value that a pattern takes apart, as in `fun (a, b) => …`.
pub const MATCHED: &str = "·p";
/// The `y` of `{y | ∃ x ∈ s, f x = y}`, which is what `{f x | x ∈ s}` stands for.
pub const MEMBER: &str = "·m";

/// The fields that a pattern `⟨a, b⟩` takes from its value. They are `.1` and `.2`, but only in a
/// structure that has just these two fields.
pub const FIRST_OF_PAIR: &str = "·fst";
pub const SECOND_OF_PAIR: &str = "·snd";

/// The name for a variable that the expansion of a notation binds as `name`.
pub fn in_expansion(name: &str) -> String {
    format!("·{name}")
}

/// Whether `name` is one of these names, and so is not written in the text.
pub fn is_generated(name: &str) -> bool {
    name.starts_with('·')
}
