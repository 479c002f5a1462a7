//! A graph with capacities.

use std::sync::{Arc, OnceLock};

use crate::graph::{Adjacency, Bits, Opposites, Word};

/// The capacities of two sisters add up to a valid `W`.
#[derive(Debug)]
pub(crate) struct Network<W> {
    pub graph: Arc<Adjacency>,
    given: Given<W>,
    /// Made for the first reset, since a single question needs no copy of the capacities by slot.
    start: OnceLock<Start<W>>,
}

#[derive(Debug)]
enum Given<W> {
    /// Each edge has two slots to itself. An undirected one has its capacity on both.
    ByEdge {
        capacity: Vec<W>,
        directed: bool,
    },
    BySlot(Vec<W>),
}

/// The residual graph of the zero flow.
#[derive(Debug)]
struct Start<W> {
    /// Empty if the capacities were given by slot.
    room: Vec<W>,
    open: [Bits; 2],
}

/// How to tell the flow from the room that is left.
#[derive(Clone, Copy)]
pub(super) enum Flows<'a, W> {
    /// The capacity of each slot.
    Stored(&'a [W]),
    /// These slots have a capacity, and their sisters none.
    OneWay(&'a Bits),
    /// Two sisters have the same capacity.
    Halved,
}

impl<W: Word> Flows<'_, W> {
    /// The net flow along `slot`, or zero if it runs the other way.
    #[inline]
    pub fn along(self, graph: &Adjacency, room: &[W], slot: u32) -> W {
        let of_sister = || room[graph.sister(slot) as usize];
        match self {
            Self::Stored(capacity) => beyond(capacity[slot as usize], room[slot as usize]),
            Self::OneWay(own) if own.contains(slot) => of_sister(),
            Self::OneWay(_) => W::ZERO,
            Self::Halved => beyond(of_sister(), room[slot as usize]).halved(),
        }
    }

    /// The same for the sister of `slot`.
    #[inline]
    pub fn against(self, graph: &Adjacency, room: &[W], slot: u32) -> W {
        match self {
            Self::Stored(capacity) => beyond(room[slot as usize], capacity[slot as usize]),
            Self::OneWay(own) if own.contains(slot) => W::ZERO,
            Self::OneWay(_) => room[slot as usize],
            Self::Halved => beyond(room[slot as usize], room[graph.sister(slot) as usize]).halved(),
        }
    }
}

#[inline]
fn beyond<W: Word>(amount: W, base: W) -> W {
    amount - amount.min(base)
}

impl<W: Word> Network<W> {
    /// Takes a capacity for each edge. An undirected edge has it on both its slots.
    pub fn new(graph: Arc<Adjacency>, capacity: Vec<W>, directed: bool) -> Self {
        let given = match graph.opposites {
            Opposites::Separate => Given::ByEdge { capacity, directed },
            Opposites::Shared => Given::BySlot(by_slot(&graph, &capacity, directed)),
        };
        Self { graph, given, start: OnceLock::new() }
    }

    /// Takes for each edge a capacity along it, and one against it. No two edges share their slots.
    pub fn two_way(graph: Arc<Adjacency>, capacities: impl Iterator<Item = [W; 2]>) -> Self {
        let mut capacity = vec![W::ZERO; graph.slot_count()];
        for (&slot, [along, against]) in graph.slot_of_edge.iter().zip(capacities) {
            capacity[slot as usize] = along;
            capacity[graph.sister(slot) as usize] = against;
        }
        Self::from_slots(graph, capacity)
    }

    pub fn from_slots(graph: Arc<Adjacency>, capacity: Vec<W>) -> Self {
        Self { graph, given: Given::BySlot(capacity), start: OnceLock::new() }
    }

    /// Whether most edges can be crossed both ways.
    pub fn is_two_way(&self) -> bool {
        !matches!(self.given, Given::ByEdge { directed: true, .. })
    }

    pub fn capacity_of_edge(&self, edge: u32) -> W {
        match &self.given {
            Given::ByEdge { capacity, .. } => capacity[edge as usize],
            Given::BySlot(capacity) => capacity[self.graph.slot_of_edge[edge as usize] as usize],
        }
    }

    /// `None` unless they were given by slot.
    pub(super) fn slot_capacities_mut(&mut self) -> Option<&mut [W]> {
        self.start.take();
        if let Given::BySlot(capacity) = &mut self.given { Some(capacity) } else { None }
    }

    /// The room of each slot under the zero flow, and what [`Self::flows`] needs to know of it.
    pub(super) fn empty(&self) -> (Vec<W>, Bits) {
        match &self.given {
            Given::BySlot(capacity) => (capacity.clone(), Bits::default()),
            &Given::ByEdge { ref capacity, directed } => {
                let room = by_slot(&self.graph, capacity, directed);
                let own =
                    if directed { Bits::matching(&room, |&room| room > W::ZERO) } else { Bits::default() };
                (room, own)
            }
        }
    }

    #[inline]
    pub(super) fn flows<'a>(&'a self, own: &'a Bits) -> Flows<'a, W> {
        match &self.given {
            Given::BySlot(capacity) => Flows::Stored(capacity),
            Given::ByEdge { directed: true, .. } => Flows::OneWay(own),
            Given::ByEdge { directed: false, .. } => Flows::Halved,
        }
    }

    /// The room of each slot under the zero flow, and its [`open_slots`].
    pub(super) fn start(&self) -> (&[W], &[Bits; 2]) {
        let start = self.start.get_or_init(|| match &self.given {
            Given::BySlot(capacity) => Start { room: Vec::new(), open: open_slots(&self.graph, capacity) },
            &Given::ByEdge { ref capacity, directed } => {
                let room = by_slot(&self.graph, capacity, directed);
                Start { open: open_slots(&self.graph, &room), room }
            }
        });
        (if let Given::BySlot(capacity) = &self.given { capacity } else { &start.room }, &start.open)
    }
}

fn by_slot<W: Word>(graph: &Adjacency, of_edges: &[W], directed: bool) -> Vec<W> {
    let mut capacity = vec![W::ZERO; graph.slot_count()];
    for stretch in graph.sweep.stretches() {
        for (&slot, &amount) in graph.slot_of_edge[stretch.clone()].iter().zip(&of_edges[stretch]) {
            capacity[slot as usize] = amount;
            if !directed {
                capacity[graph.sister(slot) as usize] = amount;
            }
        }
    }
    capacity
}

/// For each [`Side`](super::Side), the slots that a search from it can cross.
pub(super) fn open_slots<W: Word>(graph: &Adjacency, room: &[W]) -> [Bits; 2] {
    let leaving = Bits::matching(room, |&room| room > W::ZERO);
    let entering = Bits::matching(&graph.sister, |&sister| leaving.contains(sister));
    [leaving, entering]
}
