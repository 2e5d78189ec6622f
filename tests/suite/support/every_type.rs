//! Seeded random goals over every type of the bundled rules, with sums, products and functions
//! between the types. They are in the exchange format, and are not evaluated.

use fastrand::Rng;

struct Type {
    name: &'static str,
    variables: [&'static str; 2],
    /// The types that cast into it.
    sources: &'static [&'static str],
    operators: &'static str,
    relations: &'static str,
    numerals: &'static str,
}

const ORDER: &str = "= ≠ < ≤ > ≥";
const DIVISIBILITY: &str = "= ≠ < ≤ > ≥ ∣";
const ALL: &str = "0 1 1 2 3 7";
const FIELD: &str = "+ + * * - / neg inv abs max min ^ ite ∑ ∏";
const SEMIFIELD: &str = "+ + * * - / inv max min ^ ite ∑ ∏";
const RING: &str = "+ * - neg ^ ite ∑ ∏";
const SUBTYPE: &str = "(Subtype ℝ (λ v ℝ (< ℝ v (# 1 ℝ))))";

#[rustfmt::skip]
const TYPES: [Type; 18] = {
    const fn of(
        name: &'static str, variables: [&'static str; 2], sources: &'static [&'static str],
        operators: &'static str, relations: &'static str, numerals: &'static str,
    ) -> Type {
        Type { name, variables, sources, operators, relations, numerals }
    }
    [
        of("ℕ", ["m", "n"], &["ℕ+", "(Fin (# 5 ℕ))"], "+ + * * - / % max min ^ ite ∑ ∏", DIVISIBILITY, ALL),
        of("ℤ", ["a", "b"], &["ℕ", "ℕ", "(Units ℤ)"], "+ + * * - / % neg abs max min ^ ite ∑ ∏", DIVISIBILITY, ALL),
        of("ℚ≥0", ["d", "e"], &["ℕ"], SEMIFIELD, ORDER, ALL),
        of("ℚ", ["p", "q"], &["ℕ", "ℤ", "ℚ≥0"], FIELD, ORDER, ALL),
        of("ℝ≥0", ["r", "s"], &["ℕ", "ℚ≥0"], SEMIFIELD, ORDER, ALL),
        of("ℝ", ["x", "y"], &["ℕ", "ℕ", "ℤ", "ℚ", "ℚ≥0", "ℝ≥0", SUBTYPE], FIELD, ORDER, ALL),
        of("ℂ", ["w", "z"], &["ℕ", "ℤ", "ℚ", "ℝ"], "+ * - / neg inv ^ ite ∑ ∏", "= ≠", ALL),
        of("ℕ∞", ["e₁", "e₂"], &["ℕ"], "+ * - max min ^ ite ∑ ∏", ORDER, ALL),
        of("ℝ≥0∞", ["u", "u₁"], &["ℕ", "ℝ≥0", "ℕ∞"], SEMIFIELD, ORDER, ALL),
        of("EReal", ["v₁", "v₂"], &["ℕ", "ℝ"], "+ * - neg ^", ORDER, ALL),
        of("ℕ+", ["g", "h"], &[], "+ * - max min ^ ite ∏", DIVISIBILITY, "1 2 3"),
        of("(Fin (# 5 ℕ))", ["i", "j"], &[], "max min +", ORDER, "0 1 3"),
        of("(ZMod (# 7 ℕ))", ["c₁", "c₂"], &["ℕ", "ℤ"], RING, "= ≠", ALL),
        of("(Units ℤ)", ["o₁", "o₂"], &[], "* neg inv ^ ∏", "= ≠", "1"),
        of("(WithBot ℕ)", ["b₁", "b₂"], &["ℕ"], "+ max", ORDER, "0 1 2"),
        of(SUBTYPE, ["t₁", "t₂"], &[], "", ORDER, ""),
        of("K", ["k₁", "k₂"], &["ℕ", "ℤ", "ℚ"], FIELD, ORDER, ALL),
        of("R", ["c", "f"], &["ℕ", "ℤ"], RING, "= ≠", ALL),
    ]
};

/// Functions of one operand: the start of their application, the operand's type and the result's.
const FUNCTIONS: [(&str, &str, &str); 10] = [
    ("Int.natAbs", "ℤ", "ℕ"),
    ("Int.toNat", "ℤ", "ℕ"),
    ("Nat.floor ℝ", "ℝ", "ℕ"),
    ("Int.floor ℝ", "ℝ", "ℤ"),
    ("Int.ceil ℚ", "ℚ", "ℤ"),
    ("Real.sqrt", "ℝ", "ℝ"),
    ("Real.exp", "ℝ", "ℝ"),
    ("Real.toNNReal", "ℝ", "ℝ≥0"),
    ("ENNReal.toReal", "ℝ≥0∞", "ℝ"),
    ("ENNReal.ofReal", "ℝ", "ℝ≥0∞"),
];

/// A proposition with the hypotheses that let some of its casts through.
#[derive(Clone, Debug)]
pub struct Problem {
    pub hyps: Vec<String>,
    pub term: String,
}

