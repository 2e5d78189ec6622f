//! What the engine knows about each e-node, where `egg` keeps data only for classes.
//!
//! Each e-node stands for one term of the store: the first that it was added as. Lemmas are
//! instantiated on those terms, so substitution, shifting and β happen in the store, and never in
//! the graph.

use std::cell::Cell;

use egg::Id;
use rustc_hash::FxHashMap;

use super::language::{Node, Scope};
use crate::term::{Items, Term, Terms, sym};

struct NodeInfo {
    term: Term,
    scope: Scope,
    /// The next e-node of its class. These links form one ring for each class, which is needed
    /// because `egg` lists the nodes of a class without their ids.
    next: Cell<Id>,
}

#[derive(Default)]
pub(super) struct NodeTable {
    /// By the id of an e-node.
    nodes: Vec<NodeInfo>,
    /// The id of each term that has been added as a whole.
    pub ids: FxHashMap<(Term, Scope), Id>,
    /// The term that is being added right now, which spares [`NodeTable::record`] from building it.
    pub adding: Option<(Term, Scope)>,
    /// How many ids the goal itself has given. `None` until anything else has been added.
    goal_ids: Option<usize>,
    /// Each scope, by the scope around it and the type of its variable.
    inner_scopes: FxHashMap<(Scope, Term), Scope>,
    /// The scope around each scope. That around `Scope(n)` is at `n - 1`.
    outer_scopes: Vec<Scope>,
}

impl NodeTable {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn reserve(&mut self, room: usize) {
        self.nodes.reserve(room);
        self.ids.reserve(room);
    }

    fn info(&self, id: Id) -> &NodeInfo {
        &self.nodes[usize::from(id)]
    }

    pub fn term(&self, id: Id) -> Term {
        self.info(id).term
    }

    pub fn scope(&self, id: Id) -> Scope {
        self.info(id).scope
    }

    pub fn next_in_class(&self, id: Id) -> Id {
        self.info(id).next.get()
    }

    /// Joins the rings of two different classes. Exchanging one link of each makes them one ring.
    pub fn join_classes(&self, first: Id, second: Id) {
        self.info(first).next.swap(&self.info(second).next);
    }

    /// Notes that the e-nodes from now on are no part of the goal as it was written.
    pub fn end_goal(&mut self) {
        self.goal_ids.get_or_insert(self.nodes.len());
    }

    /// Whether an e-node is a part of the goal as it was written.
    pub fn is_in_goal(&self, id: Id) -> bool {
        self.goal_ids.is_none_or(|count| usize::from(id) < count)
    }

    /// Records the e-node with the next id. Unless its term and scope are `known`, they are worked
    /// out from its operands. So an e-node that a user's own rewrite adds is as good as any other.
    pub fn record(&mut self, terms: &mut Terms, node: &Node, known: Option<(Term, Scope)>) {
        let id = Id::from(self.nodes.len());
        let (term, scope) =
            known.unwrap_or_else(|| (self.term_of(terms, node), self.scope_of(node)));
        self.nodes.push(NodeInfo { term, scope, next: Cell::new(id) });
    }

    /// A node's operator over the terms of its operands.
    pub fn term_of(&self, terms: &mut Terms, node: &Node) -> Term {
        let operands: Items = node.operands.iter().map(|&operand| self.term(operand)).collect();
        terms.with_operands(node.operator, operands)
    }

    /// A leaf holds its own scope. Any other node has that of its operands or, if it is a binder,
    /// the scope around that.
    fn scope_of(&self, node: &Node) -> Scope {
        let Some(&operand) = node.operands.first() else { return node.scope };
        match self.scope(operand) {
            Scope(inner @ 1..) if matches!(node.head, sym::LAMBDA | sym::FORALL) => {
                self.outer_scopes[inner as usize - 1]
            }
            scope => scope,
        }
    }

    /// The scope under a binder that stands in `outer` and whose variable has the canonical type
    /// `ty`.
    pub fn inner_scope(&mut self, outer: Scope, ty: Term) -> Scope {
        *self.inner_scopes.entry((outer, ty)).or_insert_with(|| {
            self.outer_scopes.push(outer);
            Scope(self.outer_scopes.len() as u32)
        })
    }
}
