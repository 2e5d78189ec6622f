//! `statement` and `changed`: the goal's own text, with only its casts and their types changed.

use std::cell::RefCell;

use fastrand::Rng;
use uncast::{Engine, Normalized, Session};

use crate::support::{BUNDLED, assert_contains, checked};

const CONTEXT: &str = "open Nat Real in\ntheorem t (m n : ℕ) (z : ℤ) (q : ℚ) (x : ℝ) (f : ℕ → ℕ) ";

fn result(text: &str, engine: Engine) -> Normalized {
    thread_local!(static SESSION: RefCell<Session> = RefCell::default());
    let input = BUNDLED.statement(text).next().unwrap();
    let result = SESSION.with_borrow_mut(|session| session.normalize(&input, &checked(engine)));
    assert_eq!(result.error, None, "{text}");
    result
}

/// Each line has a text and, after a `⟹`, what it becomes.
fn assert_rewrites(engine: Engine, table: &str) {
    for line in table.trim().lines() {
        let (old, new) = line.split_once('⟹').unwrap_or((line, line));
        let [old, new] = [old, new].map(|it| format!("{CONTEXT}{} := by sorry", it.trim()));
        let Normalized { statement, changed, notes, .. } = result(&old, engine);
        assert_eq!((statement.unwrap(), changed), (new.clone(), Some(old != new)), "{notes:?}");
        assert!(notes.iter().all(|note| !note.contains("left as it was")), "{old}");
    }
}

#[test]
fn only_casts_and_their_types_change() {
    let table = "
        : (m:ℝ)+ n*2 ≥ (10 : ℝ)                    ⟹ : m+ n*2 ≥ 10
        : (m:ℝ) - n < 5                            ⟹ : (m:ℤ) - n < 5
        : m - n < (5 : ℝ)                          ⟹ : m - n < (5 : ℤ)
        : ↑m - ↑n ≠ (5 : ℝ)                        ⟹ : ↑m - ↑n ≠ (5 : ℤ)
        : (z : ℝ) + n < (5 : ℝ)                    ⟹ : z + n < (5 : ℤ)
        : (0.75 : ℝ) * z ≤ q                       ⟹ : (0.75 : ℚ) * z ≤ q
        : ((n : ℤ) : ℝ) < x                        ⟹ : (n : ℝ) < x
        : ((m - n : ℕ) : ℝ) = 0x10                 ⟹ : m - n = 0x10
        : ((m : ℝ) + n) / 2 < 3                    ⟹ : ((m + n : ℕ) : ℚ) / 2 < 3
        : (1 : ℝ) / (2*n + 1) < 3                  ⟹ : (1 : ℚ) / ((2*n + 1 : ℕ) : ℚ) < 3
        : (f n)^2 + (m) < x                        ⟹ : (((f n)^2 + (m) : ℕ) : ℝ) < x
        : exp (4 * n + 1) < π                      ⟹ : exp ((4 * n + 1 : ℕ) : ℝ) < π
        : ∑ i in Finset.range n, (i : ℝ) = (n)!    ⟹ : ∑ i in Finset.range n, i = (n)!
        : ∀ k > 0, ∃ j : ℕ, (j : ℚ) > f k ∧ x>0    ⟹ : ∀ k > 0, ∃ j : ℕ, j > f k ∧ x>0
        : ∀ i j : Fin 3, (i.1 : ℤ) + 1 ≤ j.1       ⟹ : ∀ i j : Fin 3, i.1 + 1 ≤ j.1
        (w : ℂ) : w = 2 * z * π + w                ⟹ (w : ℂ) : w = ((((2 * z : ℤ) : ℝ) * π : ℝ) : ℂ) + w
        : n ! * ((n ! : ℤ) + 1) ≡ z [ZMOD n !]     ⟹ : ((n ! * (n ! + 1) : ℕ) : ℤ) ≡ z [ZMOD n !]
        : n - 1 < (n : ℝ) - m                      ⟹ : n - 1 < (n : ℤ) - m
        : ∑ i in Finset.range n, ((i : ℝ) + 1)/2 < x ⟹ : ∑ i in Finset.range n, ((i + 1 : ℕ) : ℝ)/2 < x
        : Foo.bar x ∧ (n : ℝ) < 3                  ⟹ : Foo.bar x ∧ n < 3
        (h k : (n : ℤ) < m) : x ≠ 0                ⟹ (h k : n < m) : x ≠ 0
        (h : n ≤ m) : (m : ℝ) - n < 5              ⟹ (h : n ≤ m) : m - n < 5
        (g : Fin 3 → ℕ) : ∀ i, (i.1 : ℤ) < n → g i = 1 ⟹ (g : Fin 3 → ℕ) : ∀ i, i.1 < n → g i = 1
        (P : ℤ × ℤ → Prop) : P = fun (a, b) => a < (b : ℚ) ⟹ (P : ℤ × ℤ → Prop) : P = fun (a, b) => a < b
        (p : Polynomial ℝ) : Polynomial.C ((n : ℝ) + 1) * p = 0 ⟹ (p : Polynomial ℝ) : Polynomial.C ((n + 1 : ℕ) : ℝ) * p = 0
        : ![(n : ℝ) + 1, 2] = ![3, x]              ⟹ : ![((n + 1 : ℕ) : ℝ), 2] = ![3, x]
        : |(7 : ℝ) / 2 - 4| = 10 ∧ (n : ℝ) < 3     ⟹ : |(7 : ℝ) / 2 - 4| = 10 ∧ n < 3
        (h : (7 / 6 : ℝ) ^ 20 > 2 ^ 4) : |(7 : ℝ) / 2 * 4 - 4| = 10
        (h : x ≥ 1) : n>0 → ¬ m ≠ n";
    assert_rewrites(Engine::EGraph, table);
}

