//! A strongly connected digraph that is searched for a cut.

use crate::balance::TwoWay;
use crate::graph::{Components, Csr, Ends, Neighbour};

/// Its nodes count from 0.
pub(super) struct Part {
    links: Csr<Neighbour<TwoWay>>,
    pub volumes: Vec<f64>,
    pub volume: f64,
}

impl Part {
    /// No arc is a self-loop.
    pub fn new(node_count: usize, arcs: impl Iterator<Item = (Ends, f64)> + Clone) -> Self {
        let at_both_ends = |(Ends { tail, head }, weight): (Ends, f64)| {
            [
                (tail, Neighbour { node: head, weight: TwoWay { forward: weight, backward: 0.0 } }),
                (head, Neighbour { node: tail, weight: TwoWay { forward: 0.0, backward: weight } }),
            ]
        };
        let mut links = Csr::new(node_count, arcs.flat_map(at_both_ends));
        links.merge_parallel();
        let volume = |node: u32| links.row(node).iter().map(|link| link.weight.total()).sum();
        let volumes: Vec<f64> = (0..node_count as u32).map(volume).collect();
        Self { links, volume: volumes.iter().sum(), volumes }
    }

    pub fn len(&self) -> usize {
        self.volumes.len()
    }

    pub fn links(&self, node: usize) -> impl Iterator<Item = (usize, TwoWay)> + Clone {
        self.links.row(node as u32).iter().map(|link| (link.node as usize, link.weight))
    }

    pub fn arcs(&self) -> impl Iterator<Item = (Ends, f64)> + Clone {
        let of_tail = |tail: usize| {
            let leaving = self.links(tail).filter(|(_, link)| link.forward > 0.0);
            leaving.map(move |(head, link)| (Ends { tail: tail as u32, head: head as u32 }, link.forward))
        };
        (0..self.len()).flat_map(of_tail)
    }

    /// Each of the `groups` becomes one node, which keeps their volume.
    pub fn contract(&self, groups: &Components) -> Self {
        let between = self.arcs().filter(|&(ends, _)| !groups.holds(ends));
        let coarse =
            Self::new(groups.count, between.map(|(ends, weight)| (ends.map(|node| groups.of(node)), weight)));
        let mut volumes = vec![0.0; groups.count];
        for (&group, volume) in groups.of_node.iter().zip(&self.volumes) {
            volumes[group as usize] += volume;
        }
        Self { volumes, volume: self.volume, ..coarse }
    }
}

/// Two sides, of which the *first* takes the lesser weight from the other.
#[derive(Clone)]
pub(super) struct Cut {
    pub is_first: Vec<bool>,
    /// The weight that enters the first side.
    pub weight: f64,
    pub lesser_volume: f64,
}

impl Cut {
    /// Sums afresh, since running sums of floats drift.
    pub fn new(part: &Part, mut is_first: Vec<bool>) -> Self {
        let (mut crossing, mut volumes) = (TwoWay::default(), [0.0; 2]);
        for node in 0..part.len() {
            volumes[usize::from(is_first[node])] += part.volumes[node];
            if is_first[node] {
                part.links(node)
                    .filter(|&(other, _)| !is_first[other])
                    .for_each(|(_, link)| crossing = crossing + link);
            }
        }
        if crossing.forward < crossing.backward {
            is_first.iter_mut().for_each(|side| *side = !*side);
        }
        Self {
            is_first,
            weight: crossing.forward.min(crossing.backward),
            lesser_volume: volumes[0].min(volumes[1]),
        }
    }

    pub fn conductance(&self) -> f64 {
        self.weight / self.lesser_volume
    }
}
