//! The residual graph of a flow.

use std::sync::Arc;

use super::network::{Flows, Network, open_slots};
use crate::graph::{Adjacency, Amount, Bits, Word};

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

    /// The slot along which flow runs when a search from this side crosses `slot`.
    #[inline]
    pub fn arc(self, graph: &Adjacency, slot: u32) -> u32 {
        match self {
            Self::Source => slot,
            Self::Sink => graph.sister(slot),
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
    /// The residual capacity of each slot.
    pub(super) room: Vec<W>,
    /// For each [`Side`], the slots that a search from it can cross. Stale while `changed` is
    /// [`Changed::Untracked`].
    pub(super) open: [Bits; 2],
    /// For [`Network::flows`].
    own: Bits,
    changed: Changed,
}

/// What [`Residual::reset`] has to undo.
#[derive(Debug)]
enum Changed {
    /// Pushes along these slots. The vector never grows: once full, all slots are reset.
    Slots(Vec<u32>),
    /// Anything, and `open` is not kept up.
    Untracked,
}

/// Beyond this many pushes, copying every capacity is faster than undoing them.
fn empty_log(slot_count: usize) -> Vec<u32> {
    Vec::with_capacity(slot_count / 128 * 8)
}

impl<W: Word> Residual<W> {
    pub fn new(network: Arc<Network<W>>) -> Self {
        let (room, own) = network.empty();
        Self { room, open: Default::default(), own, changed: Changed::Untracked, network }
    }

    /// The same flow on a network of its own, whose capacities can change.
    pub fn detached(&self) -> Self {
        let network = Arc::new(Network::from_slots(Arc::clone(&self.network.graph), self.network.empty().0));
        let (open, own) = Default::default();
        Self { network, room: self.room.clone(), open, own, changed: Changed::Untracked }
    }

    /// Changes the capacity of `slot` in a [`detached`](Self::detached) graph. Returns the flow that no longer fits,
    /// and is taken off.
    pub(super) fn set_capacity(&mut self, slot: u32, capacity: W) -> W {
        let (sister, flow, against) = (self.graph().sister(slot), self.flow(slot), self.flow_against(slot));
        let capacities = Arc::get_mut(&mut self.network).and_then(Network::slot_capacities_mut);
        capacities.expect("the graph is detached")[slot as usize] = capacity;
        let kept = flow.min(capacity);
        self.changed = Changed::Untracked;
        self.room[slot as usize] = capacity - kept + against;
        self.room[sister as usize] = self.room[sister as usize] - (flow - kept);
        flow - kept
    }

    /// Makes [`Self::open`] valid, until an algorithm that does without it has run.
    pub fn track(&mut self) {
        if matches!(self.changed, Changed::Untracked) {
            self.open = open_slots(self.graph(), &self.room);
            self.changed = Changed::Slots(Vec::new());
        }
    }

    /// Returns to the zero flow, at a cost that follows the pushes made.
    pub fn reset(&mut self) {
        let network = Arc::clone(&self.network);
        let (capacity, open) = network.start();
        let mut log = match std::mem::replace(&mut self.changed, Changed::Untracked) {
            Changed::Slots(log) if log.len() < log.capacity() => {
                for &slot in &log {
                    let sister = network.graph.sister(slot);
                    self.set_pair(slot, capacity[slot as usize], sister, capacity[sister as usize]);
                }
                log
            }
            _ => {
                self.room.copy_from_slice(capacity);
                self.open.clone_from(open);
                empty_log(self.room.len())
            }
        };
        log.clear();
        self.changed = Changed::Slots(log);
    }

    /// The same, but makes no copy of the capacities for a first question, which may be the only one.
    pub fn clear(&mut self) {
        if matches!(&self.changed, Changed::Slots(log) if log.capacity() > 0) {
            return self.reset();
        }
        self.room = Vec::new();
        *self = Self::new(Arc::clone(&self.network));
    }

    #[inline]
    pub fn graph(&self) -> &Adjacency {
        &self.network.graph
    }

    #[inline]
    pub fn room(&self, slot: u32) -> W {
        self.room[slot as usize]
    }

    /// The slots that a search from `side` can cross, after [`Self::track`].
    #[inline]
    pub fn open(&self, side: Side) -> &Bits {
        debug_assert!(matches!(self.changed, Changed::Slots(_)));
        &self.open[side as usize]
    }

    /// The net flow along `slot`, or zero if it runs the other way.
    #[inline]
    pub fn flow(&self, slot: u32) -> W {
        self.network.flows(&self.own).along(self.graph(), &self.room, slot)
    }

    /// The net flow along the sister of `slot`.
    #[inline]
    pub fn flow_against(&self, slot: u32) -> W {
        self.network.flows(&self.own).against(self.graph(), &self.room, slot)
    }

    /// Whether `slot` would have room if nothing flowed.
    #[inline]
    pub fn has_capacity(&self, slot: u32) -> bool {
        self.room(slot) + self.flow(slot) > self.flow_against(slot)
    }

    pub fn outflow(&self, node: u32) -> W::Sum {
        self.graph().slots(node).fold(W::Sum::ZERO, |sum, slot| sum + self.flow(slot).widen())
    }

    pub fn inflow(&self, node: u32) -> W::Sum {
        self.graph().slots(node).fold(W::Sum::ZERO, |sum, slot| sum + self.flow_against(slot).widen())
    }

    /// Sends `amount` along `slot`.
    #[inline]
    pub fn push(&mut self, slot: u32, amount: W) {
        let sister = self.graph().sister(slot);
        let Changed::Slots(log) = &mut self.changed else {
            return shift(&mut self.room, slot, sister, amount);
        };
        if log.len() < log.capacity() {
            log.push(slot);
        }
        self.set_pair(slot, self.room(slot) - amount, sister, self.room(sister) + amount);
    }

    #[inline]
    fn set_pair(&mut self, slot: u32, room: W, sister: u32, sister_room: W) {
        for (along, against, room) in [(slot, sister, room), (sister, slot, sister_room)] {
            self.room[along as usize] = room;
            self.open[Side::Source as usize].set(along, room > W::ZERO);
            self.open[Side::Sink as usize].set(against, room > W::ZERO);
        }
    }

    /// Write access for algorithms that do not use [`Self::open`].
    pub(super) fn untracked(&mut self) -> (&Adjacency, &mut [W]) {
        let (graph, room, _) = self.untracked_with_flows();
        (graph, room)
    }

    pub(super) fn untracked_with_flows(&mut self) -> (&Adjacency, &mut [W], Flows<'_, W>) {
        self.changed = Changed::Untracked;
        (&self.network.graph, &mut self.room, self.network.flows(&self.own))
    }

    /// The nodes that `roots` reach.
    pub fn reach(&self, roots: &[u32]) -> Bits {
        self.reach_from(Side::Source, roots)
    }

    /// The nodes that a search from `side` finds, if it starts at `roots`.
    #[inline]
    pub fn reach_from(&self, side: Side, roots: &[u32]) -> Bits {
        let graph = self.graph();
        graph.reach(roots, |slots| slots.filter(|&slot| self.room(side.arc(graph, slot)) > W::ZERO))
    }
}

/// Sends `amount` along `slot`, in the array that [`Residual::untracked`] gives.
#[inline]
pub(super) fn shift<W: Word>(room: &mut [W], slot: u32, sister: u32, amount: W) {
    room[slot as usize] = room[slot as usize] - amount;
    room[sister as usize] = room[sister as usize] + amount;
}
