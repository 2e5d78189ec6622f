//! The parts of a goal, and the places in them that the audit looks at.

use rustc_hash::FxHashSet;

use super::parent::name;
use crate::lean::{Ambiguity, Elaborated, Origin, Origins, TypeSource, Unplaced};
use crate::term::sym::*;
use crate::term::{Path, Term, Terms};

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

    /// Whether the binder at `path` is written without a type.
    fn is_untyped(&self, path: &[u32]) -> bool {
        self.origin(path).is_some_and(|it| !matches!(it.type_source, TypeSource::Ascribed(_)))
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

/// Finds the operations that may truncate, and what may be in `ℕ` for want of a type.
#[derive(Default)]
pub(super) struct Finder {
    /// The parts of types that were searched. Elaboration copies a type to many places.
    in_types: FxHashSet<Term>,
    path: Path,
    found: Vec<(Path, bool)>,
}

impl Finder {
    /// The paths of the sites in `part`, outer ones first, each with whether it lies in a type.
    pub fn paths(&mut self, terms: &Terms, part: &Part) -> Vec<(Path, bool)> {
        self.search(terms, part, part.term, part.is_type);
        std::mem::take(&mut self.found)
    }

    /// Whether the search is at `a - b` in `a - b - c`, which is judged as a whole.
    fn continues_chain(&self, terms: &Terms, part: &Part) -> bool {
        let [outer @ .., 2] = &self.path[..] else { return false };
        terms.at(part.term, outer).is_some_and(|parent| terms.head(parent) == SUB)
    }

    fn search(&mut self, terms: &Terms, part: &Part, term: Term, is_type: bool) {
        let items = terms.items(term);
        // What guards the parts of kept text is not known.
        let is_kept = || terms.is_kept(term) && items[0] != ASCRIBE;
        if items.is_empty() || is_kept() || is_type && !self.in_types.insert(term) {
            return;
        }
        let is_site = match items {
            [SUB, NAT, _, _] if self.continues_chain(terms, part) => false,
            [SUB, NAT, _, _] | [DIV, NAT | INT, _, _] => true,
            _ if part.ambiguity.is_some() => false,
            [FORALL | LAMBDA, _, NAT, _] => part.is_untyped(&self.path),
            [EQ | LT | LE | GT | GE, NAT, _, _] => {
                let is_whole = self.path.is_empty() && part.hypothesis.is_some();
                is_whole && terms.has_local(term) && part.is_defaulted(&[])
            }
            [_, NAT, _, _] => {
                name(terms, term).ends_with(".Ioo")
                    && part.is_defaulted(&[&self.path[..], &[2]].concat())
            }
            _ => false,
        };
        if is_site {
            self.found.push((self.path.clone(), is_type));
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
