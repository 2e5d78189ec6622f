//! Suggests how to mend a finding: with a type, with a guard, or with either.
//!
//! For `k - 1` in a hypothesis the suggestion is "add the hypothesis `1 ≤ k`, or write
//! `(k - 1 : ℤ)`". In `w (k - 1)` only the guard is left, since `w` takes a natural number.

use super::describe::{Describer, is_cut_short, variable};
use super::diagnosis::{Cause, Diagnosis};
use super::occurrence::Occurrence;
use super::parent::{Parent, Position, head_name};
use crate::lean::{Origin, TypeSource};
use crate::term::sym::{INT, NAT};
use crate::term::{BinaryOp, Expr, Term, UnaryOp, constants};

impl Describer<'_> {
    /// The likely mend of the occurrence, which is written `text` at `origin`.
    pub(super) fn mend(
        &self,
        at: &mut Occurrence,
        diagnosis: &Diagnosis,
        text: &str,
        origin: Option<&Origin>,
    ) -> String {
        let type_source = origin.map(|origin| &origin.type_source);
        let is_typed_by_operands = matches!(type_source, Some(TypeSource::Leaf(_)));
        let exact_type = match diagnosis.cause {
            Cause::RealIndex => return format!("bind `({} : ℕ)`", variable(at).unwrap_or("i")),
            Cause::AlwaysClamped => return "keep the sign, with a cast to ℤ or ℝ".to_owned(),
            Cause::Wraps => return "cast both operands to ℤ, and subtract there".to_owned(),
            Cause::Reciprocal | Cause::InLimit if is_pointwise(at) => {
                return "write the function with `fun`, and divide its values in ℝ".to_owned();
            }
            Cause::Empty | Cause::NeverSmall | Cause::WholeExponent => return self.real_type(at),
            Cause::Clamped => None,
            Cause::UnderCast(to) => Some(at.terms().text(to).to_owned()),
            // The function around `1 / n` takes any type here, as `Set.Icc` does.
            Cause::Reciprocal if is_typed_by_operands => Some("ℝ".to_owned()),
            _ if needs_its_type(at) => None,
            Cause::AlwaysZero | Cause::Truncates => Some("ℤ".to_owned()),
            _ => Some("ℝ".to_owned()),
        };
        let ascription = exact_type.map(|ty| ascribe(text, &ty));
        // The guard `n ∣ 1` would make `1 / n` exact, but nobody means that.
        let guard = diagnosis.guard.filter(|_| diagnosis.cause != Cause::Reciprocal);
        let hypothesis = guard.map(|guard| self.assume(at, guard));
        // Where the variables are in `ℕ` only by default, their type is more likely missing than a guard.
        let is_guard_likelier =
            diagnosis.cause == Cause::Truncates && type_source != Some(&TypeSource::Defaulted);
        let is_guard_unlikely =
            matches!(diagnosis.cause, Cause::InExponent | Cause::InLimit | Cause::UnderRounding);
        match (ascription, hypothesis) {
            (Some(ascription), Some(_)) if is_guard_unlikely => ascription,
            (Some(ascription), Some(hypothesis)) if is_guard_likelier => {
                format!("{hypothesis}, or {ascription}")
            }
            (Some(ascription), Some(hypothesis)) => format!("{ascription}, or {hypothesis}"),
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) if diagnosis.cause == Cause::AlwaysZero => {
                "swap the operands, or the bound on them".to_owned()
            }
            (None, None) => "write the whole number that is meant".to_owned(),
        }
    }

    /// The advice to make the variable or the interval at the occurrence real.
    fn real_type(&self, at: &mut Occurrence) -> String {
        match (variable(at), at.terms().arguments(at.term)) {
            (Some(name), _) => format!("bind `({name} : ℝ)`"),
            (None, &[_, low, _]) => format!("give an end its type: `({} : ℝ)`", self.show(at, low)),
            (None, _) => "write the type `ℝ`".to_owned(),
        }
    }

    /// The advice to assume `guard`. With a bound variable in it, it cannot become a hypothesis.
    fn assume(&self, at: &mut Occurrence, guard: Term) -> String {
        let has_bound_variable =
            at.terms().any(guard, &mut |part| at.context.opened.contains(&part));
        let guard = self.show(at, guard);
        if is_cut_short(&guard) {
            "add a hypothesis that makes it exact".to_owned()
        } else if has_bound_variable {
            format!("guard it with `{guard}`")
        } else {
            format!("add the hypothesis `{guard}`")
        }
    }
}

/// The advice to give the term `text` the type `ty`.
pub(super) fn ascribe(text: &str, ty: &str) -> String {
    if is_cut_short(text) {
        format!("give it the type {ty}, as in `(… : {ty})`")
    } else {
        format!("write `({text} : {ty})`")
    }
}

/// Whether the occurrence is an operation on functions.
fn is_pointwise(at: &Occurrence) -> bool {
    let terms = at.terms();
    let Expr::Binary { ty, .. } = terms.view(at.term) else { return false };
    matches!(terms.view(ty), Expr::Arrow { .. })
}

/// Whether the arithmetic around the occurrence is an argument that cannot take another type, such
/// as an index. An ascription cannot mend it then.
fn needs_its_type(at: &Occurrence) -> bool {
    use constants::{INT_CEIL, INT_FLOOR, INT_FRACT, NAT_CEIL, NAT_FLOOR, ROUND};
    let terms = at.terms();
    let shares_type = |parent: &&Parent| {
        parent.is_arithmetic() || matches!(parent.position, Position::BigOperator)
    };
    let Some(user) = at.parents.iter().find(|parent| !shares_type(parent)) else { return false };
    match user.position {
        Position::Relation { .. }
        | Position::Cast { .. }
        | Position::Condition
        | Position::Branch
        | Position::Unary(UnaryOp::Abs) => false,
        _ if terms.as_lambda(user.term).is_some() => false,
        // A whole number has no negative powers.
        Position::Exponent { ty, .. } => {
            let is_difference =
                matches!(terms.view(at.term), Expr::Binary { op: BinaryOp::Sub, .. });
            is_difference && matches!(ty, NAT | INT)
        }
        _ => !matches!(
            head_name(terms, user.term),
            NAT_FLOOR | INT_FLOOR | NAT_CEIL | INT_CEIL | INT_FRACT | ROUND
        ),
    }
}
