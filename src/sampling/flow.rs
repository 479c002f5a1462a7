//! A flow on few edges of a list, and what a result asks of it.

use crate::graph::{Bits, Ends, Successors};
use crate::number::Word;
use crate::residual::{Carried, Network};

pub(crate) struct ThinFlow<W: Word> {
    pub value: W::Sum,
    /// In order of the edges.
    pub carried: Vec<Carried<W>>,
    pub(super) is_carrying: Bits,
    /// What the sources reach in the last sample.
    pub(super) reached: Bits,
}

impl<W: Word> ThinFlow<W> {
    /// The flow on `edge` in one direction.
    #[inline]
    pub fn along(&self, edge: u32, is_reversed: bool) -> W {
        if !self.is_carrying.contains(edge) {
            return W::ZERO;
        }
        let carried = self.carried[self.carried.partition_point(|carried| carried.edge < edge)];
        if carried.is_reversed == is_reversed { carried.amount } else { W::ZERO }
    }

    /// What the sources reach in the residual graph of the whole `network`. The cut that proved the flow
    /// may lie beyond that.
    pub fn source_side(&self, network: &Network<W>) -> Bits {
        let is_new = |node: u32| !self.reached.contains(node);
        let edges = (0..)
            .zip(&network.capacity[..])
            .map(|(edge, &capacity)| (edge, network.edges.ends.get(edge), capacity));
        let arcs = edges.filter(|(_, ends, _)| is_new(ends.tail) || is_new(ends.head)).flat_map(
            |(edge, ends, capacity)| {
                let (forward, backward) = (self.along(edge, false), self.along(edge, true));
                let can_return = forward > W::ZERO || !network.edges.directed && backward < capacity;
                [(forward < capacity).then_some(ends), can_return.then_some(ends.reversed())]
            },
        );
        let onward = arcs.flatten().filter(|ends: &Ends| is_new(ends.head));
        if onward.clone().all(|ends| is_new(ends.tail)) {
            return self.reached.clone();
        }
        Successors::of_arcs(network.edges.node_count, onward).reach(self.reached.clone())
    }
}
