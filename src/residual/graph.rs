//! The residual graph. An arc's *residual capacity* is its capacity, less the flow along it, plus that against it.

use std::sync::Arc;

use crate::graph::{Adjacency, AdjacencySlices, Bits, Side};
use crate::number::{Amount, Word};

#[derive(Clone, Debug)]
pub(crate) struct Residual<W: Word> {
    graph: Arc<Adjacency>,
    /// The residual capacity of each arc.
    residuals: Vec<W>,
    capacities: ArcCapacities<W>,
    /// For each [`Side`], the arcs that a search from it can cross. Stale without a `log`.
    open: [Bits; 2],
    /// The arcs whose pushes [`Self::reset`] has to undo, or `None` if anything may have changed. The vector never
    /// grows: once it is full, all arcs are reset.
    log: Option<Vec<u32>>,
    /// Made for the first reset, since a single question needs no such copy.
    zero_flow: Option<ZeroFlow<W>>,
}

/// Enough about the capacities to tell the flow from the residual capacities. Those of an arc and its reverse add up
/// to a valid `W`.
#[derive(Clone, Debug)]
pub(crate) enum ArcCapacities<W: Word> {
    ByArc(Vec<W>),
    /// These arcs have a capacity, and their reverses none.
    OneWay(Bits),
    /// An arc and its reverse have the same capacity.
    Symmetric,
}

#[derive(Clone, Debug)]
struct ZeroFlow<W: Word> {
    residuals: Vec<W>,
    open: [Bits; 2],
}

impl<W: Word> ArcCapacities<W> {
    /// The net flow along `arc`, or along its reverse. It is zero if it runs the other way.
    #[inline(always)]
    pub fn flow(&self, graph: &AdjacencySlices<'_>, residuals: &[W], arc: u32, is_reversed: bool) -> W {
        let (residual, of_reverse) = (residuals[arc as usize], || residuals[graph.reverse(arc) as usize]);
        let beyond = |full: W| (if is_reversed { residual } else { full }) - full.min(residual);
        match self {
            Self::ByArc(capacity) => beyond(capacity[arc as usize]),
            Self::OneWay(own) if own.contains(arc) == is_reversed => W::ZERO,
            Self::OneWay(_) if is_reversed => residual,
            Self::OneWay(_) => of_reverse(),
            Self::Symmetric => beyond(of_reverse()) >> 1,
        }
    }
}

impl<W: Word> Residual<W> {
    /// That of the zero flow, with any capacity on each arc.
    pub fn new(graph: Arc<Adjacency>, by_arc: Vec<W>) -> Self {
        Self::with(graph, by_arc.clone(), ArcCapacities::ByArc(by_arc))
    }

    pub(super) fn with(graph: Arc<Adjacency>, residuals: Vec<W>, capacities: ArcCapacities<W>) -> Self {
        Self { graph, residuals, capacities, open: Default::default(), log: None, zero_flow: None }
    }

    /// The same flow, in a form in which capacities can change.
    pub fn into_editable(mut self) -> Self {
        let residuals = self.residuals.clone();
        self.clear();
        Self::with(self.graph, residuals, ArcCapacities::ByArc(self.residuals))
    }

    /// Changes the capacity of `arc` in an [editable](Self::into_editable) graph. Returns the flow that no longer
    /// fits, and is taken off.
    pub fn set_capacity(&mut self, arc: u32, capacity: W) -> W {
        let (reverse, flow, against) = (self.graph.reverse(arc), self.flow(arc), self.flow_against(arc));
        let ArcCapacities::ByArc(capacities) = &mut self.capacities else {
            unreachable!("the graph is editable")
        };
        capacities[arc as usize] = capacity;
        let kept = flow.min(capacity);
        self.log = None;
        self.residuals[arc as usize] = capacity - kept + against;
        self.residuals[reverse as usize] -= flow - kept;
        flow - kept
    }

    /// Makes [`Self::open`] valid, until an algorithm that does without it has run.
    pub fn track(&mut self) {
        if self.log.is_none() {
            let leaving = Bits::matching(&self.residuals, |&residual| residual > W::ZERO);
            let entering = Bits::matching(&self.graph.reverse, |&reverse| leaving.contains(reverse));
            (self.open, self.log) = ([leaving, entering], Some(Vec::new()));
        }
    }

    /// Returns to the zero flow for another question. From the second call on, the cost follows the pushes made.
    pub fn reset(&mut self) {
        let zero = self.zero_flow.take().unwrap_or_else(|| {
            self.clear();
            self.track();
            ZeroFlow { residuals: self.residuals.clone(), open: self.open.clone() }
        });
        let mut log = match self.log.take() {
            Some(log) if log.len() < log.capacity() => {
                for &arc in &log {
                    let pair = [arc, self.graph.reverse(arc)];
                    self.set_pair(pair, pair.map(|arc| zero.residuals[arc as usize]));
                }
                log
            }
            _ => {
                self.residuals.copy_from_slice(&zero.residuals);
                self.open.clone_from(&zero.open);
                // Beyond this many pushes, copying every capacity is faster than undoing them.
                Vec::with_capacity(self.residuals.len() / 128 * 8)
            }
        };
        log.clear();
        (self.log, self.zero_flow) = (Some(log), Some(zero));
    }

