//! What the linter reports, as plain data and as text.

use std::fmt;

use serde::Serialize;

use crate::sample::Counterexample;
use crate::theory::Statement;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Advice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Check {
    Unreadable,
    IllShaped,
    False,
    Loop,
    Override,
    NeverFires,
    Duplicate,
    Subsumed,
    Overlap,
    Numerals,
}

impl Check {
    fn word(self) -> &'static str {
        match self {
            Self::Unreadable => "unreadable",
            Self::IllShaped => "ill-shaped",
            Self::False => "false",
            Self::Loop => "loop",
            Self::Override => "override",
            Self::NeverFires => "never-fires",
            Self::Duplicate => "duplicate",
            Self::Subsumed => "subsumed",
            Self::Overlap => "overlap",
            Self::Numerals => "numerals",
        }
    }
}

impl Serialize for Check {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.word())
    }
}

/// A goal that shows a finding.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Witness {
    /// In the exchange format, ready to be saved and run.
    pub goal: String,
    /// In Lean's notation.
    pub text: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub severity: Severity,
    pub check: Check,
    pub lemma: String,
    pub file: Option<String>,
    pub line: Option<usize>,
    pub message: String,
    /// The other lemmas that take part.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
}

impl Finding {
    pub(super) fn new(severity: Severity, check: Check, lemma: String, message: String) -> Self {
        Self {
            severity,
            check,
            lemma,
            file: None,
            line: None,
            message,
            others: Vec::new(),
            witness: None,
            counterexample: None,
        }
    }

    /// A finding at the place of `lemma`.
    pub(super) fn on(lemma: &Statement, severity: Severity, check: Check, message: String) -> Self {
        let file = Some(lemma.place.file.to_string());
        let line = Some(lemma.place.line);
        Self { file, line, ..Self::new(severity, check, lemma.name.clone(), message) }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(file), Some(line)) = (&self.file, self.line) {
            write!(f, "{file}:{line}: ")?;
        }
        let severity = if self.severity == Severity::Error { "error" } else { "advice" };
        write!(f, "{severity}[{}]: {}\n  {}", self.check.word(), self.lemma, self.message)?;
        self.witness.iter().try_for_each(|witness| write!(f, "\n  witness: {}", witness.text))
    }
}

/// The findings, errors first, with the number of lemmas behind them.
#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub findings: Vec<Finding>,
    pub lemmas: usize,
    /// The lemmas that could be evaluated. Nothing is known of the truth of the others.
    pub sampled: usize,
    /// How many of the others are the user's, and not bundled.
    pub untested: usize,
}

impl Report {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn summary(&self) -> String {
        let counted = |n: usize, one, many| format!("{n} {}", if n == 1 { one } else { many });
        let untested = match self.untested {
            0 => String::new(),
            count => format!(
                "\nnot tested for truth: {count} of your lemmas, since only number types and functions \
                 with exact values can be sampled"
            ),
        };
        format!(
            "{}, {} tested on random values: {}, {}{untested}",
            counted(self.lemmas, "lemma", "lemmas"),
            self.sampled,
            counted(self.count(Severity::Error), "error", "errors"),
            counted(self.count(Severity::Advice), "piece of advice", "pieces of advice"),
        )
    }
}
