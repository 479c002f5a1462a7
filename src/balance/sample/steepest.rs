//! A guess at the arcs that balancing would make heavy, for a caller that only wants speed: at each node, those that climb
//! some cheap heights most steeply. It takes one pass, and leaves a sample that no longer estimates the graph.

use super::list::{BLOCK, marks, ones};
use super::weigh::Ports;
use super::{Kept, Sample};
use crate::balance::incline::Depths;
use crate::graph::{Bits, Ends, NONE, Successors, Terminals};

/// One block in this many is read ahead. In a sorted list each edge might else beat all before it.
const STRIDE: usize = 16;
/// A node *leans* if what leaves it and what enters it differ by this share of their sum.
const LEANING: f64 = 1.0 / 3.0;
/// A direction prevails if more than one node in this many leans.
const LEANING_SHARE: usize = 4;

/// An arc is wanted out of a node if its head is above the node's floor, and into one if its tail is below the ceiling.
#[derive(Clone, Copy, Default)]
pub(crate) struct Height {
    own: f32,
    floor: f32,
    ceiling: f32,
}

impl Ports {
    /// The paper's gradient, which an arc climbs if it runs against the prevailing direction. `None` if none prevails.
    pub fn gradient(&self) -> Option<Vec<Height>> {
        let volumes = || self.leaving.iter().zip(&self.entering);
        let leaning = volumes().filter(|&(out, into)| (out - into).abs() > LEANING * (out + into)).count();
        let height = |(out, into): (&f64, &f64)| Height {
            own: (out - into) as f32,
            floor: f32::MIN,
            ceiling: f32::MAX,
        };
        (LEANING_SHARE * leaning > self.leaving.len()).then(|| volumes().map(height).collect())
    }
}

#[derive(Clone, Copy)]
struct Entry {
    steepness: f32,
    edge: u32,
}

/// Puts `entry` in place of the worst of the `best`, which comes first. Returns what the next has to beat.
#[inline]
fn offer(best: &mut [Entry], entry: Entry) -> f32 {
    let mut rank = 0;
    while let Some(&above) = best.get(rank + 1).filter(|above| above.steepness < entry.steepness) {
        best[rank] = above;
        rank += 1;
    }
    best[rank] = entry;
    best[0].steepness
}

impl Sample<'_> {
    /// How many kept edges lie between the sources and each node, whatever they carry. That jumps at every cut that
    /// the sample barely crosses. The second result is the distance of the nearest sink.
    pub fn distances(&self, terminals: &Terminals) -> (Vec<Height>, u32) {
        let node_count = self.list.node_count;
        // A sink would be a short cut to its neighbours.
        let is_sink = Bits::of(node_count, terminals.sinks().iter().copied());
        let both_ways = |kept: &Kept| [kept.ends, kept.ends.reversed()].into_iter().take(self.list.ways());
        let arcs = self.kept.iter().flat_map(both_ways).filter(|ends| !is_sink.contains(ends.tail));
        let successors = Successors::of_arcs(node_count, arcs);
        let distances =
            Depths::new(node_count, terminals.sources().to_vec(), |node| successors.row(node)).distances;
        let depth = terminals.sinks().iter().map(|&sink| distances[sink as usize]).min().unwrap_or(NONE);
        let height =
            |distance: u32| Height { own: distance as f32, floor: distance as f32, ceiling: distance as f32 };
        (distances.into_iter().map(height).collect(), depth)
    }

    /// Keeps the steepest other arcs, up to `per_node` out of each node and as many into it.
    pub fn draw_steepest(&mut self, mut heights: Vec<Height>, per_node: usize) {
        let entries = |to_beat: fn(&Height) -> f32| -> Vec<Entry> {
            let empty =
                |height| std::iter::repeat_n(Entry { steepness: to_beat(height), edge: NONE }, per_node);
            heights.iter().flat_map(empty).collect()
        };
        let (mut leaving, mut entering) = (entries(|height| height.floor), entries(|height| -height.ceiling));
        let (list, blocks) = (self.list, 0..self.list.block_count());
        let order = blocks.clone().step_by(STRIDE).chain(blocks.filter(|block| block % STRIDE != 0));
        list.visit(order, |block| {
            let is_wanted = |tail: Height, head: Height| (head.own > tail.floor) | (tail.own < head.ceiling);
            let wanted = marks(block.look_up([&heights; 2], is_wanted)) & !self.is_kept.block(block.first);
            let mut bases = [0.0; BLOCK];
            if wanted != 0 {
                list.read_block(block.first, &mut bases);
            }
            for offset in ones(wanted).filter(|&offset| bases[offset] > 0.0) {
                let (Ends { tail, head }, edge) = (block.ends[offset], block.first + offset as u32);
                let [low, high] = [tail, head].map(|node| heights[node as usize]);
                let row = |node: u32| node as usize * per_node..(node as usize + 1) * per_node;
                if high.own > low.floor {
                    heights[tail as usize].floor =
                        offer(&mut leaving[row(tail)], Entry { steepness: high.own, edge });
                }
                if low.own < high.ceiling {
                    heights[head as usize].ceiling =
                        -offer(&mut entering[row(head)], Entry { steepness: -low.own, edge });
                }
            }
        });
        self.count_pass();
        let chosen = leaving.into_iter().chain(entering).filter(|entry| entry.edge != NONE);
        let new = chosen.filter(|entry| self.is_kept.insert(entry.edge));
        self.kept.extend(new.map(|entry| Kept::new(list.get(entry.edge), 1.0, 1.0, list.directed)));
    }
}
