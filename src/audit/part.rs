//! The parts of a goal, and the places in them that the audit looks at.

use rustc_hash::FxHashSet;

use super::clamp::is_clamp;
use super::parent::name;
use crate::lean::{Ambiguity, Elaborated, Origin, Origins, TypeSource, Unplaced};
use crate::term::sym::*;
use crate::term::{Path, Term, Terms, constants};

/// The item of a binder that is its variable's type.
const DOMAIN: usize = 2;

/// A variable's type, a hypothesis or the target.
pub(super) struct Part<'a> {
    pub name: Option<String>,
    pub term: Term,
    /// Its position among the hypotheses, if it is one.
    pub hypothesis: Option<usize>,
    is_type: bool,
    origins: Option<&'a Origins>,
    unplaced: &'a Unplaced,
    ambiguity: Option<&'a Ambiguity>,
}

/// The parts of a goal: the types of its variables, its hypotheses, and its target.
pub(super) fn parts<'a>(terms: &Terms, read: &'a Elaborated) -> Vec<Part<'a>> {
    let part = |name: Option<&str>, term, origins, ambiguity| {
        let name = name.map(str::to_owned);
        Part {
            name,
            term,
            hypothesis: None,
            is_type: false,
            origins,
            unplaced: &read.unplaced,
            ambiguity,
        }
    };
    let types = read.goal.vars.iter().filter(|(_, ty)| !terms.items(*ty).is_empty()).map(
        |&(variable, ty)| Part {
            is_type: true,
            ..part(Some(terms.text(variable)), ty, None, None)
        },
    );
    let hyps = read.goal.hyps.iter().zip(&read.hyps).enumerate().map(|(at, (hyp, open))| Part {
        hypothesis: Some(at),
        ..part(Some(&hyp.name), hyp.proposition, read.origins.get(at + 1), open.as_ref())
    });
    let target = part(None, read.goal.term, read.origins.first(), read.target.as_ref());
    types.chain(hyps).chain([target]).collect()
}

impl<'a> Part<'a> {
    /// Where the subterm at `path` is written, or the variable of a `let` that stands for it.
    pub fn origin(&self, path: &[u32]) -> Option<&'a Origin> {
        self.origins?.at(path).last()
    }

    /// Where the subterm at `path` is written, if that is in a type or in the value of a `let`.
    pub fn copied_from(&self, terms: &mut Terms, path: &[u32]) -> Option<&'a Origin> {
        self.unplaced.find(terms, self.term, path)
    }

    pub fn is_defaulted(&self, path: &[u32]) -> bool {
        self.origin(path).is_some_and(|origin| origin.type_source == TypeSource::Defaulted)
    }

    /// Whether the type of the subterm at `path` is written beside it.
    pub fn is_ascribed(&self, path: &[u32]) -> bool {
        self.origin(path).is_some_and(|it| matches!(it.type_source, TypeSource::Ascribed(_)))
    }

    /// Whether the binder at `path` is written without a type.
    fn is_untyped(&self, path: &[u32]) -> bool {
        self.origin(path).is_some() && !self.is_ascribed(path)
    }

    /// Whether a printed goal may have had another type for the operation at `path`.
    pub fn hides_type(&self, terms: &Terms, path: &[u32]) -> bool {
        let operation = terms.at(self.term, path);
        self.ambiguity.is_some_and(|open| {
            let has = |reading| terms.any(reading, &mut |part| Some(part) == operation);
            let source = self.origin(path).map(|origin| &origin.type_source);
            let is_open = matches!(source, None | Some(TypeSource::Defaulted | TypeSource::Other));
            open.has_defaults && is_open || !open.readings.iter().all(|reading| has(reading.0))
        })
    }
}

/// What sort of term a site is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SiteKind {
    Subtraction,
    FinSubtraction,
    Division,
    /// A quotient of functions into `ℕ` or `ℤ`.
    PointwiseDivision,
    Clamp,
    /// A binder without a type.
    Binder,
    /// A comparison among the hypotheses, which is in `ℕ` for want of a type.
    Hypothesis,
    /// An open interval, which is in `ℕ` for want of a type.
    Interval,
}

