//! Runs a batch of texts on threads that last for one call, so that a forked process has all it needs.

use std::convert::Infallible;
use std::num::NonZeroUsize;
use std::sync::Mutex;

use pyo3::prelude::*;

use super::interrupt::Interrupt;
use crate::error::Place;
use crate::input::{Input, Rules, Texts};
use crate::session::{Session, parallel};

/// Bytes of texts that a thread takes at once. A smaller batch is not worth a second thread.
const GROUP_BYTES: usize = 1 << 13;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Batch {
    /// Each text with its header.
    rows: Vec<(Option<String>, Option<String>)>,
    /// The name of the texts in results, and the number of the first.
    file: String,
    line: usize,
    assume_type: Option<String>,
    jobs: Option<NonZeroUsize>,
}

impl Batch {
    pub fn texts(&self) -> Vec<Option<String>> {
        self.rows.iter().map(|(text, _)| text.clone()).collect()
    }

    pub fn run<T: Send>(
        self,
        rules: &Rules,
        sessions: &Sessions,
        interrupt: &Interrupt,
        work: impl Fn(&mut Session, &Input) -> T + Sync,
    ) -> Vec<Vec<T>> {
        let bytes: usize = self.rows.iter().flat_map(|(text, _)| text).map(String::len).sum();
        let jobs = match bytes / GROUP_BYTES {
            0 | 1 => 1,
            groups => parallel::threads(self.jobs).min(groups),
        };
        let (mut texts, file) = (Texts::new(rules, self.assume_type.as_deref()), self.file.into());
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
            |loan: &mut Option<Loan>, goals: Vec<Input>| {
                let session = &mut loan.get_or_insert_with(|| sessions.lend()).session;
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

/// Sessions between calls: their caches make later goals several times faster. Nobody waits for
/// the lock, since a fork may have copied it while another thread held it.
#[derive(Default)]
pub(super) struct Sessions(Mutex<Vec<Session>>);

struct Loan<'a> {
    session: Session,
    from: &'a Sessions,
}

impl Sessions {
    fn lend(&self) -> Loan<'_> {
        let session = self.0.try_lock().ok().and_then(|mut idle| idle.pop());
        Loan { session: session.unwrap_or_default(), from: self }
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        if let Ok(mut idle) = self.from.0.try_lock() {
            idle.push(std::mem::take(&mut self.session));
        }
    }
}
