//! The global minimum cut: the least capacity out of any set of nodes but none and all.
//!
//! An undirected graph is contracted while that goes fast. A growing source takes what is left, and
//! digraphs. A digraph whose nodes have as much capacity in as out counts as undirected, since its cuts are half those.

mod contraction;
mod growth;
mod queue;
mod result;
mod shape;

pub use self::result::{GlobalCut, GlobalCutStats};
use self::shape::{Best, Shape};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, Snapshot};
use crate::number::{Capacity, Numbers, Scale, Wide, Width, Word};
use crate::policy::cuts::SCANS_PER_SINK;
use crate::progress::Monitor;

impl<N: Copy, E: Copy, C: Capacity> GlobalCut<N, E, C> {
    pub(super) fn new(snapshot: Snapshot<N, E, C>, monitor: &mut Monitor<'_>) -> Result<Self, Error> {
        let Snapshot { catalog, ends, values } = snapshot;
        let (indices, ends) = catalog.without_holes(&ends);
        let shape = Shape { node_count: indices.len(), ends: &ends, directed: catalog.directed };
        let (capacities, mut stats) = (Numbers::of(&values), GlobalCutStats::default());
        drop(values);
        let (Cut { side, edges, capacity }, scale) = shape.least_cut(capacities, &mut stats, monitor)?;
        let side = Bits::of(catalog.node_bound(), side.iter().map(|node| indices[node as usize]));
        Ok(Self { capacity: scale.decode(capacity)?, catalog, side, edges, stats })
    }
}

struct Cut {
    side: Bits,
    /// Those that leave `side`.
    edges: Vec<u32>,
    capacity: Wide,
}

impl Shape<'_> {
    /// Also returns the scale of the cut's capacity.
    fn least_cut(
        self,
        mut capacities: Numbers,
        stats: &mut GlobalCutStats,
        monitor: &mut Monitor<'_>,
    ) -> Result<(Cut, Scale), Error> {
        if self.node_count < 2 {
            return Err(Error::TooFewNodes);
        }
        let mut scale = capacities.exact_scale();
        if let (None, Numbers::F64(values)) = (Width::holding(scale.bits), &mut capacities) {
            scale = self.rounding_scale(values)?;
        }
        // The type has to hold twice the sum of all capacities.
        let cut = match scale.bits + (self.ends.len() + 1).ilog2() + 3 {
            ..64 => self.least_cut_in::<u64>(&capacities.encode(scale), stats, monitor),
            64..128 => self.least_cut_in::<i128>(&capacities.encode(scale), stats, monitor),
            _ => self.least_cut_in::<Wide>(&capacities.encode(scale), stats, monitor),
        };
        Ok((cut?, scale))
    }

    fn least_cut_in<S: Word>(
        self,
        capacities: &[S],
        stats: &mut GlobalCutStats,
        monitor: &mut Monitor<'_>,
    ) -> Result<Cut, Error> {
        let side = self.least_side(capacities, stats, monitor)?;
        let leaves = |ends: Ends| side.contains(ends.tail) && !side.contains(ends.head);
        let crossing = (0..)
            .zip(self.ends)
            .filter(|&(_, &ends)| leaves(ends) || !self.directed && leaves(ends.reversed()));
        let edges: Vec<u32> = crossing.map(|(edge, _)| edge).collect();
        let capacity = edges.iter().fold(S::ZERO, |sum, &edge| sum + capacities[edge as usize]).to_wide();
        Ok(Cut { side, edges, capacity })
    }

    fn least_side<S: Word>(
        self,
        capacities: &[S],
        stats: &mut GlobalCutStats,
        monitor: &mut Monitor<'_>,
    ) -> Result<Bits, Error> {
        if self.directed {
            let (mut leaving, mut entering) =
                (vec![S::ZERO; self.node_count], vec![S::ZERO; self.node_count]);
            for (ends, &capacity) in self.ends.iter().zip(capacities) {
                leaving[ends.tail as usize] += capacity;
                entering[ends.head as usize] += capacity;
            }
            if leaving != entering {
                let [out_of_one, mut into_one] =
                    [leaving, entering].map(|degrees| Best::of_one_node(&degrees));
                into_one.side = into_one.side.complement(self.node_count);
                let mut best = std::cmp::min_by_key(out_of_one, into_one, |cut| cut.capacity);
                growth::improve(&mut best, self, capacities, SCANS_PER_SINK, stats, monitor)?;
                return Ok(best.side);
            }
        }
        contraction::least_side(self, capacities, stats, monitor)
    }

    /// For floats that no word holds. Let the edges of capacity `least` or more connect the graph, and those above
    /// it not. Then the cut lies between `least` and m times that, and far smaller digits do not matter.
    fn rounding_scale(self, values: &mut [f64]) -> Result<Scale, Error> {
        let mut sorted: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let connects = |&least: &f64| {
            let wide = self.ends.iter().zip(&*values).filter(|&(_, &value)| value >= least);
            Components::new(self.node_count, wide.map(|(&ends, _)| ends), self.directed).count == 1
        };
        match sorted[..sorted.partition_point(connects)].last() {
            Some(&f64::INFINITY) => Err(Error::Unbounded),
            Some(&least) => Ok(Scale::around(least, values.len())),
            // The cut is 0, and depends only on which capacities are.
            None => {
                values.iter_mut().filter(|value| **value > 0.0).for_each(|value| *value = 1.0);
                Ok(Scale::exact(values))
            }
        }
    }
}