    /// Returns to the zero flow, without preparing for further questions.
    pub fn clear(&mut self) {
        if self.zero_flow.is_some() {
            return self.reset();
        }
        let (graph, residuals, capacities) = self.untracked_with_capacities();
        if let ArcCapacities::ByArc(capacity) = capacities {
            return residuals.copy_from_slice(capacity);
        }
        for arc in 0..graph.arc_count() as u32 {
            let amount = capacities.flow(&graph, residuals, arc, true);
            if amount > W::ZERO {
                shift(residuals, arc, graph.reverse(arc), amount);
            }
        }
    }

    /// Frees what only further searches and questions need.
    pub fn release_scratch(&mut self) {
        (self.open, self.log, self.zero_flow) = (Default::default(), None, None);
    }

    #[inline]
    pub fn graph(&self) -> &Adjacency {
        &self.graph
    }

    /// Whether the edges are undirected, share their arcs, or were given a capacity each way, as editable ones are.
    pub fn is_two_way(&self) -> bool {
        !matches!(self.capacities, ArcCapacities::OneWay(_))
    }

    #[inline]
    pub fn residual_capacity(&self, arc: u32) -> W {
        self.residuals[arc as usize]
    }

    /// The arcs that a search from `side` can cross, after [`Self::track`].
    #[inline]
    pub fn open(&self, side: Side) -> &Bits {
        debug_assert!(self.log.is_some());
        &self.open[side as usize]
    }

    /// The net flow along `arc`, or zero if it runs the other way.
    #[inline]
    pub fn flow(&self, arc: u32) -> W {
        self.capacities.flow(&self.graph.slices(), &self.residuals, arc, false)
    }

    /// The net flow along the reverse of `arc`.
    #[inline]
    pub fn flow_against(&self, arc: u32) -> W {
        self.capacities.flow(&self.graph.slices(), &self.residuals, arc, true)
    }

    /// The flow into `node`, less that out of it.
    pub fn net_inflow(&self, node: u32) -> W::Sum {
        let add = |sum, arc| sum + self.flow_against(arc).widen() - self.flow(arc).widen();
        self.graph.arcs(node).fold(W::Sum::ZERO, add)
    }

    /// Sends `amount` along `arc`.
    #[inline]
    pub fn push(&mut self, arc: u32, amount: W) {
        let reverse = self.graph.reverse(arc);
        let Some(log) = &mut self.log else {
            return shift(&mut self.residuals, arc, reverse, amount);
        };
        if log.len() < log.capacity() {
            log.push(arc);
        }
        self.set_pair(
            [arc, reverse],
            [self.residual_capacity(arc) - amount, self.residual_capacity(reverse) + amount],
        );
    }

    #[inline]
    fn set_pair(&mut self, [arc, reverse]: [u32; 2], [of_arc, of_reverse]: [W; 2]) {
        for (along, against, residual) in [(arc, reverse, of_arc), (reverse, arc, of_reverse)] {
            self.residuals[along as usize] = residual;
            self.open[Side::Source as usize].set(along, residual > W::ZERO);
            self.open[Side::Sink as usize].set(against, residual > W::ZERO);
        }
    }

    /// Write access to the residual capacities, for algorithms that do not use [`Self::open`].
    pub fn untracked(&mut self) -> (AdjacencySlices<'_>, &mut [W]) {
        let (graph, residuals, _) = self.untracked_with_capacities();
        (graph, residuals)
    }

    pub(super) fn untracked_with_capacities(&mut self) -> (AdjacencySlices<'_>, &mut [W], &ArcCapacities<W>) {
        // The bit sets go stale, and freeing them lowers the peak memory.
        (self.open, self.log) = (Default::default(), None);
        (self.graph.slices(), &mut self.residuals, &self.capacities)
    }

    /// The nodes that `roots` reach.
    pub fn reach(&self, roots: &[u32]) -> Bits {
        self.reach_from(Side::Source, roots)
    }

    /// The nodes that a search from `side` finds, if it starts at `roots`.
    #[inline]
    pub fn reach_from(&self, side: Side, roots: &[u32]) -> Bits {
        let (graph, mut queue, mut position) = (self.graph(), roots.to_vec(), 0);
        let mut reached = Bits::of(graph.node_count(), roots.iter().copied());
        while let Some(&node) = queue.get(position) {
            position += 1;
            let open =
                graph.arcs(node).filter(|&arc| self.residual_capacity(side.flow_arc(graph, arc)) > W::ZERO);
            queue.extend(
                open.map(|arc| graph.head(arc))
                    .filter(|&head| !reached.contains(head) && reached.insert(head)),
            );
        }
        reached
    }
}

/// Sends `amount` along `arc`, in the array that [`Residual::untracked`] gives.
#[inline]
pub(crate) fn shift<A: Amount>(residuals: &mut [A], arc: u32, reverse: u32, amount: A) {
    residuals[arc as usize] -= amount;
    residuals[reverse as usize] += amount;
}
