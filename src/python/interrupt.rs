//! Runs native work so that Ctrl-C ends the call at once.
//!
//! Python handles a signal only on its main thread, and only when it is asked to. So the work runs
//! on a thread of its own, while the caller's thread waits without the GIL and keeps asking.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::limits;

/// The time between two looks for a signal.
const POLL: Duration = Duration::from_millis(50);

/// Tells the work that nobody waits for its result any more.
#[derive(Clone, Default)]
pub(super) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The result of `work`, or the exception of a signal handler. Work that is interrupted goes on in
/// the background until it next looks at its [`Interrupt`].
pub(super) fn interruptible<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Interrupt) -> T + Send + 'static,
) -> PyResult<T> {
    let interrupt = Interrupt::default();
    let (sender, receiver) = mpsc::channel();
    let watched = interrupt.clone();
    py.detach(move || {
        let thread = std::thread::Builder::new().stack_size(limits::THREAD_STACK_BYTES);
        thread.spawn(move || drop(sender.send(work(watched))))?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Ok(result),
                Err(mpsc::RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| interrupt.0.store(true, Ordering::Relaxed))?,
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "internal error in uncast; please report it",
                    ));
                }
            }
        }
    })
}
