//! Hochbaum's pseudoflow algorithm, highest label first.
//!
//! It moves excess towards deficits until no residual path joins the two. The nodes form a forest in which
//! only roots are out of balance; a tree is *strong* if its root has excess. One step hangs a strong tree from
//! a node with a lower label and pushes its excess to the new root, splitting the tree wherever an arc is too
//! small.
//!
//! References: Hochbaum, Operations Research 56(4), 2008; Chandran and Hochbaum, Operations Research
//! 57(2), 2009.

mod forest;
mod merging;
mod renumber;
mod roots;
mod start;

use self::merging::{Limit, Pseudoflow};
use self::renumber::Renumbered;
pub(crate) use self::start::{Labels, Start};
use super::{Residual, Terminals, settle_neighbours};
use crate::error::Error;
use crate::graph::Adjacency;
use crate::number::{Amount, Word};
use crate::progress::Monitor;

/// The label of a terminal, and of a node that can reach no deficit.
const OUT: u32 = u32::MAX;

/// How often lifting may scan each arc, in each try with exact labels.
const EXACT_LIFTING_SCANS: [u64; 2] = [4, 8];
/// The scans after which the other side moves, at first. The right side mostly needs under half as many.
const SCANS_PER_TURN: Limit = Limit { work: 48, lifting: 8 };
/// Each turn may cost this many times more than the last, so that lost labels cost little in all.
const GROWTH: u64 = 4;

/// [`settle_neighbours`], and then [`move_excess`].
pub(crate) fn settle_and_move_excess<W: Word>(
    residual: &mut Residual<W>,
    terminals: Terminals<'_>,
    excess: &mut [W::Sum],
    monitor: &mut Monitor<'_>,
) -> Result<u64, Error> {
    let settled = settle_neighbours(residual, excess);
    let start = Start::new(settled, excess.iter().filter(|&&left| left > W::Sum::ZERO).count(), Labels::Flat);
    move_excess(residual, terminals, excess, start, monitor)
}

/// Moves `excess` to deficits, its negative entries, until no residual path that avoids the
/// terminals joins the two. Returns the arcs scanned.
pub(crate) fn move_excess<W: Word>(
    residual: &mut Residual<W>,
    terminals: Terminals<'_>,
    excess: &mut [W::Sum],
    start: Start,
    monitor: &mut Monitor<'_>,
) -> Result<u64, Error> {
    let (graph, residuals) = residual.untracked();
    let terminals: Vec<u32> = terminals.all().collect();
    let copy = start.may_renumber.then(|| Renumbered::of(graph, residuals, terminals.iter().copied()));
    let Some(mut copy) = copy.flatten() else {
        return run_with_restarts(graph, residuals, &terminals, excess, start, monitor);
    };
    let mut moved: Vec<W::Sum> = copy.order.iter().map(|&old| excess[old as usize]).collect();
    let terminals: Vec<u32> = (0..terminals.len() as u32).collect();
    let work = run_with_restarts(&copy.graph, &mut copy.residuals, &terminals, &mut moved, start, monitor)?;
    copy.write_back(graph, residuals);
    for (&old, left) in copy.order.iter().zip(moved) {
        excess[old as usize] = left;
    }
    Ok(work)
}

/// Excess that is cut off climbs past exact labels one at a time, so once that has cost a few scans they are
/// found anew, and in the end given up. Where many pockets of it climb past even flat labels, or it floods the
/// graph, the deficits take a turn.
fn run_with_restarts<W: Word>(
    graph: &Adjacency,
    residuals: &mut [W],
    terminals: &[u32],
    excess: &mut [W::Sum],
    start: Start,
    monitor: &mut Monitor<'_>,
) -> Result<u64, Error> {
    let of_scans = |scans: u64| scans.saturating_mul(graph.arc_count().max(graph.node_count()) as u64);
    let mut turn = Limit { work: of_scans(SCANS_PER_TURN.work), lifting: of_scans(SCANS_PER_TURN.lifting) };
    let mut exact_tries = if start.labels == Labels::Exact { EXACT_LIFTING_SCANS.iter() } else { [].iter() };
    let (mut work, mut is_mirrored) = (0, start.is_mirrored);
    if is_mirrored {
        mirror(graph, residuals, excess);
    }
    loop {
        let (labels, limit) = match exact_tries.next() {
            Some(&scans) => (Labels::Exact, Limit { lifting: of_scans(scans), ..turn }),
            None => (Labels::Flat, turn),
        };
        let mut state = Pseudoflow::new(graph, residuals, terminals, excess, labels, limit);
        state.run(excess, start, monitor)?;
        work += state.work;
        if state.is_within_limit() {
            break;
        }
        let has_flooded = state.work > limit.work;
        if has_flooded {
            // It has wandered and not climbed, which exact labels prevent.
            exact_tries = EXACT_LIFTING_SCANS[..1].iter();
        }
        if labels == Labels::Flat || has_flooded {
            mirror(graph, residuals, excess);
            is_mirrored = !is_mirrored;
            turn = Limit {
                work: turn.work.saturating_mul(GROWTH),
                lifting: turn.lifting.saturating_mul(GROWTH),
            };
        }
    }
    if is_mirrored {
        mirror(graph, residuals, excess);
    }
    Ok(work)
}

/// Turns every residual arc around, and swaps excess with deficit. That is the same problem.
fn mirror<W: Word>(graph: &Adjacency, residuals: &mut [W], excess: &mut [W::Sum]) {
    for (arc, &reverse) in graph.reverse.iter().enumerate() {
        residuals.swap(arc, arc.max(reverse as usize));
    }
    for excess in excess {
        *excess = -*excess;
    }
}
