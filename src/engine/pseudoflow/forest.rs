//! The trees of the pseudoflow algorithm.

use crate::graph::NONE;
use crate::number::Amount;

/// A tree edge, from the child's side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub parent: u32,
    /// The arc from the child to the parent.
    pub up: u32,
    /// Its reverse arc.
    pub down: u32,
}

/// The excess sits beside the links, so a visit to a node takes few cache misses. Padding would add a fifth with wide sums.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Node<S> {
    excess: S,
    link: Link,
    first_child: u32,
    /// Siblings form a ring.
    next: u32,
    previous: u32,
}

/// Where a new child goes among its siblings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    First,
    Last,
}

/// Rooted trees with ordered children and an excess `S` at each node. All steps take constant time.
pub(super) struct Forest<'a, S>(pub &'a mut [Node<S>]);

/// The nodes of a forest without edges.
pub(super) fn singletons<S: Amount>(excess: &[S]) -> Vec<Node<S>> {
    let link = Link { parent: NONE, up: NONE, down: NONE };
    excess
        .iter()
        .map(|&excess| Node { excess, link, first_child: NONE, next: NONE, previous: NONE })
        .collect()
}

impl<S: Copy> Forest<'_, S> {
    #[inline]
    pub fn excess(&self, node: u32) -> S {
        self.0[node as usize].excess
    }

    #[inline]
    pub fn set_excess(&mut self, node: u32, excess: S) {
        self.0[node as usize].excess = excess;
    }

    #[inline]
    pub fn link(&self, node: u32) -> Option<Link> {
        Some(self.0[node as usize].link).filter(|link| link.parent != NONE)
    }

    #[inline]
    pub fn first_child(&self, node: u32) -> Option<u32> {
        Some(self.0[node as usize].first_child).filter(|&child| child != NONE)
    }

    pub fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        let first = self.first_child(node);
        std::iter::successors(first, move |&child| {
            Some(self.0[child as usize].next).filter(|&next| Some(next) != first)
        })
    }

    /// Its children and its parent.
    pub fn relatives(&self, node: u32) -> impl Iterator<Item = u32> {
        self.children(node).chain(self.link(node).map(|link| link.parent))
    }

    /// Moves `child`, the first child of `parent`, to the last place.
    #[inline]
    pub fn rotate(&mut self, parent: u32, child: u32) {
        self.0[parent as usize].first_child = self.0[child as usize].next;
    }

    /// Hangs the root `child` under `link.parent`.
    #[inline]
    pub fn attach(&mut self, child: u32, link: Link, order: Order) {
        let (mut previous, mut next) = (child, child);
        if let Some(first) = self.first_child(link.parent) {
            (previous, next) = (self.0[first as usize].previous, first);
            self.0[first as usize].previous = child;
            self.0[previous as usize].next = child;
        }
        self.0[link.parent as usize].first_child = if order == Order::First { child } else { next };
        let node = &mut self.0[child as usize];
        (node.link, node.previous, node.next) = (link, previous, next);
    }

    /// Makes `child`, which has a parent, a root.
    #[inline]
    pub fn detach(&mut self, child: u32) {
        let Node { link, next, previous, .. } = self.0[child as usize];
        self.0[child as usize].link.parent = NONE;
        self.0[previous as usize].next = next;
        self.0[next as usize].previous = previous;
        let parent = &mut self.0[link.parent as usize];
        let successor = if next == child { NONE } else { next };
        parent.first_child = if parent.first_child == child { successor } else { parent.first_child };
    }
}
