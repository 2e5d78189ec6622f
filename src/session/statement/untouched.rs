//! A part of a statement that has no cast stays as its author wrote it.
//!
//! The engines treat a numeral as a cast, so the normal form of `(n : ℝ) < 3 ∧ (7 / 6 : ℝ) > 1` has
//! its second half in ℚ. What is written back is `n < 3 ∧ (7 / 6 : ℝ) > 1`.

use super::orientation;
use crate::engine::{self, Options, Outcome};
use crate::limits;
use crate::rewrite::Workspace;
use crate::term::{Items, Term, Terms};

/// The term that the edited text is to read as, or `None` if the text can stay as it is.
pub(super) fn term_to_write(
    workspace: &mut Workspace,
    outcome: &Outcome,
    options: &Options,
) -> Option<Term> {
    let input = outcome.input;
    let terms = &mut workspace.terms;
    // Moving to another type, or rewriting with named lemmas, is meant to change more than casts.
    let is_about_casts = options.to.is_none() && options.extra_lemmas.is_empty();
    if is_about_casts && terms.casts(input) == 0 || orientation::same(terms, input, outcome.normal)
    {
        return None;
    }
    let normal = orientation::restored(terms, input, outcome.normal);
    let restored = if is_about_casts { with_cast_free_parts(terms, input, normal) } else { normal };
    if orientation::same(terms, input, restored) {
        return None;
    }
    // Subterms were paired by their places alone, so the engine has to confirm that they are equal.
    let is_equal =
        restored == normal || have_same_normal_form(workspace, [restored, normal], options);
    Some(if is_equal { restored } else { normal })
}

fn have_same_normal_form(workspace: &mut Workspace, terms: [Term; 2], options: &Options) -> bool {
    match terms.map(|term| engine::run(workspace, &[], term, options)) {
        [Ok(a), Ok(b)] => orientation::same(&mut workspace.terms, a.normal, b.normal),
        _ => false,
    }
}

/// `normal`, with each subterm of `input` that has no cast put back in its place. This stops at an
/// operator that has changed or is now in another type.
fn with_cast_free_parts(terms: &mut Terms, input: Term, normal: Term) -> Term {
    if input == normal || terms.casts(input) == 0 {
        return input;
    }
    let old = terms.owned_items(input);
    let new = terms.owned_items(normal);
    let has_same_operator = old.len() == new.len()
        && (0..old.len()).all(|at| !terms.is_fixed(old[0], at) || old[at] == new[at]);
    if !has_same_operator {
        return normal;
    }
    let pairs = old.into_iter().zip(new);
    let items: Items =
        limits::deeper(|| pairs.map(|(old, new)| with_cast_free_parts(terms, old, new)).collect());
    terms.list(&items)
}
