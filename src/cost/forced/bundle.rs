//! The cost of the arcs between two nodes, as a convex function of their net flow.

use std::ops::Range;

use crate::graph::Ends;
use crate::number::Signed;

/// An arc that has been taken off.
pub(super) struct ForcedArc<T> {
    pub arc: u32,
    pub ends: Ends,
    pub cost: T,
    pub capacity: T,
    pub flow: T,
}

/// The arcs between `node` and its parent. Those into the node start full, so that emptying one sends flow up, as filling
/// one of the others does. They are sorted by their *slope*, the cost of a unit sent up.
pub(super) struct Bundle<T> {
    pub node: u32,
    pub arcs: Range<usize>,
    /// What it sends up, beyond what passes through its whole chain.
    pub amount: T,
}

/// A range of flows through a chain, in which each unit has the same cost.
pub(super) struct Segment<T> {
    pub flows: Range<T>,
    pub slope: T,
}

impl<T: Signed> Bundle<T> {
    pub fn slope(&self, arc: &ForcedArc<T>) -> T {
        if arc.ends.tail == self.node { arc.cost } else { -arc.cost }
    }

    /// The least flow through its chain that it allows.
    fn least_through(&self, arcs: &[ForcedArc<T>]) -> T {
        let entering = arcs[self.arcs.clone()].iter().filter(|arc| arc.ends.head == self.node);
        entering.fold(-self.amount, |sum, arc| sum - arc.capacity)
    }

    /// Carries this much `through` its chain as cheaply as can be. Returns how little and how much the parent's potential
    /// may lie above the node's, or `None` if the flow does not fit.
    pub fn fill(&self, arcs: &mut [ForcedArc<T>], through: T) -> Option<[T; 2]> {
        let (mut left, far) = (through - self.least_through(arcs), T::power_of_two(T::BITS - 1));
        let [mut least, mut most] = [-far, far];
        for arc in &mut arcs[self.arcs.clone()] {
            let sent = left.clamp(T::ZERO, arc.capacity);
            if sent > T::ZERO {
                least = self.slope(arc);
            }
            if sent < arc.capacity {
                most = most.min(self.slope(arc));
            }
            arc.flow = if arc.ends.tail == self.node { sent } else { arc.capacity - sent };
            left -= sent;
        }
        (left == T::ZERO).then_some([least, most])
    }
}

/// The cost of a chain is the sum of its bundles'. Returns the flow through it that is nearest to 0, and the segments, none
/// of which has that flow inside. If no flow fits, some bundle refuses that one.
pub(super) fn in_series<T: Signed>(chain: &[Bundle<T>], arcs: &[ForcedArc<T>]) -> (T, Vec<Segment<T>>) {
    let far = T::power_of_two(T::BITS - 1);
    // Where the slope changes, and by how much.
    let (mut least, mut most, mut bends) = (-far, far, vec![(T::ZERO, T::ZERO)]);
    for bundle in chain {
        let (mut through, mut slope) = (bundle.least_through(arcs), T::ZERO);
        least = least.max(through);
        for arc in &arcs[bundle.arcs.clone()] {
            bends.push((through, bundle.slope(arc) - slope));
            (through, slope) = (through + arc.capacity, bundle.slope(arc));
        }
        most = most.min(through);
    }
    bends.push((most, T::ZERO));
    bends.sort_unstable();
    let (mut slope, mut segments) = (T::ZERO, Vec::new());
    for pair in bends.windows(2) {
        slope += pair[0].1;
        if least <= pair[0].0 && pair[0].0 < pair[1].0 && pair[1].0 <= most {
            segments.push(Segment { flows: pair[0].0..pair[1].0, slope });
        }
    }
    (T::ZERO.max(least).min(most), segments)
}
