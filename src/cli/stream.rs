//! The goals of all the inputs as one stream, and what else was found in them.
//!
//! Reading a Lean file runs its declarations, which is much of the work on a folder. So the workers
//! read the next few files ahead, each on its own, and the stream hands their goals on in order.

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

use super::{Failure, output};
use crate::error::Error;
use crate::input::{Input, InputItem, Inputs};

/// Bytes of files that are read ahead for each thread, and what one file counts for at most.
const AHEAD_BYTES: u64 = 1 << 17;
const FILE_BYTES: u64 = AHEAD_BYTES / 4;
/// Goals of one file that are read ahead.
const AHEAD_GOALS: usize = 512;
/// The most rows or files that one warning names.
const NAMED: usize = 100;

/// One input.
pub(super) struct Origin {
    pub goals: Inputs<'static>,
    /// Its size, unless it is a pipe or a terminal.
    pub bytes: Option<u64>,
    /// False if it was only found in a folder, which may well hold other data too.
    pub is_named: bool,
}

/// What a command that writes its input back does with one item of it.
pub(super) enum Task {
    Solve(Input),
    /// The item belongs to another shard.
    Omit(InputItem),
}

pub(super) struct Stream<I> {
    pub items: I,
    /// Advances as the inputs are read.
    pub progress: ProgressBar,
    /// Whether an input is a pipe or a terminal, whose writer may wait for each answer.
    pub is_live: bool,
    pub reading: Arc<Reading>,
}

impl<I> Stream<I> {
    pub fn map<J>(self, change: impl FnOnce(I) -> J) -> Stream<J> {
        let Self { items, progress, is_live, reading } = self;
        Stream { items: change(items), progress, is_live, reading }
    }
}

impl Stream<Items> {
    /// `passed_over` names the files in folders that look like data, and are no inputs.
    pub fn new(origins: Vec<Origin>, passed_over: Vec<String>, progress: ProgressBar) -> Self {
        let (is_live, mut offset) = (origins.iter().any(|origin| origin.bytes.is_none()), 0);
        let slot = |Origin { goals, bytes, is_named }| {
            let start = offset;
            offset += bytes.unwrap_or_default().min(FILE_BYTES);
            Slot { start, is_named, entries: Mutex::new((VecDeque::new(), Some(goals))) }
        };
        let slots = origins.into_iter().map(slot).collect();
        let reading = Arc::new(Reading { slots, passed_over, ..Reading::default() });
        Stream {
            items: Items { reading: reading.clone(), has_goals: false },
            progress,
            is_live,
            reading,
        }
    }
}

/// How far the inputs are read. The stream shares it with the workers.
#[derive(Default)]
pub(super) struct Reading {
    slots: Vec<Slot>,
    /// The input that the stream is at, and the last one that a worker has taken to read ahead.
    current: AtomicUsize,
    taken: AtomicUsize,
    remarks: Mutex<Remarks>,
    passed_over: Vec<String>,
    /// The goals so far of which nothing was understood.
    pub wholly_kept: Arc<AtomicUsize>,
}

