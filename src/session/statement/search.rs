//! Tries edits of a goal's text, from the smallest to the coarsest, until the text reads as the
//! normal form.
//!
//! All the changed parts are edited at once, and the whole goal is read again. Each part that does
//! not read as intended moves on to its next [`Strategy`]. The search fails when a part has none
//! left.

use std::cell::{Cell, OnceCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::splice::{Splicer, Strategy};
use super::texts::TermTexts;
use super::{PartResult, orientation};
use crate::input::{Edit, Input, edited, merged};
use crate::lean::{Elaborated, LeanGoal, Origins, Printer, names_in};
use crate::rewrite::Workspace;
use crate::term::Term;

pub(super) const NOT_FOUND: &str =
    "uncast could not write its normal form in a way that is sure to mean the same";

/// A part whose casts went or moved.
struct ChangedPart<'a> {
    result: &'a PartResult<'a>,
    origins: &'a Origins,
    /// The term that it is to read as.
    normal: Term,
    strategy: Strategy,
}

/// Finds edits of the original text of `input` after which each of `parts` reads as its term, or
/// says why there are none. `before` is the unedited goal, read with the origins of its subterms.
pub(super) fn edits(
    workspace: &mut Workspace,
    input: &Input,
    before: &Elaborated,
    parts: &[(Term, PartResult)],
) -> Result<Vec<Edit>, &'static str> {
    let (source, original) = input.lean().zip(input.original.as_ref()).ok_or(NOT_FOUND)?;
    let goal = &before.goal;
    let text = &*source.source.text;
    let mut changed = Vec::new();
    let mut mentions = None;
    for &(normal, ref result) in parts {
        let origins = &before.origins[result.hypothesis.map_or(0, |index| index + 1)];
        if let Some(index) = result.hypothesis {
            can_change(
                mentions.get_or_insert_with(|| last_mentions(source)),
                &goal.hyps[index].name,
                origins,
            )?;
        }
        changed.push(ChangedPart { result, origins, normal, strategy: Strategy::Ascriptions });
    }
    let mut lost_variable = None;
    loop {
        let each = changed.iter_mut().map(|part| part.edits(workspace, text, before));
        let edits = merged(each.collect::<Result<_, _>>()?).ok_or(NOT_FOUND)?;
        let mut edited_goal = source.clone();
        edited_goal.source.text = edited(text, &edits).into();
        let after = edited_goal.elaborate(workspace.store(), &goal.id).ok();
        // A theorem gets only the `variable`s that it mentions, so deleting `(n : R)` may drop `R`.
        if after.as_ref().is_some_and(|after| after.goal.vars.len() < before.goal.vars.len()) {
            lost_variable = Some("it would no longer mention one of its `variable`s");
        }
        let after = after.filter(|after| has_same_rest(workspace, before, after, &changed));
        let mut is_right = true;
        for part in &mut changed {
            if !after
                .as_ref()
                .is_some_and(|after| part.reads_correctly_in(workspace, before, after))
            {
                part.strategy =
                    part.strategy.coarser().ok_or(lost_variable.unwrap_or(NOT_FOUND))?;
                is_right = false;
            }
        }
        if is_right {
            return original.carry_over(text, &edits).ok_or("the edit would drop a comment");
        }
    }
}

/// The byte at which each name last occurs in a goal's statement.
fn last_mentions(goal: &LeanGoal) -> FxHashMap<&str, usize> {
    let text = &goal.source.text[..goal.proof_start().unwrap_or(goal.source.text.len())];
    let start = |name: &str| name.as_ptr().addr() - text.as_ptr().addr();
    names_in(text).map(|name| (name.split('.').next().unwrap_or(name), start(name))).collect()
}

/// Checks that the hypothesis `name` is written in the goal itself, and that the rest of the
/// statement does not use it as a proof.
fn can_change(
    mentions: &FxHashMap<&str, usize>,
    name: &str,
    origins: &Origins,
) -> Result<(), &'static str> {
    let own = origins.at(&[]).first().ok_or("a hypothesis that changes is a `variable`")?;
    match mentions.get(name).is_some_and(|&last| last >= own.bytes.end) {
        true => Err("a hypothesis that changes is used in it as a proof"),
        false => Ok(()),
    }
}

/// Whether the edit left everything but the `changed` parts as it was, and brought in no new guess.
fn has_same_rest(
    workspace: &mut Workspace,
    before: &Elaborated,
    after: &Elaborated,
    changed: &[ChangedPart],
) -> bool {
    let changed: FxHashSet<_> = changed.iter().map(|it| it.result.hypothesis).collect();
    let rest = |Elaborated { goal, values, .. }: &Elaborated| -> Vec<Term> {
        let hyps = goal.hyps.iter().enumerate().map(|(index, hyp)| (Some(index), hyp.proposition));
        let parts = hyps.chain([(None, goal.term)]);
        let parts = parts.filter(|part| !changed.contains(&part.0));
        let vars = goal.vars.iter().flat_map(|&(var, ty)| [var, ty]);
        let others = goal.instances.iter().chain(values).copied();
        vars.chain(others).chain(parts.map(|(_, term)| term)).collect()
    };
    let old = rest(before);
    let new = rest(after);
    let has_same_shape = old.len() == new.len() && before.hyps.len() == after.hyps.len();
    let has_new_guess = before.assumed.is_empty() && !after.assumed.is_empty();
    has_same_shape
        && !has_new_guess
        && old.into_iter().zip(new).all(|(a, b)| workspace.terms.same(a, b))
}

impl ChangedPart<'_> {
    /// The edits under the current strategy, or under the next coarser strategy that yields any.
    fn edits(
        &mut self,
        workspace: &Workspace,
        source: &str,
        read: &Elaborated,
    ) -> Result<Vec<Edit>, &'static str> {
        let terms = &workspace.terms;
        let input = self.result.outcome.input;
        let Self { origins, normal, result, .. } = *self;
        let printer = &|| {
            let printer = Printer::new(terms, &workspace.theory.signatures);
            let printer = printer.in_place_of(input, &read.style);
            if result.hides_types { printer.plain() } else { printer.with_ascribed_casts() }
        };
        loop {
            let strategy = self.strategy;
            let printed = Cell::new(0);
            let whole = OnceCell::new();
            let texts =
                TermTexts { terms, source, origins, input, normal, printer, printed, whole };
            match (Splicer { texts, strategy }).edits() {
                Some(edits) => return Ok(edits),
                None => self.strategy = strategy.coarser().ok_or(NOT_FOUND)?,
            }
        }
    }

    /// Whether this part of the edited goal `after` is the intended term. It may be ambiguous only
    /// if it was ambiguous `before`.
    fn reads_correctly_in(
        &self,
        workspace: &mut Workspace,
        before: &Elaborated,
        after: &Elaborated,
    ) -> bool {
        let (term, ambiguity, old_ambiguity) = match self.result.hypothesis {
            Some(at) => (after.goal.hyps[at].proposition, &after.hyps[at], &before.hyps[at]),
            None => (after.goal.term, &after.target, &before.target),
        };
        let others =
            ambiguity.iter().flat_map(|ambiguity| &ambiguity.readings).map(|reading| reading.0);
        let mut readings = std::iter::once(term).chain(others);
        let became_ambiguous = old_ambiguity.is_none() && ambiguity.is_some();
        !became_ambiguous
            && readings.any(|it| orientation::same(&mut workspace.terms, it, self.normal))
    }
}