/// Where a site is in its part.
pub(super) struct Found {
    pub kind: SiteKind,
    pub path: Path,
    pub is_in_type: bool,
}

/// Finds the operations that may truncate, and what may be in `ℕ` for want of a type.
#[derive(Default)]
pub(super) struct Finder {
    /// The parts of types that were searched. Elaboration copies a type to many places.
    in_types: FxHashSet<Term>,
    path: Path,
    found: Vec<Found>,
}

impl Finder {
    /// The sites in `part`, outer ones first.
    pub fn sites(&mut self, terms: &Terms, part: &Part) -> Vec<Found> {
        self.search(terms, part, part.term, part.is_type);
        std::mem::take(&mut self.found)
    }

    /// Whether the search is at `a - b` in `a - b - c`, which is judged as a whole.
    fn continues_chain(&self, terms: &Terms, part: &Part) -> bool {
        let [outer @ .., 2] = &self.path[..] else { return false };
        terms.at(part.term, outer).is_some_and(|parent| terms.head(parent) == SUB)
    }

    /// Whether the search is at a hypothesis, or at one of its conjuncts.
    fn is_at_hypothesis(&self, terms: &Terms, part: &Part) -> bool {
        let mut above = (0..self.path.len()).map(|level| terms.at(part.term, &self.path[..level]));
        part.hypothesis.is_some() && above.all(|it| it.is_some_and(|it| terms.head(it) == AND))
    }

    fn kind(&self, terms: &Terms, part: &Part, term: Term) -> Option<SiteKind> {
        let is_whole_function = |ty| matches!(terms.items(ty), [ARROW, _, NAT | INT]);
        let (kind, is_site) = match *terms.items(term) {
            [SUB, NAT, _, _] => (SiteKind::Subtraction, !self.continues_chain(terms, part)),
            [SUB, ty, _, _] => (SiteKind::FinSubtraction, name(terms, ty) == constants::FIN),
            [DIV, NAT | INT, _, _] => (SiteKind::Division, true),
            [DIV, ty, _, _] => (SiteKind::PointwiseDivision, is_whole_function(ty)),
            _ if is_clamp(terms, term) => (SiteKind::Clamp, true),
            _ if part.ambiguity.is_some() => return None,
            [FORALL | LAMBDA, _, NAT, _] | [LAMBDA, _, REAL | COMPLEX, _] => {
                (SiteKind::Binder, part.is_untyped(&self.path))
            }
            [EQ | LT | LE | GT | GE, NAT, _, _] => {
                let is_defaulted = terms.has_local(term) && part.is_defaulted(&self.path);
                (SiteKind::Hypothesis, is_defaulted && self.is_at_hypothesis(terms, part))
            }
            [_, NAT, _, _] if name(terms, term).ends_with(".Ioo") => {
                (SiteKind::Interval, part.is_defaulted(&[&self.path[..], &[2]].concat()))
            }
            _ => return None,
        };
        is_site.then_some(kind)
    }

    fn search(&mut self, terms: &Terms, part: &Part, term: Term, is_type: bool) {
        let items = terms.items(term);
        if items.is_empty() || is_type && !self.in_types.insert(term) {
            return;
        }
        if let Some(kind) = self.kind(terms, part, term) {
            self.found.push(Found { kind, path: self.path.clone(), is_in_type: is_type });
        }
        for (index, &item) in items.iter().enumerate().skip(1) {
            let is_domain = index == DOMAIN && matches!(items[0], FORALL | LAMBDA);
            // The domain of `∀ h : p, …` is a premise like any other.
            let is_domain_type = is_domain && terms.evident_type(item) != Some(PROP);
            if is_type || is_domain || !terms.is_fixed(items[0], index) {
                self.path.push(index as u32);
                self.search(terms, part, item, is_type || is_domain_type);
                self.path.pop();
            }
        }
    }
}
