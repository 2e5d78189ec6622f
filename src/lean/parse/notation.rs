//! Lean's and Mathlib's notations with their precedences, shared by the parser and the printer.

/// The precedence of atoms and brackets.
pub const MAX: u32 = 1024;
/// What an application's argument needs.
pub const ARGUMENT: u32 = 1023;
pub const APPLICATION: u32 = 1022;
pub const NEGATION: u32 = 75;
/// What the body of `∑` and `∏` needs.
pub const SUMMAND: u32 = 67;
/// What the body of `∫`, `⨆` and `⋃` needs.
pub const INTEGRAND: u32 = 60;
pub const RELATION: u32 = 50;
/// What the operand of `¬` needs.
pub const NEGATED: u32 = 40;
pub const CONJUNCTION: u32 = 35;
pub const ARROW: u32 = 25;
/// What the measure after `∂` needs.
pub const MEASURE: u32 = 70;
/// Stands for the precedence of a kept binder, which can start anywhere and has no end of its own.
pub const OPEN_ENDED: u32 = 1;

#[derive(Clone, Copy)]
pub struct Infix {
    pub symbol: &'static str,
    /// The constant that it applies; empty where the elaborator has a rule of its own.
    pub function: &'static str,
    pub level: u32,
    pub left: u32,
    pub right: u32,
}

const fn left(symbol: &'static str, level: u32, function: &'static str) -> Infix {
    Infix { symbol, function, level, left: level, right: level + 1 }
}

const fn right(symbol: &'static str, level: u32, function: &'static str) -> Infix {
    Infix { symbol, function, level, left: level + 1, right: level }
}

const fn neither(symbol: &'static str, level: u32, function: &'static str) -> Infix {
    Infix { symbol, function, level, left: level + 1, right: level + 1 }
}

pub const INFIXES: &[Infix] = &[
    neither("=", RELATION, ""),
    left("+", 65, ""),
    left("*", 70, ""),
    left("-", 65, ""),
    left("/", 70, ""),
    right("^", 80, ""),
    neither("≤", RELATION, ""),
    neither("<", RELATION, ""),
    right("→", ARROW, ""),
    neither("↔", 20, "Iff"),
    right("∧", CONJUNCTION, "And"),
    right("∨", 30, "Or"),
    neither("≠", RELATION, ""),
    neither("≥", RELATION, ""),
    neither(">", RELATION, ""),
    left("%", 70, ""),
    right("•", 73, ""),
    neither("∣", RELATION, "Dvd.dvd"),
    neither("∈", RELATION, ""),
    neither("∉", RELATION, ""),
    neither("≡", RELATION, ""),
    neither("⊆", RELATION, "HasSubset.Subset"),
    neither("⊂", RELATION, "HasSSubset.SSubset"),
    neither("⊇", RELATION, "Superset"),
    neither("⊃", RELATION, "SSuperset"),
    left("∪", 65, "Union.union"),
    left("∩", 70, "Inter.inter"),
    neither("\\", 70, "SDiff.sdiff"),
    left("⊔", 68, "Max.max"),
    left("⊓", 69, "Min.min"),
    right("∘", 90, "Function.comp"),
    right("×", 35, "Prod"),
    left("⧸", 35, "HasQuotient.Quotient"),
    left("∆", 100, "symmDiff"),
    left("⬝ᵥ", 72, "dotProduct"),
    right("⊕", 30, "Sum"),
    left("&&&", 60, "HAnd.hAnd"),
    left("^^^", 58, "HXor.hXor"),
    left("|||", 55, "HOr.hOr"),
    left("<<<", 75, "HShiftLeft.hShiftLeft"),
    left(">>>", 75, "HShiftRight.hShiftRight"),
    left("&&", 35, "Bool.and"),
    left("||", 30, "Bool.or"),
    right("×ˢ", 82, "SProd.sprod"),
    right("''", 80, "Set.image"),
    right("⁻¹'", 80, "Set.preimage"),
    right("::", 67, "List.cons"),
    left("++", 65, "List.append"),
    left("/.", 70, "Rat.divInt"),
    left("≃", 25, "Equiv"),
    right("→+*", 25, "RingHom"),
    right("→*", 25, "MonoidHom"),
    right("→+", 25, "AddMonoidHom"),
    right("<|", 10, ""),
    right("$", 10, ""),
];

pub fn infix(symbol: &str) -> Option<&'static Infix> {
    INFIXES.iter().find(|infix| infix.symbol == symbol)
}

