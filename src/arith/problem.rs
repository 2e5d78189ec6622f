//! Turns a denied condition and all that is known around it into cases over comparisons.

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Element;
use super::linear::{Constraint, Relation, Variable};
use super::polynomial::{self, Atoms, Monomial, Polynomial, Reader, small};
use super::{Context, Work};
use crate::rewrite::Workspace;
use crate::term::{self, BinaryOp, Expr, Path, Term, UnaryOp, sym};
use crate::theory::evaluate::{self, Value};
use crate::theory::facts::{Fact, rests_on_premise};
use crate::theory::pattern::{self, Binding};

/// How often the terms that facts bring in may trigger further facts.
const ROUNDS: usize = 4;
/// The most instances of facts in one problem.
const INSTANCES: usize = 256;
/// The most nodes of one proposition. Past that, its parts are left out.
const NODES: usize = 512;

/// A position among a problem's nodes. The parts of a node come directly after it.
pub(super) type NodeId = usize;

/// A proposition that is stated or denied.
pub(super) struct Node {
    pub origin: Origin,
    pub shape: Shape,
    /// The position after its last part.
    pub end: NodeId,
}

pub(super) enum Origin {
    /// The denied condition.
    Condition,
    /// A hypothesis as it is stated, or else its rewritten form.
    Hypothesis { index: usize, is_rewritten: bool },
    /// A premise of the position, by its level.
    Premise(usize),
    /// `x = x`, which only shows the facts the type of `x`.
    Element(Element),
    /// The fact at this position of the rules, and where its trigger matched.
    Fact(usize, Vec<Site>),
    /// A part of this node.
    Part(NodeId),
}

pub(super) enum Shape {
    Comparison(Constraint),
    /// A proposition that arithmetic does not see into, and whether it holds.
    Atom(Term, bool),
    /// All the parts of one of the cases hold.
    Cases(Vec<Vec<NodeId>>),
    /// It is too large to use.
    Ignored,
}

/// A subterm of a node that is no part of another.
#[derive(Clone)]
pub(super) struct Site {
    pub node: NodeId,
    pub path: Path,
    term: Term,
}

#[derive(Default)]
pub(super) struct Problem {
    pub nodes: Vec<Node>,
    /// The nodes that hold outright, each with its proposition. The first is the condition.
    pub roots: Vec<(NodeId, Term)>,
    pub atoms: Atoms,
    /// The variables of the linear constraints are the monomials.
    pub monomials: Vec<Monomial>,
    pub variables: Vec<Variable>,
    /// The numerals that a remainder is taken by.
    pub moduli: Vec<u32>,
    /// Whether no hypothesis was left out for want of room.
    pub is_complete: bool,
}

struct Builder<'a> {
    problem: Problem,
    workspace: &'a mut Workspace,
    work: &'a mut Work,
    variables: FxHashMap<Monomial, u32>,
    /// The subterms that may trigger a fact.
    sites: Vec<Site>,
    visited: FxHashSet<Term>,
    stated: FxHashSet<Term>,
    instances: usize,
}

impl Problem {
    /// `None` if the work runs out.
    pub fn new(
        workspace: &mut Workspace,
        context: &Context,
        condition: Term,
        work: &mut Work,
    ) -> Option<Self> {
        let (hyps, is_complete) = context.relevant(&workspace.terms, condition);
        let (variables, sites, visited, stated, instances) = Default::default();
        let problem = Self { is_complete, ..Self::default() };
        let mut builder =
            Builder { problem, workspace, work, variables, sites, visited, stated, instances };
        builder.root(condition, Origin::Condition)?;
        for &(level, premise) in context.nearest_premises().iter().rev() {
            builder.root(premise, Origin::Premise(level))?;
        }
        for index in hyps {
            let origin = |is_rewritten| Origin::Hypothesis { index, is_rewritten };
            builder.root(context.hyps[index].proposition, origin(false))?;
            if let Some(&(form, _)) = context.rewritten.get(&index) {
                builder.root(form, origin(true))?;
            }
        }
        for element @ Element { variable, ty, .. } in
            context.elements(&builder.workspace.terms, condition)
        {
            let stated =
                builder.workspace.terms.relation(term::Relation::Eq, ty, variable, variable);
            builder.root(stated, Origin::Element(element))?;
        }
        builder.add_facts()?;
        Some(builder.problem)
    }
}

