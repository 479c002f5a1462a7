//! First potentials for a deep graph that leans one way.
//!
//! Let each node lie as high as it is far from a root. Then no arc falls by more than 1, and an arc that climbs
//! by k closes a cycle about k long, at a weight of about 1/k. On a path with arcs back that is nearly balanced,
//! and would take many cycles to find.

use std::cmp::max_by_key;

use super::level::Level;
use super::multilevel::{forces_along, step_along};
use crate::error::Error;
use crate::graph::{Components, NONE};
use crate::progress::Monitor;

/// Cycles alone are faster on a graph with fewer layers, or whose arcs climb and fall them about equally.
const LEAST_DEPTH: u32 = 32;
const LEAST_LEAN: f64 = 1.5;

const TOLERANCE: f64 = 1.1;

/// The potentials, if the graph is of that kind.
pub(super) fn first_potentials(
    level: &Level,
    components: &Components,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let mut roots = vec![NONE; components.count];
    for (node, &component) in (0..).zip(&components.of_node) {
        roots[component as usize] = node;
    }
    let farthest = |layers: &Depths| {
        let mut nodes = vec![NONE; components.count];
        for &node in &layers.order {
            nodes[components.of(node) as usize] = node;
        }
        nodes
    };
    let mut search = |roots: Vec<u32>, neighbours: fn(&Level, u32) -> &[u32]| {
        monitor.repeat_by_work(level.work())?;
        Ok::<_, Error>(Depths::new(level.node_count(), roots, |node| neighbours(level, node)))
    };
    // This finds one end of a path, and then the other. The root is the one that is harder to reach.
    let first_end = farthest(&search(roots, Level::successors)?);
    let one = search(first_end, Level::predecessors)?;
    let start = farthest(&one);
    let mut layers = max_by_key(one, search(start.clone(), Level::predecessors)?, Depths::depth);
    if layers.depth() < LEAST_DEPTH {
        return Ok(None);
    }
    // Where an arc closes the path to a ring, both may have missed its end.
    let last_end = farthest(&search(start, Level::successors)?);
    layers = max_by_key(layers, search(last_end, Level::predecessors)?, Depths::depth);
    let direction: Vec<f64> = layers.distances.into_iter().map(f64::from).collect();
    let flat = vec![0.0; direction.len()];
    let start = forces_along(level, &flat, &direction, 0.0);
    if start.entering.strength < LEAST_LEAN * start.leaving.strength {
        return Ok(None);
    }
    let slope = step_along(level, &flat, &direction, start, TOLERANCE, monitor)?;
    Ok(Some(direction.iter().map(|distance| slope * distance).collect()))
}

/// What a breadth-first search finds.
pub(super) struct Depths {
    order: Vec<u32>,
    /// By node; `NONE` where the roots do not reach.
    pub distances: Vec<u32>,
}

impl Depths {
    pub fn new<'a>(node_count: usize, roots: Vec<u32>, neighbours: impl Fn(u32) -> &'a [u32]) -> Self {
        let (mut distances, mut order) = (vec![NONE; node_count], roots);
        for &root in &order {
            distances[root as usize] = 0;
        }
        let mut position = 0;
        while let Some(&node) = order.get(position) {
            position += 1;
            for &next in neighbours(node) {
                if distances[next as usize] == NONE {
                    distances[next as usize] = distances[node as usize] + 1;
                    order.push(next);
                }
            }
        }
        Self { order, distances }
    }

    fn depth(&self) -> u32 {
        self.order.last().map_or(0, |&node| self.distances[node as usize])
    }
}
