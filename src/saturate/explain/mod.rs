//! Rebuilds an ordered proof from `egg`'s explanation.
//!
//! An explanation names unions, not substitutions or conditions. Each union's reason therefore
//! points to the [`Edge`] that records the two terms, the lemma and the values of its variables.

mod reorder;

use std::cell::RefCell;
use std::rc::Rc;

use egg::{Symbol, TreeTerm};

use super::graph::{self, Edge, Graph, LemmaUse, Why, state};
use super::language::{Node, Scope};
use crate::error::{Error, Result, refuse};
use crate::proof::{Discharge, Draft, Pass, Rewrite, Rule, invert};
use crate::term::{Path, Term, Terms, sym};
use crate::theory::{Label, Theory, evaluate, pattern};

/// Levels of proofs within the conditions of proofs.
const CONDITION_NESTING: usize = 16;

/// The name under which `egg` knows the edge at `index`.
pub(super) fn reason(index: usize) -> Symbol {
    // Interning a symbol takes a global lock, so each thread does it once.
    thread_local!(static REASONS: RefCell<Vec<Symbol>> = const { RefCell::new(Vec::new()) });
    REASONS.with_borrow_mut(|reasons| {
        reasons.extend((reasons.len()..=index).map(|index| Symbol::from(index.to_string())));
        reasons[index]
    })
}

/// A use of an edge. The whole passage between a numeral and its cast is one, until the end.
#[derive(Clone, Debug)]
struct Move {
    edge: usize,
    step: Rewrite,
}

/// The steps from `start` to `end`, which are in one class.
pub(super) fn explain(graph: &mut Graph, start: Term, end: Term) -> Result<Vec<Rewrite>> {
    explain_within(graph, start, end, 0)
}

fn explain_within(
    graph: &mut Graph,
    start: Term,
    end: Term,
    nesting: usize,
) -> Result<Vec<Rewrite>> {
    if state(graph).workspace.terms.same(start, end) {
        return Ok(Vec::new());
    }
    let (from, to) =
        (graph::add(graph, start, Scope::default()), graph::add(graph, end, Scope::default()));
    if graph.find(from) != graph.find(to) {
        graph.rebuild();
    }
    if graph.find(from) != graph.find(to) || nesting > CONDITION_NESTING {
        refuse!("the e-graph has no proof of this equality");
    }
    let explanation = graph.explain_id_equivalence(from, to);
    let state = state(graph);
    let (terms, theory) = (&mut state.workspace.terms, &*state.workspace.theory);
    let mut flat =
        Flattener { terms, theory, edges: &state.edges, draft: Draft::default(), used: Vec::new() };
    flat.chain(&explanation.explanation_trees, start, &mut Path::new())?;
    let moves = flat.used.into_iter().zip(flat.draft.steps).map(|(edge, step)| Move { edge, step });
    let moves: Vec<Move> = moves.collect();
    let has_conditions =
        |it: &Move| matches!(&state.edges[it.edge].why, Why::Lemma(it) if !it.hyps.is_empty());
    // Moving a step across a conditional one changes the condition, which may cost it its reason.
    let fallback = moves.iter().any(has_conditions).then(|| moves.clone());
    let ordered = reorder::reorder(terms, theory, moves);
    complete(graph, ordered, nesting)
        .or_else(|error| complete(graph, fallback.ok_or(error)?, nesting))
}

struct Flattener<'f> {
    terms: &'f mut Terms,
    theory: &'f Theory,
    edges: &'f [Edge],
    draft: Draft,
    used: Vec<usize>,
}

