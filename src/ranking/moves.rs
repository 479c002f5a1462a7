//! Moves each node to the place where least of its weight points backwards.
//!
//! Places are floats, so that a node moves without shifting others. It also moves within and between equally
//! good gaps, since that lets its neighbours gain later.

use super::net::Net;
use crate::graph::{Components, Ends};
use crate::random::Random;

pub(super) struct Mover<'a> {
    net: &'a Net,
    pub places: Vec<f64>,
    /// Those with arcs.
    nodes: Vec<u32>,
    /// The place of each, and the outflow to it.
    neighbours: Vec<(f64, f64)>,
    random: Random,
}

impl<'a> Mover<'a> {
    pub fn new(net: &'a Net, places: Vec<f64>) -> Self {
        Self { net, places, nodes: net.nodes().collect(), neighbours: Vec::new(), random: Random::new(0) }
    }

    /// Untangles, moves each node once, and returns the weight that this turns forwards.
    pub fn sweep(&mut self) -> f64 {
        self.renumber();
        let mut gain = self.untangle();
        for position in 0..self.nodes.len() {
            gain += self.settle(self.nodes[position]);
        }
        gain
    }

    /// Drops a random half of the backward arcs, and sorts by the strongly connected components of the rest. No forward
    /// arc turns, and backward ones that lie on no cycle any more do. That moves long runs of nodes, as no single move can.
    fn untangle(&mut self) -> f64 {
        let Self { net, places, nodes, random, .. } = self;
        let is_forward = |ends: &Ends| places[ends.tail as usize] < places[ends.head as usize];
        let kept: Vec<Ends> =
            net.ends.iter().copied().filter(|ends| is_forward(ends) || random.bits() & 1 == 0).collect();
        let tangles = Components::new(net.node_count(), kept.iter().copied(), true);
        let before: f64 = net.backward_weights(places).iter().sum();
        let mut order = nodes.clone();
        order.sort_by_cached_key(|&node| (!tangles.of(node), places[node as usize] as u32));
        for (place, node) in (0u32..).zip(order) {
            places[node as usize] = place.into();
        }
        before - net.backward_weights(places).iter().sum::<f64>()
    }

    /// Spreads the places evenly, and parts any that are equal.
    pub fn renumber(&mut self) {
        let mut keys: Vec<(f64, u32)> =
            self.nodes.iter().map(|&node| (self.places[node as usize], node)).collect();
        keys.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for (place, (_, node)) in (0u32..).zip(keys) {
            self.places[node as usize] = place.into();
        }
    }

    fn settle(&mut self, node: u32) -> f64 {
        let places = &self.places;
        let links = self.net.links(node).iter();
        self.neighbours.clear();
        self.neighbours.extend(links.map(|link| (places[link.node as usize], link.weight)));
        self.neighbours.sort_unstable_by_key(|(place, _)| place.to_bits());

        // Costs are counted from that of the first gap. Passing a successor raises them.
        let (old_place, end) = (places[node as usize], self.nodes.len() as f64);
        let (mut cost, mut old_cost, mut least) = (0.0, 0.0, f64::INFINITY);
        let (mut low, mut best, mut ties) = (0.0, old_place, 0.0);
        for &(high, outflow) in self.neighbours.iter().chain([&(end, 0.0)]) {
            if cost <= least && low < high {
                ties = if cost < least { 1.0 } else { ties + 1.0 };
                let draw = self.random.fraction() * ties;
                let place = low + draw * (high - low);
                if low < place && place < high {
                    best = place;
                    least = cost;
                }
            }
            cost += outflow;
            if high < old_place {
                old_cost = cost;
            }
            low = high;
        }
        if least > old_cost {
            return 0.0;
        }
        self.places[node as usize] = best;
        old_cost - least
    }
}
