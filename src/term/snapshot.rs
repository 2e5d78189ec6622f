//! A theory's terms, in a form that is cheap to copy.
//!
//! Each goal of a file holds the theory as it is at that goal. A snapshot is therefore a shared
//! store and a layer for each declaration since. Whoever works with terms has a flat store of
//! their own, and goes from one snapshot to the next by dropping and adding layers.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use imbl::Vector;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::store::{Layer, Mark, Terms};

/// The most layers that a spare store drops. One with more serves another file that is being read.
const DROPPED: usize = 64;
/// The most spare stores of one base.
const SPARES: usize = 8;

#[derive(Debug, Default)]
struct Base {
    terms: Terms,
    /// Flat copies, for the next declaration to be added to.
    spare: Mutex<Vec<(Terms, Layers)>>,
}

/// The layers of a flat store, each with the mark before it.
#[derive(Debug)]
pub(crate) struct Layers {
    all: Vec<(Arc<Layer>, Mark)>,
    top: Mark,
}

impl Layers {
    /// How many of them `others` starts with.
    fn shared(&self, others: &Vector<Arc<Layer>>) -> usize {
        let is_shared = |&at: &usize| Arc::ptr_eq(&self.all[at].0, &others[at]);
        (0..self.all.len().min(others.len())).rfind(is_shared).map_or(0, |at| at + 1)
    }
}

/// It dereferences to a flat store. Where it has layers, or is shared and is changed, that store
/// is a copy, which [`Snapshot::seal`] gives back.
#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    base: Arc<Base>,
    layers: Vector<Arc<Layer>>,
    flat: OnceLock<Box<(Terms, Layers)>>,
}

impl Snapshot {
    pub fn shares_base(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.base, &other.base)
    }

    /// A flat store of its terms.
    pub fn copy(&self) -> (Terms, Layers) {
        let mut terms = self.base.terms.clone();
        let mut layers = Layers { all: Vec::new(), top: terms.mark() };
        self.update(&mut terms, &mut layers);
        (terms, layers)
    }

    /// Makes a copy of a snapshot with the same base into a copy of this one.
    pub fn update(&self, terms: &mut Terms, layers: &mut Layers) {
        let wanted = self.all_layers();
        let shared = layers.shared(&wanted);
        layers.top = layers.all.drain(shared..).next().map_or(layers.top, |(_, before)| before);
        terms.truncate(layers.top);
        for layer in (shared..wanted.len()).map(|at| &wanted[at]) {
            terms.add_layer(layer);
            layers.all.push((layer.clone(), std::mem::replace(&mut layers.top, terms.mark())));
        }
    }

    fn all_layers(&self) -> Vector<Arc<Layer>> {
        let mut all = self.layers.clone();
        let unsealed = self.flat.get().and_then(|flat| flat.0.layer_since(flat.1.top));
        all.extend(unsealed.map(Arc::new));
        all
    }

    /// Ends a change: what it added becomes a layer.
    pub fn seal(&mut self) {
        let Some((mut terms, mut layers)) = self.flat.take().map(|flat| *flat) else { return };
        if let Some(layer) = terms.layer_since(layers.top).map(Arc::new) {
            self.layers.push_back(layer.clone());
            layers.all.push((layer, std::mem::replace(&mut layers.top, terms.mark())));
        }
        self.base.spare.lock().unwrap_or_else(PoisonError::into_inner).push((terms, layers));
    }

    fn flatten(&self) -> &(Terms, Layers) {
        self.flat.get_or_init(|| self.flattened())
    }

    fn flattened(&self) -> Box<(Terms, Layers)> {
        let mut spare = self.base.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let dropped =
            spare.iter().map(|(_, layers)| layers.all.len() - layers.shared(&self.layers));
        let best = dropped.zip(0..).min().filter(|it| it.0 <= DROPPED || spare.len() >= SPARES);
        let taken = best.map(|(_, at)| spare.swap_remove(at));
        drop(spare);
        let Some((mut terms, mut layers)) = taken else { return Box::new(self.copy()) };
        self.update(&mut terms, &mut layers);
        Box::new((terms, layers))
    }
}

impl Clone for Snapshot {
    fn clone(&self) -> Self {
        Self { base: self.base.clone(), layers: self.all_layers(), flat: OnceLock::new() }
    }
}

impl Deref for Snapshot {
    type Target = Terms;

    fn deref(&self) -> &Terms {
        match self.flat.get() {
            Some(flat) => &flat.0,
            None if self.layers.is_empty() => &self.base.terms,
            None => &self.flatten().0,
        }
    }
}

impl DerefMut for Snapshot {
    fn deref_mut(&mut self) -> &mut Terms {
        if !self.layers.is_empty() || Arc::strong_count(&self.base) > 1 {
            self.flatten();
        }
        match (self.flat.get_mut(), Arc::get_mut(&mut self.base)) {
            (Some(flat), _) => &mut flat.0,
            (None, base) => {
                let base = base.expect("a base that is shared has a flat copy");
                base.spare = Mutex::default();
                &mut base.terms
            }
        }
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Terms::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Snapshot {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut terms = Terms::deserialize(deserializer)?;
        terms.rehash();
        Ok(Self { base: Arc::new(Base { terms, spare: Mutex::default() }), ..Self::default() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Declares a function, and gives all that can be told of the store afterwards.
    fn declare(terms: &mut Terms, name: usize, position: usize) -> (usize, usize, [bool; 3]) {
        let head = terms.constant(&format!("f{name}"));
        terms.fix(head, position);
        let list = terms.list(&[head, head]);
        (list.index(), terms.count(), [1, 2, 3].map(|index| terms.is_fixed(head, index)))
    }

    #[test]
    fn a_copy_follows_any_snapshot_as_if_it_were_built_afresh() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut all = vec![(Snapshot::default(), Terms::default())];
        let (mut copy, mut layers) = all[0].0.copy();
        for _ in 0..300 {
            let (mut snapshot, mut flat) = all[random.usize(..all.len())].clone();
            let (name, position) = (random.usize(..12), random.usize(..3));
            assert_eq!(declare(&mut snapshot, name, position), declare(&mut flat, name, position));
            if random.bool() {
                snapshot.seal();
            }
            all.push((snapshot, flat));
            let (snapshot, flat) = &all[random.usize(..all.len())];
            snapshot.update(&mut copy, &mut layers);
            assert_eq!(declare(&mut copy, name, 0), declare(&mut flat.clone(), name, 0));
        }
    }
}
