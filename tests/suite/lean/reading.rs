//! Lean text in, through the library: what statements elaborate to, and what inputs yield.

use uncast::{Input, Normalized, Options, Rules, Session, Status};

use crate::support::BUNDLED;

const SAMPLE: &str = include_str!("../../data/lean/Sample.lean");
const STATES: &str = include_str!("../../data/lean/states.txt");
const ROWS: &str = include_str!("../../data/lean/rows.jsonl");

/// The results, each with its proofs checked.
fn results(inputs: impl Iterator<Item = Input>) -> Vec<Normalized> {
    let (mut session, mut options) = (Session::new(), Options::default());
    options.check = true;
    inputs.map(|input| session.normalize(&input, &options)).collect()
}

fn result(text: &str) -> Normalized {
    let [result] = results(BUNDLED.statement(text)).try_into().unwrap();
    result
}

fn input(text: &str) -> String {
    let result = result(text);
    result.input.unwrap_or_else(|| panic!("{text}: {}", result.error.unwrap()))
}

fn error(text: &str) -> String {
    result(text).error.unwrap_or_else(|| panic!("{text} is accepted")).to_string()
}

/// Each goal as `id: result`, or `id: error` without the lines that show the place.
fn lines(inputs: impl Iterator<Item = Input>) -> Vec<String> {
    let line = |result: Normalized| {
        let text = result.text.or(result.error.map(|error| error.cause().to_owned()));
        format!("{}: {}", result.id, text.unwrap().lines().next().unwrap())
    };
    results(inputs).into_iter().map(line).collect()
}

fn file(name: &str, text: &str) -> Vec<String> {
    lines(BUNDLED.goals(name, text.as_bytes()))
}

