//! Seeded random goals that are well typed, in the exchange format, for the bundled rules.

use std::collections::BTreeSet;

use fastrand::Rng;

/// Each type with its variables and the types that cast into it. `K` is an ordered field and `R`
/// a commutative ring.
pub const TYPES: [(&str, &[&str], &[&str]); 9] = [
    ("ℕ", &["m", "n", "k"], &[]),
    ("ℤ", &["a", "b"], &["ℕ"]),
    ("ℚ", &["p", "q"], &["ℕ", "ℤ"]),
    ("ℝ≥0", &["r", "s"], &["ℕ"]),
    ("ℝ", &["x", "y"], &["ℕ", "ℤ", "ℚ", "ℝ≥0"]),
    ("ℝ≥0∞", &["u"], &["ℕ", "ℝ≥0"]),
    ("ℂ", &["w"], &["ℕ", "ℤ", "ℚ", "ℝ"]),
    ("K", &["t"], &["ℕ", "ℤ", "ℚ"]),
    ("R", &["c"], &["ℕ", "ℤ"]),
];

const CLASSES: [(&str, &str); 2] =
    [("K", "(Field K) (LinearOrder K) (IsStrictOrderedRing K)"), ("R", "(CommRing R)")];

pub struct Generator {
    rng: Rng,

