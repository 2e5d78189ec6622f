//! The files that commands write: whole or not at all, and never over what they read.

use std::io::{BufRead, BufReader, Read};

use super::inputs::{gzipped, in_each_format};
use crate::support::generate::Generator;
use crate::support::{Folder, assert_contains};

const THEOREM: &str = "theorem t (n : ℕ) : (n : ℤ) < 3 := sorry\n";
const WRITERS: [&str; 6] =
    ["normalize -o", "push -o", "dedupe -o", "compare --html", "bench --html", "normalize --dot"];

#[cfg(unix)]
#[test]
fn no_input_or_rule_file_is_overwritten_under_any_name() {
    let folder = Folder::with(&[("in.lean", THEOREM), ("rules/r.lean", THEOREM)]);
    for (name, link) in [("in.lean", "input"), ("rules/r.lean", "rules")] {
        std::fs::hard_link(folder.path(name), folder.path(&format!("{link}.hard"))).unwrap();
        std::os::unix::fs::symlink(name, folder.path(&format!("{link}.soft"))).unwrap();
    }
    for writer in WRITERS {
        for target in ["input.hard", "input.soft", "rules.hard", "rules.soft", "rules/r.lean"] {
            let run = folder.run(&format!("{writer} {target} in.lean --add-rules rules"));
            assert_eq!(run.status, 2, "{writer} {target}");
            assert_contains(&run.stderr, "an input");
            assert_eq!(folder.read(target), THEOREM);
        }
    }
    assert_eq!(folder.run("dedupe rules -o rules").status, 2);
    let input = std::fs::File::open(folder.path("in.lean")).unwrap();
    let redirected = folder.command("dedupe -o in.lean").stdin(input).output().unwrap();
    assert_eq!(redirected.status.code(), Some(2));
}

#[test]
fn a_run_that_is_stopped_leaves_the_old_file() {
    let folder = Folder::with(&[("goals.sexp", &Generator::new(1).goals(5_000)), ("out", "old")]);
    for writer in ["normalize -o", "dedupe -o", "compare --html"] {
        let words = format!("{writer} out --format json goals.sexp");
        let mut child = folder.command(&words).spawn().unwrap();
        // The rest of the output fills the pipe, so the run cannot end.
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        lines.nth(1_000).unwrap().unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(folder.read("out"), "old");
    }
}

#[test]
fn a_wrong_field_writes_nothing() {
    let folder = Folder::with(&[("a.jsonl", "{\"goal\": \"⊢ True\"}\n"), ("out", "old")]);
    for writer in WRITERS {
        assert_eq!(folder.run(&format!("{writer} out a.jsonl --field gaol")).status, 2);
        assert_eq!(folder.read("out"), "old");
    }
}

#[test]
fn any_rows_can_be_removed_from_a_corpus_in_any_format() {
    let (folder, known) = (Folder::with(&[]), "k : ℕ\n⊢ ↑k < (3 : ℝ)");
    let texts = ["n : ℕ\n⊢ n < 3", "⊢ True", known, "⊢ False", known, known];
    for ((name, text), (_, kept)) in
        in_each_format(&texts).into_iter().zip(in_each_format(&[texts[0], texts[1], texts[3]]))
    {
        folder.write(name, text);
        assert_eq!(folder.run(&format!("dedupe {name} -o -")).stdout, kept.replace("r2", "r3"));
    }
}

#[test]
fn a_folder_comes_back_as_a_folder_with_each_file_stored_as_it_was() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = Folder::with(&[("in/A.lean", THEOREM), ("in/sub/Empty.lean", "-- nothing")]);
    folder.write("in/sub/B.lean", utf16(&format!("import ℕ𝔽\n{THEOREM}")));
    folder.write("in/sub/C.lean.gz", gzipped(format!("import C\n{THEOREM}").as_bytes()));
    assert_eq!(folder.run("dedupe in -o out").status, 0);
    assert_eq!(
        [folder.read("out/A.lean"), folder.read("out/sub/Empty.lean")],
        [THEOREM, "-- nothing"]
    );
    let bytes = |name| std::fs::read(folder.path(name)).unwrap();
    assert_eq!(bytes("out/sub/B.lean"), utf16("import ℕ𝔽\n"));
    let mut text = String::new();
    flate2::read::GzDecoder::new(&bytes("out/sub/C.lean.gz")[..])
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, "import C\n");
}

#[test]
fn a_name_that_ends_in_zst_is_compressed() {
    let folder = Folder::with(&[("A.lean", THEOREM)]);
    assert_eq!(folder.run("dedupe A.lean -o B.lean.zst").status, 0);
    let bytes = std::fs::read(folder.path("B.lean.zst")).unwrap();
    assert_eq!(zstd::decode_all(&bytes[..]).unwrap(), THEOREM.as_bytes());
    assert_eq!(folder.run("dedupe A.lean -o B.lean.xz").status, 2);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_stays_a_link_to_a_file_with_the_usual_mode() {
    let folder = Folder::with(&[("A.lean", THEOREM)]);
    std::os::unix::fs::symlink("new.lean", folder.path("link.lean")).unwrap();
    assert_eq!(folder.run("dedupe A.lean -o link.lean").status, 0);
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("new.lean"), permissions("A.lean"));
    assert!(folder.path("link.lean").is_symlink());
}

#[test]
fn an_input_that_is_cut_short_is_one_error_and_is_not_written() {
    let (folder, rows) = (Folder::with(&[]), "{\"goal\": \"⊢ True\"}\n".repeat(3_000));
    let packed = gzipped(rows.as_bytes());
    folder.write("a.jsonl.gz", &packed[..packed.len() - 12]);
    let run = folder.run("normalize a.jsonl.gz -o b.jsonl");
    assert_eq!((run.status, run.stderr.matches("error:").count()), (1, 1), "{}", run.stderr);
    assert_contains(&run.stderr, "cannot read the input");
    assert!(!folder.path("b.jsonl").exists());
}

#[test]
fn the_number_of_threads_is_capped() {
    let run = Folder::with(&[("A.lean", THEOREM)]).run("normalize A.lean --jobs 100000");
    assert_eq!(run.stdout, "t: n < 3\n");
}

#[test]
fn an_expression_has_a_diff() {
    let mut command = Folder::with(&[]).command("normalize --diff -e");
    let output = command.arg("(n : ℕ) : (n : ℤ) < 3").current_dir(".").output().unwrap();
    let diff = String::from_utf8(output.stdout).unwrap();
    assert_contains(&diff, "-(n : ℕ) : (n : ℤ) < 3\n+(n : ℕ) : n < 3\n");
}
