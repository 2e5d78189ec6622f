//! Adds untagged theorems to the rules of a goal, when `push --with` or a saved proof names them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Input;
use crate::error::Result;
use crate::lean::Untagged;
use crate::theory::Theory;

/// How many theorems that earlier goals named may stay in the extended theory.
const MAX_LEFTOVER: usize = 64;

/// A theory with some untagged theorems added. It is reused from one goal to the next, because a
/// worker loses its caches whenever the theory changes.
#[derive(Default)]
pub(crate) struct ExtendedTheory {
    base: Arc<Theory>,
    extended: Arc<Theory>,
    added: BTreeMap<String, Untagged>,
}

impl ExtendedTheory {
    /// Returns `input` with the theorems of these `names` added to its theory, unless they are
    /// rules already.
    pub fn of<'i, 'n>(
        &mut self,
        input: &'i Input,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Result<Cow<'i, Input>> {
        // A name means the project's theorem, even where a bundled lemma restates that.
        let theory = &input.theory;
        let is_missing =
            |name: &&str| theory.named(name).iter().all(|&id| theory.is_supplement(id));
        let missing = names.into_iter().filter(is_missing);
        let named: BTreeMap<&str, _> =
            missing.map(|name| (name, Untagged::named(input.theorems(), name))).collect();
        // The same name can mean another theorem at another place in the file.
        let is_stale = |(name, theorem): (&&str, &Option<Untagged>)| {
            self.added.get(*name).is_some_and(|added| Some(added) != theorem.as_ref())
        };
        let has_other_base = !Arc::ptr_eq(&self.base, &input.theory);
        let is_crowded = self.added.len() > MAX_LEFTOVER + named.len();
        if has_other_base || is_crowded || named.iter().any(is_stale) {
            let base = input.theory.clone();
            let extended = input.theory.clone();
            *self = Self { base, extended, added: BTreeMap::new() };
        }
        for (name, theorem) in named {
            if let Some(theorem) = theorem.filter(|_| !self.added.contains_key(name)) {
                let added = theorem.add_to(Arc::make_mut(&mut self.extended), name);
                if theory.named(name).is_empty() {
                    added.map_err(|error| error.within(format!("`{name}` cannot rewrite")))?;
                }
                self.added.insert(name.to_owned(), theorem);
            }
        }
        Ok(match self.added.is_empty() {
            true => Cow::Borrowed(input),
            false => Cow::Owned(Input { theory: self.extended.clone(), ..input.clone() }),
        })
    }
}
