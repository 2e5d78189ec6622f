//! Conditions that arithmetic meets: on random goals, whatever it does must keep the goal's value.

use std::collections::HashMap;

use fastrand::Rng;
use num_rational::Rational64 as Number;
use num_traits::{Signed, Zero};
use symbolic_expressions::Sexp;
use uncast::{Engine, Normalized, NumberType, Options, Session};

use crate::support::oracle::{casts, parse};
use crate::support::{BUNDLED, checked};

const VARIABLES: [&str; 3] = ["a", "b", "c"];

/// Writes Lean statements over [`VARIABLES`], which are in `ℕ`.
struct Generator {
    rng: Rng,
    names: Vec<String>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), names: VARIABLES.map(String::from).to_vec() }
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    fn leaf(&mut self, ty: &str) -> String {
        let name = &self.names[self.rng.usize(..self.names.len())];
        match self.rng.u8(..6) {
            0 => format!("({} : {ty})", self.rng.u8(..4)),
            1 => format!("{} * ({name} : {ty})", self.rng.u8(2..4)),
            _ => format!("({name} : {ty})"),
        }
    }

    /// `body` under a new variable, and a finite set for that variable.
    fn bound(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        let (name, low, high) = (format!("i{}", self.names.len()), self.leaf("ℕ"), self.leaf("ℕ"));
        let set = match self.pick(&["range", "Icc", "Ico", "Ioc", "Ioo"]) {
            "range" => format!("Finset.range ({high})"),
            kind => format!("Finset.{kind} ({low}) ({high})"),
        };
        self.names.push(name.clone());
        let body = body(self);
        self.names.pop();
        format!("{name} ∈ {set}, {body}")
    }

    fn number(&mut self, ty: &str, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let first = self.number(ty, depth);
        match self.rng.u8(..12) {
            0..=3 => format!("({first} - {})", self.number(ty, depth)),
            4 | 5 => format!("({first} + {})", self.leaf(ty)),
            6 => format!("({first} * ({}))", self.leaf(ty)),
            7 => format!("({first} / {})", self.rng.u8(2..5)),
            8 => format!("(({} : ℕ) : {ty})", self.number("ℕ", depth + 1)),
            9 => format!("(if {} then {first} else {})", self.simple(), self.number(ty, depth)),
            10 => format!("(∑ {})", self.bound(|this| this.number(ty, depth))),
            _ => first,
        }
    }

    /// A proposition that arithmetic can use.
    fn simple(&mut self) -> String {
        let (ty, relation) =
            (self.pick(&["ℕ", "ℕ", "ℤ", "ℚ"]), self.pick(&["≤", "<", "=", "≥", "≠"]));
        let (a, b, k) = (self.leaf(ty), self.leaf(ty), self.rng.u8(2..5));
        match self.rng.u8(..9) {
            0 => format!("{k} ∣ {}", self.leaf("ℕ")),
            1 => format!("{} ({})", self.pick(&["Even", "Odd"]), self.leaf("ℕ")),
            2 => format!("{} % {k} = {}", self.leaf("ℕ"), self.rng.u8(..2)),
            3 | 4 => format!("{a} - {b} {relation} {}", self.leaf(ty)),
            5 => format!("{a} + {b} {relation} {}", self.leaf(ty)),
            _ => format!("{a} {relation} {b}"),
        }
    }

    fn proposition(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let (ty, relation) = (self.pick(&["ℕ", "ℤ", "ℚ", "ℝ"]), self.pick(&["≤", "<", "="]));
            return format!("{} {relation} {}", self.number(ty, 2), self.leaf(ty));
        };
        let connective = self.pick(&["∧", "∧", "→", "∨", "↔"]);
        match self.rng.u8(..8) {
            0..=2 => format!("({} {connective} {})", self.simple(), self.proposition(depth)),
            3 => format!("({} {connective} {})", self.proposition(depth), self.simple()),
            4 => format!("(¬{} {connective} {})", self.proposition(0), self.proposition(depth)),
            5 => {
                let quantifier = self.pick(&["∀", "∃"]);
                format!("({quantifier} {})", self.bound(|this| this.proposition(depth)))
            }
            _ => self.proposition(depth),
        }
    }

    fn statement(&mut self) -> String {
        let mut text = format!("({} : ℕ)", VARIABLES.join(" "));
        for index in 0..self.rng.u8(..4) {
            let hyp = if self.rng.u8(..4) == 0 { self.proposition(1) } else { self.simple() };
            text += &format!(" (h{index} : {hyp})");
        }
        format!("{text} : {}", self.proposition(2))
    }
}

type Values = HashMap<String, Number>;

/// A quantifier tries the numbers below this, which every rewrite of its body respects.
const TRIED: i64 = 6;

