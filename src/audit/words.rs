//! Puts a verdict into words: what goes wrong, why the term has its type, and how to mend it.

use super::parent::name;
use super::part::Part;
use super::site::Site;
use super::verdict::{Cause, Excuse, Verdict};
use super::{Finding, FindingKind, Severity};
use crate::input::Input;
use crate::lean::{self, Origin, Printer, Source, TypeSource};
use crate::sample::{Assignment, Junk};
use crate::term::sym::*;
use crate::term::{Expr, Kind, Term, constants};

/// The most characters of a term that a sentence quotes.
const QUOTED: usize = 120;

/// Describes the sites of one part of a goal.
pub(super) struct Writer<'a> {
    part: &'a Part<'a>,
    source: Option<&'a Source>,
    /// The line of a goal that has no source.
    line: usize,
}

impl<'a> Writer<'a> {
    pub fn new(input: &'a Input, part: &'a Part<'a>) -> Self {
        Self { part, source: input.lean().map(|goal| &goal.source), line: input.place.line }
    }

    /// A warning that says where the site is and that it has the type `ty`, and nothing else yet.
    pub fn located(&self, site: &mut Site, kind: FindingKind, ty: Term) -> Finding {
        let origin = self.origin(site);
        // The function of `∃ x, …` or `{x | …}` has no text of its own.
        let outer =
            site.context.path.split_last().filter(|_| site.terms().head(site.term) == LAMBDA);
        let written = outer.and_then(|(_, path)| self.part.origin(path)).or(origin);
        let (excerpt, line) = self.excerpt(site, written);
        Finding {
            severity: Severity::Warning,
            kind,
            text: self.text(site, site.term, written),
            reason: String::new(),
            within: self.part.name.clone(),
            line,
            excerpt,
            bytes: origin.map(|origin| origin.bytes.clone()),
            ty: self.show(site, ty),
            type_reason: None,
            values: Vec::new(),
            mend: String::new(),
        }
    }

    pub fn finding(&self, site: &mut Site, verdict: &Verdict) -> Finding {
        let kind = match verdict.cause.junk() {
            _ if verdict.cause == Cause::Fraction => FindingKind::Fraction,
            Some(Junk::Difference) => FindingKind::Subtraction,
            Some(Junk::Clamp) => FindingKind::Cast,
            Some(_) => FindingKind::Division,
            None => FindingKind::DefaultType,
        };
        let binder = site.terms().as_binder(site.term);
        let ty = match (site.terms().view(site.term), binder) {
            (Expr::Binary { ty, .. }, _) => ty,
            (_, Some(binder)) => binder.ty,
            _ if name(site.terms(), site.term) == constants::REAL_TO_NNREAL => NNREAL,
            _ => NAT,
        };
        let located = self.located(site, kind, ty);
        let found = verdict.breach.iter().flat_map(|breach| &breach.values);
        let values =
            found.map(|(term, value)| (self.show(site, *term), value.to_string())).collect();
        let mut reason = self.reason(site, verdict.cause, &located.text);
        reason.extend(verdict.excuse.map(|excuse| format!("; {}", excuse_text(excuse))));
        let origin = self.origin(site).filter(|_| kind != FindingKind::Cast);
        Finding {
            severity: verdict.severity(),
            reason,
            type_reason: origin.and_then(|origin| self.type_reason(origin, binder.is_some())),
            values,
            mend: self.mend(site, verdict, &located.text),
            ..located
        }
    }

