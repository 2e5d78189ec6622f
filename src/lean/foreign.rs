//! Recognizes text that is not Lean 4, and says what it is likely to be.
//!
//! The reader makes whatever it does not know opaque. So it would accept `Show that x is even` as
//! an unknown function with four arguments, and a corpus of prose would look like one without
//! casts.

use rustc_hash::FxHashSet;

use super::fault::{Fault, Outcome};
use super::parse::{Word, names_bound_in, words};

/// The namespaces of Lean 3's mathlib that statements use most. Lean 4 spells them with a capital.
const LEAN_3_NAMESPACES: [&str; 12] = [
    "nat",
    "int",
    "rat",
    "real",
    "nnreal",
    "complex",
    "zmod",
    "finset",
    "fintype",
    "set",
    "polynomial",
    "function",
];

/// The extensions by which a single word is taken for the path of a file.
const FILE_EXTENSIONS: [&str; 11] =
    ["lean", "json", "jsonl", "csv", "tsv", "parquet", "sexp", "txt", "md", "gz", "zst"];

/// The names that `text` binds, as far as its words tell.
pub(super) fn variables<'t>(text: &'t str, words: &[Word<'t>]) -> FxHashSet<&'t str> {
    let mut variables = names_bound_in(text);
    // Only a binder of the signature counts: in a proof, `(h : P)` is a use of `h`.
    let signature = words.iter().take_while(|word| word.text != ":=").enumerate();
    for (open, _) in signature.filter(|(_, word)| matches!(word.text, "(" | "{" | "⦃")) {
        let names = words[open + 1..].iter().take_while(|word| word.is_name);
        if words.get(open + 1 + names.clone().count()).is_some_and(|word| word.text == ":") {
            variables.extend(names.map(|word| word.text));
        }
    }
    variables
}

/// Why `text`, which is neither a command nor a proof state, is not a statement either. `None` if
/// it may be one. `is_declared` tells whether a name means something at its place.
pub(super) fn why_no_statement(text: &str, is_declared: impl Fn(&str) -> bool) -> Option<String> {
    let text = text.trim();
    let words: Vec<Word> = words(text, None).collect();
    let variables = variables(text, &words);
    let is_known = |name: &str| {
        variables.contains(name.split('.').next().unwrap_or(name)) || is_declared(name)
    };
    let first_line = text.lines().next().unwrap_or_default();
    let shown =
        format!("{first_line:.60}{}", if first_line.chars().nth(60).is_some() { "…" } else { "" });
    let is_one_word = text.chars().all(|it| it.is_alphanumeric() || "_.-/\\:~'#".contains(it));
    if is_one_word && !words.iter().any(|word| word.is_name && is_known(word.text)) {
        let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
        return Some(
            match FILE_EXTENSIONS.contains(&extension) || text.matches(['/', '\\']).count() > 1 {
                true => {
                    format!("`{shown}` looks like the path of a file; Lean text is needed here")
                }
                false => format!("`{shown}` looks like a name or a label, and not a statement"),
            },
        );
    }
    is_prose(text, &words, is_known).then(|| format!("`{shown}` looks like prose, and not Lean 4"))
}

/// Whether `text` looks like natural language or LaTeX: it has a run of plain words that are not
/// known names, or it ends like a sentence, or it is in another script.
fn is_prose(text: &str, words: &[Word], is_known: impl Fn(&str) -> bool) -> bool {
    let is_word = |word: &Word| {
        let mut letters = word.text.chars();
        let is_spelled =
            letters.next().is_some_and(char::is_alphabetic) && letters.all(char::is_lowercase);
        word.is_name && is_spelled && !is_known(word.text)
    };
    let is_long = |word: &&Word| word.text.chars().nth(1).is_some();
    let has_phrase = |length: usize| {
        let is_phrase =
            |run: &[Word]| run.iter().all(is_word) && run.iter().filter(is_long).count() > 1;
        words.windows(length).any(is_phrase)
    };
    let is_sentence =
        words.first().filter(is_long).is_some_and(is_word) && text.ends_with(['.', '?']);
    let has_latex = ["\\frac", "\\(", "^{"].iter().any(|it| text.contains(it))
        || text.matches('$').count() > 1 && !text.contains(" $ ");
    // Lean's names have Latin and Greek letters. These are Cyrillic, Arabic, Indic and East Asian.
    let has_other_script = text
        .contains(|it| matches!(it, '\u{400}'..='\u{1cff}' | '\u{3040}'..='\u{d7ff}'))
        && !text.contains(['"', '«'])
        && !text.contains("--")
        && !text.contains("/-");
    let has_binder = text.starts_with([':', '∀', '∃'])
        || text.starts_with(['(', '{', '[']) && text.contains(" :");
    has_other_script
        || is_sentence
        || !has_binder && (has_latex || has_phrase(3) || words.len() == 2 && has_phrase(2))
}

/// Refuses a goal in Lean 3. It would otherwise pass for Lean 4 with many unknown names.
pub(super) fn refuse_lean_3(text: &str, is_declared: impl Fn(&str) -> bool) -> Outcome<()> {
    let names_namespace =
        |(dot, _): (usize, &str)| LEAN_3_NAMESPACES.iter().any(|it| text[..dot].ends_with(it));
    // Nearly all goals pass this test, which needs no tokens.
    if !text.contains("begin") && !text.match_indices('.').any(names_namespace) {
        return Ok(());
    }
    let words: Vec<Word> = words(text, None).collect();
    let variables = variables(text, &words);
    // A printed goal lists its variables without brackets, so a word that stands alone may be one.
    let alone: FxHashSet<&str> = words.iter().map(|word| word.text).collect();
    let is_old_name = |word: &Word| {
        word.text.split_once('.').is_some_and(|(first, _)| {
            LEAN_3_NAMESPACES.contains(&first)
                && !alone.contains(first)
                && !is_declared(first)
                && !is_declared(word.text)
        })
    };
    let block = words.windows(2).find(|pair| pair[0].text == ":=" && pair[1].text == "begin");
    let block = block.filter(|_| !variables.contains("begin") && !is_declared("begin"));
    let mut statement = words.iter().take_while(|word| word.text != ":=");
    match statement.find(|word| is_old_name(word)).or(block.map(|pair| &pair[1])) {
        Some(word) => {
            let cause = format!("`{:.40}` is Lean 3, and uncast reads only Lean 4", word.text);
            Err(Fault::new(word.span, cause))
        }
        None => Ok(()),
    }
}
