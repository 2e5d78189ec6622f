//! Puts a diagnosis into words: what goes wrong, where, and why the term has its type.

use super::diagnosis::{Cause, Diagnosis, Mitigation};
use super::occurrence::Occurrence;
use super::parent::head_name;
use super::part::Part;
use super::{Finding, FindingKind, Severity};
use crate::input::Input;
use crate::lean::{self, Origin, Printer, Source, TypeSource};
use crate::sample::{Assignment, Junk};
use crate::term::sym::{NAT, NNREAL};
use crate::term::{Expr, Kind, Term, constants};

/// The most characters of a term that a sentence quotes.
const MAX_QUOTED: usize = 120;

/// Describes the occurrences of one part of a goal.
pub(super) struct Describer<'a> {
    part: &'a Part<'a>,
    source: Option<&'a Source>,
    /// The line of a goal that has no source.
    line: usize,
}

impl<'a> Describer<'a> {
    pub fn new(input: &'a Input, part: &'a Part<'a>) -> Self {
        Self { part, source: input.lean().map(|goal| &goal.source), line: input.place.line }
    }

    /// A warning that says where the occurrence is and that it has the type `ty`, and nothing else yet.
    pub fn located(&self, at: &mut Occurrence, kind: FindingKind, ty: Term) -> Finding {
        let origin = self.origin(at);
        // The function of `∃ x, …` or `{x | …}` has no text of its own.
        let outer =
            at.context.path.split_last().filter(|_| at.terms().as_lambda(at.term).is_some());
        let written = outer.and_then(|(_, path)| self.part.origin(path)).or(origin);
        let (excerpt, line) = self.excerpt(at, written);
        Finding {
            severity: Severity::Warning,
            kind,
            text: self.text(at, at.term, written),
            reason: String::new(),
            within: self.part.name.clone(),
            line,
            excerpt,
            bytes: origin.map(|origin| origin.bytes.clone()),
            ty: self.show(at, ty),
            type_reason: None,
            values: Vec::new(),
            mend: String::new(),
        }
    }

    /// The finding that says `diagnosis` of the occurrence.
    pub fn finding(&self, at: &mut Occurrence, diagnosis: &Diagnosis) -> Finding {
        let kind = match diagnosis.cause.junk() {
            _ if diagnosis.cause == Cause::Fraction => FindingKind::Fraction,
            Some(Junk::Difference) => FindingKind::Subtraction,
            Some(Junk::Clamp) => FindingKind::Cast,
            Some(_) => FindingKind::Division,
            None => FindingKind::DefaultType,
        };
        let binder = at.terms().as_binder(at.term);
        let ty = match (at.terms().view(at.term), binder) {
            (Expr::Binary { ty, .. }, _) => ty,
            (_, Some(binder)) => binder.ty,
            _ if head_name(at.terms(), at.term) == constants::REAL_TO_NNREAL => NNREAL,
            _ => NAT,
        };
        let located = self.located(at, kind, ty);
        let found = diagnosis.witness.iter().flat_map(|witness| &witness.values);
        let values = found.map(|(term, value)| (self.show(at, *term), value.to_string())).collect();
        let mut reason = self.reason(at, diagnosis.cause, &located.text);
        reason.extend(
            diagnosis.mitigation.map(|mitigation| format!("; {}", mitigation_text(mitigation))),
        );
        let origin = self.origin(at).filter(|_| kind != FindingKind::Cast);
        Finding {
            severity: diagnosis.severity(),
            reason,
            type_reason: origin.and_then(|origin| self.type_reason(origin, binder.is_some())),
            values,
            mend: self.mend(at, diagnosis, &located.text, origin),
            ..located
        }
    }

