//! The commands that declare a notation.

use super::declared::{Fixity, Notation};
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

impl Parser<'_> {
    /// What follows a `keyword` such as `infixl` or `notation`. `None` if it adds no term.
    pub(super) fn notation(&mut self, keyword: &str) -> Option<Notation> {
        let text = [keyword, self.rest().trim_end()].join(" ");
        let level = self.eat(":").then(|| match self.advance().text {
            "max" => Some(MAX),
            "arg" => Some(ARGUMENT),
            "lead" => Some(APPLICATION),
            "min" => Some(10),
            digits => digits.parse().ok().map(|level: u32| level.min(MAX)),
        });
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
        let first = items.iter().find(|item| item.class == Class::Text)?;
        let token = first.text.trim_matches('"').trim().replace("\\\\", "\\");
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
        let function = self.name().ok().filter(|_| self.at_end());
        Some(Notation { token, fixity, function: function.map(str::to_owned), mentions, text })
    }
}