impl Builder<'_> {
    fn root(&mut self, proposition: Term, origin: Origin) -> Option<()> {
        let holds = !matches!(origin, Origin::Condition);
        if holds && !self.stated.insert(proposition) {
            return Some(());
        }
        let id = self.problem.nodes.len();
        self.problem.roots.push((id, proposition));
        self.node(proposition, holds, origin, id + NODES);
        self.visit(id, proposition, &mut Path::new());
        self.work.spend(20 * (self.problem.nodes.len() - id))
    }

    fn node(&mut self, term: Term, holds: bool, origin: Origin, last: NodeId) -> NodeId {
        let id = self.problem.nodes.len();
        self.problem.nodes.push(Node { origin, shape: Shape::Ignored, end: id });
        let shape = if id < last { self.shape(term, holds, id, last) } else { None };
        let end = self.problem.nodes.len();
        let node = &mut self.problem.nodes[id];
        (node.shape, node.end) = (shape.unwrap_or(Shape::Ignored), end);
        id
    }

    /// Whether arithmetic must not look into a proposition.
    fn is_opaque(&self, term: Term) -> bool {
        let Workspace { terms, theory, .. } = &*self.workspace;
        match terms.view(term) {
            Expr::Relation { ty, .. } => terms.has_unknown(ty),
            _ => rests_on_premise(terms, &theory.signatures, term),
        }
    }

    /// The cases, and their order, are those that a certificate's `cases` gives.
    fn shape(&mut self, term: Term, holds: bool, id: NodeId, last: NodeId) -> Option<Shape> {
        use term::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        if self.is_opaque(term) {
            return Some(Shape::Atom(self.workspace.terms.canonical(term), holds));
        }
        let view = self.workspace.terms.view(term);
        let mut relation = |op, ty, a, b| self.workspace.terms.relation(op, ty, a, b);
        let cases: &[&[(Term, bool)]] = match (view, holds) {
            (Expr::Constant, _) if term == sym::TRUE || term == sym::FALSE => {
                if (term == sym::TRUE) == holds { &[&[]] } else { &[] }
            }
            (Expr::Not(p), _) => &[&[(p, !holds)]],
            (Expr::And(p, q), true) | (Expr::Or(p, q), false) => &[&[(p, holds), (q, holds)]],
            (Expr::And(p, q) | Expr::Or(p, q), _) => &[&[(p, holds)], &[(q, holds)]],
            (Expr::Arrow { domain: p, codomain: q }, true) => &[&[(p, false)], &[(q, true)]],
            (Expr::Arrow { domain: p, codomain: q }, false) => &[&[(p, true), (q, false)]],
            (Expr::Iff(p, q), _) => &[&[(p, true), (q, holds)], &[(p, false), (q, !holds)]],
            (Expr::Relation { op: Ne, ty, left, right }, _) => {
                &[&[(relation(Eq, ty, left, right), !holds)]]
            }
            (Expr::Relation { op: Ge, ty, left, right }, _) => {
                &[&[(relation(Le, ty, right, left), holds)]]
            }
            (Expr::Relation { op: Gt, ty, left, right }, _) => {
                &[&[(relation(Lt, ty, right, left), holds)]]
            }
            (Expr::Relation { op: op @ (Eq | Le | Lt), ty, left: a, right: b }, _) => {
                let Some(sort) = polynomial::sort(self.workspace, ty) else {
                    return Some(Shape::Atom(self.workspace.terms.canonical(term), holds));
                };
                let mut less = |a, b| (self.workspace.terms.relation(Lt, ty, a, b), true);
                if op == Eq && !holds {
                    &[&[less(a, b)], &[less(b, a)]]
                } else {
                    let relation = match (op, holds) {
                        (Eq, _) => Relation::Zero,
                        (Le, true) | (Lt, false) => Relation::Nonnegative,
                        _ => Relation::Positive,
                    };
                    let (larger, smaller) = if holds { (b, a) } else { (a, b) };
                    let (atoms, work) = (&mut self.problem.atoms, &mut *self.work);
                    let mut reader = Reader { workspace: self.workspace, atoms, work };
                    let difference = reader.difference((ty, sort), larger, smaller)?;
                    return self.constraint(difference, relation).map(Shape::Comparison);
                }
            }
            _ => return Some(Shape::Atom(self.workspace.terms.canonical(term), holds)),
        };
        let mut part =
            |&(term, holds): &(Term, bool)| self.node(term, holds, Origin::Part(id), last);
        Some(Shape::Cases(cases.iter().map(|case| case.iter().map(&mut part).collect()).collect()))
    }

    fn constraint(&mut self, polynomial: Polynomial, relation: Relation) -> Option<Constraint> {
        let mut scale = 1i128;
        for (_, factor) in polynomial.0.iter().filter(|it| !it.1.is_integer()) {
            scale = small((scale / scale.gcd(factor.denom())).checked_mul(*factor.denom())?)?;
        }
        let mut constraint = Constraint::new(relation, scale);
        for (monomial, factor) in polynomial.0 {
            let factor = polynomial::product(factor, scale.into())?.to_integer();
            match monomial.is_empty() {
                true => constraint.form.constant = factor,
                false => constraint.form.terms.push((self.variable(monomial), factor)),
            }
        }
        constraint.form.terms.sort_unstable();
        Some(constraint)
    }

    fn variable(&mut self, monomial: Monomial) -> u32 {
        let Problem { atoms, monomials, variables, .. } = &mut self.problem;
        *self.variables.entry(monomial).or_insert_with_key(|monomial| {
            let sort = |atom: u32| atoms.all[atom as usize].sort;
            let mut powers = monomial.chunk_by(|a, b| a == b);
            variables.push(Variable {
                is_whole: monomial.iter().all(|&atom| sort(atom).is_whole),
                is_nonnegative: powers.all(|it| it.len() % 2 == 0 || sort(it[0]).is_nonnegative),
            });
            monomials.push(monomial.clone());
            monomials.len() as u32 - 1
        })
    }

    /// Notes the subterms that arithmetic reaches. A fact about one may bring in its arguments.
    fn visit(&mut self, node: NodeId, term: Term, path: &mut Path) {
        let terms = &self.workspace.terms;
        let is_constant = |it: Term| !terms.has_local(it);
        let (is_site, is_entered) = match terms.view(term) {
            Expr::Numeral { .. } | Expr::Forall(_) | Expr::Exists { .. } | Expr::Lambda(_) => {
                return;
            }
            _ if terms.items(term).is_empty() || self.is_opaque(term) => return,
            Expr::And(..)
            | Expr::Or(..)
            | Expr::Iff(..)
            | Expr::Arrow { .. }
            | Expr::Not(_)
            | Expr::Binary { op: BinaryOp::Add, .. }
            | Expr::Unary { op: UnaryOp::Neg, .. } => (false, true),
            Expr::Binary { op: BinaryOp::Mul, left, right, .. } => {
                (!is_constant(left) && !is_constant(right), true)
            }
            Expr::Relation { op: term::Relation::Dvd, .. } => (true, false),
            Expr::Relation { ty, .. } | Expr::Cast { from: ty, .. } => {
                (!sym::NUMBER_TYPES.contains(&ty), true)
            }
            Expr::Binary { op: BinaryOp::Sub | BinaryOp::Div, .. } | Expr::Pow { .. } => {
                (true, true)
            }
            _ => (true, false),
        };
        if self.work.spend(4).is_none() || !self.visited.insert(term) {
            return;
        }
        if let Expr::Binary { op: BinaryOp::Mod, right: modulus, .. } = terms.view(term)
            && let Some(Value::Number(modulus)) = evaluate::value(terms, modulus)
            && let Ok(modulus) = u32::try_from(modulus.numer().magnitude())
            && modulus > 1
            && !self.problem.moduli.contains(&modulus)
        {
            self.problem.moduli.push(modulus);
        }
        if is_site {
            self.sites.push(Site { node, path: path.clone(), term });
        }
        let items = terms.owned_items(term);
        for (index, &item) in items.iter().enumerate().skip(1).filter(|_| is_entered) {
            if !self.workspace.terms.is_fixed(items[0], index) {
                path.push(index as u32);
                self.visit(node, item, path);
                path.pop();
            }
        }
    }

    fn add_facts(&mut self) -> Option<()> {
        let (facts, mut done) = (self.workspace.theory.facts.clone(), 0);
        for _ in 0..ROUNDS {
            let known = self.sites.len();
            for site in 0..known {
                let head = self.workspace.terms.head(self.sites[site].term);
                for &(id, trigger) in facts.triggered_by(head) {
                    let fact = &facts.all()[id];
                    let patterns = &fact.triggers[trigger];
                    if site >= done || patterns.len() > 1 {
                        let search = Trigger { id, fact, patterns, old: done, known };
                        self.extend(&search, &mut Vec::new(), site, &pattern::unbound(fact.vars))?;
                    }
                }
            }
            done = known;
            if self.sites.len() == known {
                break;
            }
        }
        Some(())
    }

    /// Matches the next pattern of a trigger at `site`, and the later ones anywhere.
    fn extend(
        &mut self,
        trigger: &Trigger,
        matched: &mut Vec<usize>,
        site: usize,
        binding: &Binding,
    ) -> Option<()> {
        self.work.spend(4)?;
        let (next, mut binding) = (trigger.patterns[matched.len()], binding.clone());
        let terms = &mut self.workspace.terms;
        if self.instances == INSTANCES
            || !pattern::matches(terms, next, self.sites[site].term, &mut binding)
        {
            return Some(());
        }
        matched.push(site);
        if matched.len() < trigger.patterns.len() {
            for other in 0..trigger.known {
                if !matched.contains(&other) {
                    self.extend(trigger, matched, other, &binding)?;
                }
            }
        } else if matched.iter().any(|&site| site >= trigger.old) {
            self.instance(trigger, matched, &binding)?;
        }
        matched.pop();
        Some(())
    }

    fn instance(&mut self, trigger: &Trigger, matched: &[usize], binding: &Binding) -> Option<()> {
        let workspace = &mut *self.workspace;
        let has_instances = trigger.fact.instances.iter().all(|&class| {
            let class = pattern::instantiate(&mut workspace.terms, class, binding);
            class.is_some_and(|class| workspace.holds(class))
        });
        if !has_instances {
            return Some(());
        }
        let statement =
            pattern::instantiate(&mut workspace.terms, trigger.fact.statement, binding)?;
        self.instances += usize::from(!self.stated.contains(&statement));
        let sites = matched.iter().map(|&site| self.sites[site].clone()).collect();
        self.root(statement, Origin::Fact(trigger.id, sites))
    }
}

/// One trigger of a fact, in one round. Sites before `old` were there in the last round.
struct Trigger<'a> {
    id: usize,
    fact: &'a Fact,
    patterns: &'a [Term],
    old: usize,
    known: usize,
}