impl Flattener<'_> {
    /// Follows the rewriting of `term`, which stands at `path`, and returns where it ends.
    fn chain(
        &mut self,
        chain: &[Rc<TreeTerm<Node>>],
        mut term: Term,
        path: &mut Path,
    ) -> Result<Term> {
        // The first link only restates the term.
        for link in chain.iter().skip(1) {
            let Some(reason) = link.forward_rule.or(link.backward_rule) else {
                term = self.congruence(link, term, path)?;
                continue;
            };
            let edge = reason
                .as_str()
                .parse()
                .map_err(|_| Error::new("a union has no recorded reason"))?;
            let step = self.step(&self.edges[edge], link.forward_rule.is_some());
            term = step.after;
            self.draft.push(self.terms, step.under(path))?;
            self.used.push(edge);
        }
        Ok(term)
    }

    fn congruence(&mut self, link: &TreeTerm<Node>, term: Term, path: &mut Path) -> Result<Term> {
        let mut items = self.terms.owned_items(term);
        let mut chains = link.child_proofs.iter();
        for index in 1..items.len() {
            if !self.terms.is_fixed(items[0], index)
                && let Some(chain) = chains.next()
            {
                path.push(index as u32);
                items[index] = self.chain(chain, items[index], path)?;
                path.pop();
            }
        }
        Ok(if items.is_empty() { term } else { self.terms.list(&items) })
    }

    /// An edge as a step, with the pass that follows from what it does.
    fn step(&self, edge: &Edge, forward: bool) -> Rewrite {
        let (rule, reverse) = match &edge.why {
            Why::Lemma(used) => (Rule::Lemma(used.rule.lemma), used.rule.reverse),
            Why::Split(lemma) => (Rule::Lemma(*lemma), true),
            Why::Bridge(_) | Why::Numeral => (Rule::Numeral, false),
            Why::Beta => (Rule::Beta, false),
        };
        let step = Rewrite::new(Pass::Move, rule, reverse, edge.before, edge.after);
        let step = if forward { step } else { step.inverse() };
        let from_nat = || self.terms.as_cast(edge.before).is_some_and(|cast| cast.from == sym::NAT);
        let pass = match (&edge.why, rule) {
            (Why::Bridge(_), _) if forward => Pass::NumeralsBack,
            (Why::Bridge(_), _) if from_nat() => Pass::NumeralsToCasts,
            (Why::Numeral, _) => Pass::NumeralsToCasts,
            (_, Rule::Lemma(id))
                if !step.reverse && self.theory.lemma(id).label == Some(Label::Squash) =>
            {
                Pass::Squash
            }
            _ => Pass::Move,
        };
        Rewrite { pass, ..step }
    }
}

/// Spells out the numerals' passages, and gives each condition its reason.
fn complete(graph: &mut Graph, moves: Vec<Move>, nesting: usize) -> Result<Vec<Rewrite>> {
    let mut draft = Draft::default();
    for Move { edge, mut step } in moves {
        let state = state(graph);
        match &state.edges[edge] {
            &Edge { before, why: Why::Bridge(bridge), .. } => {
                let steps = state.workspace.bridge_steps(before, bridge, step.pass)?;
                let is_forward = step.pass == Pass::NumeralsBack;
                for part in if is_forward { steps } else { invert(steps).collect() } {
                    draft.push(&state.workspace.terms, part.under(&step.path))?;
                }
                continue;
            }
            Edge { why: Why::Lemma(used), .. } if !used.hyps.is_empty() => {
                let used = LemmaUse::clone(used);
                step.conditions = conditions(graph, &used, &step, nesting)?;
            }
            _ => {}
        }
        draft.push(&self::state(graph).workspace.terms, step)?;
    }
    Ok(draft.steps)
}

/// The reasons for the conditions of a step, at the values that its variables now have.
fn conditions(
    graph: &mut Graph,
    used: &LemmaUse,
    step: &Rewrite,
    nesting: usize,
) -> Result<Vec<Discharge>> {
    let lost = || Error::new("a condition has lost its justification");
    let terms = &mut state(graph).workspace.terms;
    let source = if step.reverse == used.rule.reverse { step.before } else { step.after };
    let extra = pattern::extra_arguments(terms, used.rule.from, source);
    let (source, _) = pattern::split_arguments(terms, source, extra).ok_or_else(lost)?;
    let mut binding = pattern::unbound(used.rule.vars);
    pattern::matches(terms, used.rule.from, source, &mut binding).then_some(()).ok_or_else(lost)?;
    binding
        .iter_mut()
        .zip(&used.binding)
        .for_each(|(value, &original)| *value = value.or(original));
    let patterns = used.rule.conditions(terms);
    let discharge = |(&condition, &hyp): (&Term, &Option<usize>)| {
        let state = state(graph);
        let fact = pattern::instantiate(&mut state.workspace.terms, condition, &binding)
            .ok_or_else(lost)?;
        let Some(hyp) = hyp else {
            return evaluate::is_true(&state.workspace.terms, fact)
                .then_some(Discharge::Evaluation)
                .ok_or_else(lost);
        };
        let start = state.hyps[hyp].proposition;
        Ok(Discharge::Hypothesis(hyp, explain_within(graph, start, fact, nesting + 1)?))
    };
    patterns.iter().zip(&used.hyps).map(discharge).collect()
}
