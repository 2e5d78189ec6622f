//! Lean text where a careless reading goes wrong: hidden types, shadowed names, patterns.

use serde_json::Value;
use uncast::{Engine, ProofStatus, Proved, Rules, Session};

use crate::support::{BUNDLED, Folder, assert_contains, checked, input, normalize};

/// The result for the last goal of `text`, checked.
fn proved(text: &str) -> Proved {
    let goal = BUNDLED.statement(text).last().unwrap();
    Session::new().prove(&goal, &checked(Engine::EGraph))
}

/// The target as it is read, in the exchange format.
fn read(text: &str) -> String {
    normalize(&BUNDLED.statement(text).last().unwrap(), Engine::Staged).input.unwrap()
}

#[test]
fn push_names_untagged_theorems_and_check_accepts_them() {
    let folder = Folder::with(&[
        (
            "Rules.lean",
            "def f (n : ℕ) : ℕ\ntheorem f_eq (n : ℕ) (h : 0 < n) : f n = n + 1 := sorry\n",
        ),
        ("Goals.lean", "theorem t (n : ℕ) (h : 0 < n) : ((f n + 0 : ℕ) : ℤ) = 3 := sorry\n"),
    ]);
    let rest = "--add-rules Rules.lean Goals.lean";
    let run = folder.run(&format!("push --with add_zero --with f_eq --proof --format json {rest}"));
    assert_eq!(run.records()[0]["text"], "(↑n : ℤ) + 1 = 3");
    folder.write("saved.jsonl", &run.stdout);
    assert_eq!(folder.run(&format!("check --proofs saved.jsonl {rest}")).stdout, "t: ok\n");
    assert!(!folder.run("classify --add-rules Rules.lean").stdout.contains("f_eq"));

    let refused = folder.run("push --with le_refl Goals.lean");
    assert_eq!(refused.status, 2);
    assert_contains(&refused.stderr, "must state an `=` or an `↔`");
}

#[test]
fn a_goal_in_the_exchange_format_can_name_a_bundled_theorem() {
    let goal = input(&BUNDLED, "(goal g (vars (a ℤ)) (term (+ ℤ a (# 0 ℤ))))");
    let (mut session, mut options) = (Session::new(), checked(Engine::Push));
    options.extra_lemmas = vec!["add_zero".into()];
    assert_eq!(session.normalize(&goal, &options).normal.unwrap(), "a");
    options.extra_lemmas.clear();
    assert_eq!(session.normalize(&goal, &options).normal.unwrap(), "(+ ℤ a (# 0 ℤ))");
}

#[test]
fn a_theorem_cannot_rewrite_itself_whatever_the_session_has_seen() {
    let file =
        "theorem early (n : ℕ) : n + 1 = n := sorry\ntheorem late (n : ℕ) : n + 1 = n := sorry";
    let goals: Vec<_> = BUNDLED.goals("a.lean", file.as_bytes()).collect();
    let (mut session, mut options) = (Session::new(), checked(Engine::Push));
    options.extra_lemmas = vec!["early".into()];
    let saved = serde_json::to_string(&session.normalize(&goals[1], &options)).unwrap();
    assert_eq!(session.check(&goals[1], &saved), Ok(()));
    assert_contains(session.check(&goals[0], &saved).unwrap_err().cause(), "no lemma of this name");
}

#[test]
fn a_theorem_with_a_side_that_matches_anything_cannot_be_named() {
    let mut rules = BUNDLED.clone();
    rules.load("r.lean", "axiom one : Unit\naxiom all (u : Unit) : u = one".as_bytes()).unwrap();
    let mut options = checked(Engine::Push);
    options.extra_lemmas = vec!["all".into()];
    let result = Session::new().normalize(&rules.statement("1 = 2").next().unwrap(), &options);
    assert_contains(result.error.unwrap().cause(), "would match every term");
}

#[test]
fn a_printed_goal_is_closed_only_in_all_its_readings() {
    for (state, status) in [
        ("a b : ℕ, h : a < b ⊢ ↑a < ↑b", ProofStatus::Closed),
        ("a b : ℕ, h : ↑a < ↑b ⊢ a < b", ProofStatus::Closed),
        ("a b : ℕ, h : ↑a < ↑b ⊢ ↑a < ↑b", ProofStatus::Closed),
        ("a b : ℕ ⊢ ↑a < ↑b", ProofStatus::Open),
        ("a b : ℕ, h : ↑a / ↑b = 2 ⊢ a / b = 2", ProofStatus::Open),
        ("a b : ℕ, h : a / b = 2 ⊢ ↑a / ↑b = 2", ProofStatus::Error),
        ("⊢ 2 - 3 = 0", ProofStatus::Error),
        ("⊢ 2 + 3 = 2 + 3", ProofStatus::Closed),
    ] {
        assert_eq!(proved(state).status, status, "{state}");
    }
    let split = proved("a b : ℕ, h : a / b = 2 ⊢ ↑a / ↑b = 2").error.unwrap();
    assert_contains(split.cause(), "with ℤ: closed\n  with ℚ: open");
}

