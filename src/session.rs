//! A worker: takes goals one at a time, and keeps its caches from each to the next.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::check::{Checker, Claim};
use crate::engine::Options;
use crate::error::{Error, Result};
use crate::input::{Extension, Input};
use crate::limits;
use crate::report::agreement;
use crate::report::normalized::{Normalized, Solved};
use crate::report::proved::{self, Attempt, Proved};
use crate::rewrite::Workspace;
use crate::syntax::lean::Elaborated;
use crate::theory::{Goal, Recorded};

/// Whether the answers that are recorded with a goal are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    Skip,
    Read,
}

/// Scratch storage and caches for one thread. Results do not depend on what it has seen before.
#[derive(Default)]
pub struct Session {
    workspace: Option<Workspace>,
    extension: Extension,
}

impl Session {
    /// A session with empty caches.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rewrites a goal's casts. A goal that is refused gets a result with the error.
    pub fn normalize(&mut self, input: &Input, options: &Options) -> Normalized {
        let normalized = self.open_naming(input, options.extra_names(), |workspace, goal| {
            Ok(Solved::new(workspace, goal, options)?.record(workspace, options))
        });
        normalized.unwrap_or_else(|error| Normalized::refused(input.id(), error))
    }

    /// Runs a theorem's tactics, or `exact_mod_cast` on a goal with a `from`.
    pub fn prove(&mut self, input: &Input, options: &Options) -> Proved {
        let proved = self.open_as_read(input, Answers::Skip, |workspace, read, _| {
            Ok(Attempt::new(workspace, input, read, options)?.record(workspace, options.proof))
        });
        proved.unwrap_or_else(|error| Proved::refused(input.id(), error))
    }

    /// Checks one saved result, a line of JSON, against its goal and the rules.
    ///
    /// # Errors
    /// Why the proof is refused, with the number of the step.
    pub fn check(&mut self, input: &Input, result: &str) -> Result<(), Error> {
        self.check_claim(input, &Claim::parse(result)?)
    }

    pub(crate) fn check_claim(&mut self, input: &Input, claim: &Claim) -> Result<()> {
        self.open_naming(input, claim.lemmas(), |workspace, read| {
            proved::check_claim(workspace, input, read, claim)
        })
    }

    /// Parses a goal, assumes its instances, and hands it to `work`. Terms are valid until the
    /// next call. `work` has stack for the deepest term, and a panic in it costs this goal alone.
    /// A goal whose result depends on how its text is read is an error.
    pub(crate) fn open<T>(
        &mut self,
        input: &Input,
        answers: Answers,
        work: impl FnOnce(&mut Workspace, Goal, Recorded) -> Result<T>,
    ) -> Result<T> {
        self.open_as_read(input, answers, |workspace, read, recorded| {
            let (goal, _) = agreement::settled(workspace, read)?;
            work(workspace, goal, recorded)
        })
    }

    /// As [`Session::open_as_read`], with the untagged theorems among `names` added to the rules.
    pub(crate) fn open_naming<'n, T>(
        &mut self,
        input: &Input,
        names: impl IntoIterator<Item = &'n str>,
        work: impl FnOnce(&mut Workspace, Elaborated) -> Result<T>,
    ) -> Result<T> {
        let input = limits::with_stack(|| self.extension.of(input, names))?;
        self.open_as_read(&input, Answers::Skip, |workspace, read, _| work(workspace, read))
    }

    /// As [`Session::open`], with all the readings of the goal.
    pub(crate) fn open_as_read<T>(
        &mut self,
        input: &Input,
        answers: Answers,
        work: impl FnOnce(&mut Workspace, Elaborated, Recorded) -> Result<T>,
    ) -> Result<T> {
        let attempt = || {
            let workspace =
                self.workspace.get_or_insert_with(|| Workspace::new(input.theory.clone()));
            workspace.begin(&input.theory);
            let mut recorded = Recorded::default();
            let read =
                input.goal(workspace, (answers == Answers::Read).then_some(&mut recorded))?;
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

impl Workspace {
    /// The checker, over this workspace's terms.
    pub(crate) fn checker<'a>(&'a mut self, goal: &'a Goal) -> Checker<'a> {
        Checker { terms: &mut self.terms, solver: &mut self.solver, theory: &self.theory, goal }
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
            .open::<()>(&input, super::Answers::Skip, |_, _, _| panic!("a planted fault"))
            .unwrap_err();
        assert_eq!((error.line(), error.cause().starts_with("internal error")), (Some(1), true));
        assert_eq!(session.normalize(&input, &Options::default()).status, Status::Ok);
    }
}
