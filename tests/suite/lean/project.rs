//! `--project`: what a goal sees of a Lake project, and the cache of its index.

mod lake;
mod reports;
mod scopes;

use serde_json::{Value, json};

use crate::support::{Folder, Run, assert_contains};

const SIZE: &str = "structure Size where\n  val : ℕ\n\
                    instance : Coe Size ℕ := sorry\ninstance : Add Size := sorry\n";
const INJ: &str = "@[norm_cast] theorem Size.coe_inj (a b : Size) : (a : ℕ) = b ↔ a = b := sorry\n";
const GOAL: &str = "theorem goal (a b : Size) : (a : ℕ) = b := sorry\n";
const STUCK: &str = "(↑a : ℕ) = ↑b";

/// A project `p` with the type `Size` in `A`, its lemma in `B`, and these further files.
fn project(more: &[(&str, &str)]) -> Folder {
    let lemma = format!("import A\n{INJ}");
    Folder::with(&[&[("p/A.lean", SIZE), ("p/B.lean", &lemma)], more].concat())
}

fn field(run: &Run, name: &str) -> Vec<String> {
    let text = |record: &Value| record[name].as_str().unwrap_or_else(|| panic!("{record}")).into();
    run.records().iter().map(text).collect()
}

fn texts(folder: &Folder, file: &str) -> Vec<String> {
    field(&folder.run(&format!("normalize --check --format json --project p {file}")), "text")
}

fn statuses(folder: &Folder, file: &str) -> Vec<String> {
    field(&folder.run(&format!("prove --format json --project p {file}")), "status")
}

fn index(folder: &Folder) -> Value {
    folder.run("index --format json p").records().remove(0)
}

#[test]
fn a_file_or_a_row_sees_what_it_imports() {
    let folder = project(&[("p/C.lean", "import B\n")]);
    let cases = [
        ("import A\n", STUCK),
        ("import B\n", "a = b"),
        ("import Lean\nimport A\nimport C\n", "a = b"),
        ("", "a = b"),
        ("import Lean\n", "(a : ℕ) = b"),
    ];
    let mut rows = String::new();
    for (header, wanted) in cases {
        folder.write("g.lean", [header, GOAL].concat());
        assert_eq!(texts(&folder, "g.lean"), [wanted], "{header}");
        rows += &format!("{}\n", json!({"header": header, "statement": GOAL}));
    }
    folder.write("rows.jsonl", rows);
    assert_eq!(texts(&folder, "rows.jsonl"), cases.map(|case| case.1));

    folder.write("g.lean", ["import Moved\n", GOAL].concat());
    assert_contains(&folder.run("normalize --project p g.lean").stdout, "no module `Moved`");
}

#[test]
fn a_theorem_of_a_module_sees_neither_itself_nor_a_later_one() {
    let claim = "(a : Size) : a + a = a";
    let text = format!(
        "import A\n{GOAL}{INJ}example (a b : Size) : (a : ℕ) = b := sorry\n\
         theorem early {claim} := by exact_mod_cast late a\n\
         theorem late {claim} := by exact_mod_cast late a\n\
         theorem last {claim} := by exact_mod_cast late a\n"
    );
    let folder =
        project(&[("p/B.lean", &text), ("p/C.lean", "import B\ntheorem after : True := trivial")]);
    assert_eq!(texts(&folder, "p/B.lean")[..3], [STUCK, &format!("{STUCK} ↔ a = b"), "a = b"]);
    assert_eq!(statuses(&folder, "p/B.lean"), ["error", "error", "closed"]);
    for (import, status) in [("A", "error"), ("C", "closed")] {
        folder.write(
            "g.lean",
            format!("import {import}\nexample {claim} := by exact_mod_cast late a"),
        );
        assert_eq!(statuses(&folder, "g.lean"), [status]);
    }
}

