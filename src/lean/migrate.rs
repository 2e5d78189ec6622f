//! Goals as version 0.1 spelled them, so that the results which it saved still check.
//!
//! That version left out proof arguments, and wrote a function without a signature as a plain
//! constant, with no record of its type. Where that loses nothing, the goal is the same.

use rustc_hash::FxHashMap;

use super::Elaborated;
use super::parse::words;
use super::spelling::escaped;
use super::template::{Piece, Template};
use crate::term::{Items, Term, Terms, sym};

/// `read` in the spelling of version 0.1. `None` if that would confuse any two of its terms.
pub(crate) fn as_in_0_1(terms: &mut Terms, mut read: Elaborated) -> Option<Elaborated> {
    let goal = &mut read.goal;
    let is_proof = |&(variable, _): &(Term, Term)| {
        goal.hyps.iter().any(|hyp| hyp.name == terms.text(variable))
    };
    let proofs = goal.vars.iter().filter(|it| is_proof(it)).map(|it| it.0).collect();
    let mut migration =
        Migration { proofs, sources: FxHashMap::default(), uses: FxHashMap::default() };
    let types = goal.vars.iter_mut().map(|(_, ty)| ty);
    let hyps = goal.hyps.iter_mut().map(|hyp| &mut hyp.proposition);
    let mut is_other = false;
    for term in types.chain(hyps).chain(&mut goal.instances).chain([&mut goal.term]) {
        let earlier = migration.term(terms, *term, sym::UNKNOWN)?;
        is_other |= std::mem::replace(term, earlier) != earlier;
    }
    (is_other && !read.is_ambiguous()).then_some(read)
}

struct Migration {
    proofs: Items,
    /// For each term so far, the one that it spells.
    sources: FxHashMap<Term, Term>,
    /// For each function without a signature, all that its spelling leaves out.
    uses: FxHashMap<Term, Items>,
}

impl Migration {
    /// The spelling of `term`, where the type `ty` is expected of it.
    fn term(&mut self, terms: &mut Terms, term: Term, ty: Term) -> Option<Term> {
        let items = terms.owned_items(term);
        let earlier = match items[..] {
            [sym::ASCRIBE, ty, inner] if terms.is_kept(inner) => {
                return self.term(terms, inner, ty);
            }
            _ if terms.is_kept(term) => self.kept(terms, term, ty)?,
            [] => return Some(term),
            [head, ref arguments @ ..] => {
                let mut arguments: Items =
                    arguments.iter().copied().filter(|&it| terms.head(it) != sym::PROOF).collect();
                // It knew no measure for this integral but the usual one.
                if terms.text(head) == "intervalIntegral" {
                    arguments
                        .pop()
                        .filter(|&it| terms.text(terms.head(it)) == "MeasureTheory.volume")?;
                }
                let arguments = self.all(terms, &arguments)?;
                terms.apply(head, &arguments)
            }
        };
        let (key, source) = (terms.canonical(earlier), terms.canonical(term));
        (*self.sources.entry(key).or_insert(source) == source).then_some(earlier)
    }

    fn all(&mut self, terms: &mut Terms, all: &[Term]) -> Option<Items> {
        all.iter().map(|&item| self.term(terms, item, sym::UNKNOWN)).collect()
    }

    /// The spelling of a kept name or field, with its arguments.
    fn kept(&mut self, terms: &mut Terms, term: Term, ty: Term) -> Option<Term> {
        let (head, items) = (terms.head(term), terms.owned_items(term));
        let template = Template::of(terms.text(head))?;
        let is_argument =
            |piece: &Piece| *piece == Piece::Value || *piece == Piece::Text(" ".into());
        let name = match &template.pieces[..] {
            [Piece::Value, Piece::Text(field)] if field.starts_with('.') => field.as_str(),
            [Piece::Text(name), rest @ ..] if rest.iter().all(is_argument) => name.trim_end(),
            _ => return None,
        };
        let mut tokens = words(name.trim_start_matches('.'), None);
        tokens.next().filter(|word| word.is_name && tokens.next().is_none())?;
        let function = terms.constant(&escaped(name));
        let arguments = items.iter().skip(1).copied();
        let (proofs, values): (Items, Items) = arguments.partition(|it| self.proofs.contains(it));
        let unsaid: Items = [head, ty].into_iter().chain(proofs).collect();
        (*self.uses.entry(function).or_insert(unsaid.clone()) == unsaid).then_some(())?;
        let values = self.all(terms, &values)?;
        Some(terms.apply(function, &values))
    }
}
