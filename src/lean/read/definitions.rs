//! Digests of what a goal's own file, or its row's header, has declared before it.
//!
//! Two goals may read alike and differ in meaning, since the body of a definition or an instance is
//! never elaborated. So each definition gets a digest of its text, of the scope that it stands in,
//! and of the digests of all that it may name. Names are compared by their last parts: after
//! `def Nat.foo`, any `n.foo` counts as a use. That can only keep equal goals apart.

use super::uses::last_part;
use crate::lean::parse::ast::Command;
use crate::lean::parse::{Parser, names_in};
use crate::lean::scope::{Scope, digest};

/// Cloning it takes constant time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions {
    /// The digest of the declarations whose names have this last part.
    named: imbl::HashMap<Box<str>, u64>,
    /// The digest of the commands that act without being named, such as instances and notations.
    ambient: u64,
}

impl Definitions {
    /// Records the command that `parser` stands at.
    pub(super) fn record(&mut self, parser: &Parser, scope: &Scope) {
        let text = parser.rest();
        let extends_syntax = || {
            ["macro", "syntax", "elab", "deriving", "unif_hint"].iter().any(|it| text.contains(it))
        };
        let name = match parser.clone().command() {
            Ok(Command::Declaration(heading)) if heading.is_instance() => None,
            Ok(Command::Declaration(heading)) => match heading.keyword {
                "theorem" | "lemma" | "example" => return,
                _ => heading.name,
            },
            Ok(Command::Attribute(attributes, _)) if attributes.instance => None,
            Ok(Command::Notation(..) | Command::Export(_)) => None,
            Ok(Command::Done) if extends_syntax() => None,
            _ => return,
        };
        let variables = scope.variables.iter().map(|variable| &*variable.text);
        let texts = || variables.clone().chain([text]);
        let reached = self.reached(texts().chain(scope.active()));
        let own = texts().fold(reached ^ scope.digest(), digest);
        let slot = match name {
            Some(name) => self.named.entry(last_part(name).into()).or_default(),
            None => &mut self.ambient,
        };
        *slot = digest(*slot, &own.to_string());
    }

    /// One digest of all that `texts` may depend on, whatever their order. 0 if there is nothing.
    pub fn reached<'t>(&self, texts: impl Iterator<Item = &'t str>) -> u64 {
        let names = texts.flat_map(names_in).flat_map(|name| name.split('.'));
        let mut digests: Vec<u64> =
            names.filter_map(|name| self.named.get(name).copied()).collect();
        digests.sort_unstable();
        digests.dedup();
        digests.into_iter().fold(self.ambient, |all, next| digest(all, &next.to_string()))
    }
}
