//! Reads a `lakefile.lean` without running it.
//!
//! Such a file is a program, but nearly all of them only fill in fields:
//!
//! ```lean
//! abbrev strict := #[⟨`autoImplicit, false⟩]
//! package shop where leanOptions := strict
//! require tools from ".." / "tools"
//! @[default_target] lean_lib Shop where
//!   srcDir := "src"
//!   globs := #[.submodules `Shop]
//! ```
//!
//! The tokens are cut into commands at their keywords, and a command into its fields. In a field's
//! value, the name of one of the file's definitions stands for that definition's tokens.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::{
    AUTO_IMPLICIT, Glob, Globs, Lakefile, Name, Options, Required, Target, auto_implicit_in,
};
use crate::lean::parse::{Word, words};

/// The words that start a command, in Lean or in Lake's language.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "@[", "package", "require", "lean_lib", "lean_exe", "def", "abbrev", "meta", "open", "section", "end",
    "script", "target", "extern_lib", "input_file", "input_dir", "post_update", "module_facet",
    "library_facet", "package_facet", "instance", "structure", "inductive", "theorem", "run_cmd",
];
/// The most tokens that definitions may add to one value.
const EXPANDED_TOKENS: usize = 10_000;

type Tokens<'t> = &'t [Word<'t>];

struct Program<'t> {
    text: &'t str,
    /// The value of each `def` and `abbrev` so far.
    definitions: FxHashMap<&'t str, Tokens<'t>>,
    lakefile: Lakefile,
}

impl Lakefile {
    /// What the text of a `lakefile.lean` says plainly.
    pub fn from_lean(text: &str) -> Self {
        let tokens: Vec<Word> = words(text, None).collect();
        let mut program =
            Program { text, definitions: FxHashMap::default(), lakefile: Self::default() };
        let mut previous: Tokens = &[];
        for command in tokens.chunk_by(|before, word| !starts_command(before, word)) {
            program.command(command, previous);
            previous = command;
        }
        program.lakefile
    }
}

fn starts_command(before: &Word, word: &Word) -> bool {
    KEYWORDS.contains(&word.text) && !matches!(before.text, "`" | ".")
}

/// The contents of a string literal.
fn string(token: &str) -> Option<String> {
    let inside = token.strip_prefix('"')?.strip_suffix('"')?;
    Some(inside.replace("\\\\", "\\"))
}

/// The name that an identifier or a string gives.
fn name(token: &str) -> Name {
    string(token).unwrap_or_else(|| token.to_owned()).into()
}

/// The tokens of the value of `field` in a command, after `where` or within braces.
fn value_of<'t>(command: Tokens<'t>, field: &str) -> Option<Tokens<'t>> {
    let is_field = |at: usize| command.get(at + 1).is_some_and(|next| next.text == ":=");
    let start = 2 + (0..command.len()).find(|&at| command[at].text == field && is_field(at))?;
    let mut depth = 0;
    let end = (start..command.len()).find(|&at| {
        let text = command[at].text;
        depth += i32::from(text.ends_with(['(', '[', '{', '⟨']));
        depth -= i32::from(text.starts_with([')', ']', '}', '⟩']));
        depth < 0 || depth == 0 && (matches!(text, "," | ";") || is_field(at))
    });
    Some(&command[start..end.unwrap_or(command.len())])
}

/// The path that strings joined by `/` spell, unless anything else goes into it.
fn path(value: &[&str]) -> Option<PathBuf> {
    let is_plain = |token: &str| {
        matches!(token, "/" | "(" | ")" | "⟨" | "⟩" | ":" | "__dir__")
            || matches!(token.trim_start_matches("System."), "FilePath" | "FilePath.mk")
    };
    value.iter().filter(|token| !is_plain(token)).map(|token| string(token)).collect()
}

/// The globs in a list such as ``#[`A, `B.+, .submodules `C]``, unless anything else goes into it.
fn globs(value: &[&str]) -> Option<Vec<Glob>> {
    let mut globs = Vec::new();
    for item in value.split(|&token| matches!(token, "," | "++")) {
        let is_bracket = |token: &&str| matches!(*token, "#[" | "[" | "]" | "(" | ")");
        let item: Vec<&str> = item.iter().copied().filter(|token| !is_bracket(token)).collect();
        if item.is_empty() {
            continue;
        }
        let quote = item.iter().position(|&token| token == "`")?;
        let written = item[quote + 1..].concat();
        let constructor = item[..quote].concat();
        globs.push(match constructor.rsplit('.').next() {
            Some("" | "one") => written.into(),
            Some("submodules") => Glob::Submodules(written.into()),
            Some("andSubmodules") => Glob::AndSubmodules(written.into()),
            _ => return None,
        });
    }
    Some(globs)
}

fn names(value: &[&str]) -> Option<Vec<Name>> {
    let name = |glob| if let Glob::One(name) = glob { Some(name) } else { None };
    globs(value)?.into_iter().map(name).collect()
}

