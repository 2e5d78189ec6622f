//! Turns a denied condition, and all that is known around it, into cases over linear constraints.
//!
//! Each proposition becomes a tree of *formulas*, with negations pushed to the leaves. For example,
//! the hypothesis `p → a ≠ b` becomes:
//!
//! ```text
//! cases ─┬─ the atom `p`, denied
//!        └─ `a ≠ b`: cases ── `a = b`, denied: cases ─┬─ the comparison b - a > 0
//!                                                     └─ the comparison a - b > 0
//! ```
//!
//! Subterms such as `m - n` or `k !` then trigger facts of the rules, which become further trees.
//! A certificate's `cases` takes a line apart in exactly the same way.

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::TypedVariable;
use super::linear::{Constraint, SignCondition};
use super::polynomial::{self, Atoms, Monomial, Polynomial, PolynomialReader, Sort, small};
use super::{Context, Work};
use crate::rewrite::Workspace;
use crate::term::{BinaryOp, Expr, Path, Relation, Term, UnaryOp, sym};
use crate::theory::evaluate::{self, Value};
use crate::theory::facts::{Fact, rests_on_premise};
use crate::theory::pattern::{self, Binding};

/// How often the terms that facts bring in may trigger further facts.
const ROUNDS: usize = 4;
/// The most instances of facts in one problem.
const INSTANCES: usize = 256;
/// The most formulas of one proposition. Past that, its parts are ignored.
const FORMULAS: usize = 512;

/// A position among a problem's formulas. The parts of a formula come directly after it.
pub(super) type FormulaId = usize;

/// A proposition that is stated or denied.
pub(super) struct Formula {
    pub origin: FormulaOrigin,
    pub content: Content,
    /// The position after its last part.
    pub end: FormulaId,
}

/// Why a formula may be assumed. A certificate has a deduction for each kind.
pub(super) enum FormulaOrigin {
    /// The denied condition.
    Condition,
    /// A hypothesis as it is stated, or else its rewritten form.
    Hypothesis { index: usize, is_rewritten: bool },
    /// A premise of the position, by its level.
    Premise(usize),
    /// `x = x`, which says nothing, but lets the type of `x` trigger facts.
    Variable(TypedVariable),
    /// The fact at this position of the rules, and where its trigger matched.
    Fact(usize, Vec<TriggerSite>),
    /// A part of this formula.
    Part(FormulaId),
}

/// What a formula says.
pub(super) enum Content {
    Comparison(Constraint),
    /// A proposition that arithmetic does not see into, and whether it holds.
    Atom(Term, bool),
    /// All the parts of one of the cases hold.
    Cases(Vec<Vec<FormulaId>>),
    /// The proposition is too large to use.
    Ignored,
}

/// A subterm that may trigger a fact: the root formula that it is in, and its path there.
#[derive(Clone)]
pub(super) struct TriggerSite {
    pub formula: FormulaId,
    pub path: Path,
    term: Term,
}

/// A set of formulas that has a solution unless the condition holds.
#[derive(Default)]
pub(super) struct Problem {
    pub formulas: Vec<Formula>,
    /// The formulas that hold outright, each with its proposition. The first is the denied
    /// condition.
    pub roots: Vec<(FormulaId, Term)>,
    pub atoms: Atoms,
    /// The variables of the linear constraints. Each stands for a monomial, so `x * y` is one
    /// variable.
    pub monomials: Vec<Monomial>,
    /// The sort of each of those variables.
    pub variables: Vec<Sort>,
    /// The numerals that some remainder is taken by. They are the moduli to try residues with.
    pub moduli: Vec<u32>,
    /// Whether no hypothesis was left out for want of room.
    pub is_complete: bool,
}

