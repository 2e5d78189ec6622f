//! A subterm at its place in a goal, with the terms around it and the facts that hold there.
//!
//! In `∀ k, 0 < k → w k = w (k - 1) + 4`, the occurrence of `k - 1` has `k` as a local variable and
//! `0 < k` among its facts. So it can answer that `1 ≤ k` [holds](Validity::Holds), which means
//! that the subtraction never truncates there.

use super::guards::guards;
use super::parent::{Parent, Position, head_name};
use crate::arith::{self, Context, Decision, Work};
use crate::rewrite::Workspace;
use crate::sample::Value;
use crate::term::{Expr, Kind, Relation, Term, Terms, constants, sym};

/// Values that make a condition false, and meet the facts that could be evaluated.
pub(super) struct Witness {
    pub values: Vec<(Term, Value)>,
    /// Whether each of these terms can take any value, as a variable can and `Nat.fib n` cannot.
    pub has_free_terms: bool,
    /// Whether all the facts about these terms could be evaluated.
    pub meets_all_facts: bool,
}

impl Witness {
    /// Whether the values are sure to be possible.
    pub fn is_certain(&self) -> bool {
        self.has_free_terms && self.meets_all_facts
    }
}

/// Whether a condition follows from the facts at an occurrence.
pub(super) enum Validity {
    Holds,
    /// Neither a proof nor a witness was found.
    Unknown,
    Fails(Witness),
}

impl Validity {
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }

    pub fn witness(self) -> Option<Witness> {
        if let Self::Fails(witness) = self { Some(witness) } else { None }
    }
}

/// A subterm at its place. The variables that are bound around it have become locals.
pub(super) struct Occurrence<'a> {
    pub workspace: &'a mut Workspace,
    pub context: Context<'a>,
    pub term: Term,
    /// The terms around it, innermost first.
    pub parents: Vec<Parent>,
    work: &'a mut Work,
}

impl<'a> Occurrence<'a> {
    /// Walks from `root` along `path`, and adds the facts that it passes to `context`.
    pub fn new(
        workspace: &'a mut Workspace,
        mut context: Context<'a>,
        root: Term,
        path: &[u32],
        work: &'a mut Work,
    ) -> Self {
        let mut term = root;
        let mut parents = Vec::new();
        for (level, &index) in path.iter().enumerate() {
            parents.push(Parent::new(&workspace.terms, term, index as usize));
            term = context.enter(&mut workspace.terms, term, index as usize);
            let guards = guards(workspace, &parents, context.opened.last().copied());
            context.premises.extend(guards.into_iter().map(|guard| (level, guard)));
        }
        // `i ∈ Finset.univ` says nothing, and it could not be evaluated for an element of `Fin n`.
        context.premises.retain(|&(_, premise)| !is_member_of_univ(&workspace.terms, premise));
        parents.reverse();
        Self { workspace, context, term, parents, work }
    }

    pub fn terms(&self) -> &Terms {
        &self.workspace.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.workspace.terms
    }

    /// The proposition `number = 0`.
    pub fn equals_zero(&mut self, ty: Term, number: Term) -> Term {
        let zero = self.terms_mut().numeral("0", ty);
        self.terms_mut().relation(Relation::Eq, ty, number, zero)
    }

    /// The proposition `0 ≤ number`.
    pub fn at_least_zero(&mut self, ty: Term, number: Term) -> Term {
        let zero = self.terms_mut().numeral("0", ty);
        self.terms_mut().relation(Relation::Le, ty, zero, number)
    }

    /// The proposition `p ∨ q`.
    pub fn either(&mut self, p: Term, q: Term) -> Term {
        self.terms_mut().list(&[sym::OR, p, q])
    }

    /// Whether `condition` follows from the facts here.
    pub fn proves(&mut self, condition: Term) -> bool {
        arith::prove(self.workspace, &self.context, condition, self.work).is_some()
    }

    /// Whether the negation of `condition` follows from the facts here.
    pub fn refutes(&mut self, condition: Term) -> bool {
        let negation = self.terms_mut().not(condition);
        self.proves(negation)
    }

    /// Whether `condition` can be proved without any of the facts here.
    pub fn is_tautology(&mut self, condition: Term) -> bool {
        arith::prove(self.workspace, &Context::new(&[]), condition, self.work).is_some()
    }

    /// Tries to prove `condition` from the facts here, and otherwise to find values that break it.
    pub fn validity(&mut self, condition: Term) -> Validity {
        let model = match arith::decide(self.workspace, &self.context, condition, self.work) {
            Decision::Holds => return Validity::Holds,
            Decision::Open => return Validity::Unknown,
            Decision::Fails(model) => model,
        };
        let terms = self.terms();
        let is_in_condition = |term| terms.any(condition, &mut |part| part == term);
        // The solver may have chosen a value for a closed term, such as `2 ^ 2 ^ 30`, which has only
        // one value. That shows nothing.
        if model.values.iter().any(|&(term, _)| !terms.has_local(term) && is_in_condition(term)) {
            return Validity::Unknown;
        }
        let has_free_terms = model.values.iter().all(|&(term, _)| is_free(terms, term));
        let values = model.values.into_iter().filter(|&(term, _)| is_in_condition(term)).collect();
        Validity::Fails(Witness { values, has_free_terms, meets_all_facts: model.is_evaluated })
    }

