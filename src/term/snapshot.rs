//! A theory's terms, in a form that is cheap to copy.
//!
//! Each goal of a file holds the theory as it is at that goal, and copying all its terms for each
//! goal would be slow. A snapshot is therefore a shared *base* and one *layer* for each declaration
//! since:
//!
//! ```text
//! def f …        base + [f]
//! theorem a …    holds the snapshot base + [f]
//! def g …        base + [f, g]
//! theorem b …    holds the snapshot base + [f, g]
//! ```
//!
//! Code that works with terms needs a *flat* store, with all of them in one arena. A worker copies
//! the base once, and goes from `a` to `b` by adding the layer of `g` to its copy.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use imbl::Vector;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::store::{Layer, Mark, Terms};

/// The most layers that a spare store may drop to be reused. A store that would have to drop more
/// probably serves another file that is being read.
const MAX_DROPPED_LAYERS: usize = 64;
/// The number of spare stores from which on one is reused however many layers it has to drop.
const MAX_SPARES: usize = 8;

#[derive(Debug, Default)]
struct Base {
    terms: Terms,
    /// Flat copies that are not in use. The next declaration is added to one of them.
    spare: Mutex<Vec<(Terms, Layers)>>,
}

/// The layers that a flat store has on top of the base.
#[derive(Debug)]
pub(crate) struct Layers {
    /// Each layer, with the state of the store before it.
    all: Vec<(Arc<Layer>, Mark)>,
    /// The state of the store after the last layer.
    top: Mark,
}

impl Layers {
    /// The length of the prefix that these layers have in common with `others`.
    fn shared(&self, others: &Vector<Arc<Layer>>) -> usize {
        let is_shared = |at: usize| Arc::ptr_eq(&self.all[at].0, &others[at]);
        // A layer is only ever found on top of the same layers, so bisection finds the boundary.
        let mut undecided = 0..self.all.len().min(others.len());
        while !undecided.is_empty() {
            let middle = undecided.start.midpoint(undecided.end);
            if is_shared(middle) { undecided.start = middle + 1 } else { undecided.end = middle }
        }
        undecided.start
    }
}

/// The terms of a theory. It dereferences to a flat store.
///
/// That store is the base itself where possible. If the snapshot has layers, or is changed while it
/// shares its base, the store is a copy, which [`Snapshot::seal`] hands back for reuse.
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

    /// A new flat store with the terms of this snapshot.
    pub fn copy(&self) -> (Terms, Layers) {
        let mut terms = self.base.terms.clone();
        let mut layers = Layers { all: Vec::new(), top: terms.mark() };
        self.update(&mut terms, &mut layers);
        (terms, layers)
    }

    /// Makes a flat store hold the terms of this snapshot. It must have the same base.
    pub fn update(&self, terms: &mut Terms, layers: &mut Layers) {
        let own = self.all_layers();
        let shared = layers.shared(&own);
        layers.top = layers.all.drain(shared..).next().map_or(layers.top, |(_, before)| before);
        terms.truncate(layers.top);
        for layer in (shared..own.len()).map(|at| &own[at]) {
            terms.add_layer(layer);
            layers.all.push((layer.clone(), std::mem::replace(&mut layers.top, terms.mark())));
        }
    }

    /// The layers, with one more for any terms that have been added and not yet sealed.
    fn all_layers(&self) -> Vector<Arc<Layer>> {
        let mut all = self.layers.clone();
        let unsealed = self.flat.get().and_then(|flat| flat.0.layer_since(flat.1.top));
        all.extend(unsealed.map(Arc::new));
        all
    }

    /// Ends a declaration: the terms that it added become a layer.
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

    /// A flat store for this snapshot: the spare that has the fewest layers to drop, or a new copy.
    fn flattened(&self) -> Box<(Terms, Layers)> {
        let mut spare = self.base.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let dropped =
            spare.iter().map(|(_, layers)| layers.all.len() - layers.shared(&self.layers));
        let is_worth_reusing = |dropped| dropped <= MAX_DROPPED_LAYERS || spare.len() >= MAX_SPARES;
        let best = dropped.zip(0..).min().filter(|&(dropped, _)| is_worth_reusing(dropped));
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

    /// Declares a function, and returns all that can be observed of the store afterwards.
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