struct Slot {
    /// What the inputs before it count for together.
    start: u64,
    is_named: bool,
    /// The items that were read ahead, and the reader of the remaining ones.
    entries: Mutex<(VecDeque<InputItem>, Option<Inputs<'static>>)>,
}

#[derive(Default)]
struct Remarks {
    has_goals: bool,
    rows_without_goal: usize,
    their_names: Vec<String>,
    /// The inputs that nothing could be read from, each with whether it was named.
    unusable: Vec<(Error, bool)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Reading {
    /// Reads the start of the next input that nobody has taken, if the stream will soon be there.
    pub fn read_ahead(&self, threads: usize) {
        let current = self.current.load(Relaxed);
        let Some(at) = self.slots.get(current) else { return };
        let is_near = |&index: &usize| {
            let start = self.slots.get(index).map(|slot| slot.start);
            start.is_some_and(|start| start - at.start < AHEAD_BYTES * threads as u64)
        };
        let next = |taken: usize| taken.max(current) + 1;
        let take = |taken| Some(next(taken)).filter(is_near);
        while let Ok(taken) = self.taken.fetch_update(Relaxed, Relaxed, take) {
            let (ready, rest) = &mut *lock(&self.slots[next(taken)].entries);
            ready.extend(std::iter::from_fn(|| next_of(rest)).take(AHEAD_GOALS));
        }
    }

    /// Says what the inputs held beside goals, and gives the number of rows without one. It is an
    /// error if an input that was named is unusable, or all are.
    pub fn finish(&self) -> Result<usize, Failure> {
        let Remarks { has_goals, rows_without_goal, their_names, mut unusable } =
            std::mem::take(&mut *lock(&self.remarks));
        if rows_without_goal > 0 {
            let rows = output::count(rows_without_goal, "row");
            output::warn(format_args!(
                "no goal in {rows}: {}",
                listed(&their_names, rows_without_goal)
            ));
        }
        if !self.passed_over.is_empty() {
            let count = self.passed_over.len();
            let (files, names) = (output::count(count, "file"), listed(&self.passed_over, count));
            output::warn(format_args!(
                "passed over {files} that may be data; name a file to read it: {names}"
            ));
        }
        unusable.sort_by_key(|&(_, is_named)| !is_named);
        let Some((error, is_named)) = unusable.first() else { return Ok(rows_without_goal) };
        let files = output::count(unusable.len(), "file");
        if has_goals && !is_named {
            let errors = unusable.iter().take(NAMED).map(|(error, _)| format!("\n  {error}"));
            let errors: String = errors.collect();
            output::warn(format_args!("passed over {files} that cannot be used:{errors}"));
            return Ok(rows_without_goal);
        }
        let others =
            Some(format!("\n{files} in all cannot be used")).filter(|_| unusable.len() > 1);
        Err(Failure::Unusable(format!("{error}{}", others.unwrap_or_default())))
    }
}

/// `a, b, and 3 more`, for `count` things of which these are the first.
fn listed(names: &[String], count: usize) -> String {
    let names = &names[..names.len().min(NAMED)];
    let more = (count > names.len()).then(|| format!(", and {} more", count - names.len()));
    names.join(", ") + &more.unwrap_or_default()
}

/// The next item. After the last, the input is dropped, and its file is closed.
fn next_of(rest: &mut Option<Inputs>) -> Option<InputItem> {
    let item = rest.as_mut()?.next_item();
    rest.take_if(|_| item.is_none());
    item
}

/// The goals and the rows without one, of all the inputs in order.
pub(super) struct Items {
    reading: Arc<Reading>,
    has_goals: bool,
}

impl Iterator for Items {
    type Item = InputItem;

    fn next(&mut self) -> Option<InputItem> {
        let Reading { slots, current, remarks, wholly_kept, .. } = &*self.reading;
        loop {
            let slot = slots.get(current.load(Relaxed))?;
            let (ready, rest) = &mut *lock(&slot.entries);
            match ready.pop_front().or_else(|| next_of(rest)) {
                Some(InputItem::Goal(mut input)) => {
                    if !std::mem::replace(&mut self.has_goals, true) {
                        lock(remarks).has_goals = true;
                    }
                    input.count_if_kept(wholly_kept);
                    return Some(InputItem::Goal(input));
                }
                Some(InputItem::NoGoal { row, is_blank }) => {
                    let mut remarks = lock(remarks);
                    remarks.rows_without_goal += 1;
                    if remarks.their_names.len() < NAMED {
                        let (name, place) = (row.name(), &row.place);
                        let name =
                            name.map_or_else(|| place.to_string(), |it| format!("{it} ({place})"));
                        remarks.their_names.push(name);
                    }
                    return Some(InputItem::NoGoal { row, is_blank });
                }
                Some(InputItem::Unusable(_, error)) => {
                    lock(remarks).unusable.push((error, slot.is_named))
                }
                None => {
                    *ready = VecDeque::new();
                    current.fetch_add(1, Relaxed);
                }
            }
        }
    }
}
