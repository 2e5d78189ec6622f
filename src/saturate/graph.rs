//! The e-graph of one goal, and its ties to the term store.
//!
//! Every e-node keeps the term that created it. Matching therefore binds variables to terms, and
//! substitution, shifting and β happen in the store, never in the graph.

use std::cell::RefCell;

use egg::{Analysis, DidMerge, EGraph, Id};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::explain::reason;
use super::language::{Node, Scope};
use super::search::Match;
use crate::rewrite::{Bridge, Directed, Oracle, Types, Workspace};
use crate::term::{BODY, Term, Terms, sym};
use crate::theory::pattern::Binding;
use crate::theory::{Hypothesis, LemmaId};

pub(super) type Graph<'a> = EGraph<Node, Shared<'a>>;

/// The analysis. `egg` lends a searcher the graph immutably, and searching fills caches.
pub(super) struct Shared<'a>(pub RefCell<State<'a>>);

/// The position of a [`Member`] in order of creation.
pub(super) type Age = usize;

/// The ages of a class's members, oldest first.
pub(super) type Class = SmallVec<[u32; 4]>;

/// An e-node, and what saturation has found out about it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub term: Term,
    pub skeleton: Term,
    pub scope: Scope,
    pub id: Id,
    /// Whether a lemma, run in the direction that its label gives, rewrites it.
    pub reducible: bool,
    /// Whether it stems from a rewrite that Lean would not choose.
    pub late: bool,
    /// The source of the cast that it is or, after its first rewrite, becomes. A numeral's is `ℕ`.
    pub source: Option<Term>,
}

/// Why two terms were merged.
#[derive(Clone, Debug)]
pub(super) enum Why {
    Lemma(Box<LemmaUse>),
    /// A squash lemma, from right to left.
    Split(LemmaId),
    /// From the cast of a numeral to the numeral.
    Bridge(Bridge),
    Numeral,
    Beta,
}

/// For each condition, the hypothesis that equals it, or `None` if evaluation or the oracle meets it.
pub(super) type Reasons = SmallVec<[Option<usize>; 2]>;

#[derive(Clone, Debug)]
pub(super) struct LemmaUse {
    pub rule: Directed,
    pub binding: Binding,
    pub hyps: Reasons,
}

/// An equation between two terms of one scope.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub before: Term,
    pub after: Term,
    pub why: Why,
}

pub(super) struct State<'a> {
    pub workspace: &'a mut Workspace,
    pub hyps: &'a [Hypothesis],
    pub oracle: Option<&'a mut dyn Oracle>,
    /// The conditions that were not met at once.
    pub open: Vec<Term>,
    /// The hypotheses that met a condition.
    pub used: Vec<usize>,
    pub members: Vec<Member>,
    /// The reason for each union, which `egg`'s explanations refer to by position.
    pub edges: Vec<Edge>,
    /// A member of each class that has grown since the scheduler last looked.
    pub grown: Vec<Age>,
    /// Whether a union may have made nodes congruent since the last rebuild.
    pub stale: bool,
    /// The types that some member casts from, unless it is late.
    pub cast_sources: Types,
    /// Whether new members are late.
    pub late: bool,
    /// Steps of matching so far.
    pub work: usize,
    /// Matches on their way from a searcher to its applier.
    pub found: Vec<Match>,
    ids: FxHashMap<(Term, Scope), Id>,
    scopes: FxHashMap<(Scope, Term), Scope>,
    /// The member that the next new e-node becomes.
    incoming: Option<(Term, Term)>,
}

impl<'a> Analysis<Node> for Shared<'a> {
    type Data = Class;

    fn make(graph: &mut Graph<'a>, node: &Node, id: Id) -> Class {
        let state = state(graph);
        let Some((term, skeleton)) = state.incoming.take() else { return Class::new() };
        if let Some(cast) = state.workspace.terms.as_cast(skeleton)
            && !state.late
            && !state.cast_sources.contains(&cast.from)
        {
            state.cast_sources.push(cast.from);
        }
        let (scope, late) = (node.scope, state.late);
        let source = source_of(&state.workspace.terms, skeleton);
        state.members.push(Member { term, skeleton, scope, id, reducible: false, late, source });
        Class::from_slice(&[state.members.len() as u32 - 1])
    }

    fn merge(&mut self, class: &mut Class, other: Class) -> DidMerge {
        self.0.get_mut().grown.extend(other.first().map(|&age| age as Age));
        class.extend_from_slice(&other);
        class.sort_unstable();
        // A parent's data does not depend on its operands', so there is nothing to propagate.
        DidMerge(false, false)
    }
}

