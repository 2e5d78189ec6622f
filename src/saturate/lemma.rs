//! Compiles a lemma, in one direction, into an `egg::Rewrite`.
//!
//! The [searcher] finds e-nodes with the operators of the lemma's pattern. The applier then puts
//! their terms together into one term, and rewrites that term with the matcher that the checker
//! uses. Each union is thus an instance of the lemma, with its instances and conditions met.
//!
//! For example, let the e-node `<` have been added as `↑m + ↑n < ↑k`, and let its left class have
//! gained `↑(m + n)`. The searcher for `↑?a < ↑?b` picks the `<` and the two casts. The applier
//! builds `↑(m + n) < ↑k` from them, rewrites that to `m + n < k`, and merges the two.

use egg::{Applier, Id, PatternAst, Subst, Symbol, Var};
use smallvec::SmallVec;

use super::analysis::{Casts, Graph};
use super::language::Node;
use super::reason::{LemmaUse, UnionReason};
use super::searcher::{self, ShapeSearcher};
use super::{conditions, graph, spelling};
use crate::rewrite::{DirectedLemma, RuleSet};
use crate::term::{Kind, Term, Terms};
use crate::theory::{Label, LemmaId, Theory, pattern};

pub(super) type Rewrite = egg::Rewrite<Node, Casts>;

/// The rewrite from the lemma's left side to its right side, or the `reverse` of that. The lemma's
/// label must allow the direction.
pub(super) fn compile(terms: &Terms, theory: &Theory, id: LemmaId, reverse: bool) -> Rewrite {
    let lemma = theory.lemma(id);
    debug_assert!(lemma.label.is_some() && (!reverse || lemma.label == Some(Label::Move)));
    let (from, _) = lemma.sides(reverse);
    let is_up = reverse || lemma.label == Some(Label::Elim);
    let set = if is_up { RuleSet::Up } else { RuleSet::Down };
    // A runner tells rewrites apart by name, and rule files may repeat one.
    let mut name = format!("{}{}", if reverse { "← " } else { "" }, lemma.name);
    if let Some(earlier @ 1..) = theory.named(&lemma.name).iter().position(|&other| other == id) {
        name += &format!(" ({})", earlier + 1);
    }
    // A move lemma such as `↑?a = f ?a` has no operation to push the cast through.
    let is_push = !reverse
        && lemma.label == Some(Label::Move)
        && terms.operands(from).next().is_some_and(|(_, it)| searcher::is_rigid(terms, it));
    Rewrite::new(name, ShapeSearcher::of(terms, from, is_push), LemmaApplier { id, set, from })
        .expect("the applier declares no variables")
}

/// The `egg::Applier` of one lemma in one direction.
struct LemmaApplier {
    id: LemmaId,
    set: RuleSet,
    /// The side of the lemma that is matched.
    from: Term,
}

impl Applier<Node, Casts> for LemmaApplier {
    fn apply_one(
        &self,
        graph: &mut Graph,
        eclass: Id,
        subst: &Subst,
        _: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        let open = graph.analysis.conditions.open.len();
        let mut merged = self.apply(graph, &MatchBuilder { subst, prefers_constants: false }, name);
        // If a condition failed, it may hold for other terms of the same classes. `3 - ⌊2⌋₊` needs
        // `⌊2⌋₊ ≤ 3`, which evaluation cannot decide, but it can decide `2 ≤ 3`.
        if merged.is_none() && graph.analysis.conditions.open.len() > open {
            merged = self.apply(graph, &MatchBuilder { subst, prefers_constants: true }, name);
            if merged.is_some() {
                graph.analysis.conditions.open.truncate(open);
            }
        }
        if merged == Some(true) { vec![eclass] } else { Vec::new() }
    }
}

impl LemmaApplier {
    /// Returns whether the graph has changed, or `None` if the match is no instance of the lemma.
    fn apply(&self, graph: &mut Graph, builder: &MatchBuilder, name: Symbol) -> Option<bool> {
        let parts = builder.matched_nodes(graph, self.from)?;
        let &(root, before) = parts.last()?;
        let scope = graph.analysis.scope(root);
        let workspace = &mut *graph.analysis.workspace;
        let rule = workspace.rule_for(self.set, self.id, before)?;
        let extra = pattern::extra_arguments(&workspace.terms, rule.from, before);
        let (function, arguments) = workspace.terms.split_arguments(before, extra)?;
        let mut binding = pattern::unbound(rule.vars);
        if !pattern::matches(&mut workspace.terms, rule.from, function, &mut binding) {
            return None;
        }
        let bindings = workspace.with_instances(&rule, binding);
        if is_endless(graph, &rule, root) {
            return None;
        }
        bindings.into_iter().find_map(|mut binding| {
            if spelling::is_unwanted(graph, &rule, &binding, scope) {
                return None;
            }
            let evidence = conditions::meet(graph, &rule, &mut binding)?;
            let terms = &mut graph.analysis.workspace.terms;
            let result = pattern::instantiate(terms, rule.to, &binding)?;
            let after = terms.apply(result, &arguments);
            for &(id, term) in &parts {
                graph::add_congruent(graph, id, term);
            }
            let reason = || UnionReason::Lemma(Box::new(LemmaUse { rule, binding, evidence }));
            Some(graph::merge(graph, root, [before, after], name, reason))
        })
    }
}

