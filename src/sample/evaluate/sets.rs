//! Membership in sets, which need not be finite or small, and the sets that take a predicate.

use super::Evaluator;
use crate::sample::{Value, plain_name};
use crate::term::Term;
use crate::term::sym::{LE, LT};

/// Whether `set` has `element`.
pub(super) fn contains(evaluator: &mut Evaluator, set: Term, element: &Value) -> Option<bool> {
    let terms = evaluator.terms;
    let name = plain_name(terms, terms.head(set)).unwrap_or_default();
    let mut meets = |predicate| evaluator.apply(predicate, std::slice::from_ref(element))?.truth();
    match (name.as_str(), terms.items(set)) {
        ("setof", &[_, _, predicate]) => meets(predicate),
        ("finset.filter", &[_, _, predicate, whole]) => {
            Some(meets(predicate)? && contains(evaluator, whole, element)?)
        }
        ("set.univ" | "finset.univ", _) => Some(true),
        ("finset.range", &[_, end]) => Some(*element < evaluator.value(end)?),
        ("singleton.singleton", &[_, _, _, only]) => equals(evaluator, only, element),
        ("insert.insert", &[_, _, _, first, rest]) => {
            Some(equals(evaluator, first, element)? || contains(evaluator, rest, element)?)
        }
        (_, &[_, ty, ref ends @ ..]) if let Some(brackets) = brackets(&name, ends.len()) => {
            let domain = evaluator.domain(ty)?;
            let mut ends = ends.iter();
            let mut holds = true;
            for (side, bracket) in brackets.into_iter().enumerate().filter(|it| it.1 != b'i') {
                let end = evaluator.value(*ends.next()?)?;
                let (a, b) = if side == 0 { (&end, element) } else { (element, &end) };
                holds &= domain.relate(if bracket == b'c' { LE } else { LT }, a, b)?;
            }
            Some(holds)
        }
        _ => match evaluator.value(set)? {
            Value::Finset(elements) => Some(elements.contains(element)),
            _ => None,
        },
    }
}

/// `Finset.filter predicate set`.
pub(super) fn filter(evaluator: &mut Evaluator, predicate: Term, set: Term) -> Option<Value> {
    let Value::Finset(elements) = evaluator.value(set)? else { return None };
    let mut chosen = Vec::new();
    for element in elements {
        if evaluator.apply(predicate, std::slice::from_ref(&element))?.truth()? {
            chosen.push(element);
        }
    }
    Some(Value::Finset(chosen))
}

/// Whether `term` has the value `element`. `None` for a function, since those cannot be compared.
fn equals(evaluator: &mut Evaluator, term: Term, element: &Value) -> Option<bool> {
    let value = evaluator.value(term).filter(|value| !matches!(value, Value::Function(..)))?;
    Some(value == *element)
}

/// The letters `c`, `o` or `i` of an interval such as `Set.Ico`, which say whether each side is closed,
/// open or infinite. `None` if `name` is no interval with this number of `ends`.
fn brackets(name: &str, ends: usize) -> Option<[u8; 2]> {
    let letters = name.strip_prefix("set.i").or(name.strip_prefix("finset.i"))?;
    let letters: [u8; 2] = letters.as_bytes().try_into().ok()?;
    let finite = letters.iter().filter(|letter| b"co".contains(letter)).count();
    (letters.iter().all(|letter| b"coi".contains(letter)) && finite == ends).then_some(letters)
}
