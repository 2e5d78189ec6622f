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
fn a_binder_counts_the_same_before_the_colon_and_after_it() {
    let statements = [
        "(n k : ℕ) (h : 0 < n) : (n : ℝ) - 1 < 5",
        ": ∀ n k : ℕ, 0 < n → n - 1 < 5",
        "(k : ℕ) : ∀ m > 0, ((m : ℕ) : ℤ) - 1 < 5",
        "{R : Type} [Ring R] (x : R) : x = 0",
        "{R : Type} [Ring R] : ∀ y : R, y = 0",
        "(n k : ℕ) : 0 < k → n - 1 < 5",
        "(n k : ℕ) : ¬(0 < n → n - 1 < 5)",
        "(k : ℕ) : (∀ n : ℕ, 0 < n) → ∀ n : ℕ, n - 1 < 5",
    ];
    assert_eq!(groups(&statements), [1, 1, 1, 2, 2, 3, 4, 5]);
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
    let states = format!("{first}case zero\nk : ℕ\n⊢ k < 3\n\n{last}");
    let folder = Folder::with(&[("a.txt", &states)]);
    let run = Run::of(&mut folder.command("dedupe -o b.txt"), &states);
    assert_eq!(run.stdout, "<stdin>:1 = zero\n");
    assert_eq!(folder.read("b.txt"), [first, last].concat());
    assert_eq!(folder.run("dedupe a.txt -o ./a.txt").status, 2);
    assert_eq!(folder.read("a.txt"), states);
}

/// Whether two rows, each a header and a statement, are merged.
fn merges(rows: [(&str, &str); 2]) -> bool {
    let row = |(header, statement)| {
        let statement = format!("theorem t {statement} := sorry");
        serde_json::json!({"header": header, "statement": statement}).to_string() + "\n"
    };
    let run =
        Run::of(&mut Folder::with(&[]).command("dedupe --format json"), &rows.map(row).concat());
    assert_eq!(run.status, 0, "{}", run.stdout);
    run.records()[1]["group"] == 1
}

#[test]
fn goals_that_read_alike_merge_only_if_their_headers_give_them_one_meaning() {
    for (header, [first, second], statement, is_same) in [
        (
            "def P := ℕ\ninstance : Mul P := ⟨@⟩",
            ["Nat.mul", "Nat.pow"],
            "(a : P) : a * a = a",
            false,
        ),
        ("open @\nnoncomputable def c : ℝ := log 2 2", ["Real", "Nat"], ": c = 1", false),
        ("def Int.g (z : ℤ) : ℤ := @\ndef c (z : ℤ) : ℤ := z.g", ["0", "z"], ": c 1 = 1", false),
        ("variable (k : @)\ndef c : Prop := k - 1 < k", ["ℕ", "ℤ"], ": c 0", false),
        ("inductive C | a @\nopen C", ["", "| b"], ": Foo.isOnly a", false),
        (
            "open scoped Matrix.Norms.@",
            ["Elementwise", "L2Operator"],
            "(A : Matrix (Fin 2) (Fin 2) ℝ) : ‖A‖ = 1",
            false,
        ),
        ("open @", ["Polynomial", "Real Nat"], "(n : ℕ) : (n : ℝ) < 3", true),
        ("def c : ℕ := 1\ndef unused : ℕ := @", ["1", "2"], ": c = 1", true),
    ] {
        let [first, second] = [first, second].map(|it| header.replace('@', it));
        assert_eq!(merges([(&first, statement), (&second, statement)]), is_same, "{header}");
        assert!(merges([(&first, statement), (&first, statement)]), "{header}");
    }
}

#[test]
fn universes_count_and_their_names_do_not() {
    for (first, second, is_same) in [
        ("(α : Type) (a : α) : a = a", "(α : Type 2) (a : α) : a = a", false),
        ("(α : Type) (a : α) : a = a", "(α : Type*) (a : α) : a = a", false),
        (": ∃ α : Type, Nonempty α", ": ∃ α : Type 1, Nonempty α", false),
        ("(α β : Type u) (f : α → β) : f = f", "(α β : Type*) (f : α → β) : f = f", false),
        (
            "(α : Type) (β : Type*) (f : α → β) : f = f",
            "(β : Type) (α : Type*) (f : α → β) : f = f",
            false,
        ),
        ("(α : Type u) (a : α) : a = a", "{R : Type*} (r : R) : r = r", true),
        ("(α β : Type u) (f : α → β) : f = f", "(B A : Type v) (g : A → B) : g = g", true),
    ] {
        assert_eq!(merges([("", first), ("", second)]), is_same, "{first} and {second}");
    }
}
