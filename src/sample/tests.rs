//! Values that Lean gives, and lemmas that are known to be true or false.

use super::{Assignment, Sampler, Verdict};
use crate::Rules;
use crate::exchange::{Forms, declare, read_goal, show};
use crate::term::Terms;
use crate::theory::{Solver, Theory};

fn value_of(term: &str) -> Option<String> {
    let (mut terms, text) = (Terms::default(), format!("(goal g (term {term}))"));
    let form = Forms::new(text.as_bytes(), "test".into()).next().unwrap();
    let goal = read_goal(&mut terms, &form, None).unwrap();
    Assignment::default().evaluate(&terms, goal.term).map(|value| value.to_string())
}

fn verdict(lemma: &str) -> Verdict {
    let text = format!(
        "(instance a (gives (ring ℤ))) (instance b (gives (char_zero ℤ)))
         (instance c (vars (?n ℕ)) (gives (ring (ZMod ?n))))
         (lemma l {lemma})"
    );
    let mut theory = Theory::default();
    for form in Forms::new(text.as_bytes(), "test".into()) {
        declare(&mut theory, &form).unwrap();
    }
    let lemma = theory.lemmas().next().unwrap().1.statement.clone();
    let (terms, solver) = (&mut theory.terms, &mut Solver::default());
    Sampler { terms, solver, instances: &theory.instances }.test(&lemma)
}

fn counterexample(lemma: &str) -> String {
    match verdict(lemma) {
        Verdict::Refuted(counterexample) => counterexample.to_string(),
        other => panic!("{other:?} for {lemma}"),
    }
}

#[test]
fn follows_leans_conventions() {
    for (term, value) in [
        ("(inv ℝ≥0∞ (# 0 ℝ≥0∞))", "⊤"),
        ("(/ ℝ≥0∞ (# 0 ℝ≥0∞) (# 0 ℝ≥0∞))", "0"),
        ("(- ℕ∞ (Top.top ℕ∞) (Top.top ℕ∞))", "0"),
        ("(- ℕ∞ (Top.top ℕ∞) (# 3 ℕ∞))", "⊤"),
        ("(^ ℝ≥0∞ ℤ (# 0 ℝ≥0∞) (neg ℤ (# 2 ℤ)))", "⊤"),
        ("(- ℕ+ (# 2 ℕ+) (# 5 ℕ+))", "1"),
        ("(- (Fin (# 5 ℕ)) (# 1 (Fin (# 5 ℕ))) (# 8 (Fin (# 5 ℕ))))", "3"),
        ("(inv (ZMod (# 7 ℕ)) (# 3 (ZMod (# 7 ℕ))))", "5"),
        ("(OfScientific.ofScientific (ZMod (# 2 ℕ)) (# 2 ℕ) Bool.true (# 1 ℕ))", "1"),
        ("(OfScientific.ofScientific ℝ≥0 (# 25 ℕ) Bool.true (# 1 ℕ))", "5/2"),
        ("(< (WithBot ℤ) (↑ ℤ (WithBot ℤ) (# 2 ℤ)) (↑ ℤ (WithBot ℤ) (# 1 ℤ)))", "False"),
        ("(< (WithBot ℕ) (Bot.bot (WithBot ℕ)) (↑ ℕ (WithBot ℕ) (# 0 ℕ)))", "True"),
        ("(≤ (WithTop ℤ) (Top.top (WithTop ℤ)) (# 9 (WithTop ℤ)))", "False"),
        ("(* (WithTop ℤ) (Top.top (WithTop ℤ)) (# 0 (WithTop ℤ)))", "0"),
        ("(+ (WithBot ℕ∞) (Top.top (WithBot ℕ∞)) (Bot.bot (WithBot ℕ∞)))", "⊥"),
        ("(- EReal (Top.top EReal) (Top.top EReal))", "⊥"),
        ("(* EReal (Bot.bot EReal) (neg EReal (# 2 EReal)))", "⊤"),
        ("(inv EReal (# 0 EReal))", "0"),
        ("(HXor.hXor ℕ (# 6 ℕ) (# 3 ℕ))", "5"),
        ("(HShiftRight.hShiftRight ℤ ℕ (neg ℤ (# 5 ℤ)) (# 1 ℕ))", "-3"),
        ("(ZMod.cast ℤ (# 6 ℕ) (# 8 (ZMod (# 6 ℕ))))", "2"),
        ("(Bool.toNat (Bool.or Bool.false Bool.true))", "1"),
        ("(+ ℕ (Nat.fib (# 10 ℕ)) (Nat.totient (# 12 ℕ)))", "59"),
        ("(Membership.mem ℕ (Set ℕ) (Set.Ioc ℕ (# 2 ℕ) (# 9000 ℕ)) (# 9000 ℕ))", "True"),
        ("(Membership.mem ℝ (Set ℝ) (Set.Iio ℝ (# 2 ℝ)) (# 2 ℝ))", "False"),
        ("(Membership.mem ℕ (Finset ℕ) (Finset.range (# 9000 ℕ)) (# 7 ℕ))", "True"),
        ("(Finset.filter ℕ (λ n ℕ (Odd ℕ n)) (Finset.Ioo ℕ (# 1 ℕ) (# 7 ℕ)))", "{3, 5}"),
        ("(^ ℂ ℕ (+ ℂ (# 1 ℂ) Complex.I) (# 3 ℕ))", "⟨-2, 2⟩"),
        ("(norm ℂ (+ ℂ (# 3 ℂ) (* ℂ (# 4 ℂ) Complex.I)))", "5"),
        ("(≤ ℂ (# 0 ℂ) Complex.I)", "False"),
        ("(round ℚ (neg ℚ (/ ℚ (# 1 ℚ) (# 2 ℚ))))", "0"),
        ("(int.floor ℝ (neg ℝ (/ ℝ (# 1 ℝ) (# 2 ℝ))))", "-1"),
        ("(∑ ℕ ℕ (Finset.range (# 4 ℕ)) (λ i ℕ (Nat.factorial i)))", "10"),
        ("(∃ ℕ (λ n ℕ (= ℕ (* ℕ n n) (# 4 ℕ))))", "True"),
        ("(∀ i (Fin (# 3 ℕ)) (< ℕ (↑ (Fin (# 3 ℕ)) ℕ i) (# 3 ℕ)))", "True"),
    ] {
        assert_eq!(value_of(term).as_deref(), Some(value), "{term}");
    }
}

