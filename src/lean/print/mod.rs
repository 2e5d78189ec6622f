//! Writes terms in Lean's notation, with only the parentheses and ascriptions that are needed to
//! read them back.
//!
//! This is the counterpart of Lean's delaborator and parenthesizer, with one difference: Lean's
//! output often does not elaborate to the same term, and ours must. Lean prints the comparison of
//! two natural numbers in `ℝ` as `↑m < ↑n`, which has lost the `ℝ`. Here it is `(↑m : ℝ) < ↑n`.
//!
//! So each subterm is written for a [`Position`], which tells it two things. The precedences around
//! it decide on parentheses. A [`Typing`] says how the elaborator will learn its type, and decides
//! on an ascription. In the example, `<` finds that neither side shows the type, and makes the
//! first leaf show it. The second can then rely on that.
//!
//! [`evidence`] predicts what the elaborator will infer. [`operator`], [`application`],
//! [`notations`] and [`opaque`] write the kinds of terms. [`style`] and [`ascriptions`] adapt the
//! text to the file that it goes into.

mod application;
mod ascriptions;
mod evidence;
mod notations;
mod opaque;
mod operator;
mod style;

use std::ops::Range;

pub(crate) use style::Style;

use super::parse::notation::{APPLICATION, ARGUMENT, ARROW, MAX};
use super::spelling::unescaped;
use crate::exchange::{Names, binder_name};
use crate::term::{BODY, Binder, Kind, Term, Terms, sym};
use crate::theory::signatures::Signatures;

/// How the elaborator will learn the type of a subterm, when it reads the text back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Typing {
    /// The type is the expected type, so the subterm need not show it.
    Known,
    /// The type is found by unification, after the subterm has been elaborated.
    Later,
    /// The subterm has to show its type, unless the default type of its numerals is the right one.
    Free,
    /// The subterm has to show its type.
    Forced,
    /// An unknown type is expected of the subterm, as inside opaque text. It has to be written so
    /// that no expected type changes it.
    Alone,
    /// The subterm is part of a tree of arithmetic, whose root has decided which leaf shows the
    /// type.
    Branch,
}

/// Where a subterm stands in the text.
#[derive(Clone, Copy, Debug)]
struct Position {
    /// The least precedence that needs no parentheses.
    level: u32,
    /// The precedence of the operator that follows the subterm, or 0 if none does.
    follow: u32,
    typing: Typing,
}

impl Position {
    /// Between brackets, or at the end of the text: no term needs parentheses there.
    const fn open(typing: Typing) -> Position {
        Position { level: 0, follow: 0, typing }
    }

    /// As an argument of an application.
    const fn argument(typing: Typing) -> Position {
        Position { level: ARGUMENT, follow: APPLICATION, typing }
    }
}

/// The reach of a form that ends in a bracket or an atom, and so takes in nothing that follows. See
/// [`Printer::parenthesized`].
const CLOSED: u32 = u32::MAX;
/// The reach of `∀`, `fun` and `if`, which take in everything.
const GREEDY: u32 = 1;