struct ProblemBuilder<'a> {
    problem: Problem,
    workspace: &'a mut Workspace,
    work: &'a mut Work,
    /// The position of each monomial among the problem's variables.
    variables: FxHashMap<Monomial, u32>,
    /// The subterms that may trigger a fact.
    sites: Vec<TriggerSite>,
    /// The subterms that have been looked at for sites.
    visited: FxHashSet<Term>,
    /// The propositions of the root formulas, so that none is added twice.
    stated: FxHashSet<Term>,
    /// The number of instances of facts so far.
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
        let mut builder = ProblemBuilder {
            problem: Self { is_complete, ..Self::default() },
            workspace,
            work,
            variables: FxHashMap::default(),
            sites: Vec::new(),
            visited: FxHashSet::default(),
            stated: FxHashSet::default(),
            instances: 0,
        };
        builder.root(condition, FormulaOrigin::Condition)?;
        for &(level, premise) in context.nearest_premises().iter().rev() {
            builder.root(premise, FormulaOrigin::Premise(level))?;
        }
        for index in hyps {
            let origin = |is_rewritten| FormulaOrigin::Hypothesis { index, is_rewritten };
            builder.root(context.hyps[index].proposition, origin(false))?;
            if let Some(&(form, _)) = context.rewritten.get(&index) {
                builder.root(form, origin(true))?;
            }
        }
        for typed in context.typed_variables(&builder.workspace.terms, condition) {
            let TypedVariable { variable, ty, .. } = typed;
            let stated = builder.workspace.terms.relation(Relation::Eq, ty, variable, variable);
            builder.root(stated, FormulaOrigin::Variable(typed))?;
        }
        builder.add_facts()?;
        Some(builder.problem)
    }
}

