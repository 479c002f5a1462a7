//! The most one-sided cut of a weighted digraph.

use super::arcs::{CyclicArcs, components};
use super::circulation::{self, Verdict};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, InputGraph, Snapshot};
use crate::number::Capacity;
use crate::progress::Monitor;

/// No cut beats the one returned by more than about this many bits down.
const PRECISION: i32 = 44;

/// A set of nodes with more weight leaving it than entering it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct OneSidedCut<N> {
    /// The set.
    pub nodes: Vec<N>,
    /// The weight of the edges that leave it.
    pub weight_out: f64,
    /// The weight of the edges that enter it.
    pub weight_in: f64,
    ratio: f64,
}

impl<N> OneSidedCut<N> {
    /// `weight_out / weight_in`: at least 1, and infinite if nothing enters.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }
}

/// The cut with the largest ratio of weight one way to weight the other way, or `None` if no edge
/// of positive weight joins two nodes. That ratio is the graph's exact imbalance.
///
/// It is infinite if an edge of positive weight lies on no cycle of such edges, and 1 in an
/// undirected graph. No cut exceeds it by more than a part in 10¹². `weight` is called once for
/// each edge.
///
/// # Errors
///
/// [`Error::InvalidWeight`] for a negative, NaN or infinite weight; [`Error::WeightRange`] if the
/// weights in one component span more than about 10⁴⁵; [`Error::EdgeToAbsentNode`] and
/// [`Error::TooLarge`].
///
/// # Complexity
///
/// A few maximum flows, by Dinkelbach's method.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::most_one_sided_cut;
///
/// let lanes = DiGraphMap::<char, f64>::from_edges([
///     ('a', 'b', 5.0), ('b', 'a', 5.0), ('b', 'c', 3.0), ('c', 'a', 1.0), ('c', 'd', 5.0), ('d', 'c', 5.0),
/// ]);
/// let cut = most_one_sided_cut(&lanes, |(_, _, &count)| count)?.expect("there are edges");
/// assert_eq!((cut.ratio(), cut.nodes), (3.0, vec!['a', 'b']));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
pub fn most_one_sided_cut<G: InputGraph, W: Capacity>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> Result<Option<OneSidedCut<G::NodeId>>, Error> {
    let Snapshot { catalog, ends, values } = Snapshot::of_weights(graph, weight)?;
    let cut = among_indices(catalog.node_bound(), &ends, &values, catalog.directed, &mut Monitor::default())?;
    Ok(cut.map(|OneSidedCut { nodes, weight_out, weight_in, ratio }| {
        let nodes = nodes.into_iter().filter_map(|node| catalog.node_at(node)).collect();
        OneSidedCut { nodes, weight_out, weight_in, ratio }
    }))
}

fn among_indices(
    node_count: usize,
    ends: &[Ends],
    values: &[f64],
    directed: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Option<OneSidedCut<u32>>, Error> {
    let (components, nodes) =
        (components(node_count, ends, values, directed, monitor)?, 0..node_count as u32);
    let mut edges = ends
        .iter()
        .zip(values)
        .filter(|&(ends, &weight)| weight > 0.0 && !ends.is_loop())
        .map(|(&ends, _)| ends);
    let found = if !directed {
        edges.next().map(|ends| Found { nodes: Bits::of(nodes.len(), [ends.tail]), ratio: 1.0 })
    } else if let Some(bridge) = edges.find(|&ends| !components.holds(ends)) {
        let upstream = nodes.clone().filter(|&node| components.of(node) >= components.of(bridge.tail));
        Some(Found { nodes: Bits::of(nodes.len(), upstream), ratio: f64::INFINITY })
    } else {
        let arcs = CyclicArcs::new(ends, values, &components, monitor)?;
        search(&arcs, &arcs.weights, monitor)?
    };
    Ok(found.map(|Found { nodes, ratio }| {
        let leaving = |turn: fn(Ends) -> Ends| -> f64 {
            let leaves = |ends: Ends| nodes.contains(ends.tail) && !nodes.contains(ends.head);
            let crosses = |ends: Ends| leaves(turn(ends)) || !directed && leaves(turn(ends).reversed());
            ends.iter()
                .zip(values)
                .filter(|&(&ends, _)| crosses(ends))
                .fold(0.0, |sum, (_, weight)| sum + weight)
        };
        let (weight_out, weight_in) = (leaving(|ends| ends), leaving(Ends::reversed));
        OneSidedCut { nodes: nodes.iter().collect(), weight_out, weight_in, ratio }
    }))
}

/// That of the worst cut of a digraph. It is infinite if an arc lies on no cycle.
pub(crate) fn exact_imbalance(
    node_count: usize,
    ends: &[Ends],
    weights: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<f64, Error> {
    Ok(among_indices(node_count, ends, weights, true, monitor)?.map_or(1.0, |cut| cut.ratio))
}

pub(super) struct Found {
    /// More weight leaves them than enters.
    nodes: Bits,
    pub ratio: f64,
}

/// Each failed proof that the best ratio so far is the largest gives a cut with a larger one.
pub(super) fn search(
    arcs: &CyclicArcs,
    weights: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<Option<Found>, Error> {
    let singletons = Components { of_node: arcs.graph.nodes().collect(), count: arcs.graph.node_count() };
    let Some(mut best) = best_piece(arcs, weights, &singletons) else { return Ok(None) };
    loop {
        let beta = best.ratio * (1.0 + libm::scalbn(1.0, 2 - PRECISION));
        let Verdict::Violated(side) = circulation::test(arcs, weights, beta, PRECISION, None, monitor)?
        else {
            break;
        };
        match best_piece(arcs, weights, &arcs.pieces(&side)) {
            Some(better) if better.ratio > best.ratio => best = better,
            _ => break,
        }
    }
    Ok(Some(best))
}

/// The best cut around one of `pieces`, each of which lies within one component.
fn best_piece(arcs: &CyclicArcs, weights: &[f64], pieces: &Components) -> Option<Found> {
    let (mut leaving, mut entering) = (vec![0.0; pieces.count], vec![0.0; pieces.count]);
    for (&ends, weight) in arcs.ends.iter().zip(weights).filter(|&(&ends, _)| !pieces.holds(ends)) {
        leaving[pieces.of(ends.tail) as usize] += weight;
        entering[pieces.of(ends.head) as usize] += weight;
    }
    let ratio = |piece: usize| f64::max(leaving[piece] / entering[piece], entering[piece] / leaving[piece]);
    let piece = (0..pieces.count)
        .filter(|&piece| leaving[piece] > 0.0)
        .max_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
    let is_in_piece = |node: u32| pieces.of(node) as usize == piece;
    let component = arcs.components.of(arcs.graph.nodes().find(|&node| is_in_piece(node))?);
    let is_inside = |&node: &u32| {
        arcs.components.of(node) == component && is_in_piece(node) == (leaving[piece] >= entering[piece])
    };
    Some(Found {
        nodes: Bits::of(arcs.graph.node_count(), arcs.graph.nodes().filter(is_inside)),
        ratio: ratio(piece),
    })
}