fn elements(set: &Sexp, values: &Values) -> std::ops::Range<i64> {
    let items = set.list().unwrap();
    let (kind, at) =
        (items[0].string().unwrap(), |it: usize| value(&items[it], values).to_integer());
    match kind.strip_prefix("Finset.I").map(str::as_bytes) {
        Some(&[low, high]) => at(2) + i64::from(low == b'o')..at(3) + i64::from(high == b'c'),
        _ => 0..at(1),
    }
}

/// The value of a term, with no code of the library. A proposition is 0 or 1.
fn value(term: &Sexp, values: &Values) -> Number {
    let Sexp::List(items) = term else { return values[term.string().unwrap()] };
    let word = |index: usize| items[index].string().map_or("", String::as_str);
    let at = |index: usize| value(&items[index], values);
    let holds = |index: usize| !at(index).is_zero();
    let under = |binder: &Sexp, point: i64| {
        let (binder, mut values) = (binder.list().unwrap(), values.clone());
        values.insert(binder[1].string().unwrap().clone(), point.into());
        value(&binder[3], &values)
    };
    let divides =
        |d: Number, n: Number| if d.is_zero() { n.is_zero() } else { (n / d).is_integer() };
    let truth = match word(0) {
        "#" => return word(1).parse().unwrap(),
        "↑" => return at(3),
        "+" => return at(2) + at(3),
        "*" => return at(2) * at(3),
        "-" if matches!(word(1), "ℕ" | "ℚ≥0" | "ℝ≥0") => {
            return (at(2) - at(3)).max(0.into());
        }
        "-" => return at(2) - at(3),
        "/" if matches!(word(1), "ℕ" | "ℤ") => return (at(2) / at(3)).floor(),
        "/" => return at(2) / at(3),
        "%" => return at(2) - (at(2) / at(3)).floor() * at(3).abs(),
        "ite" => return at(if holds(2) { 3 } else { 4 }),
        "∑" => return elements(&items[3], values).map(|it| under(&items[4], it)).sum(),
        "=" | "↔" => at(items.len() - 2) == at(items.len() - 1),
        "≠" => at(2) != at(3),
        "<" => at(2) < at(3),
        "≤" => at(2) <= at(3),
        "≥" => at(2) >= at(3),
        "∣" => divides(at(2), at(3)),
        "Even" | "Odd" => divides(2.into(), at(2)) == (word(0) == "Even"),
        "Membership.mem" => elements(&items[3], values).contains(&at(4).to_integer()),
        "¬" => !holds(1),
        "∧" => holds(1) && holds(2),
        "∨" => holds(1) || holds(2),
        "→" => !holds(1) || holds(2),
        "∀" => (0..TRIED).all(|it| !under(term, it).is_zero()),
        "∃" => (0..TRIED).any(|it| !under(&items[2], it).is_zero()),
        other => panic!("the generator makes no `{other}`"),
    };
    i64::from(truth).into()
}

/// All values of the variables below 5.
fn assignments() -> impl Iterator<Item = Values> {
    (0..125).map(|code: i64| {
        let digits = [code % 5, code / 5 % 5, code / 25].map(Number::from);
        VARIABLES.map(String::from).into_iter().zip(digits).collect()
    })
}

fn run(session: &mut Session, statement: &str, options: &Options) -> Normalized {
    let result = session.normalize(&BUNDLED.statement(statement).next().unwrap(), options);
    assert_eq!((&result.error, &result.skipped_hyps[..]), (&None, &[][..]), "{statement}");
    result
}

/// Checks that the hypotheses together, and the target under them, keep their values. Gives the
/// number of certificates.
fn keeps_values(seed: u64, goals: usize, options: &Options) -> usize {
    let (mut generator, mut session, mut certificates) = (Generator::new(seed), Session::new(), 0);
    for _ in 0..goals {
        let statement = generator.statement();
        let result = run(&mut session, &statement, options);
        certificates += serde_json::to_string(&result).unwrap().matches("\"certificate\"").count();
        let hyps = result.hyps.unwrap();
        let old: Vec<Sexp> = hyps.iter().map(|hyp| parse(&hyp.input)).collect();
        let new: Vec<Sexp> = hyps.iter().map(|hyp| parse(&hyp.normal)).collect();
        let [before, after] = [result.input, result.normal].map(|term| parse(&term.unwrap()));
        for values in assignments() {
            let hold = |hyps: &[Sexp]| hyps.iter().all(|hyp| !value(hyp, &values).is_zero());
            assert_eq!(hold(&old), hold(&new), "the hypotheses of {statement}\nat {values:?}");
            let is_kept = !hold(&old) || value(&before, &values) == value(&after, &values);
            assert!(is_kept, "{statement}\nbecame {after}\nat {values:?}");
        }
    }
    certificates
}

