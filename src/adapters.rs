//! Lends a workspace to the Lean reader, the printer and the checker.
//!
//! These methods are defined here and not in `rewrite/`, so that no engine imports any of the
//! three.

use crate::check::Checker;
use crate::lean::{Printer, Store};
use crate::rewrite::Workspace;
use crate::term::Term;
use crate::theory::{Goal, Theory};

impl Workspace {
    /// What elaborating Lean text into this workspace needs.
    pub fn store(&mut self) -> Store<'_> {
        let Theory { instances, signatures, .. } = &*self.theory;
        Store { terms: &mut self.terms, solver: &mut self.solver, instances, env: signatures }
    }

    /// The checker, over this workspace's terms.
    pub fn checker<'a>(&'a mut self, goal: &'a Goal) -> Checker<'a> {
        Checker { terms: &mut self.terms, solver: &mut self.solver, theory: &self.theory, goal }
    }

    /// A closed term in Lean's notation.
    pub fn display(&self, term: Term) -> String {
        Printer::new(&self.terms, &self.theory.signatures).show(term)
    }
}