/// Prints one term. A function that has no signature is shown with all its arguments.
pub(crate) struct Printer<'a> {
    terms: &'a Terms,
    env: &'a Signatures,
    /// The names of the binders around the current subterm.
    names: Names,
    /// See [`Printer::plain`].
    plain: bool,
    /// See [`Printer::with_ascribed_casts`].
    ascribes_casts: bool,
    style: Option<&'a Style>,
    /// The term from which this one was rewritten.
    original: Option<Term>,
    out: String,
    /// The leaf of the current tree of arithmetic that is to show the tree's type, and that type.
    ascribed_leaf: Option<(Term, Term)>,
    /// The rest of the path to the subterm to mark. `None` while the current subterm is off that
    /// path.
    path: Option<&'a [u32]>,
    /// The bytes of `out` that show the marked subterm.
    mark: Option<Range<usize>>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, env: &'a Signatures) -> Self {
        Printer {
            terms,
            env,
            names: Names::new(),
            plain: false,
            ascribes_casts: false,
            style: None,
            original: None,
            out: String::new(),
            ascribed_leaf: None,
            path: None,
            mark: None,
        }
    }

    /// Prints a term that is to replace `original` in the text of a goal, which has this `style`.
    pub fn in_place_of(mut self, original: Term, style: &'a Style) -> Self {
        self.style = Some(style);
        self.original = Some(original);
        self
    }

    /// Prints a term that lies under binders with these `names`, outermost first.
    pub fn under(mut self, names: &[String]) -> Self {
        self.names = names.to_vec();
        self
    }

    /// Leaves out every ascription, as Lean's own printer does.
    pub fn plain(mut self) -> Self {
        self.plain = true;
        self
    }

    /// The text of `term`.
    pub fn show(mut self, term: Term) -> String {
        self.out.reserve(self.terms.size(term) * 2);
        self.term(term, Position::open(Typing::Free));
        self.out
    }

    /// The text of `term`, and the bytes of it that show the subterm at `path`. If that subterm has
    /// no text of its own, they are the bytes of the nearest one around it.
    pub fn show_marked(mut self, term: Term, path: &'a [u32]) -> (String, Range<usize>) {
        self.path = Some(path);
        self.term(term, Position::open(Typing::Free));
        let mark = self.mark.unwrap_or(0..self.out.len());
        (self.out, mark)
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// Runs `write`, which writes item `index` of the current subterm, and follows the path to
    /// mark.
    fn within(&mut self, index: usize, write: impl FnOnce(&mut Self)) {
        let path = self.path;
        let start = self.out.len();
        self.path = path.and_then(|path| path.strip_prefix(&[index as u32]));
        write(self);
        if self.path.is_some() && self.mark.is_none() {
            self.mark = Some(start..self.out.len());
        }
        self.path = path;
    }

    /// Writes item `index` of `term`.
    fn item(&mut self, term: Term, index: usize, position: Position) {
        let item = self.terms.items(term)[index];
        self.within(index, |this| match this.terms.head(item) {
            sym::PROOF => this.proof(term, item, position),
            _ => this.term(item, position),
        });
    }

    /// Writes a form of precedence `level`, in parentheses if its position needs them.
    ///
    /// They are needed if the precedence is too low, or if the form would take in the operator that
    /// follows it. Its `reach` is the least precedence of an operator that its last operand takes
    /// in. So `(∑ i, f i) * 2` needs them, since the reach of `∑` is 67, and `∑ i, f i + 2` does
    /// not.
    ///
    /// `write` writes the form, and is given the precedence of the operator that then follows it.
    fn parenthesized(
        &mut self,
        position: Position,
        level: u32,
        reach: u32,
        write: impl FnOnce(&mut Self, u32),
    ) {
        if level >= position.level && position.follow < reach {
            return write(self, position.follow);
        }
        self.push("(");
        write(self, 0);
        self.push(")");
    }

    /// Whether a subterm with this `typing` has to show its type `ty`, and can.
    fn must_show(&self, typing: Typing, ty: Term) -> bool {
        matches!(typing, Typing::Free | Typing::Forced)
            && !self.plain
            && !self.terms.has_unknown(ty)
    }

    /// Runs `write`, inside `(… : ty)` if the position needs the type to be shown.
    fn ascribed(&mut self, position: Position, ty: Term, write: impl FnOnce(&mut Self, Position)) {
        if !self.must_show(position.typing, ty) {
            return write(self, position);
        }
        self.push("(");
        write(self, Position::open(Typing::Known));
        self.push(" : ");
        self.ty(ty, Position::open(Typing::Known));
        self.push(")");
    }

    /// Writes a term that the path to mark does not lead into, such as a type.
    fn ty(&mut self, ty: Term, position: Position) {
        let path = self.path.take();
        self.term(ty, position);
        self.path = path;
    }

    /// Writes any term, by its kind.
    fn term(&mut self, term: Term, position: Position) {
        let terms = self.terms;
        if position.typing == Typing::Branch && !self.is_branch(term) {
            let Some((_, ty)) = self.ascribed_leaf.take_if(|ascribed_leaf| ascribed_leaf.0 == term)
            else {
                return self.term(term, Position { typing: Typing::Later, ..position });
            };
            let position = Position { typing: Typing::Forced, ..position };
            return self.ascribed(position, ty, |this, position| this.term(term, position));
        }
        match (terms.kind(term), terms.items(term)) {
            _ if position.typing == Typing::Alone && terms.as_lambda(term).is_none() => {
                self.alone(term, position)
            }
            _ if terms.is_opaque(term) => self.opaque(term, position),
            (Kind::Var(index), _) => {
                let name = self.names.iter().rev().nth(index as usize);
                self.out.push_str(&unescaped(name.map_or("_", String::as_str)));
            }
            (Kind::Meta(_), _) => self.out.extend(["?", terms.text(term)]),
            (Kind::Local | Kind::Digits, _) => self.push(&unescaped(terms.text(term))),
            (_, &[sym::NUMERAL, digits, ty]) => {
                let is_default = ty == sym::NAT && position.typing == Typing::Free;
                let position = if is_default { Position::open(Typing::Known) } else { position };
                self.ascribed(position, ty, |this, _| this.ty(digits, position));
            }
            _ if self.is_ascribed_cast(term) => self.ascribed_cast(term, position),
            (_, &[sym::CAST, from, to, ..]) => self.cast(term, from, to, position),
            (_, &[sym::CAST_FN, _, _]) => self.prefix("⇑", term, 2, position, Typing::Forced),
            (_, &[sym::CAST_SORT, _, _]) => self.prefix("↥", term, 2, position, Typing::Forced),
            (_, &[sym::CAST_FN, _, _, ..]) => {
                self.applied(term, 3, Typing::Known, position, |this, at| {
                    this.item(term, 2, Position { typing: Typing::Forced, ..at });
                })
            }
            (_, &[sym::APPLY, _, ..]) => {
                self.applied(term, 2, Typing::Known, position, |this, at| {
                    this.item(term, 1, Position { typing: Typing::Forced, ..at });
                })
            }
            // A tactic in the body sees the premise of a `∀`, and not that of an arrow.
            (_, &[sym::ARROW, premise, body]) if self.may_use(premise, body) => {
                self.parenthesized(position, APPLICATION, GREEDY, |this, _| {
                    this.push("∀ _ : ");
                    this.item(term, 1, Position::open(Typing::Known));
                    this.push(", ");
                    this.item(term, 2, Position::open(Typing::Known));
                });
            }
            (_, &[sym::ARROW, _, _]) => {
                self.parenthesized(position, ARROW, ARROW, |this, follow| {
                    this.item(
                        term,
                        1,
                        Position { level: ARROW + 1, follow: ARROW, typing: Typing::Known },
                    );
                    this.push(" → ");
                    this.item(term, 2, Position { level: ARROW, follow, typing: Typing::Known });
                })
            }
            _ => match terms.as_binder(term) {
                Some(binder) => {
                    self.binder(term, binder, position, position.typing != Typing::Known)
                }
                None if self.operator(term, position) => {}
                None => self.application(term, position),
            },
        }
    }

    /// Writes `symbol` before item `index` of `term`, as in `↑x`.
    fn prefix(
        &mut self,
        symbol: &str,
        term: Term,
        index: usize,
        position: Position,
        typing: Typing,
    ) {
        self.parenthesized(position, MAX, MAX, |this, follow| {
            this.push(symbol);
            this.item(term, index, Position { level: MAX, follow, typing });
        });
    }

    /// Writes an application. `function` writes the head, and the items of `term` from `first` on
    /// are the arguments.
    fn applied(
        &mut self,
        term: Term,
        first: usize,
        typing: Typing,
        position: Position,
        function: impl FnOnce(&mut Self, Position),
    ) {
        let count = self.terms.items(term).len();
        if first >= count {
            return function(self, position);
        }
        self.parenthesized(position, APPLICATION, APPLICATION, |this, _| {
            function(this, Position { level: MAX, ..Position::argument(Typing::Forced) });
            for index in first..count {
                this.push(" ");
                this.item(term, index, Position::argument(typing));
            }
        });
    }

    /// Writes a cast with `↑`. It may lack its operand, or have more arguments after it.
    fn cast(&mut self, term: Term, from: Term, to: Term, position: Position) {
        if self.terms.items(term).len() == 3 {
            if !self.must_show(position.typing, to) && position.typing != Typing::Later {
                return self.push("(↑)");
            }
            self.push("((↑) : ");
            self.ty(from, Position { level: ARROW + 1, follow: ARROW, typing: Typing::Known });
            self.push(" → ");
            self.ty(to, Position::open(Typing::Known));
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
        self.applied(term, 4, Typing::Known, position, |this, position| {
            this.ascribed(position, to, |this, position| match name {
                None => this.prefix("↑", term, 3, position, Typing::Forced),
                Some(name) => this.parenthesized(position, APPLICATION, APPLICATION, |this, _| {
                    this.push(name);
                    this.item(term, 3, Position::argument(Typing::Known));
                }),
            });
        });
    }

    /// Writes a binder's variable, and its type if `with_type`. The name stays in scope until the
    /// caller pops it.
    fn variable(&mut self, binder: Binder, with_type: bool) {
        let name = binder_name(self.terms, binder, &self.names);
        self.push(&unescaped(&name));
        if with_type && binder.ty != sym::UNKNOWN {
            self.push(" : ");
            self.ty(binder.ty, Position::open(Typing::Known));
        }
        self.names.push(name);
    }

    /// Writes a `fun` or a `∀`. `typed` says that a `fun` has to show the type of its variable.
    fn binder(&mut self, term: Term, binder: Binder, position: Position, typed: bool) {
        let is_lambda = binder.head == sym::LAMBDA;
        self.parenthesized(position, APPLICATION, GREEDY, |this, _| {
            this.push(if is_lambda { "fun " } else { "∀ " });
            this.binder_rest(term, binder, typed && !this.plain || !is_lambda, position.typing);
        });
    }

    /// Writes the variable of `term` and those of the binders of the same kind and type under it,
    /// as in `∀ a b : ℕ, …`, and then the body.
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
                self.item(term, BODY, Position::open(typing));
            }
            None => {
                self.push(", ");
                self.item(term, BODY, Position::open(Typing::Known));
            }
        }
        self.names.pop();
    }
}