#[test]
fn a_bundled_lemma_stays_for_the_egraph_and_gives_way_where_tags_are_judged() {
    let lemma = "theorem Nat.cast_le {m n : ℕ} : (m : ℝ) ≤ n ↔ m ≤ n := by norm_cast\n";
    let goal = "example (m n : ℕ) : (m : ℝ) ≤ n := sorry\n";
    let folder = project(&[("g.lean", goal), ("h.lean", &format!("import A\n{goal}"))]);
    for (tag, is_tagged) in [("@[norm_cast] ", true), ("", false)] {
        folder.write("p/C.lean", format!("{tag}{lemma}{goal}"));
        let uses_it = |words: &str| {
            let run = folder.run(&format!("{words} --format json --project p"));
            let key = if words.contains("--proof") { "lemma" } else { "name" };
            let uses =
                |record: &Value| record.to_string().contains(&format!(r#""{key}":"Nat.cast_le""#));
            run.records().iter().map(uses).collect::<Vec<_>>()
        };
        assert_eq!(uses_it("normalize --check --proof g.lean h.lean"), [true, true]);
        assert_eq!(uses_it("normalize --proof --engine staged g.lean h.lean"), [is_tagged, false]);
        // The theorem does not prove itself.
        assert_eq!(uses_it("normalize --check --proof p/C.lean"), [false, is_tagged]);
        assert_eq!(uses_it("classify").contains(&true), is_tagged);
        assert_eq!(uses_it("bench g.lean"), [is_tagged]);
    }
}

#[test]
fn a_name_is_never_taken_for_that_of_another_module() {
    let rule = "@[norm_cast] theorem f_cast (n : ℕ) : f (n : ℤ) = n := sorry\n";
    let folder = project(&[
        ("p/C.lean", &format!("def f (z : ℤ) : ℤ := z\n{rule}")),
        ("p/D.lean", "def f (z : ℤ) : ℤ := 0\ndef round (x : ℝ) : ℤ := 7\n"),
        ("p/E.lean", &format!("private def f (z : ℤ) : ℤ := z\n{}", rule.replace("f_", "g_"))),
        ("p/F.lean", "import C\ndef N.f (z : 1 +) : ℤ := 0\n"),
    ]);
    for (start, wanted) in [
        ("import C", "closed"),
        ("import D", "open"),
        ("import D\nimport E", "open"),
        ("import F\nnamespace N", "open"),
    ] {
        folder.write("g.lean", format!("{start}\nexample (n : ℕ) : f n = n := by norm_cast"));
        assert_eq!(statuses(&folder, "g.lean"), [wanted], "{start}");
    }
    folder.write("g.lean", "import D\nexample (z : ℤ) : round (z : ℝ) = z := by norm_cast");
    assert_eq!(statuses(&folder, "g.lean"), ["open"]);
    assert_eq!(
        index(&folder)["declarations"]["definition"]["absent"].as_object().unwrap().len(),
        1
    );
}

#[test]
fn instances_and_notations_come_with_their_imports() {
    let folder = project(&[
        (
            "p/C.lean",
            "class Big (R : Type) : Prop\n\
                      @[norm_cast] theorem dvd (R : Type) [Ring R] [Big R] (m n : ℕ) : (m : R) ∣ n ↔ m = n := sorry",
        ),
        ("p/D.lean", "import C\ninstance : Big ℚ := sorry\n"),
        (
            "p/E.lean",
            "def mix (k : ℕ) (a b : ℤ) : ℤ := 0\nnotation:65 a \" +[\" k \"] \" b:66 => mix k a b\n\
                      scoped[S] prefix:max \"√√\" => Int.natAbs\nlocal infixl:65 \" + \" => mix 0",
        ),
        ("p/F.lean", "instance : LT ℤ := sorry"),
    ]);
    for (start, goal, wanted) in [
        ("import C", "(m : ℚ) ∣ n", "(↑m : ℚ) ∣ ↑n"),
        ("import D", "(m : ℚ) ∣ n", "m = n"),
        ("import E", "(m + n) +[2] n = 0", "mix 2 ↑(m + n) ↑n = 0"),
        ("import E\nopen S", "√√m = n", "m = n"),
        ("import F", "(m : ℤ) < n", "(m : ℤ) < n"),
    ] {
        folder.write("g.lean", format!("{start}\nexample (m n : ℕ) : {goal} := sorry"));
        assert_eq!(texts(&folder, "g.lean"), [wanted], "{start}");
    }
}

#[test]
fn subobjects_have_members_and_the_fields_of_their_parents() {
    let folder = project(&[
        (
            "p/C.lean",
            "structure Part (M : Type) where\n  carrier : Set M\n  weight : ℕ\n\
                      structure Closed (M : Type) [Add M] extends Part M\n\
                      instance [Add M] : SetLike (Closed M) M := sorry\n\
                      variable {M : Type} [Add M] {S : Closed M}\ninstance : Add S := sorry\n\
                      @[norm_cast] theorem coe_add (x y : S) : ↑(x + y) = (x : M) + y := rfl",
        ),
        (
            "g.lean",
            "example (S : Closed ℝ) (x y : S) : (x : ℝ) + y ∈ S ∧ (S.weight : ℤ) = 1 := sorry",
        ),
    ]);
    assert_eq!(texts(&folder, "g.lean"), ["↑(x + y) ∈ S ∧ S.toPart.weight = 1"]);
}

#[test]
fn an_instance_claims_no_more_than_it_does_in_lean() {
    let folder = project(&[(
        "p/C.lean",
        "class Good (α : Type) : Prop\naxiom need (α : Type) [Good α] : False\n\
         variable {A M : Type} [SetLike A M] [Good M] (S : A)\ninstance : Good S := sorry\n\
         instance (p : Prop) : Good p := sorry",
    )]);
    for (binders, status) in [
        ("(S : Set ℕ)", "open"),
        ("(A : Type) [SetLike A ℕ] (S : A)", "open"),
        ("(A : Type) [SetLike A ℕ] [Good ℕ] (S : A)", "closed"),
    ] {
        folder.write("g.lean", format!("example {binders} : False := mod_cast need ↥S"));
        assert_eq!(statuses(&folder, "g.lean"), [status], "{binders}");
    }
}

#[test]
fn what_does_not_fit_a_projects_signature_is_kept() {
    let folder = project(&[
        ("p/C.lean", "variable (s : Finset ℕ)\ndef size (x : ℝ) : ℕ := Finset.card ‹_›"),
        ("g.lean", "example (m n : ℕ) (t : Finset ℕ) : size t 1 = 0 ∧ (m : ℤ) < n := sorry"),
    ]);
    assert_eq!(texts(&folder, "g.lean"), ["size t 1 = 0 ∧ m < n"]);
}

#[test]
fn packages_are_found_and_missing_ones_named_once() {
    let manifest = json!({"packages": [{"name": "sizes"}, {"name": "mathlib"}]}).to_string();
    let lakefile = "package p\n/- require nothing -/\nrequire near from \"..\" / \"near\"\n\
                    @[default_target]\nlean_lib «P» where\n  srcDir := \"src\"\nlean_lib Tests";
    let folder = Folder::with(&[
        ("p/lake-manifest.json", &manifest),
        ("p/lakefile.lean", lakefile),
        ("p/.lake/packages/sizes/A.lean", SIZE),
        ("near/lakefile.toml", "[[lean_lib]]\nname = \"B\""),
        ("near/B.lean", &format!("import A\n{INJ}")),
        ("p/src/P.lean", "import Mathlib\nimport B"),
        ("p/Tests.lean", "instance : LT ℤ := sorry"),
        ("g.lean", &format!("import Mathlib.Tactic\nimport P\n{GOAL}")),
        ("h.lean", "example (m n : ℕ) : (m : ℤ) < n := sorry"),
    ]);
    let run = folder.run("normalize --format json --project p g.lean h.lean");
    assert_eq!(field(&run, "text"), ["a = b", "m < n"]);
    assert_eq!(
        run.stderr.matches("not on disk, and are left out: mathlib\n").count(),
        1,
        "{}",
        run.stderr
    );
    folder.write("p/src/P.lean", "import B");
    assert_eq!((&index(&folder)["cached"], &index(&folder)["cached"]), (&json!(2), &json!(4)));
}

#[test]
fn a_project_that_cannot_be_read_is_one_error() {
    let folder = project(&[
        ("q/lakefile.toml", "name = \"q\"\n[[lean_lib"),
        ("q/Q/A.lean", ""),
        ("r/README", ""),
    ]);
    for (name, cause) in [
        ("q", "lakefile.toml:2: "),
        ("q/Q", "is a part of a project"),
        ("r", "holds no .lean"),
        ("s", "no folder"),
    ] {
        let run = folder.run(&format!("classify --project {name}"));
        assert_eq!(run.status, 2);
        assert_contains(&run.stderr, cause);
    }
    let cycle = project(&[("p/C.lean", "import D"), ("p/D.lean", "import C\nimport D\n\u{0}(")]);
    assert_eq!(index(&cycle)["modules"], 4);
    assert_eq!(cycle.run("normalize --project p p/B.lean -o p/A.lean").status, 2);
}

#[test]
fn a_stale_or_damaged_cache_is_rebuilt() {
    let folder = project(&[("g.lean", GOAL)]);
    assert_eq!((&index(&folder)["cached"], &index(&folder)["cached"]), (&json!(0), &json!(2)));
    let file = folder.path(".cache").read_dir().unwrap().next().unwrap().unwrap().path();
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..4 {
        let mut bytes = std::fs::read(&file).unwrap();
        let at = random.usize(..if round < 2 { 40 } else { bytes.len() });
        if round % 2 == 0 {
            bytes[at] ^= 1
        } else {
            bytes.truncate(at)
        }
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(index(&folder)["cached"], 0);
    }
    assert_eq!(texts(&folder, "g.lean"), ["a = b"]);
    // The edit leaves the file's length as it was.
    folder.write("p/B.lean", format!("import A\n{}", INJ.replace("norm_cast", "push_cast")));
    std::thread::scope(|scope| {
        (0..3).for_each(|_| _ = scope.spawn(|| assert_eq!(texts(&folder, "g.lean"), [STUCK])));
    });
    assert_eq!(index(&folder)["cached"], 2);
}

#[test]
fn two_checkouts_are_two_rule_sets() {
    let folder = project(&[("q/A.lean", SIZE), ("g.lean", GOAL)]);
    let run =
        folder.run("bench --project p --against-project q --format csv --table changes g.lean");
    assert_eq!(run.status, 0, "{}", run.stderr);
    assert_contains(&run.stdout, "goal");
    assert_contains(&folder.run("classify --project p").stdout, "elim    Size.coe_inj");
}
