//! Runs plans: those of users' questions, and those of all who need a flow inside.

mod executor;
mod route;
mod stats;

pub(crate) use executor::Executor;
pub(crate) use route::{Routed, route};
pub use stats::{Engine, Stats, Step};
