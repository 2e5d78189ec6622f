//! Kept text, and the terms whose expected type is not known.

use super::{CLOSED, GREEDY, Place, Printer, Typing};
use crate::lean::parse::notation::{APPLICATION, MAX, OPEN_ENDED};
use crate::lean::template::{Piece, Template};
use crate::term::{Term, sym};

/// Whether `text` may end in a binder's body, or in anything else that has no end of its own.
fn may_run_on(text: &str) -> bool {
    let mut depth = 0usize;
    let outside = text.chars().filter(|c| {
        depth = (depth + usize::from("([{⟨".contains(*c)))
            .saturating_sub(usize::from(")]}⟩".contains(*c)));
        depth == 0
    });
    let outside: String = outside.collect();
    [",", "=>", "↦", "else", "¬", ":="].iter().any(|word| outside.contains(word))
}

impl Printer<'_> {
    pub(super) fn kept(&mut self, term: Term, place: Place) {
        match *self.terms.items(term) {
            [sym::PROOF, sym::UNKNOWN] => self.push("⋯"),
            [sym::PROOF, text] => self.ty(text, place),
            [sym::ASCRIBE, ty, _, ..] => {
                self.applied(term, 3, Typing::Known, place, |this, place| {
                    this.ascription(term, ty, place)
                });
            }
            _ => {
                let name = self.terms.text(self.terms.head(term));
                let count = self.terms.items(term).len().max(1);
                let Some(template) = Template::of(name).filter(|it| it.holes() < count) else {
                    return self.applied(term, 1, Typing::Alone, place, |this, _| this.push(name));
                };
                self.applied(term, 1 + template.holes(), Typing::Alone, place, |this, place| {
                    this.template(term, &template, place);
                });
            }
        }
    }

    /// Whether a tactic in `body` may use `premise`: one that is written, or that of `l[i]`.
    pub(super) fn may_use(&self, premise: Term, body: Term) -> bool {
        let runs_tactic = &mut |part| {
            let head = self.terms.text(self.terms.head(part));
            let is_written = self.terms.is_opaque(part)
                && ["⟦by␣", "␣by␣", "⦅by␣"].iter().any(|it| head.contains(it));
            is_written || head == "getElem"
        };
        let is_source = self.style.is_some() && !self.is_like_state();
        let is_premise = matches!(
            self.terms.head(premise),
            sym::LT | sym::LE | sym::GT | sym::GE | sym::EQ | sym::NE | sym::NOT | sym::AND
        );
        is_source && is_premise && self.terms.any(body, runs_tactic)
    }

    /// Item 2 of `term`, where the type `ty` is expected of it.
    fn ascription(&mut self, term: Term, ty: Term, place: Place) {
        let is_given = match place.typing {
            _ if self.terms.has_unknown(ty) => false,
            typing => typing == Typing::Known || self.is_like_state(),
        };
        if is_given {
            return self.item(term, 2, Place { typing: Typing::Alone, ..place });
        }
        self.push("(");
        self.item(term, 2, Place::open(Typing::Alone));
        self.push(" : ");
        self.ty(ty, Place::open(Typing::Known));
        self.push(")");
    }

    fn template(&mut self, term: Term, Template { pieces, level }: &Template, place: Place) {
        let runs_on = |piece: &Piece| matches!(piece, Piece::Text(text) if may_run_on(text));
        let (level, reach) = match *level {
            OPEN_ENDED => (APPLICATION, GREEDY),
            MAX if matches!(
                &pieces[..],
                [Piece::Text(_), .., Piece::Value]
                    | [Piece::Text(_), Piece::Value, Piece::Unwritten, ..]
            ) =>
            {
                (MAX, MAX)
            }
            MAX => (MAX, CLOSED),
            level if level == 0 || pieces.iter().any(runs_on) => (level, GREEDY),
            level => (level, level),
        };
        self.form(place, level, reach, |this, outer| {
            let mut index = 0;
            for (position, piece) in pieces.iter().enumerate() {
                let next = pieces[position + 1..].iter().find(|it| **it != Piece::Unwritten);
                let follow = |inner: u32| if next.is_some() { inner.max(1) } else { outer };
                let place = match piece {
                    Piece::Text(text) => {
                        this.push(text);
                        continue;
                    }
                    Piece::Operand(level) => {
                        Some((*level, follow(level.saturating_sub(1)), Typing::Alone))
                    }
                    Piece::Value => Some((MAX, follow(MAX), Typing::Forced)),
                    Piece::Unwritten => None,
                };
                index += 1;
                if let Some((level, follow, typing)) = place {
                    let item = this.terms.items(term)[index];
                    let is_open = this.is_branch(item) && pieces.len() > 2;
                    let typing = match typing {
                        _ if this.is_like_state() => Typing::Later,
                        _ if is_open => Typing::Alone,
                        typing => typing,
                    };
                    this.item(term, index, Place { level, follow, typing });
                }
            }
        });
    }

    /// Writes `term` so that no expected type changes it.
    pub(super) fn alone(&mut self, term: Term, place: Place) {
        let (items, head) = (self.terms.items(term), self.terms.head(term));
        let forced = Place { typing: Typing::Forced, ..place };
        match self.terms.evident_type(term) {
            _ if self.is_like_state() && head != sym::CAST => {
                self.term(term, Place { typing: Typing::Later, ..place });
            }
            Some(ty) if ty != sym::PROP && head != sym::ASCRIBE && !self.terms.has_unknown(ty) => {
                self.ascribed(forced, ty, |this, place| this.term(term, place));
            }
            Some(_) => self.term(term, forced),
            None => {
                let layout = self.layout(head).filter(|layout| items.len().max(1) == layout.length);
                match layout.and_then(|layout| {
                    layout.constant.filter(|_| layout.has_known_result(self.terms, items))
                }) {
                    Some(constant) => self.with_result_type(term, constant),
                    None => self.term(term, forced),
                }
            }
        }
    }

    /// Writes a proof that is an argument of `application`. Once the other arguments have lost
    /// casts, it proves what is wanted only modulo those.
    pub(super) fn proof(&mut self, application: Term, proof: Term, place: Place) {
        let is_stale = |original| !self.terms.any(original, &mut |part| part == application);
        let text = self.terms.items(proof).get(1).copied().unwrap_or(sym::UNKNOWN);
        let is_term = text != sym::UNKNOWN
            && !["⟦by", "⟦⋯", "⟦_", "⟦sorry", "⟦mod_cast"]
                .iter()
                .any(|it| self.terms.text(self.terms.head(text)).starts_with(it));
        if !is_term || !self.original.is_some_and(is_stale) {
            return self.ty(proof, place);
        }
        self.form(place, APPLICATION, GREEDY, |this, _| {
            this.push("mod_cast ");
            this.ty(proof, Place::open(Typing::Known));
        });
    }
}
