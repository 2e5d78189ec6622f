//! Joins the goals of all the inputs into one stream, and collects warnings about what else the
//! inputs hold.
//!
//! Reading a Lean file elaborates its declarations, which is much of the work on a folder. If only
//! the stream did that, one thread would read while the others waited. So while the stream is in
//! file 1, the workers already read the start of files 2 and 3 into queues. The stream empties each
//! queue when it gets there, and so the goals still come in the order of the inputs.

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

use super::{Failure, output};
use crate::error::Error;
use crate::input::{Input, InputItem, Inputs, OpaqueGoals, Row};

/// How far the workers may read ahead of the stream, in bytes for each thread.
const READ_AHEAD_BYTES: u64 = 1 << 17;
/// The most bytes that one file counts for, so that a large file does not stop the reading ahead.
const MAX_FILE_BYTES: u64 = READ_AHEAD_BYTES / 4;
/// The most goals of one file that are read ahead.
const READ_AHEAD_GOALS: usize = 512;
/// The most rows or files that one warning names.
const MAX_NAMES: usize = 100;

/// One input: a file, a pipe, or the text of an `-e`.
pub(super) struct OpenInput {
    pub goals: Inputs<'static>,
    /// Its size, unless it is a pipe or a terminal.
    pub bytes: Option<u64>,
    /// False if it was only found in a folder, which may well hold other data too.
    pub is_named: bool,
}

/// What a command that writes its input back does with one item of that input.
pub(super) enum Task {
    Solve(Input),
    /// The item belongs to another shard, so it is left out of the output.
    Omit(InputItem),
}

pub(super) struct Stream<I> {
    pub items: I,
    /// Advances as the inputs are read.
    pub progress: ProgressBar,
    /// Whether an input is a pipe or a terminal, whose writer may wait for each answer.
    pub is_interactive: bool,
    pub state: Arc<StreamState>,
}

impl<I> Stream<I> {
    pub fn map<J>(self, change: impl FnOnce(I) -> J) -> Stream<J> {
        let Self { items, progress, is_interactive, state } = self;
        Stream { items: change(items), progress, is_interactive, state }
    }
}

impl Stream<InputItems> {
    /// `skipped_files` names the files in folders that look like data, but are not read.
    pub fn new(inputs: Vec<OpenInput>, skipped_files: Vec<String>, progress: ProgressBar) -> Self {
        let is_interactive = inputs.iter().any(|input| input.bytes.is_none());
        let mut offset = 0;
        let queued = |OpenInput { goals, bytes, is_named }| {
            let start = offset;
            offset += bytes.unwrap_or_default().min(MAX_FILE_BYTES);
            let queue = Mutex::new(ItemQueue { read_ahead: VecDeque::new(), unread: Some(goals) });
            QueuedInput { start, is_named, queue }
        };
        let inputs = inputs.into_iter().map(queued).collect();
        let state = Arc::new(StreamState { inputs, skipped_files, ..StreamState::default() });
        let items = InputItems { state: state.clone(), goals: 0 };
        Stream { items, progress, is_interactive, state }
    }
}

/// How far the inputs have been read. The stream shares this with the workers.
#[derive(Default)]
pub(super) struct StreamState {
    inputs: Vec<QueuedInput>,
    /// The index of the input that the stream is in.
    current: AtomicUsize,
    /// The index of the last input that a worker has claimed for reading ahead.
    claimed: AtomicUsize,
    remarks: Mutex<Remarks>,
    skipped_files: Vec<String>,
    wholly_opaque: Arc<Mutex<OpaqueGoals>>,
}

struct QueuedInput {
    /// The size of all the inputs before it, each capped at [`MAX_FILE_BYTES`].
    start: u64,
    is_named: bool,
    queue: Mutex<ItemQueue>,
}

/// The items of one input that the stream has not handed on yet.
struct ItemQueue {
    read_ahead: VecDeque<InputItem>,
    /// The reader of the remaining items. It is dropped after the last item, to close its file.
    unread: Option<Inputs<'static>>,
}

impl ItemQueue {
    fn read(&mut self) -> Option<InputItem> {
        let item = self.unread.as_mut()?.next_item();
        if item.is_none() {
            self.unread = None;
        }
        item
    }

    fn fill(&mut self) {
        while self.read_ahead.len() < READ_AHEAD_GOALS
            && let Some(item) = self.read()
        {
            self.read_ahead.push_back(item);
        }
    }

    fn pop(&mut self) -> Option<InputItem> {
        let item = self.read_ahead.pop_front().or_else(|| self.read());
        if item.is_none() {
            self.read_ahead.shrink_to_fit();
        }
        item
    }
}

/// What the user is told about the inputs at the end of the run.
#[derive(Default)]
struct Remarks {
    has_goals: bool,
    rows_without_goal: usize,
    /// The names of the first rows without a goal.
    row_names: Vec<String>,
    unusable: Vec<UnusableInput>,
}

