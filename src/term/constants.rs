//! The constants of Lean and Mathlib that the code has to know by name.
//!
//! Almost all that uncast knows of Lean's library is data: the declarations in `rules/`, or those
//! of a project. A name stands here only if code treats it specially, because a notation expands
//! to it (`{x | p x}` is [`SET_OF`]), because Lean's elaborator has a rule for it, or because the
//! checker or `audit` relies on what it means. To find out what uncast does with a constant, look
//! for the uses of its entry.
//!
//! Two other tables give names a meaning: `lean/spelling.rs` maps them to the operators of
//! [`sym`](super::sym), and `sample/functions.rs` computes the values of functions.

// Logic.
pub const AND: &str = "And";
pub const OR: &str = "Or";
pub const NOT: &str = "Not";
pub const IFF: &str = "Iff";
pub const EXISTS: &str = "Exists";
pub const EXISTS_UNIQUE: &str = "ExistsUnique";
pub const ITE: &str = "ite";
pub const DITE: &str = "dite";
pub const FACT: &str = "Fact";
pub const SUBSINGLETON: &str = "Subsingleton";
pub const INHABITED: &str = "Inhabited";
pub const NONEMPTY: &str = "Nonempty";
pub const BOOL: &str = "Bool";
pub const BOOL_TRUE: &str = "Bool.true";
pub const BOOL_FALSE: &str = "Bool.false";

// The classes that say which propositions `if` can test.
pub const DECIDABLE: &str = "Decidable";
pub const DECIDABLE_EQ: &str = "DecidableEq";
pub const DECIDABLE_PRED: &str = "DecidablePred";
pub const DECIDABLE_REL: &str = "DecidableRel";
pub const DECIDABLE_LE: &str = "DecidableLE";
pub const DECIDABLE_LT: &str = "DecidableLT";

// The classes behind operators and numerals.
pub const ADD: &str = "Add";
pub const SUB: &str = "Sub";
pub const MUL: &str = "Mul";
pub const DIV: &str = "Div";
pub const MOD: &str = "Mod";
pub const NEG: &str = "Neg";
pub const INV: &str = "Inv";
pub const POW: &str = "Pow";
pub const SMUL: &str = "SMul";
pub const LT: &str = "LT";
pub const LE: &str = "LE";
pub const DVD: &str = "Dvd.dvd";
pub const AND_OP: &str = "AndOp";
pub const OR_OP: &str = "OrOp";
pub const XOR_OP: &str = "XorOp";
pub const HAND: &str = "HAnd.hAnd";
pub const HOR: &str = "HOr.hOr";
pub const HXOR: &str = "HXor.hXor";
pub const ZERO: &str = "Zero";
pub const ONE: &str = "One";
pub const NAT_CAST: &str = "NatCast";
pub const OF_NAT: &str = "OfNat.ofNat";
pub const OF_SCIENTIFIC: &str = "OfScientific.ofScientific";

// The classes whose laws arithmetic and `rfl` rely on.
pub const MONOID: &str = "Monoid";
pub const FIELD: &str = "Field";
pub const PREORDER: &str = "Preorder";
pub const LINEAR_ORDER: &str = "LinearOrder";
pub const IS_STRICT_ORDERED_RING: &str = "IsStrictOrderedRing";
pub const NE_ZERO: &str = "NeZero";

// Coercions.
pub const COE: &str = "Coe";
pub const COE_TC: &str = "CoeTC";
pub const COE_OUT: &str = "CoeOut";
pub const COE_HEAD: &str = "CoeHead";
pub const COE_TAIL: &str = "CoeTail";
pub const COE_HTCT: &str = "CoeHTCT";
pub const COE_SORT: &str = "CoeSort";
pub const COE_FUN: &str = "CoeFun";
pub const FUN_LIKE: &str = "FunLike";
pub const EQUIV_LIKE: &str = "EquivLike";
pub const DFUNLIKE_COE: &str = "DFunLike.coe";
pub const SET_LIKE: &str = "SetLike";
pub const CAN_LIFT: &str = "CanLift";

// Types of numbers.
pub const NAT: &str = "Nat";
pub const PNAT: &str = "PNat";
pub const NNRAT: &str = "NNRat";
pub const NNREAL: &str = "NNReal";
pub const FIN: &str = "Fin";
pub const FIN_MK: &str = "Fin.mk";
pub const ZMOD: &str = "ZMod";
pub const FLOAT: &str = "Float";

// Functions of numbers.
pub const NAT_SUCC: &str = "Nat.succ";
pub const INT_NEG_SUCC: &str = "Int.negSucc";
pub const NAT_FLOOR: &str = "Nat.floor";
pub const NAT_CEIL: &str = "Nat.ceil";
pub const INT_FLOOR: &str = "Int.floor";
pub const INT_CEIL: &str = "Int.ceil";
pub const INT_FRACT: &str = "Int.fract";
pub const ROUND: &str = "round";
pub const INT_TO_NAT: &str = "Int.toNat";
pub const REAL_TO_NNREAL: &str = "Real.toNNReal";
pub const REAL_SQRT: &str = "Real.sqrt";
pub const REAL_EXP: &str = "Real.exp";
pub const REAL_LOG: &str = "Real.log";
pub const REAL_PI: &str = "Real.pi";
pub const NAT_MOD_EQ: &str = "Nat.ModEq";
pub const INT_MOD_EQ: &str = "Int.ModEq";