#[test]
fn an_assumed_type_settles_printed_numerals() {
    for (ty, status) in [("ℕ", ProofStatus::Closed), ("ℤ", ProofStatus::Open)] {
        let goal = BUNDLED.statement("⊢ 2 - 3 = 0").assume_type(ty).next().unwrap();
        assert_eq!(Session::new().prove(&goal, &checked(Engine::EGraph)).status, status, "{ty}");
    }
}

#[test]
fn terminal_colours_change_nothing() {
    assert_eq!(read("n : ℕ\n\x1b[32mx : ℝ\x1b[0m\n⊢ ↑n = x"), "(= ℝ (↑ ℕ ℝ n) x)");
}

#[test]
fn check_wants_a_script_for_each_reading() {
    let state = "a b : ℕ, h : a < b ⊢ ↑a < ↑b";
    let (goal, saved) = (BUNDLED.statement(state).next().unwrap(), proved(state));
    let refusal = |damage: fn(&mut Proved)| {
        let mut saved = saved.clone();
        damage(&mut saved);
        Session::new().check(&goal, &serde_json::to_string(&saved).unwrap()).unwrap_err()
    };
    assert_contains(refusal(|saved| drop(saved.other_scripts.pop())).cause(), "other readings");
    assert_contains(refusal(|saved| saved.other_scripts[0].clear()).cause(), "reading 2");
}

#[test]
fn compare_and_dedupe_say_which_types_were_hidden() {
    let folder = Folder::with(&[("s.txt", "a b : ℕ\n⊢ ↑a < ↑b\n")]);
    for command in ["compare", "dedupe"] {
        let record: Value =
            folder.run(&format!("{command} --format json s.txt")).records().remove(0);
        assert_contains(
            record["notes"][0].as_str().unwrap(),
            "the target does not show all its types",
        );
    }
}

#[test]
fn false_theorems_are_not_closed() {
    for file in [
        // A later definition must not change what an earlier theorem says.
        "def f : ℕ := 0\nnamespace A\ntheorem zero : f = 0 := rfl\ndef f : ℕ := 1\nexample : f = 0 := zero",
        // The unused variable is a premise.
        "@[norm_cast] axiom pre (n : ℕ) (i : Fin n) : ((n.pred : ℕ) : ℤ) = n - 1\n\
         example (n : ℕ) : ((n.pred : ℕ) : ℤ) = n - 1 := by norm_cast",
        // A tactic block can give a value, and only proofs are erased.
        "example (g : ℕ → ℕ) : g (by exact 1) = g (by exact 2) := rfl",
        "g : ℕ → ℕ ⊢ g ⋯ = g ⋯",
        "variable (k : ℕ) (pos : 0 < k)\ntheorem ne : k ≠ 0 := pos.ne'\nexample : (0 : ℕ) ≠ 0 := ne 0",
    ] {
        assert_ne!(proved(file).status, ProofStatus::Closed, "{file}");
    }
    let kept = "def f : ℕ := 0\nnamespace A\naxiom zero : f = 0\ndef f : ℕ := 1\nexample : _root_.f = 0 := zero";
    assert_eq!(proved(kept).status, ProofStatus::Closed);
}

#[test]
fn a_variable_has_the_theorems_of_its_type_as_fields() {
    let result = proved("(n : ℕ) : (n ! : ℝ) ≠ 0 := by exact_mod_cast n.factorial_pos.ne'");
    assert_eq!(result.status, ProofStatus::Closed, "{result:?}");
}

#[test]
fn operations_on_functions_are_pointwise() {
    let term = read("(f g : ℕ →+ ℕ) (h : ℕ → ℕ) : h = f + g");
    assert_contains(&term, "(+ (→ ℕ ℕ) (⇑");
}

#[test]
fn a_printed_universe_may_be_unknown() {
    let state = BUNDLED.statement("ι : Type ?u.1234, i : ι ⊢ i = i").next().unwrap();
    assert_eq!(normalize(&state, Engine::Staged).input.unwrap(), "(= ι i i)");
}

