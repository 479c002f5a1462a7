//! The check that debug builds run on every flow between terminals. It reads only the list of edges, so it trusts no engine's arrays.

use super::Network;
use crate::graph::{Bits, Ends, Side, Terminals};
use crate::number::{Amount, Word};

/// Whether `flow` is one of `value`. It tells how much runs along an edge, or against it if its second argument is true.
/// If it claims to be maximum, `source_side` must be a cut of that capacity.
pub(crate) fn verify<W: Word>(
    Network { edges, capacity }: &Network<W>,
    terminals: &Terminals,
    flow: &dyn Fn(u32, bool) -> W,
    value: W::Sum,
    source_side: Option<&Bits>,
) -> Result<(), &'static str> {
    let [is_source, is_sink] =
        Side::BOTH.map(|side| Bits::of(edges.node_count, terminals.of(side).iter().copied()));
    let leaves =
        |ends: Ends| source_side.is_some_and(|side| side.contains(ends.tail) && !side.contains(ends.head));
    let (mut net_outflow, mut cut) = (vec![W::Sum::ZERO; edges.node_count], W::Sum::ZERO);
    for (edge, &capacity) in (0..).zip(capacity) {
        let is_reversed = !edges.directed && flow(edge, true) > W::ZERO;
        let (amount, ends) = (flow(edge, is_reversed), edges.ends.get(edge));
        let Ends { tail, head } = if is_reversed { ends.reversed() } else { ends };
        if amount > capacity {
            return Err("an edge carries more than its capacity");
        } else if amount > W::ZERO && (is_source.contains(head) || is_sink.contains(tail)) {
            return Err("flow enters a source or leaves a sink");
        } else if leaves(ends) || !edges.directed && leaves(ends.reversed()) {
            cut += capacity.widen();
        }
        net_outflow[tail as usize] += amount.widen();
        net_outflow[head as usize] -= amount.widen();
    }
    let is_inner = |node: u32| !is_source.contains(node) && !is_sink.contains(node);
    let separates = |side: &Bits| terminals.all().all(|node| side.contains(node) == is_source.contains(node));
    if (0..).zip(&net_outflow).any(|(node, &net)| net != W::Sum::ZERO && is_inner(node)) {
        Err("flow is not conserved")
    } else if is_source.iter().fold(W::Sum::ZERO, |sum, node| sum + net_outflow[node as usize]) != value {
        Err("the value is not what leaves the sources")
    } else if source_side.is_some_and(|side| cut != value || !separates(side)) {
        Err("the cut does not prove the flow maximum")
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Edges;

    #[test]
    fn each_fault_is_named() {
        let ends = [(0, 2), (2, 1), (1, 0)].map(|(tail, head)| Ends { tail, head });
        let edges = Edges::new(3, ends.to_vec().into(), true, false).into();
        let (network, terminals) = (Network { edges, capacity: vec![3u8, 2, 1] }, Terminals::Pair([0, 1]));
        let verdict = |flows: [u8; 3], value: i64, side: &[u32]| {
            verify(
                &network,
                &terminals,
                &|edge, _| flows[edge as usize],
                value,
                Some(&Bits::of(3, side.iter().copied())),
            )
        };
        assert_eq!(verdict([2, 2, 0], 2, &[0, 2]), Ok(()));
        assert_eq!(verdict([3, 3, 0], 3, &[0]), Err("an edge carries more than its capacity"));
        assert_eq!(verdict([2, 2, 1], 1, &[0, 2]), Err("flow enters a source or leaves a sink"));
        assert_eq!(verdict([3, 2, 0], 3, &[0]), Err("flow is not conserved"));
        assert_eq!(verdict([1, 1, 0], 2, &[0, 2]), Err("the value is not what leaves the sources"));
        assert_eq!(verdict([1, 1, 0], 1, &[0, 2]), Err("the cut does not prove the flow maximum"));
        assert_eq!(verdict([0, 0, 0], 0, &[0, 1, 2]), Err("the cut does not prove the flow maximum"));
    }
}
