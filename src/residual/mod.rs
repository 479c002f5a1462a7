//! The state of a flow computation: residual capacities and excesses; making a flow of it; verifying that.

mod graph;
mod network;
mod recovery;
mod state;
mod verify;

pub(crate) use graph::{Residual, shift};
pub(crate) use network::{Carried, Network};
pub(crate) use recovery::cancel_cycles;
pub(crate) use state::{FlowState, Roots};
pub(crate) use verify::verify;
