//! The edges outside a sample that climb its levels: their volumes, their cuts, and a sample of them.

use super::blocks::{BLOCK, block_count, ones, pass};
use super::potentials::Levels;
use crate::graph::{Bits, Ends, Side, Terminals};
use crate::number::{Amount, Word};
use crate::random::Random;
use crate::residual::Network;

/// A node *leans* if its gradient is this share of its volume. The edges have a prevailing direction if one node in
/// that many leans. Otherwise the gradient is mostly chance, and the edges that climb it are no better than others.
const LEANING: f64 = 1.0 / 3.0;
const LEANING_SHARE: usize = 4;

/// Some edges, and their capacity at each node.
pub(super) struct Climbing<W: Word> {
    /// A bit for each edge.
    blocks: Vec<u64>,
    leaving: Vec<W::Sum>,
    entering: Vec<W::Sum>,
    directed: bool,
}

impl<W: Word> Climbing<W> {
    fn empty(network: &Network<W>) -> Self {
        let (blocks, zeros) =
            (Vec::with_capacity(block_count(network)), || vec![W::Sum::ZERO; network.edges.node_count]);
        Self { blocks, leaving: zeros(), entering: zeros(), directed: network.edges.directed }
    }

    /// Before there are potentials, every edge counts.
    pub fn of_all(network: &Network<W>) -> Self {
        let mut all = Self::empty(network);
        all.blocks.resize(block_count(network), u64::MAX);
        let (leaving, entering) = (&mut all.leaving[..], &mut all.entering[..]);
        let add = |volume: &mut W::Sum, capacity: W| *volume += capacity.widen();
        pass(network, 0..block_count(network), |block| {
            let edges = || block.ends.iter().zip(block.capacity);
            for (ends, &capacity) in edges() {
                add(&mut entering[ends.head as usize], capacity);
            }
            match block.common_tail() {
                Some(tail) => {
                    let volume = &mut leaving[tail as usize];
                    *volume = block.capacity.iter().fold(*volume, |sum, capacity| sum + capacity.widen());
                }
                None => edges().for_each(|(ends, &capacity)| add(&mut leaving[ends.tail as usize], capacity)),
            }
        });
        all
    }

    /// The edges that climb `levels` and are not kept. An undirected edge climbs from its lower end.
    pub fn of(network: &Network<W>, levels: &Levels, is_kept: &Bits) -> Self {
        let (mut climbing, level) = (Self::empty(network), &levels.of_node[..]);
        pass(network, 0..block_count(network), |block| {
            let climbs = match network.edges.directed {
                true => block.marks(level, |tail, head| tail < head),
                false => block.marks(level, |tail, head| tail != head),
            };
            let marks = climbs & !is_kept.block(block.first);
            for offset in ones(marks) {
                let ends = block.ends[offset];
                let is_downward =
                    !network.edges.directed && level[ends.tail as usize] > level[ends.head as usize];
                climbing.add(if is_downward { ends.reversed() } else { ends }, block.capacity[offset]);
            }
            climbing.blocks.push(marks);
        });
        climbing
    }

    #[inline]
    fn add(&mut self, Ends { tail, head }: Ends, capacity: W) {
        self.leaving[tail as usize] += capacity.widen();
        self.entering[head as usize] += capacity.widen();
    }

    pub fn count(&self) -> u64 {
        self.blocks.iter().map(|block| u64::from(block.count_ones())).sum()
    }

    /// The capacity with which a search from `side` can leave `node`.
    fn volume(&self, node: u32, side: Side) -> W::Sum {
        let (leaving, entering) = (self.leaving[node as usize], self.entering[node as usize]);
        match side {
            _ if !self.directed => leaving + entering,
            Side::Source => leaving,
            Side::Sink => entering,
        }
    }

