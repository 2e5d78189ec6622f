//! What the benchmarks compare the engines with. This is no part of the stable interface.

use std::collections::HashSet;
use std::sync::Arc;

use crate::exchange;
use crate::session::Answers;
use crate::{Error, Input, Rules, Session};

/// Does all but the rewriting: reads a goal, and prints its term twice, as a result prints its
/// `input` and its `normal`.
pub fn echo(session: &mut Session, input: &Input) -> Result<[String; 2], Error> {
    session.open(input, Answers::Skip, |workspace, goal, _| {
        Ok([goal.term; 2].map(|term| exchange::show(&workspace.terms, term)))
    })
}

/// A copy of `rules` with only the lemmas of these names.
pub fn restricted(rules: &Rules, names: &HashSet<String>) -> Rules {
    let mut rules = rules.clone();
    rules.theory = Arc::new(rules.theory.filtered(|lemma| names.contains(&lemma.name)));
    rules
}
