//! The command as a batch tool: streams, order, exit statuses, and what it writes where.

use std::io::{BufRead, BufReader, Write};

use crate::support::generate::Generator;
use crate::support::{Folder, Run, assert_contains, goal};

const TERM: &str = "(term (< ℤ (↑ ℕ ℤ n) (# 3 ℤ)))";

fn corpus(count: usize) -> Folder {
    Folder::with(&[("goals.sexp", &Generator::new(7).goals(count))])
}

#[test]
fn output_is_the_same_for_any_number_of_threads_and_from_a_pipe() {
    let folder = corpus(600);
    let one = folder.run("normalize --format json --proof --jobs 1 goals.sexp");
    assert_eq!(one.records()[599]["id"], "g599");
    assert_contains(&one.stderr, "600 goals in ");
    assert!(folder.run("normalize --format json --proof --jobs 5 goals.sexp").stdout == one.stdout);
    let piped = Run::of(
        &mut folder.command("normalize --format json --proof --jobs 3 -"),
        &folder.read("goals.sexp"),
    );
    assert!(piped.stdout.replace("<stdin>", "goals.sexp") == one.stdout);
}

#[test]
fn the_shards_together_are_the_whole_run() {
    let folder = corpus(50);
    let shards = [1, 2, 3].map(|index| {
        folder.run(&format!("normalize --format json --shard {index}/3 goals.sexp")).records()
    });
    let whole = folder.run("normalize --format json goals.sexp").records();
    assert_eq!(shards.iter().map(Vec::len).sum::<usize>(), 50);
    assert!(
        whole.iter().enumerate().all(|(index, record)| *record == shards[index % 3][index / 3])
    );
}

#[test]
fn a_goal_is_answered_while_its_pipe_is_still_open() {
    let mut child = Folder::with(&[]).command("normalize -").current_dir(".").spawn().unwrap();
    let (mut goals, answers) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut answers = BufReader::new(answers).lines();
    for id in ["first", "second"] {
        goals.write_all(goal(id, TERM).as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("{id}: n < 3"));
    }
    drop(goals);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = corpus(5_000);
    assert_eq!(cut_short(&folder, "normalize --format json goals.sexp"), (0, String::new()));
}

/// The exit status and standard error of a run whose reader leaves after one line.
fn cut_short(folder: &Folder, words: &str) -> (i32, String) {
    let mut child = folder.command(words).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let done = child.wait_with_output().unwrap();
    (done.status.code().unwrap(), String::from_utf8(done.stderr).unwrap())
}

#[test]
fn a_closed_pipe_passes_no_check_and_hides_no_missing_file() {
    let folder = corpus(5_000);
    folder.write("none.jsonl", "");
    folder.write("bad.sexp", "(lemma bad (lhs a) (rhs b))\n".repeat(5_000));
    for (words, status) in [
        ("check --proofs none.jsonl goals.sexp", 1),
        ("prove --format json goals.sexp", 1),
        ("lint bad.sexp", 1),
        ("compare --all --fail-on worse goals.sexp", 2),
        ("dedupe --format json -o out.sexp goals.sexp", 2),
    ] {
        assert_eq!(cut_short(&folder, words).0, status, "{words}");
    }
}

#[test]
fn no_page_is_written_over_an_input() {
    let goals = goal("g", TERM);
    let folder = Folder::with(&[("a.sexp", &goals), ("b.txt", &goals)]);
    for flag in ["compare --html", "bench --html", "normalize --dot"] {
        for files in ["a.sexp b.txt", "./b.txt b.txt"] {
            assert_eq!(folder.run(&format!("{flag} {files}")).status, 2, "{flag} {files}");
            assert_eq!([&folder.read("a.sexp"), &folder.read("b.txt")], [&goals; 2]);
        }
    }
}

#[test]
fn check_wants_one_good_proof_for_each_goal() {
    let folder = corpus(20);
    let saved = folder.run("normalize --proof --format json goals.sexp").stdout;
    let lines: Vec<&str> = saved.lines().collect();
    let check = |lines: &[&str], flags: &str| {
        folder.write("saved.jsonl", lines.join("\n"));
        folder.run(&format!("check --proofs saved.jsonl goals.sexp {flags}"))
    };
    assert_eq!(check(&lines.iter().rev().copied().collect::<Vec<_>>(), "").status, 0);
    assert_eq!(check(&lines[1..], "--partial").status, 0);
    let (wrong, extra) =
        (lines[1].replace("\"g1\"", "\"g0\""), lines[1].replace("\"g1\"", "\"g99\""));
    for (first, refusal) in [
        (&[][..], "g0: refused: goals.sexp:1: there is no saved result"),
        (&[&*wrong], "g0: refused: goals.sexp:1: "),
        (&[lines[0], &extra], "g99: refused: saved.jsonl:2: no goal has"),
        (&[lines[0], "{"], "saved.jsonl:2: this line is not a saved result"),
    ] {
        let run = check(&[first, &lines[1..]].concat(), "");
        assert_eq!(run.status, 1);
        assert_contains(&run.stdout, refusal);
        assert_contains(&run.stdout, "g19: ok");
    }
}

