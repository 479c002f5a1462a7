//! What is built on flows: cuts between all nodes, disjoint paths, matchings, and flows with bounds.

mod bounds;
mod cut_finder;
mod disjoint_paths;
mod global;
mod gomory_hu;
mod matching;
mod node_cut;

pub use bounds::{BoundedFlow, Delivery, Feasibility, Obstacle, Role};
pub(crate) use bounds::{feasible_flow, max_flow_with_limits};
pub use cut_finder::CutFinder;
pub use disjoint_paths::DisjointPaths;
pub use global::{GlobalCut, GlobalCutStats};
pub use gomory_hu::{GomoryHuTree, TreeEdge};
pub use matching::{MatchedPair, Matching};
