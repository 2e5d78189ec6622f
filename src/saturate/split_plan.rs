//! Decides which splits to make: those that let a lemma match.
//!
//! Take `↑n + ↑z` in `ℝ`, with `n : ℕ` and `z : ℤ`. The planner asks the index which rules would
//! match if every possible split had been made, and then looks at each:
//!
//! | rule | needs | outcome |
//! |---|---|---|
//! | `← Nat.cast_add` | two casts from `ℕ` | no split can make `↑z` one |
//! | `← Int.cast_add` | two casts from `ℤ` | `↑n` is split into `↑(↑n : ℤ)` |
//! | `← Rat.cast_add` | two casts from `ℚ` | possible, but the rule for `ℤ` [covers](SplitPlanner::covers) it |
//!
//! This decision is part of the rewrite, and a stock runner obeys it too. Every test here is
//! monotone: a split that is needed stays needed as the graph grows. So the order of the rewrites
//! changes no result.

use egg::Id;
use smallvec::SmallVec;

use super::analysis::Graph;
use super::cost::preference;
use super::language::Operands;
use super::{graph, searcher, select, spelling};
use crate::rewrite::{DirectedLemma, RootId, RuleSet, Types};
use crate::term::{Cast, Items, Kind, Term, Terms, sym};

/// E-nodes, each with the type to split it through.
pub(super) type Splits = SmallVec<[(Id, Term); 4]>;

/// The splits that the rules of `root`, which are in `set`, need at the e-node `id`. Splits that
/// have been made already are left out.
pub(super) fn needed(graph: &mut Graph, set: RuleSet, root: RootId, id: Id) -> Splits {
    let mut planner = SplitPlanner::default();
    match set {
        RuleSet::Up => planner.plan_up(graph, root, id),
        _ => planner.plan_down(graph, root, id),
    }
    planner.splits.retain(|split| !graph.analysis.splits.contains(split));
    planner.splits
}

/// A cast or a literal that can be split.
struct Splittable {
    id: Id,
    /// The type that it is a cast from. A literal has none.
    from: Option<Term>,
    to: Term,
    /// The types from which it can be written as a cast.
    sources: Types,
}

/// Collects the splits that are needed at one e-node.
#[derive(Default)]
struct SplitPlanner {
    splits: Splits,
    /// A cache of [`SplitPlanner::splittable`], by class.
    classes: SmallVec<[(Id, SmallVec<[Splittable; 1]>); 2]>,
}

impl SplitPlanner {
    /// Plans the splits below an operation, so that a lemma can pull or eliminate their casts.
    fn plan_up(&mut self, graph: &mut Graph, root: RootId, id: Id) {
        let rules =
            select::rules(graph, root, id, |graph, it| self.operators_after_splits(graph, it));
        let up_rules: SmallVec<[UpRule; 6]> =
            rules.iter().map(|rule| UpRule::new(&graph.analysis.workspace.terms, rule)).collect();
        for up_rule in &up_rules {
            let is_needless = !graph.analysis.is_comparing
                && (up_rules.iter().any(|smaller| self.covers(graph, id, smaller, up_rule))
                    || spelling::hiding_part(&graph.analysis.workspace, up_rule.rule).is_some());
            if !is_needless {
                self.plan_operands(graph, up_rule.rule.from, id);
            }
        }
    }