impl<'t> Program<'t> {
    /// Reads a `command`. The `previous` one may be its attributes, or its condition.
    fn command(&mut self, command: Tokens<'t>, previous: Tokens) {
        let [keyword, first, ..] = command else { return };
        match keyword.text {
            "def" | "abbrev" => {
                let start = command.iter().position(|word| word.text == ":=");
                self.definitions.extend(start.map(|start| (first.text, &command[start + 1..])));
            }
            "package" => {
                self.lakefile.src_dir = self.field(command, "srcDir", path).unwrap_or_default();
                self.lakefile.packages_dir = self.field(command, "packagesDir", path);
                self.lakefile.options = self.options(command);
            }
            "require" => {
                let is_conditional = previous.last().is_some_and(|word| word.text == "then");
                let required = Required { is_conditional, ..self.required(&command[1..]) };
                self.lakefile.require.push(required);
            }
            "lean_lib" | "lean_exe" => {
                let target = self.target(name(first.text), command);
                if previous.iter().any(|word| word.text == "default_target") {
                    self.lakefile.default_targets.push(target.name.clone());
                }
                match keyword.text {
                    "lean_lib" => self.lakefile.libraries.push(target),
                    _ => self.lakefile.executables.push(target),
                }
            }
            _ => {}
        }
    }

    fn target(&mut self, name: Name, command: Tokens<'t>) -> Target {
        Target {
            name,
            src_dir: self.field(command, "srcDir", path).unwrap_or_default(),
            roots: self.field(command, "roots", names),
            root: self.field(command, "root", |value| names(value)?.pop()),
            globs: Globs::Many(self.field(command, "globs", globs).unwrap_or_default()),
            options: self.options(command),
        }
    }

    /// Reads `"scope" / name @ version from source with options`, where all but the name is optional.
    /// The source is a path, or `git url @ revision / folder`.
    fn required(&mut self, tokens: Tokens<'t>) -> Required {
        let has_scope = tokens.len() > 2 && tokens[1].text == "/";
        let name = name(tokens[if has_scope { 2 } else { 0 }].text);
        let mut required = Required { name, ..Required::default() };
        let Some(from) = tokens.iter().position(|word| word.text == "from") else {
            return required;
        };
        let source =
            tokens[from + 1..].split(|word| word.text == "with").next().unwrap_or_default();
        if source.first().is_some_and(|word| word.text == "git") {
            let slash = source.iter().position(|word| word.text == "/");
            required.sub_dir = slash.and_then(|at| self.read(&source[at + 1..], "require", path));
        } else {
            required.path = self.read(source, "require", path);
        }
        required
    }

    fn options(&self, command: Tokens<'t>) -> Options {
        let fields = ["leanOptions", "weakLeanArgs", "moreLeanArgs"];
        let values = fields.iter().filter_map(|field| value_of(command, field));
        let tokens: Vec<&str> = values.flat_map(|value| self.expanded(value)).collect();
        let setting = |at: usize| match tokens[at..] {
            [option, ",", value, ..] if option.trim_start_matches("weak.") == AUTO_IMPLICIT => {
                Some(value == "true" || tokens[at + 2..].starts_with(&[".", "ofBool", "true"]))
            }
            _ => auto_implicit_in(&string(tokens[at])?),
        };
        Options { auto_implicit: (0..tokens.len()).rev().find_map(setting) }
    }

    /// The value of a `field` of `command`, if it is given and `parse` understands it.
    fn field<T>(
        &mut self,
        command: Tokens<'t>,
        field: &str,
        parse: impl Fn(&[&str]) -> Option<T>,
    ) -> Option<T> {
        self.read(value_of(command, field)?, field, parse)
    }

    /// Parses the `value` of a `field`. One that is not understood is recorded as computed.
    fn read<T>(
        &mut self,
        value: Tokens<'t>,
        field: &str,
        parse: impl Fn(&[&str]) -> Option<T>,
    ) -> Option<T> {
        let start = value.first()?.span.start;
        let parsed = parse(&self.expanded(value));
        if parsed.is_none() {
            let line = 1 + self.text[..start].matches('\n').count();
            self.lakefile.computed.push((line, field.to_owned()));
        }
        parsed
    }

    /// `value`, with the tokens of each definition in the place of its name.
    fn expanded(&self, value: Tokens<'t>) -> Vec<&'t str> {
        let mut left: Vec<&str> = value.iter().rev().map(|word| word.text).collect();
        let mut expanded = Vec::new();
        let mut added = 0;
        while let Some(token) = left.pop() {
            let is_quoted = expanded.last() == Some(&"`");
            match self.definitions.get(token).filter(|_| !is_quoted && added < EXPANDED_TOKENS) {
                Some(definition) => {
                    added += definition.len();
                    left.extend(definition.iter().rev().map(|word| word.text));
                }
                None => expanded.push(token),
            }
        }
        expanded
    }
}
