//! E-matching: the `egg::Searcher` of every rewrite.
//!
//! An `egg::Pattern` cannot have a variable for a type, since types are part of the operator, and it
//! searches only a graph that has just been rebuilt. A shape matches the operators of a pattern, and
//! binds `?#0`, `?#1`, … to the ids of the e-nodes that stand for them, the root first. The applier
//! reads types and operands off those nodes.

use egg::{Id, SearchMatches, Searcher, Subst, Var};
use smallvec::SmallVec;

use super::graph::{self, Casts, Graph};
use super::language::Node;
use crate::term::{Kind, Term, Terms, sym};

/// The variable that is bound to the e-node at the root of a match.
pub(super) fn root() -> Var {
    Var::from_u32(0)
}

#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// The operators of a pattern, each before those of its operands.
    operators: Vec<Operator>,
    /// Whether the rewrite pushes a cast inward. It then matches only where that is
    /// [worth it](is_worth_pushing).
    is_push: bool,
}

#[derive(Clone, Debug)]
struct Operator {
    head: Term,
    /// The number of its items. A root may have more: a lemma about `⇑f` also rewrites `⇑f x`.
    items: usize,
    /// The fixed items that have no variable, by index.
    types: SmallVec<[(usize, Term); 2]>,
    /// The position of the operator above it, and which of that one's operands it is.
    parent: (usize, usize),
}

/// Whether a part of a pattern asks for an operator. A variable does not, nor a `λ` around one.
pub(super) fn is_rigid(terms: &Terms, pattern: Term) -> bool {
    match terms.as_binder(pattern) {
        Some(binder) => is_rigid(terms, binder.body),
        None => terms.kind(terms.head(pattern)) == Kind::Const,
    }
}

/// The number of operators in the shape of an operand.
pub(super) fn operators(terms: &Terms, pattern: Term) -> u32 {
    match is_rigid(terms, pattern) {
        true => 1 + terms.operands(pattern).map(|(_, it)| operators(terms, it)).sum::<u32>(),
        false => 0,
    }
}

impl Shape {
    pub fn of(terms: &Terms, pattern: Term, is_push: bool) -> Self {
        let mut shape = Self { operators: Vec::new(), is_push };
        shape.push(terms, pattern, (0, 0));
        shape
    }

    fn push(&mut self, terms: &Terms, pattern: Term, parent: (usize, usize)) {
        let (head, items, position) =
            (terms.head(pattern), terms.items(pattern), self.operators.len());
        let is_plain = |&(index, item): &(usize, Term)| {
            terms.is_fixed(head, index)
                && !(index == 1 && terms.as_binder(pattern).is_some())
                && !(terms.has_meta(item) || terms.has_binder(item))
        };
        let types = items.iter().copied().enumerate().skip(1).filter(is_plain).collect();
        self.operators.push(Operator { head, items: items.len(), types, parent });
        for (which, (_, operand)) in terms.operands(pattern).enumerate() {
            if is_rigid(terms, operand) {
                self.push(terms, operand, (position, which));
            }
        }
    }

    /// Extends `chosen`, the e-nodes for the first operators, in every way. `None` stands for an
    /// operator that is left to the applier.
    fn extend(&self, search: &mut Search, class: Id) {
        let (graph, position) = (search.graph, search.chosen.len());
        let Some(operator) = self.operators.get(position) else { return search.finish() };
        let class = match (position, operator.parent) {
            (0, _) => Some(class),
            (_, (parent, which)) => {
                let operand = search.chosen[parent].map(|id| graph.id_to_node(id).operands[which]);
                // Only η can match a binder with what is none, and η lives in the store.
                let is_binder = |head| matches!(head, sym::LAMBDA | sym::FORALL);
                operand
                    .filter(|&id| !is_binder(operator.head) || is_binder(graph.id_to_node(id).head))
            }
        };
        let Some(class) = class else {
            search.chosen.push(None);
            self.extend(search, Id::default());
            search.chosen.pop();
            return;
        };
        for (id, node) in graph::nodes(graph, class) {
            if search.found.len() == search.limit {
                break;
            }
            graph.analysis.work.update(|work| work + 1);
            let is_root = position == 0;
            if operator.fits(graph, node, is_root)
                && (!is_root || !self.is_push || is_worth_pushing(graph, node))
            {
                search.chosen.push(Some(id));
                self.extend(search, class);
                search.chosen.pop();
            }
        }
    }
}

impl Operator {
    fn fits(&self, graph: &Graph, node: &Node, is_root: bool) -> bool {
        node.head == self.head && {
            let items = graph.analysis.workspace.terms.items(node.operator);
            (items.len() == self.items || is_root && items.len() > self.items)
                && self.types.iter().all(|&(index, ty)| items[index] == ty)
        }
    }
}

/// Whether pushing the cast `node` inward may lead to a better form: because no cast then remains on
/// a variable, or because some lemma may do more with the result than to move the cast out again.
fn is_worth_pushing(graph: &Graph, node: &Node) -> bool {
    let operand = graph[node.operands[0]].data;
    operand.absorbs_cast || operand.is_irregular || graph.analysis.is_comparing
}

struct Search<'g> {
    graph: &'g Graph,
    chosen: SmallVec<[Option<Id>; 8]>,
    found: Vec<Subst>,
    limit: usize,
}

impl Search<'_> {
    fn finish(&mut self) {
        let mut subst = Subst::with_capacity(self.chosen.len());
        for (position, id) in (0..).zip(&self.chosen) {
            id.map(|id| subst.insert(Var::from_u32(position), id));
        }
        self.found.push(subst);
    }
}

impl Searcher<Node, Casts> for Shape {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let mut search = Search { graph, chosen: SmallVec::new(), found: Vec::new(), limit };
        self.extend(&mut search, eclass);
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
