//! The e-graph of one goal, its analysis, and its ties to the term store.
//!
//! Each e-node stands for one term, the first that it was added as. Lemmas are instantiated on
//! those terms, so substitution, shifting and β happen in the store, never in the graph.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::LazyLock;

use egg::{Analysis, DidMerge, EGraph, Id, Justification, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::language::{Node, Operands, Scope};
use crate::rewrite::{Bridge, DirectedLemma, Types, Workspace};
use crate::term::{Items, Term, sym};
use crate::theory::LemmaId;
use crate::theory::pattern::Binding;

pub(crate) type Graph = EGraph<Node, Casts>;

/// The reason for a union of two nodes that are congruent, made before `egg` would find it.
pub(super) static CONGRUENCE: LazyLock<Symbol> = LazyLock::new(|| "by congruence".into());

/// The `egg::Analysis` of one goal. It also holds what the rewrites need: the rule set, and the
/// goal's terms, instances and hypotheses.
pub struct Casts {
    pub(crate) workspace: Box<Workspace>,
    pub(super) hyps: Vec<Term>,
    /// The hypotheses that have met a condition, by position.
    pub(super) used_hyps: BTreeSet<usize>,
    /// For each condition in the graph, the hypotheses that may come to equal it, with both ids.
    pub(super) conditions: FxHashMap<Term, Vec<(usize, [Id; 2])>>,
    /// Whether a condition enters the graph only after an oracle has failed on it.
    pub(super) has_oracle: bool,
    /// The conditions that an oracle has proved.
    pub(super) proved: FxHashSet<Term>,
    /// The conditions that matches have failed on, since the schedule last took them.
    pub(super) open: Vec<Term>,
    /// The types that the goal casts from.
    pub(super) sources: Types,
    /// The e-nodes that have been split, each with the type that it went through.
    pub(super) splits: FxHashSet<(Id, Term)>,
    /// Whether the aim is to show two terms equal, so that rewrites away from normal forms help too.
    pub(super) is_comparing: bool,
    /// The classes that were added or have changed, since the schedule last took them.
    pub(super) changed: Vec<Id>,
    /// The number of matches that were instances of their rewrite, new or not.
    pub(super) applied: usize,
    /// The number of e-nodes that searches have looked at.
    pub(super) work: Cell<usize>,
    /// Whether a rewrite was left out because its result is past the limits on terms.
    pub(super) has_overgrown: bool,
    /// Why one term equals another, if explanations are on.
    pub(super) reasons: FxHashMap<(Term, Term), Reason>,
    /// The number of e-nodes, without those that only explanations tell apart.
    pub(super) size: usize,
    /// The number of ids that the goal itself has given, once anything else has been added.
    goal_ids: Option<usize>,
    /// By the id of an e-node.
    entries: Vec<Entry>,
    ids: FxHashMap<(Term, Scope), Id>,
    /// The scopes by the one around them and their variable's type, and the other way round.
    scopes: FxHashMap<(Scope, Term), Scope>,
    outer_scopes: Vec<Scope>,
    /// The types with binders as the goal first spells them, by their canonical forms.
    spellings: FxHashMap<Term, Term>,
    /// The term that [`add`] is making an e-node for, which spares `make` from assembling it.
    adding: Option<(Term, Scope)>,
}

struct Entry {
    term: Term,
    scope: Scope,
    /// The next e-node of its class, in a ring. `egg` keeps a class's nodes without their ids.
    next: Cell<Id>,
}

/// What is known of a class.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Whether a cast can be pushed into it without leaving a new one: all the leaves that the cast
    /// reaches are casts, numerals, or terms on which a lemma squashes it.
    pub(super) absorbs_cast: bool,
    /// Whether a cast that is pushed into it reaches a function that some lemma does more with than
    /// to move casts.
    pub(super) is_irregular: bool,
    /// One of its terms that is arithmetic on numerals alone.
    pub(super) constant: Option<Term>,
}

/// Why a term equals the one that it was rewritten to.
#[derive(Clone, Debug)]
pub(super) enum Reason {
    Lemma(Box<LemmaUse>),
    /// A squash lemma, from right to left.
    Split(LemmaId),
    /// From the cast of a numeral to the numeral.
    Bridge(Bridge),
    /// From bits to digits.
    Numeral,
    Beta,
    /// The terms differ only in the names of bound variables.
    Alpha,
}

