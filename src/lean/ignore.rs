//! The comment `-- uncast: ignore KIND, KIND`, which silences findings of `audit` in a declaration.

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
        let mut words =
            directive.unwrap_or_default().split([' ', '\t', ',']).filter(|it| !it.is_empty());
        if words.next() == Some("ignore") {
            // A reason may follow, after a second `--`.
            let kinds: Vec<_> = words.take_while(|&word| word != "--").map(str::to_owned).collect();
            self.is_all |= kinds.is_empty();
            self.kinds.extend(kinds);
        }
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
