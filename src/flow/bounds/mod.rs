//! Flows between nodes that each have a supply or a demand.

mod feasible;
mod limits;
mod problem;
mod result;
mod role;
mod tolerance;
mod unsent;

pub(crate) use self::feasible::{feasible_flow, valid_bounds};
pub(crate) use self::limits::max_flow_with_limits;
pub(crate) use self::problem::{Bounds, Problem, Shortfall, Split};
pub(crate) use self::result::EdgeAmount;
pub use self::result::{BoundedFlow, Delivery, Feasibility, Obstacle};
pub use self::role::Role;
pub(crate) use self::role::read_roles;
pub(crate) use self::tolerance::Tolerance;
pub(crate) use self::unsent::unsent;
