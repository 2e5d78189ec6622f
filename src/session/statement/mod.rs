//! Turns the normal forms of a goal into edits of its own text, and decides whether to write them.
//!
//! The normal form of `(m:ℝ) - n ≥ 5` is `5 ≤ (↑m : ℤ) - ↑n`. Printing that would lose the author's
//! spelling, so we want the smallest edit instead, which gives `(m:ℤ) - n ≥ 5`. The steps are:
//!
//! 1. `untouched` and `orientation` undo the changes that have nothing to do with casts.
//! 2. `decidable` and the audit decide whether the statement must be left alone.
//! 3. `splice` proposes edits, with the help of `texts` and `wrapping`.
//! 4. `search` reads the edited goal again, because a small edit can change the type of text far
//!    from it. If the goal does not read as the normal form, it asks `splice` for coarser edits.

mod decidable;
mod orientation;
mod search;
mod splice;
mod texts;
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

/// Why a statement is not rewritten, although its casts could change.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum LeftAlone {
    /// Something depends on it as it is written.
    Needed(Dependent),
    /// The result rests on a guess about its text.
    Assumed,
    /// `audit` gives this warning. A rewrite would make the mistake look intended.
    Suspect(String),
    /// Its text cannot be edited so that it reads as its normal form, for this cause.
    Unwritable(&'static str),
}

impl LeftAlone {
    /// The note for the goal's JSON result. There is none for the reasons that a flag can override.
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
    /// `--write-assumed`: also write the results that rest on a guess.
    pub trusts_guesses: bool,
    /// `--break-proofs`: also rewrite the statements that something depends on.
    pub breaks_proofs: bool,
    pub used: &'a UsedTheorems,
}

/// The result for the target or for one hypothesis.
pub(super) struct PartResult<'a> {
    /// The index of the hypothesis, or `None` for the target.
    pub hypothesis: Option<usize>,
    pub outcome: &'a Outcome,
    /// Whether it is printed without the types of its casts.
    pub hides_types: bool,
}

/// The changes that the results make to the text of a goal.
pub(crate) struct StatementEdits {
    /// Edits of its original text, or why it is left alone. The list is empty if no cast went or
    /// moved.
    edits: Result<Vec<Edit>, LeftAlone>,
    rests_on_guess: bool,
}

/// The edits that give `parts` their results.
fn edits<'a>(
    workspace: &mut Workspace,
    input: &Input,
    goal: &Goal,
    parts: impl Iterator<Item = PartResult<'a>>,
    options: &Options,
) -> Result<Vec<Edit>, LeftAlone> {
    let to_write = |part: PartResult<'a>| {
        Some((untouched::term_to_write(workspace, part.outcome, options)?, part))
    };
    let parts: Vec<_> = parts.filter_map(to_write).collect();
    let Some(source) = input.lean().filter(|_| !parts.is_empty()) else { return Ok(Vec::new()) };
    let before = source.elaborate_with(workspace.store(), &goal.id, Detail::Origins);
    let before = before.or(Err(LeftAlone::Unwritable(search::NOT_FOUND)))?;
    let (findings, _) = audit::findings(workspace, input, &before);
    if let Some(warning) = findings.into_iter().find(|it| it.severity == Severity::Warning) {
        return Err(LeftAlone::Suspect(warning.reason));
    }
    let is_classical = source.open_namespaces().any(|name| name == "Classical");
    let mut lacks_instance = |(result, part): &(Term, PartResult)| {
        decidable::lacks_instance(workspace, goal, part.outcome.input, *result)
    };
    if !is_classical && parts.iter().any(&mut lacks_instance) {
        return Err(LeftAlone::Unwritable(
            "the result needs a `DecidableEq` or `Decidable` instance",
        ));
    }
    let edits = search::edits(workspace, input, &before, &parts);
    workspace.assume(&goal.instances);
    edits.map_err(LeftAlone::Unwritable)
}

impl StatementEdits {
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

    /// Returns whether there are edits, and the goal's text after them.
    pub fn applied_to(&self, input: &Input) -> Option<(bool, String)> {
        let read = || input.lean().map(|goal| &*goal.source.text);
        let text = input.original.as_ref().map(|original| &*original.text).or_else(read)?;
        let edits = self.edits.as_deref().unwrap_or_default();
        Some((!edits.is_empty(), edited(text, edits)))
    }

    pub fn note(&self) -> Option<String> {
        self.edits.as_ref().err()?.note()
    }

    /// The change to write back, if the `policy` allows it.
    pub fn change(self, input: &Input, policy: &Policy) -> Result<Change, LeftAlone> {
        let offset = input.original.as_ref().map_or(0, |original| original.offset);
        let in_input =
            |Edit { range, text }| Edit { range: range.start + offset..range.end + offset, text };
        if self.edits.as_ref().is_ok_and(Vec::is_empty) {
            return Ok(Change::Keep);
        }
        if !policy.breaks_proofs
            && let Some(dependent) = input.dependent(policy.used)
        {
            return Err(LeftAlone::Needed(dependent));
        }
        let edits = self.edits?;
        if self.rests_on_guess && !policy.trusts_guesses {
            return Err(LeftAlone::Assumed);
        }
        Ok(Change::Edit(edits.into_iter().map(in_input).collect()))
    }
}

/// The change to write back for a goal in the exchange format.
pub(crate) fn term_change(workspace: &mut Workspace, outcome: &Outcome) -> Change {
    let terms = &mut workspace.terms;
    if orientation::same(terms, outcome.input, outcome.normal) {
        return Change::Keep;
    }
    Change::Term(exchange::show(terms, outcome.normal))
}