pub(super) fn source_of(terms: &Terms, skeleton: Term) -> Option<Term> {
    match *terms.items(skeleton) {
        [sym::CAST, from, to, _] if from != to => Some(from),
        [sym::NUMERAL, ..] => Some(sym::NAT),
        _ => None,
    }
}

impl State<'_> {
    /// The member that was created with this id.
    pub fn age_of(&self, id: Id) -> Option<Age> {
        // Ids grow with age, and only explanations take ids that are no member's.
        if self.members.get(usize::from(id)).is_some_and(|member| member.id == id) {
            return Some(id.into());
        }
        self.members.binary_search_by_key(&id, |member| member.id).ok()
    }

    /// Makes room for the graph that a term of this size typically gives.
    pub fn reserve(&mut self, size: usize) {
        let room = (2 * size).min(1 << 16);
        self.members.reserve(room);
        self.ids.reserve(room);
    }

    /// The id of a term that has been added.
    pub fn id(&self, term: Term, scope: Scope) -> Option<Id> {
        self.ids.get(&(term, scope)).copied()
    }

    /// The scope of item `index` of `term`.
    pub fn scope_of(&mut self, term: Term, index: usize, scope: Scope) -> Scope {
        match self.workspace.terms.as_binder(term) {
            Some(binder) if index == BODY => {
                let (ty, next) = (self.workspace.terms.canonical(binder.ty), self.scopes.len() + 1);
                *self.scopes.entry((scope, ty)).or_insert(Scope(next as u32))
            }
            _ => scope,
        }
    }
}

pub(super) fn new<'a>(
    workspace: &'a mut Workspace,
    hyps: &'a [Hypothesis],
    explain: bool,
) -> Graph<'a> {
    let graph = EGraph::new(Shared(RefCell::new(State {
        workspace,
        hyps,
        oracle: None,
        open: Vec::new(),
        used: Vec::new(),
        members: Vec::new(),
        edges: Vec::new(),
        grown: Vec::new(),
        stale: false,
        cast_sources: Types::new(),
        late: false,
        work: 0,
        found: Vec::new(),
        ids: FxHashMap::default(),
        scopes: FxHashMap::default(),
        incoming: None,
    })));
    // Shortening an explanation walks the whole graph. Detours are cut from the flat proof instead.
    if explain {
        graph.with_explanations_enabled().without_explanation_length_optimization()
    } else {
        graph
    }
}

pub(super) fn state<'g, 'a>(graph: &'g mut Graph<'a>) -> &'g mut State<'a> {
    graph.analysis.0.get_mut()
}

/// Adds a term. With explanations on, the id stands for this very term, not just for its class.
pub(super) fn add(graph: &mut Graph, term: Term, scope: Scope) -> Id {
    if let Some(known) = state(graph).id(term, scope) {
        return known;
    }
    let items = state(graph).workspace.terms.owned_items(term);
    let mut operands = SmallVec::new();
    for (index, &item) in items.iter().enumerate() {
        if !state(graph).workspace.terms.is_fixed(items[0], index) {
            let scope = state(graph).scope_of(term, index, scope);
            operands.push(add(graph, item, scope));
        }
    }
    let skeleton = state(graph).workspace.terms.skeleton(term);
    let head = items.first().unwrap_or(&term).index() as u32;
    state(graph).incoming = Some((term, skeleton));
    let id =
        graph.add_uncanonical(Node { head, skeleton: skeleton.index() as u32, scope, operands });
    state(graph).incoming = None;
    state(graph).ids.insert((term, scope), id);
    id
}

/// Adds two terms and merges their classes.
pub(super) fn merge(
    graph: &mut Graph,
    before: Term,
    after: Term,
    scope: Scope,
    why: impl FnOnce() -> Why,
) {
    let (from, to) = (add(graph, before, scope), add(graph, after, scope));
    if graph.find(from) == graph.find(to) {
        return;
    }
    let has_parents = |id: Id| graph[id].parents().len() > 0;
    let stale = has_parents(to) && has_parents(from);
    state(graph).stale |= stale;
    if !graph.are_explanations_enabled() {
        graph.union(from, to);
        return;
    }
    let edges = &mut state(graph).edges;
    edges.push(Edge { before, after, why: why() });
    let reason = reason(edges.len() - 1);
    graph.union_trusted(from, to, reason);
}

/// Restores congruence, if a union may have broken it. `egg` would walk the whole graph regardless.
pub(super) fn rebuild(graph: &mut Graph) {
    if std::mem::take(&mut state(graph).stale) {
        graph.rebuild();
    }
}