/// How a condition is met.
#[derive(Clone, Copy, Debug)]
pub(super) enum Met {
    Evaluation,
    /// The hypothesis at this position equals it.
    Hypothesis(usize),
    Oracle,
}

/// One entry for each condition of a lemma.
pub(super) type Evidence = SmallVec<[Met; 2]>;

#[derive(Clone, Debug)]
pub(super) struct LemmaUse {
    pub rule: DirectedLemma,
    pub binding: Binding,
    pub evidence: Evidence,
}

impl Analysis<Node> for Casts {
    type Data = Facts;

    fn make(graph: &mut Graph, node: &Node, id: Id) -> Facts {
        let known = graph.analysis.adding.take();
        record_up_to(graph, id.into());
        graph.analysis.record(node, known);
        graph.analysis.size += 1;
        Self::remake(graph, node, id)
    }

    fn remake(graph: &mut Graph, node: &Node, _: Id) -> Facts {
        Facts {
            absorbs_cast: absorbs_cast(graph, node),
            is_irregular: is_irregular(graph, node),
            constant: constant(graph, node),
        }
    }

    fn merge(&mut self, facts: &mut Facts, other: Facts) -> DidMerge {
        egg::merge_max(&mut facts.absorbs_cast, other.absorbs_cast)
            | egg::merge_max(&mut facts.is_irregular, other.is_irregular)
            // Two constants of one class have one value, so either says all that there is to know.
            | egg::merge_option(&mut facts.constant, other.constant, |_, _| DidMerge(false, false))
    }

    fn pre_union(graph: &Graph, first: Id, second: Id, _: &Option<Justification>) {
        let [first, second] = [first, second].map(|id| graph.analysis.entry(graph.find(id)));
        first.next.swap(&second.next);
    }

    fn modify(graph: &mut Graph, id: Id) {
        graph.analysis.changed.push(id);
    }
}

/// The facts of the operands that a cast reaches when it is pushed through an e-node. `None` if no
/// lemma pushes it.
fn reached<'g>(graph: &'g Graph, node: &'g Node) -> Option<impl Iterator<Item = Facts> + 'g> {
    let Workspace { terms, functions: heads, .. } = &*graph.analysis.workspace;
    let (head, is_lambda) = (heads.of(node.head), node.head == sym::LAMBDA);
    let operands = terms.operands(node.operator).zip(&node.operands);
    let carried = operands.filter(move |((index, _), _)| is_lambda || head.carries(*index));
    (is_lambda || head.admits_cast()).then(|| carried.map(|(_, &id)| graph[id].data))
}

fn absorbs_cast(graph: &Graph, node: &Node) -> bool {
    matches!(node.head, sym::CAST | sym::NUMERAL)
        || reached(graph, node).is_some_and(|mut operands| operands.all(|it| it.absorbs_cast))
}

fn is_irregular(graph: &Graph, node: &Node) -> bool {
    let is_itself = || {
        node.head != sym::LAMBDA && graph.analysis.workspace.functions.of(node.head).is_irregular
    };
    !matches!(node.head, sym::CAST | sym::NUMERAL)
        && reached(graph, node).is_some_and(|mut all| is_itself() || all.any(|it| it.is_irregular))
}

fn constant(graph: &mut Graph, node: &Node) -> Option<Term> {
    use sym::*;
    let ty = match *graph.analysis.workspace.terms.items(node.operator) {
        [NUMERAL, _, ty] | [CAST, _, ty, _] => ty,
        [ADD | SUB | MUL | DIV | MOD | MAX | MIN | NEG | INV | ABS | POW, ty, ..] => ty,
        _ => return None,
    };
    NUMBER_TYPES.contains(&ty).then_some(())?;
    let operands = node.operands.iter().map(|&operand| graph[operand].data.constant);
    let operands: Items = operands.collect::<Option<_>>()?;
    Some(graph.analysis.with_operands(node.operator, operands))
}

