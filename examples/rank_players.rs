//! Ranks players from match results by their balancing potentials.
//!
//! Each game is an edge from loser to winner. Balancing lifts a player until her wins, which climb
//! and count for less the farther they climb, weigh as much as her losses. So beating a strong
//! player counts for more than beating a weak one many times.

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;

/// Two players, and the games that each won. The results are made up.
const RESULTS: [(&str, &str, f64, f64); 7] = [
    ("Queen", "Rook", 5.0, 2.0),
    ("Queen", "Bishop", 4.0, 1.0),
    ("Rook", "Bishop", 3.0, 2.0),
    ("Rook", "Knight", 3.0, 1.0),
    ("Bishop", "Knight", 2.0, 1.0),
    ("Knight", "Pawn", 12.0, 3.0),
    ("Bishop", "Pawn", 2.0, 0.0),
];

fn main() -> Result<(), Error> {
    let wins = RESULTS.iter().flat_map(|&(a, b, a_won, b_won)| [(b, a, a_won), (a, b, b_won)]);
    let games = DiGraphMap::<&str, f64>::from_edges(wins);
    let balance = games.balancer().base_weights(|(_, _, &count)| count).imbalance(1.001).run()?;

    let mut ranking: Vec<(&str, f64)> = balance.potentials().collect();
    ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
    println!("player  rating  games won");
    for (player, rating) in ranking {
        let won: f64 =
            games.all_edges().filter(|&(_, winner, _)| winner == player).map(|(_, _, count)| count).sum();
        println!("{player:6}  {rating:6.2}  {won:9}");
    }
    // Potentials compare only within a component: nobody outside it has both won and lost against it.
    println!("Groups of players that can be compared: {}", balance.component_count());
    Ok(())
}
