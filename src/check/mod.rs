//! The trusted core: replays a saved proof against the rules and its goal.
//!
//! It relies on terms, matching, instance search and evaluation. It uses no engine, and nothing of
//! the Lean reader. A saved result is a [claim](claim()) that is made of proofs or of a script:
//!
//! - `step` replays a proof: each step replaces the subterm at a path.
//! - `lemma` checks that such a step is an instance of its lemma, whose conditions hold.
//! - `variables` checks that each variable of that lemma gets a value of its own type.
//! - `typing` types the terms that a step brings in.
//! - `certificate` checks a proof by arithmetic.
//! - `script` takes the steps of a tactic script.
//! - `definitions` decides which terms are equal by definition.
//! - `circles` refuses hypotheses whose rewrites justify each other.

mod certificate;
mod circles;
mod claim;
mod definitions;
mod lemma;
mod script;
mod step;
mod typing;
mod variables;

pub(crate) use circles::no_circles;
pub(crate) use claim::claim;
pub(crate) use definitions::{as_equation, as_pi, by_definition, is_def_eq, reduced, unfolded};
pub(crate) use script::{Kernel, Theorems, unused_name};

use crate::error::Result;
use crate::exchange::{self, Names};
use crate::term::{Term, Terms};
use crate::theory::{Goal, Solver, Theory};

/// A goal, with all that a proof about it is judged by.
pub(crate) struct Checker<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub theory: &'a Theory,
    pub goal: &'a Goal,
}

impl Checker<'_> {
    /// Whether a class has an instance, by the rules and the goal's own instances.
    pub fn holds(&mut self, class: Term) -> bool {
        let context = self.solver.context(self.terms, &self.goal.instances);
        self.solver.holds(self.terms, &self.theory.instances, context, class)
    }

    /// Whether the class called `name` has an instance for `ty`.
    fn is_a(&mut self, ty: Term, name: &str) -> bool {
        let class = self.terms.find_constant(name).map(|class| self.terms.list(&[class, ty]));
        class.is_some_and(|class| self.holds(class))
    }

    /// The term that `text` spells under binders with the names `bound`. It is not typed yet.
    pub fn read(&mut self, text: &str, bound: &[Term]) -> Result<Term> {
        exchange::read_term(self.terms, text, &self.goal.vars, bound)
    }

    /// As [`Self::read`], but faster if `text` spells the term `likely`. Printing that term and
    /// comparing the two texts costs a tenth of parsing.
    fn read_likely(&mut self, text: &str, bound: &[Term], likely: Option<Term>) -> Result<Term> {
        if let Some(likely) = likely.filter(|&it| self.terms.bytes(it) <= 2 * text.len()) {
            let mut names = self.names(bound);
            let likely = exchange::as_written(self.terms, likely, &mut names);
            let mut spelled = String::with_capacity(text.len());
            exchange::write(self.terms, likely, &mut names, &mut spelled);
            if spelled == text {
                return Ok(likely);
            }
        }
        self.read(text, bound)
    }

    fn names(&self, bound: &[Term]) -> Names {
        bound.iter().map(|&name| self.terms.text(name).to_owned()).collect()
    }

    /// A term for a message, cut short if it is long.
    fn quote(&self, term: Term, bound: &[Term]) -> String {
        const SHOWN: usize = 200;
        let mut text = String::new();
        exchange::write(self.terms, term, &mut self.names(bound), &mut text);
        let more = if text.chars().count() > SHOWN { " …" } else { "" };
        format!("`{text:.SHOWN$}{more}`")
    }
}
