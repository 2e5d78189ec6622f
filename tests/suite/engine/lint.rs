//! `uncast lint` finds each kind of planted fault, and nothing in sound rules.

use serde_json::Value;

use crate::support::{Folder, Run, assert_contains};

/// Rules for one cast, with nothing to find.
const SOUND: &str = "
(instance ring_int (gives (ring ℤ)))
(instance ring_zmod (vars (?n ℕ)) (gives (ring (ZMod ?n))))
(instance char_zero_int (gives (char_zero ℤ)))
(instance nat_cast (vars (?R Type)) (instances (ring ?R)) (gives (has_lift_t ℕ ?R)))
(lemma zero (vars (?R Type)) (instances (ring ?R)) (lhs (↑ ℕ ?R (# 0 ℕ))) (rhs (# 0 ?R)))
(lemma one (vars (?R Type)) (instances (ring ?R)) (lhs (↑ ℕ ?R (# 1 ℕ))) (rhs (# 1 ?R)))
(lemma numeral (vars (?R Type) (?n ℕ)) (instances (ring ?R) (Nat.AtLeastTwo ?n))
  (lhs (↑ ℕ ?R (# ?n ℕ))) (rhs (# ?n ?R)))
(lemma add (vars (?R Type) (?m ℕ) (?n ℕ)) (instances (ring ?R))
  (lhs (↑ ℕ ?R (+ ℕ ?m ?n))) (rhs (+ ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))))
(lemma inj (vars (?R Type) (?m ℕ) (?n ℕ)) (instances (ring ?R) (char_zero ?R))
  (lhs (= ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))) (rhs (= ℕ ?m ?n)))
";

fn findings(planted: &str) -> Vec<Value> {
    let rules = format!("{SOUND}{planted}");
    let run = Folder::with(&[("r.sexp", &rules)]).run("lint --format json r.sexp");
    let findings = run.records();
    let has_error = findings.iter().any(|finding| finding["severity"] == "error");
    assert_eq!(run.status, i32::from(has_error), "{}", run.stdout);
    findings
}

/// The only finding, which must be of this kind, about `planted`, and say `words`.
#[track_caller]
fn finds(rules: &str, kind: &str, words: &str) -> Value {
    let [finding] = &findings(rules)[..] else { panic!("{:#?}", findings(rules)) };
    let text = |key: &str| finding[key].as_str().unwrap();
    assert_eq!(format!("{} {}", text("severity"), text("check")), kind, "{finding}");
    assert_eq!(text("lemma"), "planted");
    assert!(text("message").contains(words), "{finding}");
    finding.clone()
}

/// The staged engine's record for a finding's witness.
fn replay(rules: &str, finding: &Value) -> Value {
    let rules = format!("{SOUND}{rules}");
    let files = [("r.sexp", &*rules), ("g.sexp", finding["witness"]["goal"].as_str().unwrap())];
    let words = "normalize --engine=staged --format=json --rules=r.sexp g.sexp";
    serde_json::from_str(&Folder::with(&files).run(words).stdout).unwrap()
}

/// A lemma about `n : ℕ`.
fn lemma(name: &str, extra: &str, lhs: &str, rhs: &str) -> String {
    format!("(lemma {name} (vars (?n ℕ)) {extra} (lhs {lhs}) (rhs {rhs}))\n")
}

#[test]
fn sound_rules_are_clean() {
    assert_eq!(findings(""), [] as [Value; 0]);
}

#[test]
fn unreadable_and_ill_shaped_lemmas() {
    finds("(lemma planted (lhs (f)) (colour red))", "error unreadable", "colour");
    let two_heads = lemma("planted", "", "(↑ ℕ ℤ (f ?n))", "(↑ ℕ ℤ ?n)");
    let finding = finds(&two_heads, "error ill-shaped", "left: 1 head, 0 internal");
    assert_eq!((&finding["file"], &finding["line"]), (&"r.sexp".into(), &14.into()));
}

#[test]
fn overrides_against_the_shape() {
    let tagged = |label| {
        lemma("planted", &format!("(override {label})"), "(↑ ℕ ℤ (f ?n))", "(g (↑ ℕ ℤ ?n))")
    };
    finds(&tagged("elim"), "error override", "pushes a cast down");
    finds(&tagged("squash"), "advice override", "by its shape it is move");
    assert!(findings(&tagged("move")).is_empty());
}

#[test]
fn false_lemmas_get_a_counterexample() {
    let truncated = "(lemma planted (vars (?m ℕ) (?n ℕ))
        (lhs (↑ ℕ ℤ (- ℕ ?m ?n))) (rhs (- ℤ (↑ ℕ ℤ ?m) (↑ ℕ ℤ ?n))))";
    let finding = finds(truncated, "error false", "m = 0, n = 1");
    assert_eq!(finding["counterexample"]["rhs"], "-1");
    assert!(findings(&truncated.replace("(lhs", "(if (≤ ℕ ?n ?m)) (lhs")).is_empty());

    let any_characteristic = "(lemma planted (vars (?R Type) (?m ℕ) (?n ℕ)) (instances (ring ?R))
        (lhs (≠ ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))) (rhs (≠ ℕ ?m ?n)))";
    finds(any_characteristic, "error false", "R = ZMod 2");
}

#[test]
fn loops_come_with_a_goal_that_loops() {
    let (f, g) = ("(f (↑ ℕ ℤ ?n))", "(g (↑ ℕ ℤ ?n))");
    let cycle = lemma("there", "", f, g) + &lemma("planted", "", g, f);
    let finding = finds(&cycle, "error loop", "`there`, `planted`");
    assert!(replay(&cycle, &finding)["error"].as_str().unwrap().contains("loop"));
    finds(&lemma("planted", "", f, "(f (↑ ℕ ℤ (h ?n)))"), "error loop", "`planted`");
}

#[test]
fn loops_that_need_the_conditions_of_two_lemmas() {
    let (f, g) = ("(f (↑ ℕ ℤ ?n))", "(g (↑ ℕ ℤ ?n))");
    let cycle = lemma("there", "(if (p ?n))", f, g) + &lemma("planted", "(if (q ?n))", g, f);
    let finding = finds(&cycle, "error loop", "`there`, `planted`");
    assert!(replay(&cycle, &finding)["error"].as_str().unwrap().contains("loop"));
}

#[test]
fn repeated_and_subsumed_lemmas() {
    let again = "(lemma planted (vars (?a ℕ) (?S Type) (?b ℕ)) (instances (ring ?S))
        (lhs (↑ ℕ ?S (+ ℕ ?b ?a))) (rhs (+ ?S (↑ ℕ ?S ?b) (↑ ℕ ?S ?a))))";
    finds(again, "advice duplicate", "repeats `add`");
    finds(&again.replace("(ring ?S)", "(ring ?S) (char_zero ?S)"), "advice subsumed", "`add`");
    let concrete = lemma("planted", "", "(= ℤ (↑ ℕ ℤ ?n) (↑ ℕ ℤ ?n))", "(= ℕ ?n ?n)");
    finds(&concrete, "advice subsumed", "`inj`");
}

#[test]
fn lemmas_that_never_fire() {
    let f = "(f (↑ ℕ ℤ ?n))";
    for (extra, rhs, kind, words) in [
        ("", "(g ?k)", "error", "does not determine `k`"),
        ("", f, "error", "sides are the same"),
        ("(instances (ring ℕ))", "(g ?n)", "error", "no instance gives"),
        ("(if (< ℕ (# 3 ℕ) (# 2 ℕ)))", "(g ?n)", "error", "is false"),
        ("(instances (rare ?n))", "(g ?n)", "advice", "`rare` has no instance"),
    ] {
        let planted = format!("(lemma planted (vars (?n ℕ) (?k ℕ)) {extra} (lhs {f}) (rhs {rhs}))");
        finds(&planted, &format!("{kind} never-fires"), words);
    }
    let behind_numerals = lemma("planted", "", "(= ℤ (↑ ℕ ℤ ?n) (# 0 ℤ))", "(= ℕ ?n (# 0 ℕ))");
    finds(&behind_numerals, "advice never-fires", "`zero` rewrites first");
}

#[test]
fn overlaps_where_order_decides() {
    let first = lemma("first", "", "(f (↑ ℕ ℤ ?n) a)", "(g ?n)");
    let second = |extra| {
        format!(
            "(lemma planted (vars (?n ℕ) (?x A)) {extra} (lhs (f (↑ ℕ ℤ (s ?n)) ?x)) (rhs (h ?n)))"
        )
    };
    let (forward, backward) = (first.clone() + &second(""), second("") + &first);
    let finding = finds(&forward, "advice overlap", "overlaps `first`");
    assert_eq!(replay(&forward, &finding)["normal"], "(h n)");
    assert_eq!(replay(&backward, &finding)["normal"], "(g (s n))");

    assert!(findings(&(first.clone() + &second("(priority 900)"))).is_empty());
    assert!(findings(&(first + &second("").replace("(h ?n)", "(g (s ?n))"))).is_empty());
}

#[test]
fn casts_without_lemmas_for_numerals() {
    let rules = "(lemma planted (vars (?a ℚ) (?b ℚ))
          (lhs (↑ ℚ ℝ (* ℚ ?a ?b))) (rhs (* ℝ (↑ ℚ ℝ ?a) (↑ ℚ ℝ ?b))))
        (lemma rat_one (lhs (↑ ℚ ℝ (# 1 ℚ))) (rhs (# 1 ℝ)))";
    finds(rules, "advice numerals", "no lemma for 0, nor for numerals from 2 up");
}

#[test]
fn text_names_the_place_and_can_leave_out_advice() {
    let rules = SOUND.to_owned()
        + &lemma("bad", "", "(↑ ℕ ℤ (* ℕ ?n ?n))", "(neg ℤ (↑ ℕ ℤ ?n))")
        + &lemma("odd", "(override squash)", "(↑ ℕ ℤ (f ?n))", "(g (↑ ℕ ℤ ?n))");
    let expected =
        "r.sexp:14: error[false]: bad\n  at n = 1, the left side is 1 and the right side is -1\n\n";
    let folder = Folder::with(&[("r.sexp", &rules)]);
    let run = folder.run("lint --errors-only r.sexp");
    assert_eq!((run.status, &*run.stdout), (1, expected));
    assert_contains(&folder.run("lint r.sexp").stdout, "r.sexp:15: advice[override]: odd\n");
}

#[test]
fn lean_lemmas_are_linted_beside_the_bundled_ones() {
    let lemmas = "@[norm_cast] theorem halve (n : ℕ) : ((n / 2 : ℕ) : ℝ) = n / 2 := sorry
@[norm_cast] theorem plus (a b : ℕ) : ((a + b : ℕ) : ℚ) = a + b := sorry";
    let Run { status, stdout: text, .. } =
        Folder::with(&[("My.lean", lemmas)]).run("lint --add-rules My.lean");
    assert_eq!(status, 1);
    assert!(text.starts_with("My.lean:1: error[false]: halve\n  at n = 1, "), "{text}");
    assert!(text.contains("advice[subsumed]: plus\n  it is a special case of `Nat.cast_add`"));
}

#[test]
fn loops_on_an_instance_of_the_left_side() {
    let commute =
        "(lemma planted (vars (?m ℕ) (?z ℤ)) (lhs (* ℤ (↑ ℕ ℤ ?m) ?z)) (rhs (* ℤ ?z (↑ ℕ ℤ ?m))))";
    let finding = finds(commute, "error loop", "`planted`");
    assert_contains(finding["witness"]["goal"].as_str().unwrap(), "(* ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ m'))");
    assert!(replay(commute, &finding)["error"].as_str().unwrap().contains("loop"));

    // Each of the two leaves a result that the other does not rewrite, unless `z` is a cast.
    let cycle = "(lemma there (vars (?m ℕ) (?z ℤ)) (lhs (f (↑ ℕ ℤ ?m) ?z)) (rhs (g ?z (↑ ℕ ℤ ?m))))
        (lemma planted (vars (?m ℕ) (?z ℤ)) (lhs (g (↑ ℕ ℤ ?m) ?z)) (rhs (f ?z (↑ ℕ ℤ ?m))))";
    finds(cycle, "error loop", "`there`, `planted`");
    // With a result that no lemma rewrites, exchanging the operands is harmless.
    assert!(findings(&commute.replace("(rhs (* ℤ", "(rhs (times ℤ")).is_empty());
}
