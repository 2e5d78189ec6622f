//! A small rule set, and a folder to run the command in, for the tests of `compare` and `bench`.

use serde_json::Value;

use super::{Folder, Run, lines};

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

impl Folder {
    /// A folder that holds [`rules`] as `rules.sexp`, and `goals.sexp`.
    pub fn with_goals(goals: &str) -> Self {
        Self::with(&[("rules.sexp", &rules()), ("goals.sexp", goals)])
    }

    /// The records of a page, which must hold no markup but its own.
    pub fn page(&self, name: &str) -> Vec<Value> {
        let page = self.read(name);
        assert!(!page.contains("://"), "the page must not refer to the network");
        let (_, rest) = page.split_once("id=\"data\">\n").unwrap();
        let (data, rest) = rest.split_once('<').unwrap();
        assert!(rest.starts_with("/script>\n<script>\n"), "the data ends early");
        lines(data)
    }

    /// Runs a command on `rules.sexp` and `goals.sexp`.
    pub fn on_goals(&self, words: &str) -> Run {
        self.run(&format!("{words} --rules rules.sexp goals.sexp"))
    }

    pub fn json(&self, words: &str) -> Vec<Value> {
        self.on_goals(&format!("{words} --format json")).records()
    }
}

pub fn csv(text: &str) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}
