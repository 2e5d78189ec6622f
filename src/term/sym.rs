//! The constants to which the exchange format gives a meaning. Every store starts with them, so
//! their ids are known at compile time and can be matched on.

use super::Term;

macro_rules! constants {
    ($($name:ident $text:literal $fixed:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name),* }
        $(pub(crate) const $name: Term = Term::from_index(Position::$name as usize);)*
        /// Each constant with its spelling and the number of leading arguments that are fixed.
        pub(super) const ALL: &[(Term, &str, usize)] = &[$(($name, $text, $fixed)),*];
    };
}

constants! {
    HOLE "_" 0  APPLY "@" 0  NUMERAL "#" 2  BIT0 "bit0" 1  BIT1 "bit1" 1
    CAST "↑" 2  CAST_FN "⇑" 1  CAST_SORT "↥" 1
    LAMBDA "λ" 2  FORALL "∀" 2  ARROW "→" 0  EXISTS "∃" 1  SUM "∑" 2  PRODUCT "∏" 2
    ADD "+" 1  SUB "-" 1  MUL "*" 1  DIV "/" 1  MOD "%" 1  MAX "max" 1  MIN "min" 1
    EQ "=" 1  NE "≠" 1  LT "<" 1  LE "≤" 1  GT ">" 1  GE "≥" 1  DVD "∣" 1
    NEG "neg" 1  INV "inv" 1  ABS "abs" 1  POW "^" 2  SMUL "•" 2  ITE "ite" 1
    AND "∧" 0  OR "∨" 0  IFF "↔" 0  NOT "¬" 0  TRUE "True" 0  FALSE "False" 0
    PROP "Prop" 0  TYPE "Type" 0
    NAT "ℕ" 0  INT "ℤ" 0  NNRAT "ℚ≥0" 0  RAT "ℚ" 0  NNREAL "ℝ≥0" 0  REAL "ℝ" 0
    ENNREAL "ℝ≥0∞" 0  COMPLEX "ℂ" 0
    HAS_CAST "has_lift_t" 0  AT_LEAST_TWO "Nat.AtLeastTwo" 0
    ASCRIBE "⟦:⟧" 1  PROOF "⋯" 1
}

/// The type of whatever has no known type. It is spelled `_` like [`HOLE`], but is a variable.
pub(crate) const UNKNOWN: Term = Term::from_index(ALL.len());

/// Whether `term` is one of the constants above.
pub(crate) fn is_reserved(term: Term) -> bool {
    term.index() < ALL.len()
}

/// The first character in the name of an *opaque* constant, which holds Lean text that the reader
/// does not understand.
pub(crate) const OPAQUE_PREFIX: char = '⟦';

/// How version 0.1 spelled [`PROOF`].
pub(crate) const EARLIER_PROOF: &str = "⟦⋯⟧";

/// The types whose arithmetic is known, the smaller before the larger.
pub(crate) const NUMBER_TYPES: [Term; 8] = [NAT, INT, NNRAT, RAT, NNREAL, REAL, ENNREAL, COMPLEX];
