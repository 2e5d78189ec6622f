//! The names that users give to fields, such as `messages.1.content`.
//!
//! A dot leads into an object. At an array, a number picks one item, counted from 0, or from the end
//! if it is negative. Without a number, the path leads through every item.

/// The index that `path` starts with, in an array of `length` items, and the rest of the path. The
/// index is `length` if there is no such item.
pub(super) fn index(path: &str, length: usize) -> Option<(usize, &str)> {
    let (first, rest) = path.split_once('.').unwrap_or((path, ""));
    let index = match first.parse::<isize>().ok()? {
        from_end @ ..0 => length.checked_add_signed(from_end),
        index => Some(index.unsigned_abs()),
    };
    Some((index.unwrap_or(length).min(length), rest))
}

/// The rest of `path`, if it starts with the field `name`.
pub(super) fn after<'p>(path: &'p str, name: &str) -> Option<&'p str> {
    let rest = path.strip_prefix(name)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix('.') }
}