    /// Where the site is written. For the variable of a `let`, that is its value.
    fn origin(&self, site: &mut Site) -> Option<&'a Origin> {
        let (source, path) = (self.source?, &site.context.path);
        let is_name = |it: &Origin| !source.text[it.bytes.clone()].contains(['-', '/', ' ']);
        let placed = self.part.origin(path);
        let copied = || self.part.copied_from(&mut site.workspace.terms, path);
        placed.filter(|it| !is_name(it)).or_else(copied).or(placed)
    }

    /// The source with a caret, and its line. A term without a source is printed.
    fn excerpt(&self, site: &Site, origin: Option<&Origin>) -> (String, usize) {
        if let Some((source, Origin { bytes, .. })) = self.source.zip(origin) {
            return (lean::excerpt(&source.text, bytes.clone()), source.place_of(bytes.start).line);
        }
        let (text, bytes) = printer(site).show_marked(self.part.term, &site.context.path);
        (lean::excerpt(&text, bytes), self.line)
    }

    /// `term` as it is written at `origin`, or else as it is printed.
    fn text(&self, site: &mut Site, term: Term, origin: Option<&Origin>) -> String {
        match self.source.zip(origin.filter(|origin| origin.level.is_some())) {
            Some((source, origin)) => quoted(&source.text[origin.bytes.clone()]),
            None => self.show(site, term),
        }
    }

    /// Prints a term that may mention the variables that are bound around the site.
    fn show(&self, site: &mut Site, term: Term) -> String {
        let term = site.context.close(&mut site.workspace.terms, term, 0);
        let terms = site.terms();
        let binders = terms.binders_along(self.part.term, &site.context.path);
        let names: Vec<_> = binders.iter().map(|it| terms.text(it.name).to_owned()).collect();
        quoted(&printer(site).under(&names).plain().show(term))
    }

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

    fn reason(&self, site: &mut Site, cause: Cause, text: &str) -> String {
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
                let variable = variable(site).unwrap_or(text);
                format!("`{variable}` stands only in exponents, so it is a natural number")
            }
            Cause::RealIndex => {
                let variable = variable(site).unwrap_or(text);
                format!("the index `{variable}` ranges over all the numbers of its summand's type")
            }
            Cause::Fraction => match Assignment::default().evaluate(site.terms(), site.term) {
                Some(value) => rounded(&format!("to {}", quoted(&value.to_string()))),
                None => rounded("to a whole number"),
            },
            Cause::UnderCast(to) => {
                rounded(&format!("before it is cast to {}", site.terms().text(to)))
            }
            Cause::InExponent => rounded("to a whole exponent"),
            Cause::UnderRounding => rounded("already, before the rounding around it"),
            Cause::InLimit => rounded("before the limit is taken"),
            Cause::InInequality => rounded("before it is compared"),
            Cause::BeforeProduct => rounded("before it is multiplied"),
            Cause::Reciprocal => rounded("to a whole number, which is nearly always 0"),
            Cause::NeverSmall => {
                let variable = variable(site).unwrap_or(text);
                format!("`{variable}` is a natural number, so it is never below 1")
            }
            Cause::Rounds => rounded("to a whole number"),
            Cause::Empty => match variable(site) {
                Some(name) => format!("no natural number meets what is asked of `{name}`"),
                None => format!("`{text}` holds no natural number"),
            },
        }
    }

    fn mend(&self, site: &mut Site, verdict: &Verdict, text: &str) -> String {
        let ascription = match verdict.cause {
            Cause::RealIndex => return format!("bind `({} : ℕ)`", variable(site).unwrap_or("i")),
            Cause::AlwaysClamped => return "keep the sign, with a cast to ℤ or ℝ".to_owned(),
            Cause::Clamped => None,
            Cause::Wraps => return "cast both operands to ℤ, and subtract there".to_owned(),
            Cause::Reciprocal | Cause::InLimit
                if site.terms().head(site.terms().items(site.term)[1]) == ARROW =>
            {
                return "write the function with `fun`, and divide its values in ℝ".to_owned();
            }
            Cause::Empty | Cause::NeverSmall | Cause::WholeExponent => {
                return match variable(site) {
                    Some(name) => format!("bind `({name} : ℝ)`"),
                    None => {
                        let low = self.show(site, site.terms().items(site.term)[2]);
                        format!("give an end its type: `({low} : ℝ)`")
                    }
                };
            }
            Cause::UnderCast(to) => Some(site.terms().text(to).to_owned()),
            _ if needs_its_type(site) => None,
            Cause::AlwaysZero | Cause::Truncates => Some("ℤ".to_owned()),
            _ => Some("ℝ".to_owned()),
        };
        let ascription = ascription.map(|ty| format!("write `({text} : {ty})`"));
        let hypothesis = verdict.condition.map(|condition| {
            let opened = &site.context.opened;
            let is_bound = site.terms().any(condition, &mut |part| opened.contains(&part));
            let verb = if is_bound { "guard it with" } else { "add the hypothesis" };
            format!("{verb} `{}`", self.show(site, condition))
        });
        match (verdict.cause, ascription, hypothesis) {
            (
                Cause::InExponent | Cause::InLimit | Cause::Reciprocal | Cause::UnderRounding,
                Some(only),
                _,
            )
            | (_, Some(only), None)
            | (_, None, Some(only)) => only,
            (Cause::Truncates, Some(second), Some(first)) | (_, Some(first), Some(second)) => {
                format!("{first}, or {second}")
            }
            (Cause::AlwaysZero, None, None) => "swap the operands, or the bound on them".to_owned(),
            (_, None, None) => "write the whole number that is meant".to_owned(),
        }
    }
}

