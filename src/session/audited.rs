//! The result of `audit`, as plain data.

use serde::Serialize;

use super::normalized::Status;
use super::{Answers, Session};
use crate::audit::{Finding, FindingKind, Severity, all_findings};
use crate::error::Error;
use crate::input::Input;
use crate::lean::Detail;

/// A goal's audit. It serializes to the JSON that the command writes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Audited {
    /// The goal's name.
    pub id: String,
    /// The name of the input.
    pub file: String,
    /// The line where the goal or its row starts. In a refusal, the line of the fault.
    pub line: usize,
    /// [`Status::Limit`] if the work ran out before every operation was judged.
    pub status: Status,
    /// Warnings and notes, in the order of the statement.
    pub findings: Vec<Finding>,
    /// The guesses about Lean text that the findings rest on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    /// Why the goal was refused.
    #[serde(serialize_with = "crate::error::as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

impl Audited {
    /// The findings that are very likely mistakes.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Warning)
    }
}

/// Looks for arithmetic in a goal that truncates by mistake, for a counterexample, and for hypotheses
/// that contradict each other.
///
/// ```
/// use uncast::{Rules, Session};
///
/// let goal = Rules::bundled().statement("(x : ℝ) (h : x = 8) : x ^ (1 / 3) = 2").next().unwrap();
/// let audited = uncast::audit(&mut Session::new(), &goal);
/// let warning = audited.warnings().next().unwrap();
/// assert_eq!(warning.reason, "`1 / 3` is rounded to 0");
/// assert_eq!(warning.mend, "write `(1 / 3 : ℝ)`");
/// ```
pub fn audit(session: &mut Session, input: &Input) -> Audited {
    let found = session.open_in_detail(input, Answers::Skip, Detail::Origins, |space, read, _| {
        if let Some(source) = input.lean().map(|lean| &lean.source) {
            let kinds = FindingKind::ALL.map(FindingKind::name);
            source.ignored.check(&kinds).map_err(|error| error.at(&source.place))?;
        }
        let (findings, is_complete) = all_findings(space, input, &read);
        let status = if is_complete { Status::Ok } else { Status::Limit };
        Ok((findings, status, read.assumed))
    });
    let ((findings, status, assumed), error) = match found {
        Ok(found) => (found, None),
        Err(error) => ((Vec::new(), Status::Error, Vec::new()), Some(error)),
    };
    let (file, line) = input.location(error.as_ref());
    Audited { id: input.id(), file, line, status, findings, assumed, error }
}