/// Records the ids below `count` that `egg` has made for explanations alone, without `make`.
fn record_up_to(graph: &mut Graph, count: usize) {
    for id in graph.analysis.entries.len()..count {
        let node = graph.id_to_node(id.into()).clone();
        graph.analysis.record(&node, None);
    }
}

impl Casts {
    pub(crate) fn new(workspace: Box<Workspace>, hyps: Vec<Term>) -> Self {
        Self {
            workspace,
            hyps,
            used_hyps: BTreeSet::new(),
            conditions: FxHashMap::default(),
            has_oracle: false,
            proved: FxHashSet::default(),
            open: Vec::new(),
            sources: Types::new(),
            splits: FxHashSet::default(),
            is_comparing: false,
            changed: Vec::new(),
            applied: 0,
            work: Cell::new(0),
            has_overgrown: false,
            reasons: FxHashMap::default(),
            size: 0,
            goal_ids: None,
            entries: Vec::new(),
            ids: FxHashMap::default(),
            scopes: FxHashMap::default(),
            outer_scopes: Vec::new(),
            spellings: FxHashMap::default(),
            adding: None,
        }
    }

    /// Makes room for the graph that a term of this size typically gives.
    pub(super) fn reserve(&mut self, size: usize) {
        let room = (2 * size).min(1 << 16);
        self.entries.reserve(room);
        self.changed.reserve(room);
        self.ids.reserve(room);
    }

    /// Notes that the e-nodes from now on are not the goal's own.
    pub(super) fn end_goal(&mut self) {
        self.goal_ids.get_or_insert(self.entries.len());
    }

    /// Whether an e-node is a part of the goal as it was written.
    pub(super) fn is_written(&self, id: Id) -> bool {
        self.goal_ids.is_none_or(|count| usize::from(id) < count)
    }

    fn entry(&self, id: Id) -> &Entry {
        &self.entries[usize::from(id)]
    }

    fn record(&mut self, node: &Node, known: Option<(Term, Scope)>) {
        let id = Id::from(self.entries.len());
        let (term, scope) = known.unwrap_or_else(|| {
            let scope = match node.operands.first().map(|&first| self.scope(first)) {
                Some(Scope(inner @ 1..)) if matches!(node.head, sym::LAMBDA | sym::FORALL) => {
                    self.outer_scopes[inner as usize - 1]
                }
                scope => scope.unwrap_or(node.scope),
            };
            (self.term_of(node), scope)
        });
        self.entries.push(Entry { term, scope, next: Cell::new(id) });
    }

    /// The term that an e-node stands for.
    pub(super) fn term(&self, id: Id) -> Term {
        self.entry(id).term
    }

    pub(super) fn scope(&self, id: Id) -> Scope {
        self.entry(id).scope
    }

    /// A node's operator over the terms of its operands.
    pub(super) fn term_of(&mut self, node: &Node) -> Term {
        let operands: Items = node.operands.iter().map(|&operand| self.term(operand)).collect();
        self.with_operands(node.operator, operands)
    }

    /// `term` with other operands.
    pub(crate) fn with_operands(&mut self, term: Term, operands: Items) -> Term {
        if operands.is_empty() {
            return term;
        }
        let terms = &mut self.workspace.terms;
        let mut items = terms.owned_items(term);
        for ((index, _), operand) in terms.operands(term).zip(operands) {
            items[index] = operand;
        }
        terms.list(&items)
    }

    /// An operator with the goal's names in its types. Lemmas are compiled at types without names.
    pub(crate) fn as_spelled(&mut self, operator: Term) -> Term {
        let Self { workspace, spellings, .. } = self;
        workspace.terms.map_items(operator, |_, item, _| *spellings.get(&item).unwrap_or(&item))
    }

    /// The scope of the operands of a term that stands in `scope`.
    pub(crate) fn scope_within(&mut self, term: Term, scope: Scope) -> Scope {
        let Some(binder) = self.workspace.terms.as_binder(term) else { return scope };
        let ty = self.workspace.terms.canonical(binder.ty);
        *self.scopes.entry((scope, ty)).or_insert_with(|| {
            self.outer_scopes.push(scope);
            Scope(self.outer_scopes.len() as u32)
        })
    }

