//! Reads a notation, of the prelude or of the text's own, as the term that it stands for.
//!
//! All the notations that start with a token are read at once, item by item, and each is dropped
//! when the text no longer fits it. So for `‖x‖`, `‖x‖₊` and `‖x‖ₑ` the operand is parsed once, and
//! only the last token decides among them.

use smallvec::SmallVec;

use super::Parser;
use super::ast::{Argument, Binder, Hole, Kind, Syntax};
use super::binder::Bounded;
use super::declared::{Expansion, Item, Notation};
use super::lexer::Class;
use super::notation::{APPLICATION, ARGUMENT, OPEN_ENDED};
use crate::lean::fault::{Fault, Outcome, Span};

type Candidates<'a> = SmallVec<[&'a Notation; 4]>;

/// The parts of the text that a notation's items stand for.
#[derive(Default)]
struct Parts<'a> {
    operands: Vec<Hole<'a>>,
    binders: Vec<Bounded<'a>>,
}

impl<'a> Parser<'a> {
    /// The notations that start with the next token. A scoped one of the prelude is read even
    /// where it is not open, unless the text has another use for its token.
    fn notations(&self) -> Candidates<'a> {
        let starting = |all: Option<&'a _>| {
            all.map_or(&[][..], |all| super::Notations::starting(all, self.token.text))
        };
        let own = starting(self.lexer.notations.filter(|_| self.token.is_redefined));
        let prelude = starting(self.lexer.prelude.filter(|_| self.token.class == Class::Symbol));
        let is_in_force = |it: &&Notation| match own {
            [] => true,
            _ => {
                let is_hidden = own.iter().any(|own| own.has_priority && own.is_shaped_like(it));
                it.scope.is_none() && it.expansion.is_some() && !is_hidden
            }
        };
        let prelude = prelude.iter().map(|it| &**it).filter(is_in_force);
        own.iter().map(|it| &**it).chain(prelude).collect()
    }

    /// Whether the text has declared the next token in a way that cannot be parsed: as a `macro`,
    /// or as a second meaning of a token of the grammar.
    pub(super) fn at_unknown_syntax(&self) -> bool {
        self.token.is_redefined
            && (super::lexer::is_grammar(self.token.text)
                || self.notations().iter().any(|it| it.items.is_empty()))
    }

    /// Whether the next token continues a term, as an infix or a postfix notation does.
    pub(super) fn at_trailing_notation(&self) -> bool {
        self.notations().iter().any(|it| it.is_trailing())
    }

    /// Whether a notation starts here that binds the variables after it, as `⨆` does.
    pub(super) fn at_binder_notation(&self) -> bool {
        self.notations().iter().any(|it| it.items.get(1) == Some(&Item::Binders))
    }

    /// Whether a notation starts here that needs no parentheses as an argument.
    pub(super) fn at_closed_notation(&self) -> bool {
        let all = self.notations();
        all.iter().all(|it| !it.is_trailing()) && all.iter().any(|it| it.level >= ARGUMENT)
    }

    /// The term for the notation that starts with the next token, if there is one, and its
    /// precedence.
    pub(super) fn leading_notation(&mut self) -> Outcome<Option<(Syntax<'a>, u32)>> {
        let start = self.position();
        let mut candidates = self.notations();
        candidates.retain(|it| !it.is_trailing());
        if candidates.is_empty() {
            return Ok(None);
        }
        // If the prelude gives the token a meaning, it has all its notations, and a fault is a
        // mistake. Any other token may have notations that are not known.
        let is_open = self.token.is_redefined || candidates.iter().any(|it| it.expansion.is_none());
        let read = self.rest_of_notation(start, candidates, Parts::default());
        read.map(Some).map_err(|fault| if is_open { fault.or_unsupported() } else { fault })
    }

    /// The term for the notation that continues the term `left`, if there is one of precedence
    /// `least` or more. `left` has the precedence `level`.
    pub(super) fn trailing_notation(
        &mut self,
        least: u32,
        left: &Syntax<'a>,
        Span { start, end }: Span,
        level: u32,
    ) -> Outcome<Option<(Syntax<'a>, u32)>> {
        let needs = |it: &Notation| match it.items[..] {
            [Item::Operand(needed), ..] => Some(needed),
            _ => None,
        };
        // After a space, `[X]` is a list.
        if self.token.spaced && self.token.text.starts_with('[') && !self.token.is_redefined {
            return Ok(None);
        }
        let mut candidates = self.notations();
        candidates.retain(|it| it.level >= least && needs(it).is_some_and(|it| it <= level));
        let Some(level) = candidates.first().and_then(|it| needs(it)) else { return Ok(None) };
        let operands = vec![Hole { span: Span { start, end }, level, syntax: left.clone() }];
        self.rest_of_notation(start, candidates, Parts { operands, binders: Vec::new() }).map(Some)
    }

    /// Reads on until no more items of the `candidates` fit, and expands those that are complete.
    fn rest_of_notation(
        &mut self,
        start: usize,
        mut candidates: Candidates<'a>,
        mut parts: Parts<'a>,
    ) -> Outcome<(Syntax<'a>, u32)> {
        for at in parts.operands.len().. {
            let is_next = |item: &Item| item.token() == Some(self.token.text);
            let items = || candidates.iter().filter_map(|it| it.items.get(at));
            let next = items().find(|item| is_next(item));
            let is_complete = candidates.iter().any(|it| it.items.len() == at);
            let next = next.or_else(|| items().find(|it| it.token().is_none() && !is_complete));
            let Some(next) = next.cloned() else {
                if is_complete {
                    candidates.retain(|it| it.items.len() == at);
                    break;
                }
                let expected = items().find_map(Item::token).unwrap_or_default();
                let fault = self.unexpected(&format!("`{expected}`"));
                return Err(if candidates[0].is_trailing() {
                    fault.unsupported(None)
                } else {
                    fault
                });
            };
            let is_alike = |item: &Item| *item == next || next.token().is_some() && is_next(item);
            if next.token().is_none() && items().any(|it| it.token().is_none() && *it != next) {
                return Err(self.unexpected("one notation").unsupported(None));
            }
            candidates.retain(|it| it.items.get(at).is_some_and(is_alike));
            match next {
                Item::Token(_) => _ = self.advance(),
                // As in `∑'[L] i, f i`, this bracket is no binder.
                Item::Binders if self.at("[") => return Err(self.unexpected("a variable")),
                Item::Binders => {
                    parts.binders = self.extended_binders().map_err(Fault::or_unsupported)?
                }
                Item::Operand(level) => {
                    let is_last = candidates.iter().all(|it| it.items.len() == at + 1);
                    parts.operands.push(self.operand(level, is_last)?);
                }
            }
        }
        self.expand_notations(start, &candidates, parts)
    }

    /// An operand of precedence `level` or more. `is_last` says that the notation ends with it.
    fn operand(&mut self, level: u32, is_last: bool) -> Outcome<Hole<'a>> {
        let start = self.position();
        let syntax = match (level, is_last) {
            (0, true) => self.tail(),
            (0, false) => self.term(),
            _ => self.term_above(level),
        }?;
        Ok(Hole { span: Span { start, end: self.taken }, level, syntax })
    }

    /// The term for the `notations`, which all fit the text from `start` on, and its precedence. It
    /// is opaque if the meaning of one is not known, and a choice if there are several.
    fn expand_notations(
        &mut self,
        start: usize,
        notations: &[&'a Notation],
        parts: Parts<'a>,
    ) -> Outcome<(Syntax<'a>, u32)> {
        let first = notations[0];
        if notations.iter().any(|it| it.level != first.level) {
            return Err(self.unexpected("one notation").unsupported(None));
        }
        let is_open_ended = !first.is_trailing()
            && matches!(first.items[..], [.., Item::Operand(last)] if last < first.level.min(ARGUMENT));
        let (written, level) = match is_open_ended {
            true => (OPEN_ENDED, first.level.min(APPLICATION)),
            false => (first.level, first.level),
        };
        let expansions: Option<SmallVec<[_; 2]>> =
            notations.iter().map(|it| it.expansion.as_ref()).collect();
        let Some(expansions) = expansions else {
            // The operands of `infixl` and the like are plain terms. A `notation` may bind
            // variables in its operands.
            let are_terms = notations.iter().all(|it| it.is_application);
            let holes = if are_terms { parts.operands } else { Vec::new() };
            return Ok((self.opaque(start, written, holes)?, level));
        };
        let operands: SmallVec<[_; 3]> = parts.operands.into_iter().map(|it| it.syntax).collect();
        let meanings =
            expansions.iter().map(|it| self.fill_expansion(start, it, &operands, &parts.binders));
        let mut meanings = meanings.collect::<Outcome<Vec<_>>>()?;
        let term = match meanings.len() {
            1 => meanings.remove(0),
            _ => self.node(start, Kind::Choice(meanings))?,
        };
        Ok((self.written(term, start, written), level))
    }

    /// `expansion`, with the `operands` in their places.
    pub(super) fn fill_expansion(
        &mut self,
        start: usize,
        expansion: &'a Expansion,
        operands: &[Syntax<'a>],
        binders: &[Bounded<'a>],
    ) -> Outcome<Syntax<'a>> {
        let mut fill = |part| self.fill_expansion(start, part, operands, binders);
        let kind = match expansion {
            Expansion::Operand(operand) => return Ok(operands[*operand].clone()),
            Expansion::Name(name) | Expansion::Rooted(name) | Expansion::Bound(name) => {
                Kind::Name(name)
            }
            Expansion::Global(name) => Kind::Global(name),
            Expansion::Variable(name) => Kind::Outer(name),
            Expansion::Hole => Kind::Hole,
            Expansion::Number(digits) => Kind::Number(digits),
            Expansion::Apply(head, arguments) => {
                let head = fill(head)?;
                let arguments = arguments.iter().map(|(name, value)| {
                    Ok(Argument { name: name.as_deref(), value: fill(value)? })
                });
                Kind::Apply(head, arguments.collect::<Outcome<_>>()?)
            }
            Expansion::Field(value, field) => Kind::Field(fill(value)?, field),
            Expansion::Ascribe(parts) => Kind::Ascribe(fill(&parts[0])?, Some(fill(&parts[1])?)),
            Expansion::Operator(symbol, parts) => {
                let (left, right) = (fill(&parts[0])?, fill(&parts[1])?);
                return self.binary(start, symbol, left, right);
            }
            Expansion::Lambda(name, ty, body) => {
                let ty = ty.as_deref().map(&mut fill).transpose()?;
                Kind::Lambda(Binder::explicit(name, ty, Span { start, end: start }), fill(body)?)
            }
            Expansion::Scoped(at, around) => {
                return self.under_binders(start, around, (operands, *at), binders);
            }
        };
        self.node(start, kind)
    }

    /// The operand at position `at`, with `around` applied to it as a function of each binder. So
    /// `⨆ i j, f` is `iSup fun i => iSup fun j => f`. A bound adds one more level, for the proof of
    /// the bound.
    fn under_binders(
        &mut self,
        start: usize,
        around: &'a Expansion,
        (operands, at): (&[Syntax<'a>], usize),
        binders: &[Bounded<'a>],
    ) -> Outcome<Syntax<'a>> {
        let mut operands = operands.to_vec();
        for bounded in binders.iter().rev() {
            let condition = self.condition(bounded)?;
            let proof = condition.map(|ty| Binder::explicit("_", Some(ty), bounded.binder.span));
            for binder in proof.into_iter().chain([bounded.binder.clone()]) {
                operands[at] = self.function(binder, operands[at].clone())?;
                operands[at] = self.fill_expansion(start, around, &operands, &[])?;
            }
        }
        Ok(operands.swap_remove(at))
    }
}
