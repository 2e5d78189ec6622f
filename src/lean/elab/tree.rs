//! Lean's elaborator for arithmetic and relations (`binop%` and `binrel%`).
//!
//! The operators form a tree, whose leaves are elaborated with no expected type. The tree's type
//! is the largest among the leaves and the expected type, and each leaf is cast straight to it.

use super::meta::{EXPONENT, IMMATERIAL, NEGATED, NUMERAL};
use super::pending::Problem;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Kind, Syntax};
use crate::limits::deeper;
use crate::term::{Term, sym};

struct Tree {
    shape: Shape,
    span: Span,
}

enum Shape {
    Leaf(Typed),
    Binary(Term, Box<Tree>, Box<Tree>),
    Negate(Box<Tree>),
    /// The exponent and the scalar are outside the tree, and are never cast.
    Power(Box<Tree>, Typed),
    Scale(Typed, Box<Tree>),
}

/// The class that gives an operator its meaning.
fn class_of(operator: Term) -> &'static str {
    match operator {
        sym::ADD => "Add",
        sym::SUB => "Sub",
        sym::MUL => "Mul",
        sym::DIV => "Div",
        sym::MOD => "Mod",
        sym::LT | sym::GT => "LT",
        _ => "LE",
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn operations(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        let tree = self.tree(syntax)?;
        let mut largest = expected.filter(|&ty| self.unknown(ty).is_none() && !self.is_sort(ty));
        self.widen(&tree, &mut largest)?;
        let ty = largest.unwrap_or_else(|| self.fresh(0));
        Ok(Typed { term: self.build(&tree, ty)?, ty })
    }

    pub(super) fn relation(
        &mut self,
        symbol: &str,
        left: &Syntax<'a>,
        right: &Syntax<'a>,
        span: Span,
    ) -> Outcome<Typed> {
        let start = self.pending.len();
        let (left, right) = (self.tree(left)?, self.tree(right)?);
        let mut largest = None;
        self.widen(&left, &mut largest)?;
        self.widen(&right, &mut largest)?;
        let (relation, ty) =
            (self.terms.constant(symbol), largest.unwrap_or_else(|| self.fresh(0)));
        let items = [relation, ty, self.build(&left, ty)?, self.build(&right, ty)?];
        if !matches!(relation, sym::EQ | sym::NE) {
            self.require(class_of(relation), &[ty], span);
        }
        self.resume(start)?;
        Ok(Typed { term: self.terms.list(&items), ty: sym::PROP })
    }

    fn is_sort(&mut self, ty: Term) -> bool {
        matches!(self.resolve(ty), sym::PROP | sym::TYPE)
    }

    fn tree(&mut self, syntax: &Syntax<'a>) -> Outcome<Tree> {
        let start = self.pending.len();
        let tree = self.branch(syntax)?;
        self.resume(start)?;
        Ok(*tree)
    }

    fn branch(&mut self, syntax: &Syntax<'a>) -> Outcome<Box<Tree>> {
        let shape = deeper(|| {
            Ok(match &syntax.kind {
                Kind::Arithmetic(symbol, a, b) => {
                    Shape::Binary(self.terms.constant(symbol), self.branch(a)?, self.branch(b)?)
                }
                Kind::Negate(a) => Shape::Negate(self.branch(a)?),
                Kind::Power(a, n) => Shape::Power(self.branch(a)?, self.elaborate(n, None)?),
                Kind::Scale(s, a) => Shape::Scale(self.elaborate(s, None)?, self.branch(a)?),
                _ => Shape::Leaf(self.elaborate(syntax, None)?),
            })
        })?;
        Ok(Box::new(Tree { shape, span: syntax.span }))
    }

    /// Raises `largest` to take in the types of the leaves.
    fn widen(&mut self, tree: &Tree, largest: &mut Option<Term>) -> Outcome<()> {
        self.steps += 1;
        let ty = match &tree.shape {
            Shape::Leaf(leaf) if self.unknown(leaf.ty).is_some() => return Ok(()),
            Shape::Leaf(leaf) => leaf.ty,
            Shape::Binary(_, a, b) => {
                return deeper(|| self.widen(a, largest).and_then(|()| self.widen(b, largest)));
            }
            Shape::Negate(a) | Shape::Power(a, _) | Shape::Scale(_, a) => {
                return deeper(|| self.widen(a, largest));
            }
        };
        let so_far = *largest.get_or_insert(ty);
        if self.unify(so_far, ty) || self.can_cast(ty, so_far) {
            return Ok(());
        }
        if self.can_cast(so_far, ty) {
            *largest = Some(ty);
            return Ok(());
        }
        // Into a type of unknown instances, a number can only have been cast.
        match (self.is_foreign(so_far), self.is_foreign(ty)) {
            (true, false) if self.is_number(ty) => {}
            (false, true) if self.is_number(so_far) => *largest = Some(ty),
            _ => {
                let (ty, other) = (self.show(ty), self.show(so_far));
                let cause = format!("this has type {ty}, and no cast joins that with {other}");
                let hint = "ascribe a type to which both can be cast, or declare the coercion";
                return Err(Fault::new(tree.span, cause).hint(hint));
            }
        }
        Ok(())
    }

    fn build(&mut self, tree: &Tree, ty: Term) -> Outcome<Term> {
        let term = deeper(|| self.build_node(tree, ty))?;
        self.bounded(term, tree.span).map(|()| term)
    }

    fn build_node(&mut self, tree: &Tree, ty: Term) -> Outcome<Term> {
        let span = tree.span;
        Ok(match tree.shape {
            Shape::Leaf(leaf) => self.ensure(leaf, ty, span)?,
            Shape::Binary(operator, ref a, ref b) => {
                // Where the tree's type lacks the operator, Lean computes first and casts after.
                let mut own = None;
                if self.dialect != Dialect::Printed && self.lacks(class_of(operator), ty) {
                    self.widen(tree, &mut own)?;
                }
                let own = own.filter(|&own| !self.unify(own, ty));
                if own.is_some() {
                    let (class, ty) = (class_of(operator), self.show(ty));
                    self.note(format!(
                        "{ty} has no `{class}`, so that operation comes before the cast"
                    ));
                }
                let own = own.unwrap_or(ty);
                self.require(class_of(operator), &[own], span);
                let items = [operator, own, self.build(a, own)?, self.build(b, own)?];
                let term = self.terms.list(&items);
                self.ensure(Typed { term, ty: own }, ty, span)?
            }
            Shape::Negate(ref a) => {
                self.mark(ty, NEGATED);
                self.require("Neg", &[ty], span);
                let operand = self.build(a, ty)?;
                self.terms.list(&[sym::NEG, ty, operand])
            }
            Shape::Power(ref a, exponent) => {
                let base = self.build(a, ty)?;
                self.mark(exponent.ty, NUMERAL | EXPONENT);
                self.require("Pow", &[ty, exponent.ty], span);
                if self.terms.as_numeral(exponent.term).is_some()
                    && self.unknown(exponent.ty).is_some()
                {
                    self.mark(exponent.ty, IMMATERIAL);
                } else {
                    let base = Typed { term: base, ty };
                    self.postpone(Problem::Power(base), exponent.ty, exponent.ty, span);
                }
                self.terms.list(&[sym::POW, ty, exponent.ty, base, exponent.term])
            }
            Shape::Scale(scalar, ref a) => {
                let operand = self.build(a, ty)?;
                self.require("SMul", &[scalar.ty, ty], span);
                self.terms.list(&[sym::SMUL, scalar.ty, ty, scalar.term, operand])
            }
        })
    }
}
