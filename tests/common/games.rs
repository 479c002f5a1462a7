//! Games between players of known skill, and the usual ways to estimate that.

use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// Who plays whom.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub name: &'static str,
    pub players: usize,
    pub games: usize,
    /// Two players, given their number. Players are numbered by skill.
    pair: fn(&mut SmallRng, usize) -> [usize; 2],
}

pub const SCHEDULES: [Schedule; 5] = [
    Schedule { name: "paired at random", players: 200, games: 2000, pair: at_random },
    Schedule { name: "paired at random", players: 2000, games: 40_000, pair: at_random },
    Schedule {
        name: "who meet their near equals",
        players: 1000,
        games: 30_000,
        pair: |rng, players| {
            let one = rng.random_range(0..players);
            [one, rng.random_range(one.saturating_sub(players / 10)..players.min(one + players / 10))]
        },
    },
    Schedule {
        name: "in five divisions, with a few cup games",
        players: 500,
        games: 15_000,
        pair: |rng, players| {
            let ([one, other], size) = (at_random(rng, players), players / 5);
            [one, if rng.random_bool(0.05) { other } else { one / size * size + other % size }]
        },
    },
    Schedule {
        name: "of whom a few play most games",
        players: 1000,
        games: 20_000,
        // The factor scatters the busy players over all skills.
        pair: |rng, players| {
            [(); 2].map(|()| (rng.random::<f64>().powi(3) * players as f64) as usize * 617 % players)
        },
    },
];

fn at_random(rng: &mut SmallRng, players: usize) -> [usize; 2] {
    [(); 2].map(|()| rng.random_range(0..players))
}

impl Schedule {
    /// Edges lead from winner to loser, by the Bradley-Terry model. Skills are about normal, and rise with the index.
    pub fn play(&self, seed: u64) -> DiGraph<(), ()> {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let mut skills: Vec<f64> =
            (0..self.players).map(|_| (0..12).map(|_| rng.random::<f64>()).sum::<f64>() - 6.0).collect();
        skills.sort_by(f64::total_cmp);
        let mut games = DiGraph::new();
        let nodes: Vec<_> = skills.iter().map(|_| games.add_node(())).collect();
        while games.edge_count() < self.games {
            let [one, other] = (self.pair)(rng, self.players);
            if one != other {
                let one_wins = rng.random_bool(1.0 / (1.0 + (skills[other] - skills[one]).exp()));
                let [winner, loser] = if one_wins { [one, other] } else { [other, one] };
                games.add_edge(nodes[winner], nodes[loser], ());
            }
        }
        games
    }
}

/// Strengths of the Bradley-Terry model, by Zermelo's iteration in Newman's faster form. Everyone gets a tenth of a win
/// and of a loss against a player of strength 1, so that they are finite.
pub fn fitted_model(games: &DiGraph<(), ()>) -> Vec<f64> {
    let mut strengths = vec![1.0; games.node_count()];
    for _ in 0..300 {
        for player in games.node_indices() {
            let own = strengths[player.index()];
            let (mut above, mut below) = (0.1 / (own + 1.0), 0.1 / (own + 1.0));
            for loser in games.edges(player).map(|game| strengths[game.target().index()]) {
                above += loser / (own + loser);
            }
            for winner in games.neighbors_directed(player, petgraph::Incoming) {
                below += 1.0 / (own + strengths[winner.index()]);
            }
            strengths[player.index()] = above / below;
        }
    }
    strengths
}

pub fn win_rates(games: &DiGraph<(), ()>) -> Vec<f64> {
    let rate = |player| {
        games.edges(player).count() as f64 / games.neighbors_undirected(player).count().max(1) as f64
    };
    games.node_indices().map(rate).collect()
}

/// Kendall's τ between `estimates` and the true order, which is that of the indices.
pub fn kendall_tau(estimates: &[f64]) -> f64 {
    let agreement = |(player, own): (usize, &f64)| -> i64 {
        estimates[..player].iter().map(|weaker| own.total_cmp(weaker) as i64).sum()
    };
    let pairs = estimates.len() * (estimates.len() - 1) / 2;
    estimates.iter().enumerate().map(agreement).sum::<i64>() as f64 / pairs as f64
}
