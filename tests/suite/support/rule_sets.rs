//! Seeded random rule sets over four number types, each with goals, in the exchange format.
//!
//! A set has a random part of the usual lemmas, so that routes between types have gaps. It may also have
//! lemmas of any shape, which need not be true. Its goals often hold an instance of one of those.

use fastrand::Rng;

/// Each casts into the later ones.
const TYPES: [&str; 4] = ["ℕ", "ℤ", "ℚ≥0", "ℝ"];
const BINARY: [&str; 3] = ["+", "*", "-"];
const UNARY: [&str; 2] = ["f", "g"];
const RELATIONS: [&str; 2] = ["<", "="];

/// The rules as one text, and each goal as another.
#[derive(Debug)]
pub struct Case {
    pub rules: String,
    pub goals: Vec<String>,
}

/// A term. Each type is a position in [`TYPES`].
#[derive(Clone)]
enum Tree {
    Variable { ty: usize, number: usize },
    Numeral { ty: usize, value: usize },
    Cast { from: usize, to: usize, operand: Box<Tree> },
    Operation { name: &'static str, ty: usize, operands: Vec<Tree> },
}

impl Tree {
    fn cast(from: usize, to: usize, operand: Self) -> Self {
        Self::Cast { from, to, operand: Box::new(operand) }
    }

    /// Its text, with what `leaf` gives for each variable's type and number.
    fn show(&self, leaf: &impl Fn(usize, usize) -> String) -> String {
        match self {
            &Self::Variable { ty, number } => leaf(ty, number),
            Self::Numeral { ty, value } => format!("(# {value} {})", TYPES[*ty]),
            Self::Cast { from, to, operand } => {
                format!("(↑ {} {} {})", TYPES[*from], TYPES[*to], operand.show(leaf))
            }
            Self::Operation { name, ty, operands } => {
                let operands: Vec<_> = operands.iter().map(|it| it.show(leaf)).collect();
                format!("({name} {} {})", TYPES[*ty], operands.join(" "))
            }
        }
    }

    fn pattern(&self) -> String {
        self.show(&|ty, number| format!("?{}", variable(ty, number)))
    }
}

fn variable(ty: usize, number: usize) -> String {
    format!("v{ty}{number}")
}

/// Every variable with its type, as a `vars` section lists them.
fn variables(prefix: &str) -> Vec<String> {
    let all = (0..TYPES.len()).flat_map(|ty| (0..2).map(move |number| (ty, number)));
    all.map(|(ty, number)| format!("({prefix}{} {})", variable(ty, number), TYPES[ty])).collect()
}

/// The lemmas that a rule set may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Lemmas {
    /// Those that squash casts, or move them through one operator.
    Usual,
    OfAnyShape,
}

pub fn case(seed: u64, lemmas: Lemmas, goals: usize) -> Case {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        rules: "(fixed f 0) (fixed g 0) (fixed holds 0)\n".into(),
        odd_sides: Vec::new(),
    };
    generator.usual_lemmas();
    if lemmas == Lemmas::OfAnyShape {
        (0..generator.rng.usize(1..5)).for_each(|_| generator.odd_lemma());
    }
    let goals = (0..goals).map(|_| generator.goal()).collect();
    Case { rules: generator.rules, goals }
}

struct Generator {
    rng: Rng,
    rules: String,
    /// The left side of each odd lemma, with its type.
    odd_sides: Vec<(usize, Tree)>,
}

impl Generator {
    fn lemma(&mut self, condition: Option<&Tree>, lhs: &Tree, rhs: &Tree) {
        let (lhs, rhs, name) = (lhs.pattern(), rhs.pattern(), self.rules.lines().count());
        let mut vars = variables("?");
        vars.retain(|it| lhs.contains(&it[1..5]));
        let condition = condition.map_or(String::new(), |it| format!("(if {}) ", it.pattern()));
        let vars = vars.concat();
        self.rules +=
            &format!("(lemma l{name} (vars {vars}) {condition}(lhs {lhs}) (rhs {rhs}))\n");
    }