impl Problem {
    pub fn with_term(&self, term: &str) -> Self {
        Self { hyps: self.hyps.clone(), term: term.to_owned() }
    }

    pub fn goal(&self) -> String {
        let variable =
            |ty: &Type| ty.variables.map(|name| format!(" ({name} {})", ty.name)).concat();
        let vars: String = TYPES.iter().map(variable).collect();
        let hyps = self.hyps.iter().enumerate().map(|(index, hyp)| format!(" (H{index} {hyp})"));
        format!(
            "(goal goal (vars (K Type) (R Type) (P Prop) (S (Finset ℕ)){vars}) \
             (instances (Field K) (LinearOrder K) (IsStrictOrderedRing K) (CommRing R)) \
             (hyps{}) (term {}))\n",
            hyps.collect::<String>(),
            self.term
        )
    }
}

/// `count` problems. Each binder has a name of its own, which starts with `bound`.
pub fn problems(seed: u64, count: usize) -> Vec<Problem> {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), hyps: Vec::new(), bound: Vec::new(), binders: 0 };
    let problem = |_| {
        let term = generator.proposition(2);
        Problem { hyps: std::mem::take(&mut generator.hyps), term }
    };
    (0..count).map(problem).collect()
}

struct Generator {
    rng: Rng,
    hyps: Vec<String>,
    bound: Vec<String>,
    binders: usize,
}

impl Generator {
    fn word(&mut self, words: &'static str) -> Option<&'static str> {
        self.rng.choice(words.split_whitespace().collect::<Vec<_>>())
    }

    fn under_binder(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        self.binders += 1;
        self.bound.push(format!("bound{}", self.binders));
        let body = body(self);
        format!("{} ℕ {body}", self.bound.pop().unwrap())
    }

    fn proposition(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 1 } else { 12 }) {
            8 | 9 => {
                let connective = self.word("∧ ∨ → ↔").unwrap();
                let [p, q] = [(); 2].map(|()| self.proposition(depth - 1));
                format!("({connective} {p} {q})")
            }
            10 => format!("(¬ {})", self.proposition(depth - 1)),
            11 => format!("(∃ ℕ (λ {}))", self.under_binder(|this| this.proposition(depth - 1))),
            _ => {
                let any = self.rng.usize(..TYPES.len() + 4);
                let ty = TYPES.get(any).unwrap_or(&TYPES[5]);
                let (relation, name) = (self.word(ty.relations).unwrap(), ty.name);
                format!("({relation} {name} {} {})", self.term(name, 3), self.term(name, 2))
            }
        }
    }

    fn term(&mut self, name: &'static str, depth: usize) -> String {
        let ty = TYPES.iter().find(|ty| ty.name == name).unwrap();
        let functions: Vec<_> = FUNCTIONS.into_iter().filter(|it| it.2 == name).collect();
        match self.rng.usize(..if depth == 0 { 10 } else { 22 }) {
            0..=2 if !ty.numerals.is_empty() => {
                format!("(# {} {name})", self.word(ty.numerals).unwrap())
            }
            4..7 if name == "ℕ" && !self.bound.is_empty() => {
                self.rng.choice(&self.bound).unwrap().clone()
            }
            4..9 if name == "ℕ" => ty.variables[self.rng.usize(..2)].to_owned(),
            4..10 if !ty.sources.is_empty() => {
                let source = self.rng.choice(ty.sources).unwrap();
                format!("(↑ {source} {name} {})", self.term(source, depth.saturating_sub(1)))
            }
            10..12 if !functions.is_empty() => {
                let (function, operand, _) = self.rng.choice(functions).unwrap();
                format!("({function} {})", self.term(operand, depth - 1))
            }
            10.. if !ty.operators.is_empty() => self.operation(ty, depth - 1),
            _ => ty.variables[self.rng.usize(..2)].to_owned(),
        }
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        let (operator, name) = (self.word(ty.operators).unwrap(), ty.name);
        if matches!(operator, "∑" | "∏") {
            let body = self.under_binder(|this| this.term(name, depth));
            return format!("({operator} {name} ℕ S (λ {body}))");
        }
        let first = self.term(name, depth);
        match operator {
            "neg" | "abs" | "inv" => format!("({operator} {name} {first})"),
            "^" if name == "ℝ" && self.rng.bool() => {
                format!("(^ ℝ ℝ {first} {})", self.term(name, depth))
            }
            "^" => format!("(^ {name} ℕ {first} {})", self.term("ℕ", 0)),
            "ite" => format!("(ite {name} P {first} {})", self.term(name, depth)),
            _ => {
                let second = self.term(name, depth);
                if self.bound.is_empty() && self.rng.usize(..3) == 0 {
                    match operator {
                        "-" if ty.relations.contains('≤') => {
                            self.hyps.push(format!("(≤ {name} {second} {first})"))
                        }
                        "/" if ty.relations.contains('∣') => {
                            self.hyps.push(format!("(∣ {name} {second} {first})"))
                        }
                        _ => {}
                    }
                }
                format!("({operator} {name} {first} {second})")
            }
        }
    }
}
