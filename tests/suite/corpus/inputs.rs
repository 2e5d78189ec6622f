//! Rows, tables, folders and compressed files as inputs.

use std::io::Write;

use serde_json::json;
use uncast::{Options, Session};

use crate::support::{BUNDLED, Folder, Run, assert_contains, mutated};

const TEXTS: [&str; 2] =
    ["theorem a (m n : ℕ) :\n  ∀ i : ℕ, (m : ℤ) < n + i := sorry", "k : ℕ\n⊢ ↑k < (3 : ℝ)"];

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// One corpus of these texts in each format, by a name for its file.
pub fn in_each_format(texts: &[&str]) -> Vec<(&'static str, String)> {
    let row = |(index, text)| json!({"uuid": format!("r{index}"), "goal": text, "n": [1.5, "]"]});
    let rows: Vec<_> = texts.iter().enumerate().map(row).collect();
    let table = |delimiter, terminator| {
        let mut builder = csv::WriterBuilder::new();
        let mut out = builder.delimiter(delimiter).terminator(terminator).from_writer(Vec::new());
        out.write_record(["uuid", "goal", "n"]).unwrap();
        for (index, text) in texts.iter().enumerate() {
            out.write_record([&format!("r{index}"), *text, "say \"1,5\""]).unwrap();
        }
        String::from_utf8(out.into_inner().unwrap()).unwrap()
    };
    vec![
        ("a.jsonl", rows.iter().map(|row| format!("{row}\n")).collect()),
        ("lines.json", rows.iter().map(|row| format!("{row}\r\n")).collect()),
        ("array.json", json!(rows).to_string()),
        ("pretty.json", format!("{:#}\n", json!(rows))),
        ("objects.json", rows.iter().map(|row| format!("{row:#}\n")).collect()),
        ("unnamed", format!("{:#}\n", json!(rows))),
        ("a.csv", table(b',', csv::Terminator::CRLF)),
        ("excel.csv", format!("\u{feff}Our goals;;\r\n{}", table(b';', csv::Terminator::CRLF))),
        ("a.tsv", table(b'\t', csv::Terminator::Any(b'\n'))),
    ]
}

#[test]
fn every_format_gives_the_same_answers_and_the_line_of_each_row() {
    let folder = Folder::with(&[]);
    for (name, text) in in_each_format(&TEXTS) {
        folder.write(name, &text);
        folder.write(&format!("{name}.gz"), gzipped(text.as_bytes()));
        folder.write(&format!("{name}.zst"), zstd::encode_all(text.as_bytes(), 0).unwrap());
        let words = format!("normalize --format json {name} {name}.gz {name}.zst");
        let records = folder.run(&words).records();
        let answers: Vec<_> = records.iter().map(|it| [&it["id"], &it["text"]]).collect();
        assert_eq!(answers, [["r0", "∀ i : ℕ, m < n + i"], ["r1", "k < 3"]].repeat(3), "{name}");
        assert_eq!(records[1]["file"], name);
        let line = text.lines().nth(records[1]["line"].as_u64().unwrap() as usize - 1).unwrap();
        assert!(line.contains("r1") || line.trim() == "{", "{name}: {line}");
    }
}

#[test]
fn every_command_gives_each_record_its_place() {
    let theorem = "\n\ntheorem t (n : ℕ) :\n  (n : ℤ) = n := by norm_cast\n";
    let folder = Folder::with(&[("T.lean", theorem)]);
    folder.write("saved.jsonl", folder.run("normalize --proof --format json T.lean").stdout);
    for command in ["normalize", "push", "prove", "compare", "dedupe", "check --proofs saved.jsonl"]
    {
        let record = &folder.run(&format!("{command} --format json T.lean")).records()[0];
        assert_eq!((&record["file"], &record["line"]), (&json!("T.lean"), &json!(3)), "{command}");
    }
}

