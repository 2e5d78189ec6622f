//! Arithmetic and relations, as `binop%` and `binrel%` elaborate them in Lean's `Elab/Extra.lean`.
//!
//! This decides where most casts stand. With `m n : ℕ` and `x : ℝ`, take `(m - n) * 2 < x`.
//!
//! 1. The operators form a tree, through parentheses too. Its leaves `m`, `n`, `2` and `x` are
//!    elaborated with no expected type (Lean's `toTree`).
//! 2. The type of the tree is the one to which the expected type and the types of all leaves can be
//!    cast, here `ℝ`. The type of `2` is still a metavariable, and does not count (`analyze`).
//! 3. Each leaf is cast straight to that type (`applyCoe`).
//!
//! The result is `(↑m - ↑n) * 2 < x`, with the subtraction in `ℝ`, and not `↑((m - n) * 2) < x`.
//!
//! An ascription and an application are leaves, so `(m - n : ℕ) < x` is `↑(m - n) < x`. An exponent
//! is outside the tree and is never cast, so in `x ^ (1 / 2)` it is a natural number.

use super::meta::Marks;
use super::postpone::Problem;
use super::{Dialect, Elaborator, Note, TypeSource, Typed};
use crate::lean::fault::{Fault, Outcome};
use crate::lean::parse::ast::{Kind, Syntax};
use crate::lean::parse::notation;
use crate::limits::deeper;
use crate::term::{Term, constants, sym};

/// A tree of operators whose leaves are elaborated, and not yet cast.
struct Tree<'a> {
    kind: TreeKind<'a>,
    syntax: Syntax<'a>,
}

