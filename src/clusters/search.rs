//! The search for one sparse cut, and for all below a bound.

use super::moves::{improve, improve_by_groups, tidy};
use super::orders;
use super::part::{Cut, Part};
use super::run::Run;
use super::sweep::sweep;
use crate::balance::TwoWay;
use crate::error::Error;
use crate::graph::{Components, Csr, Ends};
use crate::policy::is_rule_on;

/// Unless the user says otherwise, each side of a sparse cut has this share of the volume.
pub(crate) const LEAST_SHARE: f64 = 0.1;
/// So many of the best sweeps are improved by single moves, and the best result so often by groups.
const STARTS: usize = 12;
const ROUNDS: usize = 6;
/// A piece with this share of the volume that its orders were made for tries those first. Many small cuts then share them.
const INHERITING_SHARE: f64 = 0.75;
const WIDEST_RANGE: f64 = 1e200;

/// Some nodes of the whole graph, and the arcs between them by their positions in that list.
#[derive(Default)]
pub(super) struct Region {
    pub nodes: Vec<u32>,
    arcs: Vec<(Ends, f64)>,
    /// Heights that were made for a larger region, and the weight of that.
    orders: Vec<Vec<f64>>,
    ordered_weight: f64,
}

impl Region {
    /// An undirected edge is two arcs. The heaviest weighs 1, so that no sum overflows.
    pub fn whole(node_count: usize, ends: &[Ends], weights: &[f64], directed: bool) -> Result<Self, Error> {
        let edges = ends.iter().zip(weights).filter(|&(ends, &weight)| weight > 0.0 && !ends.is_loop());
        let largest = edges.clone().fold(0.0, |most, (_, weight)| weight.max(most));
        let smallest = edges.clone().fold(largest, |least, (_, weight)| weight.min(least));
        if smallest / largest < WIDEST_RANGE.recip() {
            return Err(Error::WeightRange { smallest, largest });
        }
        let arcs = edges.flat_map(|(&ends, weight)| TwoWay::of_edge(weight / largest, directed).arcs(ends));
        Ok(Self { nodes: (0..node_count as u32).collect(), arcs: arcs.collect(), ..Self::default() })
    }

    fn weight(&self) -> f64 {
        self.arcs.iter().map(|&(_, weight)| weight).sum()
    }

    /// The strongly connected components of the arcs that `stay`, in an order in which those lead to earlier ones.
    fn components(&self, stays: impl Fn(Ends) -> bool) -> Vec<Self> {
        let staying = self.arcs.iter().map(|&(ends, _)| ends).filter(|&ends| stays(ends));
        let components = Components::of_list(self.nodes.len(), &staying.collect::<Vec<_>>(), true);
        let members = Csr::new(components.count, components.of_node.iter().copied().zip(0usize..));
        let mut positions = vec![0; self.nodes.len()];
        let region = |members: &[usize]| {
            (0..).zip(members).for_each(|(position, &node)| positions[node] = position);
            let orders = self.orders.iter().filter(|_| members.len() > 1);
            Self {
                nodes: members.iter().map(|&node| self.nodes[node]).collect(),
                arcs: Vec::new(),
                orders: orders.map(|heights| members.iter().map(|&node| heights[node]).collect()).collect(),
                ordered_weight: self.ordered_weight,
            }
        };
        let mut regions: Vec<Self> =
            (0..components.count as u32).map(|each| members.row(each)).map(region).collect();
        for &(ends, weight) in self.arcs.iter().filter(|&&(ends, _)| components.holds(ends)) {
            let arc = (ends.map(|node| positions[node as usize]), weight);
            regions[components.of(ends.tail) as usize].arcs.push(arc);
        }
        regions
    }
}

/// The nodes of the component of greatest volume, and a cut of it. `None` if there is no cycle.
pub(super) fn sparse_cut(
    whole: &Region,
    share: f64,
    run: &mut Run<'_>,
) -> Result<Option<(Vec<u32>, Cut)>, Error> {
    let components = whole.components(|_| true).into_iter().filter(|region| region.nodes.len() > 1);
    let Some(region) = components.max_by(|one, other| one.weight().total_cmp(&other.weight())) else {
        return Ok(None);
    };
    let part = Part::new(region.nodes.len(), region.arcs.iter().copied());
    let (least, flat) = (share * part.volume, vec![0.0; part.len()]);
    let mut orders = orders::eigenvectors(&orders::undirected(&part, &flat), run)?;
    // The others may put a hub in the middle, so that no cut has its share.
    orders.extend([orders::inward_shares(&part), part.volumes.clone()]);
    let (potentials, _) = orders::potentials(&part, run)?;
    if potentials != flat && is_rule_on(format_args!("BalancedOrders")) {
        orders.extend(orders::eigenvectors(&orders::undirected(&part, &potentials), run)?);
        orders.push(potentials);
    }
    let score = |weight: f64, volume: f64| if volume < least { f64::INFINITY } else { weight / volume };
    let mut starts = best_sweeps(&part, &orders, score, run)?;
    starts.truncate(STARTS);
    let mut improved = Vec::new();
    for start in starts {
        improved.push(improve_by_groups(&part, improve(&part, start, least, run)?, least, run)?);
    }
    let best = improved.into_iter().min_by(|one, other| one.conductance().total_cmp(&other.conductance()));
    let best = best.ok_or_else(|| {
        Error::invalid("share", share, "lower: no cut was found that leaves it on each side")
    })?;
    let best = (0..ROUNDS).try_fold(best, |cut, _| improve_by_groups(&part, cut, least, run))?;
    Ok(Some((region.nodes, best)))
}

