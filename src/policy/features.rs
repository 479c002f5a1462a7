//! What a plan rests on: the request, the features of the network, and what earlier stages have found.

use super::Strategy;
use super::rules::Rule;
use crate::engine::{TINY_EDGES, TINY_NODES};
use crate::graph::{Edges, Fold, Side, Terminals, probes};
use crate::number::{Wide, Word};
use crate::residual::{Network, Roots};

/// Adjacency arrays cost as much as the passes of this many questions, and make each further question cheaper.
const QUESTIONS_BEFORE_ARRAYS: u32 = 4;
/// With fewer edges a node than this, the first sample would be too large a share of them.
const HYBRID_SAMPLING_DEGREE: usize = 45;
/// With fewer than this, samples lose more time on flows that use many edges than they save on others.
const AUTO_SAMPLING_DEGREE: usize = 100;
/// The first sample draws at least this many edges for each unit of leverage, which leaves few nodes without a way
/// out or in. Later ones mend those for less than a higher rate would cost.
pub(super) const LEAST_RATE: f64 = 6.0;
/// Folding costs a pass, which pays if one edge in this many is a terminal arc. In a volume with diagonal links one in 27
/// is, and only without those can all other edges share their arcs in place.
const TERMINAL_ARC_SHARE: usize = 32;

/// What the caller needs in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The value and the source side. A pseudoflow gives both.
    Cut,
    Flow,
    /// A residual graph of all edges, to keep while capacities change.
    Residual,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub strategy: Strategy,
    pub goal: Goal,
    /// The most flow that is wanted, or [`Wide::MAX`].
    pub limit: Wide,
    /// Whether every capacity is 0 or 1.
    pub is_unit: bool,
    /// Whether this is one of many flows that mostly stay near their terminals.
    pub is_local: bool,
}

/// The default is that of a network of which nothing is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub has_limit: bool,
    pub(super) is_tiny: bool,
    /// Whether the graph has enough edges a node for the strategy to sample it.
    pub(super) is_dense: bool,
    /// If nearly all edges lie in dense cores, about how many do not. They are counted only where
    /// the graph as a whole is not dense, and for a strategy that [prefers samples](Strategy::prefers_samples).
    pub sparse_edges: Option<usize>,
    /// The terminal arcs, if they are many.
    pub(super) fold: Option<Fold>,
    /// About how much one path can carry.
    pub(super) path_capacity: f64,
    /// Why passes over the list of edges have ended, once they have.
    pub passes: Option<Ending>,
}

/// What the engines so far have found and spent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Findings {
    /// Whether a few paths may be all that is missing.
    pub needs_few_paths: bool,
    /// If this is known, the pseudoflow algorithm starts by moving this side, from flat labels.
    pub moving: Option<Side>,
    /// How many excesses adjacent deficits have cancelled, and the roots that are left on each [`Side`].
    pub settled: u64,
    pub roots: [Roots; 2],
}

/// Why sampling has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The flow is maximum, or as large as was wanted.
    Finished,
    /// The flow needs too many of the edges for a sample to hold it.
    TooThick,
    /// Samples or repairs have fallen short too often.
    TooManySamples,
}

impl Features {
    /// This takes a few hundred looks at the list of edges, and a pass if it seeks dense cores. `questions` counts
    /// those since the solver last gave a flow away, this one included.
    pub fn of<W: Word>(
        network: &Network<W>,
        terminals: &Terminals,
        request: &Request,
        questions: u32,
    ) -> Self {
        let edges = &*network.edges;
        let unknown = Self { has_limit: request.limit < Wide::MAX, ..Self::default() };
        if edges.node_count <= TINY_NODES && edges.len() <= TINY_EDGES {
            return Self { is_tiny: request.goal != Goal::Residual, ..unknown };
        }
        if request.is_local {
            // Its plan rests on no feature, and the question may cost less than measuring them.
            return unknown;
        }
        let may_avoid_arrays = match request.goal {
            // Passes and folding are not worth starting for a limit of 0.
            Goal::Flow => request.limit > Wide::ZERO,
            // Only here may earlier questions count: the cut is unique, but a flow and its statistics must repeat.
            Goal::Cut => !edges.has_arrays() && questions <= QUESTIONS_BEFORE_ARRAYS,
            Goal::Residual => false,
        };
        let is_dense = may_avoid_arrays && is_dense(edges, request.strategy);
        let seeks_cores = may_avoid_arrays && !is_dense && request.strategy.prefers_samples();
        Self {
            is_dense,
            sparse_edges: seeks_cores.then(|| edges_outside_dense_cores(edges)).flatten(),
            fold: (may_avoid_arrays && !unknown.has_limit).then(|| large_fold(edges, terminals)).flatten(),
            path_capacity: path_capacity(&network.capacity),
            ..unknown
        }
    }
}

pub(super) fn is_dense(edges: &Edges, strategy: Strategy) -> bool {
    let degree = if strategy.prefers_samples() { HYBRID_SAMPLING_DEGREE } else { AUTO_SAMPLING_DEGREE };
    edges.len() / degree >= edges.node_count && Rule::Passes.is_on()
}

/// About how many edges a first sample must keep because their nodes have few. `None` if it would be a larger share of
/// all edges than in a dense graph. This may take a pass.
fn edges_outside_dense_cores(edges: &Edges) -> Option<usize> {
    let rate = LEAST_RATE as usize;
    // In a graph without isolated nodes, a sample has an edge for each node.
    let most = edges.len() * rate / HYBRID_SAMPLING_DEGREE;
    if edges.node_count > most {
        return None;
    }
    let mut degrees = vec![0u32; edges.node_count];
    edges.all().for_each(
        #[inline(always)]
        |_, ends| {
            degrees[ends.tail as usize] += 1;
            degrees[ends.head as usize] += 1;
        },
    );
    let per_node = || degrees.iter().map(|&degree| degree as usize / 2);
    let kept: usize = per_node().map(|count| count.min(rate)).sum();
    (kept <= most).then(|| per_node().filter(|&count| count <= rate).sum())
}

fn large_fold(edges: &Edges, terminals: &Terminals) -> Option<Fold> {
    let (&[source], &[sink]) = (terminals.sources(), terminals.sinks()) else { return None };
    const FOLD_PROBES: usize = 256;
    let (fold, count) = (Fold { source, sink, directed: edges.directed }, FOLD_PROBES.min(edges.len()));
    let folded = probes(edges.len(), count).filter(|&edge| fold.contains(edges.ends.get(edge)));
    (TERMINAL_ARC_SHARE * folded.count() > count && Rule::Folding.is_on()).then_some(fold)
}

/// The median, over three groups of edges, of the least positive capacity in each.
fn path_capacity<W: Word>(capacities: &[W]) -> f64 {
    const PATH_PROBES: usize = 16;
    let mut edges = probes(capacities.len(), 3 * PATH_PROBES);
    let mut least = [(); 3].map(|()| {
        let group = edges.by_ref().take(PATH_PROBES).map(|edge| capacities[edge as usize]);
        group.filter(|&amount| amount > W::ZERO).min()
    });
    least.sort_unstable();
    least[1].map_or(f64::INFINITY, W::approximate)
}
