//! The order among the forms of a term. Extraction, `compare` and `bench` all judge by it.
//!
//! Every preference of the engine lives here, and each sum mirrors something that Lean does:
//!
//! | sum | prefers | as Lean does by |
//! |---|---|---|
//! | casts | `m < n` to `↑m < ↑n` | elim and squash lemmas |
//! | depth | `↑(-z)` to `-↑z` | move lemmas |
//! | height | `↑m - ↑n < 5` in `ℤ` to the same in `ℝ` | splits |
//! | casts that are `↑` | `r ≤ NNReal.sqrt 5`, which has a `⇑`, to `↑r ≤ √5` | move lemmas |
//! | notations | `b ≤ a` to `a ≥ b`, and `‖x‖₊ ≤ 1` to `‖x‖ ≤ 1` | elim lemmas, which go before squash lemmas |
//! | size, then types | `√2 < 2` in `ℝ` to the same in `ℝ≥0` | |
//! | functions | the result of the later lemma | priorities |

use egg::{CostFunction, Id};

use super::analysis::Casts;
use super::language::Node;
use crate::rewrite::{FunctionInfo, Workspace};
use crate::term::{Term, Terms, sym};
use crate::theory::Statement;

/// The cost of a term. Less is better, and the first of these sums that differs decides:
///
/// 1. its [casts](Self::casts), which elim and squash lemmas remove;
/// 2. their [depth](Self::depth), which move lemmas lower from right to left;
/// 3. the [height](Self::height) of its operations among the types;
/// 4. those of its casts that are `↑`, so that `r ≤ ⇑NNReal.sqrt 5` comes before `↑r ≤ √5`;
/// 5. its notations that a lemma unfolds, such as `≥`;
/// 6. its size;
/// 7. the types of its casts and numerals;
/// 8. its functions, by the labels and priorities of the lemmas that bring them in or replace them.
///
/// The cost is monotone, as `egg::Extractor` requires: a cheaper operand never makes its parent
/// dearer. Each operator adds an amount of its own to each sum, and to the depth it adds the casts
/// below it, which have been compared by then.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub(crate) form: FormCost,
    arrows: u32,
    notations: u32,
    pub(super) size: u32,
    types: u32,
    functions: u64,
}

/// The part of a [`Cost`] that is about casts and types, and not about spelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FormCost {
    pub casts: u32,
    pub depth: u32,
    pub height: u32,
}

impl FormCost {
    pub fn plus(self, other: Self) -> Self {
        Self {
            casts: self.casts.saturating_add(other.casts),
            depth: self.depth.saturating_add(other.depth),
            height: self.height.saturating_add(other.height),
        }
    }
}

impl Cost {
    /// The number of casts. A function that only spells an operation on casts counts as those:
    /// `Int.subNatNat m n` has two, given the lemma `↑(Int.subNatNat m n) = ↑m - ↑n`.
    pub fn casts(&self) -> usize {
        self.form.casts as usize
    }

    /// For each cast, the operations and relations above it, summed. `↑(-x)` has less than `-↑x`.
    pub fn depth(&self) -> usize {
        self.form.depth as usize
    }

    /// For each operation and relation, the rank of its type, summed. `ℕ`, `ℤ`, `ℚ` and `ℝ` have
    /// the ranks 0 to 3. `ℝ≥0` ranks with `ℝ`, and every other type has the rank 4.
    pub fn height(&self) -> usize {
        self.form.height as usize
    }

    fn plus(self, other: Self) -> Self {
        Self {
            form: self.form.plus(other.form),
            arrows: self.arrows.saturating_add(other.arrows),
            notations: self.notations.saturating_add(other.notations),
            size: self.size.saturating_add(other.size),
            types: self.types.saturating_add(other.types),
            functions: self.functions.saturating_add(other.functions),
        }
    }
}

/// See [`Cost::height`]. An unusual type never ranks below a usual one that can do its work. So
/// `√2 < 2` stays in `ℝ` and not in `ℝ≥0`, and `↑m / ↑n < 3` goes to `ℚ` and not to `ℚ≥0`.
fn rank(ty: Term) -> u32 {
    if ty == sym::NNREAL { 3 } else { preference(ty).min(4) }
}

