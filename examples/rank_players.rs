//! Ranks players from match results, so that as few games as possible are upsets.
//!
//! Each game is an edge from winner to loser. An upset is a game won by the player ranked lower: an edge against
//! the order.

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;

/// Two players, and the games that each won. The results are made up. King has never lost.
const RESULTS: [(&str, &str, f64, f64); 10] = [
    ("Queen", "Rook", 5.0, 2.0),
    ("Queen", "Bishop", 4.0, 1.0),
    ("Rook", "Bishop", 3.0, 2.0),
    ("Rook", "Knight", 3.0, 1.0),
    ("Bishop", "Knight", 2.0, 1.0),
    ("Knight", "Pawn", 12.0, 3.0),
    ("Bishop", "Pawn", 2.0, 0.0),
    ("Pawn", "Queen", 1.0, 0.0),
    ("King", "Queen", 5.0, 0.0),
    ("King", "Rook", 5.0, 0.0),
];

fn main() -> Result<(), Error> {
    let wins = RESULTS.iter().flat_map(|&(a, b, a_won, b_won)| [(a, b, a_won), (b, a, b_won)]);
    let games = DiGraphMap::<&str, f64>::from_edges(wins.filter(|&(_, _, count)| count > 0.0));
    let ranking = games.ranker().weights(|(_, _, &count)| count).run()?;

    println!("rank  player  games won");
    for (rank, &player) in (1..).zip(ranking.nodes()) {
        let won = games.edges(player).fold(0.0, |sum, (_, _, count)| sum + count);
        println!("{rank:4}  {player:6}  {won:9}");
    }
    println!("Upsets: {}", ranking.feedback_weight());
    for (winner, loser) in ranking.feedback_edges() {
        println!("  {winner} won {} against {loser}", games[(winner, loser)]);
    }
    Ok(())
}
