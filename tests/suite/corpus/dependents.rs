//! A statement that something depends on is left alone, unless the user asks.

use serde_json::json;

use crate::support::{Folder, Run, assert_contains};

const STATEMENT: &str = "theorem small (n : ℕ) : (n : ℤ) < 3 := by";

/// Whether `-o` changes the statement in this input. With `--break-proofs` it must.
fn changes(name: &str, text: &str) -> bool {
    let folder = Folder::with(&[(name, text)]);
    let output = |flag| folder.run(&format!("normalize {name} -o - {flag}")).stdout;
    assert_contains(&output("--break-proofs"), ": n < 3");
    output("") != text
}

#[test]
fn a_later_command_or_an_attribute_holds_a_theorem_in_a_file_or_a_row() {
    for (page, is_held) in [
        ("$\ndef d : Fin 3 := ⟨0, by exact_mod_cast small 0⟩", true),
        ("$\ninstance : Fact ((0 : ℤ) < 3) := ⟨small 0⟩", true),
        ("$\nalias tiny := small", true),
        ("$\nattribute [simp] small", true),
        ("$\n#check small", true),
        ("namespace A\n$\nend A\ntheorem u : True := (A.small 1).elim", true),
        ("@[norm_cast] $", true),
        ("@[simp]\n$", true),
        ("$\n-- small\n/-- See `small`. -/\ndef d := 1", false),
        ("def d (small : ℕ) := small\n$\ndef e (small : ℕ) := small.succ", false),
    ] {
        let text = page.replace('$', &format!("{STATEMENT} sorry"));
        assert_eq!(changes("A.lean", &text), !is_held, "{text}");
        assert_eq!(changes("a.jsonl", &json!({"goal": text}).to_string()), !is_held, "{text}");
    }
}

#[test]
fn a_file_that_imports_a_theorem_holds_it() {
    let stub = format!("{STATEMENT} sorry");
    for (other, count) in [("import Lib.A\nalias b := small", 0), ("def b := small", 1)] {
        let folder = Folder::with(&[("Lib/A.lean", &stub), ("Lib/B.lean", other)]);
        assert_contains(&folder.run("normalize Lib -o out").stderr, &format!("; {count} changed"));
    }
}

#[test]
fn a_proof_in_another_field_holds_a_row() {
    let chat = |proof| json!([{"content": format!("Here:\n```lean\n{STATEMENT} {proof}\n```")}]);
    for (field, value, is_held) in [
        ("formal_proof", json!("  exact foo"), true),
        ("proof", json!(["decide"]), true),
        ("completion", json!("\n  nlinarith [sq_nonneg n]"), true),
        ("code", json!(format!("import Mathlib\n{STATEMENT}\n  exact foo")), true),
        ("answers", chat("decide"), true),
        ("answers", chat("sorry"), false),
        ("formal_proof", json!("by sorry"), false),
        ("proof", json!([]), false),
        ("informal_proof", json!("By induction."), false),
    ] {
        let row = json!({"formal_statement": STATEMENT, field: value}).to_string();
        assert_eq!(changes("a.jsonl", &row), !is_held, "{row}");
    }
    let table = format!("goal,proof\n{STATEMENT},omega\n");
    let run = Folder::with(&[("a.csv", &table)]).run("normalize a.csv -o b.csv");
    assert_contains(
        &run.stderr,
        "1 left alone for a proof in the field `proof`; see --break-proofs",
    );
}

#[test]
fn a_statement_that_audit_warns_of_is_left_alone_and_named() {
    let text = "theorem root (m : ℕ) (h : 2 ≤ m) : (m : ℝ) ^ (1 / m) < 2 := sorry";
    let run = Run::of(&mut Folder::with(&[]).command("normalize -o - --break-proofs"), text);
    assert_eq!(run.stdout, text);
    assert_contains(
        &run.stderr,
        "warning: root: <stdin>:1: the statement is left as it was: `audit` warns that `1 / m`",
    );
}
