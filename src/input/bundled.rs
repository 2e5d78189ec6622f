//! The files of `rules/`, compiled in. They load in this order.

/// Pairs the name of each file, as messages show it, with its text.
macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("rules/", $name), include_str!(concat!("../../rules/", $name)))),*]
    };
}

/// The types, classes, coercions and signatures that are needed to read Lean text at all.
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

/// The tagged lemmas. `--rules` replaces these, but not the prelude.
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