/// The functions beside `+ - * / %` through which Lean builds its tree of operations, each with
/// the class that gives it a meaning.
pub const BITWISE: [(&str, &str); 3] =
    [("HAnd.hAnd", "AndOp"), ("HXor.hXor", "XorOp"), ("HOr.hOr", "OrOp")];

/// The precedences of a frequent operator whose meaning is not known. Mathlib gives a decorated
/// arrow or relation those of the plain one.
pub fn kept_infix(symbol: &str) -> Option<Infix> {
    let is_decorated = symbol.chars().nth(1).is_some();
    Some(match symbol {
        "⟶" | "≅" | "≌" => right("", 10, ""),
        "on" => left("", 2, ""),
        "⥤" => right("", 26, ""),
        "==" | "!=" | "≈" | "≍" | "~" | "⋖" | "⩿" | "≪" | "<+" | "<+:" | "<:+" | "<:+:" | "<+~" => {
            neither("", RELATION, "")
        }
        "⇨" => right("", 60, ""),
        "+ᵥ" => right("", 65, ""),
        "-ᵥ" => left("", 65, ""),
        "::ₘ" => right("", 67, ""),
        "*ᵥ" => right("", 73, ""),
        "ᵥ*" => left("", 73, ""),
        "≫" | "⋙" | "≪≫" | "∘L" | "∘ₗ" => right("", 80, ""),
        _ if symbol.starts_with('↪') || is_decorated && symbol.starts_with(['→', '≃']) => {
            right("", ARROW, "")
        }
        _ if symbol.starts_with(['=', '≤', '~']) && symbol.ends_with('[') => {
            neither("", RELATION, "")
        }
        _ => return None,
    })
}

/// What the body of a frequent binder needs, whose meaning is not known.
pub fn kept_binder(symbol: &str) -> Option<u32> {
    match symbol {
        "∫⁻" | "⨍⁻" | "∮" => Some(INTEGRAND),
        "∑ᶠ" | "∏ᶠ" | "𝔼" => Some(SUMMAND),
        "∀ᵐ" | "∃ᵐ" | "Σ" | "Σ'" | "Π₀" | "⨁" => Some(0),
        _ => None,
    }
}

/// Opening bracket, closing bracket and function.
pub const BRACKETS: &[(&str, &str, &str)] = &[
    ("|", "|", "abs"),
    ("‖", "‖", "norm"),
    ("‖", "‖₊", "nnnorm"),
    ("⌊", "⌋", "Int.floor"),
    ("⌊", "⌋₊", "Nat.floor"),
    ("⌈", "⌉", "Int.ceil"),
    ("⌈", "⌉₊", "Nat.ceil"),
];

pub const POSTFIXES: &[(&str, &str)] = &[
    ("⁻¹", "Inv.inv"),
    ("!", "Nat.factorial"),
    ("‼", "Nat.doubleFactorial"),
    ("ᵀ", "Matrix.transpose"),
    ("ˣ", "Units"),
    ("ᶜ", "Compl.compl"),
    ("⁺", "PosPart.posPart"),
    ("⁻", "NegPart.negPart"),
];

pub const PREFIXES: &[(&str, &str)] =
    &[("√", "Real.sqrt"), ("#", "Finset.card"), ("⋃₀", "Set.sUnion"), ("⋂₀", "Set.sInter")];

pub const CONSTANTS: &[(&str, &str)] = &[
    ("⊤", "Top.top"),
    ("⊥", "Bot.bot"),
    ("∅", "EmptyCollection.emptyCollection"),
    ("∞", "Top.top"),
];

/// Notations that look like identifiers, and so give way to anything declared under their name.
pub const LETTERS: &[(&str, &str)] = &[
    ("π", "Real.pi"),
    ("𝓝", "nhds"),
    ("rexp", "Real.exp"),
    ("cexp", "Complex.exp"),
    ("Norm.norm", "norm"),
    ("NNNorm.nnnorm", "nnnorm"),
];

/// `a ≡ b [MOD n]` and its kin: the bracket and the function, whose first argument is `n`.
pub const CONGRUENCES: &[(&str, &str)] =
    &[("[MOD", "Nat.ModEq"), ("[ZMOD", "Int.ModEq"), ("[PMOD", "AddCommGroup.ModEq")];

/// The function that `symbol` stands for in `table`.
pub fn function_of(table: &[(&str, &'static str)], symbol: &str) -> Option<&'static str> {
    table.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1)
}

/// The symbol for `function` in `table`.
pub fn symbol_of(table: &[(&'static str, &str)], function: &str) -> Option<&'static str> {
    table.iter().find(|entry| entry.1 == function).map(|entry| entry.0)
}