/// The best first.
fn best_sweeps(
    part: &Part,
    orders: &[Vec<f64>],
    score: impl Fn(f64, f64) -> f64,
    run: &mut Run<'_>,
) -> Result<Vec<Cut>, Error> {
    let mut cuts = Vec::new();
    for heights in orders {
        run.report()?;
        cuts.extend(sweep(part, heights, &score));
    }
    cuts.sort_by(|one, other| {
        score(one.weight, one.lesser_volume).total_cmp(&score(other.weight, other.lesser_volume))
    });
    cuts.dedup_by(|one, other| one.is_first == other.is_first);
    Ok(cuts)
}

/// The nodes of each cluster, in their order, and its proven conductance.
pub(super) fn strong_clusters(
    whole: &Region,
    phi: f64,
    run: &mut Run<'_>,
) -> Result<Vec<(Vec<u32>, f64)>, Error> {
    let (mut pending, mut clusters) = (whole.components(|_| true), Vec::new());
    while let Some(mut region) = pending.pop() {
        match examine(&mut region, phi, run)? {
            Finding::Cut(Cut { is_first, .. }) => {
                let stays = |ends: Ends| is_first[ends.tail as usize] || !is_first[ends.head as usize];
                pending.extend(region.components(stays));
            }
            Finding::Proven(conductance) => {
                run.done += region.nodes.len() as u64;
                clusters.push((region.nodes, conductance));
            }
        }
    }
    Ok(clusters)
}

enum Finding {
    Cut(Cut),
    Proven(f64),
}

/// Tries ever dearer orders for a cut below `phi`.
fn examine(region: &mut Region, phi: f64, run: &mut Run<'_>) -> Result<Finding, Error> {
    if region.nodes.len() == 1 {
        return Ok(Finding::Proven(f64::INFINITY));
    }
    let part = Part::new(region.nodes.len(), region.arcs.iter().copied());
    // Favouring large sides takes many small appendages in one cut, which keeps the recursion shallow.
    let score = |weight: f64, volume: f64| {
        if weight < phi * volume { weight / volume / volume.sqrt() } else { f64::INFINITY }
    };
    let by_sweeps = |orders: &[Vec<f64>], run: &mut Run<'_>| {
        let best = best_sweeps(&part, orders, score, run)?.into_iter().find(|cut| cut.conductance() < phi);
        let Some(start) = best else { return Ok::<_, Error>(None) };
        let least = start.lesser_volume / 2.0;
        let cut = improve(&part, start, least, run)?;
        let tidied = tidy(&part, &cut);
        Ok(Some(if tidied.conductance() < phi { tidied } else { cut }))
    };
    if region.weight() < INHERITING_SHARE * region.ordered_weight {
        region.orders.clear();
    }
    if let Some(cut) = by_sweeps(&region.orders, run)? {
        return Ok(Finding::Cut(cut));
    }
    let (potentials, is_balanced) = orders::potentials(&part, run)?;
    (region.orders, region.ordered_weight) =
        (vec![potentials.clone(), orders::inward_shares(&part)], region.weight());
    if let Some(cut) = by_sweeps(&region.orders, run)? {
        return Ok(Finding::Cut(cut));
    }
    let piece = orders::undirected(&part, &potentials);
    let proven = orders::proven_conductance(&part, &piece, is_balanced, run)?;
    if proven >= phi {
        return Ok(Finding::Proven(proven));
    }
    region.orders.extend(orders::eigenvectors(&piece, run)?);
    if let Some(cut) = by_sweeps(&region.orders, run)? {
        return Ok(Finding::Cut(cut));
    }
    let starts = best_sweeps(&part, &region.orders, |weight, volume| weight / volume, run)?;
    for start in starts.into_iter().take(STARTS / 2) {
        let least = start.lesser_volume / 2.0;
        let cut = improve_by_groups(&part, start, least, run)?;
        if cut.conductance() < phi {
            return Ok(Finding::Cut(cut));
        }
    }
    Ok(Finding::Proven(proven))
}
