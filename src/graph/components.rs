//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

use super::{Ends, NONE, Successors};

#[derive(Clone, Debug)]
pub(crate) struct Components {
    /// Each node's component. An edge between two components leads to the lower number.
    pub of_node: Vec<u32>,
    pub count: usize,
}

impl Components {
    pub fn new(node_count: usize, edges: impl Iterator<Item = Ends> + Clone, directed: bool) -> Self {
        Self::of_successors(&Successors::of_edges(node_count, edges, directed), drop)
    }

    /// The same, compiled in this crate for callers that are generic over the user's types.
    pub fn of_list(node_count: usize, edges: &[Ends], directed: bool) -> Self {
        Self::new(node_count, edges.iter().copied(), directed)
    }

    /// All nodes in one.
    pub fn whole(node_count: usize) -> Self {
        Self { of_node: vec![0; node_count], count: 1 }
    }

    /// `on_work` is told how many arcs have been met.
    pub fn of_successors(graph: &Successors, mut on_work: impl FnMut(u64)) -> Self {
        let mut components = Self { of_node: vec![NONE; graph.row_count()], count: 0 };
        // By node, its place in `unfinished`, counted from 1. It is 0 before that, and `NONE` after.
        let (mut places, mut unfinished, mut path) = (vec![0; graph.row_count()], Vec::new(), Vec::new());
        let roots: Vec<u32> = (0..graph.row_count() as u32).collect();
        // Of the present node: the heads left, its place, and the lowest place that it is known to reach.
        let (mut heads, mut own, mut low) = (roots.iter(), 0, 0);
        let mut work = 0;
        loop {
            match heads.next() {
                Some(&head) if places[head as usize] == 0 => {
                    path.push((heads, own, low));
                    unfinished.push(head);
                    (heads, own) = (graph.row(head).iter(), unfinished.len() as u32);
                    (places[head as usize], low) = (own, own);
                    work += heads.len() as u64;
                    on_work(work);
                }
                Some(&head) => low = low.min(places[head as usize]),
                None => {
                    let Some((other_heads, parent, parents_low)) = path.pop() else { return components };
                    if low == own {
                        for member in unfinished.drain(own as usize - 1..) {
                            places[member as usize] = NONE;
                            components.of_node[member as usize] = components.count as u32;
                        }
                        components.count += 1;
                    }
                    (heads, own, low) = (other_heads, parent, parents_low.min(low));
                }
            }
        }
    }

    /// Renumbered so that edges lead to higher numbers, and only the components of these `nodes` count.
    pub fn in_order(&self, nodes: &mut dyn Iterator<Item = u32>) -> Self {
        let (mut numbers, mut count) = (vec![0; self.count], 0);
        nodes.for_each(|node| numbers[self.of(node) as usize] = 1);
        for number in numbers.iter_mut().rev() {
            (*number, count) = (count, count + *number);
        }
        Self {
            of_node: self.of_node.iter().map(|&own| numbers[own as usize]).collect(),
            count: count as usize,
        }
    }

    pub fn of(&self, node: u32) -> u32 {
        self.of_node[node as usize]
    }

    /// Whether both ends lie in one component.
    pub fn holds(&self, ends: Ends) -> bool {
        self.of(ends.tail) == self.of(ends.head)
    }
}
