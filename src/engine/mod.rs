//! The classical maximum-flow algorithms.
//!
//! [`Dinic`], [`ibfs`] and [`pseudoflow`] each have an `advance`. It takes a [`FlowState`](crate::residual::FlowState)
//! of either kind, asks a budget before each round, and leaves a state that any of them can go on from. Only
//! the last two can run where the terminal arcs are folded, or where there are supplies and no terminals.

mod dinic;
pub(crate) mod ibfs;
mod neighbours;
pub(crate) mod pseudoflow;
mod repair;
mod tiny;

pub(crate) use dinic::{Dinic, DinicEffort, Round, ScanLimit};
pub(crate) use neighbours::settle_neighbours;
pub(crate) use repair::Repairable;
pub(crate) use tiny::{TINY_EDGES, TINY_NODES, TinyFlow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// No more flow can be added, or no more is wanted.
    Done,
    /// The budget has run out.
    Paused,
}

/// What a call of `advance` did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Advance {
    pub status: Status,
    /// The arcs touched.
    pub work: u64,
}
