//! Walks one corpus as each of several rule sets reads it, a goal at a time.

use std::iter::Peekable;

use crate::input::Input;

/// One goal under each rule set. Only a declaration that some sets cannot read leaves gaps.
pub(crate) type Row = Vec<Option<Input>>;

/// Joins the streams by the places of their goals.
pub(crate) fn rows<I: Iterator<Item = Input>>(streams: Vec<I>) -> impl Iterator<Item = Row> {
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
