//! A graph with capacities.

use std::sync::{Arc, OnceLock};

use crate::graph::{Adjacency, Bits, Opposites};
use crate::number::Word;

/// The capacities of two reverse arcs add up to a valid `W`.
#[derive(Debug)]
pub(crate) struct Network<W> {
    pub graph: Arc<Adjacency>,
    given: Given<W>,
    /// Made for the first reset, since a single question needs no copy of the capacities by arc.
    start: OnceLock<Start<W>>,
}

#[derive(Debug)]
enum Given<W> {
    /// Each edge has two arcs to itself. An undirected one has its capacity on both.
    ByEdge {
        capacity: Vec<W>,
        directed: bool,
    },
    ByArc(Vec<W>),
}

/// The residual graph of the zero flow.
#[derive(Debug)]
struct Start<W> {
    /// Empty if the capacities were given by arc.
    residuals: Vec<W>,
    open: [Bits; 2],
}

/// How to tell the flow from the room that is left.
#[derive(Clone, Copy)]
pub(super) enum Flows<'a, W> {
    /// The capacity of each arc.
    Stored(&'a [W]),
    /// These arcs have a capacity, and their reverse arcs none.
    OneWay(&'a Bits),
    /// Two reverse arcs have the same capacity.
    Halved,
}

impl<W: Word> Flows<'_, W> {
    /// The net flow along `arc`, or zero if it runs the other way.
    #[inline]
    pub fn along(self, graph: &Adjacency, residuals: &[W], arc: u32) -> W {
        let of_reverse = || residuals[graph.reverse(arc) as usize];
        match self {
            Self::Stored(capacity) => beyond(capacity[arc as usize], residuals[arc as usize]),
            Self::OneWay(own) if own.contains(arc) => of_reverse(),
            Self::OneWay(_) => W::ZERO,
            Self::Halved => beyond(of_reverse(), residuals[arc as usize]).halved(),
        }
    }

    /// The same for the reverse arc of `arc`.
    #[inline]
    pub fn against(self, graph: &Adjacency, residuals: &[W], arc: u32) -> W {
        match self {
            Self::Stored(capacity) => beyond(residuals[arc as usize], capacity[arc as usize]),
            Self::OneWay(own) if own.contains(arc) => W::ZERO,
            Self::OneWay(_) => residuals[arc as usize],
            Self::Halved => beyond(residuals[arc as usize], residuals[graph.reverse(arc) as usize]).halved(),
        }
    }
}

#[inline]
fn beyond<W: Word>(amount: W, base: W) -> W {
    amount - amount.min(base)
}

impl<W: Word> Network<W> {
    /// Takes a capacity for each edge. An undirected edge has it on both its arcs.
    pub fn new(graph: Arc<Adjacency>, capacity: Vec<W>, directed: bool) -> Self {
        let given = match graph.opposites {
            Opposites::Separate => Given::ByEdge { capacity, directed },
            Opposites::Shared => Given::ByArc(by_arc(&graph, &capacity, directed)),
        };
        Self { graph, given, start: OnceLock::new() }
    }

    /// Takes for each edge a capacity along it, and one against it. No two edges share their arcs.
    pub fn two_way(graph: Arc<Adjacency>, capacities: impl Iterator<Item = [W; 2]>) -> Self {
        let mut capacity = vec![W::ZERO; graph.arc_count()];
        for (&arc, [along, against]) in graph.arc_of_edge.iter().zip(capacities) {
            capacity[arc as usize] = along;
            capacity[graph.reverse(arc) as usize] = against;
        }
        Self::from_arcs(graph, capacity)
    }

    pub fn from_arcs(graph: Arc<Adjacency>, capacity: Vec<W>) -> Self {
        Self { graph, given: Given::ByArc(capacity), start: OnceLock::new() }
    }

    /// Whether most edges can be crossed both ways.
    pub fn is_two_way(&self) -> bool {
        !matches!(self.given, Given::ByEdge { directed: true, .. })
    }

    pub fn capacity_of_edge(&self, edge: u32) -> W {
        match &self.given {
            Given::ByEdge { capacity, .. } => capacity[edge as usize],
            Given::ByArc(capacity) => capacity[self.graph.arc_of_edge[edge as usize] as usize],
        }
    }

    /// `None` unless they were given by arc.
    pub(super) fn arc_capacities_mut(&mut self) -> Option<&mut [W]> {
        self.start.take();
        if let Given::ByArc(capacity) = &mut self.given { Some(capacity) } else { None }
    }

    /// The room of each arc under the zero flow, and what [`Self::flows`] needs to know of it.
    pub(super) fn empty(&self) -> (Vec<W>, Bits) {
        match &self.given {
            Given::ByArc(capacity) => (capacity.clone(), Bits::default()),
            &Given::ByEdge { ref capacity, directed } => {
                let residuals = by_arc(&self.graph, capacity, directed);
                let own = if directed {
                    Bits::matching(&residuals, |&residuals| residuals > W::ZERO)
                } else {
                    Bits::default()
                };
                (residuals, own)
            }
        }
    }

    #[inline]
    pub(super) fn flows<'a>(&'a self, own: &'a Bits) -> Flows<'a, W> {
        match &self.given {
            Given::ByArc(capacity) => Flows::Stored(capacity),
            Given::ByEdge { directed: true, .. } => Flows::OneWay(own),
            Given::ByEdge { directed: false, .. } => Flows::Halved,
        }
    }

    /// The room of each arc under the zero flow, and its [`open_arcs`].
    pub(super) fn start(&self) -> (&[W], &[Bits; 2]) {
        let start = self.start.get_or_init(|| match &self.given {
            Given::ByArc(capacity) => Start { residuals: Vec::new(), open: open_arcs(&self.graph, capacity) },
            &Given::ByEdge { ref capacity, directed } => {
                let residuals = by_arc(&self.graph, capacity, directed);
                Start { open: open_arcs(&self.graph, &residuals), residuals }
            }
        });
        (if let Given::ByArc(capacity) = &self.given { capacity } else { &start.residuals }, &start.open)
    }
}

fn by_arc<W: Word>(graph: &Adjacency, of_edges: &[W], directed: bool) -> Vec<W> {
    let mut capacity = vec![W::ZERO; graph.arc_count()];
    for stretch in graph.sweep.stretches() {
        for (&arc, &amount) in graph.arc_of_edge[stretch.clone()].iter().zip(&of_edges[stretch]) {
            capacity[arc as usize] = amount;
            if !directed {
                capacity[graph.reverse(arc) as usize] = amount;
            }
        }
    }
    capacity
}

/// For each [`Side`](super::Side), the arcs that a search from it can cross.
pub(super) fn open_arcs<W: Word>(graph: &Adjacency, residuals: &[W]) -> [Bits; 2] {
    let leaving = Bits::matching(residuals, |&residuals| residuals > W::ZERO);
    let entering = Bits::matching(&graph.reverse, |&reverse| leaving.contains(reverse));
    [leaving, entering]
}
