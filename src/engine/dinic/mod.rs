//! Dinic's algorithm, one round at a time, searching from both ends.
//!
//! A round grows breadth-first layers from the sources and from the sinks until they touch, always
//! on the side that is cheaper to extend (Bläsius, Friedrich and Weyand, ESA 2021). An arc from one
//! side to the other is a *bridge*. Every shortest path crosses a bridge, so the round walks from
//! each bridge down the layers of both sides until none is left. The cost of a round, clean-up
//! included, follows the nodes that it labels.
//!
//! In a deep graph two ends save nothing, and shortest paths are few. There a round grows layers
//! from the sinks alone, and goes on past the nearest source arc to use the farther ones too. Flow
//! still runs only down the layers, so the distance from source to sink still rises each round.

mod layers;

use std::ops::Range;

use self::layers::{DEAD, LAYER, LevelGraph, belongs_to, root_label};
use super::{Advance, Status};
use crate::error::Error;
use crate::graph::{Side, Terminals};
use crate::number::{Amount, Word};
use crate::progress::{Monitor, Stage};
use crate::residual::{FlowState, Residual};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Round<S> {
    /// `None` if it has added a blocking flow. A search that runs out of nodes proves the flow maximum, and a round that
    /// runs out of budget may have added some.
    end: Option<Status>,
    gained: S,
    pub paths: u64,
    /// The arcs scanned.
    pub work: u64,
    /// How many the search grew.
    pub layers: u64,
    /// The most arcs that left one layer, until the sides met.
    pub widest_layer: u64,
    /// The arcs that the search scanned until the sides met.
    pub arcs_to_meet: u64,
}

/// A graph is deep when a search scans this many times the arcs of its widest layer.
const DEEP_LAYERS: u64 = 32;

/// A search from one end scans at most this many times what the last round needed, so that two
/// nearby terminals in a huge grid stay cheap.
const ONE_ENDED_REACH: u64 = 4;

/// Starting a layer costs as much as scanning this many arcs.
const LAYER_COST: u64 = 16;
/// A node is a *hub* if it has this many times more arcs than the round has scanned. Its way down is sought from below.
const HUB_FACTOR: u64 = 4;
/// Walking along a round's paths may cost this many times what its search may.
const WALK_FACTOR: u64 = 4;

/// How many arcs the search of a round may scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ScanLimit {
    /// While it has at most `shallow_layers` layers.
    pub shallow: u64,
    pub shallow_layers: u64,
    /// Once it has more.
    pub deep: u64,
}

impl ScanLimit {
    pub const fn at_any_depth(arcs: u64) -> Self {
        Self { shallow: arcs, shallow_layers: 0, deep: arcs }
    }
}

/// What all rounds on one problem have done.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DinicEffort {
    /// Those that added a blocking flow.
    pub rounds: u64,
    pub paths: u64,
    pub work: u64,
}

/// Given the effort so far and the last round, what the next round may scan. `None` pauses.
type Budget<'a, S> = &'a dyn Fn(&DinicEffort, Option<&Round<S>>) -> Option<ScanLimit>;

/// Scratch space, allocated by the first round for all later ones on the same graph.
#[derive(Debug, Default)]
pub(crate) struct Dinic {
    pub effort: DinicEffort,
    /// The side whose search has run out of nodes, if that is how the last flow ended.
    pub closed: Option<Side>,
    layers: LevelGraph,
    /// How many of a node's arcs are known not to lead down.
    skipped: Vec<u32>,
    /// For each side, the arcs of a walk from a bridge down to a terminal.
    walks: [Vec<u32>; 2],
}

impl Dinic {
    /// Runs rounds for as long as `budget` allows. They search from the terminals, so `state` must not be folded.
    pub fn advance<W: Word>(
        &mut self,
        state: &mut FlowState<W>,
        budget: Budget<'_, W::Sum>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Advance, Error> {
        assert!(!state.is_folded(), "no plan folds a network for this engine");
        state.make_flow(monitor)?;
        (self.effort, self.closed) = Default::default();
        let mut last = None;
        let status = loop {
            let wanted = state.wanted();
            if wanted == W::Sum::ZERO {
                break Status::Done;
            }
            let Some(limit) = budget(&self.effort, last.as_ref()) else { break Status::Paused };
            monitor.report(Stage::BlockingFlow, self.effort.rounds, None)?;
            let round =
                self.round(&mut state.residual, &state.terminals, wanted, limit, last.as_ref(), monitor)?;
            state.supplied += round.gained;
            self.effort.work += round.work;
            self.effort.paths += round.paths;
            if let Some(status) = round.end {
                break status;
            }
            self.effort.rounds += 1;
            last = Some(round);
        };
        Ok(Advance { status, work: self.effort.work })
    }

    /// The nodes that the last round's search from `side` labelled, nearest first.
    pub fn reached(&self, side: Side) -> &[u32] {
        self.layers.searches[side as usize].reached()
    }

