//! Lakefiles and manifests: which modules a project has, and with which options.

use serde_json::json;

use super::{GOAL, INJ, SIZE, field, index, texts};
use crate::support::{Folder, assert_contains};

/// Whether a file that imports `module` gets its lemma, where `path` is the module's file.
fn is_found(files: &[(&str, &str)], path: &str, module: &str) -> bool {
    let folder = Folder::with(files);
    folder.write(path, [SIZE, INJ].concat());
    folder.write("p/Other.lean", "");
    folder.write("g.lean", format!("import {module}\n{GOAL}"));
    let run = folder.run("normalize --format json --project p g.lean");
    run.status == 0 && field(&run, "text") == ["a = b"] && !run.stdout.contains("no module")
}

#[test]
fn a_lean_lakefile_says_where_the_modules_are() {
    for (lakefile, path, module) in [
        ("package p\nlean_lib «my lib»", "my lib/X.lean", "«my lib».X"),
        (
            "package \"p\" where srcDir := \"a\"\nlean_lib \"L\" { srcDir := \"b\" }",
            "a/b/L.lean",
            "L",
        ),
        (
            "package p\nlean_lib L where\n  srcDir := \"a\" / \"b\"\n  roots := #[`M, `N]",
            "a/b/N/X.lean",
            "N.X",
        ),
        (
            "def top : System.FilePath := \"a\"\npackage p\nlean_lib L where srcDir := top / \"b\"",
            "a/b/L.lean",
            "L",
        ),
        ("package p\nlean_lib L where globs := #[.one `K, .andSubmodules `M]", "M.lean", "M"),
        ("package p\nlean_lib L where globs := #[`K, `M.N.+]", "M/N/X.lean", "M.N.X"),
        ("package p\nlean_lib L where globs := `M.*", "M.lean", "M"),
        (
            "package p\nlean_lib L\nlean_exe run where\n  srcDir := \"app\"\n  root := `Main",
            "app/Main.lean",
            "Main",
        ),
        (
            "package p where\n  description := \"no lean_lib -- here\"\n  srcDir := \"a\"\nlean_lib L",
            "a/L.lean",
            "L",
        ),
        (
            "package p\n/- /- nested -/ lean_lib L where srcDir := \"x\" -/\nlean_lib L",
            "L.lean",
            "L",
        ),
    ] {
        assert!(
            is_found(&[("p/lakefile.lean", lakefile)], &format!("p/{path}"), module),
            "{lakefile}"
        );
    }
}

#[test]
fn a_toml_lakefile_says_where_the_modules_are() {
    for (target, path, module, wanted) in [
        ("[[lean_lib]]\nname = \"«a-b»\"", "a-b/X.lean", "«a-b».X", true),
        ("[[lean_lib]]\nname = \"L\"\nglobs = \"M.+\"", "M/X.lean", "M.X", true),
        ("[[lean_lib]]\nname = \"Other\"\nglobs = \"M.+\"", "M.lean", "M", false),
        ("[[lean_lib]]\nname = \"L\"\nroots = [\"Other\"]", "L.lean", "L", false),
        ("[[lean_exe]]\nname = \"Run\"\nsrcDir = \"app\"", "app/Run.lean", "Run", true),
    ] {
        let lakefile = format!("\u{feff}name = \"p\"\n{target}");
        let found = is_found(&[("p/lakefile.toml", &lakefile)], &format!("p/{path}"), module);
        assert_eq!(found, wanted, "{target}");
    }
}

#[test]
fn a_package_is_where_the_overrides_the_manifest_or_the_lakefile_say() {
    let listing = |package| json!({"packagesDir": "deps", "packages": [package]}).to_string();
    let fetched = listing(json!({"type": "git", "name": "«d-e»", "subDir": null}));
    let inner = listing(json!({"git": {"name": "d", "subDir": "lean"}}));
    let moved = listing(json!({"type": "path", "name": "«d-e»", "dir": "../fork"}));
    for (files, folder) in [
        (&[("p/lake-manifest.json", &*fetched)][..], "p/deps/d-e"),
        (&[("p/lake-manifest.json", &inner)], "p/deps/d/lean"),
        (&[("p/lake-manifest.json", &fetched), ("p/.lake/package-overrides.json", &moved)], "fork"),
        (&[("p/lakefile.toml", "packagesDir = \"deps\"\n[[require]]\nname = \"d\"")], "p/deps/d"),
        (
            &[(
                "p/lakefile.toml",
                "[[require]]\nname = \"d\"\nsource = {type = \"path\", dir = \"../d\"}",
            )],
            "d",
        ),
        (
            &[(
                "p/lakefile.lean",
                "require \"me\" / \"d\" from git \"u\" @ \"v\" / \"lean\"\npackage p",
            )],
            "p/.lake/packages/d/lean",
        ),
    ] {
        assert!(is_found(files, &format!("{folder}/D.lean"), "D"), "{files:?}");
    }
}

#[test]
fn a_computed_field_is_named_and_a_conditional_package_is_not_missed() {
    let lakefile = "package p\nmeta if get_config? env = some \"dev\" then\nrequire docs from git \"u\"\n\
                    def again := again\nlean_lib L where\n  srcDir := if true then again else \"b\"";
    let folder = Folder::with(&[("p/lakefile.lean", lakefile), ("p/L.lean", "")]);
    assert_contains(&folder.run("index p").stderr, "lakefile.lean:6: this `srcDir` is left out");
    assert_eq!(index(&folder)["absent_packages"], json!([]));
}

#[test]
fn the_options_of_a_package_say_whether_an_unbound_name_is_a_variable() {
    let toml = "lakefile.toml";
    let lean = "lakefile.lean";
    let off = "[leanOptions]\nautoImplicit = false\n";
    let library = "[[lean_lib]]\nname = \"Mathlib\"\n";
    for (name, lakefile, start, is_variable) in [
        (toml, library.to_owned(), "", true),
        (toml, library.to_owned(), "set_option autoImplicit false", false),
        (toml, format!("{off}{library}"), "", false),
        (toml, format!("{off}{library}"), "set_option autoImplicit true in", true),
        (toml, format!("{off}{library}leanOptions = {{autoImplicit = true}}"), "", true),
        (toml, format!("moreLeanArgs = [\"-DautoImplicit=false\"]\n{library}"), "", false),
        (lean, "-- ⟨`autoImplicit, false⟩\nlean_lib Mathlib".to_owned(), "", true),
        (
            lean,
            "abbrev strict := #[⟨`autoImplicit, false⟩]\nlean_lib Mathlib where leanOptions := strict ++ #[]"
                .to_owned(),
            "",
            false,
        ),
    ] {
        let folder = Folder::with(&[
            (&format!("p/{name}"), &lakefile),
            ("p/Mathlib.lean", &format!("{start}\nexample : (Nat.gcd n 2 : ℤ) < 3 := sorry")),
        ]);
        assert_eq!(texts(&folder, "p/Mathlib.lean").len(), 1);
        let run = folder.run("normalize --project p p/Mathlib.lean");
        assert_eq!(!run.stdout.contains("not known"), is_variable, "{lakefile}\n{start}");
    }
}
