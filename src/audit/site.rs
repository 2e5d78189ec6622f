//! The subterms that the audit looks at, each with what is known there and what stands around it.

use super::guards::guards;
use super::parent::{Parent, name};
use crate::arith::{self, Context, Decision, Work};
use crate::rewrite::Workspace;
use crate::sample::Value;
use crate::term::sym::*;
use crate::term::{Kind, Term, Terms, constants};

/// Values at which an operation truncates.
pub(super) struct Breach {
    pub values: Vec<(Term, Value)>,
    /// Whether each value is that of a term which can take any.
    pub is_plain: bool,
    /// Whether all that is known about them was evaluated.
    pub is_evaluated: bool,
}

/// A subterm at its place. Its bound variables are open, as locals.
pub(super) struct Site<'a> {
    pub workspace: &'a mut Workspace,
    pub context: Context<'a>,
    pub term: Term,
    /// The terms around it, innermost first.
    pub parents: Vec<Parent>,
    work: &'a mut Work,
}

impl<'a> Site<'a> {
    pub fn new(
        workspace: &'a mut Workspace,
        mut context: Context<'a>,
        (root, path): (Term, &[u32]),
        work: &'a mut Work,
    ) -> Self {
        let (mut term, mut parents) = (root, Vec::new());
        for (level, &index) in path.iter().enumerate() {
            parents.push(Parent { term, index: index as usize });
            term = context.enter(&mut workspace.terms, term, index as usize);
            let guards = guards(workspace, &parents, context.opened.last().copied());
            context.premises.extend(guards.into_iter().map(|guard| (level, guard)));
        }
        // That says nothing, but cannot be evaluated for an element of `Fin n`.
        let terms = &workspace.terms;
        context.premises.retain(|&(_, premise)| {
            !matches!(*terms.items(premise), [_, _, _, set, _] if name(terms, set) == constants::FINSET_UNIV)
        });
        parents.reverse();
        Self { workspace, context, term, parents, work }
    }

    pub fn terms(&self) -> &Terms {
        &self.workspace.terms
    }

    pub fn list(&mut self, items: &[Term]) -> Term {
        self.workspace.terms.list(items)
    }

    pub fn numeral(&mut self, digits: &str, ty: Term) -> Term {
        self.workspace.terms.numeral(digits, ty)
    }

    /// Whether `condition` follows from what is known here.
    pub fn proves(&mut self, condition: Term) -> bool {
        arith::prove(self.workspace, &self.context, condition, self.work).is_some()
    }

    /// Whether `condition` holds whatever is known here.
    pub fn is_valid(&mut self, condition: Term) -> bool {
        arith::prove(self.workspace, &Context::new(&[]), condition, self.work).is_some()
    }

    /// `None` if `condition` follows from what is known here. Else the values that make it false
    /// and meet what can be evaluated of the context, if some are found.
    pub fn doubt(&mut self, condition: Term) -> Option<Option<Breach>> {
        let found = match arith::decide(self.workspace, &self.context, condition, self.work) {
            Decision::Holds => return None,
            Decision::Open => return Some(None),
            Decision::Fails(found) => found,
        };
        let (terms, mut values) = (self.terms(), found.values);
        // A closed term has one value, which was too large to compute or is not known.
        if values
            .iter()
            .any(|&(term, _)| !terms.has_local(term) && terms.any(condition, &mut |it| it == term))
        {
            return Some(None);
        }
        let is_plain = values.iter().all(|&(term, _)| is_free(terms, term));
        values.retain(|&(term, _)| terms.any(condition, &mut |part| part == term));
        Some(Some(Breach { values, is_plain, is_evaluated: found.is_evaluated }))
    }

    /// As [`Site::doubt`], without the facts that speak of the condition's variables only as the
    /// arguments of function variables. `(f n).Prime` cannot be evaluated, and seldom bounds `n`.
    pub fn doubt_by_bounds(&mut self, condition: Term) -> Option<Breach> {
        let terms = &self.workspace.terms;
        let bears = |fact: Term| bears_on(terms, fact, condition);
        let (near, _) = self.context.relevant(terms, condition);
        let hyps = near.into_iter().map(|at| self.context.hyps[at].proposition);
        let facts = self.context.premises.iter().map(|&(_, premise)| premise).chain(hyps);
        let mut context = Context::new(&[]);
        context.premises = facts.filter(|&fact| bears(fact)).map(|fact| (0, fact)).collect();
        let whole = std::mem::replace(&mut self.context, context);
        let breach = self.doubt(condition).flatten();
        self.context = whole;
        breach
    }

    /// Whether the site is an operand of text that the reader did not understand.
    pub fn is_in_kept_text(&self) -> bool {
        let terms = self.terms();
        self.parents.iter().any(|it| terms.is_opaque(it.term) && terms.head(it.term) != ASCRIBE)
    }

    /// The relation that has the site in a side, with only arithmetic in between.
    pub fn relation(&self) -> Option<Term> {
        let terms = self.terms();
        let (last, inside) = self.atom().split_last()?;
        let is_arithmetic = |it: &Parent| {
            matches!((terms.head(it.term), it.index), (ADD | SUB | MUL | DIV | NEG, _) | (POW, 3))
        };
        let relation = terms.head(last.term);
        let is_relation = matches!(relation, EQ | NE | LT | LE | GT | GE | DVD);
        (is_relation && inside.iter().all(is_arithmetic)).then_some(relation)
    }

    /// The terms around the site up to its relation or predicate, which comes last.
    pub fn atom(&self) -> &[Parent] {
        let is_inside = |parent: &&Parent| match self.terms().head(parent.term) {
            AND | OR | NOT | IFF | ARROW | FORALL | LAMBDA => false,
            ITE => parent.index != 2,
            _ => true,
        };
        &self.parents[..self.parents.iter().take_while(is_inside).count()]
    }

    /// Whether `wanted` holds of some subterm of the site's relation or predicate.
    pub fn atom_has(&self, mut wanted: impl FnMut(Term) -> bool) -> bool {
        self.terms().any(self.atom().last().map_or(self.term, |it| it.term), &mut wanted)
    }
}

/// Whether `fact` has a variable of `condition`, outside the arguments of function variables. A
/// predicate variable is no such function: it may say anything of its arguments.
fn bears_on(terms: &Terms, fact: Term, condition: Term) -> bool {
    let mut items = terms.items(fact).iter();
    match terms.head(fact) {
        AND | OR | NOT | IFF | ARROW | FORALL | EXISTS | LAMBDA => {
            items.any(|&part| bears_on(terms, part, condition))
        }
        _ => items.any(|&operand| shares_variable(terms, operand, condition)),
    }
}

/// Whether `term` has a variable of `condition`, outside the arguments of function variables.
fn shares_variable(terms: &Terms, term: Term, condition: Term) -> bool {
    let head = terms.head(term);
    if terms.kind(head) == Kind::Local {
        return terms.any(condition, &mut |part| part == head);
    }
    terms.has_local(term)
        && terms.items(term).iter().any(|&it| shares_variable(terms, it, condition))
}

/// Whether `term` can take any value: a variable, a function that is one, or the size of one.
fn is_free(terms: &Terms, term: Term) -> bool {
    match (name(terms, term), terms.items(term)) {
        (_, &[CAST, _, _, operand])
        | (
            constants::FINSET_CARD
            | constants::MULTISET_CARD
            | constants::SET_NCARD
            | constants::LIST_LENGTH,
            &[.., operand],
        ) => is_free(terms, operand),
        _ => terms.kind(terms.head(term)) == Kind::Local,
    }
}
