//! Examples for each engine. Every result's proof is checked.

use uncast::{Engine, Rules, Session};

use crate::support::{BIT_RULES, assert_contains, checked, goal, input, normalize, rules_of};

#[track_caller]
fn check_lean(engine: Engine, statement: &str, expected: &str) {
    let input = Rules::bundled().statement(statement).next().unwrap();
    assert_eq!(normalize(&input, engine).text.unwrap(), expected, "{engine:?}: {statement}");
}

#[track_caller]
fn check_exchange(engine: Engine, sections: &str, expected: &str) {
    let input = input(&rules_of(BIT_RULES), &goal("g", sections));
    assert_eq!(normalize(&input, engine).normal.unwrap(), expected, "{engine:?}: {sections}");
}

#[test]
fn both_engines_do_what_the_paper_does() {
    for (statement, expected) in [
        ("(m n : ℕ) : ↑m + ↑n < (10 : ℤ)", "m + n < 10"),
        ("(n : ℕ) (z : ℤ) : ↑n + ↑z = (2 : ℚ)", "↑n + z = 2"),
        ("(n : ℕ) (z : ℤ) : -(z : ℝ) ≥ n", "↑n ≤ -z"),
        ("(p : ℕ+) : (p : ℕ) = 2", "p = 2"),
        ("(m n : ℕ) (h : n ≤ m) : (m : ℤ) - n < 3", "m - n < 3"),
        ("(m n : ℕ) (h : m ≥ n) : (m : ℤ) - n < 3", "m - n < 3"),
        ("(m n : ℕ) : (m : ℤ) - n < 3", "(↑m : ℤ) - ↑n < 3"),
        ("{R : Type} [CommRing R] (m n : ℕ) : (m : R) = n", "(↑m : R) = ↑n"),
        ("{R : Type} [CommRing R] [CharZero R] (m n : ℕ) : (m : R) = n", "m = n"),
        ("(n : ℕ) : ∀ i : ℕ, ∃ j : ℤ, (i : ℝ) + n < j", "∀ i : ℕ, ∃ j : ℤ, ↑(i + n) < j"),
        (
            "(n : ℕ) : (n : ℝ) < 340282366920938463463374607431768211457",
            "n < 340282366920938463463374607431768211457",
        ),
    ] {
        for engine in [Engine::EGraph, Engine::Staged] {
            check_lean(engine, statement, expected);
        }
    }
}

#[test]
fn the_egraph_goes_past_the_four_passes() {
    for (statement, staged, egraph) in [
        ("(m n : ℕ) : ↑m - ↑n < (5 : ℝ)", "(↑m : ℝ) - ↑n < 5", "(↑m : ℤ) - ↑n < 5"),
        ("(m : ℕ) : ((m : ℝ) - 1) / 2 < 1", "((↑m : ℝ) - 1) / 2 < 1", "((↑m : ℚ) - 1) / 2 < 1"),
        ("(m n : ℕ) (h : (n : ℝ) ≤ m) : (m : ℤ) - n < 3", "(↑m : ℤ) - ↑n < 3", "m - n < 3"),
        ("(n : ℕ) : (9 - 4 : ℤ) = n", "9 - 4 = (↑n : ℤ)", "9 - 4 = n"),
        ("(x : ℝ) : x < 2 * 3", "x < ↑((2 : ℕ) * 3)", "x < 2 * 3"),
        ("(x : ℝ) (n : ℕ) : x < (n - 1 : ℤ)", "x < ↑((↑n : ℤ) - 1)", "x < ↑n - 1"),
    ] {
        check_lean(Engine::Staged, statement, staged);
        check_lean(Engine::EGraph, statement, egraph);
    }
}