/// The name of the variable that the site binds, or else of the first one that it mentions.
fn variable<'a>(site: &'a Site) -> Option<&'a str> {
    let terms = site.terms();
    let mut found = terms.as_binder(site.term).map(|binder| binder.name);
    terms.any(site.term, &mut |part| {
        found = found.or((terms.kind(part) == Kind::Local).then_some(part));
        found.is_some()
    });
    found.map(|name| terms.text(name))
}

/// Whether the site's arithmetic is an argument that cannot take another type, such as an index.
fn needs_its_type(site: &Site) -> bool {
    let terms = site.terms();
    let is_arithmetic = |term, index| {
        matches!(
            (terms.head(term), index),
            (ADD | SUB | MUL | DIV | NEG | SUM | PRODUCT, _) | (POW, 3)
        )
    };
    let mut parents = site.parents.iter();
    parents.find(|parent| !is_arithmetic(parent.term, parent.index)).is_some_and(|parent| {
        let rounds = ["floor", "ceil", constants::ROUND, "fract"];
        match terms.head(parent.term) {
            EQ | NE | LT | LE | GT | GE | DVD | CAST | ITE | ABS | LAMBDA => false,
            POW => terms.head(site.term) == SUB && matches!(terms.items(parent.term)[1], NAT | INT),
            _ => !rounds.iter().any(|end| name(terms, parent.term).ends_with(end)),
        }
    })
}

fn excuse_text(excuse: Excuse) -> &'static str {
    match excuse {
        Excuse::NoValues => "no values were found at which that happens",
        Excuse::UnknownFacts => "facts that cannot be evaluated may rule that out",
        Excuse::SameRange => "the range then has the natural numbers that it would have in ℤ",
        Excuse::SameRelation => "that seems to leave the relation as it is",
        Excuse::Distance => "the opposite difference stands beside it, so that is likely meant",
        Excuse::Eventually => "only large values count here",
        Excuse::Definition => "that only gives the function a junk value at small arguments",
        Excuse::BesideRemainder => "beside a remainder that is likely meant",
        Excuse::SameFloor => "the floor of the exact quotient is the same",
        Excuse::Half => "half of a number is often meant to be rounded down",
        Excuse::Multiple => "it is multiplied by the divisor, so that is likely meant",
        Excuse::SameTruth => "the statement is true either way, at the values that were tried",
        Excuse::Proved => "the theorem has a proof, so that is likely meant",
        Excuse::Callers => "the users of the definition may rule that out",
        Excuse::KeptText => "the unknown text around it may rule that out",
        Excuse::OftenMeant => "in this place that is often meant",
        Excuse::HiddenType => "the printed goal does not show that type",
    }
}

fn printer<'a>(site: &'a Site) -> Printer<'a> {
    Printer::new(site.terms(), &site.workspace.theory.signatures)
}

/// `text` on one line, and cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let cut = if line.chars().nth(QUOTED).is_some() { "…" } else { "" };
    format!("{line:.QUOTED$}{cut}")
}
