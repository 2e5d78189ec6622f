//! Decides which splits to make: those that let a lemma match.
//!
//! At `↑n + ↑z` in `ℝ`, the lemma for `ℤ` wants two casts from `ℤ`, so `↑n` is split into
//! `↑(↑n : ℤ)`. The lemma for `ℚ` could be served too, but the one for `ℤ` [covers](Wanted::covers) it.
//!
//! This is part of the rewrite, and a stock runner obeys it too. Every test here is monotone: a split
//! that is wanted stays wanted as the graph grows. The order of the rewrites thus changes no result.

use egg::Id;
use smallvec::SmallVec;

use super::cost::preference;
use super::graph::{self, Graph};
use super::language::Operands;
use super::{select, shape, spelling};
use crate::rewrite::{DirectedLemma, Root, RuleSet, Types};
use crate::term::{Cast, Items, Kind, Term, Terms, sym};

/// E-nodes, each with the type to split it through.
pub(super) type Splits = SmallVec<[(Id, Term); 4]>;

/// The splits that the rules of `root`, which are in `set`, want at an e-node, and that are yet to be made.
pub(super) fn splits(graph: &mut Graph, set: RuleSet, root: Root, id: Id) -> Splits {
    let mut wanted = Wanted::default();
    match set {
        RuleSet::Up => wanted.for_lifts(graph, root, id),
        _ => wanted.for_pushes(graph, root, id),
    }
    wanted.splits.retain(|split| !graph.analysis.splits.contains(split));
    wanted.splits
}

/// A cast or a literal that can be split.
struct Splittable {
    id: Id,
    /// The type that it is a cast from, unless it is a literal.
    from: Option<Term>,
    to: Term,
    /// The types that it can be a cast from.
    sources: Types,
}

#[derive(Default)]
struct Wanted {
    splits: Splits,
    /// What can be split in each class that has been looked at.
    classes: SmallVec<[(Id, SmallVec<[Splittable; 1]>); 2]>,
}

impl Wanted {
    fn for_lifts(&mut self, graph: &mut Graph, root: Root, id: Id) {
        let rules =
            select::rules(graph, root, id, |graph, it| self.operators_after_splits(graph, it));
        let lifts: SmallVec<[Lift; 6]> =
            rules.iter().map(|rule| Lift::new(&graph.analysis.workspace.terms, rule)).collect();
        for lift in &lifts {
            let is_idle = !graph.analysis.is_comparing
                && (lifts.iter().any(|smaller| self.covers(graph, id, smaller, lift))
                    || spelling::hiding_part(&graph.analysis.workspace, lift.rule).is_some());
            if !is_idle {
                self.for_operands(graph, lift.rule.from, id);
            }
        }
    }

    fn for_pushes(&mut self, graph: &mut Graph, root: Root, id: Id) {
        let Some(&operand) = graph.id_to_node(id).operands.first() else { return };
        let heads = graph::nodes(graph, operand).map(|(_, node)| node.head);
        let functions = heads.filter(|head| !matches!(*head, sym::CAST | sym::NUMERAL));
        let (mut is_looked_into, mut squashes_cast) = (false, false);
        for function in functions.map(|head| graph.analysis.workspace.functions.of(head)) {
            is_looked_into |= function.reach > 0;
            squashes_cast |= function.squashes_cast();
        }
        if is_looked_into {
            for rule in select::rules(graph, root, id, select::operators) {
                self.for_operands(graph, rule.from, id);
            }
        }
        // Only the cast to `ℤ` vanishes on `z.natAbs`, so one to `ℝ` has to be split first.
        if squashes_cast {
            let sources = graph.analysis.possible_sources(graph.analysis.term(id));
            self.splits.extend(sources.into_iter().skip(1).map(|via| (id, via)));
        }
        // Two casts that no lemma squashes may yet squash by way of a third type.
        let Some(outer) = graph.analysis.workspace.terms.as_cast(graph.analysis.term(id)) else {
            return;
        };
        for inner in with_head(graph, operand, sym::CAST) {
            let term = graph.analysis.term(inner);
            if let Some((from, _)) = graph.analysis.ends(term)
                && graph.analysis.workspace.split_lemma(from, outer.from, outer.to).is_none()
            {
                let sources = graph.analysis.possible_sources(term);
                self.splits.extend(sources.into_iter().skip(1).map(|via| (inner, via)));
            }
        }
    }

