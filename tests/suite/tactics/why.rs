//! The reasons that `normalize --why` gives for the casts that remain.

use uncast::{Engine, Normalized, Options, Session};

use crate::support::BUNDLED;

fn normalize(statement: &str, engine: Engine) -> Normalized {
    let mut options = Options::default();
    (options.why, options.engine) = (true, engine);
    Session::new().normalize(&BUNDLED.statement(statement).next().unwrap(), &options)
}

/// The distinct reasons, from left to right, each after its kind.
fn reasons(statement: &str) -> Vec<String> {
    let casts = normalize(statement, Engine::EGraph).why.unwrap();
    let mut all: Vec<_> = casts.iter().map(|it| format!("{}: {}", it.kind, it.reason)).collect();
    all.dedup();
    all
}

#[test]
fn names_the_lemma_and_what_it_lacks() {
    for (statement, reason) in [
        (
            "(m n : ℕ) : (m : ℤ) - n < 5",
            "condition: `Nat.cast_sub` needs `n ≤ m`, which fails at m = 0, n = 1",
        ),
        (
            "(n : ℕ) : (n : ℤ) - 1 < 5",
            "condition: `Nat.cast_sub` needs `1 ≤ n`, which fails at n = 0",
        ),
        (
            "(m n : ℕ) : (m : ℚ) / n < 5",
            "condition: `Nat.cast_div_charZero` needs `n ∣ m`, which fails at m = 1, n = 0",
        ),
        (
            "(n : ℕ) : ∀ k : ℕ, (k : ℤ) - n < 5",
            "condition: `Nat.cast_sub` needs `n ≤ k`, which fails at k = 0, n = 1",
        ),
        (
            "{R : Type} [Ring R] (m n : ℕ) : (m : R) = n",
            "instance: `Nat.cast_inj` needs `CharZero R`",
        ),
        (
            "{R : Type} [Ring R] (n : ℕ) (z : ℤ) : (n : R) = z",
            "instance: `Int.cast_inj` needs `CharZero R`",
        ),
        ("(f : ℝ → ℝ) (n : ℕ) : f n = 0", "no-lemma: no lemma moves ↑ : ℕ → ℝ through `f`"),
        ("(n : ℕ) : ∀ g : ℝ → Prop, g n", "no-lemma: no lemma moves ↑ : ℕ → ℝ through `g`"),
        ("(n : ℕ) : Real.sin n = 0", "no-lemma: no lemma moves ↑ : ℕ → ℝ through `Real.sin`"),
        ("(i : Fin 5) : (i : ℕ) = 7", "no-lemma: no lemma writes `7` as a cast from Fin 5"),
        ("(i : Fin 5) : (i : ℕ) + 7 = 9", "no-lemma: no lemma moves ↑ : Fin 5 → ℕ through `+`"),
        ("(n : ℕ) (x : ℝ) : n + x = 0", "belongs: it belongs beside `x`, which is in ℝ"),
    ] {
        assert_eq!(reasons(statement), [reason], "{statement}");
    }
}

#[test]
fn a_cast_beside_stuck_ones_waits_for_them() {
    let found = reasons("(k m n : ℕ) : (k : ℤ) ≤ m - n");
    assert_eq!(found[0], "waits: it waits for the casts in `(↑m : ℤ) - ↑n` beside it");
    assert_eq!(
        found[1..],
        ["condition: `Nat.cast_sub` needs `n ≤ m`, which fails at m = 0, n = 1"]
    );
}

#[test]
fn gives_the_place_the_types_and_the_operator() {
    let result = normalize("(m n : ℕ) (x : ℝ) (h : x < n) : x = m - n", Engine::Staged);
    let cast = &result.why.unwrap()[1];
    assert_eq!((&*cast.path, &*cast.from, &*cast.to), (&[3, 3][..], "ℕ", "ℝ"));
    assert_eq!(
        (cast.operator.as_deref(), cast.lemma.as_deref()),
        (Some("-"), Some("Nat.cast_sub"))
    );
    assert_eq!(result.hyps.unwrap()[0].why.as_ref().unwrap()[0].kind, "belongs");
}

#[test]
fn meeting_the_named_condition_removes_the_casts() {
    for statement in ["(m : ℤ) - n < 5", "(m : ℚ) / n < 5", "(n : ℝ) - 2 = m"] {
        let stuck = normalize(&format!("(m n : ℕ) : {statement}"), Engine::EGraph).why.unwrap();
        let needs = &stuck.iter().find(|cast| cast.kind == "condition").unwrap().needs;
        assert_eq!(reasons(&format!("(m n : ℕ) (h : {}) : {statement}", needs[0])), [""; 0]);
    }
}

#[test]
fn casts_from_unrelated_types_belong_side_by_side() {
    let beside =
        |it| format!("belongs: it belongs beside `({it} : ℝ)`, since no type below ℝ holds both");
    assert_eq!(reasons("(r : NNReal) (q : ℚ) (x : ℝ) : (r : ℝ) * q = x"), ["↑q", "↑r"].map(beside));
}
