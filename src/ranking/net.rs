//! What is left to decide of an order.
//!
//! Of two opposite edges, one points backwards in any order. So only the difference of their weights matters, and
//! only where it lies on a cycle of such differences.

use crate::graph::{Components, Csr, Edge, Ends, Neighbour, merge_parallel};

/// The *net arcs* on cycles. No two join the same nodes.
pub(super) struct Net {
    /// Of all net arcs.
    pub components: Components,
    pub ends: Vec<Ends>,
    /// Positive, and at most about 1 in each component.
    pub weights: Vec<f64>,
    links: Csr<Neighbour<f64>>,
}

impl Net {
    pub fn new(node_count: usize, ends: &[Ends], weights: &[f64]) -> Self {
        let mut arcs = differences(node_count, ends, weights);
        let components = Components::new(node_count, arcs.iter().map(|arc| arc.ends), true);
        arcs.retain(|arc| components.holds(arc.ends));

        let mut heaviest = vec![0.0f64; components.count];
        for arc in &arcs {
            let heaviest = &mut heaviest[components.of(arc.ends.tail) as usize];
            *heaviest = heaviest.max(arc.weight);
        }
        for Edge { ends, weight, .. } in &mut arcs {
            *weight = (*weight / heaviest[components.of(ends.tail) as usize]).max(f64::MIN_POSITIVE);
        }
        let at_both_ends = |&Edge { ends: Ends { tail, head }, weight, .. }: &Edge| {
            [(tail, Neighbour { node: head, weight }), (head, Neighbour { node: tail, weight: -weight })]
        };
        let links = Csr::new(node_count, arcs.iter().flat_map(at_both_ends));
        let (ends, weights) = arcs.iter().map(|arc| (arc.ends, arc.weight)).unzip();
        Self { components, ends, weights, links }
    }

    pub fn node_count(&self) -> usize {
        self.links.row_count()
    }

    /// The nodes that have arcs.
    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        (0..self.node_count() as u32).filter(|&node| !self.links(node).is_empty())
    }

    /// The arcs at `node`. The weight of one that enters it is negated.
    #[inline]
    pub fn links(&self, node: u32) -> &[Neighbour<f64>] {
        self.links.row(node)
    }

    /// For each component, the weight that points backwards when nodes are sorted by `places`.
    pub fn backward_weights(&self, places: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.components.count];
        for (ends, weight) in self.ends.iter().zip(&self.weights) {
            if places[ends.tail as usize] > places[ends.head as usize] {
                sums[self.components.of(ends.tail) as usize] += weight;
            }
        }
        sums
    }
}

fn differences(node_count: usize, ends: &[Ends], weights: &[f64]) -> Vec<Edge> {
    // No sum of 2³⁰ weights may overflow.
    let unit = if weights.iter().any(|&weight| weight > 1e290) { libm::scalbn(1.0, -32) } else { 1.0 };
    let upward = |(&ends, &weight): (&Ends, &f64)| {
        let sign = if ends.tail < ends.head { unit } else { -unit };
        (!ends.is_loop()).then_some(Edge { id: 0, ends, weight: sign * weight })
    };
    let mut arcs: Vec<Edge> = ends.iter().zip(weights).filter_map(upward).collect();
    merge_parallel(&mut arcs, node_count, false);
    arcs.retain(|arc| arc.weight != 0.0);
    for arc in arcs.iter_mut().filter(|arc| arc.weight < 0.0) {
        arc.ends = arc.ends.reversed();
        arc.weight = -arc.weight;
    }
    arcs
}
