//! Writes terms in Lean's notation, with only the parentheses and ascriptions needed to read
//! them back.

mod application;
mod ascriptions;
mod evidence;
mod kept;
mod notations;
mod operator;
mod style;

use std::ops::Range;

pub(crate) use style::Style;

use super::parse::notation::{APPLICATION, ARGUMENT, ARROW, MAX};
use super::spelling::unescaped;
use crate::exchange::{Names, binder_name};
use crate::term::{BODY, Binder, Kind, Term, Terms, sym};
use crate::theory::signatures::Signatures;

/// How the reader comes to know the type of a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Typing {
    /// It is the expected type.
    Known,
    /// It is unified with the right one after the subterm is elaborated.
    Later,
    /// The subterm has to show it, or be right with the default type of numerals.
    Free,
    /// The subterm has to show it.
    Forced,
    /// A type is expected of it that is not known, so it has to hold on to any type of its own.
    Alone,
    /// The subterm is part of a tree of arithmetic, whose root has seen to it.
    Branch,
}

/// Where a subterm stands.
#[derive(Clone, Copy, Debug)]
struct Place {
    /// The least precedence that needs no parentheses.
    level: u32,
    /// The precedence of the operator that follows, or 0.
    follow: u32,
    typing: Typing,
}

impl Place {
    /// Between brackets, or at the end.
    const fn open(typing: Typing) -> Place {
        Place { level: 0, follow: 0, typing }
    }

    const fn argument(typing: Typing) -> Place {
        Place { level: ARGUMENT, follow: APPLICATION, typing }
    }
}

/// The reach of a form that ends in a bracket or an atom, and so takes in nothing that follows.
const CLOSED: u32 = u32::MAX;
/// The reach of `∀`, `fun` and `if`, which take in everything.
const GREEDY: u32 = 1;

