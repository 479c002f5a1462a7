//! The trees of the pseudoflow algorithm.

use crate::graph::NONE;

/// A tree edge, from the child's side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub parent: u32,
    /// The arc from the child to the parent.
    pub up: u32,
    /// Its reverse arc.
    pub down: u32,
}

/// One cache line serves a visit to a node, because its excess sits beside its links.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Node<S> {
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
#[derive(Debug)]
pub(super) struct Forest<S>(Vec<Node<S>>);

impl<S: Copy> Forest<S> {
    pub fn of_singletons(excess: &[S]) -> Self {
        let link = Link { parent: NONE, up: NONE, down: NONE };
        Self(
            excess
                .iter()
                .map(|&excess| Node { excess, link, first_child: NONE, next: NONE, previous: NONE })
                .collect(),
        )
    }

    #[inline]
    pub fn excess(&mut self, node: u32) -> &mut S {
        &mut self.0[node as usize].excess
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
            (previous, next) = (std::mem::replace(&mut self.0[first as usize].previous, child), first);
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
        let first = &mut self.0[link.parent as usize].first_child;
        let successor = if next == child { NONE } else { next };
        *first = if *first == child { successor } else { *first };
    }
}