#[test]
fn both_engines_handle_the_whole_exchange_format() {
    for (sections, expected) in [
        // Numerals in bits, whichever way they are spelled.
        ("(term (< ℤ (↑ ℕ ℤ n) (# 0010 ℤ)))", "(< ℕ n (# 10 ℕ))"),
        ("(term (< ℤ (↑ ℕ ℤ n) (bit1 ℤ (bit0 ℤ (# 1 ℤ)))))", "(< ℕ n (# 5 ℕ))"),
        ("(term (< ℤ a (↑ ℕ ℤ (# 6 ℕ))))", "(< ℤ a (# 6 ℤ))"),
        // The lemma of higher priority wins, but a spelling that the goal chose stays.
        ("(term (< ℤ (+ ℤ (↑ ℕ ℤ n) (# 1 ℤ)) a))", "(< ℤ (↑ ℕ ℤ (+ ℕ n (# 1 ℕ))) a)"),
        ("(term (< ℤ (↑ ℕ ℤ (succ n)) (+ ℤ (↑ ℕ ℤ n) (# 1 ℤ))))", "(< ℕ (succ n) (+ ℕ n (# 1 ℕ)))"),
        ("(term (< ℝ (neg ℝ (↑ ℤ ℝ a)) x))", "(< ℝ (↑ ℤ ℝ (neg ℤ a)) x)"),
        // Higher-order lemmas, with the goal's name for the variable, and up to η.
        (
            "(term (< ℤ (∑ ℤ ℕ s (λ j ℕ (+ ℤ (↑ ℕ ℤ j) (↑ ℕ ℤ n)))) (↑ ℕ ℤ m)))",
            "(< ℕ (∑ ℕ ℕ s (λ j ℕ (+ ℕ j n))) m)",
        ),
        ("(term (< ℤ (∑ ℤ ℕ s (↑ ℕ ℤ)) (↑ ℕ ℤ m)))", "(< ℕ (∑ ℕ ℕ s (λ x ℕ x)) m)"),
        // Casts to functions, applied or not, and to types.
        ("(term (= (→ ℕ ℕ) (+ (→ ℕ ℕ) (⇑ Hom f) (⇑ Hom g)) (⇑ Hom f)))", "(= Hom (+ Hom f g) f)"),
        ("(term (= ℕ (⇑ Hom identity n) m))", "(= ℕ (id n) m)"),
        ("(term (finite (↥ Set (↑ Sub Set s))))", "(finite (↥ Sub s))"),
        // Fixed arguments stay, and a variable of the goal is not the constant of its name.
        (
            "(term (= ℕ (size (nat_abs (↑ ℕ ℤ n)) (nat_abs (↑ ℕ ℤ n))) m))",
            "(= ℕ (size (nat_abs (↑ ℕ ℤ n)) n) m)",
        ),
        (
            "(term (∀ nat_abs (→ ℤ ℕ) (= ℕ (nat_abs (↑ ℕ ℤ n)) m)))",
            "(∀ nat_abs (→ ℤ ℕ) (= ℕ (nat_abs (↑ ℕ ℤ n)) m))",
        ),
        // A variable that rewriting removes leaves an arrow, and no other scope learns of it.
        (
            "(term (∧ (∀ i ℕ (= ℕ (denom (↑ ℕ ℚ i)) n)) (∀ i ℤ (< ℝ (↑ ℤ ℝ i) (# 1 ℝ)))))",
            "(∧ (→ ℕ (= ℕ (# 1 ℕ) n)) (∀ i ℤ (< ℤ i (# 1 ℤ))))",
        ),
        // The goal's own instances, through a cycle of clauses.
        ("(instances (ordered_again K)) (term (= K (↑ ℕ K m) (↑ ℕ K n)))", "(= ℕ m n)"),
        ("(instances (ring K)) (term (= K (↑ ℕ K m) (↑ ℕ K n)))", "(= K (↑ ℕ K m) (↑ ℕ K n))"),
    ] {
        for engine in [Engine::EGraph, Engine::Staged] {
            check_exchange(engine, sections, expected);
        }
    }
}

#[test]
fn a_split_leaves_the_usual_number_types_only_to_remove_a_cast() {
    let rules = rules_of(
        "(instance i (gives (has_lift_t ℕ Side)))
         (lemma chain (lhs (↑ Side ℝ (↑ ℕ Side ?n))) (rhs (↑ ℕ ℝ ?n)))
         (lemma p_side (lhs (p ℝ (↑ Side ℝ ?s))) (rhs (p Side ?s)))
         (lemma p_nat (lhs (p Side (↑ ℕ Side ?n))) (rhs (p ℕ ?n)))
         (lemma q_side (lhs (q ℝ (↑ Side ℝ ?s))) (rhs (q Side ?s)))",
    );
    let input = input(&rules, &goal("g", "(term (∧ (p ℝ (↑ ℕ ℝ n)) (q ℝ (↑ ℕ ℝ n))))"));
    assert_eq!(normalize(&input, Engine::EGraph).normal.unwrap(), "(∧ (p ℕ n) (q ℝ (↑ ℕ ℝ n)))");
    check_lean(Engine::EGraph, "(m n : ℕ) : ↑m / ↑n < (3 : ℝ)", "(↑m : ℚ) / ↑n < 3");
}

#[test]
fn a_lemma_may_mention_a_cast_that_is_not_applied() {
    let side = |s| format!("(image (↑ ℕ ℤ) (wrap (↑ A B {s})))");
    let rules = rules_of(&format!("(lemma l (lhs {}) (rhs (plain ?s)))", side("?s")));
    let input = input(&rules, &goal("g", &format!("(term {})", side("s"))));
    for engine in [Engine::EGraph, Engine::Staged] {
        assert_eq!(normalize(&input, engine).normal.unwrap(), "(plain s)");
    }
}

#[test]
fn a_hypothesis_holds_only_of_the_goals_own_variables() {
    let stuck = "(< ℤ (- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) a)";
    for (hyps, term) in [
        ("(h (≤ ℕ n m))", format!("(∀ n ℕ {stuck})")),
        ("", format!("(∧ (→ (≤ ℕ n m) True) {stuck})")),
        ("(h (→ False (≤ ℕ n m)))", stuck.to_owned()),
    ] {
        for engine in [Engine::EGraph, Engine::Staged] {
            check_exchange(engine, &format!("(hyps {hyps}) (term {term})"), &term);
        }
    }
    let sections = format!("(hyps (h (≤ ℕ n m))) (term (∀ i ℕ (∧ (= ℕ i i) {stuck})))");
    check_exchange(Engine::EGraph, &sections, "(∀ i ℕ (∧ (= ℕ i i) (< ℤ (↑ ℕ ℤ (- ℕ m n)) a)))");
}

