//! The `egg::Analysis`: what is known of each class, and all else that a rewrite needs.
//!
//! The [`Facts`] of a class predict what pushing a cast into it would achieve. With `m n : ℕ` and
//! `z : ℤ`, and a cast from `ℤ` to `ℝ` on the outside:
//!
//! | class in `ℤ` | absorbs the cast | because |
//! |---|---|---|
//! | `↑m - ↑n` | yes | the cast squashes with both `↑m` and `↑n` |
//! | `↑m - z` | no | a new cast would remain on `z` |

use egg::{Analysis, DidMerge, EGraph, Id, Justification};
use rustc_hash::{FxHashMap, FxHashSet};

use super::language::{Node, Operands, Scope};
use super::node_table::NodeTable;
use super::reason::UnionReason;
use super::state::{Activity, ConditionState};
use crate::rewrite::{Types, Workspace};
use crate::term::{Expr, Items, Term, UnaryOp, sym};

pub(crate) type Graph = EGraph<Node, Casts>;

/// The `egg::Analysis` of one goal. It also holds what the rewrites need: the rule set, and the
/// goal's terms, instances and hypotheses.
pub struct Casts {
    pub(crate) workspace: Box<Workspace>,
    pub(super) nodes: NodeTable,
    pub(super) conditions: ConditionState,
    pub(super) activity: Activity,
    /// Whether the aim is to show two terms equal, so that rewrites away from normal forms help
    /// too.
    pub(super) is_comparing: bool,
    /// The types that casts in the graph come from. A split may go through any of them.
    pub(super) sources: Types,
    /// The e-nodes that have been split, each with the type that it went through.
    pub(super) splits: FxHashSet<(Id, Term)>,
    /// The reason for each union, by its two terms. Empty unless explanations are on.
    pub(super) reasons: FxHashMap<(Term, Term), UnionReason>,
    /// For each canonical type with binders, how the goal first spells it.
    spellings: FxHashMap<Term, Term>,
}

/// What is known of a class.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Whether a cast can be pushed into the class without leaving a new cast behind: every leaf
    /// that the cast reaches is a cast, a numeral, or a term on which a lemma squashes it.
    pub(super) absorbs_cast: bool,
    /// Whether a cast that is pushed into the class reaches an irregular function, which is one
    /// that some lemma does more with than move casts.
    pub(super) is_irregular: bool,
    /// A term of the class that is arithmetic on numerals alone, if it has one.
    pub(super) constant: Option<Term>,
}

impl Analysis<Node> for Casts {
    type Data = Facts;

    fn make(graph: &mut Graph, node: &Node, id: Id) -> Facts {
        let known = graph.analysis.nodes.adding.take();
        record_nodes_below(graph, id.into());
        let Casts { nodes, workspace, activity, .. } = &mut graph.analysis;
        debug_assert_eq!(
            nodes.len(),
            usize::from(id),
            "e-nodes are recorded in the order of their ids"
        );
        nodes.record(&mut workspace.terms, node, known);
        activity.nodes += 1;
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
        graph.analysis.nodes.join_classes(graph.find(first), graph.find(second));
    }

    fn modify(graph: &mut Graph, id: Id) {
        graph.analysis.activity.changed.push(id);
    }
}

/// The facts of the operands that a cast reaches when it is pushed through `node`. `None` if no
/// lemma pushes a cast through it.
fn reached<'g>(graph: &'g Graph, node: &'g Node) -> Option<impl Iterator<Item = Facts> + 'g> {
    let Workspace { terms, functions, .. } = &*graph.analysis.workspace;
    let function = functions.of(node.head);
    // A cast passes through the `λ` of a sum to its body.
    let is_lambda = node.head == sym::LAMBDA;
    let operands = terms.operands(node.operator).zip(&node.operands);
    let reached =
        operands.filter(move |((index, _), _)| is_lambda || function.pushes_cast_to(*index));
    (is_lambda || function.admits_cast()).then(|| reached.map(|(_, &id)| graph[id].data))
}

fn absorbs_cast(graph: &Graph, node: &Node) -> bool {
    node.is_cast_or_numeral()
        || reached(graph, node).is_some_and(|mut operands| operands.all(|it| it.absorbs_cast))
}

fn is_irregular(graph: &Graph, node: &Node) -> bool {
    if node.is_cast_or_numeral() {
        return false;
    }
    let Some(mut operands) = reached(graph, node) else { return false };
    let functions = &graph.analysis.workspace.functions;
    let is_itself_irregular = node.head != sym::LAMBDA && functions.of(node.head).is_irregular;
    is_itself_irregular || operands.any(|it| it.is_irregular)
}

