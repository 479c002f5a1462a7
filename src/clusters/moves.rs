//! Improves a cut by moving nodes across it (Fiduccia and Mattheyses), and by moving groups of them first.

use orx_priority_queue::{BinaryHeapOfIndices, PriorityQueue, PriorityQueueDecKey};

use super::part::{Cut, Part};
use super::run::Run;
use crate::balance::TwoWay;
use crate::error::Error;
use crate::graph::{Components, NONE};

/// A pass ends after this many moves without a better cut.
const PATIENCE: usize = 300;
const MOST_PASSES: usize = 8;
/// No group gets more than this share of the volume that a side needs.
const GROUP_SHARE: f64 = 0.1;
/// A level must have at most this share of the nodes of the last.
const SHRINKING: f64 = 0.8;

/// Each side keeps the `least` volume. The result is no worse.
pub(super) fn improve(part: &Part, mut cut: Cut, least: f64, run: &mut Run<'_>) -> Result<Cut, Error> {
    for _ in 0..MOST_PASSES {
        run.report()?;
        let moved = Cut::new(part, pass(part, &cut, least));
        if moved.lesser_volume < least.max(f64::MIN_POSITIVE) || moved.conductance() >= cut.conductance() {
            break;
        }
        cut = moved;
    }
    Ok(cut)
}

/// [`improve`], on ever coarser graphs first, whose nodes are groups within the sides.
pub(super) fn improve_by_groups(part: &Part, cut: Cut, least: f64, run: &mut Run<'_>) -> Result<Cut, Error> {
    run.report()?;
    let groups = group(part, &cut, GROUP_SHARE * least.max(cut.lesser_volume / 2.0), run);
    if groups.count as f64 > SHRINKING * part.len() as f64 {
        return improve(part, cut, least, run);
    }
    let mut is_first = vec![false; groups.count];
    groups.of_node.iter().zip(&cut.is_first).for_each(|(&group, &side)| is_first[group as usize] = side);
    let coarse = improve_by_groups(&part.contract(&groups), Cut { is_first, ..cut }, least, run)?;
    let is_first = groups.of_node.iter().map(|&group| coarse.is_first[group as usize]).collect();
    improve(part, Cut { is_first, ..coarse }, least, run)
}

/// Gives each node to the side that it has more weight with, where both cost just the same, as they often do without weights.
pub(super) fn tidy(part: &Part, cut: &Cut) -> Cut {
    let mut is_first = cut.is_first.clone();
    for node in 0..part.len() {
        let with = |side: bool| {
            part.links(node)
                .filter(|&(other, _)| is_first[other] == side)
                .fold(TwoWay::default(), |sum, (_, link)| sum + link)
        };
        let (first, second) = (with(true), with(false));
        let prefers_first = first.total() > second.total();
        if second.backward == first.forward {
            is_first[node] = prefers_first;
        }
    }
    Cut::new(part, is_first)
}

/// Each node joins the group on its side that pulls it most for its volume, up to a volume of `most`.
fn group(part: &Part, cut: &Cut, most: f64, run: &mut Run<'_>) -> Components {
    let (mut of_node, mut volumes) = (vec![NONE; part.len()], Vec::<f64>::new());
    let start = run.random.below(part.len() as u32) as usize;
    for node in (start..part.len()).chain(0..start) {
        if of_node[node] != NONE {
            continue;
        }
        let volume = |other: usize| {
            if of_node[other] == NONE { part.volumes[other] } else { volumes[of_node[other] as usize] }
        };
        let fits =
            |other: usize| cut.is_first[other] == cut.is_first[node] && volume(other) + volume(node) <= most;
        let pulls = part.links(node).filter(|&(other, _)| fits(other));
        let pulls =
            pulls.map(|(other, link)| (other, link.total() / volume(other) * (1.0 + run.random.fraction())));
        let partner = pulls.max_by(|one, other| one.1.total_cmp(&other.1)).map_or(node, |(other, _)| other);
        if of_node[partner] == NONE {
            of_node[partner] = volumes.len() as u32;
            volumes.push(if partner == node { 0.0 } else { part.volumes[partner] });
        }
        of_node[node] = of_node[partner];
        volumes[of_node[node] as usize] += part.volumes[node];
    }
    Components { of_node, count: volumes.len() }
}

/// Moves each node at most once, the cheapest for its volume first, even if that loses. Returns the best sides met.
fn pass(part: &Part, cut: &Cut, least: f64) -> Vec<bool> {
    // No side may become empty.
    let least = least.max(part.volumes.iter().copied().fold(f64::INFINITY, f64::min) / 2.0);
    let mut is_first = cut.is_first.clone();
    // What the weight into the first side is with a node in it, less what it is without.
    let cost = |node: usize| {
        part.links(node)
            .map(|(other, link)| if is_first[other] { -link.forward } else { link.backward })
            .sum()
    };
    let mut costs: Vec<f64> = (0..part.len()).map(cost).collect();
    let price =
        |node: usize, cost: f64, is_first: bool| if is_first { -cost } else { cost } / part.volumes[node];
    // Both are indexed by `is_first`.
    let (mut heaps, mut volumes) =
        ([0; 2].map(|_| BinaryHeapOfIndices::with_index_bound(part.len())), [0.0; 2]);
    for (node, &side) in is_first.iter().enumerate() {
        heaps[usize::from(side)].push(node, price(node, costs[node], side));
        volumes[usize::from(side)] += part.volumes[node];
    }
    let (mut weight, mut best, mut moves, mut kept) = (cut.weight, cut.conductance(), Vec::new(), 0);
    while moves.len() < kept + PATIENCE {
        let lesser = usize::from(volumes[1] < volumes[0]);
        let cheapest = |side: usize| heaps[side].peek().map_or(f64::INFINITY, |&(_, price)| price);
        // Volume on the lesser side is worth the best conductance so far.
        let grows = volumes[lesser] < least || cheapest(1 - lesser) - best <= cheapest(lesser) + best;
        let from = if grows { 1 - lesser } else { lesser };
        let Some(node) = heaps[from].pop_node() else { break };
        let sign = if is_first[node] { -1.0 } else { 1.0 };
        weight += sign * costs[node];
        volumes[from] -= part.volumes[node];
        volumes[1 - from] += part.volumes[node];
        is_first[node] = !is_first[node];
        moves.push(node);
        for (other, link) in part.links(node) {
            costs[other] -= sign * link.total();
            let heap = &mut heaps[usize::from(is_first[other])];
            if heap.contains(&other) {
                heap.update_key(&other, price(other, costs[other], is_first[other]));
            }
        }
        let volume = volumes[0].min(volumes[1]);
        if volume >= least && weight < best * volume {
            (best, kept) = (weight / volume, moves.len());
        }
    }
    moves[kept..].iter().for_each(|&node| is_first[node] = !is_first[node]);
    is_first
}
