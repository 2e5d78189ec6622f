//! Tells the rules that make progress on every instance, and so cannot keep a loop going.

use rustc_hash::FxHashMap;

use super::Rule;
use crate::rewrite::RuleSet;
use crate::term::{Kind, Term, Terms};

/// Whether the rule descends in an order that all such rules of its set share. Every loop then has
/// a rule that does not.
pub(super) fn descends(terms: &Terms, rule: &Rule) -> bool {
    match rule.set {
        RuleSet::Down => pushes_inward(terms, rule),
        _ => pulls_outward(terms, rule),
    }
}

/// Whether each cast of the result stands on a smaller term than the one cast that is rewritten, and
/// on nothing new. That is a recursive path order in which casts are greater than all functions.
fn pushes_inward(terms: &Terms, rule: &Rule) -> bool {
    let Some(whole) = terms.as_cast(rule.from).map(|cast| cast.operand) else { return false };
    let is_variable = |term| matches!(terms.kind(terms.head(term)), Kind::Meta(_));
    !is_variable(whole)
        && !terms.any(rule.to, &mut |part| {
            terms.counts_as_cast(part) && terms.operands(part).any(|(_, it)| !is_variable(it))
        })
}

/// The casts of a pattern, the operations above them, and the operations above each variable.
#[derive(Default)]
struct Layout {
    casts: usize,
    depth: usize,
    variables: FxHashMap<Term, Vec<usize>>,
}

impl Layout {
    fn add(&mut self, terms: &Terms, term: Term, depth: usize) {
        if let Kind::Meta(_) = terms.kind(terms.head(term)) {
            self.variables.entry(terms.head(term)).or_default().push(depth);
        }
        let is_cast = terms.counts_as_cast(term);
        self.casts += usize::from(is_cast);
        self.depth += if is_cast { depth } else { 0 };
        let inner = depth + usize::from(!is_cast && terms.as_binder(term).is_none());
        terms.operands(term).for_each(|(_, operand)| self.add(terms, operand, inner));
    }
}

/// Whether every instance loses casts, or keeps them and brings them closer to the root.
fn pulls_outward(terms: &Terms, rule: &Rule) -> bool {
    let [from, to] = [rule.from, rule.to].map(|side| {
        let mut layout = Layout::default();
        layout.add(terms, side, 0);
        layout
    });
    let loses_casts = to.casts < from.casts;
    (loses_casts || to.casts == from.casts && to.depth < from.depth)
        && to.variables.iter().all(|(variable, after)| {
            from.variables.get(variable).is_some_and(|before| {
                after.len() <= before.len()
                    && (loses_casts || after.iter().sum::<usize>() <= before.iter().sum())
            })
        })
}