    /// Adds a blocking flow, or `wanted` if that is less. The search gives up rather than go beyond
    /// its `limit`. `last` is the round before, on the same problem.
    fn round<W: Word>(
        &mut self,
        residual: &mut Residual<W>,
        terminals: &Terminals,
        wanted: W::Sum,
        limit: ScanLimit,
        last: Option<&Round<W::Sum>>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Round<W::Sum>, Error> {
        residual.track();
        if self.skipped.is_empty() {
            let node_count = residual.graph().node_count();
            (self.layers, self.skipped) = (LevelGraph::new(node_count), vec![0; node_count]);
            self.walks = [(); 2].map(|()| Vec::with_capacity(node_count));
        }
        self.layers.restart(residual.graph(), terminals, &mut self.skipped);
        let mut round = Round::default();
        let deep = last.filter(|last| last.arcs_to_meet > DEEP_LAYERS * last.widest_layer);
        let one_ended_arcs = deep.map_or(0, |last| ONE_ENDED_REACH * last.arcs_to_meet);
        let (mut searched, mut have_met) = (0, false);
        loop {
            let budget = if round.layers <= limit.shallow_layers { limit.shallow } else { limit.deep };
            let one_ended = searched < one_ended_arcs;
            let sizes = self.layers.searches.each_ref().map(|search| search.frontier_arcs);
            let side = if !one_ended && sizes[0] <= sizes[1] { Side::Source } else { Side::Sink };
            if have_met && (!one_ended || sizes[side as usize] == 0 || round.gained == wanted) {
                return Ok(round);
            } else if sizes[side as usize] == 0 {
                self.closed = Some(side);
                return Ok(Round { end: Some(Status::Done), ..round });
            } else if !have_met && round.work + sizes[side as usize] + LAYER_COST * round.layers > budget {
                return Ok(Round { end: Some(Status::Paused), ..round });
            }
            round.layers += 1;
            let (mut arcs, had_met) = (0, have_met);
            while let Some(scan) = self.layers.scan(residual, side, have_met && !one_ended) {
                arcs += scan.arcs;
                have_met |= scan.touches;
                for position in scan.positions.filter(|_| scan.touches) {
                    let (node, most) = (self.reached(side)[position], budget.saturating_mul(WALK_FACTOR));
                    let mut bridges = residual.graph().arcs(node);
                    while round.gained < wanted {
                        // Many paths through one long corridor take quadratic time.
                        if round.work > most {
                            round.end = Some(Status::Paused);
                            break;
                        } else if !self.cross_bridge(residual, side, node, &mut bridges, wanted, &mut round) {
                            break;
                        }
                        monitor.report_by_work(
                            Stage::BlockingFlow,
                            self.effort.rounds,
                            self.effort.work + round.work,
                        )?;
                    }
                }
            }
            round.work += arcs;
            searched += arcs;
            if !had_met {
                (round.arcs_to_meet, round.widest_layer) = (searched, round.widest_layer.max(arcs));
            }
            if !have_met || one_ended {
                self.layers.searches[side as usize].advance(residual.graph());
            }
        }
    }

    /// Tries the next bridge among the `arcs` of `node`, which is on `side`. Returns whether another may have a path.
    #[inline]
    fn cross_bridge<W: Word>(
        &mut self,
        residual: &mut Residual<W>,
        side: Side,
        node: u32,
        arcs: &mut Range<u32>,
        wanted: W::Sum,
        round: &mut Round<W::Sum>,
    ) -> bool {
        let graph = residual.graph();
        let is_bridge = |&arc: &u32| {
            round.work += 1;
            belongs_to(self.layers.label[graph.head(arc) as usize], side.opposite())
        };
        let Some(bridge) = residual.open(side).within(arcs.clone()).find(is_bridge) else { return false };
        arcs.start = bridge;
        if !self.descend(residual, side, node, &mut round.work) {
            return false;
        }
        if self.descend(residual, side.opposite(), graph.head(bridge), &mut round.work) {
            let amount = self.augment(residual, side.flow_arc(graph, bridge), wanted - round.gained);
            round.gained += amount.widen();
            round.paths += 1;
        }
        true
    }

    /// Finds a walk from `start` down the layers of `side` to a terminal, marking dead ends.
    fn descend<W: Word>(&mut self, residual: &Residual<W>, side: Side, start: u32, work: &mut u64) -> bool {
        let (graph, open) = (residual.graph(), residual.open(side.opposite()));
        let walk = &mut self.walks[side as usize];
        walk.clear();
        let mut node = start;
        if self.layers.label[start as usize] == DEAD {
            return false;
        }
        while self.layers.label[node as usize] != root_label(side) {
            let below = self.layers.label[node as usize] - LAYER;
            let arcs = graph.arcs(node);
            let labels = &self.layers.label;
            let found = if arcs.len() as u64 > HUB_FACTOR * (*work + LAYER_COST) {
                let lower = self.layers.searches[side as usize].reached().iter();
                *work += lower.len() as u64;
                let upwards = lower
                    .filter(|&&other| labels[other as usize] == below)
                    .flat_map(|&other| graph.outgoing(other));
                let to_hub = upwards.inspect(|_| *work += 1).filter(|&(_, head)| head == node);
                to_hub.map(|(arc, _)| graph.reverse(arc)).filter(|&arc| open.contains(arc)).min()
            } else {
                open.within(arcs.start + self.skipped[node as usize]..arcs.end).find(|&arc| {
                    *work += 1;
                    labels[graph.head(arc) as usize] == below
                })
            };
            if let Some(arc) = found {
                self.skipped[node as usize] = arc - arcs.start;
                walk.push(arc);
                node = graph.head(arc);
            } else {
                self.layers.label[node as usize] = DEAD;
                if walk.pop().is_none() {
                    return false;
                }
                node = walk.last().map_or(start, |&arc| graph.head(arc));
            }
        }
        true
    }

    /// Pushes as much as fits, up to `wanted`, along both walks and the bridge between them.
    fn augment<W: Word>(&mut self, residual: &mut Residual<W>, bridge: u32, wanted: W::Sum) -> W {
        let [to_source, to_sink] = &mut self.walks;
        to_source.iter_mut().for_each(|arc| *arc = residual.graph().reverse(*arc));
        let path = to_source.iter().chain(&*to_sink).copied();
        let bottleneck = path.clone().fold(residual.residual_capacity(bridge), |least, arc| {
            least.min(residual.residual_capacity(arc))
        });
        let amount = bottleneck.at_most(wanted);
        path.chain([bridge]).for_each(|arc| residual.push(arc, amount));
        amount
    }
}