    /// Plans the splits at or below the cast `id`, so that a lemma can push or squash it.
    fn plan_down(&mut self, graph: &mut Graph, root: RootId, id: Id) {
        let Some(&operand) = graph.id_to_node(id).operands.first() else { return };
        let mut is_looked_into = false;
        let mut squashes_cast = false;
        for (_, node) in graph::nodes(graph, operand).filter(|(_, node)| !node.is_cast_or_numeral())
        {
            let function = graph.analysis.workspace.functions.of(node.head);
            is_looked_into |= function.pattern_depth > 0;
            squashes_cast |= function.squashes_cast();
        }
        // A pattern that looks below the operand's function may need a cast there.
        if is_looked_into {
            for rule in select::rules(graph, root, id, select::operators) {
                self.plan_operands(graph, rule.from, id);
            }
        }
        // Only the cast to `ℤ` vanishes on `z.natAbs`, so a cast to `ℝ` has to be split first.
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
            if let Some((from, _)) = graph.analysis.source_and_target(term)
                && graph.analysis.workspace.split_lemma(from, outer.from, outer.to).is_none()
            {
                let sources = graph.analysis.possible_sources(term);
                self.splits.extend(sources.into_iter().skip(1).map(|via| (inner, via)));
            }
        }
    }

    /// The casts and literals of a class, oldest first, without those that are [splits](is_split).
    fn splittable(&mut self, graph: &mut Graph, class: Id) -> &[Splittable] {
        let cached = self.classes.iter().position(|&(known, _)| known == class);
        let index = cached.unwrap_or(self.classes.len());
        if cached.is_none() {
            let mut ids: Operands = graph::nodes(graph, class).map(|(id, _)| id).collect();
            graph.analysis.activity.add_work(ids.len());
            ids.sort_unstable();
            let describe = |id| {
                let term = graph.analysis.term(id);
                let (_, to) =
                    graph.analysis.source_and_target(term).filter(|_| !is_split(graph, id))?;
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
                if !operators.contains(&cast) {
                    operators.push(cast);
                }
            }
        }
        operators
    }

    /// Whether the rule `smaller` does at the e-node `id` all that `larger` could, in a smaller
    /// type.
    ///
    /// An operation that can be done in `ℕ` need not be done in `ℤ` too. That would cost more, and
    /// a lemma that needs the result as a cast from `ℤ` can split the cast from `ℕ`. A rule with a
    /// condition covers only other rules with a condition: a subtraction that is stuck in `ℕ` is
    /// stuck in `ℝ≥0` too, but not in `ℤ`.
    fn covers(&mut self, graph: &mut Graph, id: Id, smaller: &UpRule, larger: &UpRule) -> bool {
        let (Some(small), Some(large)) = (smaller.source, larger.source) else { return false };
        let is_smaller = small != large && preference(small) <= preference(large);
        let is_no_more_conditional = larger.rule.is_conditional() || !smaller.rule.is_conditional();
        is_smaller
            && smaller.operation == larger.operation
            && is_no_more_conditional
            && self.covers_operands(graph, id, [smaller.rule.from, larger.rule.from])
    }

    /// Whether each operand of the e-node `id` that can match the `large` pattern can match the
    /// `small` one.
    fn covers_operands(&mut self, graph: &mut Graph, id: Id, [small, large]: [Term; 2]) -> bool {
        let terms = &graph.analysis.workspace.terms;
        let parts = terms.operands(small).zip(terms.operands(large)).map(|((_, a), (_, b))| [a, b]);
        let classes = graph.id_to_node(id).operands.iter().copied();
        let parts: SmallVec<[_; 4]> = parts.zip(classes).collect();
        parts.into_iter().all(|(patterns, class)| self.covers_class(graph, class, patterns))
    }

    /// Whether `class` can match the pattern `small` in every way in which it can match `large`.
    fn covers_class(&mut self, graph: &mut Graph, class: Id, [small, large]: [Term; 2]) -> bool {
        let terms = &graph.analysis.workspace.terms;
        if let (Some(Cast { from, operand, .. }), Some(Cast { from: via, to, .. })) =
            (terms.as_cast(small), terms.as_cast(large))
        {
            let is_plain = !searcher::is_rigid(terms, operand)
                && [from, via, to].iter().all(|&ty| !terms.has_meta(ty));
            let can_do_both =
                |it: &Splittable| it.sources.contains(&from) || !it.sources.contains(&via);
            return is_plain
                && self.splittable(graph, class).iter().all(can_do_both)
                && (from == via || graph.analysis.workspace.split_lemma(from, via, to).is_some());
        }
        if !searcher::is_rigid(terms, small) {
            return true;
        }
        let are_lambdas = terms.as_lambda(small).is_some() && terms.as_lambda(large).is_some();
        are_lambdas
            && with_head(graph, class, sym::LAMBDA)
                .into_iter()
                .all(|id| self.covers_operands(graph, id, [small, large]))
    }

    /// Plans the splits that give the operands of the e-node `id` the casts that `pattern` has. If
    /// some operand cannot have its cast, this plans nothing and returns false.
    fn plan_operands(&mut self, graph: &mut Graph, pattern: Term, id: Id) -> bool {
        let terms = &graph.analysis.workspace.terms;
        let classes = graph.id_to_node(id).operands.iter().copied();
        let parts: SmallVec<[_; 4]> = terms.operands(pattern).zip(classes).collect();
        let known = self.splits.len();
        let fits = parts.into_iter().all(|((_, part), class)| self.plan_class(graph, part, class));
        if !fits {
            self.splits.truncate(known);
        }
        fits
    }

    /// Plans the splits that let `class` match `pattern`. Returns false if no splits can do that.
    fn plan_class(&mut self, graph: &mut Graph, pattern: Term, class: Id) -> bool {
        let terms = &mut graph.analysis.workspace.terms;
        let head = terms.head(pattern);
        let casts = terms.casts(pattern);
        if casts == 0 || !searcher::is_rigid(terms, pattern) {
            return true;
        }
        let via = terms.as_cast(pattern).map(|it| it.from).filter(|&from| !terms.has_meta(from));
        let via = via.map(|via| terms.canonical(via));
        let mut fits = false;
        // Look further down, if the casts that the pattern needs are not just one at its root.
        if via.is_none() || casts > 1 {
            let ids = with_head(graph, class, head);
            // A binder may still match a term that is no binder, by η.
            fits = ids.is_empty() && matches!(head, sym::LAMBDA | sym::FORALL);
            for id in ids {
                let source =
                    graph.analysis.source_and_target(graph.analysis.term(id)).map(|(from, _)| from);
                let source = source.map(|from| graph.analysis.workspace.terms.canonical(from));
                fits |= (via.is_none() || via == source) && self.plan_operands(graph, pattern, id);
            }
        }
        let Some(via) = via else { return fits };
        let mut splits = Splits::new();
        for it in self.splittable(graph, class).iter().filter(|it| it.sources.contains(&via)) {
            if it.from != Some(via) {
                splits.push((it.id, via));
            }
            fits = true;
        }
        self.splits.extend(splits);
        fits
    }
}

