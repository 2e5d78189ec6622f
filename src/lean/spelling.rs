//! How Lean's names are spelled as the atoms of terms.
//!
//! Terms are saved as s-expressions, which have short names for the usual constants: `Nat` is `ℕ`,
//! and `HAdd.hAdd` is `+`. Any other name must be one atom there, and must not be mistaken for a
//! built-in one. So a user's variable `max` is the atom `«max»`, and the space in `«a b»` is `␣`.

use super::template::{OPERAND, UNWRITTEN, VALUE};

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

/// The characters that would end an atom, each with the character that stands for it.
const STAND_INS: [(char, char); 6] =
    [(' ', '␣'), ('\n', '⏎'), ('(', '⦅'), (')', '⦆'), (';', '⁏'), ('"', '″')];
/// A character that has no stand-in, or is one itself, is written as its number between two of
/// these.
const ESCAPE: char = '␛';

/// Appends `text` in a form that can be part of an atom.
pub(super) fn encode(text: &str, out: &mut String) {
    for c in text.chars() {
        let is_mark = matches!(c, ESCAPE | OPERAND | VALUE | UNWRITTEN)
            || STAND_INS.iter().any(|it| it.1 == c);
        match STAND_INS.iter().find(|pair| pair.0 == c) {
            Some(pair) => out.push(pair.1),
            None if is_mark || c.is_whitespace() => {
                out.push_str(&format!("{ESCAPE}{}{ESCAPE}", u32::from(c)));
            }
            None => out.push(c),
        }
    }
}

/// The text that [`encode`] was given.
pub(super) fn decode(atom: &str) -> String {
    let mut text = String::with_capacity(atom.len());
    for (index, part) in atom.split(ESCAPE).enumerate() {
        let original = |c| STAND_INS.iter().find(|pair| pair.1 == c).map_or(c, |pair| pair.0);
        match index % 2 {
            0 => text.extend(part.chars().map(original)),
            _ => text.extend(part.parse().ok().and_then(char::from_u32)),
        }
    }
    text
}

/// The identifiers that terms use for built-in operators.
const RESERVED: [&str; 9] =
    ["neg", "inv", "abs", "max", "min", "ite", "bit0", "bit1", "has_lift_t"];

/// A user's name as an atom that no reader of terms can take for something else.
pub(crate) fn escaped(name: &str) -> String {
    let mut plain = String::with_capacity(name.len());
    encode(name, &mut plain);
    if RESERVED.contains(&name) || name.starts_with('?') { format!("«{plain}»") } else { plain }
}

/// `name` without the `«` and `»` around it, if it is the same name without them.
pub(super) fn unquoted(name: &str) -> &str {
    let inner = name.strip_prefix('«').and_then(|inner| inner.strip_suffix('»'));
    let is_plain =
        |inner: &&str| !inner.contains('.') && super::parse::names_in(inner).eq([*inner]);
    inner.filter(is_plain).unwrap_or(name)
}

/// The name that a user wrote for `atom`. This undoes [`escaped`].
pub(super) fn unescaped(atom: &str) -> std::borrow::Cow<'_, str> {
    match atom.strip_prefix('«').and_then(|inner| inner.strip_suffix('»')) {
        Some(inner) if RESERVED.contains(&inner) || inner.starts_with('?') => inner.into(),
        _ if atom.contains('«') => decode(atom).into(),
        _ => atom.into(),
    }
}

/// The atom's text for a constant that is declared as `name`.
pub(super) fn head_of(name: &str) -> String {
    match SPELLINGS.iter().find(|pair| pair.0 == name) {
        Some(pair) => pair.1.to_owned(),
        None if matches!(name, "abs" | "ite") => name.to_owned(),
        None => escaped(name),
    }
}
