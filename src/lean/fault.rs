//! What is wrong with a piece of Lean text, and how that is shown: the line, a caret and a hint.

use std::fmt::Write;

/// A range of bytes in the text being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: usize,
    pub end: usize,
}

/// A cause and its place. Boxed, so that the results of deep recursions stay small.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    span: Span,
    cause: String,
    hint: Option<String>,
    severity: Severity,
}

/// A term as it stands in the text, by its address and its length.
pub(super) type TextId = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    /// Lean would refuse the text too, if its signatures are those known here. With the innermost
    /// term around the fault.
    Error(Option<TextId>),
    /// Lean may accept the text. It can be kept as it is, by the term around it if that is known.
    Unsupported(Option<TextId>),
    /// A limit was passed.
    Limit,
}

pub(super) type Outcome<T> = Result<T, Fault>;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 60;

impl Fault {
    pub fn new(span: Span, cause: impl Into<String>) -> Fault {
        let severity = Severity::Error(None);
        Fault(Box::new(Details { span, cause: cause.into(), hint: None, severity }))
    }

    /// The fault lies in what is known here, and the text `around` it can be kept instead.
    pub fn unsupported(mut self, around: Option<TextId>) -> Fault {
        self.0.severity = Severity::Unsupported(around);
        self
    }

    /// As [`Self::unsupported`], with no term to keep yet, unless a limit was passed.
    pub fn or_unsupported(self) -> Fault {
        if self.is_limit() { self } else { self.unsupported(None) }
    }

    /// Names the term around an error, unless it has one.
    pub fn within(mut self, around: Option<TextId>) -> Fault {
        if let Severity::Error(known @ None) = &mut self.0.severity {
            *known = around;
        }
        self
    }

    /// The same fault at another place.
    pub fn moved(mut self, span: Span, cause: String) -> Fault {
        (self.0.span, self.0.cause, self.0.hint) = (span, cause, None);
        self
    }

    /// A limit was passed: trying another reading would only pass it again.
    pub fn limit(span: Span, cause: impl Into<String>) -> Fault {
        let mut fault = Fault::new(span, cause);
        fault.0.severity = Severity::Limit;
        fault
    }

    pub fn too_deep(span: Span) -> Fault {
        let limit = crate::limits::NESTING;
        Fault::limit(span, format!("nesting is deeper than the limit of {limit} levels"))
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Fault {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn is_limit(&self) -> bool {
        self.0.severity == Severity::Limit
    }

    pub fn is_unsupported(&self) -> bool {
        matches!(self.0.severity, Severity::Unsupported(_))
    }

    /// The term that is to be kept. An error has one only where signatures `may_be_wrong`.
    pub fn remedy(&self, may_be_wrong: bool) -> Option<TextId> {
        match self.0.severity {
            Severity::Unsupported(around) => around,
            Severity::Error(around) => around.filter(|_| may_be_wrong),
            Severity::Limit => None,
        }
    }

    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The cause, then the line of `text` with a caret under the place, then the hint.
    pub fn render(&self, text: &str) -> String {
        let Details { span, cause, hint, .. } = &*self.0;
        let mut shown = format!("{cause}\n{}", excerpt(text, span.start..span.end));
        if let Some(hint) = hint {
            let _ = write!(shown, "\n  hint: {hint}");
        }
        shown
    }
}

/// The line of `text` where `bytes` start, and a line with a caret under them.
pub(crate) fn excerpt(text: &str, bytes: std::ops::Range<usize>) -> String {
    let (before, after) = text.split_at_checked(bytes.start).unwrap_or((text, ""));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.lines().next().unwrap_or_default();
    let hidden = before.chars().count().saturating_sub(CONTEXT);
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut left: String = before.chars().skip(hidden).map(printable).collect();
    if hidden > 0 {
        left.insert(0, '…');
    }
    let mut right: String = after.chars().take(CONTEXT).map(printable).collect();
    if after.chars().nth(CONTEXT).is_some() {
        right.push('…');
    }
    let width = after.char_indices().take(CONTEXT).take_while(|&(i, _)| i < bytes.len()).count();
    let (pad, carets) = (" ".repeat(left.chars().count()), "^".repeat(width.max(1)));
    format!("  | {left}{}\n  | {pad}{carets}", right.trim_end())
}