enum TreeKind<'a> {
    Leaf(Typed),
    Binary(Term, Box<Tree<'a>>, Box<Tree<'a>>),
    Negate(Box<Tree<'a>>),
    /// The exponent and the scalar are outside the tree, and are never cast.
    Power(Box<Tree<'a>>, Typed),
    Scale(Typed, Box<Tree<'a>>),
}

/// The largest type of a tree so far, and where that type comes from.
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
    /// Elaborates arithmetic, as `binop%` does. `source` says where the expected type comes from.
    pub(super) fn arithmetic(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        let tree = self.tree_of(syntax)?;
        let mut largest = match expected {
            Some(ty) if self.has_unknown(ty) => Largest { ty: Some(sym::UNKNOWN), source },
            Some(ty) if self.is_determined(ty) && !self.is_sort(ty) => {
                Largest { ty: Some(ty), source }
            }
            _ => Largest::default(),
        };
        if let Some(bundled) = self.bundled_type(&tree, largest.ty) {
            largest = bundled;
        }
        self.analyze(&tree, &mut largest)?;
        let ty = largest.ty.unwrap_or_else(|| self.fresh_meta());
        Ok(Typed { term: self.tree_to_term(&tree, ty, &largest.source)?, ty })
    }

    /// Elaborates `left symbol right`, as `binrel%` does: both sides belong to one tree.
    pub(super) fn relation(
        &mut self,
        syntax: &Syntax<'a>,
        symbol: &str,
        [left, right]: [&Syntax<'a>; 2],
    ) -> Outcome<Typed> {
        let start = self.agenda.postponed.len();
        let (left, right) = (self.tree_of(left)?, self.tree_of(right)?);
        let mut largest = Largest::default();
        self.analyze(&left, &mut largest)?;
        let bundled = self.bundled_type(&right, largest.ty).and_then(|bundled| bundled.ty);
        if bundled.is_none() {
            self.analyze(&right, &mut largest)?;
        }
        let ty = largest.ty.unwrap_or_else(|| self.fresh_meta());
        let source = largest.source;
        let left = self.tree_to_term(&left, ty, &source)?;
        let own = bundled.unwrap_or(ty);
        let mut right = self.tree_to_term(&right, own, &source)?;
        if bundled.is_some() {
            right = self.ensure_has_type(Typed { term: right, ty: own }, ty, syntax.span)?;
        }
        let relation = self.terms.constant(symbol);
        if !matches!(relation, sym::EQ | sym::NE) {
            self.require_operator_instance(class_of(symbol), &[ty], syntax.span);
        }
        self.resume_postponed(start)?;
        let term = self.terms.list(&[relation, ty, left, right]);
        self.add_term_info(syntax, term, ty, source);
        Ok(Typed { term, ty: sym::PROP })
    }

    /// The type of `tree`, if its leaves are bundled maps and the `expected` type is a function
    /// type with metavariables.
    ///
    /// Lean coerces a leaf only to a type that is known in full. So in `Injective (f ^ 0)` the
    /// power is one of bundled maps, and is coerced afterwards.
    fn bundled_type(&mut self, tree: &Tree, expected: Option<Term>) -> Option<Largest> {
        let expected = self.instantiate(expected?);
        self.as_function_type(expected).filter(|_| self.terms.has_meta(expected))?;
        let start = self.snapshot();
        let mut own = Largest::default();
        let ty = self.analyze(tree, &mut own).ok().and(own.ty).map(|ty| self.instantiate(ty));
        let is_bundled =
            ty.is_some_and(|ty| !self.has_unknown(ty) && self.function_type_of(ty).is_some());
        self.restore(start);
        is_bundled.then_some(own)
    }

    fn is_sort(&mut self, ty: Term) -> bool {
        matches!(self.instantiate_head(ty), sym::PROP | sym::TYPE)
    }

    /// Elaborates the leaves, and resumes what they have postponed: Lean's `toTree`.
    fn tree_of(&mut self, syntax: &Syntax<'a>) -> Outcome<Tree<'a>> {
        let start = self.agenda.postponed.len();
        let tree = self.subtree_of(syntax)?;
        self.resume_postponed(start)?;
        Ok(*tree)
    }

    fn subtree_of(&mut self, syntax: &Syntax<'a>) -> Outcome<Box<Tree<'a>>> {
        let kind = deeper(|| {
            Ok(match &syntax.kind {
                Kind::Arithmetic(symbol, a, b) => TreeKind::Binary(
                    self.terms.constant(symbol),
                    self.subtree_of(a)?,
                    self.subtree_of(b)?,
                ),
                Kind::Negate(a) => TreeKind::Negate(self.subtree_of(a)?),
                Kind::Power(a, n) => TreeKind::Power(self.subtree_of(a)?, self.elaborate(n, None)?),
                Kind::Scale(s, a) => TreeKind::Scale(self.elaborate(s, None)?, self.subtree_of(a)?),
                _ => TreeKind::Leaf(self.elaborate(syntax, None)?),
            })
        })?;
        Ok(Box::new(Tree { kind, syntax: syntax.clone() }))
    }

    /// Raises `largest` to a type to which every leaf of `tree` can be cast: Lean's `analyze`. It
    /// becomes unknown if Lean may know such a type and we do not.
    fn analyze(&mut self, tree: &Tree, largest: &mut Largest) -> Outcome<()> {
        self.steps += 1;
        let ty = match &tree.kind {
            _ if largest.ty == Some(sym::UNKNOWN) => return Ok(()),
            TreeKind::Leaf(leaf) if !self.is_determined(leaf.ty) => return Ok(()),
            TreeKind::Leaf(leaf) => leaf.ty,
            TreeKind::Binary(_, a, b) => {
                return deeper(|| self.analyze(a, largest).and_then(|()| self.analyze(b, largest)));
            }
            TreeKind::Negate(a) | TreeKind::Power(a, _) | TreeKind::Scale(_, a) => {
                return deeper(|| self.analyze(a, largest));
            }
        };
        let span = tree.syntax.span;
        let ty = match largest.ty {
            // A printed goal shows every cast, so there the other leaves tell the type. In source
            // text, Lean may have cast all of them to the type of this one.
            _ if self.has_unknown(ty) && self.is_printed() => return Ok(()),
            _ if self.has_unknown(ty) => sym::UNKNOWN,
            None => ty,
            Some(so_far) if self.unify(so_far, ty) => return Ok(()),
            Some(so_far)
                if self.is_printed() && !(self.is_number(ty) && self.is_number(so_far)) =>
            {
                sym::UNKNOWN
            }
            Some(so_far) if self.has_coercion(ty, so_far) => return Ok(()),
            Some(so_far) if self.has_coercion(so_far, ty) => ty,
            // A rule may name a class that is not declared. Only a cast can take a number to a type
            // that has such a class.
            Some(so_far)
                if self.dialect == Dialect::Rule
                    && self.is_number(ty)
                    && self.is_partly_known(so_far) =>
            {
                return Ok(());
            }
            Some(so_far)
                if self.dialect == Dialect::Rule
                    && self.is_number(so_far)
                    && self.is_partly_known(ty) =>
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
                self.log.lean_knows_more = true;
                sym::UNKNOWN
            }
        };
        *largest = Largest { ty: Some(ty), source: TypeSource::Leaf(span.start..span.end) };
        Ok(())
    }

    /// The term for `tree` at the type `ty`, with a cast on each leaf that needs one: Lean's
    /// `applyCoe` and `toExprCore`.
    fn tree_to_term(&mut self, tree: &Tree<'a>, ty: Term, source: &TypeSource) -> Outcome<Term> {
        let term = deeper(|| self.node_to_term(tree, ty, source))?;
        if !matches!(tree.kind, TreeKind::Leaf(_)) {
            self.add_term_info(&tree.syntax, term, ty, source.clone());
        }
        self.check_size(term, tree.syntax.span).map(|()| term)
    }

    /// The type in which an operation of `class` is computed, in a tree of type `ty`. Where that
    /// type lacks the operator, Lean computes in the type of the operands and casts afterwards.
    /// Compare its `hasHomogeneousInstance`.
    fn type_of_operation(&mut self, tree: &Tree, class: &str, ty: Term) -> Outcome<Term> {
        let mut own = Largest::default();
        if !self.is_printed() && self.lacks_instance(class, ty) {
            self.analyze(tree, &mut own)?;
        }
        let Some(own) = own.ty.filter(|&own| !self.unify(own, ty)) else { return Ok(ty) };
        let ty = self.instantiate_head(ty);
        let shown = self.show(ty);
        let is_variable =
            self.terms.kind(ty) == crate::term::Kind::Local && !self.is_partly_known(ty);
        if self.dialect == Dialect::Rule && self.is_partly_known(ty) {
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

    fn node_to_term(&mut self, tree: &Tree<'a>, ty: Term, source: &TypeSource) -> Outcome<Term> {
        let span = tree.syntax.span;
        Ok(match tree.kind {
            TreeKind::Leaf(leaf) => self.ensure_has_type(leaf, ty, span)?,
            TreeKind::Binary(operator, ref a, ref b) => {
                let class = class_of(self.terms.text(operator));
                let own = self.type_of_operation(tree, class, ty)?;
                self.require_operator_instance(class, &[own], span);
                let items = [
                    operator,
                    own,
                    self.tree_to_term(a, own, source)?,
                    self.tree_to_term(b, own, source)?,
                ];
                let term = self.terms.list(&items);
                self.ensure_has_type(Typed { term, ty: own }, ty, span)?
            }
            TreeKind::Negate(ref a) => {
                self.mark(ty, Marks::NEGATED);
                self.require_operator_instance(constants::NEG, &[ty], span);
                let operand = self.tree_to_term(a, ty, source)?;
                self.terms.list(&[sym::NEG, ty, operand])
            }
            TreeKind::Power(ref a, exponent) => {
                let base = self.tree_to_term(a, ty, source)?;
                self.mark(exponent.ty, Marks::NUMERAL | Marks::EXPONENT);
                self.require_operator_instance(constants::POW, &[ty, exponent.ty], span);
                if self.terms.as_numeral(exponent.term).is_some()
                    && !self.is_determined(exponent.ty)
                {
                    self.mark(exponent.ty, Marks::LITERAL_EXPONENT);
                } else {
                    let base = Typed { term: base, ty };
                    self.postpone(Problem::Power(base), exponent.ty, exponent.ty, span);
                }
                self.terms.list(&[sym::POW, ty, exponent.ty, base, exponent.term])
            }
            TreeKind::Scale(scalar, ref a) => {
                let operand = self.tree_to_term(a, ty, source)?;
                self.require_operator_instance(constants::SMUL, &[scalar.ty, ty], span);
                self.terms.list(&[sym::SMUL, scalar.ty, ty, scalar.term, operand])
            }
        })
    }
}
