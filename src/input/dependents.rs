//! Finds what depends on a statement as it is written, and would break if it changed.
//!
//! The search looks only at words, and elaborates nothing. When in doubt it reports a dependent,
//! because leaving a statement alone is harmless and breaking a proof is not.

use std::io::Read;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::InputFormat;
use super::{Input, decode};
use crate::lean::{LeanGoal, Uses, last_part, markdown, names_in};

/// Something that depends on a statement.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dependent {
    /// Its own proof, unless that is just `sorry`.
    OwnProof,
    /// A proof in this other field of its row.
    ProofInField(String),
    /// An attribute, such as `@[simp]`, through which any later proof may use it.
    Attribute,
    /// A later command that names it.
    Declaration,
}

impl Input {
    /// The first thing that depends on the statement of this goal, if there is any.
    pub(crate) fn dependent(&self, used: &UsedTheorems) -> Option<Dependent> {
        let goal = self.lean()?;
        if goal.proof_start().is_some_and(|start| is_proof(&goal.source.text[start..])) {
            return Some(Dependent::OwnProof);
        }
        if goal.has_attributes() {
            return Some(Dependent::Attribute);
        }
        if used.contains(self) || self.is_named_later_in_text() {
            return Some(Dependent::Declaration);
        }
        let mut fields = self.in_row.as_ref()?.row.named_strings();
        fields.retain(|(_, text)| Some(text.as_str()) != self.whole_text());
        fields.sort();
        let (field, _) = fields.into_iter().find(|(name, text)| {
            let looks_like_proof = names_proof(name) || starts_like_proof(text);
            proof_after_copy(goal, text).unwrap_or_else(|| looks_like_proof && is_proof(text))
        })?;
        Some(Dependent::ProofInField(field))
    }

    /// Whether a later part of the same field, or of the same `-e` text, uses or proves this
    /// theorem.
    fn is_named_later_in_text(&self) -> bool {
        let (Some(text), Some(goal)) = (self.whole_text(), self.lean()) else { return false };
        let code = markdown::only_code(text);
        let is_used = |name| Uses::of(Box::new(code.as_bytes())).used.contains(name);
        // A chat may state a theorem in one fence and prove it in the next.
        let is_proved = |block| proof_after_copy(goal, &text[block]) == Some(true);
        goal.declared_name().map(last_part).is_some_and(is_used)
            || markdown::blocks(text).into_iter().flatten().map(|it| it.bytes).any(is_proved)
    }
}

/// Whether the text after a statement is more than `:= by sorry`.
fn is_proof(text: &str) -> bool {
    let mut words = text.trim_start().trim_start_matches(":=").split_whitespace();
    words.any(|word| !matches!(word, "by" | "sorry" | "admit" | "[]"))
}

/// Whether a field's name says that it holds a formal proof, as `full_proof` and `tactic` do.
fn names_proof(field: &str) -> bool {
    let field = field.to_ascii_lowercase();
    let is_informal = |word| matches!(word, "informal" | "nl" | "natural" | "english");
    ["proof", "proofs", "tactic", "tactics"].iter().any(|end| field.ends_with(end))
        && !field.split(['_', '-', ' ']).any(is_informal)
}

/// Whether a text starts with `by`, or with a tactic that is no English word.
fn starts_like_proof(text: &str) -> bool {
    const STARTS: [&str; 18] = [
        "by",
        "rw",
        "simp",
        "simp_all",
        "intro",
        "intros",
        "rintro",
        "rcases",
        "obtain",
        "refine",
        "norm_num",
        "norm_cast",
        "push_cast",
        "linarith",
        "nlinarith",
        "field_simp",
        "omega",
        "aesop",
    ];
    let first = text.split_whitespace().next().unwrap_or_default();
    first == ":=" || STARTS.contains(&first) || first == "have" && text.contains(":=")
}

/// If `text` repeats the theorem `goal`, returns whether a proof follows it there.
fn proof_after_copy(goal: &LeanGoal, text: &str) -> Option<bool> {
    let name = goal.declared_name()?;
    // The statement itself may hold some `:=`, as in a `let`.
    let assignments = goal.anonymous_statement().matches(":=").count();
    let is_declared_at = |&start: &usize| {
        let follows_keyword =
            ["theorem", "lemma"].iter().any(|it| text[..start].trim_end().ends_with(it));
        follows_keyword && names_in(&text[start..]).next() == Some(name)
    };
    let has_proof = |start: usize| {
        let copy = text[start..].split("```").next().unwrap_or_default();
        copy.splitn(assignments + 2, ":=").nth(assignments + 1).is_some_and(is_proof)
    };
    text.match_indices(name).map(|(start, _)| start).filter(is_declared_at).map(has_proof).max()
}

/// The theorems of a run's files that some later command names.
#[derive(Default)]
pub(crate) struct UsedTheorems {
    /// For each file, the names of its used theorems, without their namespaces.
    by_file: FxHashMap<String, FxHashSet<String>>,
}

impl UsedTheorems {
    /// Scans the `files` that hold Lean. A theorem counts as used if a later command of its own
    /// file names it. If some input imports its file, it also counts as used when any input that
    /// imports another input names it.
    pub fn of(files: impl Iterator<Item = (String, impl Read + Send)>) -> Self {
        let uses = |(name, reader): (String, _)| {
            let uses = match InputFormat::of(&name, decode::text(reader).ok()?.0) {
                (InputFormat::Lean, text) => Uses::of(text),
                (InputFormat::Markdown, text) => {
                    let text = super::goals::whole(text).ok()?;
                    Uses::of(Box::new(markdown::only_code(&text).as_bytes()))
                }
                _ => return None,
            };
            Some((name, uses))
        };
        let files: Vec<(String, Uses)> = files.filter_map(uses).collect();
        let modules: FxHashSet<&str> = files.iter().map(|(name, _)| module_of(name)).collect();
        // The modules that some input imports, and the outside names that those importers use.
        let mut imported = FxHashSet::default();
        let mut named = FxHashSet::default();
        for (_, uses) in &files {
            let inputs =
                uses.imports.iter().map(|it| last_part(it)).filter(|it| modules.contains(it));
            let mut inputs = inputs.peekable();
            if inputs.peek().is_some() {
                named.extend(&uses.foreign);
            }
            imported.extend(inputs);
        }
        let used = |(name, uses): &(String, Uses)| {
            let is_imported = imported.contains(module_of(name));
            let elsewhere = uses.declared.iter().filter(|it| is_imported && named.contains(it));
            (name.clone(), uses.used.iter().chain(elsewhere).cloned().collect())
        };
        Self { by_file: files.iter().map(used).collect() }
    }

    pub fn contains(&self, input: &Input) -> bool {
        let name = input.lean().and_then(LeanGoal::declared_name).map(last_part);
        let used = self.by_file.get(&*input.place.file);
        name.zip(used).is_some_and(|(name, used)| used.contains(name))
    }
}

/// The last part of the name of the module in this file.
fn module_of(file: &str) -> &str {
    let name = Path::new(file).file_name().and_then(|name| name.to_str()).unwrap_or(file);
    name.split('.').next().unwrap_or(name)
}
