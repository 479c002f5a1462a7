//! A flow on the undirected edges of a [`Multigraph`], and the supplies that it leaves unrouted.

use crate::dynamic::Multigraph;
use crate::graph::{Edge, Side};

/// An edge with less than this share of its capacity left counts as full. Routing what rounding
/// leaves on a full edge would never end.
const FULL: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Residual {
    /// From tail to head.
    flow: Vec<f64>,
    /// Edges whose flow has been added to since [`Self::take_changed`].
    changed: Vec<u32>,
    /// By node; negative for a deficit.
    excess: Vec<f64>,
    /// The nodes with an excess, and those with a deficit, among some that have none. The latest are
    /// last, so the two ends of an update meet each other.
    pending: [Vec<u32>; 2],
    is_pending: [Vec<bool>; 2],
}

impl Residual {
    pub fn new(node_count: usize) -> Self {
        let is_pending = [(); 2].map(|()| vec![false; node_count]);
        Self {
            flow: Vec::new(),
            changed: Vec::new(),
            excess: vec![0.0; node_count],
            pending: Default::default(),
            is_pending,
        }
    }

    pub fn make_room_for(&mut self, graph: &Multigraph) {
        self.flow.resize(graph.edge_bound(), 0.0);
    }

    pub fn flow(&self, edge: u32) -> f64 {
        self.flow[edge as usize]
    }

    pub fn take_changed(&mut self) -> Vec<u32> {
        std::mem::take(&mut self.changed)
    }

    /// What `node` has to send, on the source's side, or to receive, on the sink's. It may be negative.
    #[inline]
    pub fn need(&self, side: Side, node: u32) -> f64 {
        side.signed(self.excess[node as usize])
    }

    pub fn supply(&mut self, node: u32, amount: f64) {
        self.excess[node as usize] += amount;
        for side in Side::BOTH {
            if self.need(side, node) > 0.0
                && !std::mem::replace(&mut self.is_pending[side as usize][node as usize], true)
            {
                self.pending[side as usize].push(node);
            }
        }
    }

    /// Leaves `node` out of the pairs until it is supplied again.
    pub fn set_aside(&mut self, node: u32) {
        for is_pending in &mut self.is_pending {
            is_pending[node as usize] = false;
        }
    }

    /// A node with an excess above `dust`, and one with such a deficit.
    pub fn next_pair(&mut self, dust: f64) -> Option<[u32; 2]> {
        let mut next = |side: Side| loop {
            let &node = self.pending[side as usize].last()?;
            if self.is_pending[side as usize][node as usize] && self.need(side, node) > dust {
                return Some(node);
            }
            self.is_pending[side as usize][node as usize] = false;
            self.pending[side as usize].pop();
        };
        Some([next(Side::Source)?, next(Side::Sink)?])
    }

    /// What `edge` can still carry away from `node`, if it may carry `limit` times its weight.
    #[inline]
    pub fn capacity(&self, edge: Edge, node: u32, limit: f64) -> f64 {
        let (capacity, flow) = (limit * edge.weight, self.flow(edge.id));
        let left = capacity - if edge.ends.tail == node { flow } else { -flow };
        if left > FULL * capacity { left } else { 0.0 }
    }

    /// Sends `amount` along `edge` away from `node`. The caller moves the excess.
    #[inline]
    pub fn push(&mut self, edge: Edge, node: u32, amount: f64) {
        self.flow[edge.id as usize] += if edge.ends.tail == node { amount } else { -amount };
        self.changed.push(edge.id);
    }

    /// Gives what `edge` carries beyond `capacity` back to its ends.
    pub fn clamp(&mut self, edge: Edge, capacity: f64) {
        let flow = &mut self.flow[edge.id as usize];
        let undone = std::mem::replace(flow, flow.clamp(-capacity, capacity)) - *flow;
        if undone != 0.0 {
            self.supply(edge.ends.tail, undone);
            self.supply(edge.ends.head, -undone);
        }
    }
}