#[test]
fn a_proof_is_listed_under_pass_headings_and_colour_honours_no_color() {
    let folder = Folder::with(&[("g.sexp", &goal("g", TERM))]);
    let listing = "\
g: n < 3
  calc (↑n : ℤ) < ⟦3⟧
    -- pass 1: numerals to casts
    _ = ⟦(↑n : ℤ) < ↑(3 : ℕ)⟧  := ← Nat.cast_ofNat
    -- pass 2: move, elim and splits
    _ = n < 3  := Nat.cast_lt
";
    let command = || {
        let mut command = folder.command("normalize --proof g.sexp");
        command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
        command
    };
    assert_contains(&Run::of(&mut command(), "").stdout, "\x1b[1m-- pass 1");
    assert_eq!(Run::of(command().env("NO_COLOR", "1"), "").stdout, listing);
}

#[test]
fn dot_marks_the_extracted_term_and_keeps_names_as_text() {
    let goals = goal("first", "(term True)") + &goal("g", r#"(term (< ℤ (↑ ℕ ℤ a"]\) (↑ ℕ ℤ n)))"#);
    let folder = Folder::with(&[("g.sexp", &goals)]);
    assert_eq!(folder.run("normalize --dot g.dot --goal g g.sexp").status, 0);
    let dot = folder.read("g.dot");
    let marked = dot.lines().filter(|line| line.contains("fillcolor"));
    let marked: Vec<_> = marked
        .map(|line| line.split_once("label=").unwrap().1.split_once(", style").unwrap().0)
        .collect();
    assert_eq!(marked, [r#""a\"]\\""#, "\"n\"", r#""_ < _\nin ℕ""#]);
    for label in [r#""_ < _\nin ℤ"]"#, r#""↑_\nℕ → ℤ"]"#, "The yellow boxes make up the result"]
    {
        assert_contains(&dot, label);
    }
}

#[test]
fn every_command_has_an_example_and_completes() {
    let folder = Folder::with(&[]);
    let script = folder.run("completions bash").stdout;
    for command in
        ["normalize", "push", "prove", "check", "classify", "compare", "dedupe", "lint", "bench"]
    {
        assert_contains(
            &folder.run(&format!("{command} --help")).stdout,
            &format!("  uncast {command}"),
        );
        assert_contains(&script, command);
    }
}

#[test]
fn goal_selects_one_goal_by_its_name() {
    let text = "theorem a (n : ℕ) : (n : ℤ) < 1 := sorry\ntheorem b (n : ℕ) : (n : ℤ) < 2 := sorry";
    let folder = Folder::with(&[("T.lean", text)]);
    assert_eq!(folder.run("normalize --goal b T.lean").stdout, "b: n < 2\n");
    let run = folder.run("normalize --goal c T.lean");
    assert_eq!((run.status, run.stderr.trim()), (2, "error: the input has no goal `c`"));
}

#[test]
fn bench_proposes_no_lemma_that_its_file_tags_or_that_cannot_be_stated() {
    let text = "axiom Money : Type
instance : Add Money := sorry
instance : Sub Money := sorry
instance : Coe Money ℤ := sorry
@[norm_cast] theorem coe_add (a b : Money) : ((a + b : Money) : ℤ) = a + b := sorry
theorem product (a b : Money) : (a : ℤ) * b = 0 := sorry
theorem difference (a b : Money) : (a : ℤ) - b = 0 := sorry";
    let folder = Folder::with(&[("T.lean", text)]);
    let records = folder.run("bench --format json T.lean").records();
    let stuck = records[0]["stuck"].as_array().unwrap().iter();
    let verdicts: Vec<_> =
        stuck.map(|it| format!("{} {}", it["operator"], it["verdict"])).collect();
    assert_eq!(verdicts, [r#""*" "none""#, r#""-" "untested""#]);
    assert_contains(
        &folder.run("bench --minus coe_add T.lean").stderr,
        "tagged in the file of goals",
    );
}

#[test]
fn a_statement_without_a_safe_edit_is_named() {
    let folder = Folder::with(&[("T.lean", "theorem t (n : ℕ) : (n /- why -/ : ℤ) < 3 := sorry")]);
    let stderr = folder.run("normalize --diff T.lean").stderr;
    assert_contains(
        &stderr,
        "warning: t: T.lean:1: the statement is left as it was: the edit would",
    );
}
