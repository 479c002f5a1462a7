//! Chooses the edges to keep, and their weights.

use std::collections::BTreeMap;

use super::part::Part;
use super::thinner::{DROPPED, Thinner};
use super::{SparsifierStats, lopsided};
use crate::error::Error;
use crate::graph::{Components, Edge, Ends, merge_parallel, restoring_edges};
use crate::progress::Monitor;

const LARGEST_TOTAL: f64 = 1e300;
/// Weights that differ by more than 2 to this power are sampled apart, so that floats can hold their ratios.
const SCALE_BITS: i32 = 96;

/// The search for a size tries values of ε in this range, until a sample has this share of the edges allowed.
const FINEST: f64 = 1e-4;
const COARSEST: f64 = 2.0;
const NEAR: f64 = 0.93;
const MOST_ATTEMPTS: usize = 10;

pub(super) struct Input<'a> {
    pub ends: &'a [Ends],
    pub weights: &'a [f64],
    /// Those of the edges of positive weight, or of all edges under [`Cuts::All`].
    pub components: &'a Components,
    pub directed: bool,
    pub cuts: Cuts,
}

/// Which cuts are to be kept.
#[derive(Clone, Copy)]
pub(super) enum Cuts {
    /// Those of each component, where this imbalance is proven.
    Balanced(f64),
    All,
}

#[derive(Clone)]
pub(super) struct Sparsified {
    /// In order.
    pub kept: Vec<Edge>,
    pub stats: SparsifierStats,
    pub error: f64,
    pub imbalance: f64,
}

pub(super) fn select(
    input: &Input<'_>,
    epsilon: f64,
    seed: u64,
    monitor: &mut Monitor<'_>,
) -> Result<Sparsified, Error> {
    let Input { ends, weights, components, directed, cuts } = *input;
    if weights.iter().filter(|weight| weight.is_finite()).sum::<f64>() > LARGEST_TOTAL {
        return Err(Error::weight_range(&mut weights.iter().copied()));
    }
    let mut thinner = Thinner::new(ends.len(), epsilon, seed, monitor);
    thinner.report()?;
    let (mut inside, mut between) = (merge_parallel_edges(input, &mut thinner.stats), Vec::new());
    inside.retain(|&edge| {
        let is_inside = components.holds(edge.ends);
        if edge.weight > 0.0 || !is_inside {
            thinner.weights[edge.id as usize] = edge.weight;
        }
        if !is_inside {
            between.push(edge);
        }
        // An infinite weight cannot be scaled, and a subnormal one not exactly.
        is_inside && edge.weight.is_normal()
    });
    join_components(input, between, &mut thinner);

    thinner.report()?;
    for edges in by_scale(inside) {
        let part = Part { node_count: components.of_node.len(), edges, directed };
        match cuts {
            Cuts::Balanced(beta) => {
                let beta = lopsided::tighten(&mut thinner, &part, beta)?;
                thinner.thin(part, beta)?;
            }
            Cuts::All if directed => lopsided::thin(&mut thinner, part)?,
            Cuts::All => thinner.thin(part, 1.0)?,
        }
    }
    thinner.report()?;
    let Thinner { weights: mut new_weights, mut stats, error, imbalance, .. } = thinner;
    let mut first_loops = BTreeMap::new();
    for edge in (0..ends.len()).filter(|&edge| ends[edge].is_loop() && weights[edge] > 0.0) {
        let first = *first_loops.entry(ends[edge].tail).or_insert(edge);
        new_weights[first] = new_weights[first].max(0.0) + weights[edge];
    }
    stats.edges_repaired = repair(input, &mut new_weights);
    let kept = (0..).zip(ends.iter().zip(new_weights)).map(|(id, (&ends, weight))| Edge { id, ends, weight });
    Ok(Sparsified { kept: kept.filter(|kept| kept.weight != DROPPED).collect(), stats, error, imbalance })
}

