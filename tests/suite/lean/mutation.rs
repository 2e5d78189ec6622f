//! Changing one token of a statement changes what is read, or the statement is refused.

use std::collections::HashMap;

use uncast::{Options, Session};

use crate::support::BUNDLED;

const CONTEXT: &str = "(m n : ℕ) (z w : ℤ) (x y : ℝ) (f g : ℕ → ℝ) (s t : Finset ℕ) (l k : List ℕ) \
                       (hm : 0 < m) (hn : 0 < n)";

/// Statements, known and unknown. A word `a¦b` stands for one of its alternatives.
const SHAPES: &[&str] = &[
    "( m¦n : ℤ¦ℚ¦ℝ ) +¦-¦* n¦2 <¦≤¦= 3¦4",
    "foo¦bar¦A.foo ( m¦n : ℤ¦ℚ¦Baz ) hm¦hn¦( by simp ) = x¦y",
    "z¦w + Real.arsinh¦Real.foo x¦y = m¦n /¦- 2¦3",
    "∀¦∃ i¦m ∈ s¦t , f¦g i <¦≤ x¦y",
    "∑'[L]¦∑'[M]¦∑' i , f¦g i = x¦y",
    "⨆¦⨅ i ∈ s¦t , f¦g i ≤ 1¦2",
    "∫⁻¦⨍⁻ i in s¦t , f¦g i ∂ volume¦count = 0¦1",
    "( match m¦n with | 0¦1 => x¦y | _ => f¦g m ) = x¦y",
    "{ val := m¦n , property := hm¦hn : Foo¦Bar } .val¦.1 = m¦n",
    "x¦y ⊛¦⊚ ( m¦n : ℝ¦ℂ ) ∧¦∨ z¦w < m¦n",
    "@foo ℕ¦ℤ inst¦other m¦n = l¦k",
    "foo ( a¦b := m¦n ) = x¦y",
    "Nat.find ( show ∃ i , m¦n < i by simp ) = 1¦2",
    "( fun i : ℕ¦ℤ => ( i : ℝ¦ℂ ) ) = ( fun _ => x¦y )",
    "let a := m¦n ; let b := 1¦2 ; a = z¦w",
    "( l¦k ) [ m¦n ]?¦]! .foo¦.bar = 0¦1",
];

/// All that is read of a statement, or `None` if it is refused.
fn reading(session: &mut Session, statement: &str) -> Option<String> {
    let text = statement.replace(" .", ".").replace(") [", ")[");
    let input = BUNDLED.statement(&format!("{CONTEXT} : {text}")).next()?;
    session.normalize(&input, &Options::default()).input
}

#[test]
fn statements_that_differ_in_one_token_are_read_apart() {
    let (mut random, mut session) = (fastrand::Rng::with_seed(7), Session::new());
    let (mut seen, mut tried) = (HashMap::new(), 0);
    for shape in SHAPES {
        let shape = shape.replace("( by simp )", "(by␣simp)");
        let words: Vec<Vec<&str>> = shape.split(' ').map(|it| it.split('¦').collect()).collect();
        for _ in 0..4 {
            let chosen: Vec<&str> = words.iter().map(|it| it[random.usize(..it.len())]).collect();
            for (at, word) in words.iter().enumerate() {
                for other in word {
                    let mutant = [&chosen[..at], &[other], &chosen[at + 1..]].concat();
                    let mutant = mutant.join(" ").replace('␣', " ");
                    tried += 1;
                    if let Some(read) = reading(&mut session, &mutant) {
                        let first = seen.entry(read).or_insert_with(|| mutant.clone());
                        assert_eq!(*first, mutant);
                    }
                }
            }
        }
    }
    assert!(seen.len() > tried / 5, "only {} of {tried} are read", seen.len());
}
