//! Mathlib's functions that have exact values at exact arguments.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Value;
use super::domain::Domain;
use crate::limits;
use crate::term::sym::{DIV, INT, MUL, NAT, NNRAT, RAT, SUB};

/// The function of this [`plain_name`](super::plain_name), at its type argument if it has one.
pub(super) fn call(name: &str, domain: Option<&Domain>, arguments: &[Value]) -> Option<Value> {
    match (domain, arguments) {
        (Some(domain), _) => generic(name, domain, arguments),
        (None, [a]) => of_one(name, a),
        (None, [Value::Number(a), Value::Number(b)]) => of_two(name, a.numer(), b.numer()),
        (None, &[Value::Truth(a), Value::Truth(b)]) => Some(Value::Truth(match name {
            "bool.and" => a && b,
            "bool.or" => a || b,
            "bool.xor" => a != b,
            _ => return None,
        })),
        (None, [n, a, b]) if matches!(name, "nat.modeq" | "int.modeq") => {
            Some(Value::Truth((a.integer()? - b.integer()?).is_multiple_of(n.integer()?)))
        }
        (None, []) if name.starts_with("bool.") => name[5..].parse().ok().map(Value::Truth),
        (None, []) if name == "complex.i" => Some(Value::complex(Zero::zero(), one())),
        _ => None,
    }
}

fn one() -> BigRational {
    BigInt::from(1).into()
}

fn generic(name: &str, domain: &Domain, arguments: &[Value]) -> Option<Value> {
    let is_whole = matches!(domain, Domain::Ordered(NAT | INT));
    let is_normed = matches!(domain, Domain::Ordered(_) | Domain::Complex);
    Some(match (name, arguments) {
        ("top.top" | "hastop.top", []) if domain.contains(&Value::Top) => Value::Top,
        ("bot.bot" | "hasbot.bot", []) if domain.contains(&Value::Bottom) => Value::Bottom,
        ("hand.hand", [a, b]) if is_whole => Value::whole(a.integer()? & b.integer()?),
        ("hor.hor", [a, b]) if is_whole => Value::whole(a.integer()? | b.integer()?),
        ("hxor.hxor", [a, b]) if is_whole => Value::whole(a.integer()? ^ b.integer()?),
        ("hshiftleft.hshiftleft", [a, n]) if is_whole => {
            Value::whole(a.integer()? << small(n.integer()?)?)
        }
        ("hshiftright.hshiftright", [a, n]) if is_whole => {
            Value::whole(a.integer()? >> small(n.integer()?)?)
        }
        ("zmod.cast", [_, a]) => domain.whole(a.integer()?)?,
        ("isunit", [a]) => Value::Truth(domain.is_unit(a)?),
        ("even", [a]) if is_whole => Value::Truth(a.integer()?.is_even()),
        ("odd", [a]) if is_whole => Value::Truth(a.integer()?.is_odd()),
        ("prime", [a]) if is_whole => of_one("nat.prime", &Value::whole(a.integer()?.abs()))?,
        ("issquare", [a]) if is_whole || matches!(domain, Domain::Ordered(RAT | NNRAT)) => {
            Value::Truth(exact_root(a.number()?).is_some())
        }
        ("iscoprime", [a, b]) if *domain == Domain::Ordered(INT) => {
            of_two("nat.coprime", a.integer()?, b.integer()?)?
        }
        ("norm" | "norm.norm" | "hasnorm.norm" | "nnnorm" | "nnnorm.nnnorm", [a]) if is_normed => {
            norm(a)?
        }
        ("dist" | "dist.dist" | "hasdist.dist", [a, b]) if is_normed => {
            norm(&Domain::Complex.binary(SUB, a, b)?)?
        }
        ("ofscientific.ofscientific", [mantissa, Value::Truth(is_negative), exponent]) => {
            // Mathlib casts the reduced fraction: `0.2` is `1 / 5`, also where `10 = 0`.
            let rationals = Domain::Ordered(RAT);
            let scale = rationals.power(&Value::whole(10), exponent.integer()?)?;
            let operation = if *is_negative { DIV } else { MUL };
            rationals.cast(domain, rationals.binary(operation, mantissa, &scale)?)?
        }
        ("finset.card", [Value::Finset(elements)]) => Value::whole(elements.len()),
        ("finset.icc", [a, b]) if is_whole => interval(a.integer()?, &(b.integer()? + 1))?,
        ("finset.ico", [a, b]) if is_whole => interval(a.integer()?, b.integer()?)?,
        ("finset.ioc", [a, b]) if is_whole => interval(&(a.integer()? + 1), &(b.integer()? + 1))?,
        ("finset.ioo", [a, b]) if is_whole => interval(&(a.integer()? + 1), b.integer()?)?,
        ("finset.univ", []) => interval(&BigInt::zero(), domain.modulus()?)?,
        (_, [Value::Number(x)]) if matches!(domain, Domain::Ordered(_)) => {
            Value::Number(match name {
                "int.floor" => x.floor(),
                "int.ceil" => x.ceil(),
                "nat.floor" => x.floor().max(Zero::zero()),
                "nat.ceil" => x.ceil().max(Zero::zero()),
                "int.fract" => x - x.floor(),
                "round" => (x + one() / BigInt::from(2)).floor(),
                _ => return None,
            })
        }
        _ => return None,
    })
}

