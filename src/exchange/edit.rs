//! Replaces the term of a goal in its text, and leaves the comments and the layout as they are.

/// The text of the goal `form`, with `term` in its `(term …)` section.
pub(crate) fn with_term(form: &[u8], term: &str) -> Vec<u8> {
    let mut depth = 0;
    let mut in_comment = false;
    let mut is_after_bracket = false;
    // Where the contents of the section start, once it is found.
    let mut start = None;
    for (at, &byte) in form.iter().enumerate() {
        in_comment = (in_comment || byte == b';') && !b"\r\n".contains(&byte);
        if in_comment || byte.is_ascii_whitespace() {
            continue;
        }
        match (byte, start) {
            (b'(', _) => depth += 1,
            (b')', Some(start)) if depth == 2 => {
                return [&form[..start], b" ", term.as_bytes(), &form[at..]].concat();
            }
            (b')', _) => depth -= 1,
            // No other section's name starts like this one.
            _ if depth == 2 && is_after_bracket && form[at..].starts_with(b"term") => {
                start = Some(at + "term".len());
            }
            _ => {}
        }
        is_after_bracket = byte == b'(';
    }
    form.to_vec()
}
