//! A small rule set, and a folder to run the command in, for the tests of `compare` and `bench`.

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// Casts from `ℕ` to `ℤ` to `ℝ`, and their lemmas for `+`, `-` and `<`.
pub fn rules() -> String {
    let mut text = String::new();
    for (name, from, to) in [("nat", "ℕ", "ℤ"), ("natreal", "ℕ", "ℝ"), ("int", "ℤ", "ℝ")]
    {
        let (a, b) = (format!("(↑ {from} {to} ?a)"), format!("(↑ {from} {to} ?b)"));
        let vars = format!("(vars (?a {from}) (?b {from}))");
        let condition = if from == "ℕ" { "(if (≤ ℕ ?b ?a))" } else { "" };
        text += &format!(
            "(instance {name} (gives (has_lift_t {from} {to})))
             (lemma {name}_add {vars} (lhs (↑ {from} {to} (+ {from} ?a ?b))) (rhs (+ {to} {a} {b})))
             (lemma {name}_sub {vars} {condition}
               (lhs (↑ {from} {to} (- {from} ?a ?b))) (rhs (- {to} {a} {b})))
             (lemma {name}_lt {vars} (lhs (< {to} {a} {b})) (rhs (< {from} ?a ?b)))\n"
        );
    }
    text + "(lemma chain (vars (?a ℕ)) (lhs (↑ ℤ ℝ (↑ ℕ ℤ ?a))) (rhs (↑ ℕ ℝ ?a)))\n"
}

/// A goal over `k m n : ℕ`, `a b : ℤ` and `x : ℝ`, with these further sections.
pub fn goal(id: &str, sections: &str) -> String {
    format!("(goal {id} (vars (k ℕ) (m ℕ) (n ℕ) (a ℤ) (b ℤ) (x ℝ)) {sections})\n")
}

/// A folder that holds [`rules`] as `rules.sexp`.
pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with_goals(goals: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("rules.sexp", &rules());
        folder.write("goals.sexp", goals);
        folder
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    /// The records of a page, which must hold no markup but its own.
    pub fn page(&self, name: &str) -> Vec<Value> {
        let page = std::fs::read_to_string(self.0.path().join(name)).unwrap();
        assert!(!page.contains("://"), "the page must not refer to the network");
        let (_, rest) = page.split_once("id=\"data\">\n").unwrap();
        let (data, rest) = rest.split_once('<').unwrap();
        assert!(rest.starts_with("/script>\n<script>\n"), "the data ends early");
        lines(data)
    }

    /// Runs `uncast` with these words.
    pub fn run(&self, words: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_uncast"));
        let done = command.args(words.split_whitespace()).current_dir(&self.0).output().unwrap();
        let [stdout, stderr] = [done.stdout, done.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { status: done.status.code().unwrap(), stdout, stderr }
    }

    /// Runs a command on `rules.sexp` and `goals.sexp`.
    pub fn on_goals(&self, words: &str) -> Run {
        self.run(&format!("{words} --rules rules.sexp goals.sexp"))
    }

    pub fn json(&self, words: &str) -> Vec<Value> {
        lines(&self.on_goals(&format!("{words} --format json")).stdout)
    }
}

pub fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn csv(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}
