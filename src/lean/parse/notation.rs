//! Precedences, the operators of the grammar, and the notations of `rules/prelude/notations.lean`.
//! The parser and the printer share them.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Parser;
use super::declared::{Expansion, Item, Notation, Notations};
use crate::term::constants;

/// The precedence of atoms and brackets.
pub const MAX: u32 = 1024;
/// The least precedence of an application's argument.
pub const ARGUMENT: u32 = 1023;
pub const APPLICATION: u32 = 1022;
pub const NEGATION: u32 = 75;
/// The least precedence of the body of `∑` and `∏`.
pub const SUMMAND: u32 = 67;
/// The least precedence of the body of `∫`.
pub const INTEGRAND: u32 = 60;
pub const RELATION: u32 = 50;
pub const CONJUNCTION: u32 = 35;
pub const PRODUCT: u32 = 35;
pub const ARROW: u32 = 25;
/// The precedence of `<|`, `$` and `|>`, which Lean calls `min`.
pub const PIPE: u32 = 10;
/// The least precedence of the measure after `∂`.
pub const MEASURE: u32 = 70;
/// Stands for the precedence of an opaque binder. Like `∀`, it can start anywhere, and reaches as
/// far to the right as it can.
pub const OPEN_ENDED: u32 = 1;

/// A token between two operands, with its own precedence and those that the operands need.
#[derive(Clone, Copy)]
pub struct Infix {
    pub symbol: &'static str,
    pub level: u32,
    pub left: u32,
    pub right: u32,
}

const fn left(symbol: &'static str, level: u32) -> Infix {
    Infix { symbol, level, left: level, right: level + 1 }
}

const fn right(symbol: &'static str, level: u32) -> Infix {
    Infix { symbol, level, left: level + 1, right: level }
}

const fn neither(symbol: &'static str, level: u32) -> Infix {
    Infix { symbol, level, left: level + 1, right: level + 1 }
}

/// The operators that are no plain applications: the elaborator has a rule for each.
#[rustfmt::skip]
const OPERATORS: &[Infix] = &[
    neither("=", RELATION), neither("≠", RELATION), neither("≤", RELATION), neither("<", RELATION),
    neither("≥", RELATION), neither(">", RELATION), Infix { left: 0, ..right("→", ARROW) },
    left("+", 65), left("-", 65), left("*", 70), left("/", 70), left("%", 70), right("^", 80),
    right("•", 73), left("&&&", 60), left("^^^", 58), left("|||", 55), right("<|", PIPE), right("$", PIPE),
];

/// A bitwise operator. Like `+ - * / %`, these belong to Lean's trees of arithmetic.
pub struct Bitwise {
    pub symbol: &'static str,
    pub function: &'static str,
    /// The class that gives it a meaning.
    pub class: &'static str,
}

pub const BITWISE: [Bitwise; 3] = [
    Bitwise { symbol: "&&&", function: constants::HAND, class: constants::AND_OP },
    Bitwise { symbol: "^^^", function: constants::HXOR, class: constants::XOR_OP },
    Bitwise { symbol: "|||", function: constants::HOR, class: constants::OR_OP },
];

/// The operator that has this symbol or this function.
pub fn bitwise(name: &str) -> Option<&'static Bitwise> {
    BITWISE.iter().find(|it| it.symbol == name || it.function == name)
}

/// The operator of the grammar that has this `symbol`.
pub fn operator(symbol: &str) -> Option<Infix> {
    OPERATORS.iter().find(|infix| infix.symbol == symbol).copied()
}

/// The operator of the grammar, or the prelude's infix of known meaning, that has this `symbol`.
pub fn infix(symbol: &str) -> Option<Infix> {
    operator(symbol).or_else(|| {
        let mut known = prelude().starting(symbol).iter().filter(|it| it.expansion.is_some());
        known.find_map(|notation| match notation.items[..] {
            [Item::Operand(left), Item::Token(_), Item::Operand(right), ..] => {
                Some(Infix { symbol: &notation.token, level: notation.level, left, right })
            }
            _ => None,
        })
    })
}

/// The precedences of a decorated arrow or relation that no notation declares, such as `→ₗ[R]` or
/// `=O[l]`. Mathlib gives them those of the plain one.
pub fn decorated_infix(symbol: &str) -> Option<Infix> {
    let is_decorated = symbol.chars().nth(1).is_some();
    if symbol.starts_with('↪') || is_decorated && symbol.starts_with(['→', '≃']) {
        return Some(right("", ARROW));
    }
    (symbol.starts_with(['=', '≤', '~']) && symbol.ends_with('[')).then_some(neither("", RELATION))
}

struct Prelude {
    notations: Notations,
    /// The notations that terms are printed with, by the function that they apply.
    printed: FxHashMap<String, Arc<Notation>>,
}

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let mut prelude = Prelude { notations: Notations::default(), printed: FxHashMap::default() };
    for mut notation in declared_in_prelude().flatten() {
        let global = |name: &str| Some(Expansion::Global(name.to_owned()));
        notation.expansion = notation.expansion.and_then(|it| it.resolved(&global));
        let notation = Arc::new(notation);
        let expansion = match &notation.expansion {
            Some(Expansion::Scoped(_, around)) => Some(&**around),
            other => other.as_ref(),
        };
        if let Some((function, _)) = expansion.and_then(Expansion::as_call)
            && notation.is_printed
        {
            prelude.printed.entry(function.to_owned()).or_insert(notation.clone());
        }
        prelude.notations.add(notation);
    }
    prelude
});

/// What each line of the prelude's notations declares. They are parsed with no notation in force,
/// and that parser must never ask for the prelude, which is not there yet.
fn declared_in_prelude() -> impl Iterator<Item = Option<Notation>> {
    let lines = include_str!("../../../rules/prelude/notations.lean").lines();
    let commands = lines.filter(|line| line.starts_with(char::is_lowercase));
    commands.map(|line| Parser::without_prelude(line).notation_command())
}

/// The notations of the prelude, scoped or not.
pub fn prelude() -> &'static Notations {
    &PRELUDE.notations
}

/// The notation with which applications of `function` are printed.
pub fn printed_as(function: &str) -> Option<&'static Notation> {
    PRELUDE.printed.get(function).map(|notation| &**notation)
}

/// The prelude's notation that is spelled like the identifier `name`, as `π` is. Such a notation
/// gives way to anything that is declared under that name.
pub fn spelled_as(name: &str) -> Option<&'static Notation> {
    let notation = prelude().starting(name).iter().find(|it| it.is_atom());
    notation.filter(|_| name.starts_with(super::starts_name)).map(|it| &**it)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_of_the_prelude_is_read_whole() {
        for notation in declared_in_prelude() {
            let notation = notation.expect("each line declares a notation");
            assert!(!notation.items.is_empty(), "{}", notation.text);
            assert_eq!(notation.expansion.is_none(), notation.text.contains("sorry"));
        }
    }
}
