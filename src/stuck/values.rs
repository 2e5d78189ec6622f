//! Asks arithmetic about a condition at the position of a cast: whether it holds, or where it
//! fails.

use super::words::display_at;
use crate::arith::{self, Context, Work};
use crate::rewrite::Workspace;
use crate::term::Term;
use crate::theory::Hypothesis;

/// The most values that are shown for one condition.
const SHOWN: usize = 12;

/// A position in the closed term `root`. A condition may use the variables that are bound there.
#[derive(Clone, Copy)]
pub(super) struct CastPosition<'a> {
    pub hyps: &'a [Hypothesis],
    pub root: Term,
    pub path: &'a [u32],
}

impl<'a> CastPosition<'a> {
    /// What is known at the position, and `condition` as a closed term. `None` if it cannot be
    /// closed.
    fn open(self, workspace: &mut Workspace, condition: Term) -> Option<(Context<'a>, Term)> {
        let terms = &mut workspace.terms;
        let mut context = Context::new(self.hyps);
        context.subjects.push(self.root);
        context.descend(terms, self.root, self.path);
        let condition = context.open(terms, condition);
        (!terms.has_meta(condition) && terms.loose(condition) == 0).then_some((context, condition))
    }

    pub fn proves(self, workspace: &mut Workspace, condition: Term) -> bool {
        self.open(workspace, condition).is_some_and(|(context, condition)| {
            arith::prove(workspace, &context, condition, &mut Work::default()).is_some()
        })
    }

    /// Terms with their values, in Lean's notation, at which all that is known holds and
    /// `condition` fails.
    pub fn breaking(self, workspace: &mut Workspace, condition: Term) -> Option<Vec<[String; 2]>> {
        let (context, condition) = self.open(workspace, condition)?;
        let found =
            arith::find_counterexample(workspace, &context, condition, &mut Work::default())?;
        if !found.is_certain || found.values.len() > SHOWN {
            return None;
        }
        let show = |(term, value): &(Term, _)| {
            let term = workspace.terms.as_cast(*term).map_or(*term, |cast| cast.operand);
            let term = context.close(&mut workspace.terms, term, 0);
            [display_at(workspace, (self.root, self.path), term), format!("{value}")]
        };
        Some(found.values.iter().map(show).collect())
    }
}