    /// The e-node for the root of `term`.
    pub(crate) fn node(&mut self, term: Term, scope: Scope, operands: Operands) -> Node {
        let terms = &mut self.workspace.terms;
        if let Some(cast) = terms.as_cast(term)
            && let source = terms.canonical(cast.from)
            && !self.sources.contains(&source)
        {
            self.sources.push(source);
        }
        let head = terms.head(term);
        if terms.has_binder(term) {
            for (index, item) in terms.owned_items(term).into_iter().enumerate() {
                if terms.is_fixed(head, index) && terms.has_binder(item) {
                    self.spellings.entry(terms.canonical(item)).or_insert(item);
                }
            }
        }
        if operands.is_empty() {
            return Node { head, operator: term, scope, operands };
        }
        // A skeleton forgets the names of bound variables.
        let operator = match terms.has_binder(term) {
            true => self.with_operands(term, Items::from_elem(sym::HOLE, operands.len())),
            false => terms.skeleton(term),
        };
        Node { head, operator, scope: Scope::default(), operands }
    }
}

/// The e-nodes of a class, each with its id and with the operands that it was added with.
pub(super) fn nodes(graph: &Graph, class: Id) -> impl Iterator<Item = (Id, &Node)> {
    let first = graph.find(class);
    let next = move |&id: &Id| Some(graph.analysis.entry(id).next.get()).filter(|&id| id != first);
    std::iter::successors(Some(first), next).map(|id| (id, graph.id_to_node(id)))
}

/// Adds a term. With explanations on, the id stands for this very term, not just for its class.
pub(super) fn add(graph: &mut Graph, term: Term, scope: Scope) -> Id {
    if let Some(&known) = graph.analysis.ids.get(&(term, scope)) {
        return known;
    }
    let inner = graph.analysis.scope_within(term, scope);
    let items = graph.analysis.workspace.terms.owned_items(term);
    let mut operands = Operands::new();
    for (index, &item) in items.iter().enumerate() {
        if !graph.analysis.workspace.terms.is_fixed(items[0], index) {
            operands.push(add(graph, item, inner));
        }
    }
    let node = graph.analysis.node(term, scope, operands);
    graph.analysis.adding = Some((term, scope));
    let id = graph.add_uncanonical(node);
    graph.analysis.adding = None;
    record_up_to(graph, graph.nodes().len());
    graph.analysis.ids.insert((term, scope), id);
    id
}

/// The class of a term, if the graph has it.
pub(super) fn lookup(graph: &mut Graph, term: Term, scope: Scope) -> Option<Id> {
    let inner = graph.analysis.scope_within(term, scope);
    let operands: Items = graph.analysis.workspace.terms.operands(term).map(|it| it.1).collect();
    let operands =
        operands.into_iter().map(|it| lookup(graph, it, inner)).collect::<Option<_>>()?;
    let node = graph.analysis.node(term, scope, operands);
    graph.lookup(node)
}

/// Adds two terms in the scope of the e-node `at`, and merges their classes by the rewrite `name`.
/// False if they were one already.
pub(super) fn merge(
    graph: &mut Graph,
    at: Id,
    [before, after]: [Term; 2],
    name: Symbol,
    reason: impl FnOnce() -> Reason,
) -> bool {
    if !graph.analysis.workspace.terms.is_within_limits(after) {
        graph.analysis.has_overgrown = true;
        return false;
    }
    graph.analysis.end_goal();
    graph.analysis.applied += 1;
    let scope = graph.analysis.scope(at);
    let [from, to] = [before, after].map(|term| add(graph, term, scope));
    if graph.find(from) == graph.find(to) {
        return false;
    }
    if graph.are_explanations_enabled() {
        graph.analysis.reasons.entry((before, after)).or_insert_with(reason);
    }
    graph.union_trusted(from, to, name)
}

/// Adds `term`, which is the e-node `id` over other terms of its operands' classes, to its class.
/// Between rebuilds, `egg` may not see that the two are congruent.
pub(super) fn add_congruent(graph: &mut Graph, id: Id, term: Term) {
    if term != graph.analysis.term(id) {
        let twin = add(graph, term, graph.analysis.scope(id));
        if graph.find(twin) != graph.find(id) {
            graph.union_trusted(id, twin, *CONGRUENCE);
        }
    }
}
