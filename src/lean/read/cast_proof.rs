//! Tells the proofs that `prove` is meant to run from all the others of a file.

use crate::lean::goal::LeanGoal;
use crate::lean::parse::tactic::{Proof, Tactic, Text};
use crate::lean::parse::{names_in, words};
use crate::limits::{SCRIPT_NESTING, deeper};

#[rustfmt::skip]
const CAST_TACTICS: [&str; 11] = [
    "norm_cast", "push_cast", "mod_cast", "exact_mod_cast", "apply_mod_cast", "rw_mod_cast",
    "assumption_mod_cast", "zify", "qify", "rify", "lift",
];

impl LeanGoal {
    /// Whether it is a theorem of a Lean file whose proof has no cast tactic, or needs a tactic
    /// that uncast does not have. `by exact_mod_cast h` is no such proof, and `by simp` and
    /// `by push_cast; ring` are.
    pub fn has_other_proof(&self) -> bool {
        if !self.is_declaration() {
            return false;
        }
        // Where the statement does not parse, it is not known where the proof starts.
        let text = &self.source.text;
        let Some(start) = self.proof_start().or_else(|| text.find(":=")) else { return false };
        if !names_in(&text[start..]).any(|name| CAST_TACTICS.contains(&name)) {
            return true;
        }
        !text[start..].starts_with(":=") || !self.can_run_term(&(start + ":=".len()..text.len()), 0)
    }

    fn can_run_block(&self, block: &Text, depth: usize) -> bool {
        self.block(block).iter().all(|tactic| deeper(|| self.can_run_tactic(tactic, depth + 1)))
    }

    fn can_run_tactic(&self, text: &Text, depth: usize) -> bool {
        match self.tactic(text) {
            // Running it will tell the user that the script is too deep.
            _ if depth > SCRIPT_NESTING => true,
            Ok(Tactic::Focus(block) | Tactic::Group(block)) => self.can_run_block(&block, depth),
            Ok(Tactic::Each(first, each)) => {
                self.can_run_block(&first, depth) && self.can_run_block(&each, depth)
            }
            Ok(Tactic::Exact(term) | Tactic::ExactModCast(term) | Tactic::ApplyModCast(term)) => {
                self.can_run_term(&term, depth + 1)
            }
            Ok(_) => true,
            // A cast tactic that does not parse is an error to report.
            Err(_) => self.first_word(text).is_some_and(|word| CAST_TACTICS.contains(&word)),
        }
    }

    fn can_run_term(&self, text: &Text, depth: usize) -> bool {
        let can_run = |part: &Text| deeper(|| self.can_run_term(part, depth + 1));
        // An argument may be a value, which is no proof term and needs nothing run.
        let can_run_argument = |part: &Text| self.proof(part).is_err() || can_run(part);
        match self.proof(text) {
            _ if depth > SCRIPT_NESTING => true,
            Ok(Proof::By(block)) => self.can_run_block(&block, depth),
            Ok(Proof::Apply(function, arguments)) => {
                can_run_argument(&function) && arguments.iter().all(|it| can_run_argument(&it.1))
            }
            Ok(Proof::Tuple(parts)) => parts.iter().all(can_run_argument),
            Ok(Proof::Field(inner, _)) => can_run_argument(&inner),
            Ok(Proof::Ascribe(inner, _) | Proof::ModCast(inner) | Proof::Function(_, inner)) => {
                can_run(&inner)
            }
            Ok(_) => true,
            Err(_) => false,
        }
    }

    fn first_word(&self, text: &Text) -> Option<&str> {
        words(self.source.text.get(text.clone())?, None).next().map(|word| word.text)
    }
}
