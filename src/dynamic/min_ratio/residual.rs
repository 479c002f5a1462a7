//! A flow on the undirected edges of a [`Multigraph`](crate::dynamic::Multigraph), and the supplies that it leaves
//! unrouted. All amounts are in [fixed point](super::fixed).

use super::fixed::to_fixed;
use crate::graph::{Edge, Side};
use crate::number::Wide;

/// An edge with less than 2⁻²⁰ of its capacity left counts as full, or paths could carry ever less.
const FULL_BITS: u32 = 20;
/// What counts as negligible is set this many bits below what is tolerated, so that it seldom has to fall.
const SPARE_BITS: u32 = 8;

#[derive(Clone, Debug)]
pub(super) struct GradientFlow {
    /// By edge, one more than the position of its flow in `flows`, or 0. Few edges of a dense graph carry any.
    positions: Vec<u32>,
    /// From tail to head.
    flows: Vec<Wide>,
    /// If this is `Some`, it lists the edges whose flow is added to.
    pub changed: Option<Vec<u32>>,
    /// By node; negative for a deficit.
    excess: Vec<Wide>,
    /// An excess or a deficit up to this size is not routed.
    pub negligible: Wide,
    /// The nodes with an excess, and those with a deficit, among some that have none. The latest are
    /// last, so the two ends of an update meet each other.
    pending: [Vec<u32>; 2],
    is_pending: [Vec<bool>; 2],
}

impl GradientFlow {
    pub fn new(node_count: usize) -> Self {
        Self {
            positions: Vec::new(),
            flows: Vec::new(),
            changed: None,
            excess: vec![Wide::ZERO; node_count],
            negligible: Wide::ZERO,
            pending: Default::default(),
            is_pending: [(); 2].map(|()| vec![false; node_count]),
        }
    }

    /// At least the number of nodes with an excess or a deficit.
    pub fn pending_count(&self) -> usize {
        self.pending[0].len() + self.pending[1].len()
    }

    #[inline]
    pub fn flow(&self, edge: u32) -> Wide {
        match self.positions.get(edge as usize) {
            None | Some(0) => Wide::ZERO,
            Some(&position) => self.flows[position as usize - 1],
        }
    }

    #[inline]
    fn flow_mut(&mut self, edge: u32) -> &mut Wide {
        if edge as usize >= self.positions.len() {
            self.positions.resize(edge as usize + 1, 0);
        }
        if self.positions[edge as usize] == 0 {
            self.flows.push(Wide::ZERO);
            self.positions[edge as usize] = self.flows.len() as u32;
        }
        &mut self.flows[self.positions[edge as usize] as usize - 1]
    }

    /// What `node` has to send, on the source's side, or to receive, on the sink's. It may be negative.
    #[inline]
    pub fn need(&self, side: Side, node: u32) -> Wide {
        side.signed(self.excess[node as usize])
    }

    #[inline]
    pub fn supply(&mut self, node: u32, amount: Wide) {
        self.excess[node as usize] += amount;
        for side in Side::BOTH {
            if self.need(side, node) > self.negligible
                && !std::mem::replace(&mut self.is_pending[side as usize][node as usize], true)
            {
                self.pending[side as usize].push(node);
            }
        }
    }

    /// From now on, no node is left with an excess or a deficit of more than `most`.
    pub fn tolerate(&mut self, most: Wide) {
        if most < self.negligible {
            self.negligible = most >> SPARE_BITS;
            (0..self.excess.len() as u32).for_each(|node| self.supply(node, Wide::ZERO));
        }
        self.negligible = self.negligible.max(most >> SPARE_BITS);
    }

    /// Leaves `node` out of the pairs until it is supplied again.
    pub fn set_aside(&mut self, node: u32) {
        for is_pending in &mut self.is_pending {
            is_pending[node as usize] = false;
        }
    }

    /// A node with an excess, and one with a deficit, neither of which is negligible.
    pub fn next_pair(&mut self) -> Option<[u32; 2]> {
        let mut next = |side: Side| loop {
            let &node = self.pending[side as usize].last()?;
            if self.is_pending[side as usize][node as usize] && self.need(side, node) > self.negligible {
                return Some(node);
            }
            self.is_pending[side as usize][node as usize] = false;
            self.pending[side as usize].pop();
        };
        let [excess, deficit] = Side::BOTH.map(&mut next);
        Some([excess?, deficit?])
    }

    /// What `edge` can still carry away from `node`, if it may carry `limit` times its weight.
    #[inline]
    pub fn capacity(&self, edge: Edge, node: u32, limit: f64) -> Wide {
        let (capacity, flow) = (to_fixed(limit * edge.weight), self.flow(edge.id));
        let left = capacity - if edge.ends.tail == node { flow } else { -flow };
        if left > capacity >> FULL_BITS { left } else { Wide::ZERO }
    }

    /// Sends `amount` along `edge` away from `node`. The caller moves the excess.
    #[inline]
    pub fn push(&mut self, edge: Edge, node: u32, amount: Wide) {
        let flow = self.flow_mut(edge.id);
        *flow += if edge.ends.tail == node { amount } else { -amount };
        if let Some(changed) = &mut self.changed {
            changed.push(edge.id);
        }
    }

    /// Gives what `edge` carries beyond `capacity` back to its ends.
    #[inline]
    pub fn clamp(&mut self, edge: Edge, capacity: f64) {
        let flow = self.flow(edge.id);
        if flow != Wide::ZERO {
            let kept = flow.clamp(-to_fixed(capacity), to_fixed(capacity));
            *self.flow_mut(edge.id) = kept;
            self.supply(edge.ends.tail, flow - kept);
            self.supply(edge.ends.head, kept - flow);
        }
    }
}