    /// The casts and literals of a class, oldest first, without those that only spell out another.
    fn splittable(&mut self, graph: &mut Graph, class: Id) -> &[Splittable] {
        let index = self.classes.iter().position(|it| it.0 == class).unwrap_or(self.classes.len());
        if index == self.classes.len() {
            let mut ids: Operands = graph::nodes(graph, class).map(|(id, _)| id).collect();
            graph.analysis.work.update(|work| work + ids.len());
            ids.sort_unstable();
            let describe = |id| {
                let term = graph.analysis.term(id);
                let (_, to) = graph.analysis.ends(term).filter(|_| !is_split(graph, id))?;
                let sources = graph.analysis.possible_sources(term);
                let from =
                    graph.analysis.workspace.terms.as_cast(term).and(sources.first().copied());
                Some(Splittable { id, from, to, sources })
            };
            self.classes.push((class, ids.into_iter().filter_map(describe).collect()));
        }
        &self.classes[index].1
    }

    /// The operators that a class has, with the casts that splits can give it.
    fn operators_after_splits(&mut self, graph: &mut Graph, class: Id) -> Items {
        let mut operators = select::operators(graph, class);
        operators.retain(|it| graph.analysis.workspace.terms.as_cast(*it).is_none());
        for Splittable { to, sources, .. } in self.splittable(graph, class) {
            for &from in sources {
                let cast = graph.analysis.workspace.terms.cast(from, *to, sym::HOLE);
                operators.extend((!operators.contains(&cast)).then_some(cast));
            }
        }
        operators
    }

    /// Whether the lift `smaller` does at an e-node all that `larger` could, and in a smaller type.
    ///
    /// An operation that can be done in `ℕ` need not be done in `ℤ` too. That would cost more, and
    /// whatever wants the result as a cast from `ℤ` can split the one from `ℕ`. A lemma with a condition
    /// covers only others that have one: a subtraction that is stuck in `ℕ` is stuck in `ℝ≥0` too,
    /// but not in `ℤ`.
    fn covers(&mut self, graph: &mut Graph, id: Id, smaller: &Lift, larger: &Lift) -> bool {
        let (Some(small), Some(large)) = (smaller.source, larger.source) else { return false };
        small != large
            && preference(small) <= preference(large)
            && smaller.operation == larger.operation
            && (larger.rule.is_conditional() || !smaller.rule.is_conditional())
            && self.covers_operands(graph, id, [smaller.rule.from, larger.rule.from])
    }

    /// Whether each operand of an e-node that can fit the `large` pattern can fit the `small` one.
    fn covers_operands(&mut self, graph: &mut Graph, id: Id, [small, large]: [Term; 2]) -> bool {
        let terms = &graph.analysis.workspace.terms;
        let parts = terms.operands(small).zip(terms.operands(large)).map(|(a, b)| [a.1, b.1]);
        let classes = graph.id_to_node(id).operands.iter().copied();
        let parts: SmallVec<[_; 4]> = parts.zip(classes).collect();
        parts.into_iter().all(|(patterns, class)| self.covers_class(graph, class, patterns))
    }

    fn covers_class(&mut self, graph: &mut Graph, class: Id, [small, large]: [Term; 2]) -> bool {
        let terms = &graph.analysis.workspace.terms;
        if let (Some(Cast { from, operand, .. }), Some(Cast { from: via, to, .. })) =
            (terms.as_cast(small), terms.as_cast(large))
        {
            let follows =
                |it: &Splittable| it.sources.contains(&from) || !it.sources.contains(&via);
            return !shape::is_rigid(terms, operand)
                && [from, via, to].iter().all(|&ty| !terms.has_meta(ty))
                && self.splittable(graph, class).iter().all(follows)
                && (from == via || graph.analysis.workspace.split_lemma(from, via, to).is_some());
        }
        if !shape::is_rigid(terms, small) {
            return true;
        }
        terms.as_lambda(small).and(terms.as_lambda(large)).is_some()
            && with_head(graph, class, sym::LAMBDA)
                .into_iter()
                .all(|id| self.covers_operands(graph, id, [small, large]))
    }