    fn usual_lemmas(&mut self) {
        let share = self.rng.choice([0.6, 0.85, 1.0]).unwrap();
        for (from, to) in (0..TYPES.len()).flat_map(|to| (0..to).map(move |from| (from, to))) {
            let types = format!("{} {}", TYPES[from], TYPES[to]);
            self.rules += &format!("(instance i{from}{to} (gives (has_lift_t {types})))\n");
            let small = |number| Tree::Variable { ty: from, number };
            let mut lemmas = Vec::new();
            for value in 0..3 {
                let numeral = |ty| Tree::Numeral { ty, value };
                lemmas.push((Tree::cast(from, to, numeral(from)), numeral(to)));
            }
            for via in from + 1..to {
                let routed = Tree::cast(via, to, Tree::cast(from, via, small(0)));
                lemmas.push((routed, Tree::cast(from, to, small(0))));
            }
            for (lhs, rhs) in lemmas {
                if self.rng.f64() < share + 0.1 {
                    self.lemma(None, &lhs, &rhs);
                }
            }
            for name in [&BINARY[..], &UNARY, &RELATIONS].concat() {
                let operands =
                    Vec::from_iter((0..if UNARY.contains(&name) { 1 } else { 2 }).map(small));
                let casts = operands.iter().map(|it| Tree::cast(from, to, it.clone())).collect();
                let outer = Tree::Operation { name, ty: to, operands: casts };
                let inner = Tree::Operation { name, ty: from, operands };
                let condition =
                    Tree::Operation { name: "holds", ty: from, operands: vec![small(0)] };
                let condition = (self.rng.usize(..10) == 0).then_some(&condition);
                if self.rng.f64() > share {
                    continue;
                } else if RELATIONS.contains(&name) {
                    self.lemma(condition, &outer, &inner);
                } else {
                    self.lemma(condition, &Tree::cast(from, to, inner), &outer);
                }
            }
        }
    }

    /// Adds a lemma between two random terms. Its right side is the shallower, so that most sets end.
    fn odd_lemma(&mut self) {
        let ty = self.rng.usize(1..TYPES.len());
        let (lhs, rhs) = loop {
            let (lhs, rhs) = (self.term(ty, 3), self.term(ty, 1));
            let (left, right) = (lhs.pattern(), rhs.pattern());
            let mut names = right.split('?').skip(1);
            let is_bound = names.all(|name| left.contains(&name[..3]));
            let is_well_shaped = !left.starts_with("(↑") || !right.starts_with("(↑");
            if is_bound && is_well_shaped && left.contains('↑') && left.len() < 70 {
                break (lhs, rhs);
            }
        };
        self.lemma(None, &lhs, &rhs);
        self.odd_sides.push((ty, lhs));
    }

    fn term(&mut self, ty: usize, depth: usize) -> Tree {
        match self.rng.usize(..if depth == 0 { 6 } else { 14 }) {
            0 => Tree::Numeral { ty, value: self.rng.usize(..3) },
            2..8 if ty > 0 => {
                let from = self.rng.usize(..ty);
                Tree::cast(from, ty, self.term(from, depth.saturating_sub(1)))
            }
            1..8 => Tree::Variable { ty, number: self.rng.usize(..2) },
            kind => {
                let (names, count) = if kind < 10 { (&UNARY[..], 1) } else { (&BINARY[..], 2) };
                let operands = (0..count).map(|_| self.term(ty, depth - 1)).collect();
                Tree::Operation { name: self.rng.choice(names).unwrap(), ty, operands }
            }
        }
    }

    /// `tree` with some of its casts moved outward, as if a move lemma had been applied.
    fn disguised(&mut self, tree: &Tree) -> Tree {
        let &Tree::Operation { name, ty, ref operands } = tree else { return tree.clone() };
        let operands: Vec<_> = operands.iter().map(|it| self.disguised(it)).collect();
        if let Tree::Cast { from, .. } = operands[0]
            && self.rng.bool()
        {
            let inside = operands.iter().map(|it| match it {
                Tree::Cast { from: source, operand, .. } if *source == from => {
                    Some(*operand.clone())
                }
                _ => None,
            });
            if let Some(operands) = inside.collect() {
                return Tree::cast(from, ty, Tree::Operation { name, ty: from, operands });
            }
        }
        Tree::Operation { name, ty, operands }
    }

    fn goal(&mut self) -> String {
        let ty = self.rng.usize(1..TYPES.len());
        let left = match self.rng.choice(self.odd_sides.clone()).filter(|it| it.0 <= ty) {
            Some((from, side)) if from == ty => self.disguised(&side),
            Some((from, side)) if self.rng.bool() => Tree::cast(from, ty, self.disguised(&side)),
            _ => self.term(ty, 3),
        };
        let name = self.rng.choice(RELATIONS).unwrap();
        let term = Tree::Operation { name, ty, operands: vec![left, self.term(ty, 2)] };
        let (vars, term) = (variables("").concat(), term.show(&variable));
        format!("(goal g (vars {vars}) (hyps (h (holds ℕ v00)) (k (holds ℤ v10))) (term {term}))\n")
    }
}
