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
mod labels;
mod merging;
mod renumbered;
mod roots;
mod stranded;

use self::forest::{Forest, singletons};
pub(crate) use self::labels::Labels;
use self::merging::Pseudoflow;
use self::renumbered::Renumbered;
use super::{Advance, Status};
use crate::error::Error;
use crate::graph::{AdjacencySlices, Side};
use crate::number::Word;
use crate::progress::Monitor;
use crate::residual::FlowState;

/// A run from fresh labels, with every node a tree of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub labels: Labels,
    /// [`Side::Source`] moves the excesses. [`Side::Sink`] moves the deficits, while the excesses wait.
    pub moving: Side,
    pub most_work: u64,
}

/// Moves excess to deficits until no residual path joins the two, or until the `attempts` run out.
/// An attempt starts only if the one before has reached its limit of work. Given a `widest_front`, it runs on a
/// [renumbered] copy, unless the breadth-first search for that has more nodes waiting.
pub(crate) fn advance<W: Word>(
    state: &mut FlowState<W>,
    attempts: &mut dyn Iterator<Item = Attempt>,
    widest_front: Option<usize>,
    monitor: &mut Monitor<'_>,
) -> Result<Advance, Error> {
    state.saturate();
    let (graph, residuals) = state.residual.untracked();
    let terminals: Vec<u32> = state.terminals.all().collect();
    let excess = &mut state.excess[..];
    let Some(copy) = widest_front.and_then(|widest| Renumbered::new(graph, &terminals, widest)) else {
        return run(graph, residuals, &terminals, excess, attempts, monitor);
    };
    let mut own_residuals: Vec<W> = Vec::with_capacity(residuals.len());
    own_residuals.extend(copy.arcs(graph).map(|arc| residuals[arc]));
    let mut own_excess: Vec<W::Sum> = copy.nodes().map(|node| excess[node]).collect();
    let terminals: Vec<u32> = (0..terminals.len() as u32).collect();
    let advance =
        run(copy.graph.slices(), &mut own_residuals, &terminals, &mut own_excess, attempts, monitor)?;
    copy.arcs(graph).zip(own_residuals).for_each(|(arc, residual)| residuals[arc] = residual);
    copy.nodes().zip(own_excess).for_each(|(node, own)| excess[node] = own);
    Ok(advance)
}

fn run<W: Word>(
    graph: AdjacencySlices<'_>,
    residuals: &mut [W],
    terminals: &[u32],
    excess: &mut [W::Sum],
    attempts: &mut dyn Iterator<Item = Attempt>,
    monitor: &mut Monitor<'_>,
) -> Result<Advance, Error> {
    let (mut work, mut moving) = (0, Side::Source);
    let status = loop {
        let Some(attempt) = attempts.next() else { break Status::Paused };
        if std::mem::replace(&mut moving, attempt.moving) != attempt.moving {
            mirror(graph, residuals, excess);
        }
        let mut nodes = singletons(excess);
        let mut run = Pseudoflow::new(
            graph,
            residuals,
            terminals,
            excess,
            Forest(&mut nodes),
            attempt.labels,
            attempt.most_work,
        );
        run.run(excess, monitor)?;
        work += run.work;
        if run.is_within_limit() {
            break Status::Done;
        }
    };
    if moving == Side::Sink {
        mirror(graph, residuals, excess);
    }
    Ok(Advance { status, work })
}

/// Turns every residual arc around, and swaps excess with deficit. That is the same problem.
fn mirror<W: Word>(graph: AdjacencySlices<'_>, residuals: &mut [W], excess: &mut [W::Sum]) {
    for (arc, &reverse) in graph.reverse.iter().enumerate() {
        residuals.swap(arc, arc.max(reverse as usize));
    }
    for excess in excess {
        *excess = -*excess;
    }
}