#[test]
fn every_bundled_declaration_is_read() {
    assert_eq!(
        BUNDLED.skipped().map(|(name, error)| format!("{name}: {error}")).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn statements_elaborate_to_the_exchange_format() {
    let context = "(m n : ℕ) (z : ℤ) (x : ℝ) (r : ℝ≥0) (p : ℕ+) (s : Finset ℕ) : ";
    for (text, term) in [
        ("↑m + ↑n < (10 : ℤ)", "(< ℤ (+ ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) (# 10 ℤ))"),
        ("m - n = z", "(= ℤ (- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) z)"),
        ("(m - n : ℕ) = z", "(= ℤ (↑ ℕ ℤ (- ℕ m n)) z)"),
        ("x = m ^ n", "(= ℝ x (^ ℝ ℕ (↑ ℕ ℝ m) n))"),
        ("x ^ (1 / 2) = 0", "(= ℝ (^ ℝ ℕ x (/ ℕ (# 1 ℕ) (# 2 ℕ))) (# 0 ℝ))"),
        ("x = |z|", "(= ℝ x (↑ ℤ ℝ (abs ℤ z)))"),
        ("x = (|z| : ℝ)", "(= ℝ x (abs ℝ (↑ ℤ ℝ z)))"),
        ("(n⁻¹ : ℝ) = n • x", "(= ℝ (inv ℝ (↑ ℕ ℝ n)) (• ℕ ℝ n x))"),
        ("z ∣ m - n", "(∣ ℤ z (- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)))"),
        ("↑n ∣ z", "(∣ ℤ (↑ ℕ ℤ n) z)"),
        ("(r : ℂ) = p", "(= ℂ (↑ ℝ ℂ (↑ ℝ≥0 ℝ r)) (↑ ℕ ℂ (↑ ℕ+ ℕ p)))"),
        ("Nat.cast n = z.cast + x", "(= ℝ (↑ ℕ ℝ n) (+ ℝ (↑ ℤ ℝ z) x))"),
        ("⌊x⌋ = s.card", "(= ℤ (Int.floor ℝ x) (↑ ℕ ℤ (Finset.card ℕ s)))"),
        ("x = ∑ i ∈ s, i", "(= ℝ x (↑ ℕ ℝ (∑ ℕ ℕ s (λ i ℕ i))))"),
        ("(∑ i in s, i : ℝ) = 0", "(= ℝ (∑ ℝ ℕ s (λ i ℕ (↑ ℕ ℝ i))) (# 0 ℝ))"),
        ("∀ k > z, k ≠ n", "(∀ k ℤ (→ (> ℤ k z) (≠ ℤ k (↑ ℕ ℤ n))))"),
        ("∃ k, -k = 1", "(∃ ℤ (λ k ℤ (= ℤ (neg ℤ k) (# 1 ℤ))))"),
        ("(if m = 0 then z else n) = 0", "(= ℤ (ite ℤ (= ℕ m (# 0 ℕ)) z (↑ ℕ ℤ n)) (# 0 ℤ))"),
        ("(m % n : ℝ≥0) = 0", "(= ℝ≥0 (↑ ℕ ℝ≥0 (% ℕ m n)) (# 0 ℝ≥0))"),
        ("x = 1.25", "(= ℝ x (OfScientific.ofScientific ℝ (# 125 ℕ) Bool.true (# 2 ℕ)))"),
        ("let k := m + n; k = z", "(= ℤ (↑ ℕ ℤ (+ ℕ m n)) z)"),
    ] {
        assert_eq!(input(&format!("{context}{text}")), term, "{text}");
    }
}

#[test]
fn spellings_and_precedences_agree_with_their_plain_forms() {
    let context = "(a b c : ℝ) (n : ℕ) (p q : Prop) (s : Finset ℕ) (f : ℝ → ℝ) : ";
    for (text, plain) in [
        ("-a ^ 2 * b = a - b - c", "(-(a ^ 2)) * b = (a - b) - c"),
        ("a ^ n ^ 2 = a / b * c", "a ^ (n ^ 2) = (a / b) * c"),
        ("¬a = b ∧ p → q ∨ p ↔ q", "(((¬(a = b)) ∧ p) → (q ∨ p)) ↔ q"),
        ("∑ i ∈ s, a * i + b = f a⁻¹", "(∑ i ∈ s, (a * i)) + b = f (a⁻¹)"),
        ("f |a| * |b| = √a ^ 2", "f (abs a) * abs b = (Real.sqrt a) ^ 2"),
        ("forall k : Nat, k <= n /\\ p -> a >= k \\/ q", "∀ k : ℕ, k ≤ n ∧ p → a ≥ k ∨ q"),
        ("n ! = n.succ.gcd 0x10", "Nat.factorial n = Nat.gcd (Nat.succ n) 16"),
        ("(f <| a + b) = (a |> f)", "f (a + b) = f a"),
        ("(· + a) b = π", "(fun x => x + a) b = Real.pi"),
        ("∑ i ∈ s with 0 < i, i = 0", "∑ i ∈ Finset.filter (fun i => 0 < i) s, i = 0"),
        ("0 < (n : ℤ) → p", "(0 < (n : ℤ)) → p"),
    ] {
        assert_eq!(
            input(&format!("{context}{text}")),
            input(&format!("{context}{plain}")),
            "{text}"
        );
    }
}

#[test]
fn a_later_hypothesis_types_an_earlier_variable() {
    assert_eq!(input("(x : ℝ) (k) (h : 0 < k) : k = x"), "(= ℝ k x)");
    assert_eq!(input("theorem t [Ring α] (a : α) (n : ℕ) : a = n"), "(= α a (↑ ℕ α n))");
}

#[test]
fn a_cast_waits_for_the_type_of_its_variable() {
    let term = input("(s : Finset ℕ) (z : ℤ) : s.filter (fun n => 6 ∣ ↑n - z) = s");
    assert!(term.contains("(- ℤ (↑ ℕ ℤ n) z)"), "{term}");
}

#[test]
fn what_lean_does_silently_is_noted() {
    assert_eq!(
        result("↑m < (1 : ℤ)").notes,
        ["`m` is not declared, and is taken as a variable of type ℤ"]
    );
    assert!(result("(a b : ℕ) : ↑a < ↑b").notes[0].contains("Lean drops it"));
    let printed = result("x : ℝ ⊢ x ^ (1 / 3) = 2");
    assert_eq!(printed.text.unwrap(), "x ^ (1 / 3) = 2");
    assert!(printed.assumed[0].starts_with("some numerals show no type"));
}

#[test]
fn a_variable_is_kept_apart_from_a_constant_of_its_name() {
    assert_eq!(input("(norm : ℝ) : ‖norm‖ = norm"), "(= ℝ (norm ℝ norm✝) norm✝)");
    assert_eq!(input("(neg : ℤ) : -neg = 0"), "(= ℤ (neg ℤ «neg») (# 0 ℤ))");
}

#[test]
fn errors_show_the_line_a_caret_and_a_hint() {
    assert_eq!(
        error("(n : ℕ) (z : ℤ) : n = (z : ℕ)"),
        "<expression>:1: this has type ℤ, and there is no cast from that to ℕ\n\
         \x20 | (n : ℕ) (z : ℤ) : n = (z : ℕ)\n\
         \x20 |                        ^\n\
         \x20 hint: if Lean has one, declare it: `instance : Coe (ℤ) (ℕ)`"
    );
    for (text, wanted) in [
        ("(a b : ℕ) : a | b", "divisibility is `∣`"),
        ("(n : ℕ) : n! = 1", "the factorial is written `n !`"),
        ("(n : ℕ) : -n = 1", "there is no instance `Neg ℕ`"),
        ("(n : ℕ) : (n + 1 = 2", "expected `)`, but the text ends"),
        ("(n : ℕ) : n (n + 1) = 2", "an operator may be missing"),
        ("(z : ℤ) (r : ℝ≥0) : z = r", "no cast joins"),
        ("(a b c : ℕ) : a < b < c", "found `<`"),
        (": ∀ x, x = x", "cannot be inferred"),
    ] {
        assert!(error(text).contains(wanted), "{text}: {}", error(text));
    }
}

#[test]
fn a_file_declares_types_and_rules_for_its_later_goals() {
    assert_eq!(
        file("Sample.lean", SAMPLE),
        [
            "before_the_rules: a + b = 3",
            "Shop.too_early: (↑p : ℕ) + ↑q = 5",
            "Shop.coe_add: (↑(p + q) : ℕ) = ↑p + ↑q",
            "Shop.coe_inj: (↑p : ℕ) = ↑q ↔ p = q",
            "Shop.chained: p + q = r",
            "Sample.lean:43: m = n",
            "with_bound: m - n = 1",
            "without_bound: (↑m : ℤ) - ↑n = 1",
            "opened: Shop.total l ≤ ∑ i ∈ Finset.range c, i",
        ]
    );
}

#[test]
fn an_unreadable_declaration_costs_only_itself() {
    let text = "theorem a (n : ℕ) : (n : ℤ) ⊛ 0 := sorry\ntheorm b : True := trivial\n\
                theorem c (n : ℕ) : (n : ℤ) = 0 := by\n  simp\n/- never closed\ntheorem d : True";
    assert_eq!(
        file("f.lean", text),
        [
            "a: (n : ℤ) ⊛ 0",
            "f.lean:2: expected a command, found `theorm`",
            "c: n = 0",
            "f.lean:5: this comment never ends; close it with `-/`",
        ]
    );
}

#[test]
fn a_function_of_the_users_is_not_the_bundled_one_of_that_name() {
    let text = "def round (x : ℝ) : ℤ := 7\nexample (z : ℤ) : round z = z := sorry";
    assert_eq!(file("f.lean", text), ["f.lean:2: round ↑z = z"]);
}

#[test]
fn a_name_is_printed_as_its_namespace_needs_it() {
    let text = "namespace Nat\ntheorem t (m n : ℕ) : _root_.dist (m : ℝ) n = 1 / 2 := sorry";
    assert_eq!(file("f.lean", text), ["Nat.t: _root_.dist m n = 1 / 2"]);
}

fn skipped(text: &str) -> (Rules, Vec<String>) {
    let mut rules = Rules::empty();
    rules.load("r.lean", text.as_bytes()).unwrap();
    let causes = rules
        .skipped()
        .map(|(name, error)| format!("{name}: {}", error.cause().lines().next().unwrap()));
    (rules.clone(), causes.collect())
}

#[test]
fn lemmas_that_cannot_be_used_are_listed() {
    let (_, listed) = skipped(
        "@[norm_cast] theorem a (n : ℕ) : foo (n : ℤ) = n := rfl\n\
         @[norm_cast] theorem b (n : ℕ) : (n : ℤ) ≥ 0 := sorry\n\
         attribute [norm_cast] nowhere\n\
         variable {R : Type} [Ring R] [Small R ⊛ 2]\n\
         @[norm_cast] theorem c (m n : ℕ) : (m : R) = n ↔ m = n := sorry",
    );
    assert_eq!(
        listed,
        [
            "a: `foo` has no signature",
            "b: a lemma that rewrites must state an `=` or an `↔`",
            "nowhere: `nowhere` is not among the theorems read so far",
            "c: in `variable [Small R ⊛ 2]`: a rule cannot hold `Small R ⊛ 2`, which is not known",
        ]
    );
}

#[test]
fn a_rule_keeps_the_premises_of_its_section() {
    let (rules, listed) = skipped(
        "variable {R M : Type*} (i : ℕ) [Ring R] [∀ i : ℕ, Rigid R i] [Module R M] {m n : ℕ} (h : n ≤ m)\n\
         @[norm_cast] lemma inj : (m : R) = n ↔ m = n := sorry\n\
         @[norm_cast] lemma sub : ((m - n : ℕ) : ℤ) = m - n := by simp [h]",
    );
    assert_eq!(listed, [""; 0]);
    let text = |goal| results(rules.statement(goal)).remove(0).text.unwrap();
    assert_eq!(text("{R : Type} [Ring R] (a b : ℕ) : (a : R) = b"), "(↑a : R) = ↑b");
    assert_eq!(text("{R : Type} [Ring R] [∀ k : ℕ, Rigid R k] (a b : ℕ) : (a : R) = b"), "a = b");
    assert_eq!(text("(a b : ℕ) (z : ℤ) : a - b = z"), "↑a - ↑b = z");
    assert_eq!(text("(a b : ℕ) (z : ℤ) (h : b ≤ a) : a - b = z"), "↑(a - b) = z");
}

#[test]
fn proof_states_are_read_as_lean_prints_them() {
    assert_eq!(file("states.txt", STATES), ["succ: ↑(k + 1) = x", "zero: ↑(a - b) < z"]);
    let first = results(BUNDLED.goals("states.txt", STATES.as_bytes())).remove(0);
    let hyps: Vec<_> = first.hyps.unwrap().into_iter().map(|hyp| (hyp.name, hyp.text)).collect();
    assert_eq!(hyps, [("h✝".to_owned(), "↑(n✝ + n) = x".to_owned())]);
}

#[test]
fn a_hidden_type_gives_a_result_only_if_all_candidates_agree() {
    let agreed = result("a b : ℕ ⊢ ↑a < ↑b");
    assert_eq!(agreed.normal.unwrap(), "(< ℕ a b)");
    assert!(agreed.assumed[0].contains("each of ℤ, ℚ, ℝ"), "{:?}", agreed.notes);

    for state in [
        "a b : ℕ ⊢ ↑a / ↑b = 2",
        "R : Type\ninst✝ : Ring R\na b : ℕ\n⊢ ↑a = ↑b",
        "n : ℕ\nx : ℝ\n⊢ ↑n ^ (1 / 2) = x",
    ] {
        let message = error(state);
        assert!(
            ["ambiguous", "--assume-type", "pp.coercions.types"]
                .iter()
                .all(|word| message.contains(word)),
            "{message}"
        );
    }
    let assumed = |ty| lines(BUNDLED.statement("a b : ℕ ⊢ ↑a / ↑b = 2").assume_type(ty)).remove(0);
    assert_eq!(assumed("Int"), "<expression>:1: a / b = 2");
    assert_eq!(assumed("ℚ"), "<expression>:1: (↑a : ℚ) / ↑b = 2");
    assert_eq!(result("a b : ℕ ⊢ (↑a : ℤ) / (↑b : ℤ) = 2").text.unwrap(), "a / b = 2");
}

#[test]
fn only_a_hypothesis_with_one_meaning_justifies_a_step() {
    let state = |hyp| result(&format!("a b : ℕ\nz : ℤ\nh : {hyp}\n⊢ ↑a - ↑b = z"));
    assert_eq!(state("↑b ≤ ↑a").text.unwrap(), "↑(a - b) = z");
    for (hyp, cause) in [("↑b / 1 ≤ ↑a / 2", "ambiguous"), ("(b + ) ≤ a", "expected")] {
        let result = state(hyp);
        assert_eq!((result.status, result.text.unwrap().as_str()), (Status::Ok, "↑a - ↑b = z"));
        assert!(result.skipped_hyps[0].error.cause().starts_with(cause));
    }
}

#[test]
fn a_hypothesis_does_not_rewrite_itself() {
    let result = result("(a b : ℕ) (h : (b : ℤ) ≤ a) (h : (a : ℤ) - b = 1) : True");
    let hyps: Vec<_> = result
        .hyps
        .unwrap()
        .into_iter()
        .map(|hyp| format!("{} : {}", hyp.name, hyp.text))
        .collect();
    assert_eq!(hyps, ["h✝ : b ≤ a", "h : a - b = 1"]);
}

#[test]
fn rows_are_read_from_the_named_field() {
    let rows = |field| lines(BUNDLED.goals("rows.jsonl", ROWS.as_bytes()).field(field));
    assert_eq!(rows("goal"), ["first: m < n", "second#1: 0 ≤ Real.log ↑(n + 1)", "second#2: True"]);
    assert_eq!(rows("formal_statement"), ["first: m < n", "second: 0 ≤ Real.log ↑(n + 1)"]);
    assert_eq!(
        rows("gaol")[0],
        "first: this row has no text in the field `gaol`; its fields are: formal_statement, goal, name"
    );
    assert!(file("rows.jsonl", ROWS)[0].contains("--field"));
    let broken = file("r.jsonl", "{\"state_before\": \n{\"state_before\": \"⊢ True\"}");
    assert!(
        broken[0].contains("not one JSON value") && broken[1] == "r.jsonl:2: True",
        "{broken:?}"
    );
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    for (name, text) in [("Sample.lean", SAMPLE), ("states.txt", STATES), ("rows.jsonl", ROWS)] {
        let texts = |name, bytes: &[u8]| -> Vec<_> {
            results(BUNDLED.goals(name, bytes).field("goal"))
                .into_iter()
                .map(|result| result.text.unwrap())
                .collect()
        };
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\n\n").into_bytes(),
            text.trim_end().into(),
        ];
        let clean = texts(name, text.as_bytes());
        for bytes in variants {
            assert_eq!(texts(name, &bytes), clean, "{name}");
            assert_eq!(texts("<stdin>", &bytes), clean, "{name} without its extension");
        }
    }
}