#[test]
fn a_folder_is_read_in_the_order_of_its_paths_on_any_number_of_threads() {
    let folder = Folder::with(&[
        ("src/.lake/Hidden.lean", "theorem hidden : True := trivial"),
        ("src/README.md", "Not a goal."),
        ("src/lake-manifest.json", "{\"version\": 7}"),
    ]);
    let mut expected = String::new();
    for file in 0..60 {
        let count = if file == 30 { 700 } else { file % 7 };
        let theorem = |it| format!("theorem t{file}_{it} (n : ℕ) : (f n : ℤ) < {it} := sorry\n");
        let theorems: String = (0..count).map(theorem).collect();
        let name = format!("src/{}/F{file:02}.lean", file / 10);
        folder.write(&name, format!("def f (n : ℕ) : ℕ := n\n{theorems}"));
        expected.extend((0..count).map(|it| format!("t{file}_{it}: f n < {it}\n")));
    }
    for jobs in [1, 4] {
        let run = folder.run(&format!("normalize src --jobs {jobs}"));
        assert!(run.status == 0 && run.stdout == expected, "{}", run.stderr);
        assert_contains(&run.stderr, "skipped 1 file that cannot be used:\n  src/lake-");
    }
}

#[test]
fn a_binary_file_gets_one_message_that_names_its_format() {
    let folder = Folder::with(&[]);
    for (name, bytes, words) in [
        ("a.parquet", &b"PAR1\x15\x04\n\x15\n\0"[..], "this Parquet file"),
        ("b.jsonl", b"\x80\x04\x15\x04", "uncast.normalize"),
        ("lfs.parquet", b"version https://git-lfs.github.com/spec/v1\n", "`git lfs pull`"),
        ("c.arrow", b"\xff\xff\xff\xff\x78\0", "an Arrow stream"),
        ("d.jsonl.xz", b"\xfd7zXZ\n\n", "`xz -d`"),
        ("e.bin", b"\x01\0\x02\n\0", "not UTF-8 text"),
    ] {
        folder.write(&format!("{name}.d/{name}"), bytes);
        let run = folder.run(&format!("normalize {name}.d/{name}"));
        assert_eq!((run.status, run.stderr.lines().count()), (2, 1), "{}", run.stderr);
        assert_contains(&run.stderr, words);
    }
    assert_contains(&folder.run("normalize a.parquet.d").stderr, "error: a.parquet.d/a.parquet");
}

#[test]
fn a_file_that_is_cut_short_is_an_error_after_the_rows_that_are_there() {
    let (folder, texts) = (Folder::with(&[]), [TEXTS[1]; 2000]);
    for (name, text) in in_each_format(&texts) {
        let packed = gzipped(text.as_bytes());
        folder.write(&format!("{name}.gz"), &packed[..packed.len() - 20]);
        let run = folder.run(&format!("normalize {name}.gz"));
        assert!(run.status == 1 && run.stdout.starts_with("r0: k < 3\n"), "{name}");
        assert_contains(&run.stderr, "cannot read the input");
    }
}

#[test]
fn an_array_on_a_pipe_is_recognized() {
    let run = Run::of(&mut Folder::with(&[]).command("normalize"), "[\n{\"goal\": \"⊢ True\"}]");
    assert_eq!(run.stdout, "<stdin>:2: True\n");
}

#[test]
fn a_saved_term_of_a_million_quoted_parentheses_is_an_error() {
    let folder = Folder::with(&[("g.sexp", "(goal g (term True))")]);
    let normal = "(\")\" ".repeat(1_000_000);
    let saved = json!({"id": "g", "status": "ok", "input": "True", "normal": normal, "proof": []});
    folder.write("saved.jsonl", saved.to_string());
    for words in ["check --proofs", "compare --right"] {
        let run = folder.run(&format!("{words} saved.jsonl g.sexp"));
        assert_eq!(run.status, 1);
        assert_contains(&(run.stdout + &run.stderr), "the format has no strings");
    }
}

#[test]
fn damaged_corpora_end_in_results_or_plain_errors() {
    let pieces =
        ["\"", "\\", ",", ";", "\t", "\n", "\r", "[", "]", "{", "}", "NaN", "\u{feff}", "é"];
    let (mut rng, mut session, mut answered) = (fastrand::Rng::with_seed(2), Session::new(), 0);
    for (name, text) in in_each_format(&TEXTS) {
        for _ in 0..300 {
            let bytes = mutated(&mut rng, &text, &pieces);
            for input in BUNDLED.goals(name, &bytes[..]) {
                let error = session.normalize(&input, &Options::default()).error;
                assert!(
                    error.iter().all(|it| it.line().is_some() && !it.cause().contains("internal"))
                );
                answered += usize::from(error.is_none());
            }
        }
    }
    assert!(answered > 1_000, "only {answered} answers");
}
