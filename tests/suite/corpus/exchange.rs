//! Reading the exchange format, and labelling its lemmas.

use uncast::{Engine, Normalized, Options, Rules, Session, Status};

use crate::support::{BIT_RULES, Folder, assert_contains, checked, goal, mutated, rules_of};

const GOOD: &str = "(goal good (vars (n ℕ)) (term (< ℤ (↑ ℕ ℤ n) (# 3 ℤ))))\n";

fn read(bytes: &[u8]) -> Vec<Normalized> {
    let (rules, mut session) = (rules_of(BIT_RULES), Session::new());
    rules
        .goals("goals.sexp", bytes)
        .map(|input| session.normalize(&input, &Options::default()))
        .collect()
}

#[test]
fn a_malformed_goal_costs_only_itself() {
    for (text, id, cause) in [
        ("(goal g (term (< ℕ m n))", "g", "never closed: 1 `)` missing"),
        ("(goal g (vars (n ℕ)))", "g", "`(term …)` is missing"),
        ("(goal g (term a) (term b))", "g", "`term` appears twice"),
        ("(goal g (trem a))", "g", "`(trem a)` is not one of the sections"),
        ("(goal g (vars n) (term n))", "g", "expected a name and a term"),
        ("(goal g (vars (n ℕ) (n ℤ)) (term n))", "g", "`n` is declared twice"),
        ("(goal g (term (# x ℕ)))", "g", "`x` is not a natural number"),
        ("(goal g (term (# -1 ℤ)))", "g", "`-1` is not a natural number"),
        ("(goal g (term (< ℕ 1 2)))", "g", "write `(# 1 ℕ)`"),
        ("(goal g (term (λ x ℕ)))", "g", "a binder takes a name, a type and a body"),
        ("(goal g (term ()))", "g", "is not a term"),
        ("(goal g (term ((f a) b)))", "g", "needs `@`"),
        ("(goal g (term (f ?x)))", "g", "only lemmas and instances have `?` variables"),
        ("(goal g (term (f \"a\")))", "g", "the format has no strings"),
        ("(goal g (term (+ ℕ a b c)))", "g", "`+` takes 3 arguments"),
        ("(goal g (term (¬ (< ℕ a))))", "g", "`<` takes 3 arguments"),
        ("(goal g (vars (z ℤ)) (term (↑ ℕ ℝ z)))", "g", "`z` has type ℤ, but"),
        ("(goal (term a))", "goals.sexp:3", "needs a name"),
        (") stray words (f a)", "goals.sexp:3", "expected `(goal`"),
        ("(gaol g (term a))", "goals.sexp:3", "found `(gaol g"),
    ] {
        let results = read(format!("{GOOD}\n{text}\n{GOOD}").as_bytes());
        let statuses: Vec<Status> = results.iter().map(|result| result.status).collect();
        assert_eq!(statuses, [Status::Ok, Status::Error, Status::Ok], "{text}");
        let error = results[1].error.as_ref().unwrap();
        assert_eq!(
            (&*results[1].id, error.file(), error.line()),
            (id, Some("goals.sexp"), Some(3))
        );
        assert_contains(error.cause(), cause);
    }
}