impl ProblemBuilder<'_> {
    /// Adds a proposition that holds outright, or the denial of the condition.
    fn root(&mut self, proposition: Term, origin: FormulaOrigin) -> Option<()> {
        let holds = !matches!(origin, FormulaOrigin::Condition);
        if holds && !self.stated.insert(proposition) {
            return Some(());
        }
        let id = self.problem.formulas.len();
        self.problem.roots.push((id, proposition));
        self.formula(proposition, holds, origin, id + FORMULAS);
        self.note_sites(id, proposition, &mut Path::new());
        self.work.spend(20 * (self.problem.formulas.len() - id))
    }

    /// Adds the formula that `term` has the truth value `holds`, with all its parts. A formula
    /// whose id would be `last` or more is ignored.
    fn formula(
        &mut self,
        term: Term,
        holds: bool,
        origin: FormulaOrigin,
        last: FormulaId,
    ) -> FormulaId {
        let id = self.problem.formulas.len();
        self.problem.formulas.push(Formula { origin, content: Content::Ignored, end: id });
        let content = if id < last { self.content(term, holds, id, last) } else { None };
        let end = self.problem.formulas.len();
        let formula = &mut self.problem.formulas[id];
        formula.content = content.unwrap_or(Content::Ignored);
        formula.end = end;
        id
    }

    /// Whether arithmetic must not look into a proposition.
    fn is_off_limits(&self, term: Term) -> bool {
        let Workspace { terms, theory, .. } = &*self.workspace;
        match terms.view(term) {
            Expr::Relation { ty, .. } => terms.has_unknown(ty),
            _ => rests_on_premise(terms, &theory.signatures, term),
        }
    }

    /// Takes a proposition apart. The cases, and their order, must be those of a certificate's
    /// `cases`.
    fn content(
        &mut self,
        term: Term,
        holds: bool,
        id: FormulaId,
        last: FormulaId,
    ) -> Option<Content> {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        if self.is_off_limits(term) {
            return Some(Content::Atom(self.workspace.terms.canonical(term), holds));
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
                    return Some(Content::Atom(self.workspace.terms.canonical(term), holds));
                };
                let mut less = |a, b| (self.workspace.terms.relation(Lt, ty, a, b), true);
                if op == Eq && !holds {
                    &[&[less(a, b)], &[less(b, a)]]
                } else {
                    let sign = match (op, holds) {
                        (Eq, _) => SignCondition::Zero,
                        (Le, true) | (Lt, false) => SignCondition::Nonnegative,
                        _ => SignCondition::Positive,
                    };
                    let (larger, smaller) = if holds { (b, a) } else { (a, b) };
                    let mut reader = PolynomialReader {
                        workspace: self.workspace,
                        atoms: &mut self.problem.atoms,
                        work: self.work,
                    };
                    let difference = reader.difference((ty, sort), larger, smaller)?;
                    return self.constraint(difference, sign).map(Content::Comparison);
                }
            }
            _ => return Some(Content::Atom(self.workspace.terms.canonical(term), holds)),
        };
        let mut part = |&(term, holds): &(Term, bool)| {
            self.formula(term, holds, FormulaOrigin::Part(id), last)
        };
        Some(Content::Cases(
            cases.iter().map(|case| case.iter().map(&mut part).collect()).collect(),
        ))
    }

    /// The constraint that `polynomial` has this `sign`, multiplied through to whole coefficients.
    fn constraint(&mut self, polynomial: Polynomial, sign: SignCondition) -> Option<Constraint> {
        let mut scale = 1i128;
        for (_, factor) in polynomial.0.iter().filter(|(_, factor)| !factor.is_integer()) {
            scale = small((scale / scale.gcd(factor.denom())).checked_mul(*factor.denom())?)?;
        }
        let mut constraint = Constraint::new(sign, scale);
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

    /// The variable that stands for `monomial`. An even power is known not to be negative.
    fn variable(&mut self, monomial: Monomial) -> u32 {
        let Problem { atoms, monomials, variables, .. } = &mut self.problem;
        *self.variables.entry(monomial).or_insert_with_key(|monomial| {
            let sort = |atom: u32| atoms.all[atom as usize].sort;
            let mut powers = monomial.chunk_by(|a, b| a == b);
            variables.push(Sort {
                is_whole: monomial.iter().all(|&atom| sort(atom).is_whole),
                is_nonnegative: powers.all(|it| it.len() % 2 == 0 || sort(it[0]).is_nonnegative),
            });
            monomials.push(monomial.clone());
            monomials.len() as u32 - 1
        })
    }

    /// Notes the subterms of `term` that may trigger a fact, and the moduli of its remainders.
    ///
    /// It enters only the operations that arithmetic may see through. The arguments of any other
    /// function matter only if a fact about that function mentions them, and are noted then.
    fn note_sites(&mut self, formula: FormulaId, term: Term, path: &mut Path) {
        let terms = &self.workspace.terms;
        let is_constant = |it: Term| !terms.has_local(it);
        let (is_site, is_entered) = match terms.view(term) {
            Expr::Numeral { .. } | Expr::Forall(_) | Expr::Exists { .. } | Expr::Lambda(_) => {
                return;
            }
            _ if terms.items(term).is_empty() || self.is_off_limits(term) => return,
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
            Expr::Relation { op: Relation::Dvd, .. } => (true, false),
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
            self.sites.push(TriggerSite { formula, path: path.clone(), term });
        }
        let items = terms.owned_items(term);
        for (index, &item) in items.iter().enumerate().skip(1).filter(|_| is_entered) {
            if !self.workspace.terms.is_fixed(items[0], index) {
                path.push(index as u32);
                self.note_sites(formula, item, path);
                path.pop();
            }
        }
    }

    /// Adds the instances of facts that the sites trigger. Those bring new sites, so it goes in
    /// rounds.
    fn add_facts(&mut self) -> Option<()> {
        let facts = self.workspace.theory.facts.clone();
        let mut done = 0;
        for _ in 0..ROUNDS {
            let known = self.sites.len();
            for site in 0..known {
                let head = self.workspace.terms.head(self.sites[site].term);
                for &(id, trigger) in facts.triggered_by(head) {
                    let fact = &facts.all()[id];
                    let patterns = &fact.triggers[trigger];
                    // An old site can still start a trigger whose later patterns match new sites.
                    if site >= done || patterns.len() > 1 {
                        let search = TriggerSearch { id, fact, patterns, old: done, known };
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
        trigger: &TriggerSearch,
        matched: &mut Vec<usize>,
        site: usize,
        binding: &Binding,
    ) -> Option<()> {
        self.work.spend(4)?;
        let next = trigger.patterns[matched.len()];
        let mut binding = binding.clone();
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

    /// Adds the fact at the values of `binding`, if it has the instances that it needs.
    fn instance(
        &mut self,
        trigger: &TriggerSearch,
        matched: &[usize],
        binding: &Binding,
    ) -> Option<()> {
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
        self.root(statement, FormulaOrigin::Fact(trigger.id, sites))
    }
}

/// The search for the matches of one trigger, in one round.
struct TriggerSearch<'a> {
    /// The fact's position among the rules.
    id: usize,
    fact: &'a Fact,
    patterns: &'a [Term],
    /// The number of sites in the previous round. A new match must use a later site.
    old: usize,
    /// The number of sites in this round.
    known: usize,
}
