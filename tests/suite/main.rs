//! The integration tests. They are one binary, so that the generic code they share is compiled once.
//! `memory.rs` stands apart, since it counts the allocations of its whole process, and so does `long/`.

#[path = "../common/mod.rs"]
mod common;

mod all_cuts;
mod balance;
mod bounds;
mod clusters;
mod connectivity;
mod costs;
mod dynamic;
mod dynamic_balance;
mod engines;
#[cfg(feature = "io")]
mod files;
mod flow_cases;
mod flow_properties;
mod graph_types;
mod incremental;
mod interface;
mod live_graph;
mod one_way;
mod promises;
mod ranking;
mod sampled_capacities;
mod samples_first;
mod sampling;
#[cfg(feature = "serde")]
mod serialize;
mod sparsify;
