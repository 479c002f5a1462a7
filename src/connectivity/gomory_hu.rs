//! A tree that holds a minimum cut for every pair of nodes.
//!
//! Gusfield's method (SIAM Journal on Computing 19(1), 1990) needs n − 1 flows in the graph itself, so one solver
//! answers them all. Each runs from a new node to its parent so far. A child of that parent is a *stand-in* for it if
//! their own cut is no less than the new node's degree, since no smaller cut parts the two. Heavy nodes come first,
//! so stand-ins are many, and most flows end close to where they start.

use std::fmt;

use crate::error::Error;
use crate::flow::{FlowNetwork, Strategy};
use crate::graph::{Bits, Capacity, Catalog, Ends, NONE, Scale, Snapshot, Successors};
use crate::progress::{Monitor, Stage};

/// The minimum cuts between all pairs of nodes; see [`gomory_hu_tree`](crate::Connectivity::gomory_hu_tree).
///
/// The lightest edge on the tree's path between two nodes has the value of their maximum flow, and removing it
/// parts the nodes as a minimum cut does.
#[derive(Clone)]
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
        let mut degrees = vec![0.0; catalog.node_bound()];
        for (ends, &capacity) in ends.iter().zip(&values) {
            degrees[ends.tail as usize] += Scale::float(capacity);
            degrees[ends.head as usize] += Scale::float(capacity);
        }
        let mut nodes: Vec<u32> = catalog.nodes().map(|(index, _)| index).collect();
        nodes.sort_by(|&a, &b| degrees[b as usize].total_cmp(&degrees[a as usize]));

        let both_ways = ends.iter().flat_map(|&ends| [ends, ends.reversed()]);
        let mut nearby = Nearby::new(catalog.node_bound(), both_ways);
        let network = FlowNetwork::<u32, (), C>::numbered(catalog.node_bound(), ends, values, false)?;
        // The other engines pay for the whole graph each time.
        let mut solver = network.solver().strategy(Strategy::BlockingFlow);
        let mut links = vec![Link { parent: NONE, depth: 0, capacity: C::zero() }; catalog.node_bound()];
        for &node in nodes.iter().skip(1) {
            links[node as usize].parent = nodes[0];
        }
        for (done, &source) in (1..).zip(nodes.iter().skip(1)) {
            monitor.report(Stage::Connectivity, done, Some(nodes.len() as u64))?;
            let sink = links[source as usize].parent;
            let degree = upper_bound::<C>(degrees[source as usize]);
            let stands_in = |node: u32| {
                let Link { parent, capacity, .. } = links[node as usize];
                node == sink || parent == sink && !capacity.is_zero() && Scale::float(capacity) >= degree
            };
            let mut sinks = nearby.find(source, stands_in);
            sinks.push(sink);
            let cut = match solver.min_cut(source, sinks) {
                // Every cut between the two is infinite, and so the source alone is as good as any.
                Err(Error::Unbounded) => {
                    links[source as usize].capacity = Scale::infinity();
                    continue;
                }
                cut => cut?,
            };
            links[source as usize].capacity = cut.capacity();
            for node in cut.source_side().filter(|&node| node != source) {
                if links[node as usize].parent == sink {
                    links[node as usize].parent = source;
                }
            }
            if cut.contains(links[sink as usize].parent) {
                links[source as usize] = links[sink as usize];
                links[sink as usize] = Link { parent: source, depth: 0, capacity: cut.capacity() };
            }
        }
        set_depths(&mut links);
        nodes.sort_by_key(|&node| links[node as usize].depth);
        Ok(Self { catalog, links, order: nodes })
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

/// Above a `sum` of capacities, by as much as it or a `C` may have been rounded.
fn upper_bound<C: Capacity>(sum: f64) -> f64 {
    if Scale::is_float::<C>() || sum > 1e15 { sum * (1.0 + 1e-6) } else { sum }
}

/// A breadth-first search that costs only what it touches.
struct Nearby {
    neighbours: Successors,
    seen: Bits,
    queue: Vec<u32>,
}

impl Nearby {
    fn new(node_count: usize, arcs: impl Iterator<Item = Ends> + Clone) -> Self {
        Self { neighbours: Successors::new(node_count, arcs), seen: Bits::new(node_count), queue: Vec::new() }
    }

    /// The wanted neighbours of the node nearest `start` that has any.
    fn find(&mut self, start: u32, is_wanted: impl Fn(u32) -> bool) -> Vec<u32> {
        let (mut found, mut position) = (Vec::new(), 0);
        self.queue.push(start);
        self.seen.insert(start);
        while let Some(&node) = self.queue.get(position).filter(|_| found.is_empty()) {
            position += 1;
            for &next in self.neighbours.of(node).iter().filter(|&&next| self.seen.insert(next)) {
                self.queue.push(next);
                found.extend(is_wanted(next).then_some(next));
            }
        }
        for node in self.queue.drain(..) {
            self.seen.set(node, false);
        }
        found
    }
}

fn set_depths<C>(links: &mut [Link<C>]) {
    let mut path = Vec::new();
    for mut node in 0..links.len() {
        while links[node].depth == 0 && links[node].parent != NONE {
            path.push(node);
            node = links[node].parent as usize;
        }
        while let Some(child) = path.pop() {
            links[child].depth = links[links[child].parent as usize].depth + 1;
        }
    }
}

impl<N, E, C> fmt::Debug for GomoryHuTree<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GomoryHuTree").field("node_count", &self.order.len()).finish_non_exhaustive()
    }
}
