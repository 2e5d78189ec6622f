//! Tuples of variables where one variable could stand, as in `fun (a, b) => …`.
//!
//! Each variable becomes a `let` of a field, so the terms hold `p.1` where Lean's have a `match`.

use super::Parser;
use super::ast::{Binder, Kind, Syntax};
use super::generated::{FIRST_OF_PAIR, MATCHED, SECOND_OF_PAIR};
use super::lexer::Class;
use crate::lean::fault::{Fault, Outcome};
use crate::limits;
use crate::term::constants;

impl<'a> Parser<'a> {
    /// Whether a pattern starts here, where a binder could too.
    pub(super) fn at_pattern(&self) -> bool {
        if !self.at("(") {
            return self.at("⟨");
        }
        let mut ahead = self.clone();
        ahead.advance();
        let first = ahead.advance();
        matches!(first.text, "(" | "⟨")
            || (first.class == Class::Name || first.text == "_") && ahead.at(",")
    }

    /// The function that takes its argument, of type `ty`, apart by `pattern`.
    pub(super) fn matching(
        &self,
        pattern: &Syntax<'a>,
        ty: Option<Syntax<'a>>,
        body: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let binder = Binder::explicit(MATCHED, ty, pattern.span);
        self.function(binder, self.destructured(pattern, body)?)
    }

    /// `body`, with the variables of `pattern` for the parts of [`MATCHED`].
    pub(super) fn destructured(
        &self,
        pattern: &Syntax<'a>,
        body: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let start = pattern.span.start;
        let body = self.bind_parts(pattern, self.node(start, Kind::Name(MATCHED))?, body)?;
        self.node(start, Kind::Match(MATCHED, body))
    }

    /// `body` under a `let` for each variable of `pattern`, which is matched against `value`.
    /// Tuples nest to the right: in `(a, b, c)`, `c` is `value.2.2`.
    fn bind_parts(
        &self,
        pattern: &Syntax<'a>,
        mut value: Syntax<'a>,
        mut body: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let start = pattern.span.start;
        let parts = match &pattern.kind {
            Kind::Hole => return Ok(body),
            Kind::Name(name) if !name.contains('.') => {
                return self.node(start, Kind::Let(name, value, body));
            }
            Kind::Apply(head, parts) if matches!(head.kind, Kind::Global(constants::PROD_MK)) => {
                parts
            }
            Kind::Anonymous(parts) if parts.len() > 1 => parts,
            _ => {
                let fault = Fault::new(pattern.span, "only tuples of variables can be patterns");
                return Err(fault.unsupported(None));
            }
        };
        // `(a, b)` is always a pair, but `⟨a, b⟩` can be the constructor of any type.
        let [first, second] = match pattern.kind {
            Kind::Anonymous(_) => [FIRST_OF_PAIR, SECOND_OF_PAIR],
            _ => ["1", "2"],
        };
        for (index, part) in (1..).zip(parts) {
            let mut field = value.clone();
            if index < parts.len() {
                field = self.node(start, Kind::Field(value.clone(), first))?;
                value = self.node(start, Kind::Field(value, second))?;
            }
            body = limits::deeper(|| self.bind_parts(&part.value, field, body))?;
        }
        Ok(body)
    }
}

/// Whether a term can also be read as a pattern.
pub fn is_tuple(term: &Syntax) -> bool {
    match &term.kind {
        Kind::Apply(head, _) => matches!(head.kind, Kind::Global(constants::PROD_MK)),
        kind => matches!(kind, Kind::Anonymous(_)),
    }
}
