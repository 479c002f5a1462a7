//! What is built on flows: cuts between all nodes, and disjoint paths.

mod cut_finder;
mod disjoint_paths;
mod global;
mod gomory_hu;
mod node_cut;

pub use cut_finder::CutFinder;
pub use disjoint_paths::DisjointPaths;
pub use global::{GlobalCut, GlobalCutStats};
pub use gomory_hu::{GomoryHuTree, TreeEdge};
