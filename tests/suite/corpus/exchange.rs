//! Reading the exchange format, however it is saved or damaged.

use uncast::{Engine, Normalized, Options, Rules, Session, Status};

use crate::support::{BIT_RULES, assert_contains, checked, goal, mutated, rules_of};

const GOOD: &str = "(goal good (vars (n ℕ)) (term (< ℤ (↑ ℕ ℤ n) (# 3 ℤ))))\n";

fn read(bytes: &[u8]) -> Vec<Normalized> {
    let (rules, mut session) = (rules_of(BIT_RULES), Session::new());
    rules
        .goals("goals.sexp", bytes)
        .map(|input| session.normalize(&input, &Options::default()))
        .collect()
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
