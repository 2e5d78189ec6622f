//! The rewrites that are no single lemma: splits, numerals, β and α.

use egg::{Applier, Id, PatternAst, SearchMatches, Searcher, Subst, Symbol, Var};

use super::graph::{self, Casts, Graph, Reason};
use super::language::Node;
use super::lemma::Rewrite;
use super::{select, shape, split, wanted};
use crate::rewrite::RuleSet;
use crate::term::sym;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Builtin {
    /// Writes the casts and numerals below an e-node as the casts that a lemma wants there.
    Split,
    /// Turns the cast of a numeral into that numeral, by one lemma or bit by bit.
    CastOfNumeral,
    /// Spells in digits a numeral that is spelled in `bit0` and `bit1`.
    Digits,
    /// Reduces an applied `λ` that has a cast in it. Lean leaves every one as it is.
    Beta,
    /// Forgets the names of bound variables, so that terms which differ only in those meet.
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

    /// Whether it may rewrite an e-node.
    pub fn fits(self, graph: &Graph, id: Id) -> bool {
        let (node, terms) = (graph.id_to_node(id), &graph.analysis.workspace.terms);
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

    fn apply(self, graph: &mut Graph, id: Id, name: Symbol) -> Option<bool> {
        let term = graph.analysis.term(id);
        let terms = &mut graph.analysis.workspace.terms;
        let (after, reason) = match self {
            Self::Split => return Some(wanted_splits(graph, id)),
            Self::CastOfNumeral => return cast_of_numeral(graph, id, name),
            Self::Digits => (terms.fold_bits(term)?, Reason::Numeral),
            Self::Beta => (terms.reduce(term)?, Reason::Beta),
            Self::Alpha => {
                let (skeleton, operands) = (terms.skeleton(term), terms.operands(term));
                let operands = operands.map(|(_, operand)| operand).collect();
                (graph.analysis.with_operands(skeleton, operands), Reason::Alpha)
            }
        };
        Some(graph::merge(graph, id, [term, after], name, || reason))
    }
}

/// Makes all the splits that are wanted at an e-node. False if that changes nothing.
fn wanted_splits(graph: &mut Graph, id: Id) -> bool {
    let mut has_changed = false;
    for set in [RuleSet::Up, RuleSet::Down] {
        let Some(root) = select::root(graph, set, id) else { continue };
        for (operand, via) in wanted::splits(graph, set, root, id) {
            has_changed |= split::apply(graph, operand, via);
        }
    }
    has_changed
}

fn cast_of_numeral(graph: &mut Graph, id: Id, name: Symbol) -> Option<bool> {
    let mut operands = graph::nodes(graph, graph.id_to_node(id).operands[0]);
    let numeral = operands.find(|(_, node)| node.head == sym::NUMERAL)?.1.operator;
    drop(operands);
    let before = graph.analysis.with_operands(graph.analysis.term(id), [numeral][..].into());
    let (after, bridge) = graph.analysis.workspace.cast_as_numeral(before)?;
    graph::add_congruent(graph, id, before);
    Some(graph::merge(graph, id, [before, after], name, || Reason::Bridge(bridge)))
}

impl Searcher<Node, Casts> for Builtin {
    fn search_eclass_with_limit(
        &self,
        graph: &Graph,
        eclass: Id,
        limit: usize,
    ) -> Option<SearchMatches<'_, Node>> {
        let ids = graph::nodes(graph, eclass).map(|(id, _)| id);
        let ids = ids.inspect(|_| graph.analysis.work.update(|work| work + 1));
        let subst = |id| {
            let mut subst = Subst::default();
            subst.insert(shape::root(), id);
            subst
        };
        let substs: Vec<_> =
            ids.filter(|&id| self.fits(graph, id)).take(limit).map(subst).collect();
        (!substs.is_empty()).then_some(SearchMatches { eclass, substs, ast: None })
    }

    fn vars(&self) -> Vec<Var> {
        vec![shape::root()]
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
        let has_changed = self.apply(graph, subst[shape::root()], name) == Some(true);
        if has_changed { vec![eclass] } else { Vec::new() }
    }
}
