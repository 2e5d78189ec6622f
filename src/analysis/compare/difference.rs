//! Says where two forms differ: in which subterms, after which pass, and at which values.

use fastrand::Rng;
use serde::Serialize;

use super::side::SideResult;
use crate::rewrite::Workspace;
use crate::sample::Assignment;
use crate::stuck::display_at;
use crate::term::{Term, Terms, sym};
use crate::theory::Goal;

/// The most differing subterms that are listed for one pair of forms.
const LISTED: usize = 16;
/// How many random assignments are tried to tell two forms apart.
const DRAWS: i32 = 200;

/// A position where the two forms have different operators, with the subterms there in Lean's
/// notation.
#[derive(Serialize)]
pub(crate) struct Difference {
    pub path: Vec<u32>,
    pub left: String,
    pub right: String,
}

/// The outermost places where the forms differ, from left to right.
pub(super) fn subterms(workspace: &mut Workspace, forms: [Term; 2]) -> Vec<Difference> {
    let mut found = Vec::new();
    collect(&mut workspace.terms, forms, &mut Vec::new(), &mut found);
    let describe = |(path, subterms): (Vec<u32>, [Term; 2])| {
        let [left, right] =
            [0, 1].map(|side| display_at(workspace, (forms[side], &path), subterms[side]));
        Difference { path, left, right }
    };
    found.into_iter().map(describe).collect()
}

fn collect(
    terms: &mut Terms,
    [a, b]: [Term; 2],
    path: &mut Vec<u32>,
    found: &mut Vec<(Vec<u32>, [Term; 2])>,
) {
    if found.len() == LISTED || terms.same(a, b) {
        return;
    }
    if terms.skeleton(a) != terms.skeleton(b) {
        return found.push((path.clone(), [a, b]));
    }
    for (index, operand) in terms.operands(a).collect::<Vec<_>>() {
        path.push(index as u32);
        collect(terms, [operand, terms.items(b)[index]], path, found);
        path.pop();
    }
}

/// The first pass after which the sides hold different terms, if both have passes.
pub(super) fn first_pass(terms: &mut Terms, [left, right]: &[SideResult; 2]) -> Option<u8> {
    let is_loose = left.has_passes_from_proof || right.has_passes_from_proof;
    for (pass, pair) in (1..).zip(left.passes.into_iter().zip(right.passes)) {
        let mut pair = [pair.0?, pair.1?];
        if is_loose {
            pair = pair.map(|term| with_plain_numerals(terms, term));
        }
        if !terms.same(pair[0], pair[1]) {
            return Some(pass);
        }
    }
    (!terms.same(left.normal, right.normal)).then_some(4)
}

/// `term` with `(2 : ℝ)` for each `↑(2 : ℕ)`.
fn with_plain_numerals(terms: &mut Terms, term: Term) -> Term {
    let term = terms.map_items(term, |terms, item, _| with_plain_numerals(terms, item));
    let numeral = terms.as_cast(term).and_then(|cast| {
        let (digits, _) = terms.as_numeral(cast.operand)?;
        Some([sym::NUMERAL, digits, cast.to])
    });
    numeral.map_or(term, |items| terms.list(&items))
}

/// Describes values that meet the hypotheses and at which the two forms differ, if random search
/// finds any.
pub(super) fn counterexample(terms: &Terms, goal: &Goal, forms: [Term; 2]) -> Option<String> {
    let mut rng = Rng::with_seed(0);
    let hyps: Vec<Term> = goal.hyps.iter().map(|hyp| hyp.proposition).collect();
    (0..DRAWS).find_map(|draw| {
        let values = Assignment::random(terms, &goal.vars, &mut rng, 1 + draw / 20);
        let (left, right) = values.comparable(terms, &hyps, forms)?;
        (left != right).then(|| {
            let shown = goal.vars.iter().filter_map(|&(var, _)| {
                Some(format!("{} = {}, ", terms.text(var), values.evaluate(terms, var)?))
            });
            let shown: String = shown.collect();
            let at = if shown.is_empty() { "" } else { "at " };
            format!("{at}{shown}the left form is {left} and the right form is {right}")
        })
    })
}
