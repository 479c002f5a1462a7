//! Contracts a level along the arcs that hold their ends together.

use super::energy::weight;
use super::level::{Level, OffsetArc};
use crate::error::Error;
use crate::graph::{Components, Csr, Ends, NONE, ParallelEdges};
use crate::progress::Monitor;

/// The most nodes that a seed takes into its group.
const GROUP_SIZE: usize = 8;
/// An arc is strong at a node if it has this share of the strength of the node's strongest.
const STRONG_SHARE: f64 = 0.25;

/// How much an arc resists moving one end alone by about `reach`: the curvature of its energy.
/// A falling arc has none until the move lifts its gap to zero.
#[inline]
fn strength(arc: OffsetArc, reach: f64) -> f64 {
    let slack = if arc.offset > 0.0 { arc.offset } else { arc.offset * (-1.0 / reach) };
    arc.base / ((1.0 + slack) * (1.0 + slack))
}

/// Groups the nodes that have arcs; the others get `NONE`. Each joins at least one other,
/// so each level has at most half the nodes of the last.
/// `reach` is about how far nodes have yet to move.
pub(super) fn group_along_strong_arcs(
    level: &Level,
    rises: &[f64],
    reach: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Components, Error> {
    let nodes = 0..level.node_count() as u32;
    let mut strongest = vec![(0.0, NONE); level.node_count()];
    for node in nodes.clone() {
        monitor.repeat_by_work(level.work())?;
        for arc in level.outgoing(node, rises) {
            let strength = strength(arc, reach);
            for Ends { tail, head } in [arc.ends, arc.ends.reversed()] {
                let entry = &mut strongest[tail as usize];
                *entry = if strength >= entry.0 { (strength, head) } else { *entry };
            }
        }
    }
    let mut groups = Components { of_node: vec![NONE; level.node_count()], count: 0 };
    for seed in nodes {
        monitor.repeat_by_work(level.work())?;
        if groups.of_node[seed as usize] != NONE {
            continue;
        }
        let mut taken = 0;
        for arc in level.outgoing(seed, rises).chain(level.incoming(seed, rises)) {
            let other = arc.ends.other(seed) as usize;
            if groups.of_node[other] == NONE
                && strength(arc, reach) >= STRONG_SHARE * strongest[other].0.max(strongest[seed as usize].0)
            {
                groups.of_node[other] = groups.count as u32;
                taken += 1;
                if taken == GROUP_SIZE {
                    break;
                }
            }
        }
        if taken > 0 {
            groups.of_node[seed as usize] = groups.count as u32;
            groups.count += 1;
        }
    }
    for (node, &(_, partner)) in strongest.iter().enumerate() {
        if groups.of_node[node] == NONE && partner != NONE {
            if groups.of_node[partner as usize] == NONE {
                groups.of_node[partner as usize] = groups.count as u32;
                groups.count += 1;
            }
            groups.of_node[node] = groups.of_node[partner as usize];
        }
    }
    Ok(groups)
}

/// The level whose nodes are the `groups`, and whose offsets are the present gaps.
pub(super) fn contract(
    level: &Level,
    rises: &[f64],
    groups: &Components,
    monitor: &mut Monitor<'_>,
) -> Result<Level, Error> {
    let (mut bundles, mut parallel) =
        (Vec::with_capacity(level.arc_count()), ParallelEdges::new(groups.count));
    let grouped = groups.of_node.iter().enumerate().rev().filter(|&(_, &group)| group != NONE);
    let members = Csr::new(groups.count, grouped.map(|(node, &group)| (group, node as u32)));
    for tail in 0..groups.count as u32 {
        monitor.repeat_by_work(level.work())?;
        parallel.start_tail(bundles.len());
        for &node in members.row(tail) {
            for arc in level.outgoing(node, rises) {
                let ends = Ends { tail, head: groups.of(arc.ends.head) };
                if !ends.is_loop() {
                    add(OffsetArc { ends, ..arc }, &mut bundles, &mut parallel);
                }
            }
        }
    }
    // Each bundle becomes an arc of the same total weight, so the coarse gradient is exact.
    let arc = |&Bundle { ends, class, base, pull, .. }: &Bundle| OffsetArc {
        ends,
        base,
        offset: (base / pull - 1.0).copysign(class.into()),
    };
    Level::new(groups.count, bundles.iter().map(arc), monitor)
}

/// Parallel arcs whose gaps have one sign and about one size. They act nearly as one arc.
struct Bundle {
    ends: Ends,
    /// The next bundle with the same ends.
    next: u32,
    class: i32,
    base: f64,
    /// The sum of base · weight(|gap|).
    pull: f64,
}

#[inline]
fn add(OffsetArc { ends, base, offset }: OffsetArc, bundles: &mut Vec<Bundle>, parallel: &mut ParallelEdges) {
    let (pull, new) = (base * weight(offset.abs()), bundles.len());
    let exponent = ((1.0 + offset.abs()).to_bits() >> 52) as i32;
    let class = if offset < 0.0 { -exponent } else { exponent };
    let mut position = parallel.find_or_add(ends.head, new).unwrap_or(new);
    while let Some(bundle) = bundles.get_mut(position) {
        if bundle.class == class {
            bundle.base += base;
            bundle.pull += pull;
            return;
        } else if bundle.next == NONE {
            bundle.next = new as u32;
        }
        position = bundle.next as usize;
    }
    bundles.push(Bundle { ends, next: NONE, class, base, pull });
}