/// An elim lemma, or a move lemma from right to left, at the types of one e-node.
struct UpRule<'r> {
    rule: &'r DirectedLemma,
    /// The type that the first cast of its pattern comes from.
    source: Option<Term>,
    /// The function at the top of its result, below any cast.
    operation: Option<Term>,
}

impl<'r> UpRule<'r> {
    fn new(terms: &Terms, rule: &'r DirectedLemma) -> Self {
        let head = terms.head(terms.as_cast(rule.to).map_or(rule.to, |cast| cast.operand));
        let source = first_cast(terms, rule.from).map(|cast| cast.from);
        Self { rule, source, operation: (terms.kind(head) == Kind::Const).then_some(head) }
    }
}

/// The leftmost outermost cast below the root of `pattern`.
fn first_cast(terms: &Terms, pattern: Term) -> Option<Cast> {
    terms.operands(pattern).find_map(|(_, it)| terms.as_cast(it).or_else(|| first_cast(terms, it)))
}

/// The e-nodes of `class` that have this `head`.
fn with_head(graph: &Graph, class: Id, head: Term) -> Operands {
    graph::nodes(graph, class).filter(|(_, node)| node.head == head).map(|(id, _)| id).collect()
}

/// Whether an e-node is the result of a split, such as `↑(↑n : ℤ)` beside `↑n`.
///
/// That is a cast whose operand's class has only casts and numerals, each of which squashes with it
/// into a term that can be split in all the same ways. Splitting such a cast again would gain
/// nothing, and one split would call for the next in every term that shares the operand.
///
/// A cast that the goal has as written never counts as a split. The four passes pull it before they
/// squash it, and the proof should keep their order.
fn is_split(graph: &mut Graph, id: Id) -> bool {
    let node = graph.id_to_node(id);
    let Some(Cast { from: via, to, .. }) = graph.analysis.workspace.terms.as_cast(node.operator)
    else {
        return false;
    };
    let below = || graph::nodes(graph, node.operands[0]).map(|(_, node)| node);
    if graph.analysis.nodes.is_in_goal(id) || below().any(|it| !it.is_cast_or_numeral()) {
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
        let is_still_possible = |&route: &Term| workspace.split_lemma(from, route, to).is_some();
        squashes && routes.iter().all(is_still_possible)
    })
}
