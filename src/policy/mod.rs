//! Which engines run, in what order, and for how long. Every threshold for such a choice is in this folder.
//!
//! [`form`] and [`plan()`] turn the [`Features`] of a network into a layout and its engines. Each has a budget, which the file named
//! after it works out from the state and from the [`Findings`] of earlier engines. Nothing here changes a flow,
//! and all of it rests on counts, so runs repeat.

pub(crate) mod costs;
pub(crate) mod cuts;
mod dinic;
mod direction;
mod features;
mod ibfs;
mod nearby_cut;
mod one_way;
mod plan;
mod pseudoflow;
pub(crate) mod repair;
mod rules;
pub(crate) mod sampling;
mod strategy;

pub(crate) use dinic::{DinicBudget, DinicRule};
pub(crate) use features::{Ending, Features, Findings, Goal, Request};
pub(crate) use ibfs::IbfsBudget;
pub(crate) use plan::{Form, Plan, form, plan};
pub(crate) use pseudoflow::{front_for_renumbering, pseudoflow_attempts};
pub(crate) use rules::is_rule_on;
pub use strategy::Strategy;
