//! `prove` on scripts and pairs, and `check` on what it saves.

use serde_json::{Value, json};
use uncast::{Engine, Input, Options, ProofStatus, Proved, Session};

use crate::support::BUNDLED;

const THEOREMS: &str = include_str!("../../data/lean/Scripts.lean");

fn inputs(name: &str, text: &str) -> Vec<Input> {
    BUNDLED.goals(name, text.as_bytes()).collect()
}

fn with_proofs(engine: Engine) -> Options {
    let mut options = Options::default();
    (options.engine, options.proof) = (engine, true);
    options
}

/// The last goal of a Lean text, and its result.
fn prove(text: &str) -> (Input, Proved) {
    let input = inputs("t.lean", text).pop().unwrap();
    let proved = Session::new().prove(&input, &with_proofs(Engine::EGraph));
    (input, proved)
}

fn refusal(input: &Input, result: &Value) -> String {
    let checked = Session::new().check(input, &result.to_string());
    checked.expect_err("the checker accepted it").cause().to_owned()
}

#[test]
fn each_theorem_ends_as_its_name_says_and_its_proof_checks() {
    let (all, mut session) = (inputs("theorems.lean", THEOREMS), Session::new());
    assert_eq!(all.len(), THEOREMS.matches("\ntheorem ").count() + 1);
    for input in all {
        let proved = session.prove(&input, &with_proofs(Engine::EGraph));
        let wanted = match proved.id.split('_').next() {
            Some("open") => ProofStatus::Open,
            Some("refused") => ProofStatus::Error,
            _ => ProofStatus::Closed,
        };
        assert_eq!(proved.status, wanted, "{proved:#?}");
        if wanted != ProofStatus::Error {
            assert_eq!(session.check(&input, &json!(proved).to_string()), Ok(()), "{}", proved.id);
        }
        if wanted == ProofStatus::Open {
            let mut forged = json!(proved);
            forged["status"] = json!("closed");
            assert!(refusal(&input, &forged).contains("its script leaves"), "{}", proved.id);
        }
    }
}

#[test]
fn the_staged_engine_closes_less_and_nothing_false() {
    let (mut session, options) = (Session::new(), with_proofs(Engine::Staged));
    let results =
        inputs("t.lean", THEOREMS).into_iter().map(|input| session.prove(&input, &options));
    let closed: Vec<_> =
        results.filter(|it| it.status == ProofStatus::Closed).map(|it| it.id).collect();
    assert!(closed.iter().all(|id| !id.starts_with("open_") && !id.starts_with("refused_")));
    assert!(closed.contains(&"bullets".into()) && !closed.contains(&"smaller_type".into()));
}

#[test]
fn an_open_goal_says_where_and_why() {
    let (_, proved) = prove(
        "theorem t (m n : ℕ) (p : Prop) (h : p ∨ ((m - n : ℕ) : ℝ) = √2) :
           p ∨ (m : ℝ) - n = √2 := by
           exact_mod_cast h",
    );
    assert_eq!(proved.reason.unwrap(), "line 3, `exact_mod_cast h`: the normal forms differ");
    assert_eq!(proved.difference.unwrap(), [2, 2]);
    assert_eq!(proved.differing.unwrap(), ["(↑m : ℝ) - ↑n", "(↑(m - n) : ℝ)"]);
    let reasons: Vec<_> = proved.why.iter().map(|cast| &cast.reason).collect();
    assert_eq!(reasons, ["`Nat.cast_sub` needs `n ≤ m`"; 2]);
}

#[test]
fn names_unsupported_tactics_and_assumed_theorems() {
    let (_, proved) = prove("theorem t (n : ℕ) : (n : ℝ) < n + 1 := by\n  norm_cast\n  omega");
    let error = proved.error.unwrap();
    assert_eq!(error.line(), Some(3));
    assert!(error.cause().starts_with("the tactic `omega` is unsupported"));
    let (_, proved) = prove("theorem t (n : ℕ) : ((n + 1 : ℕ) : ℝ) = n + 1 := by push_cast; ring");
    assert_eq!(proved.notes, ["`ring` is unsupported, but not needed: its goal is closed"]);
    let (_, proved) = prove("theorem a : 1 < 0 := sorry\ntheorem t : (1 : ℝ) < 0 := mod_cast a");
    assert_eq!((proved.status, proved.assumes), (ProofStatus::Closed, vec!["a".to_owned()]));
}