#[test]
fn a_goal_keeps_its_value_in_its_context() {
    let certificates = keeps_values(1, 400, &checked(Engine::EGraph));
    assert!(certificates > 200, "only {certificates} conditions were met by arithmetic");
}

#[test]
fn a_goal_keeps_its_value_in_a_larger_type() {
    let mut options = checked(Engine::Push);
    options.to = Some(NumberType::Real);
    let certificates = keeps_values(2, 200, &options);
    assert!(certificates > 50, "only {certificates} conditions were met by arithmetic");
}

#[test]
fn the_result_is_the_same_without_proofs() {
    let (mut generator, mut session) = (Generator::new(3), Session::new());
    for _ in 0..150 {
        let statement = generator.statement();
        let [with, without] = [checked(Engine::EGraph), Options::default()].map(|options| {
            let result = run(&mut session, &statement, &options);
            (
                result.normal,
                result.hyps.unwrap().into_iter().map(|it| it.normal).collect::<Vec<_>>(),
            )
        });
        assert_eq!(with, without, "{statement}");
    }
}

/// With every variable bounded, trying all values decides the condition too.
#[test]
fn a_condition_is_met_if_it_holds_and_has_a_counterexample_if_not() {
    let (mut generator, mut session) = (Generator::new(4), Session::new());
    let mut options = checked(Engine::EGraph);
    options.why = true;
    let (mut true_ones, mut met, mut false_ones, mut refuted) = (0, 0, 0, 0);
    for _ in 0..300 {
        let hyps =
            format!("a < 5 ∧ b < 5 ∧ c < 5 ∧ {} ∧ {}", generator.simple(), generator.simple());
        let (larger, smaller) = (generator.leaf("ℕ"), generator.leaf("ℕ"));
        let target = format!("(({larger} + c : ℕ) : ℤ) - ({smaller} : ℕ) = a");
        let statement = format!("(a b c : ℕ) (h : {hyps}) : {target}");
        let result = run(&mut session, &statement, &options);
        let hyp = parse(&result.hyps.as_ref().unwrap()[0].input);
        let difference = parse(result.input.as_ref().unwrap()).list().unwrap()[2].clone();
        let breaks =
            |it: &Values| !value(&hyp, it).is_zero() && value(&difference, it).is_negative();
        let is_met = casts(result.normal.as_ref().unwrap()) == 0;
        if !assignments().any(|values| breaks(&values)) {
            (true_ones, met) = (true_ones + 1, met + usize::from(is_met));
            continue;
        }
        assert!(!is_met, "{statement}");
        false_ones += 1;
        if let Some(found) =
            result.why.unwrap().into_iter().find(|it| !it.counterexample.is_empty())
        {
            let pairs = found.counterexample.into_iter();
            let values: Values = pairs.map(|[name, it]| (name, it.parse().unwrap())).collect();
            assert!(breaks(&values), "{statement}\nat {values:?}");
            refuted += 1;
        }
    }
    assert!(true_ones > 100 && met * 100 >= true_ones * 97, "met {met} of {true_ones}");
    assert!(
        false_ones > 50 && refuted * 100 >= false_ones * 90,
        "refuted {refuted} of {false_ones}"
    );
}

#[test]
fn past_the_bound_on_work_the_cast_stays() {
    // More pigeons than holes is a contradiction, but one with very many cases.
    let statement = |holes: usize| {
        let names: Vec<String> = (0..=holes).map(|pigeon| format!("p{pigeon}")).collect();
        let mut facts: Vec<String> = names.iter().map(|name| format!("{name} < {holes}")).collect();
        for (index, name) in names.iter().enumerate() {
            facts.extend(names[..index].iter().map(|other| format!("{name} ≠ {other}")));
        }
        format!("({} : ℕ) (h : {}) : (p0 : ℤ) - 99 = p1", names.join(" "), facts.join(" ∧ "))
    };
    let left = |holes| {
        let result = run(&mut Session::new(), &statement(holes), &checked(Engine::EGraph));
        casts(&result.normal.unwrap())
    };
    assert_eq!((left(2), left(11)), (0, 2));
}

#[test]
fn a_condition_finds_its_hypotheses_among_hundreds() {
    let names: String = (0..300).map(|it| format!(" x{it}")).collect();
    let noise: String = (0..300).map(|it| format!(" (n{it} : (a : ℤ) - x{it} < 7)")).collect();
    let statement = format!(
        "(a b c{names} : ℕ) (first : b ≤ c) (second : c < a){noise} (last : (a : ℤ) - c = 2) : \
         (a : ℤ) - b = 9"
    );
    let result = run(&mut Session::new(), &statement, &checked(Engine::EGraph));
    assert_eq!(result.text.as_deref(), Some("a - b = 9"));
    assert_eq!(result.hyps.unwrap().last().unwrap().text, "a - c = 2");
}