#[test]
fn parentheses_and_blanks_are_added_only_where_they_are_needed() {
    let table = "
        : (m + n : ℤ) * 2 = 4          ⟹ : (m + n) * 2 = 4
        : (m * n : ℤ) + 2 = 4          ⟹ : m * n + 2 = 4
        : (-z : ℝ)^2 = 4               ⟹ : (-z)^2 = 4
        : abs (z + 1 : ℝ) = 4          ⟹ : abs (z + 1) = 4
        : |(z + 1 : ℝ)| = 4            ⟹ : |z + 1| = 4
        : x * ((n : ℝ) + 1)⁻¹ = π      ⟹ : x * ((n + 1 : ℕ) : ℝ)⁻¹ = π
        : (⌊(n : ℝ)⌋₊)! = 6            ⟹ : n ! = 6";
    assert_rewrites(Engine::EGraph, table);
}

#[test]
fn a_function_that_changes_is_printed_anew() {
    let table = "
        : x>0 → m+1 ≡ n [ZMOD 4]           ⟹ : x>0 → m + 1 ≡ n [MOD 4]
        : Complex.sin (n * π) = 0          ⟹ : Real.sin ((n : ℝ) * π) = 0
        : ⌊(n+1 : ℝ)⌋ = (m)!               ⟹ : n + 1 = (m)!
        : f (n+1) = ⌊2*m/(3 : ℚ)⌋₊         ⟹ : f (n+1) = 2 * m / 3";
    assert_rewrites(Engine::EGraph, table);
}

#[test]
fn pushed_casts_show() {
    let table = "
        : ((m + 2*n : ℕ) : ℝ) = x              ⟹ : (m : ℝ) + 2*(n : ℝ) = x
        : ((f m * n : ℕ) : ℤ) < 3              ⟹ : (f m : ℤ) * (n : ℤ) < 3
        (h : n ≤ m) : x * ↑(m + n) ≥ π         ⟹ (h : n ≤ m) : x * ((m : ℝ) + (n : ℝ)) ≥ π";
    assert_rewrites(Engine::Push, table);
}

#[test]
fn a_printed_state_keeps_its_layout() {
    let state = "case h\nm n : ℕ\nx : ℝ\nh :\n  ↑m + 1 >\n    x\n⊢ ↑m * ↑n ≠ x";
    let expected = "case h\nm n : ℕ\nx : ℝ\nh :\n  ↑(m + 1) >\n    x\n⊢ ↑(m * n) ≠ x";
    assert_eq!(result(state, Engine::EGraph).statement.unwrap(), expected);
}

