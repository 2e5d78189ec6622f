//! Reads a declared notation of any form as the application that it stands for.

use super::Parser;
use super::ast::{Argument, Kind, Syntax};
use super::declared::{Expansion, Fixity, Form, Item};
use super::notation::ARGUMENT;

/// How deep notations with several forms may nest. Each level multiplies the trials.
const TRIALS: u8 = 4;

impl<'a> Parser<'a> {
    /// The forms of the next token. A plain notation for a function needs none.
    fn forms(&self) -> &'a [Form] {
        let all = self.lexer.notations.filter(|_| self.token.is_redefined);
        let notation = all.and_then(|all| all.named(self.token.text));
        let notation = notation.filter(|it| it.function.is_none() || it.fixity == Fixity::Other);
        notation.map_or(&[], |notation| &notation.forms)
    }

    /// Whether a declared notation starts here that needs no parentheses as an argument.
    pub(super) fn at_closed_form(&self) -> bool {
        self.forms().iter().any(|it| it.level >= ARGUMENT && matches!(it.items[0], Item::Token(_)))
    }

    /// The term of precedence `least` or more that the next token starts, or that it makes of the
    /// term on its `left`, if exactly one of its forms fits.
    pub(super) fn expanded(
        &mut self,
        start: usize,
        least: u32,
        left: Option<(&Syntax<'a>, u32)>,
    ) -> Option<(Syntax<'a>, u32)> {
        let forms = self.forms();
        let trials = Some(self.trials + u8::from(forms.len() > 1)).filter(|&it| it <= TRIALS)?;
        let mut read = forms.iter().filter(|form| form.level >= least).filter_map(|form| {
            let mut ahead = Parser { trials, ..self.clone() };
            let operands = ahead.operands(form, left)?;
            Some((ahead.substituted(start, &form.expansion, &operands)?, form.level, ahead))
        });
        let (term, level, ahead) = read.next().filter(|_| read.next().is_none())?;
        *self = Parser { trials: self.trials, ..ahead };
        Some((term, level))
    }

    fn operands(
        &mut self,
        form: &Form,
        left: Option<(&Syntax<'a>, u32)>,
    ) -> Option<Vec<Syntax<'a>>> {
        let (mut operands, items) = match (left, &form.items[..]) {
            (Some((term, level)), [Item::Operand(least), rest @ ..]) if level >= *least => {
                (vec![term.clone()], rest)
            }
            (None, items @ [Item::Token(_), ..]) => (Vec::new(), items),
            _ => return None,
        };
        for item in items {
            match item {
                Item::Operand(least) => operands.push(self.term_above(*least).ok()?),
                Item::Token(token) => {
                    let end =
                        self.rest().starts_with(token).then(|| self.position() + token.len())?;
                    while self.taken < end && !self.at_end() {
                        self.advance();
                    }
                    (self.taken == end).then_some(())?;
                }
            }
        }
        Some(operands)
    }

    fn substituted(
        &self,
        start: usize,
        expansion: &'a Expansion,
        operands: &[Syntax<'a>],
    ) -> Option<Syntax<'a>> {
        let kind = match expansion {
            Expansion::Operand(operand) => return operands.get(*operand).cloned(),
            Expansion::Name(name) => Kind::Name(name),
            Expansion::Hole => Kind::Hole,
            Expansion::Apply(parts) => {
                let mut parts = parts.iter().map(|part| self.substituted(start, part, operands));
                let head = parts.next()??;
                Kind::Apply(
                    head,
                    parts.map(|part| part.map(Argument::from)).collect::<Option<_>>()?,
                )
            }
        };
        self.node(start, kind).ok()
    }
}
