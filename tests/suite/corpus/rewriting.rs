//! `normalize -o` and `push -o`: the input comes back with its statements changed, and nothing else.

use super::inputs::in_each_format;
use crate::support::{Folder, Run, assert_contains};

/// Texts as they are, and as they become.
const TEXTS: [[&str; 2]; 7] = [
    [
        "theorem a (m n : ℕ) -- ↑ \"é\"\n  (h : (m : ℝ) ≤ n) :\n  /- ℤ -/ (m : ℤ) < n + 1 := by\n",
        "theorem a (m n : ℕ) -- ↑ \"é\"\n  (h : m ≤ n) :\n  /- ℤ -/ m < n + 1 := by\n",
    ],
    ["(k : ℕ) : (k : ℚ) = 2", "(k : ℕ) : k = 2"],
    [
        "case x\r\nk : ℕ\r\n⊢ (↑k : ℝ) < 3\r\n\r\ncase y\r\nk : ℕ\r\n⊢ (↑k : ℝ) < 4",
        "case x\r\nk : ℕ\r\n⊢ k < 3\r\n\r\ncase y\r\nk : ℕ\r\n⊢ k < 4",
    ],
    ["theorem   b (x : ℝ) (h : x>0) : x ≠ 0 := by sorry"; 2],
    ["def f (n : ℕ) : ℤ := n"; 2],
    ["theorem c (n : ℕ) : (0 : ℤ) ≤ n := by positivity"; 2],
    ["a b : ℕ\n⊢ ↑a < ↑b"; 2],
];

#[test]
fn any_corpus_comes_back_in_its_format_and_a_second_run_changes_nothing() {
    let (folder, mut rng) = (Folder::with(&[]), fastrand::Rng::with_seed(4));
    let pairs: Vec<_> = (0..40).map(|_| rng.choice(TEXTS).unwrap()).collect();
    let [old, new] =
        [0, 1].map(|side| in_each_format(&Vec::from_iter(pairs.iter().map(|it| it[side]))));
    for ((name, old), (_, new)) in old.into_iter().zip(new) {
        folder.write(name, old);
        let run = folder.run(&format!("normalize {name} -o out/ --jobs 2"));
        assert_eq!((run.status, &*run.stdout), (0, ""), "{}", run.stderr);
        assert_eq!(folder.read(&format!("out/{name}")), new);
        let again = folder.run(&format!("normalize out/{name} -o -"));
        assert_eq!(again.stdout, new);
        assert_contains(&again.stderr, "; 0 changed");
    }
}

#[test]
fn a_row_keeps_its_escapes_and_what_python_wrote() {
    let row = |text| {
        format!("{{ \"x\":NaN, \"goal\" : \"(n : \\u2115) : {text}\", \"y\": 1.50e0 }}\nbroken")
    };
    let run =
        Run::of(&mut Folder::with(&[]).command("normalize -o -"), &row("(n : \\u2124) \\u2264 3"));
    assert_eq!((run.status, run.stdout), (1, row("n \\u2264 3")));
}

#[test]
fn a_cell_is_quoted_once_it_needs_it() {
    let table = "goal\n(n : ℕ) : ((Finset.sum (Finset.range n) id : ℕ) : ℤ) = 3\n";
    let folder = Folder::with(&[("a.csv", table)]);
    assert_eq!(folder.run("push a.csv -o b.csv").status, 0);
    assert!(folder.read("b.csv").starts_with("goal\n\"(n : ℕ) : "), "{}", folder.read("b.csv"));
    let normal =
        |name| folder.run(&format!("push --format json {name}")).records()[0]["normal"].clone();
    assert_eq!(normal("a.csv"), normal("b.csv"));
}

#[test]
fn files_of_lean_text_keep_their_line_endings_and_their_mark() {
    for (name, texts) in
        [("A.lean", [TEXTS[0], TEXTS[5], TEXTS[0]]), ("a.txt", [TEXTS[2], TEXTS[6], TEXTS[2]])]
    {
        for ending in ["\n", "\r\n", "\r"] {
            let [old, new] = [0, 1].map(|side| {
                let text = texts.map(|pair| pair[side]).join("\n\n").replace("\r\n", "\n");
                format!("\u{feff}{}", text.replace('\n', ending))
            });
            assert_eq!(
                Folder::with(&[(name, &old)]).run(&format!("normalize {name} -o -")).stdout,
                new
            );
        }
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = Folder::with(&[("a.jsonl", "{\"goal\": \"⊢ True\"}\n")]);
    assert_contains(&folder.run("normalize a.jsonl -o b.csv").stderr, "nothing is converted");
    assert_eq!(folder.run("normalize -q a.jsonl -o b.ndjson").stderr, "");
}
