//! A sample of the residual graph, and the search for paths in it.

use crate::engine::{
    BlockingFlow, Imbalance, Outcome, Residual, ScanLimit, Side, Spokes, Terminals, settle_and_move_excess,
};
use crate::error::Error;
use crate::graph::Bits;
use crate::number::{Amount, Word};
use crate::progress::Monitor;

/// How much of the graph a sample has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Part,
    /// Every arc that a path could use.
    Whole,
    /// The same, because misses have raised the rate that far.
    Fallback,
}

pub(super) struct Sample<W> {
    pub residual: Residual<W>,
    pub arcs: u64,
    pub extent: Extent,
    /// Whether each unit of flow is a path of its own.
    pub is_unit: bool,
    /// Without it, Dinic's rounds run to the end.
    pub patience: Option<Patience>,
}

#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// After this much work, the pseudoflow algorithm takes over from Dinic's rounds.
    pub work: u64,
    /// If they have found less flow than this by then, the search is given up.
    pub least_gain: f64,
}

pub(super) struct Found<W: Word> {
    pub gained: W::Sum,
    pub paths: u64,
    /// Dinic's rounds that added flow.
    pub rounds: u64,
    pub work: u64,
    /// If Dinic's rounds have come to one.
    pub cut: Option<SampleCut>,
}

/// A minimum cut of a sample.
pub(super) struct SampleCut {
    pub side: Side,
    /// The nodes on that side.
    pub nodes: Bits,
}

impl<W: Word> Sample<W> {
    /// Adds as much flow as the sample holds, up to `wanted`.
    pub fn find_paths(
        &mut self,
        terminals: Terminals<'_>,
        wanted: W::Sum,
        monitor: &mut Monitor<'_>,
    ) -> Result<Found<W>, Error> {
        let graph = self.residual.graph();
        let (node_count, arcs) = (graph.node_count(), graph.arc_count() as u64);
        let mut found = Found::<W> { gained: W::Sum::ZERO, paths: 0, rounds: 0, work: arcs, cut: None };
        let (mut blocking, mut last) = (BlockingFlow::new(node_count), None);
        while found.gained < wanted {
            let left = wanted - found.gained;
            if let Some(patience) = self.patience.filter(|limit| last.is_some() && found.work > limit.work) {
                if found.gained.to_f64() >= patience.least_gain {
                    let residual = &mut self.residual;
                    let mut imbalance = Imbalance::by_saturating(residual, terminals, &Spokes::default());
                    found.work +=
                        arcs + settle_and_move_excess(residual, terminals, &mut imbalance.excess, monitor)?;
                    let gained = imbalance.into_flow_up_to(residual, terminals, left);
                    found.add(gained, 0, self.is_unit);
                }
                break;
            }
            let round =
                blocking.round(&mut self.residual, terminals, left, ScanLimit::UNLIMITED, last.as_ref());
            found.add(round.gained, round.paths, self.is_unit);
            found.work += round.work;
            if let Outcome::Closed(side) = round.outcome {
                let nodes = Bits::of(node_count, blocking.reached(side).iter().copied());
                found.cut = Some(SampleCut { side, nodes });
                break;
            }
            found.rounds += 1;
            last = Some(round);
        }
        Ok(found)
    }
}

impl<W: Word> Found<W> {
    fn add(&mut self, gained: W::Sum, walks: u64, is_unit: bool) {
        self.gained = self.gained + gained;
        self.paths += if is_unit { gained.to_f64() as u64 } else { walks };
    }
}
