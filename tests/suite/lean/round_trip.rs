//! What is printed reads back as the same term, and has no parentheses that it could do without.

use fastrand::Rng;
use uncast::{Engine, Normalized, Options, Rules, Session};

use crate::support::Folder;

const CONTEXT: &str = "{K : Type} [Field K] [LinearOrder K] (m n : ℕ) (z : ℤ) (q : ℚ) (x : ℝ) \
                       (k : K) (s : Finset ℕ) (S : Set ℝ) (f : ℝ → ℝ) (P : Prop) : ";
/// The types, each with a variable. There is a cast to each from those before it, but for ℝ to K.
const TYPES: [(&str, &str); 5] = [("ℕ", "n"), ("ℤ", "z"), ("ℚ", "q"), ("ℝ", "x"), ("K", "k")];

/// Writes random well-typed statements with every parenthesis and type spelled out.
struct Writer {
    rng: Rng,
    bound: Vec<(String, usize)>,
    /// Whether to keep to the forms of arithmetic and logic.
    basic: bool,
}

impl Writer {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    /// Fills `$0` to `$3` with a term of that type, `$t` with one of type `ty`, `$T` with that type
    /// and `$p` with a proposition. `$v` binds a variable of type `ty` from there on, `$w` one of ℕ.
    fn fill(&mut self, template: &str, ty: usize, depth: usize) -> String {
        let (outer, mut text) = (self.bound.len(), String::new());
        let mut pieces = template.split('$');
        text.extend(pieces.next());
        for piece in pieces {
            let (slot, rest) = piece.split_at(1);
            text += &match slot {
                "t" => self.term(ty, depth),
                "T" => TYPES[ty].0.to_owned(),
                "p" => self.proposition(depth),
                "v" | "w" => {
                    let name = self.pick(&["i", "j", "m"]).to_owned();
                    self.bound.push((name.clone(), if slot == "v" { ty } else { 0 }));
                    name
                }
                digit => self.term(digit.parse().unwrap(), depth),
            };
            text += rest;
        }
        self.bound.truncate(outer);
        text
    }

    fn term(&mut self, ty: usize, depth: usize) -> String {
        let (name, variable) = TYPES[ty];
        if depth == 0 || self.rng.u8(..6) == 0 {
            return match self.bound.last() {
                Some((bound, own)) if *own == ty && self.rng.bool() => bound.clone(),
                _ if self.rng.bool() => variable.to_owned(),
                _ => format!("({} : {name})", self.rng.u8(..12)),
            };
        }
        let mut forms = vec!["$t + $t", "$t - $t", "$t * $t", "$t / $t", "$t ^ $0"];
        forms.extend(["↑$0", "↑$0", "↑$1", "↑$2"].iter().take(if ty == 0 { 0 } else { ty + 1 }));
        forms.extend((ty > 0).then_some("-$t"));
        forms.extend((ty > 1).then_some("$t⁻¹"));
        if !self.basic {
            forms.extend(["max $t $t", "if $p then $t else $t", "∑ $w ∈ s, $t", "$0 • $t"]);
            forms.extend(["∏ $w ∈ Finset.Icc (1 : ℕ) 9, $t", "(fun $v : $T => $t) (1 : $T)"]);
            forms.extend_from_slice(match ty {
                0 => &[
                    "$0 % $0",
                    "Nat.gcd $0 $0",
                    "Int.natAbs $1",
                    "⌊$3⌋₊",
                    "Nat.cast $0",
                    "List.sum [$0, $0]",
                ],
                1 => &["|$t|", "⌊$3⌋", "⌈$2⌉", "Rat.num $2", "Prod.snd ($0, $1)"],
                3 => &[
                    "|$t|",
                    "√$t",
                    "‖$1‖",
                    "f $t",
                    "$t ^ $t",
                    "$t ^ $1",
                    "2.5",
                    "Real.pi",
                    "(f ∘ f) $t",
                ],
                _ => &["|$t|", "$t ^ $1"],
            });
        }
        let form = self.pick(&forms);
        format!("({} : {name})", self.fill(form, ty, depth - 1))
    }

    fn proposition(&mut self, depth: usize) -> String {
        let mut forms = vec!["$t = $t", "$t < $t", "$t ≥ $t", "$t ≠ $t", "P"];
        if depth > 0 {
            forms.extend([
                "$p ∧ $p",
                "$p ∨ $p",
                "$p → $p",
                "$p ↔ $p",
                "¬$p",
                "∀ $v : $T, $p",
                "∃ $v : $T, $p",
            ]);
        }
        if !self.basic {
            forms.extend([
                "$t ∣ $t",
                "Even $t",
                "$3 ∈ S",
                "$0 ≡ $0 [MOD $0]",
                "$t ∈ Set.Icc $t $t",
            ]);
            forms.extend([
                "({$t, $t} : Set $T) = ∅",
                "Set.Finite {$v : $T | $t = $t}",
                "($0 : ℝ≥0∞) < ⊤",
            ]);
        }
        let (form, ty) = (self.pick(&forms), self.rng.usize(..TYPES.len()));
        format!("({})", self.fill(form, ty, depth.saturating_sub(1)))
    }
}

