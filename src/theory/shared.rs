//! Collections that are cheap to clone, and cheap to add to afterwards.
//!
//! Every goal of a file holds a clone of the theory, and the file goes on adding declarations. Each
//! collection here has two parts. The `flat` part is an ordinary collection, which grows while it
//! has one owner, as it does while the rules load. Whatever is added after the first clone goes
//! into the `later` part, a persistent collection that clones share.

use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A list that can only grow.
#[derive(Clone, Debug)]
pub(crate) struct List<T> {
    flat: Arc<Vec<T>>,
    later: imbl::Vector<Arc<T>>,
}

impl<T> List<T> {
    pub fn len(&self) -> usize {
        self.flat.len() + self.later.len()
    }

    pub fn push(&mut self, item: T) {
        match Arc::get_mut(&mut self.flat).filter(|_| self.later.is_empty()) {
            Some(flat) => flat.push(item),
            None => self.later.push_back(Arc::new(item)),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> + DoubleEndedIterator {
        self.since(0)
    }

    /// Its items from `start` on.
    pub fn since(&self, start: usize) -> impl ExactSizeIterator<Item = &T> + DoubleEndedIterator {
        (start..self.len()).map(|index| &self[index])
    }

    /// Whether this list is `earlier`, or a clone of `earlier` to which items have been added.
    pub fn extends(&self, earlier: &Self) -> bool {
        let is_last =
            |last| self.later.get(earlier.later.len() - 1).is_some_and(|it| Arc::ptr_eq(it, last));
        Arc::ptr_eq(&self.flat, &earlier.flat) && earlier.later.last().is_none_or(is_last)
    }
}

impl<T> std::ops::Index<usize> for List<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        self.flat.get(index).unwrap_or_else(|| &self.later[index - self.flat.len()])
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self { flat: Arc::new(Vec::from_iter(items)), later: imbl::Vector::new() }
    }
}

impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut items = serializer.serialize_seq(Some(self.len()))?;
        self.iter().try_for_each(|item| items.serialize_element(item))?;
        items.end()
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

pub(crate) trait Key: Clone + Eq + Hash {}

impl<K: Clone + Eq + Hash> Key for K {}

/// A map whose `later` part takes precedence over its `flat` part.
#[derive(Clone)]
pub(crate) struct Map<K, V> {
    flat: Arc<FxHashMap<K, V>>,
    later: imbl::HashMap<K, V>,
}

impl<K: Key, V: Clone> Map<K, V> {
    pub fn is_empty(&self) -> bool {
        self.flat.is_empty() && self.later.is_empty()
    }

    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let later = if self.later.is_empty() { None } else { self.later.get(key) };
        later.or_else(|| self.flat.get(key))
    }

    /// Its values, in no particular order.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        let earlier = self.flat.iter().filter(|(key, _)| !self.later.contains_key(*key));
        earlier.map(|(_, value)| value).chain(self.later.values())
    }

    pub fn insert(&mut self, key: K, value: V) {
        match Arc::get_mut(&mut self.flat).filter(|_| self.later.is_empty()) {
            Some(flat) => flat.insert(key, value),
            None => self.later.insert(key, value),
        };
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { flat: Arc::default(), later: imbl::HashMap::new() }
    }
}

impl<K, V> std::fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Map").finish_non_exhaustive()
    }
}

impl<K: Key + Serialize, V: Serialize> Serialize for Map<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut pairs = serializer.serialize_map(Some(self.flat.len() + self.later.len()))?;
        for (key, value) in self.flat.iter().chain(&self.later) {
            pairs.serialize_entry(key, value)?;
        }
        pairs.end()
    }
}

impl<'de, K: Key + Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Map<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self { flat: Arc::new(FxHashMap::deserialize(deserializer)?), ..Self::default() })
    }
}

/// A map with any number of values for a key.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct MultiMap<K: Key, V> {
    /// Each value, with the position of the previous value of the same key: one linked list a key.
    values: List<(V, Option<u32>)>,
    /// For each key, the position of its latest value.
    latest: Map<K, u32>,
}

impl<K: Key, V> MultiMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.latest.is_empty()
    }

    pub fn add(&mut self, key: K, value: V) {
        self.values.push((value, self.latest.get(&key).copied()));
        self.latest.insert(key, self.values.len() as u32 - 1);
    }

    /// The values of `key`, latest first.
    pub fn get<'s, Q: Eq + Hash + ?Sized>(
        &'s self,
        key: &Q,
    ) -> impl Iterator<Item = &'s V> + use<'s, K, V, Q>
    where
        K: Borrow<Q>,
    {
        let at = |position: Option<u32>| Some(&self.values[position? as usize]);
        std::iter::successors(at(self.latest.get(key).copied()), move |it| at(it.1)).map(|it| &it.0)
    }
}

impl<K: Key, V> Default for MultiMap<K, V> {
    fn default() -> Self {
        Self { values: List::default(), latest: Map::default() }
    }
}