#[test]
fn gives_no_value_that_it_cannot_be_sure_of() {
    for term in [
        "(Real.sqrt (# 2 ℝ))",
        "(^ ℝ ℝ (# 2 ℝ) (/ ℝ (# 1 ℝ) (# 2 ℝ)))",
        "(∀ n ℕ (< ℕ n (# 100 ℕ)))",
        "(↑ (ZMod (# 5 ℕ)) ℤ (# 4 (ZMod (# 5 ℕ))))",
        "(Top.top (WithTop ℕ∞))",
        "(^ ℕ ℕ (# 3 ℕ) (# 1000000000000 ℕ))",
        "(Finset.range (# 1000000000000 ℕ))",
    ] {
        assert_eq!(value_of(term), None, "{term}");
    }
}

#[test]
fn a_lemma_needs_its_condition() {
    let head = "(vars (?R Type) (?m ℕ) (?n ℕ)) (instances (ring ?R))";
    let sides = "(lhs (↑ ℕ ?R (- ℕ ?m ?n))) (rhs (- ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n)))";
    assert_eq!(
        counterexample(&format!("{head} {sides}")),
        "at R = ℤ, m = 0, n = 1, the left side is 0 and the right side is -1"
    );
    assert!(matches!(verdict(&format!("{head} (if (≤ ℕ ?n ?m)) {sides}")), Verdict::Held));
}

#[test]
fn a_lemma_needs_its_instances() {
    let lemma = |instances| {
        format!(
            "(vars (?R Type) (?m ℕ) (?n ℕ)) (instances {instances})
             (lhs (= ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))) (rhs (= ℕ ?m ?n))"
        )
    };
    assert!(counterexample(&lemma("(ring ?R)")).starts_with("at R = ZMod 2, "));
    assert!(matches!(verdict(&lemma("(ring ?R) (char_zero ?R)")), Verdict::Held));
    assert!(matches!(verdict(&lemma("(field ?R)")), Verdict::Untested));
}

#[test]
fn draws_sets_and_functions() {
    let lemma = |operator| {
        format!(
            "(vars (?I Type) (?s (Finset ?I)) (?f (→ ?I ℕ)))
             (lhs (↑ ℕ ℤ (∑ ℕ ?I ?s (λ i ?I (?f i))))) (rhs ({operator} ℤ ?I ?s (λ i ?I (↑ ℕ ℤ (?f i)))))"
        )
    };
    assert!(matches!(verdict(&lemma("∑")), Verdict::Held));
    assert!(counterexample(&lemma("∏")).contains("f = (fun "));
}

#[test]
fn bundled_lemmas_hold() {
    /// What has no exact value: transcendental functions, limits, sets and extended reals.
    const BEYOND: &[&str] = &[
        "Real.exp",
        "Real.log",
        "Real.sin",
        "Real.cos",
        "Real.tan",
        "Real.cot",
        "Real.arctan",
        "tsum",
        "Summable",
        "HasSum",
        "Tendsto",
        "(Set ",
        "↥",
        "EReal",
    ];
    let theory = Rules::bundled().theory;
    let (terms, solver) = (&mut theory.terms.clone(), &mut Solver::default());
    let mut sampler = Sampler { terms, solver, instances: &theory.instances };
    let mut faults = Vec::new();
    for (_, lemma) in theory.lemmas() {
        let lhs = show(&theory.terms, lemma.lhs);
        match sampler.test(lemma) {
            Verdict::Held => {}
            Verdict::Untested if BEYOND.iter().any(|name| lhs.contains(name)) => {}
            verdict => faults.push(format!("{}: {verdict:?}", lemma.name)),
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
