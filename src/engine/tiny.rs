//! Edmonds and Karp's shortest augmenting paths, for graphs so small that allocating adjacency arrays
//! would cost more than the search. A set of nodes is one word, and so is a set of edges.

use crate::graph::{Bits, Terminals};
use crate::number::{Amount, Word};
use crate::residual::{Carried, Network};

/// The most nodes and edges that those words hold.
pub(crate) const TINY_NODES: usize = u32::BITS as usize;
pub(crate) const TINY_EDGES: usize = u64::BITS as usize;

pub(crate) struct TinyFlow<W: Word> {
    pub value: W::Sum,
    /// The edges that the searches scanned.
    pub work: u64,
    /// For each edge, the residual capacity along it and against it.
    residuals: Vec<[W; 2]>,
    /// What the sources reach, if the flow is maximum.
    reached: u32,
}

impl<W: Word> TinyFlow<W> {
    /// A maximum flow in a tiny network, or a flow of `wanted` if that is less.
    pub fn new(network: &Network<W>, terminals: &Terminals, wanted: W::Sum) -> Self {
        let both_ways = |&capacity: &W| [capacity, if network.edges.directed { W::ZERO } else { capacity }];
        let mut residuals: Vec<[W; 2]> = network.capacity.iter().map(both_ways).collect();
        // The edges that leave each node and that enter it, and those with residual capacity each way.
        let (mut at, mut open) = ([[0u64; 2]; TINY_NODES], [0u64; 2]);
        // One end of an edge, xor this, is the other.
        let mut across = [0u8; TINY_EDGES];
        for (edge, residuals) in residuals.iter().enumerate() {
            let ends = network.edges.ends.get(edge as u32);
            across[edge] = (ends.tail ^ ends.head) as u8;
            for (way, node) in [ends.tail, ends.head].into_iter().enumerate() {
                at[node as usize][way] |= 1 << edge;
                open[way] |= u64::from(residuals[way] > W::ZERO) << edge;
            }
        }
        let [sources, sinks] = [terminals.sources(), terminals.sinks()]
            .map(|nodes| nodes.iter().fold(0u32, |set, node| set | 1 << node));
        let (mut via, mut value, mut reached) = ([0u8; TINY_NODES + 1], W::Sum::ZERO, sources);
        let mut work = 0;
        while value < wanted {
            let (mut layer, mut scanned) = (sources, sources);
            reached = sources;
            while layer != 0 && reached & sinks == 0 {
                let node = layer.trailing_zeros() as usize;
                let mut edges = at[node][0] & open[0] | at[node][1] & open[1];
                while edges != 0 {
                    let edge = edges.trailing_zeros() as usize;
                    let head = node ^ usize::from(across[edge]);
                    // The spare entry takes the write for a node that is not new, in place of a branch.
                    via[if reached >> head & 1 == 0 { head } else { TINY_NODES }] = edge as u8;
                    reached |= 1 << head;
                    edges &= edges - 1;
                    work += 1;
                }
                layer &= layer - 1;
                if layer == 0 {
                    layer = reached & !std::mem::replace(&mut scanned, reached);
                }
            }
            if reached & sinks == 0 {
                break;
            }
            let mut node = (reached & sinks).trailing_zeros() as usize;
            let path = std::iter::from_fn(move || {
                (sources >> node & 1 == 0).then(|| {
                    let edge = usize::from(via[node]);
                    node ^= usize::from(across[edge]);
                    (edge, node)
                })
            });
            let way = |edge: usize, tail: usize| (at[tail][1] >> edge & 1) as usize;
            let residual_of = |(edge, tail): (usize, usize)| residuals[edge][way(edge, tail)].widen();
            let amount = W::narrow(path.clone().map(residual_of).fold(wanted - value, Ord::min));
            for (edge, tail) in path {
                let (along, residuals) = (way(edge, tail), &mut residuals[edge]);
                residuals[along] -= amount;
                residuals[1 - along] += amount;
                open[along] ^= u64::from(residuals[along] == W::ZERO) << edge;
                open[1 - along] |= 1 << edge;
            }
            value += amount.widen();
        }
        Self { value, work, residuals, reached }
    }

    /// The flow along `edge` of `network`, or against it.
    pub fn along(&self, network: &Network<W>, edge: u32, is_reversed: bool) -> W {
        let (capacity, residuals) = (network.capacity[edge as usize], self.residuals[edge as usize][0]);
        (if is_reversed { residuals } else { capacity }) - capacity.min(residuals)
    }

    pub fn carried(&self, network: &Network<W>) -> Vec<Carried<W>> {
        let ways = (0..self.residuals.len() as u32)
            .flat_map(|edge| [false, true].map(|is_reversed| (edge, is_reversed)));
        ways.map(|(edge, is_reversed)| Carried {
            edge,
            is_reversed,
            amount: self.along(network, edge, is_reversed),
        })
        .filter(|carried| carried.amount > W::ZERO)
        .collect()
    }

    pub fn source_side(&self) -> Bits {
        Bits::of(TINY_NODES, (0..u32::BITS).filter(|node| self.reached >> node & 1 == 1))
    }
}
