//! The check that debug builds run on every flow between terminals. It reads only the list of edges, so it trusts no engine's arrays.

use super::Network;
use crate::graph::{Bits, Ends, Side, Terminals};
use crate::number::{Amount, Word};

/// Takes the flow on each edge, and then gives its verdict.
pub(crate) struct Verifier<'a, W: Word> {
    network: &'a Network<W>,
    terminals: &'a Terminals,
    /// For each [`Side`].
    is_terminal: [Bits; 2],
    net_outflow: Vec<W::Sum>,
    fault: Option<&'static str>,
}

impl<'a, W: Word> Verifier<'a, W> {
    pub fn new(network: &'a Network<W>, terminals: &'a Terminals) -> Self {
        let node_count = network.edges.node_count;
        let is_terminal = Side::BOTH.map(|side| Bits::of(node_count, terminals.of(side).iter().copied()));
        Self { network, terminals, is_terminal, net_outflow: vec![W::Sum::ZERO; node_count], fault: None }
    }

    /// `flow` tells how much runs along `edge`, or against it if its argument is true.
    #[inline]
    pub fn add(&mut self, edge: u32, flow: impl Fn(bool) -> W) {
        let (edges, [is_source, is_sink]) = (&self.network.edges, &self.is_terminal);
        let is_reversed = !edges.directed && flow(true) > W::ZERO;
        let (amount, ends) = (flow(is_reversed), edges.ends.get(edge));
        let Ends { tail, head } = if is_reversed { ends.reversed() } else { ends };
        if amount > self.network.capacity[edge as usize] {
            self.fault = Some("an edge carries more than its capacity");
        } else if amount > W::ZERO && (is_source.contains(head) || is_sink.contains(tail)) {
            self.fault = Some("flow enters a source or leaves a sink");
        }
        self.net_outflow[tail as usize] += amount.widen();
        self.net_outflow[head as usize] -= amount.widen();
    }

    /// Whether that is a flow of `value`. If it claims to be maximum, `source_side` must be a cut of that capacity.
    pub fn verdict(self, value: W::Sum, source_side: Option<&Bits>) -> Result<(), &'static str> {
        let is_inner = |node: u32| !self.is_terminal.iter().any(|set| set.contains(node));
        let sources = self.terminals.sources().iter();
        if let Some(fault) = self.fault {
            Err(fault)
        } else if (0..).zip(&self.net_outflow).any(|(node, &net)| net != W::Sum::ZERO && is_inner(node)) {
            Err("flow is not conserved")
        } else if sources.fold(W::Sum::ZERO, |sum, &node| sum + self.net_outflow[node as usize]) != value {
            Err("the value is not what leaves the sources")
        } else if source_side.is_some_and(|side| self.cut_capacity(side) != Some(value)) {
            Err("the cut does not prove the flow maximum")
        } else {
            Ok(())
        }
    }

    /// `None` unless `side` holds all sources and no sink.
    fn cut_capacity(&self, side: &Bits) -> Option<W::Sum> {
        let (edges, mut capacity) = (&self.network.edges, W::Sum::ZERO);
        edges.all().for_each(
            #[inline(always)]
            |edge, Ends { tail, head }| {
                if side.contains(tail) != side.contains(head) && (side.contains(tail) || !edges.directed) {
                    capacity += self.network.capacity[edge].widen();
                }
            },
        );
        let separates = self.terminals.sources().iter().all(|&source| side.contains(source))
            && !self.terminals.sinks().iter().any(|&sink| side.contains(sink));
        separates.then_some(capacity)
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
            let mut verifier = Verifier::new(&network, &terminals);
            (0..).zip(flows).for_each(|(edge, flow)| verifier.add(edge, |_| flow));
            verifier.verdict(value, Some(&Bits::of(3, side.iter().copied())))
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
