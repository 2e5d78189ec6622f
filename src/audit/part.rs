//! The parts of a goal, each with what the reader knows about where its subterms are written.

use crate::lean::{Ambiguity, Elaborated, Origin, Origins, TypeSource, Unplaced};
use crate::term::{Term, Terms};

/// A variable's type, a hypothesis or the target.
pub(super) struct Part<'a> {
    pub name: Option<String>,
    pub term: Term,
    /// Its position among the hypotheses, if it is one.
    pub hypothesis: Option<usize>,
    pub is_type: bool,
    origins: Option<&'a Origins>,
    unplaced: &'a Unplaced,
    /// The other readings of a printed part that hides a type.
    pub ambiguity: Option<&'a Ambiguity>,
}

/// The parts of a goal, in order: the types of its variables, its hypotheses, and its target.
pub(super) fn parts<'a>(terms: &Terms, read: &'a Elaborated) -> Vec<Part<'a>> {
    let unnamed = |term| Part {
        name: None,
        term,
        hypothesis: None,
        is_type: false,
        origins: None,
        unplaced: &read.unplaced,
        ambiguity: None,
    };
    let mut parts = Vec::new();
    // A type without arguments has no arithmetic in it.
    for &(variable, ty) in read.goal.vars.iter().filter(|(_, ty)| !terms.items(*ty).is_empty()) {
        let name = Some(terms.text(variable).to_owned());
        parts.push(Part { name, is_type: true, ..unnamed(ty) });
    }
    for (index, (hypothesis, ambiguity)) in read.goal.hyps.iter().zip(&read.hyps).enumerate() {
        parts.push(Part {
            name: Some(hypothesis.name.clone()),
            hypothesis: Some(index),
            // The origins of the target come first.
            origins: read.origins.get(index + 1),
            ambiguity: ambiguity.as_ref(),
            ..unnamed(hypothesis.proposition)
        });
    }
    parts.push(Part {
        origins: read.origins.first(),
        ambiguity: read.target.as_ref(),
        ..unnamed(read.goal.term)
    });
    parts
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

    /// Whether the subterm at `path` is in `ℕ` only because nothing gave it a type.
    pub fn is_defaulted(&self, path: &[u32]) -> bool {
        self.origin(path).is_some_and(|origin| origin.type_source == TypeSource::Defaulted)
    }

    /// Whether the type of the subterm at `path` is written beside it.
    pub fn is_ascribed(&self, path: &[u32]) -> bool {
        self.origin(path).is_some_and(|it| matches!(it.type_source, TypeSource::Ascribed(_)))
    }

    /// Whether the binder at `path` is written without a type.
    pub fn is_untyped(&self, path: &[u32]) -> bool {
        self.origin(path).is_some() && !self.is_ascribed(path)
    }

    /// Whether a printed goal may have had another type for the operation at `path`.
    pub fn hides_type(&self, terms: &Terms, path: &[u32]) -> bool {
        let Some(ambiguity) = self.ambiguity else { return false };
        let source = self.origin(path).map(|origin| &origin.type_source);
        let has_no_given_type =
            matches!(source, None | Some(TypeSource::Defaulted | TypeSource::Other));
        let operation = terms.at(self.term, path);
        let has_operation = |reading| terms.any(reading, &mut |part| Some(part) == operation);
        let is_in_all_readings = ambiguity.readings.iter().all(|reading| has_operation(reading.0));
        ambiguity.has_defaults && has_no_given_type || !is_in_all_readings
    }
}
