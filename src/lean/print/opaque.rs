//! Writes opaque terms back as their text, and the terms inside them.
//!
//! It is not known what type opaque text expects of a term in one of its holes. So such a term is
//! written with [`Typing::Alone`]: a sum in `ℕ` as `(n + 1 : ℕ)`, where `n + 1` might be computed
//! in another type.

use super::{CLOSED, GREEDY, Position, Printer, Typing};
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
    /// Writes an opaque term, a proof or an opaque ascription.
    pub(super) fn opaque(&mut self, term: Term, position: Position) {
        match *self.terms.items(term) {
            [sym::PROOF, sym::UNKNOWN] => self.push("⋯"),
            [sym::PROOF, text] => self.ty(text, position),
            [sym::ASCRIBE, ty, _, ..] => {
                self.applied(term, 3, Typing::Known, position, |this, position| {
                    this.ascription(term, ty, position)
                });
            }
            _ => {
                let name = self.terms.text(self.terms.head(term));
                let count = self.terms.items(term).len().max(1);
                let Some(template) = Template::of(name).filter(|it| it.holes() < count) else {
                    return self
                        .applied(term, 1, Typing::Alone, position, |this, _| this.push(name));
                };
                self.applied(
                    term,
                    1 + template.holes(),
                    Typing::Alone,
                    position,
                    |this, position| {
                        this.template(term, &template, position);
                    },
                );
            }
        }
    }

    /// Whether a tactic in `body` may use `premise`. That can be a tactic that is written, or the
    /// one that proves the bound in `l[i]`.
    pub(super) fn may_use(&self, premise: Term, body: Term) -> bool {
        let runs_tactic = &mut |part| {
            let head = self.terms.text(self.terms.head(part));
            let is_written = Template::of(head).is_some_and(|text| text.has_tactic_block());
            is_written || head == "getElem"
        };
        let is_source = self.style.is_some() && !self.is_like_state();
        let is_premise = matches!(
            self.terms.head(premise),
            sym::LT | sym::LE | sym::GT | sym::GE | sym::EQ | sym::NE | sym::NOT | sym::AND
        );
        is_source && is_premise && self.terms.any(body, runs_tactic)
    }

    /// Writes the opaque ascription `term`, whose value is item 2. The type `ty` is left out where
    /// the position gives it.
    fn ascription(&mut self, term: Term, ty: Term, position: Position) {
        let is_given = match position.typing {
            _ if self.terms.has_unknown(ty) => false,
            typing => typing == Typing::Known || self.is_like_state(),
        };
        if is_given {
            return self.item(term, 2, Position { typing: Typing::Alone, ..position });
        }
        self.push("(");
        self.item(term, 2, Position::open(Typing::Alone));
        self.push(" : ");
        self.ty(ty, Position::open(Typing::Known));
        self.push(")");
    }

    /// Writes the text of `template`, with the arguments of `term` in its holes.
    fn template(&mut self, term: Term, Template { pieces, level }: &Template, position: Position) {
        let runs_on = |piece: &Piece| matches!(piece, Piece::Text(text) if may_run_on(text));
        let (level, reach) = match *level {
            OPEN_ENDED => (APPLICATION, GREEDY),
            // A prefix, such as `↑x`.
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
        self.parenthesized(position, level, reach, |this, outer| {
            let mut index = 0;
            for (nth, piece) in pieces.iter().enumerate() {
                let next = pieces[nth + 1..].iter().find(|it| **it != Piece::Unwritten);
                let follow = |inner: u32| if next.is_some() { inner.max(1) } else { outer };
                let position = match piece {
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
                if let Some((level, follow, typing)) = position {
                    let item = this.terms.items(term)[index];
                    let is_open = this.is_branch(item) && pieces.len() > 2;
                    let typing = match typing {
                        _ if this.is_like_state() => Typing::Later,
                        _ if is_open => Typing::Alone,
                        typing => typing,
                    };
                    this.item(term, index, Position { level, follow, typing });
                }
            }
        });
    }

    /// Writes `term` so that no expected type changes it: with an ascription, if it has a type to
    /// ascribe.
    pub(super) fn alone(&mut self, term: Term, position: Position) {
        let items = self.terms.items(term);
        let head = self.terms.head(term);
        let forced = Position { typing: Typing::Forced, ..position };
        match self.terms.evident_type(term) {
            _ if self.is_like_state() && head != sym::CAST => {
                self.term(term, Position { typing: Typing::Later, ..position });
            }
            Some(ty) if ty != sym::PROP && head != sym::ASCRIBE && !self.terms.has_unknown(ty) => {
                self.ascribed(forced, ty, |this, position| this.term(term, position));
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

    /// Writes a proof that is an argument of `application`. If rewriting has changed the other
    /// arguments, the proof fits only modulo casts, and gets a `mod_cast`.
    pub(super) fn proof(&mut self, application: Term, proof: Term, position: Position) {
        let is_stale = |original| !self.terms.any(original, &mut |part| part == application);
        let text = self.terms.items(proof).get(1).copied().unwrap_or(sym::UNKNOWN);
        // These prove whatever is expected of them.
        let adapts = |text: Template| {
            ["by", "⋯", "_", "sorry", "mod_cast"].iter().any(|word| text.starts_with(word))
        };
        let is_term = text != sym::UNKNOWN
            && !Template::of(self.terms.text(self.terms.head(text))).is_some_and(adapts);
        if !is_term || !self.original.is_some_and(is_stale) {
            return self.ty(proof, position);
        }
        self.parenthesized(position, APPLICATION, GREEDY, |this, _| {
            this.push("mod_cast ");
            this.ty(proof, Position::open(Typing::Known));
        });
    }
}
