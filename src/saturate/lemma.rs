//! Compiles a lemma, in one direction, into an `egg::Rewrite`.
//!
//! The searcher finds e-nodes of the right [shape](super::shape). The applier puts their terms
//! together and rewrites that term as the checker will, so that each union is an instance of the
//! lemma, with its instances and conditions met.

use egg::{Applier, Id, PatternAst, Subst, Symbol, Var};
use smallvec::SmallVec;

use super::graph::{self, Casts, Graph, LemmaUse, Reason};
use super::language::Node;
use super::shape::{self, Shape};
use super::{conditions, spelling};
use crate::rewrite::{DirectedLemma, RuleSet};
use crate::term::{Kind, Term, Terms};
use crate::theory::{Label, LemmaId, Theory, pattern};

pub(super) type Rewrite = egg::Rewrite<Node, Casts>;

/// The rewrite from the lemma's left side to its right, or the `reverse`. The lemma's label must
/// give it that direction.
pub(super) fn compile(terms: &Terms, theory: &Theory, id: LemmaId, reverse: bool) -> Rewrite {
    let lemma = theory.lemma(id);
    let (from, _) = lemma.sides(reverse);
    let is_up = reverse || lemma.label == Some(Label::Elim);
    let set = if is_up { RuleSet::Up } else { RuleSet::Down };
    // A runner tells rewrites apart by name, and rule files may repeat one.
    let mut name = format!("{}{}", if reverse { "← " } else { "" }, lemma.name);
    if let Some(earlier @ 1..) = theory.named(&lemma.name).iter().position(|&other| other == id) {
        name += &format!(" ({})", earlier + 1);
    }
    let is_push = !reverse
        && lemma.label == Some(Label::Move)
        && terms.operands(from).next().is_some_and(|(_, it)| shape::is_rigid(terms, it));
    Rewrite::new(name, Shape::of(terms, from, is_push), Lemma { id, set, from })
        .expect("the applier declares no variables")
}

struct Lemma {
    id: LemmaId,
    set: RuleSet,
    from: Term,
}

impl Applier<Node, Casts> for Lemma {
    fn apply_one(
        &self,
        graph: &mut Graph,
        eclass: Id,
        subst: &Subst,
        _: Option<&PatternAst<Node>>,
        name: Symbol,
    ) -> Vec<Id> {
        let open = graph.analysis.open.len();
        let mut merged = self.apply(graph, &Instance::new(subst, false), name);
        // `3 - ⌊2⌋₊` needs `2 ≤ 3`, which evaluation decides. An oracle may know `1 ∣ n`.
        if merged.is_none() && graph.analysis.open.len() > open {
            merged = self.apply(graph, &Instance::new(subst, true), name);
            if merged.is_some() {
                graph.analysis.open.truncate(open);
            }
        }
        if merged == Some(true) { vec![eclass] } else { Vec::new() }
    }
}

impl Lemma {
    /// Whether the graph has changed. `None` if the match is no instance of the lemma.
    fn apply(&self, graph: &mut Graph, instance: &Instance, name: Symbol) -> Option<bool> {
        let parts = instance.parts(graph, self.from)?;
        let &(root, before) = parts.last()?;
        let scope = graph.analysis.scope(root);
        let workspace = &mut *graph.analysis.workspace;
        let rule = workspace.rule_for(self.set, self.id, before)?;
        let extra = pattern::extra_arguments(&workspace.terms, rule.from, before);
        let (function, arguments) = workspace.terms.split_arguments(before, extra)?;
        let mut binding = pattern::unbound(rule.vars);
        pattern::matches(&mut workspace.terms, rule.from, function, &mut binding).then_some(())?;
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
            parts.iter().for_each(|&(id, term)| graph::add_congruent(graph, id, term));
            let reason = || Reason::Lemma(Box::new(LemmaUse { rule, binding, evidence }));
            Some(graph::merge(graph, root, [before, after], name, reason))
        })
    }
}

