//! Deep, large and damaged Lean text gets a result or a clear refusal, and nothing else.

use fastrand::Rng;
use uncast::{Engine, Normalized, Options, Session, Status};

use crate::support::{BUNDLED, reworded};

fn results(name: &str, bytes: &[u8]) -> Vec<Normalized> {
    let (mut session, mut options) = (Session::new(), Options::default());
    options.engine = Engine::Staged;
    BUNDLED
        .goals(name, bytes)
        .field("goal")
        .map(|input| session.normalize(&input, &options))
        .collect()
}

/// The result for `statement`, after which the next goal must still get its own.
fn result(statement: &str) -> Normalized {
    let text = format!(
        "example (n : ℕ) (z : ℤ) (f : ℤ → ℤ) : {statement} := sorry\nexample : True := trivial"
    );
    let [first, second] = results("f.lean", text.as_bytes()).try_into().unwrap();
    assert_eq!(second.text.as_deref(), Some("True"));
    first
}

fn nestings(depth: usize) -> Vec<String> {
    let around =
        |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    let mut texts: Vec<String> = [
        ("(", ")"),
        ("(z + ", ")"),
        ("", " + n"),
        ("-(", ")"),
        ("f (", ")"),
        ("(", " : ℤ)"),
        ("(z * ", " : ℤ)"),
        ("|(", ")|"),
    ]
    .map(|(open, close)| around(open, "n", close) + " = z")
    .into();
    texts.extend(
        ["¬", "z = 0 → ", "n = 0 ∧ ", "∀ k : ℤ, k = z → "].map(|open| around(open, "n = z", "")),
    );
    texts.push(format!("n{} = z", ".succ".repeat(depth)));
    texts
}

#[test]
fn nesting_to_2000_levels_works() {
    for text in nestings(2000) {
        let first = result(&text);
        assert_eq!((first.status, &first.error), (Status::Ok, &None), "{text:.40}");
        assert_eq!(result(&first.text.unwrap()).input, first.normal, "{text:.40}");
    }
}

#[test]
fn far_deeper_nesting_is_refused_by_the_name_of_its_limit() {
    for depth in [20_000, 150_000] {
        for text in nestings(depth) {
            let error = result(&text).error.unwrap_or_else(|| panic!("{text:.40} is accepted"));
            assert!(
                error.cause().starts_with("nesting is deeper than the limit of"),
                "{text:.40}: {error}"
            );
            assert!(error.cause().len() < 1000);
        }
    }
}

#[test]
fn other_excesses_are_refused_by_the_names_of_their_limits() {
    for (text, limit) in [
        (format!("n = {}", "7".repeat(100_001)), "100000 digits"),
        (format!("n = 0{}", " ".repeat(5 << 20) + "+ 1"), "4 MiB"),
        (format!("{}n = 0", "let n := n + n; ".repeat(100)), "nodes than the limit"),
        (format!("n = f{}", " 1".repeat(100_000)), "limit of"),
    ] {
        let error = result(&text).error.unwrap();
        assert!(error.cause().contains(limit), "{error}");
    }
}

#[test]
fn independent_parts_of_a_printed_goal_do_not_multiply_its_readings() {
    let state = format!("a b : ℕ\n⊢ {}True", "↑a < ↑b ∧ ".repeat(30));
    let read = results("state", state.as_bytes()).remove(0);
    assert_eq!(read.text.unwrap(), format!("{}True", "a < b ∧ ".repeat(30)));
    assert_eq!(read.assumed.len(), 1);
}

#[test]
fn nested_binder_types_are_parsed_once() {
    let text = format!("{}ℕ{} = 1", "∑ i : ".repeat(200), " → ℕ, 1".repeat(200));
    assert_eq!(result(&text).status, Status::Error);
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "(", ")", "{", "}", "[", "]", "⟨", "⟩", "|", "‖", "↑", "(↑)", "⇑", "↥", "@", ".", "·", "_",
    ":", ":=", ",", "\n", " ", "/-", "-/", "--", "\"", "«", "»", "✝", "⊢", "∀ ", "∃ ", "∑ ",
    "fun ", " => ", "→", "→ₗ[", "⁻¹", "^", "0x", "1e9", "2.5", "ℕ", "Type", "Prop", " in ",
    "let ", "if ", "@[norm_cast] ", "instance ", "variable ", "end\n", "namespace ", "class ",
    " extends ", "Coe ", "\\", "\r", "\u{feff}", "𝕜",
];

/// Set `UNCAST_FUZZ_ROUNDS` for a longer run.
#[test]
fn mutated_inputs_never_panic() {
    let seeds = [
        ("f.lean", include_str!("../../data/lean/Sample.lean")),
        ("states.txt", include_str!("../../data/lean/states.txt")),
        ("rows.jsonl", include_str!("../../data/lean/rows.jsonl")),
        ("f.lean", include_str!("../../data/lean/Notations.lean")),
    ];
    let rounds = std::env::var("UNCAST_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap());
    let (mut answered, mut refused) = (0, 0);
    for round in 0..rounds {
        let (name, text) = seeds[round % seeds.len()];
        let bytes = reworded(&mut Rng::with_seed(round as u64), text, FRAGMENTS);
        for result in results(name, &bytes) {
            let Some(error) = result.error else {
                answered += 1;
                continue;
            };
            refused += 1;
            let is_clear = error.line().is_some() && !error.cause().starts_with("internal error");
            assert!(is_clear, "round {round}: {error}\n{}", String::from_utf8_lossy(&bytes));
        }
    }
    assert!(answered > rounds && refused > rounds / 4, "{answered} answered, {refused} refused");
}

#[test]
fn the_notations_that_are_mutated_are_all_read() {
    let results = results("f.lean", include_bytes!("../../data/lean/Notations.lean"));
    assert_eq!(results.iter().filter_map(|result| result.error.clone()).collect::<Vec<_>>(), []);
    assert_eq!(results.len(), 12);
}