    /// As [`Self::validity`], with only the facts that could bound the variables of `condition`.
    /// For a function variable `f`, the fact `(f n).Prime` cannot be evaluated, and seldom bounds `n`.
    pub fn validity_by_bounds(&mut self, condition: Term) -> Validity {
        let terms = &self.workspace.terms;
        let (relevant, _) = self.context.relevant(terms, condition);
        let hypotheses = relevant.into_iter().map(|at| self.context.hyps[at].proposition);
        let facts = self.context.premises.iter().map(|&(_, premise)| premise).chain(hypotheses);
        let bounds = facts.filter(|&fact| may_bound(terms, fact, condition));
        let mut narrow_context = Context::new(&[]);
        narrow_context.premises = bounds.map(|fact| (0, fact)).collect();

        let whole_context = std::mem::replace(&mut self.context, narrow_context);
        let validity = self.validity(condition);
        self.context = whole_context;
        validity
    }

    /// Whether the occurrence is inside text that the reader did not understand.
    pub fn is_in_opaque_text(&self) -> bool {
        let terms = self.terms();
        let is_opaque = |term| terms.is_opaque(term) && terms.head(term) != sym::ASCRIBE;
        self.parents.iter().any(|parent| is_opaque(parent.term))
    }

    /// The relation that has the occurrence in one side, with only arithmetic in between.
    pub fn relation(&self) -> Option<Relation> {
        let (outermost, between) = self.parents_in_atom().split_last()?;
        let Position::Relation { op, .. } = outermost.position else { return None };
        between.iter().all(Parent::is_arithmetic).then_some(op)
    }

    /// The parents up to the [atomic formula](Self::atom), which comes last.
    pub fn parents_in_atom(&self) -> &[Parent] {
        let count = self.parents.iter().take_while(|parent| !parent.is_logical()).count();
        &self.parents[..count]
    }

    /// The atomic formula around the occurrence: the largest term that is reached without passing
    /// a connective or a binder. It is mostly a relation or a predicate.
    pub fn atom(&self) -> Option<Term> {
        self.parents_in_atom().last().map(|parent| parent.term)
    }

    /// Whether `wanted` holds of some subterm of the atomic formula.
    pub fn atom_has(&self, mut wanted: impl FnMut(Term) -> bool) -> bool {
        self.terms().any(self.atom().unwrap_or(self.term), &mut wanted)
    }
}

/// The path that leads down through `parents`, which are listed innermost first.
pub(super) fn path_through(parents: &[Parent]) -> Vec<u32> {
    parents.iter().rev().map(|parent| parent.index as u32).collect()
}

fn is_member_of_univ(terms: &Terms, proposition: Term) -> bool {
    let membership = terms.arguments_of(constants::MEM, proposition);
    membership.is_some_and(|[_, _, set, _]| head_name(terms, set) == constants::FINSET_UNIV)
}

/// Whether `fact` has a variable of `condition` outside the arguments of function variables. The
/// arguments of a predicate variable do count, since it may say anything of them.
fn may_bound(terms: &Terms, fact: Term, condition: Term) -> bool {
    use sym::{AND, ARROW, EXISTS, FORALL, IFF, LAMBDA, NOT, OR};
    let mut items = terms.items(fact).iter();
    match terms.head(fact) {
        AND | OR | NOT | IFF | ARROW | FORALL | EXISTS | LAMBDA => {
            items.any(|&part| may_bound(terms, part, condition))
        }
        _ => items.any(|&operand| shares_variable(terms, operand, condition)),
    }
}

/// Whether `term` has a variable of `condition` outside the arguments of function variables.
fn shares_variable(terms: &Terms, term: Term, condition: Term) -> bool {
    let head = terms.head(term);
    if terms.kind(head) == Kind::Local {
        return terms.any(condition, &mut |part| part == head);
    }
    terms.has_local(term)
        && terms.items(term).iter().any(|&item| shares_variable(terms, item, condition))
}

/// Whether `term` can take any value. That is so for a variable, for the value of a function
/// variable, and for the size of a collection that is a variable.
fn is_free(terms: &Terms, term: Term) -> bool {
    use constants::{FINSET_CARD, LIST_LENGTH, MULTISET_CARD, SET_NCARD};
    if let Expr::Cast { operand, .. } = terms.view(term) {
        return is_free(terms, operand);
    }
    match (head_name(terms, term), terms.arguments(term)) {
        (FINSET_CARD | MULTISET_CARD | SET_NCARD | LIST_LENGTH, &[.., collection]) => {
            is_free(terms, collection)
        }
        _ => terms.kind(terms.head(term)) == Kind::Local,
    }
}
