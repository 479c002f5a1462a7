//! Preprocessing (section 1.4): the part of the residual graph that can matter, with its parallel and
//! opposite arcs in bundles.
//!
//! That part is the strongly connected component of s and t once arcs (t, s) are added: the nodes that s
//! reaches and that reach t. All sources become one node of it, and all sinks another.

use super::units::Units;
use crate::graph::{Ends, NONE, ParallelEdges, Side, Terminals};
use crate::number::Word;
use crate::residual::Residual;

pub(super) const SOURCE: u32 = 0;
pub(super) const SINK: u32 = 1;

/// How many [`Units`] of residual capacity a bundle has from its tail to its head, and back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Arcs {
    pub forward: u32,
    pub backward: u32,
}

impl Arcs {
    #[inline]
    pub fn total(self) -> u64 {
        u64::from(self.forward) + u64::from(self.backward)
    }

    /// How many arcs a sample can choose among.
    pub fn count(self, units: Units) -> u64 {
        if units.are_arcs { self.total() } else { self.at_most(1).total() }
    }

    #[inline]
    fn at_most(self, most: u32) -> Self {
        Self { forward: self.forward.min(most), backward: self.backward.min(most) }
    }

    pub fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }
}

impl std::ops::AddAssign for Arcs {
    fn add_assign(&mut self, other: Self) {
        self.forward = self.forward.saturating_add(other.forward);
        self.backward = self.backward.saturating_add(other.backward);
    }
}

/// Units of one bundle that paths have used, net: from its tail to its head if `count` is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flip {
    pub bundle: u32,
    pub ends: Ends,
    pub count: i64,
}

/// In each bundle the tail is the lower node, and the bundles are in order of their tails. So those at
/// a terminal come first.
pub(super) struct Bundles {
    pub ends: Vec<Ends>,
    pub arcs: Vec<Arcs>,
}

impl Bundles {
    pub fn arc_count(&self, units: Units) -> u64 {
        self.arcs.iter().map(|arcs| arcs.count(units)).sum()
    }

    /// How many are at a terminal, the arcs (t, s) that may be added aside.
    pub fn at_terminals(&self) -> usize {
        self.ends.iter().take_while(|ends| ends.tail <= SINK && ends.tail < ends.head).count()
    }
}

pub(super) struct Component {
    pub units: Units,
    /// Each residual node's number in the component, or `NONE`.
    number: Vec<u32>,
    /// The residual node for each number from 2 on.
    inner_nodes: Vec<u32>,
}

impl Component {
    /// `None` if no path can carry a unit from a source to a sink.
    pub fn new<W: Word>(residual: &Residual<W>, terminals: &Terminals, units: Units) -> Option<Self> {
        let graph = residual.graph();
        let reach = |side: Side| units.reach(residual, terminals, side);
        let from_source = reach(Side::Source);
        terminals.sinks().iter().find(|&&sink| from_source.contains(sink))?;
        let to_sink = reach(Side::Sink);
        let mut number = vec![NONE; graph.node_count()];
        for (side, terminal) in [(Side::Source, SOURCE), (Side::Sink, SINK)] {
            for &node in terminals.of(side) {
                number[node as usize] = terminal;
            }
        }
        let is_inner = |&node: &u32| to_sink.contains(node) && number[node as usize] == NONE;
        let inner_nodes: Vec<u32> = from_source.iter().filter(is_inner).collect();
        for (next, &node) in (2..).zip(&inner_nodes) {
            number[node as usize] = next;
        }
        Some(Self { units, number, inner_nodes })
    }

    pub fn node_count(&self) -> usize {
        self.inner_nodes.len() + 2
    }

    /// The residual nodes that `node` stands for.
    fn originals<'a>(&'a self, node: u32, terminals: &'a Terminals) -> &'a [u32] {
        match node {
            SOURCE => terminals.sources(),
            SINK => terminals.sinks(),
            _ => std::slice::from_ref(&self.inner_nodes[node as usize - 2]),
        }
    }

    /// About the number of arcs, for much less than bundling them costs.
    pub fn open_arcs<W: Word>(&self, residual: &Residual<W>) -> usize {
        let graph = residual.graph();
        let inside = graph.nodes().filter(|&node| self.number[node as usize] != NONE);
        inside.flat_map(|node| residual.open(Side::Source).runs(graph.arcs(node))).map(|run| run.len()).sum()
    }

    pub fn bundles<W: Word>(&self, residual: &Residual<W>, terminals: &Terminals) -> Bundles {
        let graph = residual.graph();
        let most = graph.edge_count + 1;
        let mut bundles = Bundles { ends: Vec::with_capacity(most), arcs: Vec::with_capacity(most) };
        let units = |arc: u32| self.units.within(residual.residual_capacity(arc));
        let mut parallel = ParallelEdges::new(self.node_count());
        for tail in 0..self.node_count() as u32 {
            parallel.start_tail(bundles.arcs.len());
            for &node in self.originals(tail, terminals) {
                for arc in graph.arcs(node) {
                    let head = self.number[graph.head(arc) as usize];
                    if head == NONE || head <= tail {
                        continue;
                    }
                    // In a unit network a reverse arc can take two units only after flow, and reading it misses the cache.
                    let is_open = residual.open(Side::Sink).contains(arc);
                    let backward = if residual.flow(arc) > W::ZERO || is_open && !self.units.are_arcs {
                        units(graph.reverse(arc))
                    } else {
                        is_open.into()
                    };
                    let arcs = Arcs { forward: units(arc), backward };
                    if arcs.total() == 0 {
                        continue;
                    } else if let Some(first) = parallel.find_or_add(head, bundles.arcs.len()) {
                        bundles.arcs[first] += arcs;
                        bundles.arcs[first] = bundles.arcs[first].at_most(self.units.ceiling);
                    } else {
                        bundles.ends.push(Ends { tail, head });
                        bundles.arcs.push(arcs);
                    }
                }
            }
        }
        bundles
    }

    /// Makes `flips` in the residual graph, and returns the arcs scanned.
    pub fn apply<W: Word>(
        &self,
        flips: &mut Vec<Flip>,
        residual: &mut Residual<W>,
        terminals: &Terminals,
    ) -> u64 {
        flips.sort_unstable_by_key(|flip| flip.bundle);
        // Flow round a cycle may put more on one arc than the ceiling lets all paths carry.
        let uncapped = self.units.without_ceiling();
        let (mut owed, mut scanned) = (vec![0; self.node_count()], 0);
        for at_tail in flips.chunk_by(|a, b| a.ends.tail == b.ends.tail) {
            for flip in at_tail {
                owed[flip.ends.head as usize] += flip.count;
            }
            for &node in self.originals(at_tail[0].ends.tail, terminals) {
                scanned += residual.graph().arcs(node).len() as u64;
                for arc in residual.graph().arcs(node) {
                    let head = self.number[residual.graph().head(arc) as usize];
                    let Some(count) = owed.get_mut(head as usize).filter(|count| **count != 0) else {
                        continue;
                    };
                    let arc = if *count > 0 { arc } else { residual.graph().reverse(arc) };
                    let units = count.abs().min(uncapped.within(residual.residual_capacity(arc)).into());
                    residual.push(arc, self.units.amount(units as u64));
                    *count -= count.signum() * units;
                }
            }
        }
        flips.clear();
        scanned
    }
}
