//! The residual graph and the classical maximum-flow algorithms on it.

mod blocking;
mod cycles;
mod folded;
mod imbalance;
mod incremental;
mod list;
mod network;
mod outlet;
mod pseudoflow;
mod recovery;
mod repair;
mod residual;
mod tiny;

pub(crate) use blocking::{BlockingFlow, Outcome, Round, ScanLimit};
pub(crate) use cycles::seems_acyclic;
pub(crate) use folded::{Folded, Place, Spokes, as_spoke};
pub(crate) use imbalance::{Imbalance, Roots, settle_neighbours};
pub(crate) use incremental::{Effort, grow_forests};
pub(crate) use list::{Carried, EdgeList};
pub(crate) use network::Network;
pub(crate) use outlet::outlet;
pub(crate) use pseudoflow::{Labels, Start, move_excess, settle_and_move_excess};
pub(crate) use recovery::cancel_cycles;
pub(crate) use repair::Repairable;
pub(crate) use residual::{Residual, Side, Terminals};
pub(crate) use tiny::{TinyFlow, is_tiny};
