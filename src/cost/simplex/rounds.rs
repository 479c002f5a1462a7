//! Pivots that leave the potentials alone.
//!
//! In a long or a hub-shaped network, most cycles are short, but a pivot moves a large subtree, and so its potentials. A *round*
//! prices all arcs once, and then tries the improving ones, each by adding up the costs on its cycle. One pass renews the potentials.

use super::Simplex;
use super::pricing::Candidate;
use crate::cost::network::CostNetwork;
use crate::graph::NONE;
use crate::number::Signed;
use crate::policy::costs::SHORT_CYCLE;

impl<T: Signed> Simplex<T> {
    /// Its walks cost at most about as much as its pricing.
    pub(super) fn round(&mut self, network: &CostNetwork<T>) {
        let mut improving = self.pricing.all_improving(&self.tree.potentials);
        let (mut costs, limit) = (self.tree.costs_to_parents(), self.tree.work + network.ends.len() as u64);
        while !improving.is_empty() && self.tree.work < limit {
            // The best arcs mostly close the same long cycle, which the first of them settles.
            let entering = improving.swap_remove(self.random.below(improving.len() as u32) as usize);
            let Candidate { tail, head, cost } = self.pricing.candidates[entering as usize];
            let mut slope = cost;
            let length = self.tree.walk(head, tail, u64::MAX, |node, _, is_upward| {
                slope += if is_upward { costs[node as usize] } else { -costs[node as usize] };
            });
            if slope >= T::ZERO {
                continue;
            } else if length > SHORT_CYCLE {
                self.lengthen_step(network, entering, slope, &mut costs);
            }
            if let Some(exchange) = self.augment(network, entering) {
                let (mut node, mut cost) =
                    (exchange.new_top, if exchange.new_top == tail { cost } else { -cost });
                // The path from the new top to the old one turns round.
                while node != NONE {
                    cost = -std::mem::replace(&mut costs[node as usize], cost);
                    node = if node == exchange.top { NONE } else { self.tree.links[node as usize].parent };
                }
                self.tree.move_subtree(exchange);
            }
        }
        self.tree.set_potentials(&costs);
        self.rounds += 1;
    }
}
