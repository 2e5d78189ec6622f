//! The lemmas as plain `egg::Rewrite`s, under `egg`'s own `Runner`.
//!
//! They search and apply with the same code as the engine's, so the two differ only in scheduling.
//! This is the engine's baseline for speed, and a second opinion on what saturation can reach.

use std::time::{Duration, Instant};

use egg::{Applier, Id, PatternAst, Rewrite, Runner, SearchMatches, Searcher, Subst, Symbol, Var};

use super::apply::{self, Conditions, Ready};
use super::extract::extract;
use super::graph::{self, Age, Graph, Shared, state};
use super::language::{Node, Scope};
use super::{builtin, search};
use crate::rewrite::{Directed, RuleSet, Workspace};
use crate::term::{Term, sym};
use crate::theory::Hypothesis;

/// A lemma in one direction, or `None` for the casts of numerals.
#[derive(Clone, Copy)]
struct Compiled(Option<Directed>);

/// A substitution has room only for ids, so it holds the position of a match in the graph's state.
fn position() -> Var {
    Var::from_u32(0)
}

impl Searcher<Node, Shared<'_>> for Compiled {
    fn search_with_limit(&self, graph: &Graph, limit: usize) -> Vec<SearchMatches<'_, Node>> {
        let head = self
            .0
            .map_or(sym::CAST, |rule| graph.analysis.0.borrow().workspace.terms.head(rule.from));
        let classes = graph.classes_for_op(&(head.index() as u32)).into_iter().flatten();
        classes.filter_map(|class| self.search_eclass_with_limit(graph, class, limit)).collect()
    }

    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let members = graph[eclass].data.iter().map(|&age| age as Age);
        let positions: Vec<usize> = match &self.0 {
            None => members.collect(),
            Some(rule) => {
                let mut found = std::mem::take(&mut graph.analysis.0.borrow_mut().found);
                let known = found.len();
                members.for_each(|age| search::search(graph, rule, age, &mut found));
                let positions = (known..found.len()).collect();
                graph.analysis.0.borrow_mut().found = found;
                positions
            }
        };
        let subst = |at: usize| {
            let mut subst = Subst::with_capacity(1);
            subst.insert(position(), at.into());
            subst
        };
        let substs: Vec<Subst> = positions.into_iter().take(limit).map(subst).collect();
        (!substs.is_empty()).then_some(SearchMatches { eclass, substs, ast: None })
    }

    fn vars(&self) -> Vec<Var> {
        vec![position()]
    }
}

impl Applier<Node, Shared<'_>> for Compiled {
    fn apply_one(
        &self,
        graph: &mut Graph,
        eclass: Id,
        subst: &Subst,
        _: Option<&PatternAst<Node>>,
        _: Symbol,
    ) -> Vec<Id> {
        let (at, merges) = (usize::from(subst[position()]), state(graph).grown.len());
        if self.0.is_none() {
            builtin::bridge(graph, at);
        } else {
            let mut found = state(graph).found[at].clone();
            if let Conditions::Met(reasons) = apply::conditions(graph, &mut found)
                && let Some(ready) = Ready::new(graph, found, reasons)
            {
                state(graph).members[ready.found.member].reducible |= ready.normalizes();
                apply::split(graph, &ready.found);
                apply::rewrite(graph, &ready);
            }
        }
        if state(graph).grown.len() > merges { vec![eclass] } else { Vec::new() }
    }
}

/// The cheapest form that a default `Runner` finds, and the time that it and extraction take.
pub(crate) fn normalize(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
) -> (Term, Duration) {
    let theory = workspace.theory.clone();
    let mut compiled = vec![("numerals".to_owned(), Compiled(None))];
    for (id, lemma) in theory.lemmas() {
        let sets = lemma.label.map_or(&[][..], RuleSet::of);
        for &(_, reverse) in sets.iter().filter(|(set, _)| *set != RuleSet::Squash) {
            let rule = Directed::new(&mut workspace.terms, &theory, id, reverse);
            compiled.push((
                format!("{}{}", if reverse { "← " } else { "" }, lemma.name),
                Compiled(Some(rule)),
            ));
        }
    }
    let rewrites: Vec<Rewrite<Node, Shared>> = compiled
        .into_iter()
        .filter_map(|(name, rule)| Rewrite::new(name, rule, rule).ok())
        .collect();

    let start = Instant::now();
    let mut runner: Runner<Node, Shared> = Runner::new(graph::new(workspace, hyps, false).analysis);
    let root = graph::add(&mut runner.egraph, term, Scope::default());
    let runner = runner.run(&rewrites);
    let normal = extract(&runner.egraph, root).map(|(normal, _)| normal);
    (normal.unwrap_or(term), start.elapsed())
}
