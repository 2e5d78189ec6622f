//! The rewrites that come from no single lemma: splits, numerals, β and α.
//!
//! Each is its own `egg::Searcher` and `egg::Applier`. A match is just the e-node to rewrite.

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};

use super::analysis::{Casts, Graph};
use super::language::Node;
use super::lemma::Rewrite;
use super::reason::UnionReason;
use super::{graph, searcher, select, split, split_plan};
use crate::rewrite::RuleSet;
use crate::term::sym;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Builtin {
    /// Writes the casts and numerals below an e-node as the casts that a lemma needs there.
    Split,
    /// Turns the cast of a numeral into that numeral, by one lemma or bit by bit.
    CastOfNumeral,
    /// Spells in digits a numeral that is spelled in `bit0` and `bit1`.
    Digits,
    /// Reduces an applied `λ` that has a cast in it. Lean leaves every applied `λ` as it is.
    Beta,
    /// Forgets the names of bound variables, so that terms which differ only in names share a
    /// class.
    Alpha,
}

impl Builtin {
    pub const ALL: [Self; 5] =
        [Self::Split, Self::CastOfNumeral, Self::Digits, Self::Beta, Self::Alpha];

    pub fn compile(self) -> Rewrite {
        let name = match self {
            Self::Split => split::NAME.as_str(),
            Self::CastOfNumeral => "cast of a numeral",
            Self::Digits => "numeral",
            Self::Beta => "beta",
            Self::Alpha => "alpha",
        };
        Rewrite::new(name, self, self).expect("the applier declares no variables")
    }

    /// Whether this rewrite may apply at the e-node `id`.
    pub fn may_apply(self, graph: &Graph, id: Id) -> bool {
        let node = graph.id_to_node(id);
        let terms = &graph.analysis.workspace.terms;
        match self {
            Self::Split => !node.operands.is_empty(),
            Self::CastOfNumeral => {
                terms.as_cast(node.operator).is_some()
                    && graph::nodes(graph, node.operands[0]).any(|(_, it)| it.head == sym::NUMERAL)
            }
            Self::Digits => matches!(node.head, sym::BIT0 | sym::BIT1),
            Self::Beta => {
                node.head == sym::APPLY
                    && (graph.analysis.is_comparing || terms.casts(graph.analysis.term(id)) > 0)
            }
            Self::Alpha => graph.analysis.is_comparing && terms.has_binder(node.operator),
        }
    }

    /// Returns whether the graph has changed, or `None` if the rewrite does not apply after all.
    fn apply(self, graph: &mut Graph, id: Id, name: Symbol) -> Option<bool> {
        let term = graph.analysis.term(id);
        let terms = &mut graph.analysis.workspace.terms;
        let (after, reason) = match self {
            Self::Split => return Some(make_needed_splits(graph, id)),
            Self::CastOfNumeral => return cast_of_numeral(graph, id, name),
            Self::Digits => (terms.fold_bits(term)?, UnionReason::Digits),
            Self::Beta => (terms.reduce(term)?, UnionReason::Beta),
            Self::Alpha => {
                let skeleton = terms.skeleton(term);
                let operands = terms.operands(term).map(|(_, operand)| operand).collect();
                (terms.with_operands(skeleton, operands), UnionReason::Alpha)
            }
        };
        Some(graph::merge(graph, id, [term, after], name, || reason))
    }
}

/// Makes all the splits that lemmas need at an e-node. Returns whether the graph has changed.
fn make_needed_splits(graph: &mut Graph, id: Id) -> bool {
    let mut has_changed = false;
    for set in [RuleSet::Up, RuleSet::Down] {
        let Some(root) = select::root(graph, set, id) else { continue };
        for (operand, via) in split_plan::needed(graph, set, root, id) {
            has_changed |= split::apply(graph, operand, via);
        }
    }
    has_changed
}

fn cast_of_numeral(graph: &mut Graph, id: Id, name: Symbol) -> Option<bool> {
    let operand = graph.id_to_node(id).operands[0];
    let (_, numeral) = graph::nodes(graph, operand).find(|(_, node)| node.head == sym::NUMERAL)?;
    let numeral = numeral.operator;
    // The e-node may have been added with another term of the numeral's class as its operand.
    let cast = graph.analysis.term(id);
    let workspace = &mut graph.analysis.workspace;
    let before = workspace.terms.with_operands(cast, [numeral][..].into());
    let (after, proof) = workspace.cast_as_numeral(before)?;
    graph::add_congruent(graph, id, before);
    Some(graph::merge(graph, id, [before, after], name, || UnionReason::CastOfNumeral(proof)))
}

impl Searcher<Node, Casts> for Builtin {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let ids = graph::nodes(graph, eclass).map(|(id, _)| id);
        let ids = ids.inspect(|_| graph.analysis.activity.add_work(1));
        let subst = |id| {
            let mut subst = Subst::default();
            subst.insert(searcher::root(), id);
            subst
        };
        let substs: Vec<_> =
            ids.filter(|&id| self.may_apply(graph, id)).take(limit).map(subst).collect();
        (!substs.is_empty()).then_some(SearchMatches { eclass, substs, ast: None })
    }

    fn vars(&self) -> Vec<Var> {
        vec![searcher::root()]
    }
}

impl Applier<Node, Casts> for Builtin {
    fn apply_one(
        &self,
        graph: &mut Graph,
        eclass: Id,
        subst: &Subst,
        _: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        let has_changed = self.apply(graph, subst[searcher::root()], name) == Some(true);
        if has_changed { vec![eclass] } else { Vec::new() }
    }
}
