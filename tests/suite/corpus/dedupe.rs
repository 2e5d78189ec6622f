//! `uncast dedupe`: what it merges, what it keeps apart, and the corpus that it writes.

use serde_json::Value;

use crate::support::{Folder, Run};

/// The group of each statement.
fn groups(statements: &[impl AsRef<str>]) -> Vec<u64> {
    let text: String =
        statements.iter().map(|it| format!("example {} := sorry\n", it.as_ref())).collect();
    let records = Folder::with(&[("a.lean", &text)]).run("dedupe --format json a.lean").records();
    let group = |record: &Value| record["group"].as_u64().unwrap_or_else(|| panic!("{record}"));
    records.iter().map(group).collect()
}

fn thinned(name: &str, text: &str) -> String {
    Folder::with(&[(name, text)]).run(&format!("dedupe {name} -o -")).stdout
}

#[test]
fn merges_modulo_casts_names_and_order() {
    let same = [
        "(m n : ℕ) (h : n ≤ m) (k : 0 < n) : ∀ i : ℕ, m - n < i",
        "(b a : ℕ) (pos : b > 0) (le : b ≤ a) : ∀ j : ℕ, (a : ℝ) - b < j",
        "(n m : ℕ) (h : (0 : ℚ) < m) (k : (m : ℤ) ≤ n) : ∀ m' : ℕ, (m' : ℤ) > n - m",
    ];
    assert_eq!(groups(&same), [1, 1, 1]);
}

#[test]
fn keeps_apart_all_that_differ() {
    let different = [
        "(m n : ℕ) : m - n < 5",
        "(m n : ℕ) : (m : ℤ) - n < 5",
        "(m n : ℤ) : m - n < 5",
        "(m n : ℕ) : m - m < 5",
        "(m n : ℕ) : m - n < 6",
        "(m n : ℕ) (h : m < n) : m - n < 5",
        "(m n : ℕ) (h : n < m) : m - n < 5",
        "(m n : ℕ) (i : Fin 0) : m - n < 5",
        "(n : ℕ) : ∀ m : ℕ, m - n < 5",
        "(n : ℕ) : ∀ m : ℕ, n - m < 5",
        "{R : Type} [Ring R] (x : R) : x = 0",
        "{R : Type} [Field R] (x : R) : x = 0",
        "(f : ℕ → ℕ) : f 0 = 0",
        ": Nat.factorial 0 = 0",
        "(a b c : ℕ) (h : a < b) (k : b < c) : False",
        "(a b c : ℕ) (h : a < b) (k : a < c) : False",
    ];
    assert_eq!(groups(&different), Vec::from_iter(1..=different.len() as u64));
}

#[test]
fn random_contexts_merge_exactly_when_they_are_isomorphic() {
    const ORDERS: usize = 256;
    let mut random = fastrand::Rng::with_seed(6);
    let mut edge = || (random.usize(..4), random.usize(..4));
    let graphs: Vec<Vec<_>> = (0..300).map(|_| vec![edge(), edge(), edge()]).collect();
    // The least spelling of a graph, over all the ways to rename its four vertices.
    let least = |graph: &Vec<(usize, usize)>| {
        let maps = (0..ORDERS).map(|it| [it & 3, it >> 2 & 3, it >> 4 & 3, it >> 6]);
        let renamed = |map: [usize; 4]| graph.iter().map(|&(a, b)| (map[a], map[b])).collect();
        let all = maps.filter(|map| (0..4).all(|vertex| map.contains(&vertex))).map(renamed);
        all.min().unwrap_or_else(std::collections::BTreeSet::new)
    };
    let statement = |graph: &Vec<(usize, usize)>| {
        let hyps: String = graph.iter().map(|(a, b)| format!("(h : (x{a} : ℝ) < x{b}) ")).collect();
        format!("(x0 x1 x2 x3 : ℕ) {hyps}: False")
    };
    let found = groups(&graphs.iter().map(statement).collect::<Vec<_>>());
    let forms: Vec<_> = graphs.iter().map(least).collect();
    for (a, b) in (0..graphs.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert_eq!(found[a] == found[b], forms[a] == forms[b], "{:?} {:?}", graphs[a], graphs[b]);
    }
}

#[test]
fn writes_the_exchange_format_back_as_it_was() {
    let first = "; a comment\r\n(goal a (vars (n ℕ))\r\n  (term (< ℕ n n)))";
    let (again, broken) =
        ("(goal b (vars (k ℕ)) ; why\r\n (term (< ℤ (↑ ℕ ℤ k) (↑ ℕ ℤ k))))", "(goal c (term))\r\n");
    assert_eq!(
        thinned("a.sexp", &format!("{first}\r\n{again}\r\n{broken}{again}")),
        format!("{first}\r\n{broken}")
    );
}

#[test]
fn a_lean_file_keeps_what_the_rest_may_need() {
    let start = "import Mathlib\n\ntheorem a (n : ℕ) : n < 3 := by\n  sorry\n\n";
    let cut = "open Nat in\n/-- Said\n again. -/\ntheorem b (k : ℕ) :\n    (k : ℝ) < 3 := by\n  -- so\n  sorry\n\n";
    let end = "-- About c.\ntheorem c (k : ℕ) : (k : ℤ) < 3 := sorry\n@[simp]\ntheorem d (k : ℕ) : 3 > k := sorry\nexample : 1 < 3 := mod_cast c 1\n";
    assert_eq!(thinned("a.lean", &[start, cut, end].concat()), [start, end].concat());
}

#[test]
fn a_row_goes_only_if_all_its_goals_do() {
    let rows = [
        r#"{"goal": "n : ℕ\n⊢ n < 3",   "extra": 1.50}"#,
        r#"{"goal": "k : ℕ\n⊢ ↑k < (3 : ℝ)"}"#,
        r#"{"goal": "k : ℕ\n⊢ k < 3\n\nk : ℕ\n⊢ k < 4"}"#,
        r#"{"goal": "k : ℕ\n⊢ k < 4\n\nk : ℕ\n⊢ k < 3"}"#,
        "not JSON",
        r#"{"goal": "k : ℕ\n⊢ k < 5\n\nk : ℕ\n⊢ k < 3"}"#,
    ];
    assert_eq!(
        thinned("a.jsonl", &rows.join("\n")),
        [rows[0], rows[2], rows[4], rows[5]].join("\n")
    );
}

#[test]
fn reads_states_from_a_pipe_and_spares_its_inputs() {
    let (first, last) = ("n : ℕ\n⊢ n < 3\n\n", "a b : ℕ\n⊢ ↑a - ↑b < 3\n");
    let states = format!("{first}case zero\nk : ℕ\n⊢ ↑k < 3\n\n{last}");
    let folder = Folder::with(&[("a.txt", &states)]);
    let run = Run::of(&mut folder.command("dedupe -o b.txt"), &states);
    assert_eq!(
        run.stdout,
        "-- note: zero: the target does not show all its types; it is read with ℤ, ℚ, ℝ, ℝ≥0, ℝ≥0∞\n\
         <stdin>:1 = zero\n"
    );
    assert_eq!(folder.read("b.txt"), [first, last].concat());
    assert_eq!(folder.run("dedupe a.txt -o ./a.txt").status, 2);
    assert_eq!(folder.read("a.txt"), states);
}
