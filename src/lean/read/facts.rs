//! Turns the theorems that are tagged `@[cast_fact]` into facts.

use std::sync::Arc;

use super::declarations::Declarer;
use super::lemmas::{premises, spell_numerals};
use crate::error::Result;
use crate::lean::elab::{Dialect, Telescope};
use crate::lean::fault::Fault;
use crate::lean::theorem::Theorem;
use crate::term::Term;
use crate::theory::facts::Fact;
use crate::theory::signatures::Role;

impl Declarer<'_> {
    /// Adds a theorem to what arithmetic knows.
    pub fn fact(&mut self, name: &str, theorem: &Theorem) -> Result<()> {
        let Telescope { parameters, result, .. } =
            theorem.telescope(self.store(), Dialect::Rule)?;
        let terms = &mut self.theory.terms;
        let proofs = parameters.iter().filter(|parameter| parameter.role == Role::Proof);
        let mut patterns: Vec<Term> = [result].into_iter().chain(proofs.map(|it| it.ty)).collect();
        spell_numerals(terms, &mut patterns);
        let vars: Vec<Term> = parameters.iter().filter_map(|it| it.variable).collect();
        let instances = premises(terms, &parameters);
        let fact = Fact::new(terms, name, &vars, instances, &patterns[1..], patterns[0])
            .map_err(|error| theorem.source.error(&Fault::new(theorem.name, error.cause())))?;
        Arc::make_mut(&mut self.theory.facts).add(&self.theory.terms, fact);
        Ok(())
    }
}
