//! A test of reachability in an acyclic graph. It takes constant time, and may miss a path, but never invents one.
//!
//! A search would take long where the graph is deep. There, most paths lie in a forest of longest paths, or can go by way
//! of the very longest, the *spine* of their component.

use crate::graph::{Components, Csr, NONE};

#[derive(Clone, Copy)]
struct Label {
    /// Its subtree in the forest has these numbers in preorder.
    first: u32,
    size: u32,
    /// The depths of the first node of the spine that it reaches, and of the last that reaches it. Depths start at 1.
    spine_descendant: u32,
    spine_ancestor: u32,
}

pub(super) struct KnownPaths(Vec<Label>);

impl KnownPaths {
    /// The `order` is topological, and no arc joins two `components`.
    pub fn new(order: &[u32], predecessors: &Csr<u32>, components: &Components) -> Self {
        let (mut parents, mut depths) = (vec![NONE; order.len()], vec![1u32; order.len()]);
        let mut deepest = vec![(0, NONE); components.count];
        for &node in order {
            if let Some(&parent) = predecessors.row(node).iter().max_by_key(|&&other| depths[other as usize])
            {
                (parents[node as usize], depths[node as usize]) = (parent, depths[parent as usize] + 1);
            }
            let deepest = &mut deepest[components.of(node) as usize];
            *deepest = (*deepest).max((depths[node as usize], node));
        }

        let mut labels =
            vec![Label { first: 0, size: 1, spine_descendant: NONE, spine_ancestor: 0 }; order.len()];
        for (_, mut node) in deepest {
            while let Some(label) = labels.get_mut(node as usize) {
                label.spine_descendant = depths[node as usize];
                label.spine_ancestor = depths[node as usize];
                node = parents[node as usize];
            }
        }
        // For now, `first` is counted from the parent's.
        let mut root_sizes = 0;
        for &node in order.iter().rev() {
            let Label { size, spine_descendant, .. } = labels[node as usize];
            let before = labels
                .get_mut(parents[node as usize] as usize)
                .map_or(&mut root_sizes, |parent| &mut parent.size);
            labels[node as usize].first = std::mem::replace(before, *before + size);
            for &other in predecessors.row(node) {
                labels[other as usize].spine_descendant =
                    labels[other as usize].spine_descendant.min(spine_descendant);
            }
        }
        for &node in order {
            let base = labels.get(parents[node as usize] as usize).map_or(0, |parent| parent.first);
            let last =
                predecessors.row(node).iter().map(|&other| labels[other as usize].spine_ancestor).max();
            let label = &mut labels[node as usize];
            label.first += base;
            label.spine_ancestor = label.spine_ancestor.max(last.unwrap_or(0));
        }
        Self(labels)
    }

    /// For two nodes of one component. If it is false, there may be a path all the same.
    pub fn reaches(&self, from: u32, to: u32) -> bool {
        let (from, to) = (self.0[from as usize], self.0[to as usize]);
        (from.first..from.first + from.size).contains(&to.first) || from.spine_descendant <= to.spine_ancestor
    }
}
