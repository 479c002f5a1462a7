//! Keeps a minimum cut while capacities change, by searches near each change.
//!
//! A pseudoflow proves a cut minimum if the arcs at the terminals are full, no residual arc crosses the cut, all
//! excess is on the source side, and all deficits are on the sink side. A change that opens an arc across the cut
//! fills it, and one that shrinks an arc below its flow takes the rest off. Either may leave a *stray*: an excess on
//! the sink side, or a deficit on the source side. A search from the stray, within its side, finds what cancels it.
//! If there is nothing, the nodes that it found change sides.

use crate::graph::{NONE, Side, Terminals};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Residual, shift};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Terminal(Side),
    On(Side),
    /// The present search has found it.
    Found,
}

/// A node that a search has found, and how.
#[derive(Clone, Copy)]
struct FoundNode {
    node: u32,
    /// A position in the search.
    parent: u32,
    /// The arc along which flow would run between the two.
    arc: u32,
}

#[derive(Clone)]
pub(crate) struct Repairable<W: Word> {
    pub state: FlowState<W>,
    marks: Vec<Mark>,
    /// The sum of the positive excesses.
    total_excess: W::Sum,
    /// Every stray, and some nodes that were.
    strays: Vec<u32>,
    search: Vec<FoundNode>,
}

impl<W: Word> Repairable<W> {
    /// Call [`Self::find_sides`] once no excess can reach a deficit.
    pub fn new(residual: Residual<W>, terminals: Terminals) -> Self {
        let state = FlowState::of_pseudoflow(residual.into_editable(), terminals);
        let mut marks = vec![Mark::On(Side::Sink); state.excess.len()];
        for side in Side::BOTH {
            for &terminal in state.terminals.of(side) {
                marks[terminal as usize] = Mark::Terminal(side);
            }
        }
        Self { state, marks, total_excess: W::Sum::ZERO, strays: Vec::new(), search: Vec::new() }
    }

    pub fn find_sides(&mut self) {
        let reached = self.state.source_side();
        for (node, mark) in (0..).zip(&mut self.marks).filter(|(_, mark)| matches!(mark, Mark::On(_))) {
            *mark = Mark::On(if reached.contains(node) { Side::Source } else { Side::Sink });
        }
        self.total_excess = self.state.supplied - self.state.value();
        self.strays.clear();
    }

    /// How many nodes are on each [`Side`] of the last cut.
    pub fn side_sizes(&self) -> [usize; 2] {
        Side::BOTH.map(|side| self.marks.iter().filter(|&&mark| mark == Mark::On(side)).count())
    }

    /// That of a maximum flow, while there are no strays.
    pub fn value(&self) -> W::Sum {
        self.state.supplied - self.total_excess
    }

    pub fn set_capacity(&mut self, arc: u32, capacity: W) {
        let ends = self.state.residual.graph().ends(arc);
        let taken_off = self.state.residual.set_capacity(arc, capacity).widen();
        let must_be_full = match [ends.tail, ends.head].map(|node| self.marks[node as usize]) {
            [Mark::Terminal(one), Mark::Terminal(other)] if one == other => false,
            [Mark::Terminal(Side::Source), _] | [_, Mark::Terminal(Side::Sink)] => true,
            marks => marks == [Mark::On(Side::Source), Mark::On(Side::Sink)],
        };
        let added = if must_be_full { self.state.residual.residual_capacity(arc) } else { W::ZERO };
        self.state.residual.push(arc, added);
        self.add_excess(ends.tail, taken_off - added.widen());
        self.add_excess(ends.head, added.widen() - taken_off);
        self.strays.extend([ends.tail, ends.head]);
    }

    fn add_excess(&mut self, node: u32, amount: W::Sum) {
        match self.marks[node as usize] {
            Mark::Terminal(Side::Source) => self.state.supplied -= amount,
            Mark::Terminal(Side::Sink) => {}
            Mark::On(_) | Mark::Found => {
                let excess = &mut self.state.excess[node as usize];
                self.total_excess =
                    self.total_excess - W::Sum::ZERO.max(*excess) + W::Sum::ZERO.max(*excess + amount);
                *excess += amount;
            }
        }
    }

    /// Cancels all strays, unless that would take `work` beyond `limit`. Returns whether it has.
    pub fn repair(&mut self, work: &mut u64, limit: u64) -> bool {
        while let Some(&stray) = self.strays.last() {
            match self.marks[stray as usize] {
                Mark::On(side) if self.signed_excess(stray, side) < W::Sum::ZERO => {
                    self.search_from(stray, side, work)
                }
                _ => _ = self.strays.pop(),
            }
            if *work > limit {
                return false;
            }
        }
        true
    }

    /// The excess of `node` if `side` is that of the source, and else its deficit. It is negative at a stray.
    #[inline]
    fn signed_excess(&self, node: u32, side: Side) -> W::Sum {
        side.signed(self.state.excess[node as usize])
    }

    /// Searches breadth first until the stray is gone, an arc of the search is full, or no node is left.
    fn search_from(&mut self, stray: u32, side: Side, work: &mut u64) {
        self.marks[stray as usize] = Mark::Found;
        self.search.push(FoundNode { node: stray, parent: NONE, arc: NONE });
        let mut position = 0;
        let new_side = loop {
            let Some(&FoundNode { node, .. }) = self.search.get(position) else { break side.opposite() };
            if self.signed_excess(node, side) > W::Sum::ZERO && !self.augment(position, side, work) {
                break side;
            }
            let graph = self.state.residual.graph();
            *work += graph.arcs(node).len() as u64;
            for (scanned, head) in graph.outgoing(node) {
                let arc = side.opposite().flow_arc(graph, scanned);
                if self.marks[head as usize] == Mark::On(side)
                    && self.state.residual.residual_capacity(arc) > W::ZERO
                {
                    self.marks[head as usize] = Mark::Found;
                    self.search.push(FoundNode { node: head, parent: position as u32, arc });
                }
            }
            position += 1;
        };
        for step in self.search.drain(..) {
            self.marks[step.node as usize] = Mark::On(new_side);
        }
    }

    /// Cancels the stray against the node at `position`. Returns whether the search can go on.
    fn augment(&mut self, position: usize, side: Side, work: &mut u64) -> bool {
        let (stray, partner) = (self.search[0].node, self.search[position].node);
        let steps =
            std::iter::successors(self.search.get(position), |step| self.search.get(step.parent as usize));
        let arcs = steps.map(|step| step.arc).take_while(|&arc| arc != NONE);
        let (wanted, available) = (-self.signed_excess(stray, side), self.signed_excess(partner, side));
        let (graph, residuals) = self.state.residual.untracked();
        let narrowest =
            arcs.clone().map(|arc| residuals[arc as usize]).min().expect("a stray is not its own partner");
        let amount = narrowest.at_most(wanted.min(available));
        for arc in arcs {
            shift(residuals, arc, graph.reverse(arc), amount);
            *work += 1;
        }
        let gained = side.signed(amount.widen());
        self.add_excess(stray, gained);
        self.add_excess(partner, -gained);
        amount < narrowest && amount.widen() < wanted
    }
}
