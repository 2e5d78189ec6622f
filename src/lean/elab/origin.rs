//! Where in the text each subterm of a goal comes from, and what gave it its type. `audit` needs
//! that to point at a mistake, and to mend it.
//!
//! Terms are hash-consed, so they cannot carry a position: in `n / 2 = n / 2`, both sides are one
//! term. Instead the elaborator logs a [`TermInfo`] for each piece of syntax, much as Lean fills
//! its info tree. When the goal is finished, the infos are grouped by their terms.
//! [`Elaborator::origins`] then walks the goal from the root, and gives each subterm the outermost
//! and leftmost unused origin of its term that lies within the text of its parent.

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
    /// Nothing decided it, so it is the default of numerals.
    Defaulted,
    /// An ascription, whose type is written at these bytes.
    Ascribed(Range<usize>),
    /// The leaf of the same tree of arithmetic that is written at these bytes.
    Leaf(Range<usize>),
    /// It is the expected type, as for the argument of a function.
    Expected,
    #[default]
    Other,
}

/// The place in the text where a subterm is written.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// Its bytes in the goal's source, without any parentheses around it.
    pub bytes: Range<usize>,
    /// Its precedence. `None` for a term that only comes from expanding a notation: no other text
    /// can take its place.
    pub level: Option<u32>,
    pub type_source: TypeSource,
}

/// The origins of the subterms of one term, by their paths.
///
/// One subterm can have several, as `(x : T)` and `x` are both the term `x`. The outermost comes
/// first. A cast that Lean inserts has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origins(FxHashMap<Path, Vec<Origin>>);

impl Origins {
    pub fn at(&self, path: &[u32]) -> &[Origin] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }
}

/// What the elaborator made of one piece of syntax.
pub struct TermInfo {
    pub origin: Origin,
    /// The text to make opaque if the term turns out to use a second instance.
    pub text: Option<TextId>,
    pub term: Term,
    /// The type that the origin's [`TypeSource`] is about.
    pub ty: Term,
}

/// The origins that no subterm has taken yet, by their terms. Each comes with its depth: the number
/// of infos whose text encloses its own.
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

/// The local that stands for the bound variable `name` in the keys of [`Unplaced`], which have no
/// binders around them. No name of a real local holds a NUL.
fn as_free(terms: &mut Terms, name: Term) -> Term {
    let name = format!("\0{}", terms.text(name));
    terms.local(&name)
}

impl Unplaced {
    /// The outermost, then leftmost origin of `term` within `bytes`. If `is_strict`, it must not
    /// span all of `bytes`. The result is its rank (depth and start), and its index among the
    /// origins of `term`.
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
    /// Whether anything will ask for the infos. The type of a section variable gets none, since it
    /// is written in another text.
    fn wants_infos(&self) -> bool {
        let is_own_text = self.locals.visible == self.scope.variables.len();
        is_own_text && (self.options.wants_origins || !self.locals.second_instances.is_empty())
    }

    /// Logs that `syntax` became `term`, and that `source` decided the type `ty`.
    pub(super) fn add_term_info(
        &mut self,
        syntax: &Syntax<'a>,
        term: Term,
        ty: Term,
        source: TypeSource,
    ) {
        if self.wants_infos() {
            let written = self.own_text(syntax);
            let Span { start, end } = written.map_or(syntax.span, |written| written.span());
            let level = written.map(|written| written.level);
            let origin = Origin { bytes: start..end, level, type_source: source };
            let text = written.map(|written| written.id());
            self.log.infos.push(TermInfo { origin, text, term, ty });
        }
    }

    /// Logs a field `x.f` that was postponed. The info of its placeholder is not enough, because
    /// the value of that may have a cast around the field. `is_bare` says that it has no arguments.
    pub(super) fn add_field_info(&mut self, span: Span, Typed { term, ty }: Typed, is_bare: bool) {
        if self.wants_infos() {
            let bytes = span.start..span.end;
            let level = Some(if is_bare { MAX } else { APPLICATION });
            let origin = Origin { bytes, level, type_source: TypeSource::Other };
            self.log.infos.push(TermInfo { origin, text: None, term, ty });
        }
    }

    /// Groups the infos by their finished terms. `names` gives the final name of each local of the
    /// goal.
    pub(super) fn unplaced(&mut self, names: &FxHashMap<Term, Term>) -> Unplaced {
        let mut infos = std::mem::take(&mut self.log.infos);
        infos.reverse();
        infos.sort_by_key(|it| (it.origin.bytes.start, std::cmp::Reverse(it.origin.bytes.end)));
        // The ends of the texts that enclose the current one.
        let mut ends = Vec::new();
        let mut found = FxHashMap::<_, Vec<_>>::default();
        for TermInfo { mut origin, term, ty, .. } in infos {
            ends.retain(|&end| end >= origin.bytes.end);
            ends.push(origin.bytes.end);
            if self.is_defaulted(ty) {
                origin.type_source = TypeSource::Defaulted;
            }
            let term = self.without_metas(term);
            let term = self.replace_atoms(term, &mut |this, atom| match names.get(&atom) {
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

    /// The origins of the subterms of `term`, whose text lies within `bytes`. They are taken out of
    /// `all`.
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
            // `keys` holds the term, and what is left of it under each of its outer casts. If one
            // of those is written further out than the term is, then Lean has inserted this cast,
            // and the origin belongs to an equal cast elsewhere. The one text of `(h k : P)` is
            // elaborated twice, so it has an origin for each hypothesis.
            while let Some((rank, at)) = all.first(keys[0], &bytes, !origins.at(&path).is_empty())
                && keys[1..]
                    .iter()
                    .filter_map(|&it| all.first(it, &bytes, false))
                    .all(|it| it.0 > rank)
                && let Some(alike) = all.0.get_mut(&keys[0])
            {
                self.steps += alike.len();
                let (_, origin) = alike.remove(at);
                // A term that only comes from expanding a notation may span too little of the text.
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
                    operand = self.instantiate_body(binder, variable);
                }
                let path = path.iter().copied().chain([index as u32]).collect();
                left.push((operand, path, bytes.clone()));
            }
        }
        origins
    }
}
