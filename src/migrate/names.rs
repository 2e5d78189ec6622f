//! The words and the variables in a term: what two readings of one text must have in common.

use crate::term::{BODY, Expr, Term, Terms, sym};

/// The text that a constant's name holds. Kept text is spelled `⟦text⟧tag`.
pub(super) fn text_of(terms: &Terms, constant: Term) -> &str {
    let name = terms.text(constant);
    let kept = name.strip_prefix(sym::OPAQUE_PREFIX).and_then(|rest| rest.rsplit_once('⟧'));
    kept.map_or(name, |(text, _)| text)
}

/// The numbers and the components of names in a text. A hole such as `◻65◻` holds none.
pub(super) fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    let outside_holes: Vec<&str> = text.split('◻').step_by(2).collect();
    let words = outside_holes.into_iter().flat_map(|part| part.split(|c| !is_in_word(c)));
    words.filter(|word| !word.is_empty())
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// The last component of the name of the function that `term` applies. `None` for a notation.
pub(super) fn function_name(terms: &Terms, term: Term) -> Option<&str> {
    if let (sym::CAST_FN | sym::ASCRIBE, &[_, function, ..]) =
        (terms.head(term), terms.arguments(term))
    {
        return function_name(terms, function);
    }
    let text = text_of(terms, terms.head(term));
    // `◼` is a hole for a variable, and `␣` a space.
    let name = text.trim_start_matches('◼').trim_end_matches(['◼', '◾', '␣']);
    words(name).next_back().filter(|_| name.chars().all(|c| is_in_word(c) || c == '.'))
}

/// Whether `word` is a part of any atom of `term`.
pub(super) fn has_word(terms: &Terms, term: Term, word: &str) -> bool {
    terms.any(term, &mut |atom| words(text_of(terms, atom)).any(|it| it == word))
}

/// The variables that are free in `term`, with or without those in its fixed arguments.
pub(super) fn variables(terms: &mut Terms, term: Term, with_fixed: bool) -> Vec<Term> {
    let (mut found, mut waiting) = (Vec::new(), vec![(term, 0)]);
    while let Some((term, depth)) = waiting.pop() {
        match terms.view(term) {
            Expr::Local if term != sym::UNKNOWN => found.push(term),
            Expr::Bound(index) if index >= depth => found.push(terms.var(index - depth)),
            _ => {}
        }
        let (head, binds) = (terms.head(term), terms.as_binder(term).is_some());
        for (index, &item) in terms.items(term).iter().enumerate() {
            if with_fixed || index == 0 || !terms.is_fixed(head, index) {
                waiting.push((item, depth + u32::from(binds && index == BODY)));
            }
        }
    }
    found
}
