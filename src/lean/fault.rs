//! What is wrong with a piece of Lean text, and how that is shown: the line, a caret and a hint.
//!
//! Not every fault is a mistake in the text. `⟪x, y⟫` may be a notation that is not known here, and
//! then the reader goes on with that term opaque. The [`FaultKind`] tells the cases apart.

use std::fmt::Write;

/// A range of bytes in the text being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: usize,
    pub end: usize,
}

/// A cause and its place in the text. It is boxed, so that the results of deep recursions stay
/// small.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    span: Span,
    cause: String,
    hint: Option<String>,
    kind: FaultKind,
}

/// Identifies the text of one term, by its address in memory and its length.
pub(super) type TextId = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FaultKind {
    /// Lean would refuse the text too, if its signatures are those that are known here. It holds
    /// the innermost term around the fault, once that is known.
    Error(Option<TextId>),
    /// Lean may accept the text. It holds the term that is to be made opaque, once that is known.
    Unsupported(Option<TextId>),
    /// A limit on size, depth or steps was passed.
    Limit,
}

/// The result of parsing or elaborating.
pub(super) type Outcome<T> = Result<T, Fault>;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 60;

impl Fault {
    /// An error in the text at `span`.
    pub fn new(span: Span, cause: impl Into<String>) -> Fault {
        let kind = FaultKind::Error(None);
        Fault(Box::new(Details { span, cause: cause.into(), hint: None, kind }))
    }

    /// Says that the text may be right, and that the term `around` the fault can be made opaque.
    pub fn unsupported(mut self, around: Option<TextId>) -> Fault {
        self.0.kind = FaultKind::Unsupported(around);
        self
    }

    /// As [`Self::unsupported`], where the term to make opaque is not known yet. A fault for a
    /// limit stays one.
    pub fn or_unsupported(self) -> Fault {
        if self.is_limit() { self } else { self.unsupported(None) }
    }

    /// Records the term around an error, unless one further in is recorded already.
    pub fn within(mut self, around: Option<TextId>) -> Fault {
        if let FaultKind::Error(known @ None) = &mut self.0.kind {
            *known = around;
        }
        self
    }

    /// A fault of the same kind, with another place and cause.
    pub fn moved(mut self, span: Span, cause: String) -> Fault {
        (self.0.span, self.0.cause, self.0.hint) = (span, cause, None);
        self
    }

    /// A limit was passed. Trying another reading would only pass it again.
    pub fn limit(span: Span, cause: impl Into<String>) -> Fault {
        let mut fault = Fault::new(span, cause);
        fault.0.kind = FaultKind::Limit;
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
        self.0.kind == FaultKind::Limit
    }

    pub fn is_unsupported(&self) -> bool {
        matches!(self.0.kind, FaultKind::Unsupported(_))
    }

    /// The term to make opaque so that the fault goes away. For an error there is one only if a
    /// signature may be wrong, and so the text may be right after all.
    pub fn term_to_make_opaque(&self, signature_may_be_wrong: bool) -> Option<TextId> {
        match self.0.kind {
            FaultKind::Unsupported(around) => around,
            FaultKind::Error(around) => around.filter(|_| signature_may_be_wrong),
            FaultKind::Limit => None,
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
    let pad = " ".repeat(left.chars().count());
    let carets = "^".repeat(width.max(1));
    format!("  | {left}{}\n  | {pad}{carets}", right.trim_end())
}