#[test]
fn a_pair_closes_only_where_both_forms_agree() {
    let goal = |from: &str| {
        let text = format!("(goal g (vars (m ℕ) (n ℕ)) (term (< ℝ (↑ ℕ ℝ m) (↑ ℕ ℝ n))) {from})");
        let input = inputs("g.sexp", &text).remove(0);
        (Session::new().prove(&input, &with_proofs(Engine::EGraph)), input)
    };
    let (proved, input) = goal("(from (> ℤ (↑ ℕ ℤ n) (↑ ℕ ℤ m)))");
    assert_eq!(
        (proved.status, proved.from_normal.as_deref()),
        (ProofStatus::Closed, Some("(< ℕ m n)"))
    );
    assert_eq!(Session::new().check(&input, &json!(proved).to_string()), Ok(()));
    let (mut proved, input) = goal("(from (< ℕ n m))");
    assert_eq!(proved.status, ProofStatus::Open);
    proved.status = ProofStatus::Closed;
    assert!(refusal(&input, &json!(proved)).contains("differ"));
    assert_eq!(goal("").0.status, ProofStatus::Error);
}

#[test]
fn dropping_any_step_of_a_closed_script_is_noticed() {
    let (input, proved) = prove(
        "axiom step (a b : ℕ) (h : a < b) : a + 1 ≤ b
         theorem t (k : ℕ) : ∀ m n : ℕ, k = m → (m : ℝ) < n → (k : ℚ) + 1 ≤ n := by
           intro m n e lt
           rw_mod_cast [e]
           apply_mod_cast step
           exact lt",
    );
    assert_eq!(proved.status, ProofStatus::Closed);
    let script = proved.script.unwrap();
    assert!(script.len() >= 8);
    let whole = json!({"id": "t", "status": "closed", "script": script});
    assert_eq!(Session::new().check(&input, &whole.to_string()), Ok(()));
    for index in 0..script.len() {
        let mut damaged = whole.clone();
        damaged["script"].as_array_mut().unwrap().remove(index);
        assert!(refusal(&input, &damaged).contains("script"), "step {index}");
    }
}

#[test]
fn damage_to_the_shown_forms_is_noticed() {
    let (input, proved) = prove("theorem t (n : ℕ) (h : (n : ℤ) < 5) : (n : ℝ) < 5 := mod_cast h");
    for (field, value, cause) in [
        ("proof", json!([]), "not at the claimed result"),
        ("from_proof", json!([]), "from_proof"),
        ("normal", json!("True"), "not at the claimed result"),
        ("input", json!("True"), "the goal now reads otherwise"),
        ("moment", json!({"step": 99, "goal": 0}), "no `moment`"),
        ("moment", json!({"step": 0, "goal": 1}), "no open goal"),
        ("script", json!(null), "no `from`"),
    ] {
        let mut damaged = json!(proved);
        damaged[field] = value;
        let found = refusal(&input, &damaged);
        assert!(found.contains(cause), "{field}: {found}");
    }
}