#[test]
fn what_cannot_be_edited_is_left_with_the_reason() {
    for (text, reason) in [
        ("(n : ℕ) (h : (n : ℤ) < 3) : Foo.bar n h", "is used in it as a proof"),
        ("variable (n : ℕ) (h : (n : ℤ) < 3)\ninclude h\ntheorem t : n = 1 := sorry", "`variable`"),
        ("variable {K : Type} [Field K] [CharZero K]\ntheorem t (n : ℕ) : (n : K) = 1", "mention"),
        ("(α : Type) (a : α) (s t : Finset α) : (t : Set α) = insert a ↑s", "DecidableEq"),
        (
            "(α : Type) (f : ℕ → α) (s : Finset ℕ) (t : Finset α) : (t : Set α) = f '' ↑s",
            "DecidableEq",
        ),
        ("(n : ℕ) : (n /- why -/ : ℤ) < 3", "would drop a comment"),
        ("(n : ℕ) : let y : ℝ := n; y < 3", "could not write its normal form"),
    ] {
        let result = result(text, Engine::EGraph);
        assert_eq!((result.statement.unwrap(), result.changed), (text.into(), Some(false)));
        assert_contains(&result.notes.concat(), reason);
    }
}

/// Arithmetic as people write it: most casts are left to Lean.
fn arithmetic(rng: &mut Rng, depth: usize) -> String {
    let forms: &[&str] = match depth {
        0 => &["m", "n", "n", "z", "f n", "2", "1", "q", "(n : ℝ)", "(m:ℤ)", "(3 : ℚ)", "(n)!"],
        _ => &[
            "$ + $",
            "$*$",
            "$ - $",
            "($ + $) * $",
            "$ / ($)",
            "($)^2",
            "($ : ℝ)",
            "|($ : ℝ)|",
            "max ($ : ℝ) ($)",
            "(∑ i ∈ Finset.range n, ($ : ℝ))",
            "($ : ℝ)⁻¹",
            "((m + n : ℕ) : ℝ)",
            "(if m < n then ($ : ℝ) else 1)",
            "Real.sqrt ($)",
            "⌊($ : ℝ)⌋",
            "(-($) : ℝ)",
        ],
    };
    let mut pieces = rng.choice(forms).unwrap().split('$');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| {
        let depth = rng.usize(..depth);
        text + &arithmetic(rng, depth) + piece
    })
}

#[test]
fn any_statement_is_rewritten_to_its_normal_form_and_then_stays() {
    let (mut rng, mut changed) = (Rng::with_seed(3), 0);
    for engine in [Engine::EGraph, Engine::Push].repeat(300) {
        let (left, right) = (arithmetic(&mut rng, 3), arithmetic(&mut rng, 1));
        let relation = rng.choice(["=", "<", "≤"]).unwrap();
        let text = format!("{CONTEXT}: {left} {relation} {right} := sorry");
        let first = result(&text, engine);
        let statement = first.statement.unwrap();
        let second = result(&statement, engine);
        // Only parts without casts may still differ from the normal form.
        let casts = |term: &Option<String>| term.as_ref().unwrap().matches('↑').count();
        let is_held = first.notes.concat().contains("`audit` warns");
        assert!(is_held || casts(&second.input) == casts(&first.normal), "{text}\n{statement}");
        assert_eq!(second.normal, first.normal, "{text}\n{statement}\n{:?}", first.notes);
        assert_eq!(second.changed, Some(false), "{text}\n{statement}");
        changed += usize::from(first.changed == Some(true));
    }
    assert!(changed > 200, "only {changed} statements changed");
}

