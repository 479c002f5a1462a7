//! A depth-first forest, which shows the bridges and the chains (Tarjan, SIAM Journal on Computing 1(2), 1972).

use crate::graph::{Bits, Csr, Ends, NONE};

pub(super) struct Forest {
    /// By node, each neighbour with the arc that joins them in either direction.
    pub links: Csr<(u32, u32)>,
    /// Each node after its parent.
    pub order: Vec<u32>,
    pub parents: Vec<u32>,
    /// The nodes from which a bridge leads to the parent.
    pub is_bridged: Bits,
}

impl Forest {
    pub fn new(node_count: usize, arcs: &[Ends]) -> Self {
        let both_ends =
            |(arc, ends): (u32, &Ends)| [(ends.tail, (ends.head, arc)), (ends.head, (ends.tail, arc))];
        let links = Csr::new(node_count, (0..).zip(arcs).flat_map(both_ends));
        let (mut order, mut ranks, mut parents) =
            (Vec::new(), vec![NONE; node_count], vec![NONE; node_count]);
        let (mut is_bridged, mut path) = (Bits::new(node_count), Vec::new());
        for root in 0..node_count as u32 {
            let mut entered = (ranks[root as usize] == NONE).then_some(root);
            loop {
                if let Some(node) = entered.take() {
                    ranks[node as usize] = order.len() as u32;
                    order.push(node);
                    path.push((node, links.row(node).iter(), ranks[node as usize]));
                }
                let Some(&mut (node, ref mut rest, ref mut low)) = path.last_mut() else { break };
                match rest.next() {
                    Some(&(other, _)) if ranks[other as usize] == NONE => {
                        (parents[other as usize], entered) = (node, Some(other))
                    }
                    Some(&(other, _)) if other != parents[node as usize] => {
                        *low = ranks[other as usize].min(*low)
                    }
                    Some(_) => {}
                    None => {
                        let low = *low;
                        path.pop();
                        is_bridged.set(node, low == ranks[node as usize] && !path.is_empty());
                        path.last_mut().into_iter().for_each(|(_, _, above)| *above = low.min(*above));
                    }
                }
            }
        }
        drop(path);
        Self { links, order, parents, is_bridged }
    }

    /// The nodes that have only their parent and one child as neighbours, bridges aside. No chain gets over `longest` bundles.
    pub fn inner_nodes(&self, longest: u64) -> Bits {
        let mut runs = vec![0u32; self.parents.len()];
        for &node in &self.order {
            let (parent, is_child) =
                (self.parents[node as usize], |other: u32| self.parents[other as usize] == node);
            let neighbours = self.links.row(node).iter().map(|&(other, _)| other);
            let mut others = neighbours.filter(|&other| {
                other != parent && other != node && !(is_child(other) && self.is_bridged.contains(other))
            });
            if parent != NONE
                && u64::from(runs[parent as usize]) + 2 <= longest
                && others.next().is_some_and(|first| others.all(|other| other == first) && is_child(first))
            {
                runs[node as usize] = runs[parent as usize] + 1;
            }
        }
        Bits::matching(&runs, |&run| run > 0)
    }
}
