//! Records the instances that give or need decidability, for the check that a rewrite compiles.

use super::declarations::{Declarer, variables};
use crate::term::{Term, constants};
use crate::theory::Clause;
use crate::theory::signatures::{Parameter, Role};

impl Declarer<'_> {
    /// Records an instance of `gives` with all its premises, if it or a premise is about decidability.
    pub(super) fn note_decidability(&mut self, parameters: &[Parameter], gives: Term) {
        let instances = parameters.iter().filter(|parameter| parameter.role == Role::Instance);
        let premises: Vec<Term> = instances.map(|parameter| parameter.ty).collect();
        let terms = &self.theory.terms;
        let is_decidable = |&class: &Term| {
            constants::is_decidability(terms.text(terms.head(terms.conclusion(class))))
        };
        if premises.iter().chain([&gives]).any(is_decidable) {
            let clause = Clause { vars: variables(parameters).len(), premises, gives };
            self.theory.instances.add_about_decidability(terms, clause);
        }
    }
}