#[test]
fn the_way_a_file_is_saved_does_not_matter() {
    let text =
        "; a (comment\n\n(goal good ; another)\n\t(vars (n\tℕ))\n  (term (< ℤ (↑ ℕ ℤ n) (# 3 ℤ))))";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let variants: [Vec<u8>; 6] = [
        text.into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\n").into(),
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for bytes in variants {
        assert_eq!(read(&bytes), read(format!("\n\n{GOOD}").as_bytes()));
    }
    let results = read(&[b"(goal latin (term caf\xe9))\n", GOOD.as_bytes()].concat());
    assert_contains(results[0].error.as_ref().unwrap().cause(), "not UTF-8");
    assert_eq!(results[1].status, Status::Ok);
}

#[test]
fn a_lemma_in_a_file_of_goals_holds_from_there_on() {
    let goal = goal("g", "(term (f (↑ ℕ ℤ n)))");
    let results =
        read(format!("{goal}(lemma own (lhs (f (↑ ℕ ℤ ?n))) (rhs ?n))\n{goal}").as_bytes());
    let normals: Vec<_> = results.iter().map(|result| result.normal.as_deref().unwrap()).collect();
    assert_eq!(normals, ["(f (↑ ℕ ℤ n))", "n"]);
}

#[test]
fn lemmas_get_their_labels_or_the_rule_that_they_break() {
    let cases = [
        ("(lhs (< ℤ (↑ ℕ ℤ ?m) (↑ ℕ ℤ ?n))) (rhs (< ℕ ?m ?n))", "elim"),
        ("(lhs (⇑ F ?f ?x)) (rhs (g ?x))", "elim"),
        ("(lhs (↑ ℕ ℤ (f ?n))) (rhs (g (↑ ℕ ℤ ?n)))", "move"),
        ("(lhs (↑ ℕ ℤ (# 0 ℕ))) (rhs (# 0 ℤ))", "squash"),
        ("(lhs (↑ ℤ ℚ (↑ ℕ ℤ ?n))) (rhs (↑ ℕ ℚ ?n))", "squash"),
        ("(lhs (↑ ℕ ℤ (f ?s))) (rhs (map (↑ ℕ ℤ) ?s))", "squash"),
        ("(lhs (↑ ℕ ℤ (f ?s))) (rhs (later (↑ ℕ ℤ ?s)))", "squash"),
        ("(override move) (lhs (f (↑ ℕ ℤ ?n))) (rhs (g ?n))", "move"),
        (
            "(lhs (f ?n)) (rhs (↑ ℕ ℤ ?n))",
            "must contain a cast (left: 0 head, 0 internal casts; right: 1 head, 0",
        ),
        ("(lhs (↑ ℕ ℤ (f ?n))) (rhs (↑ ℕ ℤ ?n))", "the right side may have none (left: 1 head"),
        ("(lhs (↑ ℤ ℝ (↑ ℕ ℤ ?n))) (rhs (↑ ℚ ℝ (↑ ℕ ℚ ?n)))", "must have fewer (left: 2 head"),
        ("(override up) (lhs a) (rhs b)", "`up` is not one of the labels"),
        ("(priority high) (lhs a) (rhs b)", "the priority `high`"),
    ];
    let lemmas: String =
        cases.iter().enumerate().map(|(i, case)| format!("(lemma l{i} {})\n", case.0)).collect();
    let run = Folder::with(&[("rules.sexp", &(lemmas + "(fixed later 0)"))])
        .run("classify --rules rules.sexp --format json");
    assert_eq!((run.status, run.records().len()), (1, cases.len()));
    for (index, (record, (_, expected))) in run.records().iter().zip(cases).enumerate() {
        assert_eq!(record["name"], format!("l{index}"));
        match record["error"].as_str() {
            None => assert_eq!(record["label"], expected, "l{index}"),
            Some(error) => {
                assert_contains(error, &format!("rules.sexp:{}: ", index + 1));
                assert!(expected.contains(' ') && error.contains(expected), "{error}");
            }
        }
    }
}

#[test]
fn mutated_goals_and_rules_end_in_a_checked_result_or_a_plain_error() {
    let goals = goal(
        "g",
        "(hyps (h (≤ ℕ n m))) (term (∀ i ℕ (< ℝ (- ℝ (↑ ℕ ℝ m) (↑ ℕ ℝ n)) (∑ ℝ ℕ s (λ j ℕ (@ (λ t ℤ (↑ ℤ ℝ t)) (+ ℤ (↑ ℕ ℤ i) (# 6 ℤ))))))))",
    );
    let pieces = [
        "(", ")", " ", "\n", ";", "\"", " ?R ", " ?f ", " λ ", " @ ", " # ", " ↑ ", " ℕ ", " _ ",
        " → ", " x ", "0",
    ];
    let (mut rng, mut session, mut answered) = (fastrand::Rng::with_seed(1), Session::new(), 0);
    let rounds = std::env::var("UNCAST_FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    for _ in 0..rounds {
        let (mut rules, damaged) = (Rules::empty(), mutated(&mut rng, BIT_RULES, &pieces));
        // A malformed rule is left out, and the others still run.
        let _ = rules.load("rules.sexp", &damaged[..]);
        let texts =
            (0..10).map(|_| mutated(&mut rng, &goals, &pieces)).chain([goals.clone().into()]);
        for text in texts {
            for (input, engine) in rules
                .goals("goals.sexp", &text[..])
                .flat_map(|it| [(it.clone(), Engine::EGraph), (it, Engine::Staged)])
            {
                let error = session
                    .normalize(&input, &checked(engine))
                    .error
                    .map_or(String::new(), |it| it.to_string());
                let texts = [&damaged, &text].map(|bytes| String::from_utf8_lossy(bytes));
                assert!(!error.contains("internal error"), "{error}\n{}\n{}", texts[0], texts[1]);
                answered += usize::from(error.is_empty());
            }
        }
    }
    assert!(answered > 2 * rounds, "only {answered} answers");
}
