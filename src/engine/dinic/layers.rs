//! Breadth-first layers from both ends of a flow problem.

use crate::graph::{Adjacency, Bits, Side, Terminals};
use crate::number::Word;
use crate::residual::Residual;

/// A node's layer and side: `4 · depth`, plus a bit for each side.
pub(super) type Label = u32;

const UNSEEN: Label = 0;
/// The difference between the labels of two adjacent layers.
pub(super) const LAYER: Label = 4;
/// No path down the layers is left from this node, so it is on neither side.
pub(super) const DEAD: Label = LAYER;

/// Nodes with at most this many arcs are scanned in batches.
const SMALL_DEGREE: usize = 32;
const BATCH_ARCS: usize = 256;

/// In a graph too large for the cache, a large layer is scanned faster in order of memory.
const SORTED_GRAPH: usize = 1 << 20;
const SORTED_LAYER: usize = 1 << 14;

pub(super) fn root_label(side: Side) -> Label {
    1 << side as Label
}

#[inline]
pub(super) fn belongs_to(label: Label, side: Side) -> bool {
    label & root_label(side) != 0
}

/// One side's search.
#[derive(Debug, Default)]
pub(super) struct Search {
    /// The labelled nodes, layer by layer, are `queue[..len]`.
    queue: Vec<u32>,
    len: usize,
    /// The part of `queue` that holds the last whole layer, less the nodes already scanned.
    frontier: std::ops::Range<usize>,
    /// The label of the layer after it.
    next_label: Label,
    /// How many arcs the nodes of that layer have.
    pub frontier_arcs: u64,
}

#[derive(Debug, Default)]
pub(super) struct LevelGraph {
    pub label: Vec<Label>,
    pub searches: [Search; 2],
}

/// What scanning some nodes of a frontier found.
pub(super) struct Scan {
    /// Their positions in [`Search::reached`].
    pub positions: std::ops::Range<usize>,
    pub arcs: u64,
    /// Whether one of them has an arc to the other side.
    pub touches: bool,
}

impl Search {
    /// The labelled nodes, nearest first.
    #[inline]
    pub fn reached(&self) -> &[u32] {
        &self.queue[..self.len]
    }

    /// Makes the nodes labelled since the last call the frontier.
    #[inline]
    pub fn advance(&mut self, graph: &Adjacency) {
        self.frontier = self.frontier.end..self.len;
        if self.frontier.len() >= SORTED_LAYER && graph.node_count() >= SORTED_GRAPH {
            self.queue[self.frontier.clone()].sort_unstable();
        }
        self.next_label = self.next_label.wrapping_add(LAYER);
        self.frontier_arcs =
            self.queue[self.frontier.clone()].iter().map(|&node| graph.arcs(node).len() as u64).sum();
    }

    /// Takes small nodes off the frontier and lists their open arcs, until `arcs` is nearly full.
    #[inline]
    fn gather(&mut self, graph: &Adjacency, open: &Bits, arcs: &mut [u32; BATCH_ARCS]) -> usize {
        let mut count = 0;
        for &node in &self.queue[self.frontier.clone()] {
            let range = graph.arcs(node);
            if range.len() > SMALL_DEGREE || count + SMALL_DEGREE > BATCH_ARCS {
                break;
            }
            self.frontier.start += 1;
            let mut mask = open.window(range.clone());
            let end = count + mask.count_ones() as usize;
            // Four at a time, past the end if need be: the exact count cannot be predicted.
            loop {
                for arc in &mut arcs[count..count + 4] {
                    *arc = range.start + mask.trailing_zeros();
                    mask &= mask.wrapping_sub(1);
                }
                count += 4;
                if mask == 0 {
                    break;
                }
            }
            count = end;
        }
        count
    }
}

impl LevelGraph {
    pub fn new(node_count: usize) -> Self {
        let search = || Search { queue: vec![0; node_count + 1], ..Search::default() };
        Self { label: vec![UNSEEN; node_count], searches: [search(), search()] }
    }

    /// Forgets the last search, clears `marks` at the nodes that it labelled, and labels the terminals.
    pub fn restart(&mut self, graph: &Adjacency, terminals: &Terminals, marks: &mut [u32]) {
        if self.searches.iter().map(|search| search.len).sum::<usize>() > self.label.len() / 16 {
            self.label.fill(UNSEEN);
            marks.fill(0);
        } else {
            for &node in self.searches.iter().flat_map(Search::reached) {
                self.label[node as usize] = UNSEEN;
                marks[node as usize] = 0;
            }
        }
        for side in Side::BOTH {
            let (roots, search) = (terminals.of(side), &mut self.searches[side as usize]);
            roots.iter().for_each(|&root| self.label[root as usize] = root_label(side));
            search.queue[..roots.len()].copy_from_slice(roots);
            (search.len, search.frontier, search.next_label) = (roots.len(), 0..0, root_label(side));
            search.advance(graph);
        }
    }

    /// Scans the next few nodes of the frontier of `side`, and labels their new neighbours. Where
    /// the sides `have_met`, a large node is passed on unscanned, as if it touched.
    #[inline]
    pub fn scan<W: Word>(&mut self, residual: &Residual<W>, side: Side, have_met: bool) -> Option<Scan> {
        let (graph, open) = (residual.graph(), residual.open(side));
        let search = &mut self.searches[side as usize];
        let start = search.frontier.clone().next()?;
        let range = graph.arcs(search.queue[start]);
        let (labels, heads, next_label) = (&mut self.label[..], &graph.head[..], search.next_label);
        let (mut len, mut arcs, mut touches) = (search.len, 0, false);
        let mut visit = |head: u32, labels: &mut [Label], queue: &mut [u32]| {
            let label = labels[head as usize];
            let is_new = u32::from(label == UNSEEN);
            labels[head as usize] = label | (next_label * is_new);
            queue[len] = head;
            len += is_new as usize;
            touches |= belongs_to(label, side.opposite());
        };
        let is_passed_on = have_met && range.len() > SMALL_DEGREE;
        if search.frontier_arcs <= SMALL_DEGREE as u64 {
            // Too thin a layer to gain from a batch.
            for position in search.frontier.by_ref() {
                for arc in open.within(graph.arcs(search.queue[position])) {
                    visit(heads[arc as usize], labels, &mut search.queue);
                    arcs += 1;
                }
            }
        } else if range.len() <= SMALL_DEGREE {
            // With the arcs listed first, this loop has no branch to miss, so its loads overlap.
            let mut batch = [0; BATCH_ARCS];
            let count = search.gather(graph, open, &mut batch);
            let batch = &mut batch[..count];
            batch.iter_mut().for_each(|arc| *arc = heads[*arc as usize]);
            // In a large graph the labels miss the cache too, and plain loads overlap best.
            std::hint::black_box(batch.iter().fold(0, |all, &head| all | labels[head as usize]));
            batch.iter().for_each(|&head| visit(head, labels, &mut search.queue));
            arcs = count as u64;
        } else if is_passed_on {
            search.frontier.start += 1;
        } else {
            search.frontier.start += 1;
            // Nearly all heads of a large node have this side's label already.
            let own = root_label(side);
            for run in open.runs(range) {
                arcs += run.len() as u64;
                let mut run = heads[run].iter();
                while let Some(&head) = run.find(|&&head| labels[head as usize] & own == 0) {
                    visit(head, labels, &mut search.queue);
                }
            }
        }
        search.len = len;
        Some(Scan { positions: start..search.frontier.start, arcs, touches: touches || is_passed_on })
    }
}
