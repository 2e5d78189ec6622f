//! Lean in the fences of Markdown, and in the messages of a chat.

use serde_json::{Value, json};

use crate::support::{Folder, Run, assert_contains, lines};

const OLD: &str = "theorem t (n : ℕ) : (n : ℤ) < 3 := by\n  sorry";
const NEW: &str = "theorem t (n : ℕ) : n < 3 := by\n  sorry";

fn rewritten(row: &Value, words: &str) -> (Value, Run) {
    let run = Run::of(
        &mut Folder::with(&[]).command(&format!("normalize -o - {words}")),
        &row.to_string(),
    );
    (lines(&run.stdout).pop().unwrap_or_default(), run)
}

#[test]
fn a_theorem_is_written_back_inside_any_fence() {
    for page in [
        "```lean\n@\n```",
        "Here is `(n : ℤ)` (really):\n\n```lean4\nimport Mathlib\n\n@\n```\n\nThat's all.",
        "# Title\n\n~~~ Lean\n@\n~~~\n",
        "Complete this:\n```lean4\n@",
        "Sure: ```lean\n@```",
        "```\n@\n```",
        "@\n```\nThe prompt has opened the fence.",
        "```python\ntheorem = 1\n```\n````lean\n/-- ``` is a fence. -/\n@\n````\n```lean\nlinarith\n```",
        "/-- For example:\n```lean\nexample (k : ℕ) : (k : ℤ) = 1 := sorry\n```\n-/\n@",
    ] {
        for ending in ["\n", "\r\n"] {
            let [old, new] = [OLD, NEW].map(|it| page.replace('@', it).replace('\n', ending));
            let (row, run) = rewritten(&json!({"goal": old}), "");
            assert_eq!((row, run.status), (json!({"goal": new}), 0), "{}", run.stderr);
            if !page.starts_with("/--") {
                assert_eq!(Folder::with(&[("a.md", &old)]).run("normalize a.md -o -").stdout, new);
            }
        }
    }
}

#[test]
fn a_fence_sees_the_declarations_of_those_before_it_and_knows_its_line() {
    let page = "Let\n```lean\ndef f (n : ℕ) : ℕ := n\n```\nThen\n```lean\ntheorem a : (f 1 : ℝ) < 2 := sorry\n```\n\
                with the goal\n```\nk : ℕ\n⊢ ↑k < (3 : ℝ)\n```\n";
    let folder = Folder::with(&[("a.md", page)]);
    for run in [
        folder.run("normalize --format json a.md"),
        Run::of(&mut folder.command("normalize --format json"), page),
    ] {
        let found: Vec<_> =
            run.records().iter().map(|it| json!([it["line"], it["text"]])).collect();
        assert_eq!(found, [json!([7, "f 1 < 2"]), json!([11, "k < 3"])]);
    }
}

#[test]
fn the_messages_of_a_chat_are_read_by_their_number_or_all_together() {
    let chat = |theorem| {
        let message = |role, content: &str| json!({"role": role, "content": content});
        let answer = format!("Here it is.\n```lean\n{theorem}\n```");
        json!({"messages": [message("user", "State that n is small."), message("assistant", &answer)]})
    };
    for words in [
        "",
        "--field messages.content",
        "--field messages.1.content",
        "--field messages.-1.content",
    ] {
        let (row, run) = rewritten(&chat(OLD), words);
        assert_eq!((row, run.status), (chat(NEW), 0), "{words}: {}", run.stderr);
    }
    let mut longer = chat(OLD);
    longer["messages"]
        .as_array_mut()
        .unwrap()
        .extend([json!({"tool": 1}), json!({"content": "n = 3"})]);
    assert_contains(&rewritten(&longer, "").1.stderr, "1 goal in");
    assert_contains(&rewritten(&chat(OLD), "--field messages.0.content").1.stderr, "prose");
    assert_contains(&rewritten(&chat(OLD), "--field messages.2.content").1.stderr, "no text in");
}
