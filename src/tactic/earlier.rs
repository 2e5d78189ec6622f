//! The theorems that a script may name, as closed propositions.

use crate::check::Theorems;
use crate::error::{Result, refuse};
use crate::lean::{LeanGoal, Store};
use crate::term::{Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::signatures::Parameter;
use crate::theory::{Solver, Theory};

/// The theorems that are declared before a goal. A goal that is not Lean text has no `source`, and
/// can name no theorem.
pub(crate) struct Earlier<'a> {
    pub source: Option<&'a LeanGoal>,
    pub theory: &'a Theory,
}

/// A theorem that a script may apply.
pub(crate) struct EarlierTheorem {
    /// Its full name.
    pub name: String,
    /// It has a `∀` or a `→` for each parameter.
    pub statement: Term,
    pub parameters: Vec<Parameter>,
}

impl Earlier<'_> {
    /// The theorem that `name` means in the goal's namespace. The inner error says that the theorem
    /// exists but cannot be read.
    pub fn find(
        &self,
        terms: &mut Terms,
        solver: &mut Solver,
        name: &str,
    ) -> Option<Result<EarlierTheorem>> {
        let Theory { instances, signatures: env, .. } = self.theory;
        let found = self.source?.theorem(Store { terms, solver, instances, env }, name)?;
        Some(found.map(|(name, telescope)| EarlierTheorem {
            name,
            statement: quantified(terms, &telescope.parameters, telescope.result),
            parameters: telescope.parameters,
        }))
    }
}

impl Theorems for Earlier<'_> {
    fn statement(&self, terms: &mut Terms, solver: &mut Solver, name: &str) -> Result<Term> {
        match self.find(terms, solver, &format!("_root_.{name}")) {
            Some(theorem) => Ok(theorem?.statement),
            None => refuse!("no theorem `{name}` is declared before this goal"),
        }
    }
}

/// Closes the pattern `result` over `parameters`: each value becomes a `∀`, and each proof or
/// instance a `→`.
fn quantified(terms: &mut Terms, parameters: &[Parameter], result: Term) -> Term {
    let mut values = parameters.iter().filter(|it| it.variable.is_some()).count() as u32;
    // Turns the first `values` pattern variables into the bound variables of as many binders.
    let under = |terms: &mut Terms, pattern, values: u32| {
        let binding: Binding = (0..values).rev().map(|index| Some(terms.var(index))).collect();
        pattern::instantiate_partly(terms, pattern, &binding)
    };
    let mut statement = under(terms, result, values);
    for parameter in parameters.iter().rev() {
        values -= u32::from(parameter.variable.is_some());
        let ty = under(terms, parameter.ty, values);
        statement = match parameter.variable {
            Some(_) => {
                let name = terms.constant(&parameter.name);
                terms.list(&[sym::FORALL, name, ty, statement])
            }
            None => terms.arrow(ty, statement),
        };
    }
    statement
}
