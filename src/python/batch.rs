//! Runs a batch of texts in parallel. The threads live for one call only, because a process that
//! Python forks would not inherit the threads of a global pool.

use std::convert::Infallible;
use std::num::NonZeroUsize;
use std::sync::Mutex;

use pyo3::prelude::*;

use super::interrupt::Interrupt;
use crate::error::Place;
use crate::input::{Input, Rules, Texts};
use crate::session::{Session, parallel};

/// A thread takes texts in groups of about this many bytes.
const GROUP_BYTES: usize = 1 << 13;

/// The texts of one call, as `_batch.py` passes them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Batch {
    /// Each text with its header.
    rows: Vec<(Option<String>, Option<String>)>,
    /// The file name that results carry.
    file: String,
    /// The line number of the first text. Each further text counts as the next line.
    line: usize,
    assume_type: Option<String>,
    jobs: Option<NonZeroUsize>,
}

impl Batch {
    pub fn texts(&self) -> Vec<Option<String>> {
        self.rows.iter().map(|(text, _)| text.clone()).collect()
    }

    /// Runs `work` on every goal, and returns the answers grouped by text. It stops early, with
    /// incomplete answers, if `interrupt` is raised.
    pub fn run<T: Send>(
        self,
        rules: &Rules,
        sessions: &SessionPool,
        interrupt: &Interrupt,
        work: impl Fn(&mut Session, &Input) -> T + Sync,
    ) -> Vec<Vec<T>> {
        let bytes: usize = self.rows.iter().flat_map(|(text, _)| text).map(String::len).sum();
        let jobs = match bytes / GROUP_BYTES {
            0 | 1 => 1,
            groups => parallel::threads(self.jobs).min(groups),
        };
        let mut texts = Texts::new(rules, self.assume_type.as_deref());
        let file = self.file.into();
        let rows = self.rows.into_iter().take_while(|_| !interrupt.is_raised());
        let rows = rows.zip(self.line..).map(|((text, header), line)| {
            let place = Place { file: Clone::clone(&file), line };
            texts.goals(header.as_deref(), &text.unwrap_or_default(), &place)
        });
        let weigh = |goals: &Vec<Input>| goals.iter().map(Input::bytes).sum();
        let mut answers = Vec::new();
        let Ok(()) = parallel::in_order(
            parallel::grouped(rows, GROUP_BYTES, weigh),
            NonZeroUsize::new(jobs),
            |pooled: &mut Option<PooledSession>, goals: Vec<Input>| {
                let session = &mut pooled.get_or_insert_with(|| sessions.take()).session;
                let goals = goals.iter().take_while(|_| !interrupt.is_raised());
                goals.map(|input| work(session, input)).collect()
            },
            |group| {
                answers.extend(group);
                Ok::<(), Infallible>(())
            },
        );
        answers
    }
}

/// Sessions that are stored between calls, because their caches make later goals several times
/// faster. The lock is only ever tried and never waited for: a fork may have copied it while
/// another thread held it.
#[derive(Default)]
pub(super) struct SessionPool(Mutex<Vec<Session>>);

/// A session that goes back into its pool when it is dropped.
struct PooledSession<'a> {
    session: Session,
    pool: &'a SessionPool,
}

impl SessionPool {
    fn take(&self) -> PooledSession<'_> {
        let session = self.0.try_lock().ok().and_then(|mut idle| idle.pop());
        PooledSession { session: session.unwrap_or_default(), pool: self }
    }
}

impl Drop for PooledSession<'_> {
    fn drop(&mut self) {
        if let Ok(mut idle) = self.pool.0.try_lock() {
            idle.push(std::mem::take(&mut self.session));
        }
    }
}
