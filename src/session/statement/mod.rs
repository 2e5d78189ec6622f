//! A result as a change to the goal's own text, and whether that is written back.
//!
//! A small edit can change the type of text far from it. So the edited goal is read again, and the
//! edits count only if it then is the normal form.

mod decidable;
mod search;
mod sides;
mod splice;
mod turn;
mod untouched;
mod wrapping;

use crate::audit::{self, Severity};
use crate::engine::{Options, Outcome};
use crate::exchange;
use crate::input::{Change, Dependent, Edit, Input, UsedTheorems, edited};
use crate::lean::Detail;
use crate::rewrite::Workspace;
use crate::term::Term;
use crate::theory::Goal;

/// Why a goal stays as it was, although its casts would change.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Held {
    /// Something depends on it as it is written.
    Needed(Dependent),
    /// The result rests on a guess about its text.
    Assumed,
    /// `audit` gives this warning. A rewrite would make the mistake look intended.
    Suspect(String),
    /// Its text cannot be edited so that it reads as its normal form, for this cause.
    Unwritable(&'static str),
}

impl Held {
    /// What the goal's record says, if the reason lies in the statement itself.
    pub fn note(&self) -> Option<String> {
        let cause = match self {
            Self::Needed(_) | Self::Assumed => return None,
            Self::Suspect(warning) => &format!("`audit` warns that {warning}"),
            Self::Unwritable(cause) => *cause,
        };
        Some(format!("the statement is left as it was: {cause}"))
    }
}

/// Which results the user wants written back.
pub(crate) struct Policy<'a> {
    /// Whether that includes the results that rest on a guess.
    pub trusts_guesses: bool,
    /// Whether that includes the statements that something depends on.
    pub breaks_proofs: bool,
    pub used: &'a UsedTheorems,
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
    edits: Result<Vec<Edit>, Held>,
    rests_on_guess: bool,
}

/// The edits that give `parts` their results.
fn edits<'a>(
    workspace: &mut Workspace,
    input: &Input,
    goal: &Goal,
    parts: impl Iterator<Item = PartResult<'a>>,
    options: &Options,
) -> Result<Vec<Edit>, Held> {
    let to_write = |part: PartResult<'a>| {
        Some((untouched::term_to_write(workspace, part.outcome, options)?, part))
    };
    let parts: Vec<_> = parts.filter_map(to_write).collect();
    let Some(source) = input.lean().filter(|_| !parts.is_empty()) else { return Ok(Vec::new()) };
    let before = source.elaborate_with(workspace.store(), &goal.id, Detail::Origins);
    let before = before.or(Err(Held::Unwritable(search::NOT_FOUND)))?;
    let (findings, _) = audit::findings(workspace, input, &before);
    if let Some(warning) = findings.into_iter().find(|it| it.severity == Severity::Warning) {
        return Err(Held::Suspect(warning.reason));
    }
    let is_classical = source.open_namespaces().any(|name| name == "Classical");
    let mut lacks_instance = |(result, part): &(Term, PartResult)| {
        decidable::lacks_instance(workspace, goal, part.outcome.input, *result)
    };
    if !is_classical && parts.iter().any(&mut lacks_instance) {
        return Err(Held::Unwritable("the result needs a `DecidableEq` or `Decidable` instance"));
    }
    let edits = search::edits(workspace, input, &before, &parts);
    workspace.assume(&goal.instances);
    edits.map_err(Held::Unwritable)
}

impl Statement {
    pub(super) fn new<'a>(
        workspace: &mut Workspace,
        input: &Input,
        goal: &Goal,
        parts: impl Iterator<Item = PartResult<'a>>,
        options: &Options,
        rests_on_guess: bool,
    ) -> Self {
        Self { edits: edits(workspace, input, goal, parts, options), rests_on_guess }
    }

    /// Whether there are edits, and the goal's text after them.
    pub fn applied_to(&self, input: &Input) -> Option<(bool, String)> {
        let read = || input.lean().map(|goal| &*goal.source.text);
        let text = input.written.as_ref().map(|written| &*written.text).or_else(read)?;
        let edits = self.edits.as_deref().unwrap_or_default();
        Some((!edits.is_empty(), edited(text, edits)))
    }

    pub fn note(&self) -> Option<String> {
        self.edits.as_ref().err()?.note()
    }

    /// What it changes in the input.
    pub fn change(self, input: &Input, policy: &Policy) -> Result<Change, Held> {
        let offset = input.written.as_ref().map_or(0, |written| written.offset);
        let shifted =
            |Edit { range, text }| Edit { range: range.start + offset..range.end + offset, text };
        if self.edits.as_ref().is_ok_and(Vec::is_empty) {
            return Ok(Change::Keep);
        }
        if !policy.breaks_proofs
            && let Some(dependent) = input.dependent(policy.used)
        {
            return Err(Held::Needed(dependent));
        }
        let edits = self.edits?;
        if self.rests_on_guess && !policy.trusts_guesses {
            return Err(Held::Assumed);
        }
        Ok(Change::Edit(edits.into_iter().map(shifted).collect()))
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