#[test]
fn an_applied_lambda_is_reduced_only_where_that_removes_a_cast() {
    let idle = "(@ (λ t ℕ (< ℕ t m)) n)";
    check_exchange(Engine::EGraph, &format!("(term {idle})"), idle);
    check_exchange(Engine::EGraph, "(term (< ℤ (@ (λ t ℕ (↑ ℕ ℤ t)) n) (↑ ℕ ℤ m)))", "(< ℕ n m)");
    // The reduct must not let the inner binder capture the goal's `n`.
    let capturing = "(term (@ (λ t ℤ (∀ n ℕ (< ℤ t (↑ ℕ ℤ n)))) (↑ ℕ ℤ n)))";
    check_exchange(Engine::EGraph, capturing, "(∀ n_1 ℕ (< ℕ n n_1))");
}

#[test]
fn push_moves_casts_to_the_leaves_and_keeps_numerals() {
    for (sections, expected) in [
        ("(term (↑ ℕ ℝ (+ ℕ n (# 2 ℕ))))", "(+ ℝ (↑ ℕ ℝ n) (# 2 ℝ))"),
        ("(term (↑ ℤ ℝ (neg ℤ (↑ ℕ ℤ n))))", "(neg ℝ (↑ ℕ ℝ n))"),
        ("(term (↑ ℕ ℝ (- ℕ m n)))", "(↑ ℕ ℝ (- ℕ m n))"),
        ("(hyps (h (≤ ℕ n m))) (term (↑ ℕ ℝ (- ℕ m n)))", "(- ℝ (↑ ℕ ℝ m) (↑ ℕ ℝ n))"),
        ("(term (↑ ℕ ℤ (∑ ℕ ℕ s f)))", "(∑ ℤ ℕ s (λ x ℕ (↑ ℕ ℤ (f x))))"),
    ] {
        check_exchange(Engine::Push, sections, expected);
    }
}

#[test]
fn push_takes_extra_lemmas_by_name() {
    let rules = rules_of(&format!("{BIT_RULES}(lemma plus_zero (lhs (+ ℤ ?a (# 0 ℤ))) (rhs ?a))"));
    let input = input(&rules, &goal("g", "(term (↑ ℕ ℤ (+ ℕ n (# 0 ℕ))))"));
    let mut options = checked(Engine::Push);
    options.extra_lemmas = vec!["plus_zero".into()];
    assert_eq!(Session::new().normalize(&input, &options).normal.unwrap(), "(↑ ℕ ℤ n)");
    options.extra_lemmas = vec!["no_such".into()];
    let error = Session::new().normalize(&input, &options).error.unwrap();
    assert_contains(error.cause(), "no lemma `no_such`");
}

#[test]
fn the_staged_engine_tries_the_higher_priority_then_the_later_lemma() {
    let lemma = |name, priority| {
        format!("(lemma {name} (priority {priority}) (lhs (f (↑ ℕ ℤ ?n))) (rhs ({name} ?n)))")
    };
    for (priorities, expected) in [([1000, 1000], "(second n)"), ([1001, 1000], "(first n)")] {
        let rules = rules_of(&(lemma("first", priorities[0]) + &lemma("second", priorities[1])));
        let input = input(&rules, &goal("g", "(term (f (↑ ℕ ℤ n)))"));
        for engine in [Engine::Staged, Engine::EGraph] {
            assert_eq!(normalize(&input, engine).normal.unwrap(), expected, "{engine:?}");
        }
    }
}

#[test]
fn a_trace_has_the_term_after_each_pass() {
    let term = "(term (< ℝ (+ ℝ (↑ ℕ ℝ n) (↑ ℤ ℝ a)) (+ ℝ (↑ ℤ ℝ (↑ ℕ ℤ m)) (+ ℝ x (# 2 ℝ)))))";
    let mut options = checked(Engine::Staged);
    options.trace = true;
    let passes =
        Session::new().normalize(&input(&rules_of(BIT_RULES), &goal("g", term)), &options).passes;
    let (split, moved) = ("(+ ℝ (↑ ℕ ℝ n) (↑ ℤ ℝ a))", "(↑ ℤ ℝ (+ ℤ (↑ ℕ ℤ n) a))");
    let (twice, once, cast) = ("(↑ ℤ ℝ (↑ ℕ ℤ m))", "(↑ ℕ ℝ m)", "(↑ ℕ ℝ (# 2 ℕ))");
    let expected =
        [(split, twice, cast), (moved, twice, cast), (moved, once, cast), (moved, once, "(# 2 ℝ)")];
    assert_eq!(
        passes,
        expected.map(|(left, m, two)| format!("(< ℝ {left} (+ ℝ {m} (+ ℝ x {two})))"))
    );
}
