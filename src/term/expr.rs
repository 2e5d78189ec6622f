//! A typed view of a term's root, so that code can name the parts of a term in place of counting
//! them.
//!
//! The store holds `(^ ℝ ℕ x n)` as a list of five items. [`Terms::view`] shows it as
//! `Expr::Pow { ty: ℝ, exponent_ty: ℕ, base: x, exponent: n }`. An operation has its own variant
//! only when it has exactly its own arguments. `(+ (→ ℕ ℕ) f g x)` and `(+ ℕ a)` are applications.

use super::{Binder, Kind, Term, Terms, sym};

/// Declares an enum with one variant for each of some constants of the exchange format.
macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $head:ident),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $name { $($variant),* }

        impl $name {
            /// The operator that the constant `head` stands for.
            pub fn of(head: Term) -> Option<Self> {
                match head {
                    $(sym::$head => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        impl From<$name> for Term {
            fn from(operator: $name) -> Term {
                match operator { $($name::$variant => sym::$head),* }
            }
        }
    };
}

operators! {
    /// An operation from a type to itself.
    UnaryOp { Neg = NEG, Inv = INV, Abs = ABS, Bit0 = BIT0, Bit1 = BIT1 }
}

operators! {
    /// An operation whose two operands and result have one type.
    BinaryOp { Add = ADD, Sub = SUB, Mul = MUL, Div = DIV, Mod = MOD, Max = MAX, Min = MIN }
}

operators! {
    /// A relation between two terms of one type.
    Relation { Eq = EQ, Ne = NE, Lt = LT, Le = LE, Gt = GT, Ge = GE, Dvd = DVD }
}

operators! {
    /// A sum or a product over a finite set.
    BigOp { Sum = SUM, Product = PRODUCT }
}

/// The root of a term, with its parts by name. A field `ty` is the type that the operation is at.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Expr {
    /// A name of the theory, such as `ℕ` or `True`, or opaque text without arguments.
    Constant,
    /// A variable of the goal.
    Local,
    /// A variable of a lemma or an instance, by its position among them.
    Meta(u32),
    /// A bound variable, by its de Bruijn index.
    Bound(u32),
    /// The digits of a numeral.
    Digits,
    /// In a pattern, `digits` may be a variable.
    Numeral { digits: Term, ty: Term },
    Cast { from: Term, to: Term, operand: Term },
    /// `⇑operand`, without arguments.
    CastToFunction { from: Term, operand: Term },
    /// `↥operand`.
    CastToSort { from: Term, operand: Term },
    Lambda(Binder),
    Forall(Binder),
    /// A function type or an implication. `codomain` lies under no binder.
    Arrow { domain: Term, codomain: Term },
    Unary { op: UnaryOp, ty: Term, operand: Term },
    Binary { op: BinaryOp, ty: Term, left: Term, right: Term },
    Pow { ty: Term, exponent_ty: Term, base: Term, exponent: Term },
    SMul { scalar_ty: Term, ty: Term, scalar: Term, operand: Term },
    Ite { ty: Term, condition: Term, then: Term, otherwise: Term },
    Big { op: BigOp, ty: Term, index_ty: Term, set: Term, function: Term },
    Relation { op: Relation, ty: Term, left: Term, right: Term },
    Not(Term),
    And(Term, Term),
    Or(Term, Term),
    Iff(Term, Term),
    Exists { ty: Term, predicate: Term },
    /// Whatever Lean makes of `term` where it expects the type `ty`.
    Ascription { ty: Term, term: Term },
    /// A proof that is the argument of a function.
    Proof,
    /// Any other list. [`Terms::arguments`] gives the items after its head.
    Application { head: Term },
}

impl Terms {
    /// The root of `term`, with its parts by name.
    #[inline]
    pub fn view(&self, term: Term) -> Expr {
        match self.kind(term) {
            Kind::Const => Expr::Constant,
            Kind::Local => Expr::Local,
            Kind::Meta(index) => Expr::Meta(index),
            Kind::Var(index) => Expr::Bound(index),
            Kind::Digits => Expr::Digits,
            Kind::List => view_list(self.items(term)),
        }
    }

    /// The items of a list after its head, types included. An atom has none.
    pub fn arguments(&self, term: Term) -> &[Term] {
        self.items(term).get(1..).unwrap_or_default()
    }

    /// The arguments of `term`, if it is the constant called `name` with exactly `N` of them.
    pub fn arguments_of<const N: usize>(&self, name: &str, term: Term) -> Option<[Term; N]> {
        let head = self.head(term);
        let is_named = self.kind(head) == Kind::Const && self.text(head) == name;
        self.arguments(term).try_into().ok().filter(|_| is_named)
    }

    pub fn binary(&mut self, op: BinaryOp, ty: Term, left: Term, right: Term) -> Term {
        self.list(&[op.into(), ty, left, right])
    }

    pub fn relation(&mut self, op: Relation, ty: Term, left: Term, right: Term) -> Term {
        self.list(&[op.into(), ty, left, right])
    }

    pub fn not(&mut self, proposition: Term) -> Term {
        self.list(&[sym::NOT, proposition])
    }

    pub fn arrow(&mut self, domain: Term, codomain: Term) -> Term {
        self.list(&[sym::ARROW, domain, codomain])
    }
}

#[inline]
fn view_list(items: &[Term]) -> Expr {
    use sym::*;
    match *items {
        [NUMERAL, digits, ty] => Expr::Numeral { digits, ty },
        [CAST, from, to, operand] => Expr::Cast { from, to, operand },
        [CAST_FN, from, operand] => Expr::CastToFunction { from, operand },
        [CAST_SORT, from, operand] => Expr::CastToSort { from, operand },
        [head @ LAMBDA, name, ty, body] => Expr::Lambda(Binder { head, name, ty, body }),
        [head @ FORALL, name, ty, body] => Expr::Forall(Binder { head, name, ty, body }),
        [ARROW, domain, codomain] => Expr::Arrow { domain, codomain },
        [POW, ty, exponent_ty, base, exponent] => Expr::Pow { ty, exponent_ty, base, exponent },
        [SMUL, scalar_ty, ty, scalar, operand] => Expr::SMul { scalar_ty, ty, scalar, operand },
        [ITE, ty, condition, then, otherwise] => Expr::Ite { ty, condition, then, otherwise },
        [NOT, proposition] => Expr::Not(proposition),
        [AND, left, right] => Expr::And(left, right),
        [OR, left, right] => Expr::Or(left, right),
        [IFF, left, right] => Expr::Iff(left, right),
        [EXISTS, ty, predicate] => Expr::Exists { ty, predicate },
        [ASCRIBE, ty, term] => Expr::Ascription { ty, term },
        [PROOF, _] => Expr::Proof,
        [head, ty, operand] if let Some(op) = UnaryOp::of(head) => Expr::Unary { op, ty, operand },
        [head, ty, left, right] if let Some(op) = BinaryOp::of(head) => {
            Expr::Binary { op, ty, left, right }
        }
        [head, ty, left, right] if let Some(op) = Relation::of(head) => {
            Expr::Relation { op, ty, left, right }
        }
        [head, ty, index_ty, set, function] if let Some(op) = BigOp::of(head) => {
            Expr::Big { op, ty, index_ty, set, function }
        }
        _ => Expr::Application { head: items[0] },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::arity;

    #[test]
    fn an_operation_has_a_variant_only_with_exactly_its_arguments() {
        let mut terms = Terms::default();
        for &(head, name, _) in sym::ALL {
            let Some(arity) = arity(head) else { continue };
            for count in 1..=arity + 1 {
                let items: Vec<Term> = [head].into_iter().chain(vec![sym::NAT; count]).collect();
                let list = terms.list(&items);
                let is_application = matches!(terms.view(list), Expr::Application { .. });
                assert_eq!(is_application, count != arity, "`{name}` with {count} arguments");
            }
        }
    }

    #[test]
    fn a_built_term_shows_its_parts() {
        let mut terms = Terms::default();
        let [m, n] = ["m", "n"].map(|name| terms.local(name));
        let less = terms.relation(Relation::Lt, sym::NAT, m, n);
        let Expr::Relation { op, ty, left, right } = terms.view(less) else { panic!() };
        assert_eq!((op, ty, left, right), (Relation::Lt, sym::NAT, m, n));
        assert_eq!(terms.arguments_of("<", less), Some([sym::NAT, m, n]));
        assert_eq!(terms.arguments_of::<2>("<", less), None);
    }
}