/// Prints one term. A function that has no signature is shown with all its arguments.
pub(crate) struct Printer<'a> {
    terms: &'a Terms,
    env: &'a Signatures,
    names: Names,
    plain: bool,
    /// See [`Printer::with_ascribed_casts`].
    ascribes_casts: bool,
    style: Option<&'a Style>,
    /// The term from which this one was rewritten.
    original: Option<Term>,
    out: String,
    /// The leaf of the current tree of arithmetic that is to show the tree's type, with that type.
    anchor: Option<(Term, Term)>,
    /// What is left of the path to mark, while the current subterm is on it.
    path: Option<&'a [u32]>,
    mark: Option<Range<usize>>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, env: &'a Signatures) -> Self {
        let (names, plain, style, original, out, anchor, path, mark) = Default::default();
        Printer {
            terms,
            env,
            names,
            plain,
            ascribes_casts: false,
            style,
            original,
            out,
            anchor,
            path,
            mark,
        }
    }

    /// For a term that is to be read where a goal was written, and was rewritten from `original`.
    pub fn in_place_of(mut self, original: Term, style: &'a Style) -> Self {
        (self.style, self.original) = (Some(style), Some(original));
        self
    }

    /// For a term under binders with these names, outermost first.
    pub fn under(mut self, names: &[String]) -> Self {
        self.names = names.to_vec();
        self
    }

    /// Leaves out every ascription, as Lean's own printer does.
    pub fn plain(mut self) -> Self {
        self.plain = true;
        self
    }

    pub fn show(mut self, term: Term) -> String {
        self.out.reserve(self.terms.size(term) * 2);
        self.term(term, Place::open(Typing::Free));
        self.out
    }

    /// The text, and the bytes of it that show the subterm at `path`. For a subterm that has no
    /// text of its own, those are the bytes of the nearest one around it.
    pub fn show_marked(mut self, term: Term, path: &'a [u32]) -> (String, Range<usize>) {
        self.path = Some(path);
        self.term(term, Place::open(Typing::Free));
        let mark = self.mark.unwrap_or(0..self.out.len());
        (self.out, mark)
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// Runs `write` for item `index` of the current subterm.
    fn within(&mut self, index: usize, write: impl FnOnce(&mut Self)) {
        let (path, start) = (self.path, self.out.len());
        self.path = path.and_then(|path| path.strip_prefix(&[index as u32]));
        write(self);
        if self.path.is_some() && self.mark.is_none() {
            self.mark = Some(start..self.out.len());
        }
        self.path = path;
    }

    fn item(&mut self, term: Term, index: usize, place: Place) {
        let item = self.terms.items(term)[index];
        self.within(index, |this| match this.terms.head(item) {
            sym::PROOF => this.proof(term, item, place),
            _ => this.term(item, place),
        });
    }

    /// Writes a form of precedence `level`, whose last operand takes in operators from `reach`
    /// up. `write` gets the precedence of what follows the form.
    fn form(&mut self, place: Place, level: u32, reach: u32, write: impl FnOnce(&mut Self, u32)) {
        if level >= place.level && place.follow < reach {
            return write(self, place.follow);
        }
        self.push("(");
        write(self, 0);
        self.push(")");
    }

    fn must_show(&self, typing: Typing, ty: Term) -> bool {
        matches!(typing, Typing::Free | Typing::Forced)
            && !self.plain
            && !self.terms.has_unknown(ty)
    }

    /// Writes `(… : ty)` where the place needs it, and the form alone elsewhere.
    fn ascribed(&mut self, place: Place, ty: Term, write: impl FnOnce(&mut Self, Place)) {
        if !self.must_show(place.typing, ty) {
            return write(self, place);
        }
        self.push("(");
        write(self, Place::open(Typing::Known));
        self.push(" : ");
        self.ty(ty, Place::open(Typing::Known));
        self.push(")");
    }

    /// Writes a type, which no path leads into.
    fn ty(&mut self, ty: Term, place: Place) {
        let path = self.path.take();
        self.term(ty, place);
        self.path = path;
    }

    fn term(&mut self, term: Term, place: Place) {
        let terms = self.terms;
        if place.typing == Typing::Branch && !self.is_branch(term) {
            let Some((_, ty)) = self.anchor.take_if(|anchor| anchor.0 == term) else {
                return self.term(term, Place { typing: Typing::Later, ..place });
            };
            let place = Place { typing: Typing::Forced, ..place };
            return self.ascribed(place, ty, |this, place| this.term(term, place));
        }
        match (terms.kind(term), terms.items(term)) {
            _ if place.typing == Typing::Alone && terms.as_lambda(term).is_none() => {
                self.alone(term, place)
            }
            _ if terms.is_opaque(term) => self.kept(term, place),
            (Kind::Var(index), _) => {
                let name = self.names.iter().rev().nth(index as usize);
                self.out.push_str(&unescaped(name.map_or("_", String::as_str)));
            }
            (Kind::Meta(_), _) => self.out.extend(["?", terms.text(term)]),
            (Kind::Local | Kind::Digits, _) => self.push(&unescaped(terms.text(term))),
            (_, &[sym::NUMERAL, digits, ty]) => {
                let is_default = ty == sym::NAT && place.typing == Typing::Free;
                let place = if is_default { Place::open(Typing::Known) } else { place };
                self.ascribed(place, ty, |this, _| this.ty(digits, place));
            }
            _ if self.is_ascribed_cast(term) => self.ascribed_cast(term, place),
            (_, &[sym::CAST, from, to, ..]) => self.cast(term, from, to, place),
            (_, &[sym::CAST_FN, _, _]) => self.prefix("⇑", term, 2, place, Typing::Forced),
            (_, &[sym::CAST_SORT, _, _]) => self.prefix("↥", term, 2, place, Typing::Forced),
            (_, &[sym::CAST_FN, _, _, ..]) => {
                self.applied(term, 3, Typing::Known, place, |this, at| {
                    this.item(term, 2, Place { typing: Typing::Forced, ..at });
                })
            }
            (_, &[sym::APPLY, _, ..]) => self.applied(term, 2, Typing::Known, place, |this, at| {
                this.item(term, 1, Place { typing: Typing::Forced, ..at });
            }),
            // A tactic sees the premise of a `∀`, and not that of an arrow.
            (_, &[sym::ARROW, premise, body]) if self.may_use(premise, body) => {
                self.form(place, APPLICATION, GREEDY, |this, _| {
                    this.push("∀ _ : ");
                    this.item(term, 1, Place::open(Typing::Known));
                    this.push(", ");
                    this.item(term, 2, Place::open(Typing::Known));
                });
            }
            (_, &[sym::ARROW, _, _]) => self.form(place, ARROW, ARROW, |this, follow| {
                this.item(
                    term,
                    1,
                    Place { level: ARROW + 1, follow: ARROW, typing: Typing::Known },
                );
                this.push(" → ");
                this.item(term, 2, Place { level: ARROW, follow, typing: Typing::Known });
            }),
            _ => match terms.as_binder(term) {
                Some(binder) => self.binder(term, binder, place, place.typing != Typing::Known),
                None if self.operator(term, place) => {}
                None => self.application(term, place),
            },
        }
    }

    fn prefix(&mut self, symbol: &str, term: Term, index: usize, place: Place, typing: Typing) {
        self.form(place, MAX, MAX, |this, follow| {
            this.push(symbol);
            this.item(term, index, Place { level: MAX, follow, typing });
        });
    }

    /// Writes a function with the items of `term` from `first` on as its arguments.
    fn applied(
        &mut self,
        term: Term,
        first: usize,
        typing: Typing,
        place: Place,
        function: impl FnOnce(&mut Self, Place),
    ) {
        let count = self.terms.items(term).len();
        if first >= count {
            return function(self, place);
        }
        self.form(place, APPLICATION, APPLICATION, |this, _| {
            function(this, Place { level: MAX, ..Place::argument(Typing::Forced) });
            for index in first..count {
                this.push(" ");
                this.item(term, index, Place::argument(typing));
            }
        });
    }

    fn cast(&mut self, term: Term, from: Term, to: Term, place: Place) {
        if self.terms.items(term).len() == 3 {
            if !self.must_show(place.typing, to) && place.typing != Typing::Later {
                return self.push("(↑)");
            }
            self.push("((↑) : ");
            self.ty(from, Place { level: ARROW + 1, follow: ARROW, typing: Typing::Known });
            self.push(" → ");
            self.ty(to, Place::open(Typing::Known));
            return self.push(")");
        }
        // Lean drops an arrow between equal types, so such a cast goes by its name.
        let name = match from {
            _ if from != to => None,
            sym::NAT => Some("Nat.cast "),
            sym::INT => Some("Int.cast "),
            sym::RAT => Some("Rat.cast "),
            sym::NNRAT => Some("NNRat.cast "),
            _ => None,
        };
        self.applied(term, 4, Typing::Known, place, |this, place| {
            this.ascribed(place, to, |this, place| match name {
                None => this.prefix("↑", term, 3, place, Typing::Forced),
                Some(name) => this.form(place, APPLICATION, APPLICATION, |this, _| {
                    this.push(name);
                    this.item(term, 3, Place::argument(Typing::Known));
                }),
            });
        });
    }

    /// Writes a binder's variable, and its type if wanted. It stays in scope until it is popped.
    fn variable(&mut self, binder: Binder, with_type: bool) {
        let name = binder_name(self.terms, binder, &self.names);
        self.push(&unescaped(&name));
        if with_type && binder.ty != sym::UNKNOWN {
            self.push(" : ");
            self.ty(binder.ty, Place::open(Typing::Known));
        }
        self.names.push(name);
    }

    fn binder(&mut self, term: Term, binder: Binder, place: Place, typed: bool) {
        let is_lambda = binder.head == sym::LAMBDA;
        self.form(place, APPLICATION, GREEDY, |this, _| {
            this.push(if is_lambda { "fun " } else { "∀ " });
            this.binder_rest(term, binder, typed && !this.plain || !is_lambda, place.typing);
        });
    }

    /// The variables of `term` and of the like binders under it, then the body.
    fn binder_rest(&mut self, term: Term, binder: Binder, typed: bool, typing: Typing) {
        let inner = self.terms.as_binder(binder.body).filter(|inner| {
            inner.head == binder.head && inner.ty == binder.ty && self.terms.loose(inner.ty) == 0
        });
        self.variable(binder, typed && inner.is_none());
        match inner {
            Some(inner) => {
                self.push(" ");
                self.within(BODY, |this| this.binder_rest(binder.body, inner, typed, typing));
            }
            None if binder.head == sym::LAMBDA => {
                self.push(" => ");
                self.item(term, BODY, Place::open(typing));
            }
            None => {
                self.push(", ");
                self.item(term, BODY, Place::open(Typing::Known));
            }
        }
        self.names.pop();
    }
}
