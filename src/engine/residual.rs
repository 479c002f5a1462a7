//! The residual graph of a flow.

use std::sync::Arc;

use super::network::{Flows, Network, open_arcs};
use crate::graph::{Adjacency, Bits};
use crate::number::{Amount, Word};

/// One end of a flow problem, and with it a direction: searches from the source follow arcs, and
/// searches from the sink go against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Source = 0,
    Sink = 1,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Source, Self::Sink];

    #[inline]
    pub fn opposite(self) -> Self {
        match self {
            Self::Source => Self::Sink,
            Self::Sink => Self::Source,
        }
    }

    /// The arc along which flow runs when a search from this side crosses `arc`.
    #[inline]
    pub fn flow_arc(self, graph: &Adjacency, arc: u32) -> u32 {
        match self {
            Self::Source => arc,
            Self::Sink => graph.reverse(arc),
        }
    }
}

/// Two disjoint sets of nodes, without repeats.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terminals<'a> {
    pub sources: &'a [u32],
    pub sinks: &'a [u32],
}

impl<'a> Terminals<'a> {
    pub fn of(self, side: Side) -> &'a [u32] {
        match side {
            Side::Source => self.sources,
            Side::Sink => self.sinks,
        }
    }

    pub fn all(self) -> impl Iterator<Item = u32> {
        self.sources.iter().chain(self.sinks).copied()
    }
}

/// What remains of each capacity.
#[derive(Debug)]
pub(crate) struct Residual<W> {
    pub network: Arc<Network<W>>,
    /// The residual capacity of each arc.
    pub(super) residuals: Vec<W>,
    /// For each [`Side`], the arcs that a search from it can cross. Stale while `changed` is
    /// [`Changed::Untracked`].
    pub(super) open: [Bits; 2],
    /// For [`Network::flows`].
    own: Bits,
    changed: Changed,
}

/// What [`Residual::reset`] has to undo.
#[derive(Debug)]
enum Changed {
    /// Pushes along these arcs. The vector never grows: once full, all arcs are reset.
    Arcs(Vec<u32>),
    /// Anything, and `open` is not kept up.
    Untracked,
}

/// Beyond this many pushes, copying every capacity is faster than undoing them.
fn empty_log(arc_count: usize) -> Vec<u32> {
    Vec::with_capacity(arc_count / 128 * 8)
}

impl<W: Word> Residual<W> {
    pub fn new(network: Arc<Network<W>>) -> Self {
        let (residuals, own) = network.empty();
        Self { residuals, open: Default::default(), own, changed: Changed::Untracked, network }
    }

    /// The same flow on a network of its own, whose capacities can change.
    pub fn detached(&self) -> Self {
        let network = Arc::new(Network::from_arcs(Arc::clone(&self.network.graph), self.network.empty().0));
        let (open, own) = Default::default();
        Self { network, residuals: self.residuals.clone(), open, own, changed: Changed::Untracked }
    }

    /// Changes the capacity of `arc` in a [`detached`](Self::detached) graph. Returns the flow that no longer fits,
    /// and is taken off.
    pub(super) fn set_capacity(&mut self, arc: u32, capacity: W) -> W {
        let (reverse, flow, against) = (self.graph().reverse(arc), self.flow(arc), self.flow_against(arc));
        let capacities = Arc::get_mut(&mut self.network).and_then(Network::arc_capacities_mut);
        capacities.expect("the graph is detached")[arc as usize] = capacity;
        let kept = flow.min(capacity);
        self.changed = Changed::Untracked;
        self.residuals[arc as usize] = capacity - kept + against;
        self.residuals[reverse as usize] = self.residuals[reverse as usize] - (flow - kept);
        flow - kept
    }

    /// Makes [`Self::open`] valid, until an algorithm that does without it has run.
    pub fn track(&mut self) {
        if matches!(self.changed, Changed::Untracked) {
            self.open = open_arcs(self.graph(), &self.residuals);
            self.changed = Changed::Arcs(Vec::new());
        }
    }

    /// Returns to the zero flow, at a cost that follows the pushes made.
    pub fn reset(&mut self) {
        let network = Arc::clone(&self.network);
        let (capacity, open) = network.start();
        let mut log = match std::mem::replace(&mut self.changed, Changed::Untracked) {
            Changed::Arcs(log) if log.len() < log.capacity() => {
                for &arc in &log {
                    let reverse = network.graph.reverse(arc);
                    self.set_pair(arc, capacity[arc as usize], reverse, capacity[reverse as usize]);
                }
                log
            }
            _ => {
                self.residuals.copy_from_slice(capacity);
                self.open.clone_from(open);
                empty_log(self.residuals.len())
            }
        };
        log.clear();
        self.changed = Changed::Arcs(log);
    }

