//! How Lean's names are spelled as the atoms of terms.

/// The Lean names of the constants that terms spell in another way.
#[rustfmt::skip]
const SPELLINGS: &[(&str, &str)] = &[
    ("Nat", "ℕ"), ("Int", "ℤ"), ("Rat", "ℚ"), ("Real", "ℝ"), ("Complex", "ℂ"), ("NNRat", "ℚ≥0"),
    ("NNReal", "ℝ≥0"), ("ENNReal", "ℝ≥0∞"), ("ENat", "ℕ∞"), ("PNat", "ℕ+"),
    ("Not", "¬"), ("And", "∧"), ("Or", "∨"), ("Iff", "↔"), ("Exists", "∃"), ("Eq", "="),
    ("Ne", "≠"), ("LT.lt", "<"), ("LE.le", "≤"), ("GT.gt", ">"), ("GE.ge", "≥"), ("Dvd.dvd", "∣"),
    ("HAdd.hAdd", "+"), ("HSub.hSub", "-"), ("HMul.hMul", "*"), ("HDiv.hDiv", "/"),
    ("HMod.hMod", "%"), ("HPow.hPow", "^"), ("HSMul.hSMul", "•"), ("Neg.neg", "neg"),
    ("Inv.inv", "inv"), ("Max.max", "max"), ("Min.min", "min"), ("Finset.sum", "∑"),
    ("Finset.prod", "∏"),
];

/// The Lean name of the constant that terms spell `head`, where the two differ.
pub(crate) fn lean_name(head: &str) -> Option<&'static str> {
    SPELLINGS.iter().find(|pair| pair.1 == head).map(|pair| pair.0)
}

/// A user's name as an atom that no reader of terms can take for something else.
pub(crate) fn escaped(name: &str) -> String {
    let reserved = ["neg", "inv", "abs", "max", "min", "ite", "bit0", "bit1", "has_lift_t"];
    let plain = name.replace(|c: char| c.is_whitespace() || "();\"".contains(c), "_");
    if reserved.contains(&name) || name.starts_with('?') { format!("«{plain}»") } else { plain }
}

/// The atom's text for a constant that is declared as `name`.
pub(super) fn head_of(name: &str) -> String {
    match SPELLINGS.iter().find(|pair| pair.0 == name) {
        Some(pair) => pair.1.to_owned(),
        None if matches!(name, "abs" | "ite") => name.to_owned(),
        None => escaped(name),
    }
}
