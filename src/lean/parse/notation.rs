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
pub const ARROW: u32 = 25;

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
    right("∧", 35, "And"),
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

/// The precedences of a decorated arrow or relation, which Mathlib gives those of the plain one.
pub fn decorated(symbol: &str) -> Option<Infix> {
    let is_bare_word = symbol.starts_with(['→', '≃', '↪']) && symbol.ends_with(['o', 'r']);
    (is_bare_word || super::decorated_length(symbol) == Some(symbol.len())).then(|| {
        match symbol.starts_with(['=', '≤', '~']) {
            true => neither("", RELATION, ""),
            false => right("", ARROW, ""),
        }
    })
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