#[test]
fn a_rewrite_needs_no_instance_that_the_statement_lacks() {
    let union = "(s t : Finset (α × α)) : (s : Set (α × α)) ∪ t = s";
    for (opening, instances, statement, changes) in [
        ("", "", union, false),
        ("", "[DecidableEq α]", union, true),
        ("", "[LinearOrder α]", union, true),
        ("open scoped Classical in", "", union, true),
        ("", "", "(s t : Finset (ℕ × ℝ)) : (s : Set (ℕ × ℝ)) \\ t = s", true),
        ("", "", "(s t : Finset (ℕ → ℕ)) : (s : Set (ℕ → ℕ)) ∩ t = s", false),
        ("open Pointwise in", "[Mul α]", "(s t : Finset α) : (s : Set α) * t = t", false),
        (
            "open Pointwise in",
            "[Mul α] [DecidableEq α]",
            "(s t : Finset α) : (s : Set α) * t = t",
            true,
        ),
        ("", "[Fintype α]", "(s t : Finset α) : (s : Set α)ᶜ = t", false),
        ("", "[Fintype α] [DecidableEq α]", "(s t : Finset α) : (s : Set α)ᶜ = t", true),
        ("", "", "(s t : Finset α) : sieve p (s : Set α) = t", false),
        ("", "[DecidablePred p]", "(s t : Finset α) : sieve p (s : Set α) = t", true),
        ("", "", "(s : Finset ℕ) : s.filter (fun n : ℕ => (2 : ℤ) ∣ n ∧ (n : ℝ) < 3) = s", true),
    ] {
        let text = format!(
            "{LEMMAS}\n{opening}\ntheorem t {{α : Type}} {{p : α → Prop}} {instances} {statement} := sorry"
        );
        let input = BUNDLED.statement(&text).last().unwrap();
        let result = Session::new().normalize(&input, &checked(Engine::EGraph));
        assert_eq!(result.changed, Some(changes), "{text}\n{:?}", result.notes);
        assert_eq!(result.notes.concat().contains("`Decidable` instance"), !changes, "{text}");
    }
}

/// Lemmas for operations that the bundled rules lack.
const LEMMAS: &str = "
def sieve {α : Type} (p : α → Prop) (s : Set α) : Set α
@[norm_cast] axiom coe_compl {α : Type} [Fintype α] [DecidableEq α] (s : Finset α) :
  ((sᶜ : Finset α) : Set α) = (s : Set α)ᶜ
open Pointwise in
@[norm_cast] axiom coe_mul {α : Type} [Mul α] [DecidableEq α] (s t : Finset α) :
  ((s * t : Finset α) : Set α) = (s : Set α) * (t : Set α)
@[norm_cast] axiom coe_filter {α : Type} (p : α → Prop) [DecidablePred p] (s : Finset α) :
  (s.filter p : Set α) = sieve p (s : Set α)";

#[test]
fn a_scoped_notation_is_written_only_where_it_is_open() {
    for (opening, ty) in [("", "NNReal"), ("open scoped NNReal in", "ℝ≥0")] {
        let text = format!(
            "import Mathlib\n{opening}\ntheorem t (n : ℕ) : (n : ENNReal) / 2 = 1 / 3 := sorry"
        );
        assert_contains(
            &result(&text, Engine::EGraph).statement.unwrap(),
            &format!("(n : {ty}) / 2"),
        );
    }
}

#[test]
fn a_projects_scoped_notation_is_not_written_where_it_is_closed() {
    let text = "def Rat.ratio (a b : ℕ) : ℚ
namespace Rat
scoped infixl:70 \" ⊘ \" => Rat.ratio
@[norm_cast] axiom cast_ratio (a b : ℕ) : ((a ⊘ b : ℚ) : ℝ) = Real.logb a b
end Rat
theorem t (a b : ℕ) (x : ℝ) : x = Real.logb a b := sorry";
    let statement = result(text, Engine::Staged).statement.unwrap();
    assert_contains(&statement, ": x = (Rat.ratio a b : ℝ) := sorry");
}

#[test]
fn a_vector_is_printed_as_one() {
    let result = result("(n : ℕ) : ![(n : ℝ) + 1, 2] = ![3, (n : ℝ) * 2]", Engine::EGraph);
    assert_eq!(result.text.unwrap(), "![↑(n + 1), 2] = ![3, ↑(n * 2)]");
}
