//! Large goals get their answers; past a limit, or under rules that never end, only that goal fails.

use uncast::{Engine, Normalized, Options, Rules, Session, Status};

use crate::support::generate::wide_goal;
use crate::support::oracle::casts;
use crate::support::{BIT_RULES, assert_contains, checked, goal, input, normalize, rules_of};

fn nested(open: &str, inside: &str, levels: usize) -> String {
    format!("{}{inside}{}", open.repeat(levels), ")".repeat(levels))
}

fn run(rules: &str, term: &str, engine: Engine) -> Normalized {
    let mut options = Options::default();
    options.engine = engine;
    Session::new()
        .normalize(&input(&rules_of(rules), &goal("g", &format!("(term {term})"))), &options)
}

#[test]
fn nesting_works_up_to_the_limit_on_a_small_stack() {
    let check = || {
        let term = format!("(< ℝ {} (# 3 ℝ))", nested("(neg ℝ ", "(↑ ℤ ℝ a)", 4_000));
        let expected = format!("(< ℤ {} (# 3 ℤ))", nested("(neg ℤ ", "a", 4_000));
        for engine in [Engine::EGraph, Engine::Staged] {
            assert!(run(BIT_RULES, &term, engine).normal.unwrap() == expected, "{engine:?}");
        }
        let term =
            nested("(∀ i ℕ (∧ (= ℕ i i) ", "(< ℤ (↑ ℕ ℤ i) (# 3 ℤ))", 2_000) + &")".repeat(2_000);
        let input = input(&rules_of(BIT_RULES), &goal("g", &format!("(term {term})")));
        assert_contains(&normalize(&input, Engine::EGraph).normal.unwrap(), "(< ℕ i (# 3 ℕ))");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_goal_past_a_limit_is_refused_by_name() {
    for (term, limit) in [
        (nested("(¬ ", "True", 500_000), "limit of 4096 levels"),
        (format!("(f{})", " x".repeat(3 << 20)), "limit of 4 MiB"),
        (format!("(# {} ℕ)", "7".repeat(100_001)), "limit of 100000 digits"),
    ] {
        let text = goal("huge", &format!("(term {term})")) + &goal("next", "(term True)");
        let mut session = Session::new();
        let results: Vec<_> = (Rules::empty().goals("g.sexp", text.as_bytes()))
            .map(|input| session.normalize(&input, &Options::default()))
            .collect();
        assert_contains(results[0].error.as_ref().unwrap().cause(), limit);
        assert_eq!((&*results[0].id, results[1].status, results.len()), ("huge", Status::Ok, 2));
    }
}

#[test]
fn a_numeral_of_any_allowed_length_is_one_step_of_work() {
    let digits = "7".repeat(100_000);
    for engine in [Engine::EGraph, Engine::Staged] {
        let result = run(BIT_RULES, &format!("(< ℤ (↑ ℕ ℤ n) (# {digits} ℤ))"), engine);
        assert!(result.normal.unwrap() == format!("(< ℕ n (# {digits} ℕ))"));
    }
}

#[test]
fn a_wide_goal_and_a_sum_of_ones_saturate() {
    let wide =
        Session::new().normalize(&input(&Rules::bundled(), &wide_goal(1_000)), &Options::default());
    assert_eq!(wide.status, Status::Ok);
    assert!(!wide.normal.unwrap().contains('ℝ'));
    // `↑n + 1` is also `↑(succ n)`, which must not double the graph at each `+`.
    let ones = format!("{}(↑ ℕ ℤ n){}", "(+ ℤ ".repeat(100), " (# 1 ℤ))".repeat(100));
    let result = run(BIT_RULES, &ones, Engine::EGraph);
    assert_eq!((result.status, casts(&result.normal.unwrap())), (Status::Ok, 1));
}

#[test]
fn a_class_that_holds_its_own_absolute_value_saturates() {
    let statement = "(n : ℕ) (r : NNReal) : |(n : ℝ)⁻¹| < 3 ∧ (r : ℝ) ≠ -1";
    let result = normalize(&Rules::bundled().statement(statement).next().unwrap(), Engine::EGraph);
    assert_eq!((result.status, casts(&result.normal.unwrap())), (Status::Ok, 2));
}

#[test]
fn a_goal_at_a_limit_gets_its_best_form_so_far_with_a_proof() {
    let input = input(&Rules::bundled(), &wide_goal(50));
    let best = casts(&normalize(&input, Engine::EGraph).normal.unwrap());
    let mut options = checked(Engine::EGraph);
    options.limits.nodes = Some(200);
    let result = Session::new().normalize(&input, &options);
    assert_eq!(result.status, Status::Limit);
    assert!((best + 1..50).contains(&casts(&result.normal.unwrap())));
    options = checked(Engine::EGraph);
    options.limits.iterations = 0;
    let result = Session::new().normalize(&input, &options);
    assert_eq!((result.status, &result.normal), (Status::Limit, &result.input));
}

#[test]
fn rules_that_loop_or_grow_still_end() {
    let lemma = |name, from, to| format!("(lemma {name} (lhs ({from} (↑ ℕ ℤ ?n))) (rhs {to}))");
    let lead_in = lemma("lead_in", "start", "(f (↑ ℕ ℤ ?n))");
    for (rules, named, status) in [
        (
            lemma("ping", "f", "(g (↑ ℕ ℤ ?n))") + &lemma("pong", "g", "(f (↑ ℕ ℤ ?n))"),
            "through `ping`, `pong`",
            Status::Ok,
        ),
        (lemma("inward", "f", "(f (↑ ℕ ℤ (s ?n)))"), "through `inward`", Status::Limit),
        (lemma("outward", "f", "(s (f (↑ ℕ ℤ ?n)))"), "through `outward`", Status::Ok),
        (lemma("doubling", "f", "(f (↑ ℕ ℤ (s ?n ?n)))"), "through `doubling`", Status::Limit),
        (
            lemma("forking", "f", "(s (f (↑ ℕ ℤ (l ?n))) (f (↑ ℕ ℤ (r ?n))))"),
            "through `forking`",
            Status::Limit,
        ),
    ] {
        let (rules, term) = (lead_in.clone() + &rules, "(start (↑ ℕ ℤ n))");
        assert!(
            run(&rules, term, Engine::Staged).error.unwrap().cause().ends_with(named),
            "{named}"
        );
        let result = run(&rules, term, Engine::EGraph);
        assert_eq!((result.status, casts(&result.normal.unwrap())), (status, 1), "{named}");
    }
    let omega = "(@ (λ f T (f f)) (λ f T (f f)))";
    assert_eq!(run("", omega, Engine::EGraph).normal.unwrap(), omega);
    assert_contains(run("", omega, Engine::Push).error.unwrap().cause(), "does not end");
}

#[test]
fn instances_that_never_bottom_out_still_end() {
    let clause = |premise, gives| format!("(instance i (instances {premise}) (gives {gives}))");
    let lemma = "(lemma l (instances (C ?T)) (lhs (f (↑ ℕ ?T ?n))) (rhs ?n))";
    let deeper =
        ["a", "b", "c", "d", "e"].map(|it| clause(format!("(C ({it} ?T))"), "(C ?T)")).concat();
    let endless_answers =
        clause("(D ?T ?U)".into(), "(D ?T (a ?U))") + &clause("(D ?T ?U) (E ?U)".into(), "(C ?T)");
    for clauses in [deeper, endless_answers + "(instance d (gives (D ℤ z)))"] {
        for (fact, expected) in [("", "(f (↑ ℕ ℤ n))"), ("(instance c (gives (C ℤ)))", "n")]
        {
            for rules in [format!("{clauses}{fact}{lemma}"), format!("{fact}{clauses}{lemma}")] {
                assert_eq!(
                    run(&rules, "(f (↑ ℕ ℤ n))", Engine::EGraph).normal.unwrap(),
                    expected,
                    "{rules}"
                );
            }
        }
    }
}
