//! Lean's elaborator for arithmetic and relations (`binop%` and `binrel%`).
//!
//! The operators form a tree, whose leaves are elaborated with no expected type. The tree's type
//! is the largest among the leaves and the expected type, and each leaf is cast straight to it.

use super::meta::{EXPONENT, IMMATERIAL, NEGATED, NUMERAL};
use super::pending::Problem;
use super::{Dialect, Elaborator, Note, TypeSource, Typed};
use crate::lean::fault::{Fault, Outcome};
use crate::lean::parse::ast::{Kind, Syntax};
use crate::lean::parse::notation;
use crate::limits::deeper;
use crate::term::{Term, constants, sym};

struct Tree<'a> {
    shape: Shape<'a>,
    syntax: Syntax<'a>,
}

enum Shape<'a> {
    Leaf(Typed),
    Binary(Term, Box<Tree<'a>>, Box<Tree<'a>>),
    Negate(Box<Tree<'a>>),
    /// The exponent and the scalar are outside the tree, and are never cast.
    Power(Box<Tree<'a>>, Typed),
    Scale(Typed, Box<Tree<'a>>),
}

/// The largest type of a tree so far, and what has it.
#[derive(Default)]
struct Largest {
    ty: Option<Term>,
    source: TypeSource,
}

/// The class that gives an operator its meaning.
fn class_of(operator: &str) -> &'static str {
    match operator {
        "+" => constants::ADD,
        "-" => constants::SUB,
        "*" => constants::MUL,
        "/" => constants::DIV,
        "%" => constants::MOD,
        "<" | ">" => constants::LT,
        _ => notation::bitwise(operator).map_or(constants::LE, |bitwise| bitwise.class),
    }
}

impl<'a> Elaborator<'a> {
    /// A tree of operations. `source` says what expects the type, if one is expected.
    pub(super) fn operations(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        let tree = self.tree(syntax)?;
        let mut largest = match expected {
            Some(ty) if self.is_vague(ty) => Largest { ty: Some(sym::UNKNOWN), source },
            Some(ty) if self.unknown(ty).is_none() && !self.is_sort(ty) => {
                Largest { ty: Some(ty), source }
            }
            _ => Largest::default(),
        };
        if let Some(bundled) = self.bundled_type(&tree, largest.ty) {
            largest = bundled;
        }
        self.widen(&tree, &mut largest)?;
        let ty = largest.ty.unwrap_or_else(|| self.fresh(0));
        Ok(Typed { term: self.build(&tree, ty, &largest.source)?, ty })
    }

    pub(super) fn relation(
        &mut self,
        syntax: &Syntax<'a>,
        symbol: &str,
        [left, right]: [&Syntax<'a>; 2],
    ) -> Outcome<Typed> {
        let start = self.agenda.pending.len();
        let (left, right) = (self.tree(left)?, self.tree(right)?);
        let mut largest = Largest::default();
        self.widen(&left, &mut largest)?;
        let bundled = self.bundled_type(&right, largest.ty).and_then(|bundled| bundled.ty);
        if bundled.is_none() {
            self.widen(&right, &mut largest)?;
        }
        let (ty, source) = (largest.ty.unwrap_or_else(|| self.fresh(0)), largest.source);
        let (left, own) = (self.build(&left, ty, &source)?, bundled.unwrap_or(ty));
        let mut right = self.build(&right, own, &source)?;
        if bundled.is_some() {
            right = self.ensure(Typed { term: right, ty: own }, ty, syntax.span)?;
        }
        let relation = self.terms.constant(symbol);
        if !matches!(relation, sym::EQ | sym::NE) {
            self.require(class_of(symbol), &[ty], syntax.span);
        }
        self.resume(start)?;
        let term = self.terms.list(&[relation, ty, left, right]);
        self.record(syntax, term, ty, source);
        Ok(Typed { term, ty: sym::PROP })
    }

    /// The type of `tree`, if that is one of bundled maps where some function is `wanted`. Lean
    /// coerces a leaf only to a type that is known in full. So in `Injective (f ^ 0)` the power is
    /// one of bundled maps, and is coerced afterwards.
    fn bundled_type(&mut self, tree: &Tree, wanted: Option<Term>) -> Option<Largest> {
        let wanted = self.instantiate(wanted?);
        self.as_function_type(wanted).filter(|_| self.terms.has_meta(wanted))?;
        let (start, mut own) = (self.snapshot(), Largest::default());
        let ty = self.widen(tree, &mut own).ok().and(own.ty).map(|ty| self.instantiate(ty));
        let is_bundled =
            ty.is_some_and(|ty| !self.is_vague(ty) && self.function_type_of(ty).is_some());
        self.restore(start);
        is_bundled.then_some(own)
    }

    fn is_sort(&mut self, ty: Term) -> bool {
        matches!(self.resolve(ty), sym::PROP | sym::TYPE)
    }

    fn tree(&mut self, syntax: &Syntax<'a>) -> Outcome<Tree<'a>> {
        let start = self.agenda.pending.len();
        let tree = self.branch(syntax)?;
        self.resume(start)?;
        Ok(*tree)
    }

    fn branch(&mut self, syntax: &Syntax<'a>) -> Outcome<Box<Tree<'a>>> {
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
        Ok(Box::new(Tree { shape, syntax: syntax.clone() }))
    }

    /// Raises `largest` to take in the types of the leaves.
    fn widen(&mut self, tree: &Tree, largest: &mut Largest) -> Outcome<()> {
        self.steps += 1;
        let ty = match &tree.shape {
            _ if largest.ty == Some(sym::UNKNOWN) => return Ok(()),
            Shape::Leaf(leaf) if self.unknown(leaf.ty).is_some() => return Ok(()),
            Shape::Leaf(leaf) => leaf.ty,
            Shape::Binary(_, a, b) => {
                return deeper(|| self.widen(a, largest).and_then(|()| self.widen(b, largest)));
            }
            Shape::Negate(a) | Shape::Power(a, _) | Shape::Scale(_, a) => {
                return deeper(|| self.widen(a, largest));
            }
        };
        let span = tree.syntax.span;
        let ty = match largest.ty {
            // Lean may have lifted every other leaf to the type of this one.
            _ if self.is_vague(ty) && self.is_printed() => return Ok(()),
            _ if self.is_vague(ty) => sym::UNKNOWN,
            None => ty,
            Some(so_far) if self.unify(so_far, ty) => return Ok(()),
            Some(so_far)
                if self.is_printed() && !(self.is_number(ty) && self.is_number(so_far)) =>
            {
                sym::UNKNOWN
            }
            Some(so_far) if self.can_cast(ty, so_far) => return Ok(()),
            Some(so_far) if self.can_cast(so_far, ty) => ty,
            // A rule's class may be undeclared, and only a cast can take a number to its type.
            Some(so_far)
                if self.dialect == Dialect::Rule
                    && self.is_number(ty)
                    && self.is_foreign(so_far) =>
            {
                return Ok(());
            }
            Some(so_far)
                if self.dialect == Dialect::Rule
                    && self.is_number(so_far)
                    && self.is_foreign(ty) =>
            {
                ty
            }
            Some(so_far) => {
                let is_error = self.is_mismatch(ty, so_far) && self.is_mismatch(so_far, ty);
                if is_error || self.dialect == Dialect::Rule {
                    let (ty, other) = (self.show(ty), self.show(so_far));
                    let cause = format!("this has type {ty}, and no cast joins that with {other}");
                    let hint = "ascribe a type to which both can be cast, or declare the coercion";
                    return Err(Fault::new(span, cause).hint(hint));
                }
                self.log.is_partial = true;
                sym::UNKNOWN
            }
        };
        *largest = Largest { ty: Some(ty), source: TypeSource::Leaf(span.start..span.end) };
        Ok(())
    }

    fn build(&mut self, tree: &Tree<'a>, ty: Term, source: &TypeSource) -> Outcome<Term> {
        let term = deeper(|| self.build_node(tree, ty, source))?;
        if !matches!(tree.shape, Shape::Leaf(_)) {
            self.record(&tree.syntax, term, ty, source.clone());
        }
        self.bounded(term, tree.syntax.span).map(|()| term)
    }

    /// The type in which an operation of `class` is computed, in a tree of type `ty`. Where that
    /// type lacks the operator, Lean computes first and casts after.
    fn type_of_operation(&mut self, tree: &Tree, class: &str, ty: Term) -> Outcome<Term> {
        let mut own = Largest::default();
        if !self.is_printed() && self.lacks(class, ty) {
            self.widen(tree, &mut own)?;
        }
        let Some(own) = own.ty.filter(|&own| !self.unify(own, ty)) else { return Ok(ty) };
        let (ty, shown) = (self.resolve(ty), self.show(ty));
        let is_variable = self.terms.kind(ty) == crate::term::Kind::Local && !self.is_foreign(ty);
        if self.dialect == Dialect::Rule && self.is_foreign(ty) {
            return Ok(ty);
        }
        if !self.is_number(ty) && !is_variable {
            let cause = format!("it is not known whether {shown} has `{class}`");
            return Err(self.unsupported(tree.syntax.span, cause));
        }
        let note = format!("{shown} has no `{class}`, so that operation comes before the cast");
        self.log.note(Note::Remark(note));
        Ok(own)
    }

    fn build_node(&mut self, tree: &Tree<'a>, ty: Term, source: &TypeSource) -> Outcome<Term> {
        let span = tree.syntax.span;
        Ok(match tree.shape {
            Shape::Leaf(leaf) => self.ensure(leaf, ty, span)?,
            Shape::Binary(operator, ref a, ref b) => {
                let class = class_of(self.terms.text(operator));
                let own = self.type_of_operation(tree, class, ty)?;
                self.require(class, &[own], span);
                let items =
                    [operator, own, self.build(a, own, source)?, self.build(b, own, source)?];
                let term = self.terms.list(&items);
                self.ensure(Typed { term, ty: own }, ty, span)?
            }
            Shape::Negate(ref a) => {
                self.mark(ty, NEGATED);
                self.require(constants::NEG, &[ty], span);
                let operand = self.build(a, ty, source)?;
                self.terms.list(&[sym::NEG, ty, operand])
            }
            Shape::Power(ref a, exponent) => {
                let base = self.build(a, ty, source)?;
                self.mark(exponent.ty, NUMERAL | EXPONENT);
                self.require(constants::POW, &[ty, exponent.ty], span);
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
                let operand = self.build(a, ty, source)?;
                self.require(constants::SMUL, &[scalar.ty, ty], span);
                self.terms.list(&[sym::SMUL, scalar.ty, ty, scalar.term, operand])
            }
        })
    }
}
