//! Samples a digraph whose imbalance is unknown.
//!
//! The rate grows as (1 + β)², so a few one-sided cuts would keep a whole graph from shrinking. Their edges are
//! therefore kept, and what lies between them is measured again. An edge on no cycle crosses a cut with β = ∞.

use super::part::Part;
use super::thinner::Thinner;
use crate::balance::energy::worst_imbalance;
use crate::balance::{Prover, Verdict};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends};
use crate::progress::Monitor;

/// The first β tried, and the factor on 1 + β from each to the next. The second is just above 2, so that it
/// admits the weights of `balancing_potentials`.
const FIRST_BETA: f64 = 1.25;
const STEP: f64 = 1.35;
/// In a dense graph, the most one-sided cut is seldom more than this much worse than the worst single node.
const NODE_MARGIN: f64 = 1.05;
/// A proof costs a maximum flow, so it must promise to drop this share of the edges that would stay.
const WORTH_A_PROOF: f64 = 0.1;

/// The edges across a one-sided cut count this often, since their loss makes other cuts one-sided.
const CROSSING_COST: f64 = 2.0;
/// A part that has been split this often in a row is not split again.
const MOST_SPLITS: u32 = 24;

enum Treatment {
    Sample { beta: f64 },
    Split { side: Bits, beta: f64 },
    Keep,
}

pub(super) fn thin(thinner: &mut Thinner<'_, '_>, part: Part) -> Result<(), Error> {
    // Each part comes with the least β that is worth trying, and how often it has been split.
    let mut pending = vec![(part, FIRST_BETA, 0)];
    while let Some((mut part, beta, splits)) = pending.pop() {
        let components = Components::new(part.node_count, part.edges.iter().map(|edge| edge.ends), true);
        let components = part.take_groups(&components.of_node);
        thinner.stats.edges_one_sided += part.edges.len();
        for mut part in components {
            if thinner.saving(&part, beta).is_none() {
                // The splits may have left it too small to thin.
                thinner.stats.edges_one_sided += if splits > 0 { part.edges.len() } else { 0 };
                continue;
            }
            match plan(thinner, &part, beta, splits < MOST_SPLITS)? {
                Treatment::Sample { beta } => thinner.thin(part, beta)?,
                Treatment::Keep => thinner.stats.edges_one_sided += part.edges.len(),
                Treatment::Split { side, beta } => {
                    let before = part.edges.len();
                    part.edges.retain(|edge| !crosses(&side, edge.ends));
                    thinner.stats.edges_one_sided += before - part.edges.len();
                    pending.push((part, beta, splits + 1));
                }
            }
        }
    }
    Ok(())
}

/// `beta`, or a lower bound if one is easily proven. Balancing stops at its target, and mostly does better.
pub(super) fn tighten(thinner: &mut Thinner<'_, '_>, part: &Part, beta: f64) -> Result<f64, Error> {
    let ports = part.port_weights(&part.edges);
    let guess = likely_imbalance(worst_imbalance(ports.chunks(2).map(|node| (node[0], node[1]))));
    let saving = |beta: f64| thinner.saving(part, beta).unwrap_or(0.0);
    if guess >= beta
        || saving(guess) - saving(beta) < WORTH_A_PROOF * (part.edges.len() as f64 - saving(beta))
    {
        return Ok(beta);
    }
    match prover(part, thinner.monitor)?.test(guess, thinner.monitor)? {
        Verdict::Balanced(proven) => Ok(proven.min(beta)),
        Verdict::Violated(_) => Ok(beta),
    }
}

/// The least β that a proof may be expected to reach.
pub(super) fn likely_imbalance(worst_node: f64) -> f64 {
    FIRST_BETA.max(NODE_MARGIN * worst_node)
}

fn prover(part: &Part, monitor: &mut Monitor<'_>) -> Result<Prover, Error> {
    let (ends, weights): (Vec<Ends>, Vec<f64>) =
        part.edges.iter().map(|edge| (edge.ends, edge.weight)).unzip();
    Prover::new(part.node_count, &ends, &weights, monitor)
}

fn crosses(side: &Bits, ends: Ends) -> bool {
    side.contains(ends.tail) != side.contains(ends.head)
}

/// The weight that enters `side` over the weight that leaves it.
fn ratio(part: &Part, side: &Bits) -> f64 {
    let mut weights = [0.0; 2];
    for edge in part.edges.iter().filter(|edge| crosses(side, edge.ends)) {
        weights[usize::from(side.contains(edge.ends.tail))] += edge.weight;
    }
    weights[0] / weights[1]
}

/// The plan that seems to drop the most edges of a strongly connected `part`.
fn plan(
    thinner: &mut Thinner<'_, '_>,
    part: &Part,
    mut beta: f64,
    may_split: bool,
) -> Result<Treatment, Error> {
    let prover = prover(part, thinner.monitor)?;
    let (mut best, mut best_saving) = (Treatment::Keep, f64::NEG_INFINITY);
    while let Some(saving) = thinner.saving(part, beta).filter(|&saving| saving > best_saving) {
        thinner.report()?;
        let side = match prover.test(beta, thinner.monitor)? {
            Verdict::Balanced(beta) => return Ok(Treatment::Sample { beta }),
            Verdict::Violated(side) => side,
        };
        thinner.imbalance = thinner.imbalance.max(ratio(part, &side));
        let crossing = part.edges.iter().filter(|edge| crosses(&side, edge.ends)).count() as f64;
        let saving = saving * (1.0 - CROSSING_COST * crossing / part.edges.len() as f64);
        if may_split && crossing > 0.0 && saving > best_saving {
            (best, best_saving) = (Treatment::Split { side, beta }, saving);
        }
        beta = (1.0 + beta) * STEP - 1.0;
    }
    Ok(best)
}