fn of_one(name: &str, a: &Value) -> Option<Value> {
    match name {
        "complex.re" => return Some(Value::Number(a.parts()?.0)),
        "complex.normsq" => return squared_norm(a).map(Value::Number),
        "complex.im" => return Some(Value::Number(a.parts()?.1)),
        "ennreal.toreal" | "ennreal.tonnreal" | "enat.tonat" | "ereal.toreal" => {
            return Some(if a.is_infinite() { Value::whole(0) } else { a.clone() });
        }
        "ereal.toennreal" => return Some(a.clone().max(Value::whole(0))),
        "bool.not" => return Some(Value::Truth(!a.truth()?)),
        "bool.tonat" => return Some(Value::whole(u8::from(a.truth()?))),
        _ => {}
    }
    let x = a.number()?;
    let truncated = || x.clone().max(Zero::zero());
    Some(match name {
        "nat.succ" => Value::Number(x + one()),
        "nat.pred" => Value::Number((x - one()).max(Zero::zero())),
        "nat.prime" => Value::Truth(small(x.numer()).map(|n| n > 1 && (2..n).all(|d| n % d != 0))?),
        "nat.factorial" => Value::whole((1..=small(x.numer())?).product::<BigInt>()),
        "nat.fib" => {
            let start = (BigInt::zero(), BigInt::from(1));
            Value::whole((0..small(x.numer())?).fold(start, |(a, b), _| (b.clone(), a + b)).0)
        }
        "nat.totient" => {
            Value::whole(small(x.numer()).map(|n| (0..n).filter(|k| k.gcd(&n) == 1).count())?)
        }
        "nat.divisors" => {
            let n = small(x.numer())?;
            Value::Finset((1..=n).filter(|d| n % d == 0).map(Value::whole).collect())
        }
        "nat.sqrt" | "int.sqrt" => Value::whole(truncated().numer().sqrt()),
        "real.sqrt" | "nnreal.sqrt" => Value::Number(exact_root(&truncated())?),
        "int.natabs" | "real.nnabs" => Value::Number(x.abs()),
        "int.tonat" | "real.tonnreal" | "ennreal.ofreal" => Value::Number(truncated()),
        "real.exp" | "real.cos" if x.is_zero() => Value::whole(1),
        "real.sin" | "real.tan" | "real.log" if x.is_zero() => Value::whole(0),
        "real.log" if x.abs() == one() => Value::whole(0),
        "int.negsucc" => Value::Number(-x - one()),
        "rat.num" | "nnrat.num" => Value::whole(x.numer().clone()),
        "rat.den" | "rat.denom" | "nnrat.den" => Value::whole(x.denom().clone()),
        "finset.range" => interval(&BigInt::zero(), x.numer())?,
        _ => return None,
    })
}

/// Functions of two whole numbers.
fn of_two(name: &str, a: &BigInt, b: &BigInt) -> Option<Value> {
    Some(match name {
        "nat.gcd" | "int.gcd" | "pnat.gcd" => Value::whole(a.gcd(b)),
        "nat.lcm" | "int.lcm" | "pnat.lcm" => Value::whole(a.lcm(b)),
        "nat.coprime" | "pnat.coprime" => Value::Truth(a.gcd(b) == BigInt::from(1)),
        "nat.choose" if b > a => Value::whole(0),
        "nat.choose" => Value::whole(num_integer::binomial(BigInt::from(small(a)?), b.clone())),
        "nat.dist" => Value::whole((a - b).abs()),
        "int.subnatnat" => Value::whole(a - b),
        "zmod.val" => Value::whole(b.abs()),
        _ => return None,
    })
}

fn small(number: &BigInt) -> Option<usize> {
    number.to_usize().filter(|&number| number <= limits::SAMPLE_ELEMENTS)
}

/// The whole numbers from `start` up to, and without, `end`.
pub(super) fn interval(start: &BigInt, end: &BigInt) -> Option<Value> {
    let count = small(&(end - start).max(BigInt::zero()))?;
    Some(Value::Finset((0..count).map(|offset| Value::whole(start + offset)).collect()))
}

fn exact_root(x: &BigRational) -> Option<BigRational> {
    let root = (!x.is_negative()).then(|| BigRational::new(x.numer().sqrt(), x.denom().sqrt()))?;
    (&root * &root == *x).then_some(root)
}

fn squared_norm(a: &Value) -> Option<BigRational> {
    a.parts().map(|(re, im)| &re * &re + &im * &im)
}

fn norm(a: &Value) -> Option<Value> {
    exact_root(&squared_norm(a)?).map(Value::Number)
}
