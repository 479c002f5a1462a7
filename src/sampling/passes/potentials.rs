//! Potentials that the last sample gives to the nodes.

use crate::graph::{Bits, Components, Ends, NONE, Side, Terminals};
use crate::number::Word;
use crate::residual::Residual;

/// Potentials that no residual arc of a sample climbs. What the sources reach is at level 0, what reaches
/// the sinks at the top, and each other strongly connected component has a level of its own.
pub(super) struct Levels {
    pub of_node: Vec<u32>,
    pub top: u32,
}

impl Levels {
    /// `sample` holds no path.
    pub fn of<W: Word>(sample: &Residual<W>, terminals: &Terminals) -> Self {
        let graph = sample.graph();
        let [bottom, summit] = Side::BOTH.map(|side| sample.reach_from(side, terminals.of(side)));
        let is_between = |node: u32| !bottom.contains(node) && !summit.contains(node);
        let arcs = graph.nodes().filter(|&tail| is_between(tail)).flat_map(|tail| {
            let open = graph.arcs(tail).filter(|&arc| sample.residual_capacity(arc) > W::ZERO);
            open.map(move |arc| Ends { tail, head: graph.head(arc) }).filter(|ends| is_between(ends.head))
        });
        let components = Components::new(graph.node_count(), arcs, true);
        let top = components.count as u32 + 1;
        let level = |node: u32| match (bottom.contains(node), summit.contains(node)) {
            (true, _) => 0,
            (_, true) => top,
            _ => components.of(node) + 1,
        };
        Self { of_node: graph.nodes().map(level).collect(), top }
    }
}

/// How many of a sample's edges lie between the sources and each node, whatever they carry. It jumps at
/// every cut that the sample barely crosses, where [`Levels`] show only those that are full.
pub(super) struct Distances {
    /// `NONE` if no path leads there.
    pub of_node: Vec<u32>,
    pub to_sink: Option<u32>,
}

impl Distances {
    pub fn of<W: Word>(sample: &Residual<W>, terminals: &Terminals) -> Self {
        let graph = sample.graph();
        let is_sink = Bits::of(graph.node_count(), terminals.sinks().iter().copied());
        let mut of_node = vec![NONE; graph.node_count()];
        for &source in terminals.sources() {
            of_node[source as usize] = 0;
        }
        let (mut queue, mut position) = (terminals.sources().to_vec(), 0);
        while let Some(&node) = queue.get(position) {
            position += 1;
            for arc in graph.arcs(node).filter(|&arc| sample.has_capacity(arc)) {
                let head = graph.head(arc);
                if of_node[head as usize] == NONE {
                    of_node[head as usize] = of_node[node as usize] + 1;
                    // A sink would be a short cut to its neighbours.
                    queue.extend((!is_sink.contains(head)).then_some(head));
                }
            }
        }
        let to_sink =
            terminals.sinks().iter().map(|&sink| of_node[sink as usize]).min().filter(|&least| least != NONE);
        Self { of_node, to_sink }
    }
}
