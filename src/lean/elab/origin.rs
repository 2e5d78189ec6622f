//! Where in the text each subterm of a goal comes from, and what gave it its type.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Elaborator, Typed};
use crate::lean::fault::{Span, TextId};
use crate::lean::parse::ast::Syntax;
use crate::lean::parse::notation::{APPLICATION, MAX};
use crate::term::{BODY, Path, Term, Terms};

/// What decided the type of an operation, of a relation's sides, or of a bound variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum TypeSource {
    /// Nothing did, so it is the default of numerals.
    Defaulted,
    /// The type that is written at these bytes.
    Ascribed(Range<usize>),
    /// The leaf of the same tree at these bytes.
    Leaf(Range<usize>),
    /// The function whose argument it is.
    Expected,
    #[default]
    Other,
}

/// A term of the text.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// Its bytes in the goal's source, without any parentheses around it.
    pub bytes: Range<usize>,
    /// Its precedence. `None` for a term that only comes from expanding a notation: no other text
    /// can take its place.
    pub level: Option<u32>,
    pub type_source: TypeSource,
}

/// The origins of the subterms of one term. Those of one path come outermost first, as `(x : T)`
/// does before `x`. A cast that Lean inserts has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origins(FxHashMap<Path, Vec<Origin>>);

impl Origins {
    pub fn at(&self, path: &[u32]) -> &[Origin] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }
}

/// What the elaborator made of a piece of syntax.
pub struct Record {
    pub origin: Origin,
    pub text: Option<TextId>,
    pub term: Term,
    /// The type that the origin's [`TypeSource`] is about.
    pub ty: Term,
}

/// The records that no subterm has taken yet, by their terms, each with its depth in the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unplaced(FxHashMap<Term, Vec<(usize, Origin)>>);

impl Unplaced {
    /// The origin of the subterm of `root` at `path`, if it is written in a type or as the value of
    /// a `let`. Elaboration copies those, so they have no place of their own.
    pub fn find(&self, terms: &mut Terms, root: Term, path: &[u32]) -> Option<&Origin> {
        let mut term = terms.at(root, path)?;
        for binder in terms.binders_along(root, path).into_iter().rev() {
            let variable = as_free(terms, binder.name);
            term = terms.substitute(term, variable);
        }
        let alike = self.0.get(&terms.canonical(term))?;
        alike.first().map(|(_, origin)| origin)
    }
}

/// What stands for a bound variable called `name`, where its binder is left out.
fn as_free(terms: &mut Terms, name: Term) -> Term {
    let name = format!("\0{}", terms.text(name));
    terms.local(&name)
}

impl Unplaced {
    /// The outermost, then leftmost record of `term` within `bytes`: that rank, and its index.
    /// If `is_strict`, it has less than all of them.
    fn first(
        &self,
        term: Term,
        bytes: &Range<usize>,
        is_strict: bool,
    ) -> Option<((usize, usize), usize)> {
        let is_within = |it: &Origin| {
            bytes.start <= it.bytes.start
                && it.bytes.end <= bytes.end
                && !(is_strict && it.bytes == *bytes)
        };
        let within = self.0.get(&term)?.iter().zip(0..).filter(|((_, it), _)| is_within(it));
        within.map(|((depth, origin), at)| ((*depth, origin.bytes.start), at)).min()
    }
}

impl<'a> Elaborator<'a> {
    /// Whether anything will ask for the records.
    fn is_recording(&self) -> bool {
        let is_own_text = self.locals.visible == self.scope.variables.len();
        is_own_text && (self.options.locates || !self.locals.second_instances.is_empty())
    }

    pub(super) fn record(&mut self, syntax: &Syntax<'a>, term: Term, ty: Term, source: TypeSource) {
        if self.is_recording() {
            let written = self.keepable(syntax);
            let Span { start, end } = written.map_or(syntax.span, |written| written.span());
            let level = written.map(|written| written.level);
            let origin = Origin { bytes: start..end, level, type_source: source };
            let text = written.map(|written| written.id());
            self.log.records.push(Record { origin, text, term, ty });
        }
    }

    /// Records a field that had to wait. Its stand-in may have a cast around it.
    pub(super) fn record_field(&mut self, span: Span, Typed { term, ty }: Typed, is_bare: bool) {
        if self.is_recording() {
            let (bytes, level) =
                (span.start..span.end, Some(if is_bare { MAX } else { APPLICATION }));
            let origin = Origin { bytes, level, type_source: TypeSource::Other };
            self.log.records.push(Record { origin, text: None, term, ty });
        }
    }

    /// The records, with the goal's `names` for its variables, and with bound ones as written.
    pub(super) fn unplaced(&mut self, names: &FxHashMap<Term, Term>) -> Unplaced {
        let mut records = std::mem::take(&mut self.log.records);
        records.reverse();
        records.sort_by_key(|it| (it.origin.bytes.start, std::cmp::Reverse(it.origin.bytes.end)));
        let (mut ends, mut found) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for Record { mut origin, term, ty, .. } in records {
            ends.retain(|&end| end >= origin.bytes.end);
            ends.push(origin.bytes.end);
            if self.is_defaulted(ty) {
                origin.type_source = TypeSource::Defaulted;
            }
            let term = self.without_metas(term);
            let term = self.replace(term, &mut |this, atom| match names.get(&atom) {
                None if this.locals.of_atom(atom).is_some() => {
                    let name = this.binder_name(atom);
                    Some(as_free(this.terms, name))
                }
                name => name.copied(),
            });
            found.entry(self.terms.canonical(term)).or_default().push((ends.len(), origin));
        }
        Unplaced(found)
    }

    /// The origins of `term`, whose text lies within `bytes`.
    pub(super) fn origins(
        &mut self,
        term: Term,
        bytes: Range<usize>,
        all: &mut Unplaced,
    ) -> Origins {
        let mut origins = Origins::default();
        let mut left = vec![(term, Path::new(), bytes)];
        while let Some((term, path, mut bytes)) = left.pop().filter(|_| self.step()) {
            let casts =
                std::iter::successors(Some(term), |&it| Some(self.terms.as_cast(it)?.operand));
            let casts: Vec<Term> = casts.collect();
            let keys: Vec<Term> = casts.into_iter().map(|it| self.terms.canonical(it)).collect();
            // A cast is inserted if its operand comes first, and an equal one is written elsewhere.
            // One text is read twice in `(h k : P)`, and has a record for each.
            while let Some((rank, at)) = all.first(keys[0], &bytes, !origins.at(&path).is_empty())
                && keys[1..]
                    .iter()
                    .filter_map(|&it| all.first(it, &bytes, false))
                    .all(|it| it.0 > rank)
                && let Some(alike) = all.0.get_mut(&keys[0])
            {
                self.steps += alike.len();
                let (_, origin) = alike.remove(at);
                // A notation's own terms may claim too little of the text.
                if origin.level.is_some() {
                    bytes = origin.bytes.clone();
                }
                let is_written = origin.level.is_some();
                origins.0.entry(path.clone()).or_default().push(origin);
                if !is_written {
                    break;
                }
            }
            let binder = self.terms.as_binder(term);
            let operands: Vec<_> = self.terms.operands(term).collect();
            for (index, mut operand) in operands.into_iter().rev() {
                if let Some(binder) = binder.filter(|_| index == BODY) {
                    let variable = as_free(self.terms, binder.name);
                    operand = self.enter(binder, variable);
                }
                let path = path.iter().copied().chain([index as u32]).collect();
                left.push((operand, path, bytes.clone()));
            }
        }
        origins
    }
}
