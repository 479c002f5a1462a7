//! How the pseudoflow algorithm starts: its first labels, and the order of its first roots.

use super::OUT;
use crate::graph::Adjacency;
use crate::number::{Amount, Word};

/// Batches are tried if one excess in this many is settled by its neighbours alone, and a copy if one is not.
const LOCAL_SHARE: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Start {
    /// Where excess finds a deficit nearby, as in an image, one batch of roots at a time stays in the cache.
    /// Where it travels far, as across a layered graph, it must all move in one wave.
    pub in_batches: bool,
    /// Whether enough is left to do for a renumbered copy to pay.
    pub may_renumber: bool,
    pub labels: Labels,
    /// Whether the deficits move first, and the excesses wait.
    pub is_mirrored: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Labels {
    /// 1 for excess, and 0 for all else. A region that is cut off is then soon above an empty label.
    Flat,
    /// The distance to a deficit, which keeps excess out of the dead ends of an acyclic graph. Among cycles,
    /// excess that is cut off would have to climb past all those labels.
    Exact,
}

impl Start {
    /// Where neighbours alone have `settled` some excesses, and `left` this many roots to move.
    pub fn new(settled: usize, left: usize, labels: Labels) -> Self {
        Self {
            in_batches: settled >= left / LOCAL_SHARE,
            may_renumber: left > settled / LOCAL_SHARE,
            labels,
            is_mirrored: false,
        }
    }
}

impl Labels {
    pub(super) fn of<W: Word>(
        self,
        graph: &Adjacency,
        residuals: &[W],
        terminals: &[u32],
        excess: &[W::Sum],
    ) -> Vec<u32> {
        const UNSEEN: u32 = OUT - 1;
        let mut labels: Vec<u32> = match self {
            Self::Flat => excess.iter().map(|&excess| u32::from(excess > W::Sum::ZERO)).collect(),
            Self::Exact => {
                excess.iter().map(|&excess| if excess < W::Sum::ZERO { 0 } else { UNSEEN }).collect()
            }
        };
        for &terminal in terminals {
            labels[terminal as usize] = OUT;
        }
        if self == Self::Exact {
            let (mut queue, mut position) = (Vec::with_capacity(labels.len()), 0);
            queue.extend(graph.nodes().filter(|&node| labels[node as usize] == 0));
            while let Some(&node) = queue.get(position) {
                position += 1;
                let next = labels[node as usize] + 1;
                for (arc, head) in graph.outgoing(node) {
                    if labels[head as usize] == UNSEEN && residuals[graph.reverse(arc) as usize] > W::ZERO {
                        labels[head as usize] = next;
                        queue.push(head);
                    }
                }
            }
            for label in &mut labels {
                *label = if *label == UNSEEN { OUT } else { *label };
            }
        }
        labels
    }
}
