//! The operations of the library, and the types that they return.
//!
//! A [`Session`] belongs to one thread. It takes one goal at a time, and carries its caches from
//! each goal to the next. Every operation goes through [`Session::open_in_detail`], which parses
//! the goal, provides enough stack, and turns a panic into an error for that goal alone.

pub(crate) mod agreement;
pub(crate) mod audited;
pub(crate) mod normalized;
pub(crate) mod parallel;
pub(crate) mod parts;
pub(crate) mod proved;
pub(crate) mod statement;

use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};

use crate::error::{Error, Result};
use crate::input::{ExtendedTheory, Input};
use crate::lean::{Detail, Elaborated};
use crate::limits;
use crate::rewrite::Workspace;
use crate::theory::Recorded;

/// Whether to read the `(expect …)` section of a goal in the exchange format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    Skip,
    Read,
}

/// Scratch storage and caches for one thread. Results do not depend on what it has seen before.
#[derive(Default)]
pub struct Session {
    workspace: Option<Workspace>,
    extended_theory: ExtendedTheory,
}

// A session throws its workspace away after a panic, so none is ever seen half changed.
impl UnwindSafe for Session {}
impl RefUnwindSafe for Session {}

impl Session {
    /// A session with empty caches.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like [`Session::open_as_read`], but first adds the untagged theorems among `names` to the
    /// rules.
    pub(crate) fn open_naming<'n, T>(
        &mut self,
        input: &Input,
        names: impl IntoIterator<Item = &'n str>,
        work: impl FnOnce(&mut Workspace, Elaborated) -> Result<T>,
    ) -> Result<T> {
        let input = limits::with_stack(|| self.extended_theory.of(input, names))?;
        self.open_as_read(&input, Answers::Skip, |workspace, read, _| work(workspace, read))
    }

    /// Parses a goal, assumes its instances, and calls `work` with all its readings. Its terms stay
    /// valid until the next goal is opened. `work` has enough stack for the deepest term, and a
    /// panic in it becomes an error.
    pub(crate) fn open_as_read<T>(
        &mut self,
        input: &Input,
        answers: Answers,
        work: impl FnOnce(&mut Workspace, Elaborated, Recorded) -> Result<T>,
    ) -> Result<T> {
        self.open_in_detail(input, answers, Detail::Terms, work)
    }

    /// Like [`Session::open_as_read`], but `detail` says how much the Lean reader is to record.
    pub(crate) fn open_in_detail<T>(
        &mut self,
        input: &Input,
        answers: Answers,
        detail: Detail,
        work: impl FnOnce(&mut Workspace, Elaborated, Recorded) -> Result<T>,
    ) -> Result<T> {
        let attempt = || {
            let workspace =
                self.workspace.get_or_insert_with(|| Workspace::new(input.theory.clone()));
            workspace.begin(&input.theory);
            let mut recorded = Recorded::default();
            let answers = (answers == Answers::Read).then_some(&mut recorded);
            let read = input.goal(workspace, answers, detail)?;
            workspace.assume(&read.goal.instances);
            work(workspace, read, recorded)
        };
        let outcome = limits::with_stack(|| catch_unwind(AssertUnwindSafe(attempt)));
        let result = outcome.unwrap_or_else(|_| {
            self.workspace = None;
            Err(Error::new("internal error: uncast failed on this goal; please report it"))
        });
        result.map_err(|error| error.at(&input.place))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, Rules, Session, Status};

    #[test]
    fn a_panic_costs_only_its_goal() {
        let input = Rules::empty().goals("g.sexp", &b"(goal g (term True))"[..]).next().unwrap();
        let mut session = Session::new();
        let error = session
            .open_as_read::<()>(&input, super::Answers::Skip, |_, _, _| panic!("a planted fault"))
            .unwrap_err();
        assert_eq!((error.line(), error.cause().starts_with("internal error")), (Some(1), true));
        assert_eq!(session.normalize(&input, &Options::default()).status, Status::Ok);
    }
}