/// The largest sample found that has at most `count` edges.
pub(super) fn select_at_most(
    input: &Input<'_>,
    count: usize,
    seed: u64,
    monitor: &mut Monitor<'_>,
) -> Result<Sparsified, Error> {
    let (mut too_fine, mut too_coarse, mut best) = (FINEST, COARSEST, None::<Sparsified>);
    let mut epsilon = if input.ends.len() <= count { FINEST } else { 0.5 };
    let mut fewest = usize::MAX;
    for attempt in 1..=MOST_ATTEMPTS {
        let sample = select(input, epsilon, seed, monitor)?;
        let size = sample.kept.len();
        fewest = fewest.min(size);
        if size > count {
            too_fine = epsilon;
        } else {
            too_coarse = epsilon;
            best = best.filter(|best| best.kept.len() > size).or(Some(sample));
        }
        let is_good = |best: &Sparsified| best.error == 0.0 || best.kept.len() as f64 >= NEAR * count as f64;
        if best.as_ref().is_some_and(is_good) || too_fine == COARSEST {
            break;
        }
        // The edges grow as 1/ε², but for those that every sample keeps.
        let guess = epsilon * (size as f64 / count as f64 / NEAR.sqrt()).sqrt();
        let is_useful = attempt < MOST_ATTEMPTS / 2 && too_fine < guess && guess < too_coarse;
        let middle =
            if best.is_none() { (2.0 * too_fine).min(COARSEST) } else { (too_fine * too_coarse).sqrt() };
        epsilon = if is_useful { guess } else { middle };
    }
    best.ok_or_else(|| {
        let value = format_args!("{count} (no draw had under {fewest} edges)");
        Error::invalid("max_edges", value, "higher")
    })
}

/// The first of each set of parallel edges with the weight of all, by tail and without self-loops.
fn merge_parallel_edges(input: &Input<'_>, stats: &mut SparsifierStats) -> Vec<Edge> {
    let edges = (0..).zip(input.ends.iter().zip(input.weights)).filter(|(_, (ends, _))| !ends.is_loop());
    let mut edges: Vec<Edge> = edges.map(|(id, (&ends, &weight))| Edge { id, ends, weight }).collect();
    stats.edges_inside =
        edges.iter().filter(|edge| edge.weight > 0.0 && input.components.holds(edge.ends)).count();
    stats.edges_merged = merge_parallel(&mut edges, input.components.of_node.len(), input.directed);
    edges
}

/// Counts the pairs of components that edges join. Where their cuts are not kept, one edge stands for a pair.
fn join_components(input: &Input<'_>, between: Vec<Edge>, thinner: &mut Thinner<'_, '_>) {
    let mut pairs = between.clone();
    for edge in &mut pairs {
        edge.ends = edge.ends.map(|node| input.components.of(node));
    }
    merge_parallel(&mut pairs, input.components.count, true);
    thinner.stats.joined_pairs = pairs.len();
    if matches!(input.cuts, Cuts::All) {
        thinner.stats.edges_one_sided += between.len();
        return;
    }
    for edge in between {
        thinner.weights[edge.id as usize] = DROPPED;
    }
    for edge in pairs {
        thinner.weights[edge.id as usize] = edge.weight;
    }
}

/// Lists of edges whose weights are within [`SCALE_BITS`] of each other, scaled so that the heaviest is about 1.
fn by_scale(mut edges: Vec<Edge>) -> impl Iterator<Item = Vec<Edge>> {
    std::iter::from_fn(move || {
        let exponent = libm::ilogb(edges.iter().map(|edge| edge.weight).reduce(f64::max)?);
        let (unit, lightest) = (libm::scalbn(1.0, -exponent), libm::scalbn(1.0, exponent - SCALE_BITS));
        let mut heavy = std::mem::take(&mut edges);
        heavy.retain_mut(|edge| {
            let is_heavy = edge.weight >= lightest;
            if is_heavy {
                edge.weight *= unit
            } else {
                edges.push(*edge)
            }
            is_heavy
        });
        Some(heavy)
    })
}

/// Where the kept edges leave a component in parts, as edges of weight 0 do, adds those that join the parts at
/// weight 0. Returns how many.
fn repair(input: &Input<'_>, new_weights: &mut [f64]) -> usize {
    let Input { ends, components, directed, .. } = *input;
    let kept = ends.iter().zip(&*new_weights).filter(|&(_, &weight)| weight != DROPPED);
    let kept: Vec<Ends> = kept.map(|(&ends, _)| ends).collect();
    let inside = (0..).zip(ends.iter().copied()).filter(|&(_, ends)| components.holds(ends));
    let joining = restoring_edges(components.of_node.len(), &kept, inside, directed);
    joining.iter().for_each(|&edge| new_weights[edge as usize] = 0.0);
    joining.len()
}
