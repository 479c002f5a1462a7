//! Flows between nodes that each have a supply or a demand.

mod feasible;
mod limits;
mod problem;
mod result;
mod role;

pub(crate) use self::feasible::feasible_flow;
pub(crate) use self::limits::max_flow_with_limits;
pub use self::result::{BoundedFlow, Delivery, Feasibility, Obstacle};
pub use self::role::Role;
