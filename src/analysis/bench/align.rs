//! Each rule set reads the corpus for itself. This module pairs up the goals of those streams.

use std::iter::Peekable;

use crate::input::Input;

/// The same goal as each rule set reads it. An entry is `None` if that set has no goal at this
/// place, which happens where only some sets fail to read a declaration.
pub(crate) type AlignedGoals = Vec<Option<Input>>;

/// Merges the streams by file and line.
pub(crate) fn rows<I: Iterator<Item = Input>>(
    streams: Vec<I>,
) -> impl Iterator<Item = AlignedGoals> {
    let mut streams: Vec<Peekable<I>> = streams.into_iter().map(Iterator::peekable).collect();
    let mut file = None;
    std::iter::from_fn(move || {
        let heads = streams.iter_mut().filter_map(|stream| Some(&stream.peek()?.place));
        let next = heads.min_by_key(|it| (Some(&it.file) != file.as_ref(), it.line))?.clone();
        let row = streams.iter_mut().map(|stream| stream.next_if(|input| input.place == next));
        let row = row.collect();
        file = Some(next.file);
        Some(row)
    })
}
