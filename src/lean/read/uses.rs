//! Which theorems of a Lean file its later commands name, going by words alone.
//!
//! Names are compared by their last parts, since a use may leave out any namespace that is open.

use std::io::BufRead;

use rustc_hash::FxHashSet;

use super::commands::Commands;
use crate::lean::foreign::variables;
use crate::lean::parse::{Parser, words};

/// The last part of a dotted name: `le` for `Nat.le`.
pub(crate) fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

#[derive(Default)]
pub(crate) struct Uses {
    pub imports: Vec<String>,
    /// The file's theorems.
    pub declared: FxHashSet<String>,
    /// The theorems that a later command names.
    pub used: FxHashSet<String>,
    /// The other names that its commands use, which may be theorems of other files.
    pub foreign: FxHashSet<String>,
}

impl Uses {
    pub fn of<'a>(reader: Box<dyn BufRead + Send + 'a>) -> Self {
        let mut uses = Self::default();
        for piece in Commands::new(super::lines("", reader)) {
            let imports = Parser::new(&piece.text, 0).header().imports;
            uses.imports.extend(imports.into_iter().map(|import| import.module));
            uses.add_command(&piece.text);
        }
        uses
    }

    /// Notes the theorem that a command declares, and the names that it uses.
    fn add_command(&mut self, text: &str) {
        let words: Vec<_> = words(text, None).collect();
        let keyword = words.iter().position(|word| matches!(word.text, "theorem" | "lemma"));
        let variables = variables(text, &words);
        let own_name = keyword.map(|at| at + 1);
        for (_, word) in
            words.iter().enumerate().filter(|&(at, it)| it.is_name && Some(at) != own_name)
        {
            let is_variable = |&(at, part): &(usize, &str)| at == 0 && variables.contains(part);
            for (_, part) in word.text.split('.').enumerate().filter(|it| !is_variable(it)) {
                let set =
                    if self.declared.contains(part) { &mut self.used } else { &mut self.foreign };
                if !set.contains(part) {
                    set.insert(part.to_owned());
                }
            }
        }
        let name = own_name.and_then(|at| words.get(at));
        self.declared.extend(name.map(|name| last_part(name.text).to_owned()));
    }
}
