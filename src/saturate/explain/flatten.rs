//! Turns `egg`'s explanation trees into one list of steps, each with its position.

use std::rc::Rc;

use egg::{Id, TreeTerm};

use super::Move;
use crate::error::{Error, Result};
use crate::proof::{Draft, Pass, Rewrite, Rule};
use crate::saturate::extract::Choices;
use crate::saturate::graph::{Edge, Graph, State, Why, state};
use crate::saturate::language::Node;
use crate::term::{Path, Term, Terms, sym};
use crate::theory::{Label, Theory};

pub(super) struct Flattener<'g, 'a> {
    graph: &'g mut Graph<'a>,
    path: Path,
    draft: Draft,
    /// The edge of each step.
    used: Vec<usize>,
}

impl<'g, 'a> Flattener<'g, 'a> {
    pub fn new(graph: &'g mut Graph<'a>) -> Self {
        Self { graph, path: Path::new(), draft: Draft::default(), used: Vec::new() }
    }

    pub fn moves(self) -> Vec<Move> {
        self.used
            .into_iter()
            .zip(self.draft.steps)
            .map(|(edge, step)| Move { edge, step })
            .collect()
    }

    /// Follows the explanation between two ids of one class, the first of which is `term`.
    pub fn between(&mut self, term: Term, from: Id, to: Id) -> Result<Term> {
        if from == to {
            return Ok(term);
        }
        let explanation = self.graph.explain_id_equivalence(from, to);
        self.chain(&explanation.explanation_trees, term)
    }

    /// Follows `term`, which has the id `from`, to the term that is extracted from its class.
    ///
    /// This leads to each chosen member in turn. Asked for the extracted term as a whole, `egg`
    /// would lead to any node that is congruent to it, however late and roundabout its making.
    pub fn towards(&mut self, term: Term, from: Id, choices: &Choices) -> Result<Term> {
        let Some(chosen) = choices.of(self.graph, from) else { return Ok(term) };
        let to = state(self.graph).members[chosen].id;
        let term = self.between(term, from, to)?;
        let mut operands = self.graph.id_to_node(to).operands.clone().into_iter();
        self.in_operands(term, |this, operand| match operands.next() {
            Some(id) => this.towards(operand, id, choices),
            None => Ok(operand),
        })
    }

    fn chain(&mut self, chain: &[Rc<TreeTerm<Node>>], mut term: Term) -> Result<Term> {
        // The first link only restates the term.
        for link in chain.iter().skip(1) {
            let Some(reason) = link.forward_rule.or(link.backward_rule) else {
                let mut chains = link.child_proofs.iter();
                term = self.in_operands(term, |this, operand| {
                    this.chain(chains.next().map_or(&[], Vec::as_slice), operand)
                })?;
                continue;
            };
            let edge: usize = reason
                .as_str()
                .parse()
                .map_err(|_| Error::new("a union has no recorded reason"))?;
            let State { workspace, edges, .. } = state(self.graph);
            let step = step(
                &workspace.terms,
                &workspace.theory,
                &edges[edge],
                link.forward_rule.is_some(),
            );
            term = step.after;
            self.draft.push(&workspace.terms, step.under(&self.path))?;
            self.used.push(edge);
        }
        Ok(term)
    }

    /// `term` with each operand replaced by what `follow` makes of it at its position.
    fn in_operands(
        &mut self,
        term: Term,
        mut follow: impl FnMut(&mut Self, Term) -> Result<Term>,
    ) -> Result<Term> {
        let mut items = state(self.graph).workspace.terms.owned_items(term);
        for index in 1..items.len() {
            if !state(self.graph).workspace.terms.is_fixed(items[0], index) {
                self.path.push(index as u32);
                items[index] = follow(self, items[index])?;
                self.path.pop();
            }
        }
        Ok(if items.is_empty() { term } else { state(self.graph).workspace.terms.list(&items) })
    }
}

/// An edge as a step, with the pass that follows from what it does.
fn step(terms: &Terms, theory: &Theory, edge: &Edge, forward: bool) -> Rewrite {
    let (rule, reverse) = match &edge.why {
        Why::Lemma(used) => (Rule::Lemma(used.rule.lemma), used.rule.reverse),
        Why::Split(lemma) => (Rule::Lemma(*lemma), true),
        Why::Bridge(_) | Why::Numeral => (Rule::Numeral, false),
        Why::Beta => (Rule::Beta, false),
    };
    let step = Rewrite::new(Pass::Move, rule, reverse, edge.before, edge.after);
    let step = if forward { step } else { step.inverse() };
    let from_nat = || terms.as_cast(edge.before).is_some_and(|cast| cast.from == sym::NAT);
    let pass = match (&edge.why, rule) {
        (Why::Bridge(_), _) if forward => Pass::NumeralsBack,
        (Why::Bridge(_), _) if from_nat() => Pass::NumeralsToCasts,
        (Why::Numeral, _) => Pass::NumeralsToCasts,
        (_, Rule::Lemma(id)) if !step.reverse && theory.lemma(id).label == Some(Label::Squash) => {
            Pass::Squash
        }
        _ => Pass::Move,
    };
    Rewrite { pass, ..step }
}
