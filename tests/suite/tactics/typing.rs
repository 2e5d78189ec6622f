//! For each kind of step, the terms that it may bring in and those that it may not.

use serde_json::{Value, json};
use uncast::{Input, Session};

use crate::support::{BUNDLED, input, rules_of};

#[track_caller]
fn expect(input: &Input, mut result: Value, refusal: Option<&str>) {
    result["format_version"] = json!(2);
    match (Session::new().check(input, &result.to_string()), refusal) {
        (Err(error), Some(part)) => assert!(error.cause().contains(part), "{result}: {error}"),
        (found, _) => assert!(found.is_ok() && refusal.is_none(), "{result}: {found:?}"),
    }
}

const RULES: &str = "
(lemma abs (vars (?n ℕ)) (lhs (nat_abs (↑ ℕ ℤ ?n))) (rhs ?n))
(lemma bare (lhs (↑ ℕ ℕ ?n)) (rhs ?n))
(lemma untyped (lhs (↑ ℕ ℕ (wrap ?n))) (rhs ?n))
(lemma val (vars (?k ℕ) (?a (zmod ?k))) (lhs (↑ ℕ (zmod ?k) (val ?k ?a))) (rhs ?a))
(lemma zero (vars (?n ℕ)) (lhs (↑ ℕ ℤ (* ℕ ?n (# 0 ℕ)))) (rhs (# 0 ℤ)))
(lemma lt (vars (?R Type) (?m ℕ) (?n ℕ)) (lhs (< ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))) (rhs (< ℕ ?m ?n)))
(lemma vacuous (vars (?e empty) (?n ℕ)) (lhs (↑ ℕ ℤ ?n)) (rhs (# 0 ℤ)))
(lemma unused (vars (?x ℝ)) (lhs (↑ ℕ ℤ (# 0 ℕ))) (rhs (# 0 ℤ)))
(lemma mistyped (vars (?n ℕ)) (lhs (↑ ℕ ℤ ?n)) (rhs ?n))
(lemma sum (vars (?s set) (?g (→ ℕ ℕ)))
  (lhs (↑ ℕ ℤ (∑ ℕ ℕ ?s ?g))) (rhs (∑ ℤ ℕ ?s (λ i ℕ (↑ ℕ ℤ (?g i))))))";

/// Each case is the term around the step with `•` at its place, the lemma with `←` if it is reversed,
/// `before`, `after`, and a part of the refusal. `f`, `g` and `P` are undeclared.
#[rustfmt::skip]
const STEPS: &[(&str, &str, &str, &str, Option<&str>)] = &[
    // A side that is a variable.
    ("(P • n)", "←abs", "n", "(nat_abs (↑ ℕ ℤ n))", None),
    ("(P • n)", "←abs", "z", "(nat_abs (↑ ℕ ℤ z))", Some("`z` has the type `ℤ`, but `ℕ`")),
    ("(P • n)", "←abs", "c", "(nat_abs (↑ ℕ ℤ c))", Some("`c` has the type `(zmod n)`, but `ℕ`")),
    ("(P • n)", "←val", "c", "(↑ ℕ (zmod n) (val n c))", None),
    ("(P • n)", "←val", "c", "(↑ ℕ (zmod m) (val m c))", Some("the variable `a`: `c` has the type")),
    ("(P • n)", "←val", "m", "(↑ ℕ (zmod m) (val m m))", Some("the variable `a`: `m` has the type")),
    ("(P • n)", "←bare", "n", "(↑ ℕ ℕ n)", None),
    ("(P • n)", "←bare", "c", "(↑ ℕ ℕ c)", Some("`c` has the type")),
    ("(P • n)", "←untyped", "n", "(↑ ℕ ℕ (wrap n))", Some("declare it")),
    // A term of no known type may move, but not to another type.
    ("(P (+ ℕ • n))", "←abs", "(f z)", "(nat_abs (↑ ℕ ℤ (f z)))", None),
    ("(P (+ ℤ • z))", "←abs", "(f z)", "(nat_abs (↑ ℕ ℤ (f z)))", Some("nothing shows")),
    ("(P • n)", "←abs", "(f z)", "(nat_abs (↑ ℕ ℤ (f z)))", Some("nothing shows")),
    ("(P • (+ ℕ n (f z)))", "←abs", "(f z)", "(nat_abs (↑ ℕ ℤ (f z)))", None),
    ("(∀ i ℕ (= ℕ • n))", "←abs", "(f i)", "(nat_abs (↑ ℕ ℤ (f i)))", None),
    ("(P • n)", "abs", "(nat_abs (↑ ℕ ℤ (f z)))", "(f z)", None),
    // A value that only `after` has.
    ("(P • (+ ℕ n (f z)))", "←zero", "(# 0 ℤ)", "(↑ ℕ ℤ (* ℕ (+ ℕ m (f z)) (# 0 ℕ)))", None),
    ("(P • (+ ℤ z (f z)))", "←zero", "(# 0 ℤ)", "(↑ ℕ ℤ (* ℕ (f z) (# 0 ℕ)))", Some("nothing shows")),
    ("(P • n)", "←zero", "(# 0 ℤ)", "(↑ ℕ ℤ (* ℕ junk (# 0 ℕ)))", Some("nothing shows")),
    ("(P • n)", "←zero", "(# 0 ℤ)", "(↑ ℕ ℤ (* ℕ (+ ℕ n c) (# 0 ℕ)))", Some("`c` has the type")),
    ("(P • n)", "←zero", "(# 0 ℤ)", "(↑ ℕ ℤ (* ℕ (↑ empty ℕ (# 0 empty)) (# 0 ℕ)))", Some("of `empty`")),
    ("(¬ •)", "←lt", "(< ℕ m n)", "(< cardinal (↑ ℕ cardinal m) (↑ ℕ cardinal n))", None),
    ("(¬ •)", "←lt", "(< ℕ m n)", "(< z (↑ ℕ z m) (↑ ℕ z n))", Some("`z` has the type `ℤ`")),
    // A variable without a value, and a lemma that is itself ill typed.
    ("(P • n)", "unused", "(↑ ℕ ℤ (# 0 ℕ))", "(# 0 ℤ)", None),
    ("(P • n)", "vacuous", "(↑ ℕ ℤ n)", "(# 0 ℤ)", Some("`empty` may be empty")),
    ("(P • n)", "mistyped", "(↑ ℕ ℤ n)", "n", Some("`n` has the type `ℕ`, but `ℤ`")),
    // η.
    ("(P • n)", "←sum", "(∑ ℤ ℕ s (λ i ℕ (↑ ℕ ℤ (g i))))", "(↑ ℕ ℤ (∑ ℕ ℕ s g))", None),
    ("(P • n)", "←sum", "(∑ ℤ ℕ s (λ i ℕ (↑ ℕ ℤ (g i))))", "(↑ ℕ ℤ (∑ ℕ ℕ s (λ j ℕ (g j))))", None),
    ("(P • n)", "←sum", "(∑ ℤ ℕ s (λ i ℕ (↑ ℕ ℤ (g i))))", "(↑ ℕ ℤ (∑ ℕ ℕ s (λ j empty (g j))))", Some("on `empty`")),
    ("(P • n)", "abs", "(nat_abs (↑ ℕ ℤ n))", "(λ j empty (n j))", Some("on `empty`")),
    // β.
    ("(P • n)", "beta", "(@ (λ i ℕ (f i)) n)", "(f n)", None),
    ("(P • n)", "beta", "(@ (λ i ℕ (f i)) n)", "(λ j empty (f n j))", Some("on `empty`")),
    ("(P • n)", "←beta", "(f n)", "(@ (λ i ℕ (f i)) n)", None),
    ("(P • n)", "←beta", "(f n)", "(@ (λ i empty (f i)) n)", Some("`n` has the type `ℕ`")),
    ("(P • n)", "←beta", "n", "(@ (λ i empty n) junk)", Some("nothing shows")),
    // Numerals.
    ("(P • n)", "numeral", "(# 3 pnat)", "(bit1 pnat (# 1 pnat))", None),
    ("(P • n)", "numeral", "(# 1 ℤ)", "(bit1 ℤ (# 0 ℤ))", None),
    ("(P • n)", "numeral", "(# 1 pnat)", "(bit1 pnat (# 0 pnat))", Some("has a zero")),
    ("(P • n)", "numeral", "(# 3 ℤ)", "(bit1 ℕ (# 1 ℕ))", Some("not two spellings")),
];

/// The path to `•` in an s-expression.
fn path_to_mark(context: &str) -> Vec<u32> {
    let mut path: Vec<u32> = Vec::new();
    for character in context.chars().take_while(|&it| it != '•') {
        match character {
            '(' => path.push(0),
            ')' => drop(path.pop()),
            ' ' => *path.last_mut().unwrap() += 1,
            _ => {}
        }
    }
    path
}

#[test]
fn a_step_keeps_the_term_well_typed() {
    let rules = rules_of(RULES);
    for &(context, lemma, before, after, refusal) in STEPS {
        let vars = "(vars (m ℕ) (n ℕ) (z ℤ) (c (zmod n)) (s set))";
        let goal = format!("(goal t {vars} (term {}))", context.replace('•', before));
        let step = json!({
            "pass": 2, "lemma": lemma.trim_start_matches('←'), "reverse": lemma.starts_with('←'),
            "path": path_to_mark(context), "before": before, "after": after,
        });
        let result = json!({"proof": [step], "normal": context.replace('•', after)});
        expect(&input(&rules, &goal), result, refusal);
    }
}

fn lean(statement: &str) -> Input {
    BUNDLED.statement(statement).next().unwrap()
}

#[test]
fn zero_is_no_element_of_another_type() {
    let after = "(↑ ℤ (ZMod (# 1 ℕ)) (ZMod.cast ℤ (# 1 ℕ) (# 0 ℕ)))";
    let step = json!({
        "pass": 2, "lemma": "ZMod.intCast_zmod_cast", "reverse": true, "path": [2],
        "before": "(# 0 ℕ)", "after": after,
    });
    let rewrite = json!({"do": "rewrite", "proof": [step], "result": "False"});
    let refusal = "script step 1: step 1 (ZMod.intCast_zmod_cast): the variable `a`: \
                   `(# 0 ℕ)` has the type `ℕ`, but `(ZMod (# 1 ℕ))` is wanted";
    expect(&lean("(0 : ℕ) = 1"), json!({"script": [rewrite]}), Some(refusal));
}

#[test]
fn a_script_brings_in_only_well_typed_terms() {
    let have = |it: &str| json!({"do": "have", "name": "new", "proposition": it});
    let apply = |it: &str| json!({"do": "apply", "hyp": "h", "arguments": [it], "as": "new"});
    let lift = |it: &str, to: &str| json!({"do": "lift", "term": it, "to": to, "name": "k", "equation": "e"});
    let rewrite = |result: &str| json!({"do": "rewrite", "proof": [], "result": result});
    let none = "(Fin (# 0 ℕ))";
    for (step, refusal) in [
        (have("(< ℕ n (f z))"), None),
        (have("(∀ i (Fin n) (< ℕ (↑ (Fin n) ℕ i) n))"), None),
        (have("(⟦P⟧ n)"), None),
        (have("(∃ ℕ (λ i ℕ (⟦P⟧ i)))"), None),
        (have("(= _ (⟦g⟧ n) (+ _ z ⟦c⟧))"), None),
        (have("(= ℕ n (⟦:⟧ ℕ (⟦g⟧ z)))"), None),
        (have("n"), Some("`n` has the type `ℕ`")),
        (have("(n z)"), Some("has no type")),
        (have("(undeclared n)"), Some("nothing shows")),
        (have("(∀ i ℕ (Fin i))"), Some("has the type `Type`")),
        (have("(∀ i n True)"), Some("`n` has the type `ℕ`")),
        (have("(< ℕ n (f n))"), Some("`n` has the type `ℕ`")),
        (have("(= ℕ n (⟦g⟧ z))"), Some("nothing shows")),
        (have(&format!("(⟦P⟧ (↑ {none} ℕ (⟦:⟧ {none} ⟦c⟧)))")), Some("nothing shows")),
        (have(&format!("(⟦P⟧ (↑ {none} ℕ (⟦⋯⟧ _)))")), Some("nothing shows")),
        (apply("(f (↑ ℕ ℤ n))"), None),
        (apply("(⟦:⟧ ℕ (⟦g⟧ z))"), None),
        (apply("z"), Some("argument 1: `z` has the type `ℤ`")),
        (apply("junk"), Some("nothing shows")),
        (apply("(λ i ℕ i)"), Some("nothing shows")),
        (apply(&format!("(⟦:⟧ ℕ (⟦g⟧ (↑ {none} ℕ n)))")), Some("`n` has the type `ℕ`")),
        (lift("z", "ℕ"), None),
        (lift("n", "(Fin n)"), None),
        (lift("n", "(Fin z)"), Some("`z` has the type `ℤ`")),
        (lift("(↑ ℕ ℤ (f n))", "ℕ"), Some("`n` has the type `ℕ`")),
        (rewrite("(= ℕ (f z) n)"), None),
        (rewrite(&format!("(= ℕ (λ i {none} (f z i)) n)")), Some("is a function on")),
    ] {
        let goal = lean("(n : ℕ) (z : ℤ) (f : ℤ → ℕ) (h : ∀ k : ℕ, k ≤ n) : f z = n");
        expect(&goal, json!({"script": [step]}), refusal);
    }
}

#[test]
fn an_element_that_rests_on_a_binder_stays_under_it() {
    let apply = json!({"do": "apply", "hyp": "h", "arguments": ["(Fin.mk n (# 0 ℕ) (⟦⋯⟧ _))"]});
    let context = "(n : ℕ) (h : ∀ i : Fin n, 0 < n) (k : ∀ i : Fin n, (⟨0, by omega⟩ : Fin n) ≤ i)";
    expect(&lean(&format!("{context} : 0 < n")), json!({"script": [apply]}), Some("nothing shows"));
}

#[test]
fn a_numeral_that_rests_on_an_instance_stays_under_it() {
    let apply = json!({"do": "apply", "hyp": "h", "arguments": ["(# 0 (Fin n))"]});
    for assumption in ["∀ [NeZero n], (0 : Fin n) = 0", "∀ [i : NeZero n], (0 : Fin n) = 0 ∧ foo i"]
    {
        let goal =
            lean(&format!("(n : ℕ) (h : ∀ i : Fin n, i ≤ i → 0 < n) (k : {assumption}) : 0 < n"));
        expect(&goal, json!({"script": [apply]}), Some("nothing shows"));
    }
}

#[test]
fn kept_text_is_replaced_only_where_a_proposition_is_expected() {
    for (target, refusal) in
        [("¬mystery", None), ("mystery → q", None), ("other mystery", Some("nothing shows"))]
    {
        let substitute = json!({"do": "substitute", "equation": "h", "paths": [[1]]});
        let goal = lean(&format!("(q : Prop) (h : mystery ↔ q) : {target}"));
        expect(&goal, json!({"script": [substitute]}), refusal);
    }
}

#[test]
fn a_certificate_takes_no_fact_from_the_text_of_a_proof() {
    let planted = "(Finset.max' ℕ s (⟦⋯⟧ (↑ (Fin (# 0 ℕ)) ℕ junk)))";
    let rewrite = json!({"do": "rewrite", "proof": [], "result": format!("(= ℕ {planted} n)")});
    let fact = json!({"do": "fact", "name": "Fin.is_lt", "at": [[0, [2, 3, 1]]]});
    let arithmetic =
        json!({"do": "arithmetic", "certificate": [fact, {"do": "sum", "lines": [[1, 1]]}]});
    let goal = lean("(s : Finset ℕ) (h : s.Nonempty) (n : ℕ) : s.max' h = n");
    expect(&goal, json!({"script": [rewrite, arithmetic]}), Some("the path in line 0"));
}
