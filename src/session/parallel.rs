//! Spreads a stream of goals over threads, and hands the results on in input order.
//!
//! Memory does not grow with the stream: a worker takes new goals only while few results wait for
//! an earlier one.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::limits;

/// How many finished groups may wait for an earlier group, for each thread.
const MAX_WAITING_PER_THREAD: usize = 16;

/// More threads than this gain nothing, and each has caches of its own.
const THREADS_PER_CORE: usize = 4;

/// Takes the results of groups in any order, and passes them to `consume` in their original order.
struct Reorderer<T, F, E> {
    consume: F,
    /// The number of the group that is to be consumed next.
    next: usize,
    waiting: BTreeMap<usize, Vec<T>>,
    /// The error with which `consume` failed. All workers stop once it is set.
    error: Option<E>,
}

/// The number of threads: `jobs`, up to a limit, or else one for each core.
pub(crate) fn threads(jobs: Option<NonZeroUsize>) -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    jobs.map_or(cores, usize::from).min(cores * THREADS_PER_CORE)
}

/// Runs `work` on the items of `groups`, with a `State` for each thread, and gives each group's
/// results to `consume`. Stops early if that fails.
pub(crate) fn in_order<I, T: Send, State: Default, E: Send>(
    groups: impl Iterator<Item = Vec<I>> + Send,
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&mut State, I) -> T + Sync,
    consume: impl FnMut(Vec<T>) -> Result<(), E> + Send,
) -> Result<(), E> {
    let threads = threads(jobs);
    let source = Mutex::new(groups.fuse().enumerate());
    let reorderer =
        Mutex::new(Reorderer { consume, next: 0, waiting: BTreeMap::new(), error: None });
    let has_room = Condvar::new();
    let worker = || {
        let mut state = State::default();
        loop {
            let Some((number, group)) = lock(&source).next() else { break };
            let results = group.into_iter().map(|item| work(&mut state, item)).collect();
            let mut reorderer = lock(&reorderer);
            reorderer.accept(number, results);
            has_room.notify_all();
            let is_full = |reorderer: &mut Reorderer<T, _, E>| {
                reorderer.error.is_none()
                    && reorderer.waiting.len() > threads * MAX_WAITING_PER_THREAD
            };
            let reorderer =
                has_room.wait_while(reorderer, is_full).unwrap_or_else(PoisonError::into_inner);
            if reorderer.error.is_some() {
                break;
            }
        }
    };
    match pool(threads) {
        Some(pool) => drop(pool.broadcast(|_| worker())),
        None => limits::with_stack(worker),
    }
    lock(&reorderer).error.take().map_or(Ok(()), Err)
}

impl<T, F: FnMut(Vec<T>) -> Result<(), E>, E> Reorderer<T, F, E> {
    fn accept(&mut self, number: usize, results: Vec<T>) {
        debug_assert!(number >= self.next, "each group is delivered once");
        self.waiting.insert(number, results);
        while let Some(results) = self.waiting.remove(&self.next).filter(|_| self.error.is_none()) {
            self.next += 1;
            self.error = (self.consume)(results).err();
        }
    }
}

/// A pool of `threads` threads. If the system refuses that many, the number is halved until it
/// agrees. `None` means that the calling thread is to do the work alone.
fn pool(threads: usize) -> Option<ThreadPool> {
    let counts = std::iter::successors(Some(threads), |count| Some(count / 2))
        .take_while(|&count| count > 1);
    let build = |count| {
        ThreadPoolBuilder::new()
            .num_threads(count)
            .stack_size(limits::THREAD_STACK_BYTES)
            .build()
            .ok()
    };
    counts.into_iter().find_map(build)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Cuts `items` into groups that each weigh about `weight`. Threads take a group at a time, so they
/// seldom wait for a lock.
pub(crate) fn grouped<I>(
    mut items: impl Iterator<Item = I>,
    weight: usize,
    weigh: impl Fn(&I) -> usize,
) -> impl Iterator<Item = Vec<I>> {
    std::iter::from_fn(move || {
        let mut group = Vec::new();
        let mut total = 0;
        while total <= weight
            && let Some(item) = items.next()
        {
            total += weigh(&item).max(1);
            group.push(item);
        }
        (!group.is_empty()).then_some(group)
    })
}
