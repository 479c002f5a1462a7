//! The global minimum cut: the least capacity out of any set of nodes but none and all.
//!
//! An undirected graph is contracted while that goes fast. Hao and Orlin's algorithm takes what is left, and
//! digraphs. A digraph whose nodes have as much capacity in as out counts as undirected, since its cuts are half those.

mod contraction;
mod hao_orlin;
mod layers;
mod local;
mod queue;
mod result;

pub use self::result::{GlobalCut, GlobalCutStats};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, Snapshot};
use crate::number::{Amount, Capacity, Scale, Wide, Width};
use crate::progress::Monitor;

/// The least cut found so far.
struct Best<S> {
    capacity: S,
    /// The nodes that it leaves.
    side: Bits,
}

/// Capacities in a type that holds twice their sum. This keeps the algorithms compiled in this crate.
enum Sums {
    I64(Vec<i64>),
    I128(Vec<i128>),
    Wide(Vec<Wide>),
}

impl<N: Copy, E: Copy, C: Capacity> GlobalCut<N, E, C> {
    pub(super) fn new(snapshot: Snapshot<N, E, C>, monitor: &mut Monitor<'_>) -> Result<Self, Error> {
        let Snapshot { catalog, ends, mut values } = snapshot;
        let (indices, renumbered) = catalog.without_holes(&ends);
        let shape = Shape { node_count: indices.len(), ends: &renumbered, directed: catalog.directed };
        if shape.node_count < 2 {
            return Err(Error::TooFewNodes);
        }
        let mut scale = Scale::exact(&values);
        if Width::holding(scale.bits).is_none() {
            scale = shape.rounding_scale(&mut values)?;
        }
        let sums = match scale.bits + (values.len() + 1).ilog2() + 3 {
            ..64 => Sums::I64(encode(&values, scale)),
            64..128 => Sums::I128(encode(&values, scale)),
            _ => Sums::Wide(encode(&values, scale)),
        };
        let mut stats = GlobalCutStats::default();
        let side = shape.least_side(sums, &mut stats, monitor)?;
        let side = Bits::of(catalog.node_bound(), side.iter().map(|node| indices[node as usize]));

        let leaves = |ends: Ends| side.contains(ends.tail) && !side.contains(ends.head);
        let crossing = (0..)
            .zip(&ends)
            .filter(|&(_, &ends)| leaves(ends) || !catalog.directed && leaves(ends.reversed()));
        let edges: Vec<u32> = crossing.map(|(edge, _)| edge).collect();
        let capacity = edges.iter().fold(Wide::ZERO, |sum, &edge| sum + scale.encode(values[edge as usize]));
        Ok(Self { capacity: scale.decode(capacity)?, catalog, side, edges, stats })
    }
}

fn encode<C: Capacity, S: Amount>(values: &[C], scale: Scale) -> Vec<S> {
    values.iter().map(|&value| S::from_wide(scale.encode(value))).collect()
}

/// A graph of two nodes or more.
#[derive(Clone, Copy)]
struct Shape<'a> {
    node_count: usize,
    ends: &'a [Ends],
    directed: bool,
}

impl Shape<'_> {
    fn least_side(
        self,
        sums: Sums,
        stats: &mut GlobalCutStats,
        monitor: &mut Monitor<'_>,
    ) -> Result<Bits, Error> {
        match sums {
            Sums::I64(capacities) => self.solve(&capacities, stats, monitor),
            Sums::I128(capacities) => self.solve(&capacities, stats, monitor),
            Sums::Wide(capacities) => self.solve(&capacities, stats, monitor),
        }
    }

    fn solve<S: Amount>(
        self,
        capacities: &[S],
        stats: &mut GlobalCutStats,
        monitor: &mut Monitor<'_>,
    ) -> Result<Bits, Error> {
        if self.directed {
            let (mut leaving, mut entering) =
                (vec![S::ZERO; self.node_count], vec![S::ZERO; self.node_count]);
            for (ends, &capacity) in self.ends.iter().zip(capacities) {
                leaving[ends.tail as usize] = leaving[ends.tail as usize] + capacity;
                entering[ends.head as usize] = entering[ends.head as usize] + capacity;
            }
            if leaving != entering {
                let [out_of_one, mut into_one] =
                    [leaving, entering].map(|degrees| Best::of_one_node(&degrees));
                into_one.side = into_one.side.complement(self.node_count);
                let mut best = std::cmp::min_by_key(out_of_one, into_one, |cut| cut.capacity);
                hao_orlin::improve(&mut best, self, capacities, hao_orlin::LOCAL_SCANS, stats, monitor)?;
                return Ok(best.side);
            }
        }
        contraction::least_side(self, capacities, stats, monitor)
    }

    /// For floats that no word holds. Let the edges of capacity `least` or more connect the graph, and those above
    /// it not. Then the cut lies between `least` and m times that, and far smaller digits do not matter.
    fn rounding_scale<C: Capacity>(self, values: &mut [C]) -> Result<Scale, Error> {
        let mut sorted: Vec<f64> =
            values.iter().map(|&value| Scale::float(value)).filter(|&value| value > 0.0).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let connects = |&least: &f64| {
            let wide = self.ends.iter().zip(&*values).filter(|&(_, &value)| Scale::float(value) >= least);
            Components::new(self.node_count, wide.map(|(&ends, _)| ends), self.directed).count == 1
        };
        match sorted[..sorted.partition_point(connects)].last() {
            Some(&f64::INFINITY) => Err(Error::Unbounded),
            Some(&least) => Ok(Scale::around(least, values.len())),
            // The cut is 0, and depends only on which capacities are.
            None => {
                for value in values.iter_mut().filter(|value| !value.is_zero()) {
                    *value = C::from(1).expect("every type holds 1");
                }
                Ok(Scale::exact(values))
            }
        }
    }
}

impl<S: Amount> Best<S> {
    fn of_one_node(degrees: &[S]) -> Self {
        let (node, &capacity) =
            (0..).zip(degrees).min_by_key(|&(_, degree)| degree).expect("there are nodes");
        Self { capacity, side: Bits::of(degrees.len(), [node]) }
    }
}