    /// For each node, a number that grows with the capacity that leaves it less that which enters it.
    /// This is the paper's gradient, so an edge that climbs it runs against the prevailing direction.
    /// `None` if no direction prevails.
    pub fn gradient(&self) -> Option<Vec<u32>> {
        let volumes =
            || self.leaving.iter().zip(&self.entering).map(|(out, into)| (out.to_f64(), into.to_f64()));
        let leans = |&(out, into): &(f64, f64)| (out - into).abs() > LEANING * (out + into);
        let sortable = |(out, into): (f64, f64)| {
            let bits = ((out - into) as f32).to_bits();
            if bits >> 31 == 0 { bits | 1 << 31 } else { !bits }
        };
        let has_direction =
            self.directed && LEANING_SHARE * volumes().filter(leans).count() > self.leaving.len();
        has_direction.then(|| volumes().map(sortable).collect())
    }

    /// At least the lesser of the cuts around the sources and around the sinks.
    pub fn terminal_cut(&self, terminals: &Terminals) -> W::Sum {
        let around = |side: Side| {
            terminals.of(side).iter().fold(W::Sum::ZERO, |sum, &node| sum + self.volume(node, side))
        };
        around(Side::Source).min(around(Side::Sink))
    }

    /// The least residual capacity from the nodes up to some level to those above it.
    pub fn least_cut(&self, levels: &Levels) -> W::Sum {
        let mut change = vec![W::Sum::ZERO; levels.top as usize + 1];
        for ((&level, &leaving), &entering) in levels.of_node.iter().zip(&self.leaving).zip(&self.entering) {
            change[level as usize] = change[level as usize] + leaving - entering;
        }
        let (mut cut, mut least) = (W::Sum::ZERO, W::UNLIMITED);
        for &change in &change[..levels.top as usize] {
            cut += change;
            least = least.min(cut);
        }
        least
    }

    /// Adds all the edges to `is_kept`.
    pub fn keep_all(&self, is_kept: &mut Bits) {
        for (first, &block) in (0..).step_by(BLOCK).zip(&self.blocks) {
            is_kept.insert_block(first, block);
        }
    }

    /// Adds about `rate` edges for each unit of leverage to `is_kept`, and every edge at a terminal.
    pub fn draw(
        &self,
        network: &Network<W>,
        terminals: &Terminals,
        rate: f64,
        random: &mut Random,
        is_kept: &mut Bits,
    ) {
        // A clock runs down by each edge's share, keeps the edge on which it runs out, and is wound up to
        // at most 1, and to 1/2 on average. So one random number serves for all the edges passed over.
        let [from_tail, from_head] = Side::BOTH.map(|side| {
            let share = |node: u32| (rate / 2.0 / self.volume(node, side).to_f64()).min(1.0);
            let mut shares: Vec<f64> = (0..network.edges.node_count as u32).map(share).collect();
            for &node in terminals.of(side) {
                shares[node as usize] = 1.0;
            }
            if !network.edges.directed {
                for &node in terminals.of(side.opposite()) {
                    shares[node as usize] = 1.0;
                }
            }
            shares
        });
        let mut left = random.fraction();
        let numbers = (0..self.blocks.len()).filter(|&number| self.blocks[number] != 0);
        pass(network, numbers, |block| {
            let (mut clock, mut drawn) = (left, 0);
            let mut visit = |offset: usize, tail: f64, head: f64| {
                clock -= block.capacity[offset].approximate() * if tail > head { tail } else { head };
                if clock < 0.0 {
                    drawn |= 1 << offset;
                    clock = random.fraction();
                }
            };
            match self.blocks[block.first as usize / BLOCK] {
                u64::MAX => block.look_up(&from_tail, &from_head, visit),
                marks => {
                    for offset in ones(marks) {
                        let Ends { tail, head } = block.ends[offset];
                        visit(offset, from_tail[tail as usize], from_head[head as usize]);
                    }
                }
            }
            is_kept.insert_block(block.first, drawn);
            left = clock;
        });
    }
}