/// Orders the types more finely than their ranks do. The usual number types come first.
pub(super) fn preference(ty: Term) -> u32 {
    match ty {
        sym::NAT => 0,
        sym::INT => 1,
        sym::RAT => 2,
        sym::REAL => 3,
        sym::COMPLEX => 4,
        sym::NNREAL => 5,
        sym::ENNREAL => 6,
        sym::NNRAT => 8,
        _ => 7,
    }
}

/// The `egg::CostFunction` whose least term is the normal form. See [`Cost`].
#[derive(Clone, Copy)]
pub struct CastCost<'a>(pub(crate) &'a Workspace);

impl<'a> CastCost<'a> {
    /// The cost function for the nodes of this goal.
    pub fn new(casts: &'a Casts) -> Self {
        Self(&casts.workspace)
    }

    /// The cost of a term outside any graph.
    pub(crate) fn of_term(self, term: Term) -> Cost {
        self.of_operator(term, self.0.terms.operands(term).map(|(_, it)| self.of_term(it)))
    }

    /// The cost of a term, from its operator and the costs of its operands.
    fn of_operator(self, operator: Term, operands: impl Iterator<Item = Cost>) -> Cost {
        let terms = &self.0.terms;
        let below = operands.fold(Cost::default(), Cost::plus);
        let mut own = Cost { size: 1, ..Cost::default() };
        // The items are matched directly, because a cast counts with further arguments too: `⇑f x`.
        match *terms.items(operator) {
            [] | [_] | [sym::NOT | sym::AND | sym::OR | sym::IFF | sym::ARROW, ..] => {}
            [sym::NUMERAL, _, ty] => own.types = weight(terms, ty),
            [sym::CAST, from, to, _, ..] => {
                own.form.casts = 1;
                own.arrows = 1;
                own.types = weight(terms, from) + weight(terms, to);
            }
            [sym::CAST_FN | sym::CAST_SORT, from, _, ..] => {
                own.form.casts = 1;
                own.types = weight(terms, from);
            }
            // A variable without a name comes from α-renaming. The form that has the name should
            // win.
            [sym::LAMBDA | sym::FORALL, name, ..] => own.notations = (name == sym::HOLE).into(),
            [head, first, ..] => {
                let function = self.0.functions.of(head);
                let ty =
                    terms.is_fixed(head, 1).then_some(first).or(function.hidden.map(|it| it.ty));
                let has_operands = below.size > 0;
                own.form.casts = function.hidden.map_or(0, |it| it.casts);
                own.arrows = own.form.casts;
                own.form.depth = below.form.casts.saturating_add(own.form.casts);
                own.form.height = ty.filter(|_| has_operands).map_or(0, rank);
                own.notations = function.is_notation.into();
                own.types = ty.map_or(0, |ty| weight(terms, ty));
                own.functions = precedence(&function);
            }
        }
        below.plus(own)
    }
}

/// Tells apart the types of one rank: `ℝ` comes before `ℝ≥0`, and `M` before `Mˣ`.
fn weight(terms: &Terms, ty: Term) -> u32 {
    preference(ty) + terms.size(ty).min(1 << 10) as u32 - 1
}

/// Orders functions as the staged engine would choose between them. The number packs three keys:
/// the priority of the lemma that brings the function in, whether an elim lemma replaces the
/// function, and how late that first lemma was declared.
fn precedence(head: &FunctionInfo) -> u64 {
    const PRIORITIES: u64 = (1 << 16) - 1;
    const LEMMAS: u64 = (1 << 20) - 1;
    let (priority, lemma) = match head.introduced_by {
        Some((priority, lemma)) => (priority, lemma.index() as u64 + 1),
        None => (Statement::DEFAULT_PRIORITY, 0),
    };
    PRIORITIES.saturating_sub(priority.into()) << 28
        | u64::from(head.is_replaced) << 24
        | LEMMAS.saturating_sub(lemma)
}

impl CostFunction<Node> for CastCost<'_> {
    type Cost = Cost;

    fn cost<C: FnMut(Id) -> Cost>(&mut self, node: &Node, costs: C) -> Cost {
        self.of_operator(node.operator, node.operands.iter().copied().map(costs))
    }
}
