//! The distance labels of Hao and Orlin's algorithm.
//!
//! The nodes outside the source form a stack of *sets*, and no residual arc leads from a set to a later one. The
//! last set is *awake*, and holds the sink. Each set is a row of *layers* with consecutive labels, and no residual
//! arc within it descends by more than one.

use std::collections::VecDeque;

use crate::graph::NONE;

/// The layer of the nodes that have joined the source. It is in no set.
const SOURCE: u32 = 0;
const NO_SET: u64 = 0;

#[derive(Clone, Copy)]
struct Layer {
    set: u64,
    label: u32,
    /// A doubly linked list of its nodes.
    first: u32,
    /// A stack of those with excess. It may also hold nodes that have joined the source.
    active: u32,
}

#[derive(Clone, Copy)]
struct Links {
    previous: u32,
    next: u32,
    next_active: u32,
}

struct Set {
    id: u64,
    /// From the lowest label up.
    layers: VecDeque<u32>,
}

pub(super) struct LabelBuckets {
    layer_of: Vec<u32>,
    links: Vec<Links>,
    layers: Vec<Layer>,
    unused: Vec<u32>,
    awake: Set,
    dormant: Vec<Set>,
    last_id: u64,
    /// No awake layer with a higher label has an active node.
    highest_active: u32,
}

impl LabelBuckets {
    /// All nodes are awake, in one layer.
    pub fn new(node_count: usize) -> Self {
        let mut layers = Self {
            layer_of: vec![SOURCE; node_count],
            links: vec![Links { previous: NONE, next: NONE, next_active: NONE }; node_count],
            layers: vec![Layer { set: NO_SET, label: 0, first: NONE, active: NONE }],
            unused: Vec::new(),
            awake: Set { id: 1, layers: VecDeque::new() },
            dormant: Vec::new(),
            last_id: 1,
            highest_active: 0,
        };
        let layer = layers.awake_layer(0);
        for node in 0..node_count as u32 {
            layers.link(node, layer);
        }
        layers
    }

    #[inline]
    pub fn layer_of(&self, node: u32) -> u32 {
        self.layer_of[node as usize]
    }

    #[inline]
    pub fn is_source(&self, node: u32) -> bool {
        self.layer_of(node) == SOURCE
    }

    /// `NONE` unless `node` is awake.
    #[inline]
    pub fn label(&self, node: u32) -> u32 {
        let layer = self.layers[self.layer_of(node) as usize];
        if layer.set == self.awake.id { layer.label } else { NONE }
    }

    /// The layer into which an awake `node` may push, or `NONE`.
    #[inline]
    pub fn layer_below(&self, node: u32) -> u32 {
        self.position(self.label(node)).checked_sub(1).map_or(NONE, |position| self.awake.layers[position])
    }

    pub fn awake_nodes(&self) -> impl Iterator<Item = u32> {
        self.awake.layers.iter().flat_map(|&layer| self.nodes_of(layer))
    }

    /// `node` has excess, and is in no stack.
    #[inline]
    pub fn activate(&mut self, node: u32) {
        let layer = &mut self.layers[self.layer_of[node as usize] as usize];
        self.links[node as usize].next_active = std::mem::replace(&mut layer.active, node);
        if layer.set == self.awake.id {
            self.highest_active = self.highest_active.max(layer.label);
        }
    }

    /// The highest awake node with excess.
    #[inline]
    pub fn take_active(&mut self) -> Option<u32> {
        for position in (0..=self.position(self.highest_active).min(self.awake.layers.len() - 1)).rev() {
            let layer = self.awake.layers[position];
            self.highest_active = self.layers[layer as usize].label;
            if let Some(node) = self.pop_active(layer) {
                return Some(node);
            }
        }
        None
    }

    /// A node of the lowest label, once the last sink has joined the source. It wakes a set if need be.
    pub fn next_sink(&mut self) -> Option<u32> {
        loop {
            let Some(&lowest) = self.awake.layers.front() else {
                self.awake = self.dormant.pop()?;
                self.highest_active = NONE;
                continue;
            };
            let Layer { first, label, .. } = self.layers[lowest as usize];
            if first != NONE {
                self.highest_active = self.highest_active.max(label);
                return Some(self.pop_active(lowest).unwrap_or(first));
            }
            self.unused.extend(self.awake.layers.pop_front());
        }
    }

    pub fn join_source(&mut self, node: u32) {
        self.unlink(node);
        self.layer_of[node as usize] = SOURCE;
    }

    /// Lifts an awake `node` above `lowest`, the least label among its residual neighbours. If nothing then leads
    /// from it to the sink, it falls asleep.
    pub fn relabel(&mut self, node: u32, lowest: u32) {
        let Links { previous, next, .. } = self.links[node as usize];
        if previous == NONE && next == NONE {
            self.sleep_from(self.position(self.label(node)));
        } else if lowest == NONE {
            let id = self.new_id();
            let layer = self.new_layer(id, 0);
            self.dormant.push(Set { id, layers: VecDeque::from([layer]) });
            self.move_to(node, layer);
        } else {
            let layer = self.awake_layer(lowest + 1);
            self.move_to(node, layer);
        }
        self.activate(node);
    }

