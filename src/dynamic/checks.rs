//! Checks on the arguments of the public structures.

use crate::error::Error;
use crate::graph::Ends;

/// The paper's U: weights lie between its inverse and it, and other numbers within ±U.
const LARGEST: f64 = 1e30;

pub(super) fn node(node: usize, node_count: usize) -> Result<u32, Error> {
    if node >= node_count {
        return Err(Error::invalid("node", node, "below the node count"));
    }
    Ok(node as u32)
}

pub(super) fn ends(tail: usize, head: usize, node_count: usize) -> Result<Ends, Error> {
    Ok(Ends { tail: node(tail, node_count)?, head: node(head, node_count)? })
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    if !(1e-30..=LARGEST).contains(&value) {
        return Err(Error::invalid(name, value, "from 1e-30 to 1e30"));
    }
    Ok(value)
}

pub(crate) fn bounded(name: &'static str, value: f64) -> Result<f64, Error> {
    if !(-LARGEST..=LARGEST).contains(&value) {
        return Err(Error::invalid(name, value, "from -1e30 to 1e30"));
    }
    Ok(value)
}
