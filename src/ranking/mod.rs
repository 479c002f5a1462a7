//! Orders nodes so that little weight points backwards: the minimum feedback arc set problem, which is NP-hard.
//!
//! Balancing lifts the heads of edges above their tails, so potentials order a component nearly topologically.
//!
//! | Step | File |
//! |---|---|
//! | Cancel opposite edges, and keep the arcs on cycles | `net.rs` |
//! | Sort each component by potential, or greedily where that is better | `order.rs`, `greedy.rs` |
//! | Turn arcs that need not point backwards, and move each node to its best place | `moves.rs` |
//! | Put back each edge that closes no cycle | `minimal.rs`, `known_paths.rs` |
//!
//! `scores.rs` answers a related question: how strong each node is.

mod greedy;
mod known_paths;
mod minimal;
mod moves;
mod net;
mod order;
mod ranker;
mod result;
mod scores;

pub use order::RankingStats;
pub use ranker::Ranker;
pub use result::Ranking;
pub use scores::Scores;
