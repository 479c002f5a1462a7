//! A tree that holds a minimum cut for every pair of nodes.
//!
//! | Step | File |
//! |---|---|
//! | Take off the trees that hang from the graph, and shorten its chains | `reduction.rs` |
//! | Round floats of very different sizes | `rounding.rs` |
//! | Halve the rest at even minimum cuts, while there are any | `halving.rs` |
//! | Finish each part with flows in that part | `gusfield.rs` |

mod gusfield;
mod halving;
mod part;
mod reduction;
mod rounding;

use self::part::Branch;
use self::reduction::Reduction;
use crate::error::Error;
use crate::graph::{Catalog, Csr, Ends, NONE, Snapshot};
use crate::number::{Capacity, Numbers, Scalar, Scale};
use crate::progress::Monitor;

/// The minimum cuts between all pairs of nodes; see [`gomory_hu_tree`](crate::Connectivity::gomory_hu_tree).
///
/// The lightest edge on the tree's path between two nodes has the value of their maximum flow, and removing it
/// parts the nodes as a minimum cut does.
#[derive(Clone, derive_more::Debug)]
#[debug("GomoryHuTree {{ node_count: {}, .. }}", order.len())]
pub struct GomoryHuTree<N, E, C> {
    catalog: Catalog<N, E>,
    /// By node index. The root and the holes have no parent.
    links: Vec<Link<C>>,
    /// Parents come before their children.
    order: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Link<C> {
    parent: u32,
    depth: u32,
    capacity: C,
}

/// An edge of a [`GomoryHuTree`]. It need not be an edge of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct TreeEdge<N, C> {
    /// The end farther from the tree's root.
    pub child: N,
    /// The other end.
    pub parent: N,
    /// The value of a maximum flow between the two; infinite if that is unbounded.
    pub capacity: C,
}

impl<N: Copy, E: Copy, C: Capacity> GomoryHuTree<N, E, C> {
    pub(super) fn new(snapshot: Snapshot<N, E, C>, monitor: &mut Monitor<'_>) -> Result<Self, Error> {
        let Snapshot { catalog, ends, values } = snapshot;
        if catalog.directed {
            return Err(Error::NeedsUndirected);
        }
        let nodes: Vec<u32> = catalog.nodes().map(|(index, _)| index).collect();
        let (links, order) = build(catalog.node_bound(), nodes, ends, Numbers::of(&values), monitor)
            .map_err(|error| match error {
                Error::Overflow { .. } => Scale::overflow::<C>(),
                other => other,
            })?;
        let typed = |Link { parent, depth, capacity }: Link<Scalar>| {
            Ok(Link { parent, depth, capacity: capacity.to()? })
        };
        let links = links.into_iter().map(typed).collect::<Result<_, Error>>()?;
        Ok(Self { catalog, links, order })
    }

    /// The value of a maximum flow between two nodes, in time that follows their distance in the tree.
    ///
    /// # Errors
    ///
    /// [`Error::SourceNotFound`], [`Error::SinkNotFound`], [`Error::SourceIsSink`] and [`Error::Unbounded`].
    pub fn value(&self, source: N, sink: N) -> Result<C, Error>
    where
        N: Ord,
    {
        Ok(self.links[self.lightest(source, sink)?.child as usize].capacity)
    }

    /// The nodes on the side of `source`, in a minimum cut between the two. Takes O(n).
    ///
    /// # Errors
    ///
    /// Those of [`value`](Self::value).
    pub fn source_side(&self, source: N, sink: N) -> Result<Vec<N>, Error>
    where
        N: Ord,
    {
        let Lightest { child, is_source_below } = self.lightest(source, sink)?;
        let mut is_below = vec![false; self.links.len()];
        for &node in &self.order[1..] {
            is_below[node as usize] = node == child || is_below[self.links[node as usize].parent as usize];
        }
        let side = self.catalog.nodes().filter(|&(index, _)| is_below[index as usize] == is_source_below);
        Ok(side.map(|(_, node)| node).collect())
    }