// Sets.
pub const SET: &str = "Set";
pub const SET_OF: &str = "setOf";
pub const SEP: &str = "Sep.sep";
pub const MEMBERSHIP: &str = "Membership";
pub const MEM: &str = "Membership.mem";
pub const EMPTY_COLLECTION: &str = "EmptyCollection.emptyCollection";
pub const SINGLETON: &str = "Singleton.singleton";
pub const INSERT: &str = "Insert.insert";
pub const SET_NCARD: &str = "Set.ncard";

// Finite collections.
pub const FINSET: &str = "Finset";
pub const FINSET_UNIV: &str = "Finset.univ";
pub const FINSET_FILTER: &str = "Finset.filter";
pub const FINSET_CARD: &str = "Finset.card";
pub const FINSET_SUM: &str = "Finset.sum";
pub const FINSET_PROD: &str = "Finset.prod";
pub const FINSET_EXPECT: &str = "Finset.expect";
pub const FINSET_IIO: &str = "Finset.Iio";
pub const FINSET_IIC: &str = "Finset.Iic";
pub const FINSET_IOI: &str = "Finset.Ioi";
pub const FINSET_ICI: &str = "Finset.Ici";
pub const MULTISET: &str = "Multiset";
pub const MULTISET_CARD: &str = "Multiset.card";
pub const LIST: &str = "List";
pub const LIST_NIL: &str = "List.nil";
pub const LIST_CONS: &str = "List.cons";
pub const LIST_LENGTH: &str = "List.length";
pub const OPTION: &str = "Option";

// Other types, and their constructors.
pub const FUNCTION: &str = "Function";
pub const FUNCTION_COMP: &str = "Function.comp";
pub const PI: &str = "Pi";
pub const SUBTYPE: &str = "Subtype";
pub const SUBTYPE_MK: &str = "Subtype.mk";
pub const PROD: &str = "Prod";
pub const PROD_MK: &str = "Prod.mk";
pub const SIGMA: &str = "Sigma";
pub const PSIGMA: &str = "PSigma";
pub const UNIT: &str = "Unit";
pub const PUNIT: &str = "PUnit";
pub const EMPTY: &str = "Empty";
pub const PEMPTY: &str = "PEmpty";
pub const QUOTIENT_MK: &str = "Quotient.mk";
pub const MATRIX: &str = "Matrix";
pub const MATRIX_VEC_EMPTY: &str = "Matrix.vecEmpty";
pub const MATRIX_VEC_CONS: &str = "Matrix.vecCons";
pub const POLYNOMIAL: &str = "Polynomial";

// Limits and measures.
pub const FILTER_AT_TOP: &str = "Filter.atTop";
pub const FILTER_TENDSTO: &str = "Filter.Tendsto";
pub const FILTER_EVENTUALLY: &str = "Filter.Eventually";
pub const FILTER_FREQUENTLY: &str = "Filter.Frequently";
pub const FILTER_LIMSUP: &str = "Filter.limsup";
pub const FILTER_LIMINF: &str = "Filter.liminf";
pub const CAUCHY_SEQ: &str = "CauchySeq";
pub const TSUM: &str = "tsum";
pub const TPROD: &str = "tprod";
pub const HAS_SUM: &str = "HasSum";
pub const SUMMABLE: &str = "Summable";
pub const VOLUME: &str = "MeasureTheory.volume";

// Proofs that close a goal by themselves.
pub const RFL: &str = "rfl";
pub const LE_RFL: &str = "le_rfl";
pub const IFF_RFL: &str = "Iff.rfl";
pub const TRIVIAL: &str = "trivial";

/// Classically each of these classes always has an instance, and no term depends on which.
pub const DECIDABILITY_CLASSES: [&str; 6] =
    [DECIDABLE, DECIDABLE_EQ, DECIDABLE_PRED, DECIDABLE_REL, DECIDABLE_LE, DECIDABLE_LT];

/// Whether `class` is one of the [`DECIDABILITY_CLASSES`].
pub fn is_decidability(class: &str) -> bool {
    DECIDABILITY_CLASSES.contains(&class)
}

/// The namespaces that a statement without its file is most likely to have had open.
pub const NAMESPACES_USUALLY_OPEN: [&str; 8] =
    ["Real", "Nat", "Finset", "Set", "Complex", "Filter", "Function", "Polynomial"];

/// Namespaces that give no operation a second instance when they are opened.
#[rustfmt::skip]
pub const NAMESPACES_WITHOUT_OTHER_INSTANCES: [&str; 13] = [
    "BigOperators", "Classical", "Complex", "Filter", "Finset", "Function", "Int", "Metric", "Nat",
    "Rat", "Real", "Set", "Topology",
];

/// Namespaces in which no constant is named by a letter that is usual for a variable.
#[rustfmt::skip]
pub const NAMESPACES_WITHOUT_LETTERS: [&str; 20] = [
    "BigOperators", "Classical", "Complex", "ENNReal", "Filter", "Finset", "Fintype", "Function",
    "Int", "List", "Matrix", "MeasureTheory", "Metric", "NNReal", "Nat", "Polynomial", "Rat",
    "Real", "Set", "Topology",
];