struct Reader {
    rules: Rules,
    session: Session,
}

impl Reader {
    /// With signatures and no lemmas, so that a statement is its own normal form.
    fn new() -> Self {
        let mut rules = Rules::empty();
        rules.load("none.lean", &b""[..]).unwrap();
        Reader { rules, session: Session::new() }
    }

    fn read(&mut self, text: &str) -> Normalized {
        let mut options = Options::default();
        options.engine = Engine::Staged;
        self.session
            .normalize(&self.rules.statement(&format!("{CONTEXT}{text}")).next().unwrap(), &options)
    }

    /// The term, with one name for all bound variables: the printer may rename them.
    fn term(&mut self, text: &str) -> Option<String> {
        self.read(text).normal.map(|term| nameless(&term))
    }
}

/// A term with each bound variable named after the depth of its binder.
fn nameless(term: &str) -> String {
    let spaced = term.replace('(', "( ").replace(')', " )");
    let (mut depth, mut binders, mut words) = (0, Vec::<(&str, usize)>::new(), Vec::new());
    let mut previous = "";
    for word in spaced.split(' ') {
        depth = depth + usize::from(word == "(") - usize::from(word == ")");
        binders.retain(|binder| binder.1 <= depth);
        if matches!(std::mem::replace(&mut previous, word), "λ" | "∀") {
            binders.push((word, depth));
        }
        let bound = binders.iter().rposition(|binder| binder.0 == word);
        words.push(bound.map_or(word.to_owned(), |position| format!("%{position}")));
    }
    words.join(" ")
}

#[test]
fn printed_terms_read_back_the_same() {
    let mut reader = Reader::new();
    for seed in 0..3000 {
        let mut writer = Writer { rng: Rng::with_seed(seed), bound: Vec::new(), basic: false };
        let written = writer.proposition(2 + seed as usize % 4);
        let first = reader.read(&written);
        let text = first.text.unwrap_or_else(|| panic!("{written}: {}", first.error.unwrap()));
        let second = reader.read(&text);
        assert_eq!(second.error, None, "{written}\nprinted as {text}");
        assert_eq!(
            second.normal.map(|term| nameless(&term)),
            first.normal.map(|term| nameless(&term)),
            "{text}"
        );
        assert_eq!((second.text.unwrap(), second.notes), (text, Vec::new()));
    }
}

#[test]
fn no_parenthesis_or_ascription_is_needless() {
    let mut reader = Reader::new();
    for seed in 0..500 {
        let written =
            Writer { rng: Rng::with_seed(seed), bound: Vec::new(), basic: true }.proposition(4);
        let text = reader.read(&written).text.unwrap();
        let (term, mut open) = (reader.term(&text), Vec::new());
        for (at, bracket) in text.match_indices(['(', ')']) {
            if bracket == "(" {
                open.push(at);
                continue;
            }
            let start = open.pop().unwrap();
            let (before, inner, after) = (&text[..start], &text[start + 1..at], &text[at + 1..]);
            let ascribed = TYPES.iter().find_map(|ty| inner.strip_suffix(&format!(" : {}", ty.0)));
            // Lean itself is stricter than our reader about a negative exponent, and about
            // the order in which `⁻¹` learns its type.
            if ascribed.is_some() && text.contains("⁻¹")
                || inner.starts_with('-') && before.ends_with("^ ")
            {
                continue;
            }
            // `∃ x, p ↔ q ↔ r` ends where it does only because `↔` does not chain.
            if inner.contains('↔') && after.contains('↔') {
                continue;
            }
            let shorter = match ascribed {
                Some(value) => format!("{before}({value}){after}"),
                None => format!("{before} {inner} {after}"),
            };
            assert_ne!(reader.term(&shorter), term, "{text}\ncould be\n{shorter}");
        }
    }
}

#[test]
fn terms_without_signatures_print_as_lean_too() {
    let goal =
        "(goal g (vars (n ℕ)) (term (< ℤ (↑ ℕ ℤ (nat.succ (+ ℕ n (# 1 ℕ)))) (neg ℤ (# 2 ℤ)))))";
    let run = Folder::with(&[("goal.sexp", goal)]).run("normalize --rules goal.sexp goal.sexp");
    assert_eq!(run.stdout, "g: (↑(nat.succ (n + 1)) : ℤ) < -2\n");
}
