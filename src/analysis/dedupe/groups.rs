//! Groups goals by their fingerprints. Only names and places are stored, never the goals
//! themselves.

use std::collections::BTreeMap;
use std::collections::hash_map::{Entry, HashMap};

use super::Fingerprint;
use crate::error::Place;

#[derive(Default)]
pub(crate) struct Groups {
    first: HashMap<Fingerprint, FirstGoal>,
    /// For each group with more than one goal, the ids of its goals, by the number of the group.
    repeated: BTreeMap<usize, Vec<Box<str>>>,
}

/// The first goal of a group.
pub(crate) struct FirstGoal {
    number: usize,
    pub id: Box<str>,
    pub place: Place,
}

impl Groups {
    pub fn is_empty(&self) -> bool {
        self.first.is_empty()
    }

    pub fn has(&self, fingerprint: Fingerprint) -> bool {
        self.first.contains_key(&fingerprint)
    }

    /// Adds a goal, and returns the number of its group, counted from 1. If the group existed
    /// already, also returns its first goal.
    pub fn add(
        &mut self,
        id: &str,
        place: &Place,
        hash: Fingerprint,
    ) -> (usize, Option<&FirstGoal>) {
        let number = self.first.len() + 1;
        match self.first.entry(hash) {
            Entry::Vacant(entry) => {
                entry.insert(FirstGoal { number, id: id.into(), place: place.clone() });
                (number, None)
            }
            Entry::Occupied(entry) => {
                let first = &*entry.into_mut();
                let ids =
                    self.repeated.entry(first.number).or_insert_with(|| vec![first.id.clone()]);
                ids.push(id.into());
                (first.number, Some(first))
            }
        }
    }

    /// The groups of more than one goal, in the order of their first.
    pub fn repeated(&self) -> impl ExactSizeIterator<Item = &[Box<str>]> {
        self.repeated.values().map(Vec::as_slice)
    }
}
