//! Where a tag is in force, and what a module shows to the files that import it.

use super::{GOAL, INJ, STUCK, field, project, statuses, texts};

const UNTAGGED: &str = "theorem Size.coe_inj (a b : Size) : (a : ℕ) = b ↔ a = b := sorry\n";
const FREE: &str = "a = b";

#[test]
fn a_local_tag_ends_with_its_section_or_its_command() {
    let text = format!(
        "import A\n{UNTAGGED}section\nattribute [local norm_cast] Size.coe_inj\n{GOAL}end\n{GOAL}\
         attribute [local norm_cast] Size.coe_inj in\n{GOAL}{GOAL}\
         attribute [local norm_cast] Size.coe_inj\n{GOAL}"
    );
    // Once as a module of the project, and once as any other file.
    let folder = project(&[
        ("p/C.lean", &text),
        ("g.lean", &format!("{text}\n")),
        ("h.lean", &format!("import C\n{GOAL}")),
    ]);
    for file in ["p/C.lean", "g.lean"] {
        assert_eq!(texts(&folder, file)[1..], [FREE, STUCK, FREE, STUCK, FREE], "{file}");
    }
    assert_eq!(texts(&folder, "h.lean"), [STUCK]);
    assert_eq!(folder.run("lint --project p").stdout.matches("never-fires").count(), 0);
}

#[test]
fn a_tag_reaches_the_files_that_lean_gives_it_to() {
    let scoped = format!("namespace Fit\n{}", INJ.replace("@[", "@[scoped ").replace("Size.", ""));
    let scoped_elsewhere = format!("{UNTAGGED}scoped[Fit] attribute [norm_cast] Size.coe_inj");
    for (declarations, start, wanted) in [
        (scoped.clone(), "", STUCK),
        (scoped.clone(), "open Fit", FREE),
        (scoped, "namespace Fit", FREE),
        (scoped_elsewhere.clone(), "", STUCK),
        (scoped_elsewhere, "open scoped Fit", FREE),
        (format!("{UNTAGGED}norm_cast_add_elim Size.coe_inj"), "", FREE),
        // Lean cannot erase this tag.
        (format!("{INJ}attribute [-norm_cast] Size.coe_inj"), "", FREE),
        (INJ.replace("theorem", "private theorem"), "", FREE),
    ] {
        let folder = project(&[
            ("p/C.lean", &format!("import A\n{declarations}")),
            ("g.lean", &format!("import C\n{start}\n{GOAL}")),
        ]);
        assert_eq!(texts(&folder, "g.lean"), [wanted], "{declarations}\n{start}");
    }
}

#[test]
fn only_push_cast_uses_a_lemma_with_its_tag() {
    let claim = "(a b : Size) : ((a + b : Size) : ℕ) = a + b";
    let folder = project(&[
        ("p/C.lean", &format!("import A\n@[simp, push_cast] theorem coe_add {claim} := sorry")),
        (
            "g.lean",
            &format!("import C\nexample {claim} := by push_cast\nexample {claim} := by norm_cast"),
        ),
        ("h.lean", &format!("import A\nexample {claim} := by push_cast")),
    ]);
    let run = folder.run("prove --check --format json --project p g.lean h.lean");
    assert_eq!(field(&run, "status"), ["closed", "open", "open"]);
}

#[test]
fn a_coercion_may_rest_on_a_class_without_arguments() {
    let text = "class World : Prop\nsection\nvariable [World]\ndef Size : Type := ℕ\n\
                instance : Coe Size ℕ := sorry\n";
    let folder = project(&[("q/Q.lean", &format!("{text}{INJ}{GOAL}"))]);
    let run = folder.run("normalize --check --format json --project q q/Q.lean");
    assert_eq!(field(&run, "text")[1], FREE);
    assert_eq!(folder.run("lint --project q").status, 0);
}

