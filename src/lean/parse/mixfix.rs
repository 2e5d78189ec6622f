//! The commands that declare a notation.

use super::ast::{Kind, Syntax};
use super::declared::{Expansion, Fixity, Form, Item, Notation};
use super::lexer::{Class, Token, is_grammar};
use super::notation::{self, APPLICATION, ARGUMENT, CONSTANTS, LETTERS, MAX, POSTFIXES, PREFIXES};
use super::{Parser, names_in};

/// Whether the grammar gives `symbol` a meaning of its own.
fn is_built_in(symbol: &str) -> bool {
    let is_listed = |table| notation::function_of(table, symbol).is_some();
    notation::infix(symbol).is_some()
        || is_listed(PREFIXES)
        || is_listed(POSTFIXES)
        || symbol.len() == 1 && !symbol.starts_with(char::is_alphabetic)
        || matches!(symbol, "¬" | "↑" | "‖" | "⌊" | "⌈")
}

/// Whether the grammar has a notation with this token. If that is a plain function, its name too.
pub fn known_notation(token: &str) -> Option<Option<&'static str>> {
    let tables = [PREFIXES, POSTFIXES, CONSTANTS, LETTERS];
    let listed = tables.iter().find_map(|table| notation::function_of(table, token));
    let function = listed.or(notation::infix(token).map(|infix| infix.function));
    let is_known = function.is_some() || is_built_in(token) || is_grammar(token);
    is_known.then_some(function.filter(|name| !name.is_empty()))
}

/// The longest expansion that is read, in bytes.
const EXPANSION_BYTES: usize = 256;

fn token_of(literal: &Token) -> String {
    literal.text.trim_matches('"').trim().replace("\\\\", "\\")
}

fn precedence(word: &str) -> Option<u32> {
    match word {
        "max" => Some(MAX),
        "arg" => Some(ARGUMENT),
        "lead" => Some(APPLICATION),
        "min" => Some(10),
        digits => digits.parse().ok().map(|level: u32| level.min(MAX)),
    }
}

/// The items of a `notation` command, and the names of its operands.
fn items_of<'a>(mut tokens: &[Token<'a>]) -> Option<(Vec<Item>, Vec<&'a str>)> {
    let (mut items, mut operands) = (Vec::new(), Vec::new());
    while let [first, rest @ ..] = tokens {
        let (level, rest) = match rest {
            [colon, level, rest @ ..] if colon.text == ":" => (precedence(level.text)?, rest),
            _ => (0, rest),
        };
        items.push(match first.class {
            Class::Text => Item::Token(token_of(first)),
            Class::Name => Item::Operand(level),
            _ => return None,
        });
        operands.extend((first.class == Class::Name).then_some(first.text));
        tokens = rest;
    }
    Some((items, operands))
}

fn expansion_of(syntax: &Syntax, operands: &[&str]) -> Option<Expansion> {
    Some(match &syntax.kind {
        Kind::Name(name) => match operands.iter().position(|it| name.split('.').next() == Some(it))
        {
            Some(operand) => (!name.contains('.')).then_some(Expansion::Operand(operand))?,
            None => Expansion::Name((*name).to_owned()),
        },
        Kind::Hole => Expansion::Hole,
        Kind::Apply(head, arguments) if arguments.iter().all(|it| it.name.is_none()) => {
            let parts = [head].into_iter().chain(arguments.iter().map(|it| &it.value));
            Expansion::Apply(parts.map(|part| expansion_of(part, operands)).collect::<Option<_>>()?)
        }
        _ => return None,
    })
}

impl Parser<'_> {
    /// What follows a `keyword` such as `infixl` or `notation`. `None` if it adds no term.
    pub(super) fn notation(&mut self, keyword: &str) -> Option<Notation> {
        let text = [keyword, self.rest().trim_end()].join(" ");
        let level = self.eat(":").then(|| precedence(self.advance().text));
        let level = level.flatten().filter(|_| !self.at("+") && !self.at("-"));
        while self.at("(") {
            self.skip().ok()?;
        }
        let items = std::iter::repeat_with(|| self.advance());
        let items: Vec<Token> =
            items.take_while(|token| token.class != Class::End && token.text != "↦").collect();
        let is_macro = matches!(keyword, "macro" | "syntax" | "elab");
        if is_macro && items.last()?.text != "term" {
            return None;
        }
        let token = token_of(items.iter().find(|item| item.class == Class::Text)?);
        let fixity = match (keyword, level) {
            _ if items.len() > 1 || is_built_in(&token) => Fixity::Other,
            ("notation" | "notation3", _) => Fixity::Atom,
            ("prefix", Some(level)) => Fixity::Prefix(level),
            ("postfix", Some(level)) => Fixity::Postfix(level),
            ("infix" | "infixl" | "infixr", Some(level)) => {
                let side = |own| level + u32::from(keyword != own);
                Fixity::Infix { level, left: side("infixl"), right: side("infixr") }
            }
            _ => Fixity::Other,
        };
        let is_parameter = |name: &&str| items.iter().any(|item| item.text == *name);
        let names = names_in(self.rest()).filter_map(|name| name.split('.').next());
        let mentions = names.filter(|name| !is_parameter(name)).map(str::to_owned).collect();
        let has_form = keyword.starts_with("notation") && !is_built_in(&token);
        let forms =
            has_form.then(|| self.clone().form(level, &items)).flatten().into_iter().collect();
        let function = self.name().ok().filter(|_| self.at_end()).map(str::to_owned);
        Some(Notation { token, fixity, function, forms, mentions, text })
    }

    /// The form with these `items`, whose expansion starts here.
    fn form(mut self, level: Option<u32>, items: &[Token]) -> Option<Form> {
        let (items, operands) = items_of(items).filter(|_| self.rest().len() <= EXPANSION_BYTES)?;
        let expansion = expansion_of(&self.whole_term().ok()?, &operands)?;
        let is_closed =
            matches!(items[..], [Item::Token(_)] | [Item::Token(_), .., Item::Token(_)]);
        let level = level.unwrap_or(if is_closed { MAX } else { APPLICATION });
        let has_start = !matches!(items[..], [Item::Operand(_), Item::Operand(_), ..]);
        let is_whole = has_start && (0..operands.len()).all(|operand| expansion.uses(operand));
        is_whole.then_some(Form { level, items, expansion })
    }
}
