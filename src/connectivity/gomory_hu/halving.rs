//! Gomory and Hu's own step: once a minimum cut is known, each side sees the other as a single node.
//!
//! That pays where cuts are even, as in a ring or a ladder, since each flow there would cross the whole graph.

use super::gusfield;
use super::part::{Branch, Node, Part};
use crate::error::Error;
use crate::flow::FlowNetwork;
use crate::graph::{Bits, Ends, NONE};
use crate::number::{Capacity, Numbers};
use crate::progress::{Monitor, Stage};
use crate::random::Random;

/// Fewer members are not worth a copy.
const LEAST_TO_SPLIT: usize = 32;
/// A part is split at the cut of one of this many random pairs, if each side has one member in [`LEAST_SHARE`].
const TRIES: usize = 8;
const LEAST_SHARE: usize = 16;

/// Adds the tree of `nodes`, which hold all ends of `edges`.
pub(super) fn add_branches<C: Capacity>(
    branches: &mut Vec<Branch<C>>,
    node_bound: usize,
    nodes: &[u32],
    edges: Vec<Branch<C>>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let mut numbers = vec![NONE; node_bound];
    for (number, &node) in (0..).zip(nodes) {
        numbers[node as usize] = number;
    }
    let members = nodes.iter().map(|&node| Node::Member(node)).collect();
    let mut parts =
        vec![Part { nodes: members, member_count: nodes.len(), edges: renumbered(&edges, &numbers) }];
    drop(edges);

    let (mut random, mut done, total) = (Random::new(0), branches.len(), branches.len() + nodes.len());
    let mut report = |done: usize| monitor.report(Stage::Connectivity, done as u64, Some(total as u64));
    while let Some(part) = parts.pop().filter(|part| part.member_count > 0) {
        let ends: Vec<Ends> = part.edges.iter().map(|edge| edge.ends).collect();
        let (capacities, narrowest_pair) = part.capacities();
        let network =
            FlowNetwork::<u32, (), C>::numbered(part.nodes.len(), ends, Numbers::of(&capacities), false)?;
        let cut = match narrowest_pair {
            Some([source, sink]) => {
                report(done)?;
                let cut = network.local_solver().min_cut(source, sink)?;
                Some((Bits::of(part.nodes.len(), cut.source_side()), cut.capacity()))
            }
            None => part.even_cut(&network, &mut random, || report(done))?,
        };
        if let Some((side, capacity)) = cut {
            let (branch, rest) = (branches.len(), side.complement(part.nodes.len()));
            branches.push(Branch { ends: Ends { tail: NONE, head: NONE }, capacity });
            parts.push(part.within(&side, Node::Beyond { branch, is_tail: true }));
            parts.push(part.within(&rest, Node::Beyond { branch, is_tail: false }));
            continue;
        }
        let links = gusfield::links(&part, &network, &capacities, |more| report(done + more))?;
        for (&node, link) in part.nodes.iter().zip(links) {
            let Some(&Node::Member(parent)) = part.nodes.get(link.parent as usize) else { continue };
            match node {
                Node::Member(child) => branches
                    .push(Branch { ends: Ends { tail: child, head: parent }, capacity: link.capacity }),
                Node::Beyond { branch, is_tail: true } => branches[branch].ends.tail = parent,
                Node::Beyond { branch, is_tail: false } => branches[branch].ends.head = parent,
            }
        }
        done += part.member_count;
    }
    Ok(())
}

impl<C: Capacity> Part<C> {
    /// One side of a minimum cut between two members, and its capacity.
    fn even_cut(
        &self,
        network: &FlowNetwork<u32, (), C>,
        random: &mut Random,
        mut report: impl FnMut() -> Result<(), Error>,
    ) -> Result<Option<(Bits, C)>, Error> {
        let (mut solver, count) = (network.local_solver(), self.member_count);
        for _ in (0..TRIES).filter(|_| count >= LEAST_TO_SPLIT) {
            report()?;
            let [source, sink] = [(); 2].map(|()| random.below(count as u32));
            let flow = match solver.max_flow(source, sink) {
                Err(Error::SourceIsSink | Error::Unbounded) => continue,
                flow => flow?,
            };
            let side = flow.even_side(count);
            let inside = side.iter().filter(|&node| (node as usize) < count).count();
            if LEAST_SHARE * inside.min(count - inside) >= count {
                return Ok(Some((side, flow.value())));
            }
        }
        Ok(None)
    }

    /// The nodes of `side`, and one for all `others`.
    fn within(&self, side: &Bits, others: Node) -> Self {
        let mut nodes: Vec<Node> = side.iter().map(|node| self.nodes[node as usize]).collect();
        let mut numbers = vec![nodes.len() as u32; self.nodes.len()];
        for (number, node) in (0..).zip(side.iter()) {
            numbers[node as usize] = number;
        }
        nodes.push(others);
        let member_count = nodes.partition_point(|node| matches!(node, Node::Member(_)));
        Self { nodes, member_count, edges: renumbered(&self.edges, &numbers) }
    }
}

/// Parallel edges stay apart, since their sum may overflow.
fn renumbered<C: Copy>(edges: &[Branch<C>], numbers: &[u32]) -> Vec<Branch<C>> {
    let renumber = |&Branch { ends, capacity }: &Branch<C>| Branch {
        ends: ends.map(|node| numbers[node as usize]),
        capacity,
    };
    edges.iter().map(renumber).filter(|edge| !edge.ends.is_loop()).collect()
}