#[test]
fn the_elements_of_a_set_are_ordered() {
    let text = "(s : Set ℕ) (a b : s) : (a : ℕ) < b";
    let result = normalize(&BUNDLED.statement(text).next().unwrap(), Engine::EGraph);
    assert_eq!(result.text.unwrap(), "a < b");
    assert_eq!(result.notes, [""; 0]);
}

#[test]
fn whatever_a_file_declares_hides_the_bundled_function_of_that_name() {
    let closes = |start: &str| {
        let goal = "example (z : ℤ) : round (z : ℝ) = z := by norm_cast";
        let text = format!("def A.f (x : ℝ) : ℤ := 7\nnamespace N\n{start}\n{goal}");
        serde_json::json!(proved(&text))["status"] == "closed"
    };
    assert!(closes(""));
    for start in [
        "alias round := A.f",
        "inductive E | other | round (x : ℝ)\nnamespace E",
        "open A renaming f → round",
        "export Unknown (round)",
        "def round (x : 1 +) : ℤ := 7",
        "macro_rules | `($a = $b) => `(False)",
    ] {
        assert!(!closes(start), "{start}");
    }
}

#[test]
fn an_instance_that_cannot_be_read_is_reported() {
    let file = "axiom Size : Type\ninstance (h : 1 + ) : Mul Size := sorry\n\
                example (s : Size) : s = s := rfl";
    assert_contains(&proved(file).notes[0], "an `instance` is left out");
    assert!(proved(&format!("{file}\nexample : 1 = 1 := rfl")).notes.is_empty());
    let mut rules = Rules::empty();
    rules
        .load("r.lean", "axiom Size : Type\ninstance (h : 1 + ) :\n  NatCast Size".as_bytes())
        .unwrap();
    assert_eq!(rules.skipped().len(), 1);
}

#[test]
fn notations_are_read_as_what_they_stand_for() {
    let context = "(n : ℕ) (x : ℝ) (p : ℕ × ℕ) (l : List ℕ) (s : Finset ℕ) (b : Bool) \
                   (A : Matrix ℕ ℕ ℤ) (P : ℝ[X]) (S : Set ℝ) (T : Set (ℕ × ℕ)) (f : ℕ × ℕ → ℝ)";
    for (short, long) in [
        ("(p.1 : ℝ) = (l.sum : ℝ)", "((p.1 : ℕ) : ℝ) = ((l.sum : ℕ) : ℝ)"),
        ("x = l[0]!", "x = ((getElem! l 0 : ℕ) : ℝ)"),
        ("(l[0]! : ℝ) = 1", "((getElem! l 0 : ℕ) : ℝ) = 1"),
        ("(![n, n] : Fin 2 → ℝ) 0 = x", "(![(n : ℝ), (n : ℝ)] : Fin 2 → ℝ) 0 = x"),
        ("P = ∑ i ∈ s, i * Polynomial.X", "P = ∑ i ∈ s, (i : ℝ[X]) * Polynomial.X"),
        ("x = A 0 1", "x = ((A 0 1 : ℤ) : ℝ)"),
        ("P.degree = n + 1", "P.degree = (n : WithBot ℕ) + 1"),
        ("b ∧ True", "b = true ∧ True"),
        ("x = ∑ q ∈ s ×ˢ s, (q.1 : ℝ)", "x = ∑ q : ℕ × ℕ in s ×ˢ s, ((q.1 : ℕ) : ℝ)"),
        ("let (a, c) := p; x = a - c", "x = ↑p.1 - ↑p.2"),
        ("∃ᵉ (k > n) (y : ℝ), y = k", "∃ k > n, ∃ y : ℝ, y = k"),
        ("x = ∫ t in S, t * n", "x = ∫ t in S, t * (n : ℝ) ∂MeasureTheory.volume"),
        ("S = {√2 * k | k ∈ s}", "S = {x : ℝ | ∃ k ∈ s, √2 * (k : ℕ) = x}"),
    ] {
        let [short, long] = [short, long].map(|it| read(&format!("{context} : {it}")));
        assert_eq!(short, long);
    }
    // The body of a pattern waits for the type: `a % 2` stays in `ℕ`.
    for target in
        ["T = {(a, c) | x = a ∧ a % 2 = 0}", "f = fun ⟨a, _⟩ => if x = a ∧ a % 2 = 0 then x else x"]
    {
        let term = read(&format!("{context} : {target}"));
        assert_contains(&term, "(↑ ℕ ℝ (Prod.fst ℕ ℕ");
        assert_contains(&term, "(% ℕ (Prod.fst ℕ ℕ");
    }
    assert_eq!(
        read("notation \"Z\" => Int\nexample (n : ℕ) : (n : Z) = 0"),
        read("(n : ℕ) : (n : ℤ) = 0")
    );
}
