//! The result of an audit, as plain data.

use serde::Serialize;

/// A likely mistake: an operation that may truncate, a variable that lacks a type, a counterexample,
/// or hypotheses that contradict each other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// How likely it is to be a mistake.
    pub severity: Severity,
    /// What sort of term it is about.
    pub kind: FindingKind,
    /// That term, as it is written.
    pub text: String,
    /// What goes wrong, and for a note why that may be harmless.
    pub reason: String,
    /// The hypothesis or variable that holds the term. `None` for the target.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<String>,
    /// The line of the input where the term starts.
    pub line: usize,
    /// The source around the term, and a second line with a caret under it.
    pub excerpt: String,
    /// Where the term stands in the goal's source.
    #[serde(skip)]
    pub(super) bytes: Option<std::ops::Range<usize>>,
    /// The type that Lean gives the term, such as `ℕ`. `Prop` for a counterexample or a contradiction.
    #[serde(rename = "type")]
    pub ty: String,
    /// Why it has that type, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub type_reason: Option<String>,
    /// Terms with values at which it truncates, and which meet what can be evaluated of its context.
    /// For a counterexample, each variable with its value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<(String, String)>,
    /// The ascription or hypothesis that is likely to mend it.
    pub mend: String,
}

/// How likely a [`Finding`] is to be a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// It is very likely a mistake.
    Warning,
    /// It is not shown to be exact, but may well be meant or harmless.
    Note,
}

/// What a [`Finding`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// A subtraction in `ℕ`, which stops at 0, or in `Fin n`, which wraps round.
    Subtraction,
    /// A division of numerals in `ℕ` or `ℤ` that leaves a remainder.
    Fraction,
    /// Any other division in `ℕ` or `ℤ`.
    Division,
    /// A variable or an interval whose type is not written, and makes no sense there.
    DefaultType,
    /// A cast that turns negative numbers into 0, such as `⌊x⌋₊` or `Int.toNat`.
    Cast,
    /// Values that meet every hypothesis and break the conclusion.
    Counterexample,
    /// Hypotheses that contradict each other.
    Vacuous,
}

impl FindingKind {
    /// Every kind.
    pub(crate) const ALL: [Self; 7] = [
        Self::Subtraction,
        Self::Fraction,
        Self::Division,
        Self::Cast,
        Self::DefaultType,
        Self::Counterexample,
        Self::Vacuous,
    ];

    /// What it is called in reports, flags and comments.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Subtraction => "subtraction",
            Self::Fraction => "fraction",
            Self::Division => "division",
            Self::Cast => "cast",
            Self::DefaultType => "default-type",
            Self::Counterexample => "counterexample",
            Self::Vacuous => "vacuous",
        }
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}

impl std::fmt::Display for FindingKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}