/// An input from which nothing could be read.
struct UnusableInput {
    error: Error,
    is_named: bool,
}

impl Remarks {
    fn add_row_without_goal(&mut self, row: &Row) {
        self.rows_without_goal += 1;
        if self.row_names.len() < MAX_NAMES {
            let place = &row.place;
            let name = row.name().map_or_else(|| place.to_string(), |it| format!("{it} ({place})"));
            self.row_names.push(name);
        }
    }

    /// An unusable input is an error if the user named it, or if no other input had a goal.
    /// Otherwise it just happened to lie in a folder, and gets a warning.
    fn report_unusable_inputs(mut self) -> Result<(), Failure> {
        self.unusable.sort_by_key(|input| !input.is_named);
        let Some(first) = self.unusable.first() else { return Ok(()) };
        let files = output::count(self.unusable.len(), "file");
        if self.has_goals && !first.is_named {
            let listed = self.unusable.iter().take(MAX_NAMES);
            let errors: String = listed.map(|input| format!("\n  {}", input.error)).collect();
            output::warn(format_args!("skipped {files} that cannot be used:{errors}"));
            return Ok(());
        }
        Err(Failure::Unusable(match self.unusable.len() {
            1 => first.error.to_string(),
            _ => format!("{}\n{files} in all cannot be used", first.error),
        }))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl StreamState {
    /// Reads the start of each input that the stream will soon reach, and that no other worker has
    /// claimed.
    pub fn read_ahead(&self, threads: usize) {
        let current = self.current.load(Relaxed);
        let Some(current_input) = self.inputs.get(current) else { return };
        let horizon = current_input.start + READ_AHEAD_BYTES * threads as u64;
        let is_near = |&index: &usize| self.inputs.get(index).is_some_and(|it| it.start < horizon);
        let after = |claimed: usize| claimed.max(current) + 1;
        let claim_next = |claimed| Some(after(claimed)).filter(is_near);
        while let Ok(previous) = self.claimed.fetch_update(Relaxed, Relaxed, claim_next) {
            lock(&self.inputs[after(previous)].queue).fill();
        }
    }

    /// The goals so far in which nothing was understood.
    pub fn wholly_opaque(&self) -> OpaqueGoals {
        lock(&self.wholly_opaque).clone()
    }

    /// Prints the warnings about the inputs, and returns the number of rows without a goal.
    pub fn finish(&self) -> Result<usize, Failure> {
        let remarks = std::mem::take(&mut *lock(&self.remarks));
        let rows_without_goal = remarks.rows_without_goal;
        if rows_without_goal > 0 {
            let rows = output::count(rows_without_goal, "row");
            let names = listed(&remarks.row_names, rows_without_goal);
            output::warn(format_args!("no goal in {rows}: {names}"));
        }
        if !self.skipped_files.is_empty() {
            let files = output::count(self.skipped_files.len(), "file");
            let names = listed(&self.skipped_files, self.skipped_files.len());
            output::warn(format_args!(
                "skipped {files} that may be data; name a file to read it: {names}"
            ));
        }
        remarks.report_unusable_inputs()?;
        Ok(rows_without_goal)
    }
}

/// Lists the first `names` of `count` things, as in `a, b, and 3 more`.
pub(super) fn listed(names: &[String], count: usize) -> String {
    let names = &names[..names.len().min(MAX_NAMES)];
    let more = (count > names.len()).then(|| format!(", and {} more", count - names.len()));
    names.join(", ") + &more.unwrap_or_default()
}

/// The goals of all the inputs in order, together with the rows that have no goal.
pub(super) struct InputItems {
    state: Arc<StreamState>,
    /// The number of goals that have been handed out.
    goals: usize,
}

impl Iterator for InputItems {
    type Item = InputItem;

    fn next(&mut self) -> Option<InputItem> {
        let StreamState { inputs, current, remarks, wholly_opaque, .. } = &*self.state;
        loop {
            let QueuedInput { queue, is_named, .. } = inputs.get(current.load(Relaxed))?;
            match lock(queue).pop() {
                Some(InputItem::Goal(mut input)) => {
                    if self.goals == 0 {
                        lock(remarks).has_goals = true;
                    }
                    input.count_if_opaque(wholly_opaque, self.goals);
                    self.goals += 1;
                    return Some(InputItem::Goal(input));
                }
                Some(InputItem::NoGoal { row, is_blank }) => {
                    lock(remarks).add_row_without_goal(&row);
                    return Some(InputItem::NoGoal { row, is_blank });
                }
                Some(InputItem::Unusable(_, error)) => {
                    lock(remarks).unusable.push(UnusableInput { error, is_named: *is_named });
                }
                None => _ = current.fetch_add(1, Relaxed),
            }
        }
    }
}
