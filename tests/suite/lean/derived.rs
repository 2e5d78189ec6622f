//! Declarations that come from others: `alias`, `to_additive`, `to_dual` and a structure's proofs.

use crate::support::Folder;

const BASE: &str = "attribute [to_additive existing] Mul Monoid
attribute [to_dual existing] Max
@[to_additive] def MulBox (M : Type) [Monoid M] : Type := sorry
@[to_additive] instance (M : Type) [Monoid M] : Monoid (MulBox M) := sorry
@[to_additive] instance (M : Type) [Monoid M] : CoeOut (MulBox M) M := sorry
namespace MulBox
variable {M : Type} [Monoid M]
@[to_additive (attr := norm_cast)]
theorem coe_mul (a b : MulBox M) : ((a * b : MulBox M) : M) = a * b := sorry
@[to_additive] theorem pow_two_mul (a : M) (n : ℕ) : a ^ (2 * n * 1) * 1 = (a * a) ^ n := sorry
@[to_additive (dont_translate := M)] theorem mul_doubt (a : M) : a * 1 = a := sorry
def mulLoose (a : M) : M := sorry
@[to_additive] theorem mul_loose (a : M) : mulLoose a = a := sorry
end MulBox
@[to_dual] theorem le_max_self {α : Type} [LinearOrder α] (a b : α) (n : ℕ) (h : 0 < n) : a ≤ max a b := sorry
@[to_dual max_ge] theorem min_le {α : Type} [LinearOrder α] (a b : α) : min a b ≤ a := sorry
theorem small_iff (n : ℕ) : n < 2 ↔ n * n = n := sorry
structure Tiny (n : ℕ) : Prop where
  lt_two : n < 2
  le_five : n ≤ 5
";
const MORE: &str = "import Base
alias ⟨idem_of_small, small_of_idem⟩ := small_iff
protected alias Nat.tiny_iff := small_iff
theorem one_mul_self {M : Type} [Monoid M] (a : M) : 1 * a = a := sorry
attribute [to_additive] one_mul_self
example {A : Type} [AddMonoid A] (a : A) : 0 + a = a := by exact_mod_cast zero_add_self a
";

fn statuses(folder: &Folder, file: &str) -> Vec<String> {
    let run = folder.run(&format!("prove --check --format json --project p {file}"));
    run.records().iter().map(|it| it["status"].as_str().unwrap().to_owned()).collect()
}

/// Each line is a statement with its proof. Says of each whether it closes.
fn closes(lines: &str) -> Vec<(&str, bool)> {
    let goals: String = lines.lines().map(|it| format!("example {}\n", it.trim())).collect();
    let goals =
        format!("import More\nvariable {{A L : Type}} [AddMonoid A] [LinearOrder L]\n{goals}");
    let folder = Folder::with(&[("p/Base.lean", BASE), ("p/More.lean", MORE), ("g.lean", &goals)]);
    let statuses = statuses(&folder, "g.lean");
    assert_eq!(statuses.len(), lines.lines().count());
    lines.lines().zip(statuses).map(|(line, status)| (line, status == "closed")).collect()
}

#[test]
fn derived_theorems_prove_what_they_state() {
    let found = closes(
        "(a b : AddBox A) : ((a + b : AddBox A) : A) = a + b := by norm_cast
        (a : A) (n : ℕ) : (2 * n * 1) • a + 0 = n • (a + a) := by exact_mod_cast AddBox.nsmul_two_add a n
        (a : A) : 0 + a = a := by exact_mod_cast zero_add_self a
        (a b : L) (n : ℕ) (h : 0 < n) : min a b ≤ a := by exact_mod_cast le_min_self a b n h
        (a b : L) : a ≤ max a b := by exact_mod_cast max_ge a b
        (n : ℕ) (h : n < 2) : (n : ℤ) * n = n := by exact_mod_cast idem_of_small n h
        (n : ℕ) (h : n * n = n) : (n : ℤ) < 2 := by exact_mod_cast small_of_idem n h
        (n : ℕ) : (n : ℤ) < 2 ↔ n * n = n := by exact_mod_cast Nat.tiny_iff n
        (n : ℕ) (h : Tiny n) : (n : ℤ) < 2 := by exact_mod_cast h.lt_two
        (n : ℕ) (h : Tiny n) : (n : ℤ) ≤ 5 := by exact_mod_cast h.le_five",
    );
    assert!(found.iter().all(|it| it.1), "{found:#?}");
}

#[test]
fn they_prove_nothing_else_and_a_doubtful_one_is_absent() {
    let found = closes(
        "(a : A) (n : ℕ) : (2 + n + 0) • a + 0 = n • (a + a) := by exact_mod_cast AddBox.nsmul_two_add a n
        (a : A) : a + 0 = a := by exact_mod_cast AddBox.add_doubt a
        (a : A) : MulBox.mulLoose a = a := by exact_mod_cast AddBox.add_loose a
        (a b : L) (n : ℕ) (h : 0 < n) : a ≤ min a b := by exact_mod_cast le_min_self a b n h
        (a b : L) (n : ℕ) (h : n < 0) : min a b ≤ a := by exact_mod_cast le_min_self a b n h
        (n : ℕ) : (n : ℤ) * n = n := by exact_mod_cast idem_of_small n
        (n : ℕ) (h : Tiny n) : (n : ℤ) < 2 := by exact_mod_cast h.le_five
        (n : ℕ) : (n : ℤ) < 2 := by exact_mod_cast Tiny.lt_two",
    );
    assert!(!found.iter().any(|it| it.1), "{found:#?}");
}

#[test]
fn a_module_sees_what_it_has_derived_itself() {
    let folder = Folder::with(&[("p/Base.lean", BASE), ("p/More.lean", MORE)]);
    assert_eq!(statuses(&folder, "p/More.lean").last().unwrap(), "closed");
}

/// `lint` tries each lemma on seeded random values.
#[test]
fn a_translation_is_refuted_only_if_its_source_is() {
    let module = r"attribute [to_dual existing] WithBot Max Bot
variable {α : Type} [LinearOrder α]
@[to_dual (attr := norm_cast)] theorem bot_le (a b : α) : (a : WithBot α) ≤ b ↔ a ≤ b := sorry
@[to_dual (attr := norm_cast)] theorem bot_max (a b : α) : ((max a b : α) : WithBot α) = max ↑a ↑b := sorry
@[to_dual (attr := norm_cast)] theorem bot_wrong (a b : α) : (a : WithBot α) < b ↔ a ≤ b := sorry
";
    let run = Folder::with(&[("p/A.lean", module)]).run("lint --format json --project p");
    let refuted = run.records().into_iter().filter(|it| it["check"] == "false");
    let mut refuted: Vec<_> = refuted.map(|it| it["lemma"].as_str().unwrap().to_owned()).collect();
    refuted.sort();
    assert_eq!(refuted, ["bot_wrong", "top_wrong"], "{}", run.stdout);
}