    /// The same, but makes no copy of the capacities for a first question, which may be the only one.
    pub fn clear(&mut self) {
        if matches!(&self.changed, Changed::Arcs(log) if log.capacity() > 0) {
            return self.reset();
        }
        self.residuals = Vec::new();
        *self = Self::new(Arc::clone(&self.network));
    }

    #[inline]
    pub fn graph(&self) -> &Adjacency {
        &self.network.graph
    }

    #[inline]
    pub fn capacity(&self, arc: u32) -> W {
        self.residuals[arc as usize]
    }

    /// The arcs that a search from `side` can cross, after [`Self::track`].
    #[inline]
    pub fn open(&self, side: Side) -> &Bits {
        debug_assert!(matches!(self.changed, Changed::Arcs(_)));
        &self.open[side as usize]
    }

    /// The net flow along `arc`, or zero if it runs the other way.
    #[inline]
    pub fn flow(&self, arc: u32) -> W {
        self.network.flows(&self.own).along(self.graph(), &self.residuals, arc)
    }

    /// The net flow along the reverse arc of `arc`.
    #[inline]
    pub fn flow_against(&self, arc: u32) -> W {
        self.network.flows(&self.own).against(self.graph(), &self.residuals, arc)
    }

    /// Whether `arc` would have room if nothing flowed.
    #[inline]
    pub fn has_capacity(&self, arc: u32) -> bool {
        self.capacity(arc) + self.flow(arc) > self.flow_against(arc)
    }

    pub fn outflow(&self, node: u32) -> W::Sum {
        self.graph().arcs(node).fold(W::Sum::ZERO, |sum, arc| sum + self.flow(arc).widen())
    }

    pub fn inflow(&self, node: u32) -> W::Sum {
        self.graph().arcs(node).fold(W::Sum::ZERO, |sum, arc| sum + self.flow_against(arc).widen())
    }

    /// Sends `amount` along `arc`.
    #[inline]
    pub fn push(&mut self, arc: u32, amount: W) {
        let reverse = self.graph().reverse(arc);
        let Changed::Arcs(log) = &mut self.changed else {
            return shift(&mut self.residuals, arc, reverse, amount);
        };
        if log.len() < log.capacity() {
            log.push(arc);
        }
        self.set_pair(arc, self.capacity(arc) - amount, reverse, self.capacity(reverse) + amount);
    }

    #[inline]
    fn set_pair(&mut self, arc: u32, residuals: W, reverse: u32, reverse_room: W) {
        for (along, against, residuals) in [(arc, reverse, residuals), (reverse, arc, reverse_room)] {
            self.residuals[along as usize] = residuals;
            self.open[Side::Source as usize].set(along, residuals > W::ZERO);
            self.open[Side::Sink as usize].set(against, residuals > W::ZERO);
        }
    }

    /// Write access for algorithms that do not use [`Self::open`].
    pub(super) fn untracked(&mut self) -> (&Adjacency, &mut [W]) {
        let (graph, residuals, _) = self.untracked_with_flows();
        (graph, residuals)
    }

    pub(super) fn untracked_with_flows(&mut self) -> (&Adjacency, &mut [W], Flows<'_, W>) {
        self.changed = Changed::Untracked;
        (&self.network.graph, &mut self.residuals, self.network.flows(&self.own))
    }

    /// The nodes that `roots` reach.
    pub fn reach(&self, roots: &[u32]) -> Bits {
        self.reach_from(Side::Source, roots)
    }

    /// The nodes that a search from `side` finds, if it starts at `roots`.
    #[inline]
    pub fn reach_from(&self, side: Side, roots: &[u32]) -> Bits {
        let graph = self.graph();
        graph.reach(roots, |arcs| arcs.filter(|&arc| self.capacity(side.flow_arc(graph, arc)) > W::ZERO))
    }
}

/// Sends `amount` along `arc`, in the array that [`Residual::untracked`] gives.
#[inline]
pub(super) fn shift<W: Word>(residuals: &mut [W], arc: u32, reverse: u32, amount: W) {
    residuals[arc as usize] = residuals[arc as usize] - amount;
    residuals[reverse as usize] = residuals[reverse as usize] + amount;
}