    vars: BTreeSet<(&'static str, &'static str)>,
    types: BTreeSet<&'static str>,
    hyps: Vec<String>,
    bound: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let (vars, types) = (BTreeSet::new(), BTreeSet::new());
        Self { rng: Rng::with_seed(seed), vars, types, hyps: Vec::new(), bound: 0 }
    }

    /// `count` goals, one a line.
    pub fn goals(&mut self, count: usize) -> String {
        (0..count).map(|index| self.goal(&format!("g{index}"))).collect()
    }

    pub fn goal(&mut self, id: &str) -> String {
        let term = self.proposition(2);
        let (mut vars, mut instances) = (String::new(), String::new());
        for (ty, classes) in CLASSES {
            if self.types.contains(ty) {
                vars += &format!(" ({ty} Type)");
                instances += &format!(" {classes}");
            }
        }
        self.types.clear();
        vars.extend(
            std::mem::take(&mut self.vars).iter().map(|(name, ty)| format!(" ({name} {ty})")),
        );
        let hyps: String =
            (self.hyps.drain(..).enumerate()).map(|(i, hyp)| format!(" (h{i} {hyp})")).collect();
        format!("(goal {id} (vars{vars}) (instances{instances}) (hyps{hyps}) (term {term}))\n")
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn under_binder(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        self.bound += 1;
        let body = body(self);
        self.bound -= 1;
        format!("i{} ℕ {body}", self.bound)
    }

    fn proposition(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 1 } else { 14 }) {
            9 | 10 => {
                let connective = self.pick(&["∧", "∨", "→", "↔"]);
                format!(
                    "({connective} {} {})",
                    self.proposition(depth - 1),
                    self.proposition(depth - 1)
                )
            }
            11 => format!("(¬ {})", self.proposition(depth - 1)),
            12 => format!("(∀ {})", self.under_binder(|this| this.proposition(depth - 1))),
            13 => format!("(∃ ℕ (λ {}))", self.under_binder(|this| this.proposition(depth - 1))),
            _ => {
                let ty = self.pick(&[
                    "ℕ",
                    "ℤ",
                    "ℤ",
                    "ℚ",
                    "ℚ",
                    "ℝ",
                    "ℝ",
                    "ℝ",
                    "ℝ≥0",
                    "ℝ≥0∞",
                    "ℂ",
                    "K",
                    "R",
                ]);
                let relation = match ty {
                    "ℂ" | "R" => self.pick(&["=", "≠"]),
                    "ℕ" | "ℤ" => self.pick(&["=", "≠", "<", "≤", ">", "≥", "∣"]),
                    _ => self.pick(&["=", "≠", "<", "≤", ">", "≥"]),
                };
                format!("({relation} {ty} {} {})", self.number(ty, 3), self.number(ty, 2))
            }
        }
    }

    fn number(&mut self, ty: &'static str, depth: usize) -> String {
        self.types.insert(ty);
        let (_, names, sources) = TYPES.into_iter().find(|entry| entry.0 == ty).unwrap();
        match self.rng.usize(..if depth == 0 { 10 } else { 22 }) {
            0 | 1 => format!("(# {} {ty})", self.pick(&["0", "1", "1", "2", "3", "7", "10", "42"])),
            3..10 if !sources.is_empty() => {
                let source = self.pick(sources);
                format!("(↑ {source} {ty} {})", self.number(source, depth.saturating_sub(1)))
            }
            7..10 if self.bound > 0 => format!("i{}", self.rng.usize(..self.bound)),
            ..10 => {
                let name = self.pick(names);
                self.vars.insert((name, ty));
                name.to_owned()
            }
            _ => self.operation(ty, depth - 1),
        }
    }

    fn operation(&mut self, ty: &'static str, depth: usize) -> String {
        let is_ordered = !matches!(ty, "ℂ" | "R");
        let is_ring = !matches!(ty, "ℕ" | "ℝ≥0" | "ℝ≥0∞");
        let is_whole = matches!(ty, "ℕ" | "ℤ");
        let operator = self.pick(&[
            "+", "+", "+", "*", "*", "*", "-", "-", "/", "%", "max", "min", "neg", "abs", "inv",
            "^", "ite", "∑",
        ]);
        let operator = match operator {
            "/" if ty == "R" => "*",
            "%" if !is_whole => "+",
            "max" | "min" if !is_ordered => "+",
            "neg" if !is_ring => "*",
            "abs" if !is_ring || !is_ordered => "*",
            "inv" if is_whole || ty == "R" => "+",
            operator => operator,
        };
        if operator == "∑" {
            let summand = self.under_binder(|this| this.number(ty, depth));
            return format!("(∑ {ty} ℕ (Finset.range (# 3 ℕ)) (λ {summand}))");
        }
        let first = self.number(ty, depth);
        match operator {
            "neg" | "abs" | "inv" => format!("({operator} {ty} {first})"),
            "^" => format!("(^ {ty} ℕ {first} (# {} ℕ))", self.rng.usize(..4)),
            "ite" => {
                self.vars.insert(("P", "Prop"));
                format!("(ite {ty} P {first} {})", self.number(ty, depth))
            }
            _ => {
                let second = self.number(ty, depth);
                // Some subtractions and divisions get the hypothesis that lets a cast through.
                if self.bound == 0 && self.rng.usize(..3) == 0 {
                    match operator {
                        "-" if is_ordered => self.hyps.push(format!("(≤ {ty} {second} {first})")),
                        "/" if is_whole => self.hyps.push(format!("(∣ {ty} {second} {first})")),
                        _ => {}
                    }
                }
                format!("({operator} {ty} {first} {second})")
            }
        }
    }
}

/// `↑n₀ + ↑n₁ * 2 + … < 10` in `ℝ`, nested to the left, with this many casts from `ℕ` and `ℤ`.
pub fn wide_goal(casts: usize) -> String {
    let ty = |index: usize| if index % 5 == 4 { "ℤ" } else { "ℕ" };
    let vars: String = (0..casts).map(|index| format!(" (n{index} {})", ty(index))).collect();
    let summand = |index: usize| match index % 3 {
        0 => format!(" (* ℝ (↑ {} ℝ n{index}) (# 2 ℝ)))", ty(index)),
        _ => format!(" (↑ {} ℝ n{index}))", ty(index)),
    };
    let (opened, summands) =
        ("(+ ℝ ".repeat(casts - 1), (1..casts).map(summand).collect::<String>());
    format!("(goal wide (vars{vars}) (term (< ℝ {opened}(↑ ℕ ℝ n0){summands} (# 10 ℝ))))\n")
}