    /// Where the occurrence is written. For the variable of a `let`, that is its value.
    fn origin(&self, at: &mut Occurrence) -> Option<&'a Origin> {
        let source = self.source?;
        let path = &at.context.path;
        let is_name = |it: &Origin| !source.text[it.bytes.clone()].contains(['-', '/', ' ']);
        let placed = self.part.origin(path);
        let copied = || self.part.copied_from(&mut at.workspace.terms, path);
        placed.filter(|it| !is_name(it)).or_else(copied).or(placed)
    }

    /// The source with a caret, and its line. A term without a source is printed.
    fn excerpt(&self, at: &Occurrence, origin: Option<&Origin>) -> (String, usize) {
        if let Some((source, Origin { bytes, .. })) = self.source.zip(origin) {
            return (lean::excerpt(&source.text, bytes.clone()), source.place_of(bytes.start).line);
        }
        let (text, bytes) = printer(at).show_marked(self.part.term, &at.context.path);
        (lean::excerpt(&text, bytes), self.line)
    }

    /// `term` as it is written at `origin`, or else as it is printed.
    fn text(&self, at: &mut Occurrence, term: Term, origin: Option<&Origin>) -> String {
        match self.source.zip(origin.filter(|origin| origin.level.is_some())) {
            Some((source, origin)) => quoted(&source.text[origin.bytes.clone()]),
            None => self.show(at, term),
        }
    }

    /// Prints a term that may mention the variables that are bound around the occurrence.
    pub(super) fn show(&self, at: &mut Occurrence, term: Term) -> String {
        let term = at.context.close(&mut at.workspace.terms, term, 0);
        let terms = at.terms();
        let binders = terms.binders_along(self.part.term, &at.context.path);
        let names: Vec<_> = binders.iter().map(|it| terms.text(it.name).to_owned()).collect();
        quoted(&printer(at).under(&names).plain().show(term))
    }

    /// Why Lean gives the term at `origin` its type.
    fn type_reason(&self, origin: &Origin, is_binder: bool) -> Option<String> {
        let source = self.source?;
        let quote = |bytes: &std::ops::Range<usize>| quoted(&source.text[bytes.clone()]);
        Some(match &origin.type_source {
            TypeSource::Defaulted => "nothing gives it a type, and numerals default to ℕ".into(),
            TypeSource::Ascribed(bytes) => format!("it is ascribed `{}`", quote(bytes)),
            TypeSource::Leaf(bytes) => {
                format!("`{}` has that type, and no operand has a larger one", quote(bytes))
            }
            TypeSource::Expected => "it is an argument of that type".into(),
            TypeSource::Other if is_binder => "no type is written, and its use makes it one".into(),
            TypeSource::Other => return None,
        })
    }

    /// What goes wrong at the occurrence, which is written `text`.
    fn reason(&self, at: &mut Occurrence, cause: Cause, text: &str) -> String {
        let rounded = |rest: &str| format!("`{text}` is rounded {rest}");
        match cause {
            Cause::AlwaysZero => format!("`{text}` is 0 here, where it would be negative"),
            Cause::Truncates => format!("`{text}` stops at 0"),
            Cause::Wraps => format!("`{text}` wraps round where it would be negative"),
            Cause::Clamped => format!("`{text}` turns a negative number into 0"),
            Cause::AlwaysClamped => format!("`{text}` is 0 here, since the number is negative"),
            Cause::ZeroQuotient => rounded("to 0 here, whatever the values are"),
            Cause::SaidToBeWhole => rounded("to a whole number, so it always equals one"),
            Cause::WholeExponent => {
                let variable = variable(at).unwrap_or(text);
                format!("`{variable}` stands only in exponents, so it is a natural number")
            }
            Cause::RealIndex => {
                let variable = variable(at).unwrap_or(text);
                format!("the index `{variable}` ranges over all the numbers of its summand's type")
            }
            Cause::Fraction => match Assignment::default().evaluate(at.terms(), at.term) {
                Some(value) => rounded(&format!("to {}", quoted(&value.to_string()))),
                None => rounded("to a whole number"),
            },
            Cause::UnderCast(to) => {
                rounded(&format!("before it is cast to {}", at.terms().text(to)))
            }
            Cause::InExponent => rounded("to a whole exponent"),
            Cause::UnderRounding => rounded("already, before the rounding around it"),
            Cause::InLimit => rounded("before the limit is taken"),
            Cause::InInequality => rounded("before it is compared"),
            Cause::BeforeProduct => rounded("before it is multiplied"),
            Cause::Reciprocal => rounded("to a whole number, which is nearly always 0"),
            Cause::NeverSmall => {
                let variable = variable(at).unwrap_or(text);
                format!("`{variable}` is a natural number, so it is never below 1")
            }
            Cause::Rounds => rounded("to a whole number"),
            Cause::Empty => match variable(at) {
                Some(name) => format!("no natural number meets what is asked of `{name}`"),
                None => format!("`{text}` holds no natural number"),
            },
        }
    }
}

/// The name of the variable that the occurrence binds, or else of the first one that it mentions.
pub(super) fn variable<'a>(at: &'a Occurrence) -> Option<&'a str> {
    let terms = at.terms();
    let mut found = terms.as_binder(at.term).map(|binder| binder.name);
    terms.any(at.term, &mut |part| {
        found = found.or((terms.kind(part) == Kind::Local).then_some(part));
        found.is_some()
    });
    found.map(|name| terms.text(name))
}

fn mitigation_text(mitigation: Mitigation) -> &'static str {
    match mitigation {
        Mitigation::NoValues => "no values were found at which that happens",
        Mitigation::UnknownFacts => "facts that cannot be evaluated may rule that out",
        Mitigation::SameRange => "the range then has the natural numbers that it would have in ℤ",
        Mitigation::SameRelation => "that seems to leave the relation as it is",
        Mitigation::Distance => "the opposite difference stands beside it, so that is likely meant",
        Mitigation::Eventually => "only large values count here",
        Mitigation::DefiningEquation => {
            "that only gives the function a junk value at small arguments"
        }
        Mitigation::BesideRemainder => "beside a remainder that is likely meant",
        Mitigation::SameFloor => "the floor of the exact quotient is the same",
        Mitigation::Half => "half of a number is often meant to be rounded down",
        Mitigation::Multiple => "it is multiplied by the divisor, so that is likely meant",
        Mitigation::SameTruth => "the statement is true either way, at the values that were tried",
        Mitigation::IfProved => "the theorem has a proof, so that is likely meant",
        Mitigation::Callers => "the users of the definition may rule that out",
        Mitigation::OpaqueText => "the unknown text around it may rule that out",
        Mitigation::OftenMeant => "in this place that is often meant",
        Mitigation::HiddenType => "the printed goal does not show that type",
    }
}

fn printer<'a>(at: &'a Occurrence) -> Printer<'a> {
    Printer::new(at.terms(), &at.workspace.theory.signatures)
}

/// Whether [`quoted`] has cut `text` short, so that it cannot be pasted into the source.
pub(super) fn is_cut_short(text: &str) -> bool {
    text.ends_with('…')
}

/// `text` on one line, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let cut = if line.chars().nth(MAX_QUOTED).is_some() { "…" } else { "" };
    format!("{line:.MAX_QUOTED$}{cut}")
}
