//! The edges at each node that climb some potentials most steeply.

use super::blocks::{block_count, ones, pass};
use crate::graph::{Bits, Ends, NONE};
use crate::number::Word;
use crate::residual::Network;

/// One block in this many is read ahead. In a sorted list each edge might else beat all before it.
const STRIDE: usize = 16;

/// Which edges may be taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slope {
    Any,
    Rising,
}

/// All that the pass looks up for most edges.
#[derive(Clone, Copy)]
struct Node {
    potential: u32,
    /// A new edge must lead above this, or come from below that.
    floor: u32,
    ceiling: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    steepness: u32,
    edge: u32,
}

/// For each node, its best edges on one side so far. The worst comes first.
struct BestEdges {
    entries: Vec<Entry>,
    per_node: usize,
}

impl BestEdges {
    /// Takes the steepness that an edge has to beat at each node.
    fn new(thresholds: impl Iterator<Item = u32>, per_node: usize) -> Self {
        let entries =
            thresholds.flat_map(|steepness| std::iter::repeat_n(Entry { steepness, edge: NONE }, per_node));
        Self { entries: entries.collect(), per_node }
    }

    /// `entry` beats the worst. Returns what the next edge has to beat.
    #[inline]
    fn offer(&mut self, node: u32, entry: Entry) -> u32 {
        let best = &mut self.entries[node as usize * self.per_node..][..self.per_node];
        let mut rank = 0;
        while let Some(&above) = best.get(rank + 1).filter(|above| above.steepness < entry.steepness) {
            best[rank] = above;
            rank += 1;
        }
        best[rank] = entry;
        best[0].steepness
    }
}

/// Adds to `is_kept` the steepest other edges, up to `per_node` out of each node and as many into it.
/// An undirected edge counts from its lower end.
pub(super) fn keep_steepest<W: Word>(
    network: &Network<W>,
    potentials: &[u32],
    slope: Slope,
    per_node: usize,
    is_kept: &mut Bits,
) {
    let start = |&potential: &u32| match slope {
        Slope::Any => Node { potential, floor: 0, ceiling: u32::MAX },
        Slope::Rising => Node { potential, floor: potential, ceiling: potential },
    };
    let nodes: Vec<Node> = potentials.iter().map(start).collect();
    let mut selection = Selection {
        leaving: BestEdges::new(nodes.iter().map(|node| node.floor), per_node),
        entering: BestEdges::new(nodes.iter().map(|node| !node.ceiling), per_node),
        nodes,
    };
    let numbers = 0..block_count(network);
    let order = numbers.clone().step_by(STRIDE).chain(numbers.filter(|number| number % STRIDE != 0));
    pass(network, order, |block| {
        let nodes = &selection.nodes[..];
        let is_better =
            |tail: Node, head: Node| (head.potential > tail.floor) | (tail.potential < head.ceiling);
        let better = match network.edges.directed {
            true => block.marks(nodes, is_better),
            false => block.marks(nodes, |tail, head| is_better(tail, head) | is_better(head, tail)),
        };
        for offset in ones(better & !is_kept.block(block.first)) {
            let ends = block.ends[offset];
            let is_downward =
                !network.edges.directed && potentials[ends.tail as usize] > potentials[ends.head as usize];
            if block.capacity[offset] > W::ZERO {
                selection
                    .offer(block.first + offset as u32, if is_downward { ends.reversed() } else { ends });
            }
        }
    });
    let chosen = selection.leaving.entries.into_iter().chain(selection.entering.entries);
    for entry in chosen.filter(|entry| entry.edge != NONE) {
        is_kept.set(entry.edge, true);
    }
}

struct Selection {
    nodes: Vec<Node>,
    leaving: BestEdges,
    entering: BestEdges,
}

impl Selection {
    #[inline]
    fn offer(&mut self, edge: u32, Ends { tail, head }: Ends) {
        let [low, high] = [tail, head].map(|node| self.nodes[node as usize]);
        if high.potential > low.floor {
            self.nodes[tail as usize].floor =
                self.leaving.offer(tail, Entry { steepness: high.potential, edge });
        }
        if low.potential < high.ceiling {
            self.nodes[head as usize].ceiling =
                !self.entering.offer(head, Entry { steepness: !low.potential, edge });
        }
    }
}