    /// The edges of the tree, one fewer than the nodes. An edge comes before those below it.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = TreeEdge<N, C>> {
        self.order.iter().skip(1).map(|&child| {
            let Link { parent, capacity, .. } = self.links[child as usize];
            TreeEdge { child: self.catalog.node(child), parent: self.catalog.node(parent), capacity }
        })
    }

    /// The classes of nodes that no cut below `k` parts. With capacities of 1, any two nodes of a class have `k`
    /// edge-disjoint paths between them, which may leave the class. Nodes and classes come in the order of the graph's
    /// indices. Takes O(n).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = UnGraphMap::<char, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'a'), ('c', 'd')]);
    /// let tree = graph.gomory_hu_tree(|_| 1u32)?;
    /// assert_eq!(tree.components(2), [vec!['a', 'b', 'c'], vec!['d']]);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    pub fn components(&self, k: C) -> Vec<Vec<N>> {
        // By node, the node of its class that is nearest the root.
        let mut tops: Vec<u32> = (0..self.links.len() as u32).collect();
        for &node in self.order.iter().skip(1).filter(|&&node| self.links[node as usize].capacity >= k) {
            tops[node as usize] = tops[self.links[node as usize].parent as usize];
        }
        let (mut classes, mut positions) = (Vec::<Vec<N>>::new(), vec![None; tops.len()]);
        for (index, node) in self.catalog.nodes() {
            let position = *positions[tops[index as usize] as usize].get_or_insert(classes.len());
            classes.resize_with(classes.len().max(position + 1), Vec::new);
            classes[position].push(node);
        }
        classes
    }

    fn lightest(&self, source: N, sink: N) -> Result<Lightest, Error>
    where
        N: Ord,
    {
        let mut ends = [
            self.catalog.node_index(source).ok_or(Error::SourceNotFound)?,
            self.catalog.node_index(sink).ok_or(Error::SinkNotFound)?,
        ];
        let capacity = |child: u32| self.links[child as usize].capacity;
        let mut best: Option<Lightest> = None;
        while ends[0] != ends[1] {
            let deeper = usize::from(self.links[ends[1] as usize].depth > self.links[ends[0] as usize].depth);
            let child = ends[deeper];
            if best.is_none_or(|best| capacity(child) < capacity(best.child)) {
                best = Some(Lightest { child, is_source_below: deeper == 0 });
            }
            ends[deeper] = self.links[child as usize].parent;
        }
        let best = best.ok_or(Error::SourceIsSink)?;
        if Scale::float(capacity(best.child)).is_infinite() { Err(Error::Unbounded) } else { Ok(best) }
    }
}

/// An edge on the tree's path between two nodes.
#[derive(Clone, Copy)]
struct Lightest {
    child: u32,
    is_source_below: bool,
}

/// Each node's link, and the nodes with parents first.
type Tree = (Vec<Link<Scalar>>, Vec<u32>);

/// Computes in a type that holds every cut, if the user's does.
fn build(
    node_bound: usize,
    nodes: Vec<u32>,
    ends: Vec<Ends>,
    capacities: Numbers,
    monitor: &mut Monitor<'_>,
) -> Result<Tree, Error> {
    match capacities {
        Numbers::F64(floats) => build_in(node_bound, nodes, ends, floats, monitor),
        Numbers::U8(_) | Numbers::U32(_) => {
            build_in(node_bound, nodes, ends, capacities.cast::<u64>(), monitor)
        }
        integers => build_in(node_bound, nodes, ends, integers.cast::<u128>(), monitor),
    }
}

fn build_in<C: Capacity>(
    node_bound: usize,
    mut nodes: Vec<u32>,
    ends: Vec<Ends>,
    capacities: Vec<C>,
    monitor: &mut Monitor<'_>,
) -> Result<Tree, Error> {
    let edges = ends.into_iter().zip(capacities).map(|(ends, capacity)| Branch { ends, capacity }).collect();
    let Reduction { mut branches, removed, edges, .. } = Reduction::of(node_bound, edges)?;
    nodes.retain(|&node| !removed.contains(node));
    halving::add_branches(&mut branches, node_bound, &nodes, edges, monitor)?;
    Ok(hang(node_bound, nodes.first().copied(), &branches))
}

/// Hangs the tree from `root`.
fn hang<C: Capacity>(node_count: usize, root: Option<u32>, branches: &[Branch<C>]) -> Tree {
    // The weight of a neighbour is the index of its branch.
    let neighbours = Csr::undirected(node_count, branches.iter().map(|branch| branch.ends).zip(0u32..));
    let mut links = vec![Link { parent: NONE, depth: 0, capacity: Scalar::Integer(0) }; node_count];
    let (mut order, mut position) = (Vec::from_iter(root), 0);
    while let Some(&node) = order.get(position) {
        position += 1;
        let Link { parent, depth, .. } = links[node as usize];
        for child in neighbours.row(node).iter().filter(|other| other.node != parent) {
            let capacity = Scalar::of(branches[child.weight as usize].capacity);
            links[child.node as usize] = Link { parent: node, depth: depth + 1, capacity };
            order.push(child.node);
        }
    }
    (links, order)
}
