//! `lift`: replaces a term by the cast of a new variable of a smaller type.
//!
//! `lift z to ℕ using h with n hn` adds `n : ℕ` and `hn : ↑n = z`, and replaces `z` by `↑n`
//! everywhere. The instance `CanLift ℤ ℕ` gives the condition, `0 ≤ z`, which `h` has to prove.

use super::{Prover, Stop, TacticResult};
use crate::check::unused_name;
use crate::exchange;
use crate::lean::{Lift, escaped};
use crate::proof::Inference;
use crate::term::Kind;

impl Prover<'_> {
    /// Runs `lift`. Without `using`, the condition stays as a goal before the main one.
    pub(super) fn lift(
        &mut self,
        at: usize,
        Lift { term, ty, proof, names }: &Lift,
    ) -> TacticResult {
        let (lifted, from) = self.value(at, term, None)?;
        let (to, _) = self.value(at, ty, None)?;
        if self.checker(at).lifting(from, to).is_none() {
            let [from, to] = [from, to].map(|it| self.workspace.display(it));
            return Err(Stop::Fails(format!("no instance of `CanLift` leads from {from} to {to}")));
        }
        let terms = &self.workspace.terms;
        let goal = &self.goals[at];
        let given =
            |position: usize| names.get(position).filter(|&&name| name != "_" && name != "rfl");
        let name = match given(0) {
            Some(name) => escaped(name),
            None if terms.kind(lifted) == Kind::Local => terms.text(lifted).to_owned(),
            None if !names.is_empty() => unused_name(terms, goal, "x"),
            None => {
                let cause = "only a variable can be lifted without a name; add `with n hn`";
                return Err(self.source.refusal(term, cause).into());
            }
        };
        let equation = given(1).map_or_else(|| unused_name(terms, goal, "h"), |it| escaped(it));
        let term = exchange::show(terms, lifted);
        let to = exchange::show(terms, to);
        self.step(at, Inference::Lift { term, to, name, equation: equation.clone() })?;
        let hyps = self.goals[at + 1].hyps.iter().filter(|hyp| hyp.name != equation);
        let locations: Vec<_> = hyps.map(|hyp| Some(hyp.name.clone())).chain([None]).collect();
        for location in locations {
            self.substitute(at + 1, location.as_deref(), equation.clone(), true)?;
        }
        let Some(proof) = proof else { return Ok(()) };
        let shown = self.run.shown.clone();
        self.exact(at, proof)?;
        self.run.shown = shown;
        Ok(())
    }
}