#[test]
fn a_field_of_a_class_can_be_made_an_instance() {
    let goal = "example [World] (m n : ℕ) : (m : World.Coin) + n = 0 := sorry\n";
    let text = format!(
        "class World where\n  Coin : Type\n  ring : CommRing Coin\nattribute [instance] World.ring\n{goal}"
    );
    assert_eq!(texts(&project(&[("g.lean", &text)]), "g.lean"), ["(↑(m + n) : World.Coin) = 0"]);
}

#[test]
fn instance_search_builds_no_type_for_an_input() {
    // `Acts _ ℚ` has an answer for each of the 4 ^ n nestings of the four wrappers.
    let wrapper = |name| {
        format!(
            "def {name} (M : Type) : Type := M\ninstance [Acts M X] : Acts ({name} M) X := sorry\n"
        )
    };
    let text = format!(
        "class Acts (M X : Type) : Prop\nclass Rare (M : Type) : Prop\nclass Fine (X : Type) : Prop\n\
         variable {{M X : Type}}\n{}instance [Acts M X] [Rare M] : Fine X := sorry\n\
         instance : Acts ℕ ℚ := sorry\ninstance : Acts ℤ ℝ := sorry\n\
         instance : Rare ℤ := sorry\ninstance : Rare (W1 M) := sorry\n\
         axiom need (X : Type) [Fine X] : False\n\
         example : False := mod_cast need ℝ\nexample : False := mod_cast need ℚ",
        ["W1", "W2", "W3", "W4"].map(wrapper).concat()
    );
    assert_eq!(statuses(&project(&[("g.lean", &text)]), "g.lean"), ["closed", "open"]);
}

#[test]
fn a_module_shows_what_is_public_and_import_all_the_rest() {
    let fact = |name: &str| format!("theorem {name} (n : ℕ) : n * n = n := sorry\n");
    let library = format!(
        "module\n{}public {}@[expose] public section\nsection\nend\n{}private {}end\n{}",
        fact("before"),
        fact("marked"),
        fact("inside"),
        fact("hidden"),
        fact("after"),
    );
    let uses = ["before", "marked", "inside", "hidden", "after"]
        .map(|name| format!("example (n : ℕ) : (n : ℤ) * n = n := mod_cast {name} n\n"));
    let folder = project(&[
        ("p/C.lean", &library),
        ("p/Inner.lean", "module\nimport C"),
        ("p/Outer.lean", "module\npublic import C"),
        ("p/Whole.lean", "module\nimport all C"),
    ]);
    let public = [false, true, true, false, false];
    for (header, wanted) in [
        ("module\nimport C", public),
        ("module\nimport all C", [true; 5]),
        ("module\nimport Inner", [false; 5]),
        ("module\nimport all Inner", public),
        ("module\nimport Outer", public),
        ("module\nimport Whole", [false; 5]),
        ("module\nimport all Whole", [true; 5]),
        ("import Inner", public),
    ] {
        folder.write("g.lean", format!("{header}\n{}", uses.concat()));
        let closed: Vec<bool> =
            statuses(&folder, "g.lean").iter().map(|it| it == "closed").collect();
        assert_eq!(closed, wanted, "{header}");
    }
}

#[test]
fn a_private_rule_of_a_module_reaches_no_other_module() {
    let folder = project(&[("p/C.lean", &format!("module\npublic import A\n{INJ}"))]);
    for (header, wanted) in
        [("module\nimport C", STUCK), ("module\nimport all C", FREE), ("import C", FREE)]
    {
        folder.write("g.lean", format!("{header}\n{GOAL}"));
        assert_eq!(texts(&folder, "g.lean"), [wanted], "{header}");
    }
}

#[test]
fn an_attribute_of_a_helper_starts_no_command() {
    let text = format!(
        "import A\ndef twice (n : ℕ) : ℕ := go n\nwhere\n  @[inline]\n  go (k : ℕ) : ℕ := k + k\n\
         def other : ℕ := 0\n  @[norm_cast]\n  {UNTAGGED}{GOAL}"
    );
    assert_eq!(texts(&project(&[("g.lean", &text)]), "g.lean")[1..], [FREE]);
}
