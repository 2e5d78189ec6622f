//! `--shard` with `-o`: the outputs together hold all of the input, each part once.

use super::inputs::in_each_format;
use crate::support::Folder;

#[test]
fn each_row_is_in_one_shard_whatever_it_holds() {
    let old = ["(n : ℕ) : (n : ℤ) < 1", "", "def f := 1", "⊢ True\n\nk : ℕ\n⊢ ↑k < (2 : ℤ)", ")"];
    let new = ["(n : ℕ) : n < 1", "", "def f := 1", "⊢ True\n\nk : ℕ\n⊢ k < 2", ")"];
    let (folder, shards) = (Folder::with(&[]), [&[new[0], new[2], new[4]][..], &[new[1], new[3]]]);
    for (index, shard) in shards.into_iter().enumerate() {
        for ((name, text), (_, expected)) in
            in_each_format(&old).into_iter().zip(in_each_format(shard))
        {
            folder.write(name, text);
            let written =
                folder.run(&format!("normalize {name} -o - --shard {}/2", index + 1)).stdout;
            let renumbered = (0..shard.len()).fold(written, |text, at| {
                text.replace(&format!("r{}", 2 * at + index), &format!("r{at}"))
            });
            assert_eq!(renumbered, expected, "{name}");
        }
    }
}

#[test]
fn shards_of_a_folder_take_whole_files_and_those_of_a_file_its_theorems() {
    let theorem = |name, term| format!("theorem {name} (n : ℕ) : {term} < 3 := sorry\n");
    let [old, new] = ["(n : ℤ)", "n"].map(|term| ["a", "b"].map(|name| theorem(name, term)));
    let text = format!("import Mathlib\n{}", old.concat());
    let folder = Folder::with(&[("in/A.lean", &text), ("in/B.lean", &old[1])]);
    assert_eq!(folder.run("normalize in -o out --shard 2/2").status, 0);
    assert!(folder.read("out/B.lean") == new[1] && !folder.path("out/A.lean").exists());
    assert_eq!(
        folder.run("normalize in/A.lean -o - --shard 2/2").stdout,
        format!("import Mathlib\n{}", new[1])
    );
    assert_eq!(
        folder.run("dedupe in/A.lean -o - --shard 1/2").stdout,
        format!("import Mathlib\n{}", old[0])
    );
}
