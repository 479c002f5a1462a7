//! Minimum-cost flows.
//!
//! | Step | File |
//! |---|---|
//! | Read the user's graph and numbers | `solver.rs`, `given.rs`, `amounts.rs` |
//! | Round floats that span too much | `rounding.rs` |
//! | Turn each question into supplies and demands | `questions.rs` |
//! | Recognise an assignment, and solve it | `assignment.rs`, `auction.rs`, `hungarian.rs` |
//! | Remove lower bounds and undirected edges, and choose the width of the integers | `problem.rs` |
//! | Detect a cost that has no lower bound | `negative_cycle.rs` |
//! | Take off bridges and chains | `forced/` |
//! | Run the general engines | `engines.rs`, `simplex/`, `scaling/` |
//! | Answer in the user's ids and numbers | `solution.rs`, `result.rs` |
//!
//! Only `solver.rs`, `given.rs`, `amounts.rs` and `result.rs` are generic over the user's types.

mod amounts;
mod assignment;
mod auction;
mod engines;
mod forced;
mod given;
mod hungarian;
mod negative_cycle;
mod network;
mod potentials;
mod problem;
mod questions;
mod result;
mod rounding;
mod scaling;
mod simplex;
mod solution;
mod solver;
mod stats;

pub use result::{MinCostFlow, MinCostMatching, MinCostMaxFlow};
pub use solver::CostSolver;
pub use stats::{CostEngine, CostStats};
