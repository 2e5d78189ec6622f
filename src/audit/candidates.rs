//! Finds the subterms that the audit looks at: the operations that may truncate, and the terms that
//! may be in `ℕ` only because no type is written.

use rustc_hash::FxHashSet;

use super::clamp::is_clamp;
use super::parent::{Parent, Position, Side, head_name};
use super::part::Part;
use crate::term::item::BINDER_TYPE;
use crate::term::sym::{COMPLEX, INT, NAT, PROP, REAL};
use crate::term::{BinaryOp, Binder, Expr, Path, Relation, Term, Terms, constants};

/// A subterm that may be a mistake.
pub(super) struct Candidate {
    pub kind: CandidateKind,
    /// The path to it in its part.
    pub path: Path,
    /// Whether it is inside a type, as in `Fin (n - 1)`.
    pub is_in_type: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CandidateKind {
    /// A subtraction in `ℕ`.
    Subtraction,
    FinSubtraction,
    /// A division in `ℕ` or `ℤ`.
    Division,
    /// A quotient of functions into `ℕ` or `ℤ`.
    PointwiseDivision,
    /// A cast that turns negative numbers into 0.
    Clamp,
    /// A binder without a written type.
    Binder,
    /// A comparison among the hypotheses that is in `ℕ` by default.
    Hypothesis,
    /// An open interval that is in `ℕ` by default.
    Interval,
}

/// Searches the parts of one goal for candidates.
#[derive(Default)]
pub(super) struct Finder {
    /// The subterms of types that were searched. Elaboration copies a type to many places.
    seen_in_types: FxHashSet<Term>,
    /// The terms around the one that is being searched, outermost first.
    parents: Vec<Parent>,
    path: Path,
    candidates: Vec<Candidate>,
}

impl Finder {
    /// The candidates in `part`, outer ones first.
    pub fn candidates(&mut self, terms: &Terms, part: &Part) -> Vec<Candidate> {
        self.search(terms, part, part.term, part.is_type);
        debug_assert!(self.path.is_empty() && self.parents.is_empty());
        std::mem::take(&mut self.candidates)
    }

    fn search(&mut self, terms: &Terms, part: &Part, term: Term, is_in_type: bool) {
        let items = terms.items(term);
        if items.is_empty() || is_in_type && !self.seen_in_types.insert(term) {
            return;
        }
        if let Some(kind) = self.kind(terms, part, term) {
            self.candidates.push(Candidate { kind, path: self.path.clone(), is_in_type });
        }
        for (index, &item) in items.iter().enumerate().skip(1) {
            let is_binder_type = terms.as_binder(term).is_some() && index == BINDER_TYPE;
            // Other fixed arguments are copies of types that are written elsewhere.
            if !is_in_type && !is_binder_type && terms.is_fixed(terms.head(term), index) {
                continue;
            }
            // The `p` of `∀ h : p, …` is a premise like any other.
            let enters_type = is_binder_type && terms.evident_type(item) != Some(PROP);
            self.parents.push(Parent::new(terms, term, index));
            self.path.push(index as u32);
            self.search(terms, part, item, is_in_type || enters_type);
            self.path.pop();
            self.parents.pop();
        }
    }

    fn kind(&self, terms: &Terms, part: &Part, term: Term) -> Option<CandidateKind> {
        use BinaryOp::{Div, Sub};
        match terms.view(term) {
            Expr::Binary { op: Sub, ty: NAT, .. } => {
                (!self.is_start_of_chain()).then_some(CandidateKind::Subtraction)
            }
            Expr::Binary { op: Sub, ty, .. } => {
                (head_name(terms, ty) == constants::FIN).then_some(CandidateKind::FinSubtraction)
            }
            Expr::Binary { op: Div, ty: NAT | INT, .. } => Some(CandidateKind::Division),
            Expr::Binary { op: Div, ty, .. } => {
                let has_whole_values =
                    matches!(terms.view(ty), Expr::Arrow { codomain: NAT | INT, .. });
                has_whole_values.then_some(CandidateKind::PointwiseDivision)
            }
            _ if is_clamp(terms, term) => Some(CandidateKind::Clamp),
            // A printed goal does not show which types its author left out.
            _ if part.ambiguity.is_some() => None,
            _ => self.kind_of_default(terms, part, term),
        }
    }

    /// The kind of `term`, if its type may be a default that was not meant.
    fn kind_of_default(&self, terms: &Terms, part: &Part, term: Term) -> Option<CandidateKind> {
        use Relation::{Eq, Ge, Gt, Le, Lt};
        match terms.view(term) {
            Expr::Forall(Binder { ty: NAT, .. })
            | Expr::Lambda(Binder { ty: NAT | REAL | COMPLEX, .. }) => {
                part.is_untyped(&self.path).then_some(CandidateKind::Binder)
            }
            Expr::Relation { op: Eq | Lt | Le | Gt | Ge, ty: NAT, .. } => {
                let is_defaulted = terms.has_local(term) && part.is_defaulted(&self.path);
                (is_defaulted && self.is_hypothesis(part)).then_some(CandidateKind::Hypothesis)
            }
            _ if let [NAT, _, _] = terms.arguments(term)
                && head_name(terms, term).ends_with(".Ioo") =>
            {
                let lower_end = [&self.path[..], &[2]].concat();
                part.is_defaulted(&lower_end).then_some(CandidateKind::Interval)
            }
            _ => None,
        }
    }

    /// Whether the search is at the `a - b` of `a - b - c`, which is diagnosed as a whole.
    fn is_start_of_chain(&self) -> bool {
        let position = self.parents.last().map(|parent| parent.position);
        matches!(position, Some(Position::Binary { op: BinaryOp::Sub, side: Side::Left, .. }))
    }

    /// Whether the search is at a whole hypothesis, or at one of its conjuncts.
    fn is_hypothesis(&self, part: &Part) -> bool {
        let is_conjunction = |parent: &Parent| matches!(parent.position, Position::Conjunct { .. });
        part.hypothesis.is_some() && self.parents.iter().all(is_conjunction)
    }
}
