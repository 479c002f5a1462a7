//! From an engine's potentials to the least ones that are exact and not negative.
//!
//! A node's potential is then the most that a residual path from it saves. Dijkstra's algorithm finds those paths, since
//! the engine's potentials make all lengths nonnegative.

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::network::{Optimum, Prices};
use crate::graph::Csr;
use crate::number::Signed;

impl<T: Signed> Optimum<T> {
    pub fn least_potentials(&self) -> Vec<T> {
        let Prices { ref potentials, shift } = self.prices;
        // Scaled reduced costs may be -1, so add 1 to each arc. On a simple path that adds up to under `2^shift`, which the
        // final rounding removes.
        let slack = T::from(u32::from(shift > 0));
        let entering = (0..).zip(&self.ends).flat_map(|(arc, ends)| {
            let forward = (!self.is_full.contains(arc)).then_some((ends.head, arc));
            forward.into_iter().chain((self.flows[arc as usize] > T::ZERO).then_some((ends.tail, arc)))
        });
        let entering = Csr::new(potentials.len(), entering);

        // A key is the length of the best path from a node, plus the node's potential.
        let (mut keys, mut heap) =
            (potentials.clone(), QuaternaryHeapOfIndices::with_index_bound(potentials.len()));
        (0..).zip(potentials).for_each(|(node, &key)| heap.push(node, key));
        while let Some((node, key)) = heap.pop() {
            for &arc in entering.row(node) {
                let (ends, cost) = (self.ends[arc as usize], self.costs[arc as usize] << shift);
                let (tail, cost) = if ends.head == node { (ends.tail, cost) } else { (ends.head, -cost) };
                let length = cost + potentials[tail as usize] - potentials[node as usize] + slack;
                if tail != node && key + length < keys[tail as usize] {
                    keys[tail as usize] = key + length;
                    heap.decrease_key_or_push(&tail, key + length);
                }
            }
        }
        let round_up = |saved: T| (saved + T::power_of_two(shift) - T::from(1)) >> shift;
        potentials.iter().zip(keys).map(|(&potential, key)| round_up(potential - key)).collect()
    }
}
