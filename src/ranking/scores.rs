//! One score for each node, from potentials.
//!
//! Balanced weights form a circulation. So each player's wins weigh as much as their losses, where a win over a weaker
//! player weighs less. That is the condition that a fitted Bradley-Terry model meets too, with another curve for the
//! weights. Players who never won or never lost would lie in components of their own, so an imagined opponent joins all.

use crate::balance::energy::weight;
use crate::balance::{Goal, from_scratch};
use crate::error::Error;
use crate::graph::{Bits, Catalog, Components, Ends};
use crate::progress::Monitor;

/// Each player gets this share of the median edge weight as a win against the imagined opponent, and as much as a loss.
const IMAGINED_GAME: f64 = 0.02;
/// The imagined games should undo no more than about this share of the wins across any level.
const MOST_PULL: f64 = 0.25;
/// Floats cannot balance imagined games below this share of the heaviest edge.
const LIGHTEST_GAME: f64 = 1e-12;
/// A looser target compresses the scores where players meet only their near equals.
const IMBALANCE: f64 = 1.05;

/// The strength of each node; see [`scores`](crate::BalancingPotentials::scores).
///
/// `N` and `E` are the graph's node and edge ids. It owns its data.
#[derive(Clone, derive_more::Debug)]
#[debug("Scores {{ node_bound: {}, .. }}", scores.len())]
pub struct Scores<N, E> {
    pub(super) catalog: Catalog<N, E>,
    /// By node index.
    pub(super) scores: Vec<f64>,
}

impl<N: Copy, E: Copy> Scores<N, E> {
    /// The score of `node`, or `None` for a node that the graph lacked.
    ///
    /// The first look-up sorts the ids; each takes O(log n).
    pub fn score(&self, node: N) -> Option<f64>
    where
        N: Ord,
    {
        self.catalog.node_index(node).map(|index| self.scores[index as usize])
    }

    /// Every node with its score, in the order of the graph's indices.
    pub fn iter(&self) -> impl Iterator<Item = (N, f64)> {
        self.catalog.nodes().map(|(index, node)| (node, self.scores[index as usize]))
    }
}

/// Each of the `games` leads from winner to loser, and has a weight.
pub(super) fn of_games(
    node_count: usize,
    games: &[Ends],
    weights: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<Vec<f64>, Error> {
    let counted = games.iter().zip(weights).filter(|&(ends, &weight)| weight > 0.0 && !ends.is_loop());
    let (ends, weights): (Vec<Ends>, Vec<f64>) = counted.unzip();
    if ends.is_empty() {
        return Ok(vec![0.0; node_count]);
    }
    // The median makes the scores independent of the unit of the weights.
    let typical = *weights.clone().select_nth_unstable_by(ends.len() / 2, f64::total_cmp).1;
    let mut balance = |base: f64| {
        let goal = Goal { opponent: Some(base.max(f64::MIN_POSITIVE)), ..Goal::plain(IMBALANCE) };
        from_scratch(node_count, &ends, &weights, &goal, monitor).map(|batch| batch.potentials)
    };
    let base = IMAGINED_GAME * typical;
    let mut potentials = balance(base)?;

    // A game between components that has lifted its loser by less than 1 has been flattened by the imagined ones.
    let components = Components::of_list(node_count, &ends, true);
    let one_way = || ends.iter().zip(&weights).filter(|&(&ends, _)| !components.holds(ends));
    let is_flat = |ends: &Ends| potentials[ends.head as usize] < potentials[ends.tail as usize] + 1.0;
    if one_way().any(|(ends, _)| is_flat(ends)) || is_strained(&ends, &weights, &potentials, base) {
        // All the imagined games together are then too light for that.
        let lightest = one_way().fold(typical, |least, (_, weight)| weight.min(least));
        let players = Bits::of(node_count, ends.iter().flat_map(|ends| [ends.tail, ends.head])).count();
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        let lighter = (MOST_PULL * lightest / players as f64).max(LIGHTEST_GAME * heaviest);
        match (lighter < base).then(|| balance(lighter)) {
            None | Some(Err(Error::ImbalanceNotReached { .. })) => {}
            Some(outcome) => potentials = outcome?,
        }
    }
    // Losers climb. A gap is about a ratio of wins to losses, so gaps span many digits. Negating 0 would print as -0.
    Ok(potentials.into_iter().map(|potential| libm::asinh(0.0 - potential)).collect())
}

/// The imagined games, of this `base` weight, pull every score towards 0. Along a chain of players that adds up, until the
/// real games at some level are too few to hold winners above losers. This tells whether the pull of more than one player
/// takes half of the net wins at some level.
fn is_strained(ends: &[Ends], weights: &[f64], potentials: &[f64], base: f64) -> bool {
    let mut order: Vec<usize> = (0..potentials.len()).collect();
    order.sort_by(|&one, &other| potentials[one].total_cmp(&potentials[other]));
    let mut net_wins = vec![0.0; potentials.len()];
    for (ends, weight) in ends.iter().zip(weights) {
        net_wins[ends.tail as usize] += weight;
        net_wins[ends.head as usize] -= weight;
    }
    let (mut wins, mut pull) = (0.0, 0.0);
    order[..order.len() - 1].iter().any(|&player| {
        wins += net_wins[player];
        pull += base * (weight(potentials[player]) - weight(-potentials[player]));
        pull > base && 2.0 * pull > wins
    })
}