/// Whether a rule would move a cast out of an e-node that has its own class as an operand. Once
/// `|↑n| = ↑n` is known, that gives only `↑|n|`, `↑||n||` and so on.
fn is_endless(graph: &Graph, rule: &DirectedLemma, id: Id) -> bool {
    let terms = &graph.analysis.workspace.terms;
    let mut operands = graph.id_to_node(id).operands.iter();
    terms.as_cast(rule.to).is_some_and(|cast| shape::is_rigid(terms, cast.operand))
        && operands.any(|&operand| graph.find(operand) == graph.find(id))
}

/// A match, to be put together as a term.
struct Instance<'s> {
    subst: &'s Subst,
    /// Whether a variable stands for a constant where its class has one.
    prefers_constants: bool,
}

/// The matched e-nodes, each with the term that it is in the instance. The root comes last.
type Parts = SmallVec<[(Id, Term); 4]>;

#[derive(Default)]
struct Assembly {
    parts: Parts,
    /// The position in the shape of the next operator.
    position: u32,
    /// Each variable so far, with a class and a term that it stands for.
    variables: SmallVec<[(Term, Id, Term); 4]>,
    has_new_constant: bool,
}

impl<'s> Instance<'s> {
    fn new(subst: &'s Subst, prefers_constants: bool) -> Self {
        Self { subst, prefers_constants }
    }

    /// `None` if constants are preferred, and that makes no difference.
    fn parts(&self, graph: &mut Graph, pattern: Term) -> Option<Parts> {
        let mut assembly = Assembly::default();
        self.assemble(graph, pattern, &mut assembly)?;
        (assembly.has_new_constant == self.prefers_constants).then_some(assembly.parts)
    }

    /// The term for the next operator of the shape. `None` if the searcher has left it out.
    fn assemble(&self, graph: &mut Graph, pattern: Term, assembly: &mut Assembly) -> Option<Term> {
        let Some(&id) = self.subst.get(Var::from_u32(assembly.position)) else {
            assembly.position += shape::operators(&graph.analysis.workspace.terms, pattern);
            return None;
        };
        assembly.position += 1;
        let (mut term, terms) = (graph.analysis.term(id), &graph.analysis.workspace.terms);
        let (patterns, mut items) = (terms.owned_items(pattern), terms.owned_items(term));
        let (mut which, mut has_changed) = (0, false);
        for (index, &part) in patterns.iter().enumerate() {
            let terms = &graph.analysis.workspace.terms;
            if terms.is_fixed(patterns[0], index) {
                continue;
            }
            let operand = graph.id_to_node(id).operands[which];
            let item = match terms.kind(part) {
                Kind::Meta(_) => self.variable(graph, part, (operand, items[index]), assembly),
                _ if shape::is_rigid(terms, part) => {
                    self.assemble(graph, part, assembly).unwrap_or(items[index])
                }
                _ => items[index],
            };
            has_changed |= std::mem::replace(&mut items[index], item) != item;
            which += 1;
        }
        if has_changed {
            term = graph.analysis.workspace.terms.list(&items);
        }
        assembly.parts.push((id, term));
        Some(term)
    }

    /// The term for a variable. One that is repeated gets the same term wherever it has one class.
    fn variable(
        &self,
        graph: &mut Graph,
        variable: Term,
        (class, mut term): (Id, Term),
        assembly: &mut Assembly,
    ) -> Term {
        let mut earlier = assembly.variables.iter();
        if let Some(&(_, _, known)) =
            earlier.find(|it| it.0 == variable && graph.find(it.1) == graph.find(class))
        {
            return known;
        }
        if self.prefers_constants
            && let Some(constant) = graph[class].data.constant.filter(|&it| it != term)
            && let id = graph::add(graph, constant, graph.analysis.scope(class))
            && graph.find(id) == graph.find(class)
        {
            (term, assembly.has_new_constant) = (constant, true);
        }
        assembly.variables.push((variable, class, term));
        term
    }
}
