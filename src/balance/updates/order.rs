//! Keeps a changing digraph's components in order, by searches near each change.
//!
//! Each node has a *label*, and a label holds one or more whole strongly connected components. An edge between two labels
//! leads to the lower rank, so it lies on no cycle. A change is mended by finding the components among a few nodes afresh.
//! One label beside those is *pinned*: it counts as a single node, and keeps its rank, so that its size does not matter.

use std::collections::{BTreeMap, BTreeSet};

use crate::dynamic::{Multigraph, put};
use crate::graph::{Components, Edge, Ends};

#[derive(Clone, Copy, Debug)]
struct Label {
    id: u64,
    rank: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Order {
    /// By node.
    labels: Vec<Label>,
    next_id: u64,
    /// The label that is thought largest, and about how many nodes it has.
    giant: Option<(Label, usize)>,
    /// The edges that searches have touched.
    pub work: u64,
}

/// The edges of positive base weight at a node.
pub(super) struct Links<'a> {
    pub graph: &'a Multigraph,
    pub bases: &'a [f64],
}

impl Links<'_> {
    fn at(&self, node: u32) -> impl Iterator<Item = Ends> {
        self.graph
            .edges_at(node)
            .filter(|edge| self.bases[edge.id as usize] > 0.0)
            .map(|Edge { ends, .. }| ends)
    }
}

impl Order {
    pub fn reset(&mut self, components: &Components) {
        let label = |component: u32| Label { id: component.into(), rank: component.into() };
        let mut sizes = vec![0; components.count];
        components.of_node.iter().for_each(|&component| sizes[component as usize] += 1);
        self.giant = (0..).map(label).zip(sizes).max_by_key(|&(_, size)| size);
        self.labels = components.of_node.iter().map(|&component| label(component)).collect();
        self.next_id = components.count as u64;
    }

    /// Gives a `node` without edges a label of its own. It is at most one past the last.
    pub fn isolate(&mut self, node: u32) {
        let old = self.labels.get(node as usize).map(|label| label.id);
        if let Some((_, size)) = self.giant.as_mut().filter(|(giant, _)| Some(giant.id) == old) {
            *size = size.saturating_sub(1);
        }
        put(&mut self.labels, node, Label { id: self.next_id, rank: 0.0 });
        self.next_id += 1;
    }

    fn of(&self, node: u32) -> Label {
        self.labels[node as usize]
    }

    pub fn holds(&self, ends: Ends) -> bool {
        self.of(ends.tail).id == self.of(ends.head).id
    }

    pub fn allows(&self, ends: Ends) -> bool {
        self.holds(ends) || self.of(ends.tail).rank > self.of(ends.head).rank
    }

    /// Makes room for one new edge that the order does not allow, by searches from both `ends` to the rank of a label between them.
    /// Returns the nodes that have a new label, or `None` if the ranks have run out of digits.
    pub fn admit(&mut self, ends: Ends, links: &Links<'_>) -> Option<Vec<u32>> {
        let [tail_links, head_links] = [ends.tail, ends.head].map(|node| links.graph.edges_at(node).len());
        let busier = self.of(if tail_links > head_links { ends.tail } else { ends.head });
        let is_in_the_way =
            |giant: &Label| (self.of(ends.tail).rank..=self.of(ends.head).rank).contains(&giant.rank);
        // A node with no other edge just moves beside its neighbour.
        let giant = self.giant.map(|(label, _)| label).filter(|_| tail_links.min(head_links) > 1);
        let pinned = giant.filter(is_in_the_way).unwrap_or(busier);
        let mut nodes = Vec::new();
        for (start, is_forward) in [(ends.head, true), (ends.tail, false)] {
            let is_open = |label: Label| {
                pinned.id != label.id
                    && if is_forward { label.rank >= pinned.rank } else { label.rank <= pinned.rank }
            };
            let mut seen = BTreeSet::new();
            let mut pending = vec![start];
            while let Some(node) = pending.pop() {
                if is_open(self.of(node)) && seen.insert(node) {
                    let followed =
                        links.at(node).filter(|&link| self.holds(link) || (link.tail == node) == is_forward);
                    pending.extend(followed.map(|link| link.other(node)));
                }
            }
            nodes.extend(seen);
        }
        nodes.sort_unstable();
        nodes.dedup();
        self.relabel(&nodes, pinned, links).then_some(nodes)
    }

    /// Parts some `nodes` of one label from the rest, where no cycle joins them. Tells whether the order still holds.
    pub fn split(&mut self, nodes: &[u32], links: &Links<'_>) -> bool {
        let label = self.of(nodes[0]);
        nodes.iter().all(|&node| self.of(node).id == label.id) && self.relabel(nodes, label, links)
    }

    /// Gives new labels to the `nodes`, and tells whether their ranks had the digits. If not, a pass must follow.
    /// Every other neighbour of the `nodes` has the `pinned` label, or leads to them from above its rank, or from them to below.
    fn relabel(&mut self, nodes: &[u32], pinned: Label, links: &Links<'_>) -> bool {
        let positions: BTreeMap<u32, u32> = nodes.iter().copied().zip(0..).collect();
        let (pin, room) = (nodes.len() as u32, nodes.len() as f64 + 1.0);
        let position =
            |node: u32| positions.get(&node).copied().or((self.of(node).id == pinned.id).then_some(pin));
        let (mut arcs, mut floor, mut ceiling) = (Vec::new(), pinned.rank - room, pinned.rank + room);
        for Ends { tail, head } in nodes.iter().flat_map(|&node| links.at(node)) {
            match (position(tail), position(head)) {
                (Some(tail), Some(head)) => arcs.push(Ends { tail, head }),
                (None, _) => ceiling = ceiling.min(self.of(tail).rank),
                (_, None) => floor = floor.max(self.of(head).rank),
            }
        }
        self.work += nodes.iter().map(|&node| 3 * links.graph.edges_at(node).len() as u64).sum::<u64>();
        let components = Components::of_list(nodes.len() + 1, &arcs, true);
        let (middle, count) = (components.of(pin), components.count as u32);
        let label = |component: u32| {
            let bound = if component > middle { ceiling } else { floor };
            let share = f64::from(component.abs_diff(middle)) / f64::from(count);
            let own = Label {
                id: self.next_id + u64::from(component),
                rank: pinned.rank + share * (bound - pinned.rank),
            };
            if component == middle { pinned } else { own }
        };
        let labels: Vec<Label> = (0..count).map(label).collect();
        let mut sizes = vec![0; components.count];
        let mut giant = self.giant;
        for (&node, &component) in nodes.iter().zip(&components.of_node) {
            let old = std::mem::replace(&mut self.labels[node as usize], labels[component as usize]);
            sizes[component as usize] += 1;
            if let Some((giant, size)) = &mut giant {
                *size = (*size + usize::from(labels[component as usize].id == giant.id))
                    .saturating_sub(usize::from(old.id == giant.id));
            }
        }
        self.next_id += u64::from(count);
        self.giant = labels.iter().copied().zip(sizes).chain(giant).max_by_key(|&(_, size)| size);
        let ranks = || [floor].into_iter().chain(labels.iter().map(|label| label.rank)).chain([ceiling]);
        ranks().zip(ranks().skip(1)).all(|(lower, higher)| lower < higher)
    }
}
