//! A result as a change to the goal's own text, and whether that is written back.
//!
//! A small edit can change the type of text far from it. So the edited goal is read again, and the
//! edits count only if it then is the normal form.

mod decidable;
mod search;
mod sides;
mod splice;
mod turn;
mod wrapping;

use crate::engine::Outcome;
use crate::exchange;
use crate::input::{Change, Edit, Input, edited};
use crate::lean::LeanGoal;
use crate::rewrite::Workspace;
use crate::theory::Goal;

/// Why a goal stays as it was, although its casts would change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Held {
    /// Its proof would no longer fit.
    HasProof,
    /// The result rests on a guess about its text.
    IsAssumed,
    /// Its text cannot be edited so that it reads as its normal form.
    IsUnwritable,
}

/// The result for the target, or for the hypothesis with this index.
pub(super) struct PartResult<'a> {
    pub hypothesis: Option<usize>,
    pub outcome: &'a Outcome,
    /// Whether it is printed without the types of its casts.
    pub hides_types: bool,
}

/// What the results for a goal of Lean text change in it.
pub(crate) struct Statement {
    /// Edits of its written text, none if no cast went or moved; or why there can be none.
    edits: Result<Vec<Edit>, &'static str>,
    rests_on_guess: bool,
}

impl Statement {
    pub(super) fn new<'a>(
        workspace: &mut Workspace,
        input: &Input,
        goal: &Goal,
        parts: impl Iterator<Item = PartResult<'a>>,
        rests_on_guess: bool,
    ) -> Self {
        let is_changed = |it: &PartResult| {
            !turn::same(&mut workspace.terms, it.outcome.input, it.outcome.normal)
        };
        let parts: Vec<_> = parts.filter(is_changed).collect();
        if parts.is_empty() {
            return Self { edits: Ok(Vec::new()), rests_on_guess };
        }
        if parts.iter().any(|it| decidable::lacks_instance(&workspace.terms, goal, it.outcome)) {
            return Self {
                edits: Err("the result needs an instance of `DecidableEq`"),
                rests_on_guess,
            };
        }
        let edits = search::edits(workspace, input, goal, &parts);
        workspace.assume(&goal.instances);
        Self { edits, rests_on_guess }
    }

    /// Whether there are edits, and the goal's text after them.
    pub fn applied_to(&self, input: &Input) -> Option<(bool, String)> {
        let read = || input.lean().map(|goal| &*goal.source.text);
        let text = input.written.as_ref().map(|written| &*written.text).or_else(read)?;
        let edits = self.edits.as_deref().unwrap_or_default();
        Some((!edits.is_empty(), edited(text, edits)))
    }

    pub fn note(&self) -> Option<String> {
        self.edits.as_ref().err().map(|cause| format!("the statement is left as it was: {cause}"))
    }

    /// What it changes in the input. With `trusts_guesses`, one that rests on a guess may too.
    pub fn change(self, input: &Input, trusts_guesses: bool) -> Result<Change, Held> {
        let offset = input.written.as_ref().map_or(0, |written| written.offset);
        let shifted =
            |Edit { range, text }| Edit { range: range.start + offset..range.end + offset, text };
        match self.edits {
            Ok(edits) if edits.is_empty() => Ok(Change::Keep),
            _ if input.lean().is_some_and(has_proof) => Err(Held::HasProof),
            Err(_) => Err(Held::IsUnwritable),
            Ok(_) if self.rests_on_guess && !trusts_guesses => Err(Held::IsAssumed),
            Ok(edits) => Ok(Change::Edit(edits.into_iter().map(shifted).collect())),
        }
    }
}

/// What a result changes in a goal of the exchange format.
pub(crate) fn term_change(workspace: &mut Workspace, outcome: &Outcome) -> Change {
    let terms = &mut workspace.terms;
    if turn::same(terms, outcome.input, outcome.normal) {
        return Change::Keep;
    }
    Change::Term(exchange::show(terms, outcome.normal))
}

/// Whether there is more after the statement than `:= by sorry`.
fn has_proof(goal: &LeanGoal) -> bool {
    let proof = goal.proof_start().map_or("", |start| &goal.source.text[start..]);
    let mut words = proof.trim_start().trim_start_matches(":=").split_whitespace();
    words.any(|word| !matches!(word, "by" | "sorry" | "admit"))
}
