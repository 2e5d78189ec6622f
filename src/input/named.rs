//! Adds to a goal's rules the untagged theorems that a user or a saved proof names.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Input;
use crate::error::Result;
use crate::lean::Untagged;
use crate::theory::Theory;

/// The theorems that are kept for later goals, beyond those that one goal names.
const KEPT: usize = 64;

/// The last theory that was extended. Goals that name the same theorems share it, and so share
/// their worker's caches.
#[derive(Default)]
pub(crate) struct Extension {
    base: Arc<Theory>,
    extended: Arc<Theory>,
    added: BTreeMap<String, Untagged>,
}

impl Extension {
    /// `input` under a theory in which each of `names` means what it does at that goal's place.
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
        let wanted: BTreeMap<&str, _> =
            missing.map(|name| (name, Untagged::named(input.theorems(), name))).collect();
        let is_stale = |(name, theorem): (&&str, &Option<Untagged>)| {
            self.added.get(*name).is_some_and(|added| Some(added) != theorem.as_ref())
        };
        if !Arc::ptr_eq(&self.base, &input.theory)
            || self.added.len() > KEPT + wanted.len()
            || wanted.iter().any(is_stale)
        {
            let (base, extended) = (input.theory.clone(), input.theory.clone());
            *self = Self { base, extended, added: BTreeMap::new() };
        }
        for (name, theorem) in wanted {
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
