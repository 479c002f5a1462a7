//! How much of the excess, or of the deficit, can get away from where it is: an upper bound from cuts near it.

use crate::graph::{Bits, Side, probes};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Residual};

/// The sample for [`movable_share`] has this many nodes.
const PROBES: usize = 1024;

/// About what share of their amounts the roots of `side` can send over their own arcs. On one-way edges, many may lie at dead
/// ends, such as the leaves of a tree. With few roots in the sample, this is rough.
pub(super) fn movable_share<W: Word>(state: &FlowState<W>, side: Side) -> f64 {
    let (cuts, node_count) = (Cuts::new(state, side, 0), state.excess.len());
    let (mut held, mut movable) = (0.0, 0.0);
    for node in probes(node_count, PROBES.min(node_count)) {
        let amount = cuts.signed_excess(node);
        if amount > W::Sum::ZERO {
            held += amount.to_f64();
            movable += amount.min(cuts.capacity_beyond(node, &cuts.is_terminal)).to_f64();
        }
    }
    if held > 0.0 { movable / held } else { 1.0 }
}

/// The least of some cuts near the roots of `side`, which are the nodes with an excess, or those with a deficit.
/// A search for them scans at most `most_arcs` arcs beyond those of the roots.
pub(super) fn nearby_cut<W: Word>(state: &FlowState<W>, side: Side, most_arcs: u64) -> f64 {
    let (cuts, graph, terminals) =
        (Cuts::new(state, side, most_arcs), state.residual.graph(), &state.terminals);
    let total =
        |roots: &[u32]| roots.iter().fold(W::Sum::ZERO, |total, &root| total + cuts.signed_excess(root));

    let roots: Vec<u32> = graph.nodes().filter(|&node| cuts.signed_excess(node) > W::Sum::ZERO).collect();
    let is_root_or_terminal = Bits::of(graph.node_count(), terminals.all().chain(roots.iter().copied()));
    let (free, stuck): (Vec<u32>, Vec<u32>) = roots
        .iter()
        .partition(|&&root| cuts.signed_excess(root) <= cuts.capacity_beyond(root, &is_root_or_terminal));

    // A free root has arcs for all of its excess. The first search counts that excess as gone, and looks for cuts
    // around the other roots. The second takes in the free roots too, since their arcs may lead into the same cut.
    let mut least = cuts.least_around(stuck, total(&free), total(&roots));
    if !free.is_empty() {
        least = cuts.least_around(roots, W::Sum::ZERO, least);
    }
    least.to_f64()
}

struct Cuts<'a, W: Word> {
    residual: &'a Residual<W>,
    excess: &'a [W::Sum],
    side: Side,
    is_terminal: Bits,
    most_arcs: u64,
}

impl<'a, W: Word> Cuts<'a, W> {
    fn new(
        FlowState { residual, terminals, excess, .. }: &'a FlowState<W>,
        side: Side,
        most_arcs: u64,
    ) -> Self {
        Self { residual, excess, side, is_terminal: Bits::of(excess.len(), terminals.all()), most_arcs }
    }

    /// What `node` has to send. It is negative at a root of the other side.
    fn signed_excess(&self, node: u32) -> W::Sum {
        self.side.signed(self.excess[node as usize])
    }

    fn taken_up_by(&self, node: u32) -> W::Sum {
        -self.signed_excess(node).min(W::Sum::ZERO)
    }

    fn residual_capacity(&self, arc: u32) -> W::Sum {
        self.residual.residual_capacity(self.side.flow_arc(self.residual.graph(), arc)).widen()
    }

    fn capacity_beyond(&self, node: u32, inside: &Bits) -> W::Sum {
        let exits = self.residual.graph().outgoing(node).filter(|&(_, head)| !inside.contains(head));
        exits.fold(W::Sum::ZERO, |sum, (arc, _)| sum + self.residual_capacity(arc))
    }

    /// Lowers `least` by a cut behind each layer of a search from `layer`, and by one through the next layer.
    /// `uncut` is the excess that gets away without crossing those cuts.
    fn least_around(&self, mut layer: Vec<u32>, mut uncut: W::Sum, mut least: W::Sum) -> W::Sum {
        let graph = self.residual.graph();
        let (mut inside, mut is_listed) = (self.is_terminal.clone(), Bits::new(graph.node_count()));
        let mut scanned = 0;
        while !layer.is_empty() && uncut < least {
            for &node in &layer {
                inside.insert(node);
                uncut += self.taken_up_by(node);
            }
            let (mut next, mut cut) = (Vec::new(), uncut);
            for (arc, head) in layer.iter().flat_map(|&node| graph.outgoing(node)) {
                if !inside.contains(head) && self.residual_capacity(arc) > W::Sum::ZERO {
                    cut += self.residual_capacity(arc);
                    next.extend(is_listed.insert(head).then_some(head));
                }
            }
            (layer, least) = (next, least.min(cut));
            scanned += layer.iter().map(|&node| graph.arcs(node).len() as u64).sum::<u64>();
            if scanned > self.most_arcs {
                break;
            }
            least = least.min(layer.iter().fold(uncut, |cut, &node| cut + self.through(node, &inside)));
        }
        least
    }

    /// How much can pass from `inside` through `node`: the lesser of what can enter it and what can leave it.
    fn through(&self, node: u32, inside: &Bits) -> W::Sum {
        let graph = self.residual.graph();
        let entries = graph
            .outgoing(node)
            .filter(|&(_, head)| inside.contains(head) && !self.is_terminal.contains(head));
        let offered =
            entries.fold(W::Sum::ZERO, |sum, (arc, _)| sum + self.residual_capacity(graph.reverse(arc)));
        offered.min(self.taken_up_by(node) + self.capacity_beyond(node, inside))
    }
}
