//! Which engine moves the excess of a pseudoflow. The rules use counts, so runs repeat.
//!
//! The pseudoflow algorithm is never very slow, but it floods with excess all that the sources reach.
//! Incremental search stops at the cut, but mends its forests again and again where the flow spreads over
//! many long paths. Neither profits much from what the other has done, so the choice comes first, and a limit
//! on the search only bounds the cost of a wrong one.

use super::direction::{has_hubs, should_mirror};
use super::{Question, Run};
use crate::engine::{
    Effort, Imbalance, Labels, Residual, Roots, Side, Start, grow_forests, move_excess, seems_acyclic,
    settle_neighbours,
};
use crate::error::Error;
use crate::flow::{Engine, Strategy};
use crate::number::Word;

/// Forests that have not met after this many layers span a deep graph, such as a road map.
const MOST_LAYERS_APART: u64 = 64;
/// How often the search may scan each arc of a two-way graph, and of a one-way graph. The second limit of each
/// holds once the smaller frontier is thin, as it is when a forest is nearly closed in. On a one-way graph the
/// search mostly wins within two scans, or not at all.
const TWO_WAY_SCANS: Scans = Scans { wide: 4, thin: 24, nodes_per_thin_frontier: 100 };
const ONE_WAY_SCANS: Scans = Scans { wide: 2, thin: 4, nodes_per_thin_frontier: 40 };

/// A plant has this many times what one of its customers wants, and there are that many times fewer.
const PLANT_FACTOR: f64 = 4.0;

struct Scans {
    wide: u64,
    thin: u64,
    nodes_per_thin_frontier: u64,
}

/// What the choice rests on.
struct Shape {
    nodes: u64,
    arcs: u64,
    is_unit: bool,
    is_narrow: bool,
    is_two_way: bool,
    /// The nodes with an excess, and those with a deficit, that their neighbours could not settle.
    strong: Roots,
    weak: Roots,
    /// The excesses that they could.
    settled: u64,
}

impl Shape {
    /// About how many nodes the terminals feed and drain.
    fn roots(&self) -> u64 {
        self.strong.count + self.weak.count + 2 * self.settled
    }

    /// Whether the flow has to cross a one-way graph from a few nodes to a few others.
    fn may_be_layered(&self) -> bool {
        !self.is_two_way && 10 * self.roots() < self.nodes
    }

    /// Whether excess has ways to choose from, between few roots. Along mere paths exact labels guide nothing.
    fn has_dead_ends(&self) -> bool {
        self.may_be_layered() && self.arcs > 3 * self.nodes
    }

    /// Whether a few large roots serve many small ones, as in a utility network.
    fn has_plants(&self) -> bool {
        let serve = |plants: Roots, customers: Roots| {
            let (few, many) = (plants.count as f64, customers.count as f64);
            PLANT_FACTOR * few < many && plants.total * many > PLANT_FACTOR * customers.total * few
        };
        serve(self.strong, self.weak) || serve(self.weak, self.strong)
    }

    fn suits_incremental_search(&self) -> bool {
        if self.is_narrow {
            // A few paths cost little mending, however long they are.
            true
        } else if 100 * self.roots() < self.nodes {
            // With few roots and many paths the trees are deep, and each full arc cuts off much of one.
            false
        } else if self.has_plants() {
            // Each customer would take a path of its own, where the pseudoflow algorithm gathers them.
            false
        } else if self.is_two_way {
            // Seeded images and volumes. Where excess and deficit are mixed as in noise, the pseudoflow
            // algorithm finishes one region while it is in the cache.
            self.is_unit || 2 * self.settled < self.strong.count
        } else {
            // Matchings and circuits. An orphan scans all its arcs, and in layers it has far to rise.
            self.arcs <= 8 * self.nodes && !has_hubs([self.strong, self.weak]) && !self.may_be_layered()
        }
    }

    fn is_search_worthwhile(&self, effort: &Effort) -> bool {
        let scans = if self.is_two_way { TWO_WAY_SCANS } else { ONE_WAY_SCANS };
        let is_thin = scans.nodes_per_thin_frontier * effort.frontier < self.nodes;
        (effort.bridges > 0 || self.is_narrow || effort.layers <= MOST_LAYERS_APART)
            && effort.work() <= self.arcs * if is_thin { scans.thin } else { scans.wide }
    }
}

/// Moves excess until none can reach a deficit.
pub(super) fn move_all<W: Word>(
    residual: &mut Residual<W>,
    imbalance: &mut Imbalance<W>,
    run: &mut Run<'_, '_, W>,
) -> Result<(), Error> {
    let Question { terminals, strategy, is_unit, .. } = *run.question;
    let settled = settle_neighbours(residual, &mut imbalance.excess);
    let mut roots = imbalance.roots(residual.graph());
    let [strong, weak] = roots;
    let shape = Shape {
        nodes: residual.graph().node_count() as u64,
        arcs: residual.graph().arc_count() as u64,
        is_unit,
        is_narrow: run.is_narrow,
        is_two_way: residual.network.is_two_way(),
        strong,
        weak,
        settled: settled as u64,
    };

    let is_asked_for = strategy == Strategy::IncrementalBfs;
    if is_asked_for || strategy != Strategy::Pseudoflow && shape.suits_incremental_search() {
        let is_worthwhile = |effort: &Effort| is_asked_for || shape.is_search_worthwhile(effort);
        let effort = grow_forests(residual, terminals, &mut imbalance.excess, &is_worthwhile, run.monitor)?;
        run.stats.engine = Engine::IncrementalBfs;
        run.stats.incremental_work += effort.work();
        if effort.is_finished {
            return Ok(());
        }
        roots = imbalance.roots(residual.graph());
    }

    run.stats.engine = Engine::Pseudoflow;
    let labels = if shape.has_dead_ends() && seems_acyclic(residual) { Labels::Exact } else { Labels::Flat };
    let is_mirrored = match run.small_side {
        Some(side) => side == Side::Sink,
        None => should_mirror(residual, terminals, &imbalance.excess, roots),
    };
    let start =
        Start { is_mirrored, ..Start::new(settled, roots[usize::from(is_mirrored)].count as usize, labels) };
    run.stats.pseudoflow_work += move_excess(residual, terminals, &mut imbalance.excess, start, run.monitor)?;
    Ok(())
}