/// Whether a rule would pull a cast out of an e-node that has its own class as an operand. Once
/// `|↑n| = ↑n` is known, that would only give `↑|n|`, `↑||n||` and so on without end.
fn is_endless(graph: &Graph, rule: &DirectedLemma, id: Id) -> bool {
    let terms = &graph.analysis.workspace.terms;
    let mut operands = graph.id_to_node(id).operands.iter();
    let pulls = terms.as_cast(rule.to).is_some_and(|cast| searcher::is_rigid(terms, cast.operand));
    pulls && operands.any(|&operand| graph.find(operand) == graph.find(id))
}

/// Builds the term that a match of the searcher stands for.
struct MatchBuilder<'s> {
    subst: &'s Subst,
    /// Whether a pattern variable stands for a constant wherever its class has one.
    prefers_constants: bool,
}

/// The matched e-nodes, each with the term that it is in this match. The root comes last.
type MatchedNodes = SmallVec<[(Id, Term); 4]>;

/// The state of a [`MatchBuilder`]'s walk over the pattern.
#[derive(Default)]
struct Assembly {
    parts: MatchedNodes,
    /// The searcher's number for the next operator of the pattern.
    position: u32,
    /// The occurrences of pattern variables so far.
    variables: SmallVec<[VariableValue; 4]>,
    /// Whether a constant has taken the place of another term.
    has_new_constant: bool,
}

/// The term that a pattern variable got where it matched one class.
struct VariableValue {
    variable: Term,
    class: Id,
    term: Term,
}

impl MatchBuilder<'_> {
    /// `None` if constants are preferred and that changes nothing, so that a second try is useless.
    fn matched_nodes(&self, graph: &mut Graph, pattern: Term) -> Option<MatchedNodes> {
        let mut assembly = Assembly::default();
        self.assemble(graph, pattern, &mut assembly)?;
        (assembly.has_new_constant == self.prefers_constants).then_some(assembly.parts)
    }

    /// The term for `pattern`, whose root is the next operator. `None` if the searcher has bound no
    /// e-node to that operator.
    fn assemble(&self, graph: &mut Graph, pattern: Term, assembly: &mut Assembly) -> Option<Term> {
        let Some(&id) = self.subst.get(Var::from_u32(assembly.position)) else {
            assembly.position += searcher::operators(&graph.analysis.workspace.terms, pattern);
            return None;
        };
        assembly.position += 1;
        let mut term = graph.analysis.term(id);
        let patterns = graph.analysis.workspace.terms.owned_items(pattern);
        let mut items = graph.analysis.workspace.terms.owned_items(term);
        let mut operand_index = 0;
        let mut has_changed = false;
        for (index, &part) in patterns.iter().enumerate() {
            let terms = &graph.analysis.workspace.terms;
            if terms.is_fixed(patterns[0], index) {
                continue;
            }
            let operand = graph.id_to_node(id).operands[operand_index];
            let item = match terms.kind(part) {
                Kind::Meta(_) => self.variable(graph, part, operand, items[index], assembly),
                _ if searcher::is_rigid(terms, part) => {
                    self.assemble(graph, part, assembly).unwrap_or(items[index])
                }
                _ => items[index],
            };
            has_changed |= std::mem::replace(&mut items[index], item) != item;
            operand_index += 1;
        }
        if has_changed {
            term = graph.analysis.workspace.terms.list(&items);
        }
        assembly.parts.push((id, term));
        Some(term)
    }

    /// The term for a pattern variable that has matched `class`, which is `term` unless a better
    /// one is known. A variable that is repeated, as in `?a - ?a`, must get the same term each
    /// time.
    fn variable(
        &self,
        graph: &mut Graph,
        variable: Term,
        class: Id,
        mut term: Term,
        assembly: &mut Assembly,
    ) -> Term {
        let is_same = |it: &&VariableValue| {
            it.variable == variable && graph.find(it.class) == graph.find(class)
        };
        if let Some(earlier) = assembly.variables.iter().find(is_same) {
            return earlier.term;
        }
        if self.prefers_constants
            && let Some(constant) = graph[class].data.constant.filter(|&it| it != term)
            && let id = graph::add(graph, constant, graph.analysis.scope(class))
            && graph.find(id) == graph.find(class)
        {
            term = constant;
            assembly.has_new_constant = true;
        }
        assembly.variables.push(VariableValue { variable, class, term });
        term
    }
}