    /// Labels the awake nodes by their distance to `sink`. Those that cannot reach it fall asleep.
    pub fn relabel_all<I: Iterator<Item = u32>>(
        &mut self,
        sink: u32,
        predecessors: impl Fn(u32) -> I,
        has_excess: impl Fn(u32) -> bool,
    ) {
        let fresh = Set { id: self.new_id(), layers: VecDeque::new() };
        let mut old = std::mem::replace(&mut self.awake, fresh);
        self.highest_active = 0;
        let lowest = self.awake_layer(0);
        self.move_to(sink, lowest);
        let mut queue = VecDeque::from([sink]);
        while let Some(node) = queue.pop_front() {
            let label = self.label(node) + 1;
            for tail in predecessors(node) {
                if self.layers[self.layer_of(tail) as usize].set == old.id {
                    let layer = self.awake_layer(label);
                    self.move_to(tail, layer);
                    queue.push_back(tail);
                    if has_excess(tail) {
                        self.activate(tail);
                    }
                }
            }
        }
        // No residual arc descends across an empty layer, so those can close up.
        for layer in std::mem::take(&mut old.layers) {
            if self.layers[layer as usize].first == NONE {
                self.unused.push(layer);
                continue;
            }
            self.layers[layer as usize].label = old.layers.len() as u32;
            self.layers[layer as usize].active = NONE;
            old.layers.push_back(layer);
            for node in self.nodes_of(layer).filter(|&node| has_excess(node)).collect::<Vec<u32>>() {
                self.activate(node);
            }
        }
        self.dormant.push(old);
    }

    /// Parts the awake set. The shorter part gets a new id, so that a long graph does not take quadratic time.
    fn sleep_from(&mut self, position: usize) {
        let is_upper_shorter = 2 * position > self.awake.layers.len();
        let range = if is_upper_shorter { position..self.awake.layers.len() } else { 0..position };
        let mut part = Set { id: self.new_id(), layers: self.awake.layers.drain(range).collect() };
        for &layer in &part.layers {
            self.layers[layer as usize].set = part.id;
        }
        if !is_upper_shorter {
            std::mem::swap(&mut part, &mut self.awake);
        }
        self.dormant.push(part);
    }

    #[inline]
    fn position(&self, label: u32) -> usize {
        (label - self.awake.layers.front().map_or(0, |&lowest| self.layers[lowest as usize].label)) as usize
    }

    /// `label` is at most one above the highest.
    #[inline]
    fn awake_layer(&mut self, label: u32) -> u32 {
        self.awake.layers.get(self.position(label)).copied().unwrap_or_else(|| {
            let layer = self.new_layer(self.awake.id, label);
            self.awake.layers.push_back(layer);
            layer
        })
    }

    fn new_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    fn new_layer(&mut self, set: u64, label: u32) -> u32 {
        let empty = Layer { set, label, first: NONE, active: NONE };
        let layer = self.unused.pop().unwrap_or_else(|| {
            self.layers.push(empty);
            self.layers.len() as u32 - 1
        });
        self.layers[layer as usize] = empty;
        layer
    }

    fn nodes_of(&self, layer: u32) -> impl Iterator<Item = u32> {
        let present = |node: u32| (node != NONE).then_some(node);
        std::iter::successors(present(self.layers[layer as usize].first), move |&node| {
            present(self.links[node as usize].next)
        })
    }

    #[inline]
    fn pop_active(&mut self, layer: u32) -> Option<u32> {
        loop {
            let node = self.layers[layer as usize].active;
            self.layers[layer as usize].active = self.links.get(node as usize)?.next_active;
            if !self.is_source(node) {
                return Some(node);
            }
        }
    }

    #[inline]
    fn move_to(&mut self, node: u32, layer: u32) {
        self.unlink(node);
        self.link(node, layer);
    }

    #[inline]
    fn link(&mut self, node: u32, layer: u32) {
        let next = std::mem::replace(&mut self.layers[layer as usize].first, node);
        self.layer_of[node as usize] = layer;
        self.links[node as usize].previous = NONE;
        self.links[node as usize].next = next;
        if let Some(links) = self.links.get_mut(next as usize) {
            links.previous = node;
        }
    }

    #[inline]
    fn unlink(&mut self, node: u32) {
        let Links { previous, next, .. } = self.links[node as usize];
        match self.links.get_mut(previous as usize) {
            Some(links) => links.next = next,
            None => self.layers[self.layer_of[node as usize] as usize].first = next,
        }
        if let Some(links) = self.links.get_mut(next as usize) {
            links.previous = previous;
        }
    }
}
