//! A spanning forest of the heaviest arcs. Removing one of its arcs defines a *tree cut*.

use petgraph::unionfind::UnionFind;

use crate::error::Error;
use crate::graph::{Ends, NONE};
use crate::progress::Monitor;

/// Nodes have *places* in depth-first order, with the largest subtree first. So a parent comes before its
/// children, and a long path lies together in memory.
pub(super) struct Forest {
    pub places: Vec<TreeNode>,
    pub place_of: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct TreeNode {
    pub node: u32,
    /// A place, and the arc that joins the two; `NONE` at a root.
    pub parent: u32,
    pub arc: u32,
    /// The highest place from which first children lead here.
    top: u32,
}

impl Forest {
    pub fn new(
        node_count: usize,
        ends: &[Ends],
        weights: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let mut sets = UnionFind::<u32>::new(node_count);
        let mut arcs = heaviest_first(weights);
        monitor.repeat()?;
        arcs.retain(|&arc| sets.union(ends[arc as usize].tail, ends[arc as usize].head));
        monitor.repeat()?;

        // Stripping leaves finds each node's parent without adjacency arrays: it is the one neighbour left.
        let mut links = vec![Links::default(); node_count];
        for &arc in &arcs {
            let Ends { tail, head } = ends[arc as usize];
            links[tail as usize].flip(head, arc, 1);
            links[head as usize].flip(tail, arc, 1);
        }
        let (mut upward, mut sizes, mut largest_child) =
            (Vec::with_capacity(arcs.len()), vec![1; node_count], vec![NONE; node_count]);
        for start in 0..node_count {
            let mut node = start;
            while links[node].count == 1 && node <= start {
                let Links { neighbours: parent, arcs: arc, .. } = links[node];
                links[node].count = STRIPPED;
                links[parent as usize].flip(node as u32, arc, -1);
                upward.push(node as u32);
                sizes[parent as usize] += sizes[node];
                let largest = &mut largest_child[parent as usize];
                if sizes.get(*largest as usize).is_none_or(|&size| size < sizes[node]) {
                    *largest = node as u32;
                }
                node = parent as usize;
            }
        }

        let root = TreeNode { node: NONE, parent: NONE, arc: NONE, top: NONE };
        let mut forest = Self { places: vec![root; node_count], place_of: vec![0; node_count] };
        // By node, the end of the places that its subtree has not given out yet.
        let (mut free_ends, mut next_root) = (vec![0; node_count], 0);
        let settle = |forest: &mut Self, free_ends: &mut [u32], place: u32, entry: TreeNode| {
            forest.places[place as usize] = entry;
            forest.place_of[entry.node as usize] = place;
            free_ends[entry.node as usize] = place + sizes[entry.node as usize];
        };
        for node in (0..node_count as u32).filter(|&node| links[node as usize].count != STRIPPED) {
            settle(&mut forest, &mut free_ends, next_root, TreeNode { node, top: next_root, ..root });
            next_root += sizes[node as usize];
        }
        for &node in upward.iter().rev() {
            let Links { neighbours: above, arcs: arc, .. } = links[node as usize];
            let parent = forest.place_of[above as usize];
            let (place, top) = if largest_child[above as usize] == node {
                (parent + 1, forest.places[parent as usize].top)
            } else {
                free_ends[above as usize] -= sizes[node as usize];
                (free_ends[above as usize], free_ends[above as usize])
            };
            settle(&mut forest, &mut free_ends, place, TreeNode { node, parent, arc, top });
        }
        Ok(forest)
    }

    /// The lowest common ancestor of two places in one tree.
    #[inline]
    pub fn meeting(&self, mut one: u32, mut other: u32) -> u32 {
        loop {
            let (early, late) = (one.min(other), one.max(other));
            let top = self.places[late as usize].top;
            if top <= early {
                return early;
            }
            (one, other) = (early, self.places[top as usize].parent);
        }
    }
}

const STRIPPED: i32 = -1;

/// A node's arcs in the forest: their number, and the exclusive or of their ids and of their other ends.
#[derive(Clone, Copy, Default)]
struct Links {
    count: i32,
    neighbours: u32,
    arcs: u32,
}

impl Links {
    fn flip(&mut self, neighbour: u32, arc: u32, change: i32) {
        self.count += change;
        self.neighbours ^= neighbour;
        self.arcs ^= arc;
    }
}

fn heaviest_first(weights: &[f64]) -> Vec<u32> {
    // The leading bits of a positive float order it well enough, and leave room for its index. Inverted, they
    // put the heaviest first.
    let key = |arc: u64, weight: f64| ((!weight.to_bits() >> 46) << 32) | arc;
    let mut keys: Vec<u64> = (0..).zip(weights).map(|(arc, &weight)| key(arc, weight)).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}
