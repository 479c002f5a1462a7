//! The dynamic sparsifier of section 4.

mod layers;

use std::collections::HashMap;

pub(crate) use self::layers::{Layers, Rates};
use super::bins::Bins;
use super::{EdgeKey, Keys, Multigraph, Work, checks};
use crate::error::Error;
use crate::graph::{Ends, check_count};
use crate::random::Random;

/// A cut of k nodes has a leverage of k/2 and at least 1, and there are nᵏ such cuts. So it takes 2 ln n draws
/// for each unit of leverage, and where n is small, this many more than ln n to make a miss rare.
const SPARE_DRAWS: f64 = 9.0;

/// A layer brings the leverage down to about one for each node, which gains little on this many bundles.
const FEW_BUNDLES: usize = 3;

/// Samples few arcs of a weighted digraph so that, with high probability, one leaves every cut that
/// is not too one-sided (Definition 9 and Theorem 10 of the paper).
///
/// Parallel and opposite arcs of about one weight make a bundle. The graph of the bundles is
/// decomposed into expanders, the edges between those are decomposed again, and so on. A bundle is
/// sampled by its weight, over the lesser degree of its ends in its expander, and over the spectral gap
/// that was found for that expander.
///
/// Updates are cheap, and the next sample first brings the decompositions up to date.
///
/// # Example
///
/// ```
/// use petgraph_balanced_flow::dynamic::Sparsifier;
///
/// // A complete digraph, and one node that hangs from it by two arcs.
/// let mut sparsifier = Sparsifier::new(301, 7)?;
/// for (u, v) in (0..300).flat_map(|u| (0..300).map(move |v| (u, v))) {
///     sparsifier.insert_arc(u, v, 1.0)?;
/// }
/// let lifelines = [sparsifier.insert_arc(0, 300, 1.0)?, sparsifier.insert_arc(300, 1, 1.0)?];
/// let sample = sparsifier.sample(2.0)?;
/// assert!(sample.len() < 9_000);
/// assert!(lifelines.iter().all(|arc| sample.contains(arc)));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sparsifier {
    /// An edge for each bundle.
    graph: Multigraph,
    layers: Layers,
    bundle_ids: HashMap<Bundle, u32>,
    /// The arcs of each bundle.
    arcs: Bins,
    keys: Keys,
    /// One more than the largest key.
    arc_bound: u32,
    free: Vec<u32>,
    random: Random,
}

/// What the arcs of a bundle have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Bundle {
    /// The lower node first.
    ends: Ends,
    /// The bits of the power of two nearest to the weight.
    unit: u64,
}

impl Bundle {
    fn of(ends: Ends, weight: f64) -> Self {
        Self {
            ends: ends.min(ends.reversed()),
            unit: (weight * std::f64::consts::SQRT_2).to_bits() >> 52 << 52,
        }
    }
}

impl Sparsifier {
    /// Starts without arcs. `seed` fixes the samples.
    pub fn new(node_count: usize, seed: u64) -> Result<Self, Error> {
        check_count(node_count, "nodes")?;
        let (graph, mut random) = (Multigraph::empty(node_count), Random::new(seed));
        let layers = Layers::new(&graph, FEW_BUNDLES, random.fork());
        let (bundle_ids, arcs, keys) = Default::default();
        Ok(Self { graph, layers, bundle_ids, arcs, keys, arc_bound: 0, free: Vec::new(), random })
    }

    /// Inserts the arc from `tail` to `head`. Its weight is from 1e-30 to 1e30.
    pub fn insert_arc(&mut self, tail: usize, head: usize, weight: f64) -> Result<EdgeKey, Error> {
        let bundle = Bundle::of(
            checks::ends(tail, head, self.graph.node_count())?,
            checks::positive("weight", weight)?,
        );
        check_count(self.arc_bound as usize - self.free.len() + 1, "arcs")?;
        let arc = self.free.pop().unwrap_or(self.arc_bound);
        self.arc_bound = self.arc_bound.max(arc + 1);
        self.place(arc, bundle);
        Ok(self.keys.of(arc))
    }

    /// Deletes an arc.
    pub fn delete_arc(&mut self, arc: EdgeKey) -> Result<(), Error> {
        let (arc, bundle) = self.find(arc)?;
        self.take(arc, bundle);
        self.keys.retire(arc);
        self.free.push(arc);
        Ok(())
    }

    /// Changes an arc's weight, and keeps its key. Sampling ignores directions, so this is also all
    /// that it takes to flip an arc.
    pub fn set_weight(&mut self, arc: EdgeKey, weight: f64) -> Result<(), Error> {
        let (arc, old) = self.find(arc)?;
        let new = Bundle::of(old.ends, checks::positive("weight", weight)?);
        if new != old {
            self.take(arc, old);
            self.place(arc, new);
        }
        Ok(())
    }

    /// Draws O(β n log n) arcs for each layer, in about that time. With high probability, one of
    /// them leaves each set whose outgoing arcs have at least 1/`beta` of the weight of its boundary.
    /// `beta` is at least 1.
    pub fn sample(&mut self, beta: f64) -> Result<Vec<EdgeKey>, Error> {
        if !beta.ge(&1.0) {
            return Err(Error::invalid("beta", beta, "at least 1"));
        }
        let logarithm = libm::log(self.graph.node_count().max(1) as f64);
        let rate = beta * (logarithm + logarithm.max(SPARE_DRAWS));
        let mut sample = Vec::new();
        for draw in self.layers.sample(&self.graph, rate, Rates::Even) {
            let present = self.arcs.ids(draw.edge).len();
            // A bundle in the sample has been drawn at least once.
            let count = (self.random.round(draw.expected.max(1.0)) as usize).min(present);
            for position in 0..count {
                let chosen = position + (self.random.fraction() * (present - position) as f64) as usize;
                self.arcs.swap(draw.edge, [position, chosen]);
            }
            sample.extend(self.arcs.ids(draw.edge)[..count].iter().map(|&arc| self.keys.of(arc)));
            // The layers have counted one arc for each bundle.
            self.layers.work.edges_touched += count as u64 - 1;
        }
        Ok(sample)
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.layers.work()
    }

    /// The arc with this `key`, and its bundle.
    fn find(&self, key: EdgeKey) -> Result<(u32, Bundle), Error> {
        let arc = self.keys.index(key, |arc| self.arcs.bin_of(arc).is_some())?;
        let id = self.arcs.bin_of(arc).expect("the key has been checked");
        Ok((arc, Bundle::of(self.graph.ends(id), self.graph.weight(id) / self.arcs.ids(id).len() as f64)))
    }

    fn place(&mut self, arc: u32, bundle: Bundle) {
        if let Some(&id) = self.bundle_ids.get(&bundle) {
            self.arcs.put(arc, id);
            return self.reweigh(id, bundle);
        }
        let id = self.graph.add_edge(bundle.ends, f64::from_bits(bundle.unit));
        self.bundle_ids.insert(bundle, id);
        self.arcs.put(arc, id);
        if !bundle.ends.is_loop() {
            self.layers.insert(&self.graph, id);
        }
    }

    fn take(&mut self, arc: u32, bundle: Bundle) {
        let id = self.arcs.remove(arc).expect("the arc is in its bundle");
        self.reweigh(id, bundle);
        if self.arcs.ids(id).is_empty() {
            self.bundle_ids.remove(&bundle);
        }
    }

    fn reweigh(&mut self, id: u32, bundle: Bundle) {
        let weight = f64::from_bits(bundle.unit) * self.arcs.ids(id).len() as f64;
        self.layers.reweigh(self.graph.set_weight(id, weight), weight);
    }
}