    /// Notes the splits that give the operands of an e-node the casts that `pattern` has. It notes none,
    /// and gives false, if some operand cannot have its cast.
    fn for_operands(&mut self, graph: &mut Graph, pattern: Term, id: Id) -> bool {
        let terms = &graph.analysis.workspace.terms;
        let classes = graph.id_to_node(id).operands.iter().copied();
        let parts: SmallVec<[_; 4]> = terms.operands(pattern).zip(classes).collect();
        let known = self.splits.len();
        let fits = parts.into_iter().all(|((_, part), class)| self.for_class(graph, part, class));
        if !fits {
            self.splits.truncate(known);
        }
        fits
    }

    fn for_class(&mut self, graph: &mut Graph, pattern: Term, class: Id) -> bool {
        let terms = &mut graph.analysis.workspace.terms;
        let (head, casts) = (terms.head(pattern), terms.casts(pattern));
        if casts == 0 || !shape::is_rigid(terms, pattern) {
            return true;
        }
        let via = terms.as_cast(pattern).map(|it| it.from).filter(|&from| !terms.has_meta(from));
        let via = via.map(|via| terms.canonical(via));
        let mut fits = false;
        if via.is_none() || casts > 1 {
            let ids = with_head(graph, class, head);
            // η may yet match a binder with what is none.
            fits = ids.is_empty() && matches!(head, sym::LAMBDA | sym::FORALL);
            for id in ids {
                let source = graph.analysis.ends(graph.analysis.term(id)).map(|(from, _)| from);
                let source = source.map(|from| graph.analysis.workspace.terms.canonical(from));
                fits |= (via.is_none() || via == source) && self.for_operands(graph, pattern, id);
            }
        }
        let Some(via) = via else { return fits };
        let mut splits = Splits::new();
        for it in self.splittable(graph, class).iter().filter(|it| it.sources.contains(&via)) {
            splits.extend((it.from != Some(via)).then_some((it.id, via)));
            fits = true;
        }
        self.splits.extend(splits);
        fits
    }
}

/// An elim lemma, or a move lemma from right to left, at the types of one e-node.
struct Lift<'r> {
    rule: &'r DirectedLemma,
    /// The type that the first cast of its pattern comes from.
    source: Option<Term>,
    /// The function at the top of its result, below any cast.
    operation: Option<Term>,
}

impl<'r> Lift<'r> {
    fn new(terms: &Terms, rule: &'r DirectedLemma) -> Self {
        let head = terms.head(terms.as_cast(rule.to).map_or(rule.to, |cast| cast.operand));
        let source = first_cast(terms, rule.from).map(|cast| cast.from);
        Self { rule, source, operation: (terms.kind(head) == Kind::Const).then_some(head) }
    }
}

fn first_cast(terms: &Terms, pattern: Term) -> Option<Cast> {
    terms.operands(pattern).find_map(|(_, it)| terms.as_cast(it).or_else(|| first_cast(terms, it)))
}

fn with_head(graph: &Graph, class: Id, head: Term) -> Operands {
    graph::nodes(graph, class).filter(|(_, node)| node.head == head).map(|(id, _)| id).collect()
}

/// Whether an e-node is a cast that stands on casts and numerals alone, and squashes with each into a
/// term that can be split in all the same ways. If it counted, one split would call for the next, in
/// every term that shares the operand. One that the goal has as written does count: the four passes
/// lift it before they squash it, and so the proof keeps their order.
fn is_split(graph: &mut Graph, id: Id) -> bool {
    let node = graph.id_to_node(id);
    let Some(Cast { from: via, to, .. }) = graph.analysis.workspace.terms.as_cast(node.operator)
    else {
        return false;
    };
    let below = || graph::nodes(graph, node.operands[0]).map(|(_, node)| node);
    if graph.analysis.is_written(id)
        || below().any(|it| !matches!(it.head, sym::CAST | sym::NUMERAL))
    {
        return false;
    }
    let operators: Items = below().map(|it| it.operator).collect();
    let workspace = &mut *graph.analysis.workspace;
    let routes = workspace.types_between(via, to);
    operators.into_iter().all(|operator| {
        let from = workspace.terms.as_cast(operator).map(|inner| inner.from);
        let squashes = match from {
            Some(from) => workspace.split_lemma(from, via, to).is_some(),
            None => {
                let cast = workspace.terms.cast(via, to, operator);
                workspace.cast_as_numeral(cast).is_some()
            }
        };
        let from = from.unwrap_or(sym::NAT);
        let is_kept = |&route: &Term| workspace.split_lemma(from, route, to).is_some();
        squashes && routes.iter().all(is_kept)
    })
}
