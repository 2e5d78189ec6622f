//! E-matching: the `egg::Searcher` of every lemma.
//!
//! An `egg::Pattern` will not do. It cannot have a variable for a type, since types are part of the
//! operator, and it searches only a graph that has just been rebuilt.
//!
//! This searcher matches only the *shape* of a pattern, which is its tree of operators. It numbers
//! them from the root down, and binds `?#0`, `?#1`, … to the ids of the matching e-nodes:
//!
//! ```text
//! (< ?R (↑ ℕ ?R ?m) (↑ ℕ ?R ?n))     ?#0 is a `<` in any type
//!                                    ?#1 and ?#2 are casts from ℕ in its two operands
//! ```
//!
//! The [applier](super::lemma) reads the types and the operands off those e-nodes.

use egg::{Id, SearchMatches, Searcher, Subst, Var};
use smallvec::SmallVec;

use super::analysis::{Casts, Graph};
use super::graph;
use super::language::Node;
use crate::term::{Kind, Term, Terms, sym};

/// The variable that is bound to the e-node at the root of a match.
pub(super) fn root() -> Var {
    Var::from_u32(0)
}

#[derive(Clone, Debug)]
pub(super) struct ShapeSearcher {
    /// The operators of a pattern, each before those of its operands.
    operators: Vec<PatternOperator>,
    /// Whether the rewrite pushes a cast inward. It then matches only where that is
    /// [worth it](is_worth_pushing).
    is_push: bool,
}

#[derive(Clone, Debug)]
struct PatternOperator {
    head: Term,
    /// The number of its items. A root may have more: a lemma about `⇑f` also rewrites `⇑f x`.
    items: usize,
    /// The types that have no variable, each with its index among the items.
    types: SmallVec<[(usize, Term); 2]>,
    /// The position of the operator above it, and its own index among that operator's operands.
    parent: (usize, usize),
}

/// Whether a subterm of a pattern asks for a particular operator. A variable does not, and neither
/// does a `λ` around one.
pub(super) fn is_rigid(terms: &Terms, pattern: Term) -> bool {
    match terms.as_binder(pattern) {
        Some(binder) => is_rigid(terms, binder.body),
        None => terms.kind(terms.head(pattern)) == Kind::Const,
    }
}

/// The number of operators in the shape of `pattern`.
pub(super) fn operators(terms: &Terms, pattern: Term) -> u32 {
    match is_rigid(terms, pattern) {
        true => 1 + terms.operands(pattern).map(|(_, it)| operators(terms, it)).sum::<u32>(),
        false => 0,
    }
}

impl ShapeSearcher {
    pub fn of(terms: &Terms, pattern: Term, is_push: bool) -> Self {
        let mut shape = Self { operators: Vec::new(), is_push };
        shape.add_operators(terms, pattern, (0, 0));
        shape
    }

    fn add_operators(&mut self, terms: &Terms, pattern: Term, parent: (usize, usize)) {
        let head = terms.head(pattern);
        let items = terms.items(pattern);
        let position = self.operators.len();
        // A type with a binder may be spelled with other names, so it is left to the applier.
        let is_plain = |&(index, item): &(usize, Term)| {
            let is_name = index == 1 && terms.as_binder(pattern).is_some();
            terms.is_fixed(head, index)
                && !is_name
                && !terms.has_meta(item)
                && !terms.has_binder(item)
        };
        let types = items.iter().copied().enumerate().skip(1).filter(is_plain).collect();
        self.operators.push(PatternOperator { head, items: items.len(), types, parent });
        for (operand_index, (_, operand)) in terms.operands(pattern).enumerate() {
            if is_rigid(terms, operand) {
                self.add_operators(terms, operand, (position, operand_index));
            }
        }
    }

    /// Chooses an e-node for the next operator in every possible way, and goes on with the rest.
    fn extend(&self, search: &mut Backtracking) {
        let graph = search.graph;
        let position = search.chosen.len();
        let Some(operator) = self.operators.get(position) else { return search.finish() };
        let is_root = position == 0;
        let class = if is_root { Some(search.root) } else { search.class_for(operator) };
        let Some(class) = class else { return self.choose(search, None) };
        for (id, node) in graph::nodes(graph, class) {
            if search.found.len() == search.limit {
                break;
            }
            graph.analysis.activity.add_work(1);
            if !operator.matches(graph, node, is_root) {
                continue;
            }
            let is_useless_push = is_root && self.is_push && !is_worth_pushing(graph, node);
            if !is_useless_push {
                self.choose(search, Some(id));
            }
        }
    }

    fn choose(&self, search: &mut Backtracking, node: Option<Id>) {
        search.chosen.push(node);
        self.extend(search);
        search.chosen.pop();
    }
}

impl PatternOperator {
    fn matches(&self, graph: &Graph, node: &Node, is_root: bool) -> bool {
        if node.head != self.head {
            return false;
        }
        let items = graph.analysis.workspace.terms.items(node.operator);
        let has_arity = if is_root { items.len() >= self.items } else { items.len() == self.items };
        has_arity && self.types.iter().all(|&(index, ty)| items[index] == ty)
    }
}

/// Whether pushing the cast `node` inward may lead to a better form. It may if no new cast is left
/// behind, or if some lemma can do more with the result than pull the cast out again.
fn is_worth_pushing(graph: &Graph, node: &Node) -> bool {
    let operand = graph[node.operands[0]].data;
    operand.absorbs_cast || operand.is_irregular || graph.analysis.is_comparing
}

/// The state of a search in one class.
struct Backtracking<'g> {
    graph: &'g Graph,
    root: Id,
    /// The e-nodes for the first operators. `None` stands for an operator that is left to the
    /// applier.
    chosen: SmallVec<[Option<Id>; 8]>,
    found: Vec<Subst>,
    limit: usize,
}

impl Backtracking<'_> {
    /// The class in which to look for `operator`, or `None` if it is left to the applier.
    fn class_for(&self, operator: &PatternOperator) -> Option<Id> {
        let (parent, operand_index) = operator.parent;
        let operand = self.graph.id_to_node(self.chosen[parent]?).operands[operand_index];
        // A binder matches a term that is no binder only by η, which the applier's matcher knows.
        let is_binder = |head| matches!(head, sym::LAMBDA | sym::FORALL);
        let needs_eta = is_binder(operator.head) && !is_binder(self.graph.id_to_node(operand).head);
        (!needs_eta).then_some(operand)
    }

    /// Records the present choices as a match.
    fn finish(&mut self) {
        let mut subst = Subst::with_capacity(self.chosen.len());
        for (position, id) in (0..).zip(&self.chosen) {
            if let Some(id) = *id {
                subst.insert(Var::from_u32(position), id);
            }
        }
        self.found.push(subst);
    }
}

impl Searcher<Node, Casts> for ShapeSearcher {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let mut search =
            Backtracking { graph, root: eclass, chosen: SmallVec::new(), found: Vec::new(), limit };
        self.extend(&mut search);
        let substs = search.found;
        (!substs.is_empty()).then_some(SearchMatches { eclass, substs, ast: None })
    }

    fn search_with_limit(&self, graph: &Graph, mut limit: usize) -> Vec<SearchMatches<'_, Node>> {
        let classes = graph.classes_for_op(&self.operators[0].head.index()).into_iter().flatten();
        let search = |class| {
            let found = self.search_eclass_with_limit(graph, class, limit)?;
            limit -= found.substs.len();
            Some(found)
        };
        classes.filter_map(search).collect()
    }

    fn vars(&self) -> Vec<Var> {
        (0..self.operators.len() as u32).map(Var::from_u32).collect()
    }
}
