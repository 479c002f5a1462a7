//! One rounding for all flows in a part, where its floats span more than a word holds.
//!
//! The cuts of a tree fit together only if they are minimum under the same capacities. So a flow must not round for
//! itself, as it does elsewhere. The widest path between two nodes gives their cut within a factor of the edge count m.
//! If the widths of all those paths are close enough, one rounding serves every pair. If
//! not, the part is split at the cut of the narrowest pair, whose rounding is too fine to matter to any other.

use super::part::Part;
use crate::graph::{Edges, Ends, widest_first};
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
        let by_width = |one: &&Bottleneck, other: &&Bottleneck| one.width.total_cmp(&other.width);
        let (widest, narrowest) = (bottlenecks.iter().max_by(by_width), bottlenecks.iter().min_by(by_width));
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

    /// Pairs each member with the next that [`widest_first`] visits, and keeps the pairs of finite, positive width. Any
    /// other two members have the least width of the pairs between them in that order, so no such width is missed.
    fn bottlenecks(&self) -> Vec<Bottleneck> {
        let (ends, widths): (Vec<Ends>, Vec<f64>) =
            self.edges.iter().map(|edge| (edge.ends, Scale::float(edge.capacity))).unzip();
        let edges = Edges::new(self.nodes.len(), ends.into(), false, false);
        // With width 0, a member serves as a root only when no arc leads to a new node.
        let members = (0..self.member_count as u32).map(|member| (member, 0.0));
        let (mut found, mut last) = (Vec::new(), Bottleneck { members: [0; 2], width: 0.0 });
        for (node, width) in widest_first(&edges, &widths, members) {
            last.width = last.width.min(width);
            if (node as usize) < self.member_count {
                last.members = [last.members[1], node];
                found.extend((last.width > 0.0 && last.width.is_finite()).then_some(last));
                last.width = f64::INFINITY;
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
