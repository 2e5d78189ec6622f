//! Evaluates the generated goals, sharing no code with the library. `K` is read as `ℚ`, and `R` as
//! `ℤ/6`. Quantifiers range over 0 to 2, which every rewrite of their bodies respects.

use std::collections::HashMap;

use fastrand::Rng;
use num_rational::BigRational as Number;
use num_traits::{One, Signed, ToPrimitive, Zero};
use symbolic_expressions::Sexp;

use super::generate::TYPES;

/// The values of variables. Propositions are 0 or 1.
pub type Values = HashMap<String, Number>;

pub fn parse(text: &str) -> Sexp {
    symbolic_expressions::parser::parse_str(text).unwrap()
}

fn whole(value: i64) -> Number {
    Number::from_integer(value.into())
}

fn is_nonnegative(ty: &str) -> bool {
    matches!(ty, "ℕ" | "ℝ≥0" | "ℝ≥0∞")
}

pub fn random_values(rng: &mut Rng) -> Values {
    let mut values = Values::from([("P".to_owned(), whole(rng.i64(0..2)))]);
    for (ty, names, _) in TYPES {
        for name in names {
            let numerator = rng.i64(if is_nonnegative(ty) || ty == "R" { 0..6 } else { -3..6 });
            let denominator = if matches!(ty, "ℕ" | "ℤ" | "R") { 1 } else { rng.i64(1..3) };
            values.insert((*name).to_owned(), whole(numerator) / whole(denominator));
        }
    }
    values
}

fn remainder(a: &Number, b: &Number) -> Number {
    if b.is_zero() { a.clone() } else { a - (a / b.abs()).floor() * b.abs() }
}

fn divide(ty: &str, a: Number, b: Number) -> Option<Number> {
    match ty {
        "ℝ≥0∞" if b.is_zero() => None,
        _ if b.is_zero() => Some(b),
        "ℕ" | "ℤ" => Some((&a - remainder(&a, &b)) / b),
        _ => Some(a / b),
    }
}

/// `None` where the value would be `⊤`.
pub fn value(term: &Sexp, values: &Values) -> Option<Number> {
    let Sexp::List(items) = term else { return Some(values[term.string().unwrap()].clone()) };
    let word = |index: usize| items[index].string().map_or("", String::as_str);
    let at = |index: usize| value(&items[index], values);
    let holds = |index: usize| at(index).map(|truth| truth.is_one());
    let under = |binder: &Sexp| -> Option<Vec<Number>> {
        let (binder, mut values) = (binder.list().unwrap(), values.clone());
        let at_point = |point| {
            values.insert(binder[1].string().unwrap().clone(), whole(point));
            value(&binder[3], &values)
        };
        (0..3).map(at_point).collect()
    };
    let truth = match word(0) {
        "=" | "↔" => at(items.len() - 2)? == at(items.len() - 1)?,
        "≠" => at(2)? != at(3)?,
        "<" => at(2)? < at(3)?,
        "≤" => at(2)? <= at(3)?,
        ">" => at(2)? > at(3)?,
        "≥" => at(2)? >= at(3)?,
        "∣" => remainder(&at(3)?, &at(2)?).is_zero(),
        "¬" => !holds(1)?,
        "∧" => holds(1)? & holds(2)?,
        "∨" => holds(1)? | holds(2)?,
        "→" => word(1) != "ℕ" && !holds(1)? || holds(2)?,
        "∀" => under(term)?.iter().all(One::is_one),
        "∃" => under(&items[2])?.iter().any(One::is_one),
        operator => {
            let ty = word(if matches!(operator, "#" | "↑") { 2 } else { 1 });
            let number = match operator {
                "#" => word(1).parse().unwrap(),
                "↑" => at(3)?,
                "+" => at(2)? + at(3)?,
                "*" => at(2)? * at(3)?,
                "-" if is_nonnegative(ty) => (at(2)? - at(3)?).max(whole(0)),
                "-" => at(2)? - at(3)?,
                "/" => divide(ty, at(2)?, at(3)?)?,
                "inv" => divide(ty, whole(1), at(2)?)?,
                "%" => remainder(&at(2)?, &at(3)?),
                "neg" => -at(2)?,
                "abs" => at(2)?.abs(),
                "max" => at(2)?.max(at(3)?),
                "min" => at(2)?.min(at(3)?),
                "^" => at(3)?.pow(at(4)?.to_i32()?),
                "ite" => at(if holds(2)? { 3 } else { 4 })?,
                "∑" => under(&items[4])?.into_iter().sum(),
                other => panic!("the generator makes no `{other}`"),
            };
            return Some(if ty == "R" { remainder(&number, &whole(6)) } else { number });
        }
    };
    Some(whole(truth.into()))
}

pub fn casts(term: &str) -> usize {
    term.matches("(↑ ").count()
}

/// How high among the number types the term's operations sit, summed.
pub fn height(term: &Sexp) -> usize {
    let Sexp::List(items) = term else { return 0 };
    let word = |index: usize| items[index].string().map_or("", String::as_str);
    let own = match word(1) {
        _ if matches!(word(0), "↑" | "→") => 0,
        "ℤ" => 1,
        "ℚ" => 2,
        "ℝ≥0" => 3,
        "ℝ" | "ℝ≥0∞" => 4,
        "ℂ" | "K" | "R" => 5,
        _ => 0,
    };
    own + items.iter().map(height).sum::<usize>()
}