#[test]
fn scripts_for_false_goals_are_refused() {
    let apply =
        |hyp: &str, arguments: Value| json!({"do": "apply", "hyp": hyp, "arguments": arguments});
    let cite = |name: &str, arguments: Value| json!({"do": "apply", "theorem": name, "arguments": arguments});
    let (intro, plain) =
        (|name: &str| json!({"do": "intro", "name": name}), |it: &str| json!({"do": it}));
    let rewrite = |path: Value| json!({"do": "substitute", "equation": "h", "paths": [path]});
    let empty = "(h : ∀ i : Fin 0, False) (n : ℕ) : False";
    let cases = [
        (": False", json!([cite("t", json!([]))]), "no theorem `t`"),
        (": False", json!([cite("later", json!([]))]), "no theorem `later`"),
        (": False", json!([apply("h", json!([]))]), "no hypothesis `h`"),
        (": False", json!([plain("reflexivity")]), "not true by reflexivity"),
        (": False", json!([plain("instance")]), "not a class with an instance"),
        (": False", json!([plain("split")]), "not a conjunction"),
        (": False", json!([intro("x")]), "nothing to introduce"),
        (": False", json!([{"do": "exfalso", "goal": 1}]), "no open goal 1"),
        (": (2 : ℕ) - 3 + 1 = 0", json!([plain("evaluation")]), "not true by evaluation"),
        ("(n : ℕ) : n < n", json!([plain("reflexivity")]), "not true by reflexivity"),
        ("(h : 1 < 0 → False) : False", json!([apply("h", json!([null]))]), "leaves"),
        ("(h : 1 < 0 → False) : False", json!([apply("h", json!(["junk"]))]), "argument 1"),
        (
            "(h : ∀ n : ℕ, n < 1 → False) : False",
            json!([apply("h", json!([null]))]),
            "needs a value",
        ),
        ("(z : ℤ) : 0 ≤ z", json!([cite("Nat.zero_le", json!(["z"]))]), "has the type `ℤ`"),
        ("(n : ℕ) : 0 < n", json!([cite("Nat.zero_le", json!(["n"]))]), "but the target is"),
        (empty, json!([apply("h", json!(["n"]))]), "has the type"),
        (empty, json!([apply("h", json!(["junk"]))]), "nothing shows"),
        (empty, json!([apply("h", json!(["(# 0 (Fin (# 0 ℕ)))"]))]), "nothing shows"),
        (empty, json!([apply("h", json!(["(↑ ℕ (Fin (# 0 ℕ)) n)"]))]), "nothing shows"),
        (empty, json!([apply("h", json!(["(OfNat.ofNat (Fin (# 0 ℕ)) n)"]))]), "nothing shows"),
        (empty, json!([apply("h", json!(["(Fin.mk (# 0 ℕ) n (⟦⋯⟧ _))"]))]), "nothing shows"),
        (
            "(n : ℕ) (h : n = 0) : ∀ k : ℕ, k = 0",
            json!([intro("n"), apply("h", json!([]))]),
            "but the target is",
        ),
        (
            "(n : ℕ) (h : n = 0) : ∀ n : ℕ, n = 0",
            json!([rewrite(json!([3, 2]))]),
            "a path leads to",
        ),
        (
            "(n : ℕ) (h : n = 0) : Nonempty (Fin n)",
            json!([rewrite(json!([1, 1]))]),
            "which is fixed",
        ),
        ("(n : ℕ) (h : n ≤ 0) : n = 1", json!([rewrite(json!([2]))]), "states no `=`"),
        (
            ": False",
            json!([{"do": "have", "name": "h", "proposition": "False"}, apply("h", json!([]))]),
            "no hypothesis",
        ),
        (
            "(h : True) : False",
            json!([{"do": "have", "name": "h", "proposition": "False"}]),
            "is taken",
        ),
        (
            ": False",
            json!([{"do": "rewrite", "proof": [], "result": "True"}]),
            "not at the claimed result",
        ),
    ];
    for (statement, script, cause) in cases {
        let input =
            inputs("t.lean", &format!("theorem t {statement} := sorry\naxiom later : False"))
                .remove(0);
        let found = refusal(&input, &json!({"id": "t", "status": "closed", "script": script}));
        assert!(found.contains(cause), "{statement} by {script}: {found}");
    }
}

#[test]
fn mangled_scripts_end_cleanly_and_close_nothing_false() {
    let words: Vec<&str> = "norm_cast push_cast rw_mod_cast exact_mod_cast apply_mod_cast exact mod_cast \
        assumption_mod_cast intro rfl by at h h k k.symm h.le .1 m n ( ) [ ] [h] [←k] ⟨ ⟩ , ; ; <;> · \
        \n * ⊢ _ ?_ fun => : show from ‹ le_trans Nat.cast_sub Nat.cast_inj.mp absurd Eq.trans @ 3 { }"
        .split(' ')
        .collect();
    let (mut random, mut session) = (fastrand::Rng::with_seed(6), Session::new());
    let mut theorem = |_| {
        let script: Vec<_> =
            (0..random.usize(1..9)).map(|_| words[random.usize(..words.len())]).collect();
        let first = words[random.usize(..7)];
        format!(
            "example (m n : ℕ) (h : m < n) (k : m + 1 = n) : (↑(m - n) : ℤ) = m - n := by {first} {}\n",
            script.join(" ")
        )
    };
    let (text, mut open): (String, _) = ((0..3000).map(&mut theorem).collect(), 0);
    for input in inputs("t.lean", &text) {
        let proved = session.prove(&input, &Options::default());
        assert_ne!(proved.status, ProofStatus::Closed, "{}", proved.id);
        assert!(
            proved.error.is_none_or(|error| !error.cause().contains("internal")),
            "{}",
            proved.id
        );
        open += usize::from(proved.status == ProofStatus::Open);
    }
    assert!(open > 30, "only {open} scripts ran");
}

#[test]
fn deep_and_long_scripts_are_refused_by_a_limit() {
    let scripts = [
        format!("{}h{}", "(".repeat(5000), ")".repeat(5000)),
        format!("{}h", "by exact ".repeat(5000)),
        format!("by {}", "norm_cast at h; ".repeat(20_000)),
        format!("by {}rfl", "apply_mod_cast both <;> ".repeat(40)),
    ];
    for script in scripts {
        let (_, proved) = prove(&format!(
            "theorem t (p : Prop) (n : ℕ) (h : n = 1) (both : p → p → p) : p := {script}"
        ));
        assert_ne!(proved.status, ProofStatus::Closed);
        let is_limit = proved.error.is_some_and(|error| error.cause().contains("limit"));
        assert!(is_limit || script.contains("both"), "{script:.40}");
    }
}