fn constant(graph: &mut Graph, node: &Node) -> Option<Term> {
    let ty = match graph.analysis.workspace.terms.view(node.operator) {
        Expr::Numeral { ty, .. }
        | Expr::Cast { to: ty, .. }
        | Expr::Unary { op: UnaryOp::Neg | UnaryOp::Inv | UnaryOp::Abs, ty, .. }
        | Expr::Binary { ty, .. }
        | Expr::Pow { ty, .. } => ty,
        _ => return None,
    };
    if !sym::NUMBER_TYPES.contains(&ty) {
        return None;
    }
    let operands = node.operands.iter().map(|&operand| graph[operand].data.constant);
    let operands: Items = operands.collect::<Option<_>>()?;
    Some(graph.analysis.workspace.terms.with_operands(node.operator, operands))
}

/// Records the missing e-nodes with ids below `count`. With explanations on, `egg` gives an id to a
/// node that is congruent to an older one, and does not call `make` for it.
pub(super) fn record_nodes_below(graph: &mut Graph, count: usize) {
    for id in graph.analysis.nodes.len()..count {
        let node = graph.id_to_node(id.into()).clone();
        let Casts { nodes, workspace, .. } = &mut graph.analysis;
        nodes.record(&mut workspace.terms, &node, None);
    }
}

impl Casts {
    pub(crate) fn new(workspace: Box<Workspace>, hyps: Vec<Term>) -> Self {
        Self {
            workspace,
            nodes: NodeTable::default(),
            conditions: ConditionState { hyps, ..ConditionState::default() },
            activity: Activity::default(),
            is_comparing: false,
            sources: Types::new(),
            splits: FxHashSet::default(),
            reasons: FxHashMap::default(),
            spellings: FxHashMap::default(),
        }
    }

    /// Makes room for the graph that a term of this size typically gives.
    pub(super) fn reserve(&mut self, size: usize) {
        let room = (2 * size).min(1 << 16);
        self.nodes.reserve(room);
        self.activity.changed.reserve(room);
    }

    /// The term that an e-node stands for.
    pub(super) fn term(&self, id: Id) -> Term {
        self.nodes.term(id)
    }

    pub(super) fn scope(&self, id: Id) -> Scope {
        self.nodes.scope(id)
    }

    /// The term with this operator and these operands, as it is shown to the user. Lemmas are
    /// specialized to types without the names of bound variables, so this puts the goal's names
    /// back.
    pub(crate) fn spelled_term(&mut self, operator: Term, operands: Items) -> Term {
        let Self { workspace, spellings, .. } = self;
        let terms = &mut workspace.terms;
        let operator =
            terms.map_items(operator, |_, item, _| *spellings.get(&item).unwrap_or(&item));
        terms.with_operands(operator, operands)
    }

    /// The scope of the operands of `term`, which itself stands in `scope`.
    pub(crate) fn scope_within(&mut self, term: Term, scope: Scope) -> Scope {
        let Some(binder) = self.workspace.terms.as_binder(term) else { return scope };
        let ty = self.workspace.terms.canonical(binder.ty);
        self.nodes.inner_scope(scope, ty)
    }

    /// The e-node for the root of `term`, over the classes `operands`.
    pub(crate) fn node(&mut self, term: Term, scope: Scope, operands: Operands) -> Node {
        self.note_types(term);
        let terms = &mut self.workspace.terms;
        let head = terms.head(term);
        if operands.is_empty() {
            return Node { head, operator: term, scope, operands };
        }
        // The skeleton is cached, but it forgets the names of bound variables.
        let operator = match terms.has_binder(term) {
            true => terms.with_operands(term, Items::from_elem(sym::HOLE, operands.len())),
            false => terms.skeleton(term),
        };
        Node { head, operator, scope: Scope::default(), operands }
    }

    /// Adds the types at the root of `term` to `sources` and `spellings`.
    fn note_types(&mut self, term: Term) {
        let terms = &mut self.workspace.terms;
        if let Some(cast) = terms.as_cast(term)
            && let source = terms.canonical(cast.from)
            && !self.sources.contains(&source)
        {
            self.sources.push(source);
        }
        if terms.has_binder(term) {
            let head = terms.head(term);
            for (index, item) in terms.owned_items(term).into_iter().enumerate() {
                if terms.is_fixed(head, index) && terms.has_binder(item) {
                    self.spellings.entry(terms.canonical(item)).or_insert(item);
                }
            }
        }
    }
}
