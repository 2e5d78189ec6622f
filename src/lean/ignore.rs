//! The comment `-- uncast: ignore KIND, KIND`, which silences findings of `audit` in a declaration.
//! A reason may follow the list.

use crate::error::{Result, refuse};

/// The kinds of findings that comments silence.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ignored {
    /// Whether a comment names no kind, and so silences all.
    is_all: bool,
    kinds: Vec<String>,
}

impl Ignored {
    /// Adds the kinds that `comment`, the text after a `--`, silences. Most comments silence none.
    pub(super) fn read(&mut self, comment: &str) {
        let directive = comment.trim_start().strip_prefix("uncast:");
        let rest = directive.and_then(|it| it.trim_start().strip_prefix("ignore"));
        let Some(rest) = rest.filter(|it| it.is_empty() || it.starts_with(char::is_whitespace))
        else {
            return;
        };
        let list = rest.split("--").next().unwrap_or_default();
        self.is_all |= list.trim().is_empty();
        for item in list.split(',') {
            let mut words = item.split_whitespace();
            self.kinds.extend(words.next().map(str::to_owned));
            // A word with no comma before it starts the reason.
            if words.next().is_some() {
                break;
            }
        }
    }

    /// Fails if a comment names a kind that is not one of the `known` ones.
    pub fn check(&self, known: &[&str]) -> Result<()> {
        if let Some(kind) = self.kinds.iter().find(|kind| !known.contains(&kind.as_str())) {
            refuse!(
                "`-- uncast: ignore` names `{kind:.40}`, which is no kind of finding\n  hint: the kinds are {}; put a reason after a second `--`",
                known.join(", ")
            );
        }
        Ok(())
    }

    /// What the comments in `text` silence.
    pub(super) fn within(text: &str) -> Self {
        let mut ignored = Self::default();
        text.lines().filter_map(|line| line.split_once("--")).for_each(|(_, it)| ignored.read(it));
        ignored
    }

    /// Adds the kinds that `other` silences.
    pub(super) fn extend(&mut self, other: Self) {
        self.is_all |= other.is_all;
        self.kinds.extend(other.kinds);
    }

    /// Whether findings of this `kind` are silenced.
    pub fn has(&self, kind: &str) -> bool {
        self.is_all || self.kinds.iter().any(|it| it == kind)
    }
}
