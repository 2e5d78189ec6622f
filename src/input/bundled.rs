//! The files of `rules/`, compiled in. They load in this order.

/// Each file's name, as messages give it, with its text.
macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("rules/", $name), include_str!(concat!("../../rules/", $name)))),*]
    };
}

/// Types, classes, coercions and signatures: what it takes to read Lean text.
pub(super) const PRELUDE: &[(&str, &str)] = files![
    "prelude/types.lean",
    "prelude/operations.lean",
    "prelude/algebra.lean",
    "prelude/order.lean",
    "prelude/instances.lean",
    "prelude/coercions.lean",
    "prelude/numbers.lean",
    "prelude/polynomials.lean",
    "prelude/analysis.lean",
    "prelude/collections.lean",
    "prelude/topology.lean",
    "prelude/decidable.lean",
    "prelude/structures.lean",
    "prelude/explicit.lean",
    "facts/arithmetic.lean",
    "facts/lift.lean",
];

pub(super) const LEMMAS: &[(&str, &str)] = files![
    "facts/shapes.lean",
    "logic.lean",
    "nat.lean",
    "int.lean",
    "nnrat.lean",
    "rat.lean",
    "nnreal.lean",
    "complex.lean",
    "ennreal.lean",
    "enat.lean",
    "ereal.lean",
    "extended.lean",
    "pnat.lean",
    "modular.lean",
    "subtypes.lean",
    "sets.lean",
    "powers.lean",
    "floor.lean",
    "analysis.lean",
];
