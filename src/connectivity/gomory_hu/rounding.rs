//! One rounding for all flows in a part, where its floats span more than a word holds.
//!
//! The cuts of a tree fit together only if they are minimum under the same capacities. So a flow must not round for
//! itself, as it does elsewhere. The widest path between two nodes gives their cut within a factor of the edge count m, and
//! a heaviest spanning forest has all those paths. If their widths are close enough, one rounding serves every pair. If
//! not, the part is split at the cut of the narrowest pair, whose rounding is too fine to matter to any other.

use petgraph::unionfind::UnionFind;

use super::part::Part;
use crate::graph::NONE;
use crate::number::{Capacity, Scale, Width};

/// Rounding changes a cut between members by a share of at most 2^-`PRECISION`.
const PRECISION: i32 = 60;

/// Two members, and the width of the widest path between them.
#[derive(Clone, Copy)]
struct Bottleneck {
    members: [u32; 2],
    width: f64,
}

impl<C: Capacity> Part<C> {
    /// The capacities for its flows. If no rounding serves them all, they come with the pair to split first.
    pub fn capacities(&self) -> (Vec<C>, Option<[u32; 2]>) {
        let fits = |capacities: &[C]| Width::holding(Scale::exact(capacities).bits + 1).is_some();
        let exact: Vec<C> = self.edges.iter().map(|edge| edge.capacity).collect();
        if fits(&exact) {
            return (exact, None);
        }
        let bottlenecks = self.bottlenecks();
        let (widest, narrowest) = (bottlenecks.first(), bottlenecks.last());
        let [most, least] = [widest, narrowest].map(|found| found.map_or(1.0, |found| found.width));
        let count_bits = (self.edges.len().ilog2() + 1) as i32;
        // No minimum cut has an edge as large as the ceiling.
        let (unit, ceiling) =
            (libm::ilogb(least) - PRECISION - count_bits, libm::scalbn(most, count_bits + 1));
        let round = |capacity: &C| match Scale::float(*capacity) {
            0.0 | f64::INFINITY => *capacity,
            value => C::from(round_up(value.min(ceiling), unit)).unwrap_or(*capacity),
        };
        let rounded: Vec<C> = exact.iter().map(round).collect();
        if fits(&rounded) { (rounded, None) } else { (exact, narrowest.map(|found| found.members)) }
    }

    /// The finite, positive bottlenecks between members, the widest first, by Kruskal's algorithm.
    fn bottlenecks(&self) -> Vec<Bottleneck> {
        let mut edges = self.edges.clone();
        edges.sort_unstable_by(|a, b| Scale::float(b.capacity).total_cmp(&Scale::float(a.capacity)));
        let (mut trees, mut found) = (UnionFind::<u32>::new(self.nodes.len()), Vec::new());
        // By the root of a tree, one of its members.
        let mut member: Vec<u32> = (0..self.member_count as u32).collect();
        member.resize(self.nodes.len(), NONE);
        for edge in edges {
            let roots = [edge.ends.tail, edge.ends.head].map(|node| trees.find_mut(node));
            let (members, width) = (roots.map(|root| member[root as usize]), Scale::float(edge.capacity));
            if trees.union(roots[0], roots[1]) {
                member[trees.find_mut(roots[0]) as usize] = members[0].min(members[1]);
                if !members.contains(&NONE) && width > 0.0 && width.is_finite() {
                    found.push(Bottleneck { members, width });
                }
            }
        }
        found
    }
}

/// The next multiple of 2^`unit`. It rounds up, so that no positive capacity becomes 0.
fn round_up(value: f64, unit: i32) -> f64 {
    let is_a_multiple = libm::ilogb(value) - unit >= f64::MANTISSA_DIGITS as i32;
    if is_a_multiple { value } else { libm::scalbn(libm::scalbn(value, -unit).ceil().max(1.0), unit) }
}
