//! The labels that the pseudoflow algorithm starts from.

use crate::graph::AdjacencySlices;
use crate::number::{Amount, Word};

/// The label of a terminal, and of a node that can reach no deficit.
pub(super) const OUT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Labels {
    /// 1 for excess, and 0 for all else. A region that is cut off is then soon above an empty label.
    Flat,
    /// The distance to a deficit, but at most one more than that of the farthest excess. They keep excess out of dead ends, and gather
    /// it on the way. With higher labels, excess would have to climb past them all to try a long detour.
    Exact,
    /// Exact labels, divided by [`COARSE_STEP`]. They still point to the deficits, and an excess that can reach none
    /// needs fewer relabels to find that out.
    Coarse,
}

const COARSE_STEP: u32 = 4;

impl Labels {
    pub(super) fn of<W: Word>(
        self,
        graph: AdjacencySlices<'_>,
        residuals: &[W],
        terminals: &[u32],
        excess: &[W::Sum],
    ) -> Vec<u32> {
        const UNSEEN: u32 = OUT - 1;
        let mut labels: Vec<u32> = match self {
            Self::Flat => excess.iter().map(|&excess| u32::from(excess > W::Sum::ZERO)).collect(),
            Self::Exact | Self::Coarse => {
                excess.iter().map(|&excess| if excess < W::Sum::ZERO { 0 } else { UNSEEN }).collect()
            }
        };
        for &terminal in terminals {
            labels[terminal as usize] = OUT;
        }
        if self != Self::Flat {
            let (mut queue, mut position) = (Vec::with_capacity(labels.len()), 0);
            queue.extend(graph.nodes().filter(|&node| labels[node as usize] == 0));
            let (mut missing, mut highest) =
                (excess.iter().filter(|&&excess| excess > W::Sum::ZERO).count(), 1);
            while let Some(&node) =
                queue.get(position).filter(|&&node| missing > 0 || labels[node as usize] < highest)
            {
                position += 1;
                let next = labels[node as usize] + 1;
                for (arc, head) in graph.outgoing(node) {
                    if labels[head as usize] == UNSEEN && residuals[graph.reverse(arc) as usize] > W::ZERO {
                        labels[head as usize] = next;
                        queue.push(head);
                        if excess[head as usize] > W::Sum::ZERO {
                            (missing, highest) = (missing - 1, next);
                        }
                    }
                }
            }
            // Only a complete search shows that a node reaches no deficit.
            let unseen = if position == queue.len() { OUT } else { highest + 1 };
            for label in labels.iter_mut().filter(|label| **label != OUT) {
                *label = if *label == UNSEEN { unseen } else { (highest + 1).min(*label) };
            }
        }
        if self == Self::Coarse {
            for (label, &excess) in labels.iter_mut().zip(excess).filter(|(label, _)| **label != OUT) {
                *label = (*label / COARSE_STEP).max(u32::from(excess > W::Sum::ZERO));
            }
        }
        labels
    }
}
