//! The spanning tree of the network simplex, with the flow on its arcs and the potentials of its nodes.
//!
//! The *thread* lists the nodes in preorder, as a ring. So each subtree is one segment of it, and moving a subtree costs
//! only the path whose arcs are reversed.

use crate::graph::NONE;
use crate::number::Signed;

/// A node, and the tree arc to its parent. A walk round a cycle reads nothing else.
#[derive(Clone, Copy)]
pub(super) struct Link<T> {
    pub parent: u32,
    /// The nodes of the subtree.
    pub size: u32,
    /// The residual capacity to the parent. It is positive, which makes the tree *strongly feasible*.
    pub up: T,
    /// The residual capacity from the parent.
    pub down: T,
    /// The arc's position in the pricing list, or [`NONE`] for an artificial arc.
    pub arc: u32,
    /// The subtree's last node in the thread.
    pub last: u32,
}

/// The root is an extra node, after all others.
pub(super) struct Tree<T> {
    pub links: Vec<Link<T>>,
    /// Every tree arc has a reduced cost of 0.
    pub potentials: Vec<T>,
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Nodes touched.
    pub work: u64,
}

/// The cycle that an entering arc closes. Flow goes from `apex` down to the arc's tail, and from its head back up.
pub(super) struct Cycle<T> {
    pub apex: u32,
    /// How much fits.
    pub amount: T,
    pub leaving: Leaving,
}

/// The subtree of `top` is cut off, and hung from its node `new_top`, by the parent, residual capacities and arc of `link`.
/// Both the old and the new parent are at or below `apex`.
#[derive(Clone, Copy)]
pub(super) struct Exchange<T> {
    pub top: u32,
    pub new_top: u32,
    pub link: Link<T>,
    pub apex: u32,
}

/// Which arc of a cycle becomes full.
#[derive(Clone, Copy)]
pub(super) enum Leaving {
    Entering,
    /// That above this node, on the way down to the tail.
    AboveTail(u32),
    /// That above this node, on the way up from the head.
    AboveHead(u32),
}

impl<T: Signed> Tree<T> {
    /// `order` has all nodes but the root, each after its parent. `size` and `last` of the `links` are filled in here.
    pub fn new(mut links: Vec<Link<T>>, potentials: Vec<T>, order: &[u32]) -> Self {
        let root = order.len() as u32;
        (0..).zip(&mut links).for_each(|(node, link)| (link.size, link.last) = (1, node));
        let (next, previous) = (vec![root; links.len()], vec![root; links.len()]);
        let mut tree = Self { links, potentials, next, previous, work: 0 };
        for &node in order.iter().rev() {
            let Link { parent, size, last, .. } = tree.links[node as usize];
            tree.join(tree.links[parent as usize].last, node);
            let parent = &mut tree.links[parent as usize];
            (parent.size, parent.last) = (parent.size + size, last);
        }
        tree.join(tree.links[root as usize].last, root);
        tree
    }

    #[inline]
    fn join(&mut self, earlier: u32, later: u32) {
        (self.next[earlier as usize], self.previous[later as usize]) = (later, earlier);
    }

    /// How many artificial arcs have flow.
    pub fn unmet(&self) -> usize {
        let is_artificial = |link: &&Link<T>| link.arc == NONE && link.parent != NONE;
        self.links.iter().filter(is_artificial).filter(|link| link.down != T::ZERO).count()
    }

    /// Of the arcs that become full, the last one from the apex leaves. That keeps the tree strongly feasible, so
    /// degenerate pivots cannot cycle (Cunningham).
    #[inline]
    pub fn cycle(&mut self, mut tail: u32, mut head: u32, capacity: T) -> Cycle<T> {
        let (mut down, mut up, mut steps) = ((capacity, NONE), (capacity, NONE), 0);
        while tail != head {
            let (of_tail, of_head) = (&self.links[tail as usize], &self.links[head as usize]);
            if of_tail.size < of_head.size {
                down = if of_tail.down < down.0 { (of_tail.down, tail) } else { down };
                tail = of_tail.parent;
            } else {
                up = if of_head.up <= up.0 { (of_head.up, head) } else { up };
                head = of_head.parent;
            }
            steps += 1;
        }
        self.work += steps;
        let (amount, leaving) = match (down, up) {
            (_, (amount, node)) if node != NONE && amount <= down.0 => (amount, Leaving::AboveHead(node)),
            ((amount, NONE), _) => (amount, Leaving::Entering),
            ((amount, node), _) => (amount, Leaving::AboveTail(node)),
        };
        Cycle { apex: tail, amount, leaving }
    }

    /// Sends `amount` up from `node` to its ancestor `apex`, or down if it is negative.
    #[inline]
    pub fn push_up(&mut self, mut node: u32, apex: u32, amount: T) {
        while node != apex {
            let link = &mut self.links[node as usize];
            (link.up, link.down) = (link.up - amount, link.down + amount);
            node = link.parent;
        }
    }

    #[inline(always)]
    pub fn move_subtree(&mut self, Exchange { top, new_top, link, apex }: Exchange<T>) {
        let Link { parent, size, last, .. } = self.links[top as usize];
        let before = self.previous[top as usize];
        self.join(before, self.next[last as usize]);
        self.replace_last(parent, last, before);
        self.add_size(parent, apex, size.wrapping_neg());

        let last = self.reroot(top, new_top, Link { size, ..link });
        self.join(last, self.next[link.parent as usize]);
        self.join(link.parent, new_top);
        self.replace_last(link.parent, link.parent, last);
        self.add_size(link.parent, apex, size);
    }

    /// Makes `new_top` the top of the subtree of `top`, with `link` above it. Returns the subtree's new last node.
    #[inline]
    fn reroot(&mut self, top: u32, new_top: u32, link: Link<T>) -> u32 {
        let (mut child, mut old) = (new_top, std::mem::replace(&mut self.links[new_top as usize], link));
        // The nodes around the old segment of `child`, and the end of the new thread so far.
        let (mut before, mut after, mut end) =
            (self.previous[child as usize], self.next[old.last as usize], old.last);
        while child != top {
            let (node, above) = (old.parent, self.links[old.parent as usize]);
            let before_node = self.previous[node as usize];
            // The segment of `node` follows, without that of `child`.
            self.join(end, node);
            end = before;
            if above.last != old.last {
                self.join(end, after);
                (end, after) = (above.last, self.next[above.last as usize]);
            }
            self.links[node as usize] =
                Link { parent: child, size: link.size - old.size, up: old.down, down: old.up, ..old };
            (child, old, before) = (node, above, before_node);
        }
        self.links[child as usize].last = end;
        while child != new_top {
            child = self.links[child as usize].parent;
            self.links[child as usize].last = end;
        }
        end
    }

    /// In `node` and its ancestors, for as long as their subtrees end at `old`.
    #[inline]
    fn replace_last(&mut self, mut node: u32, old: u32, new: u32) {
        while let Some(link) = self.links.get_mut(node as usize).filter(|link| link.last == old) {
            (link.last, node) = (new, link.parent);
        }
    }

    #[inline]
    fn add_size(&mut self, mut node: u32, apex: u32, change: u32) {
        while node != apex {
            let link = &mut self.links[node as usize];
            (link.size, node) = (link.size.wrapping_add(change), link.parent);
        }
    }

    /// By node, what a unit pays on the way to its parent.
    pub fn costs_to_parents(&self) -> Vec<T> {
        let cost = |(link, &own): (&Link<T>, &T)| self.potentials[link.parent as usize] - own;
        self.links[..self.links.len() - 1].iter().zip(&self.potentials).map(cost).collect()
    }

    /// Calls `visit` with the lower node of each arc on the path between two nodes, its link, and whether the path goes up
    /// there. Returns the length of the path, but stops at `most_steps`.
    #[inline(always)]
    pub fn walk(
        &mut self,
        mut from: u32,
        mut to: u32,
        most_steps: u64,
        mut visit: impl FnMut(u32, &Link<T>, bool),
    ) -> u64 {
        let mut steps = 0;
        while from != to && steps < most_steps {
            let (of_from, of_to) = (&self.links[from as usize], &self.links[to as usize]);
            if of_to.size < of_from.size {
                visit(std::mem::replace(&mut to, of_to.parent), of_to, false);
            } else {
                visit(std::mem::replace(&mut from, of_from.parent), of_from, true);
            }
            steps += 1;
        }
        self.work += steps;
        steps
    }

    /// Recomputes the potentials from each node's cost to its parent.
    pub fn set_potentials(&mut self, costs: &[T]) {
        let mut node = costs.len();
        for _ in 0..costs.len() {
            node = self.next[node] as usize;
            self.potentials[node] = self.potentials[self.links[node].parent as usize] - costs[node];
        }
        self.work += 2 * costs.len() as u64;
    }

    /// Raises the subtree of `top` by `change`, or lowers all other nodes if those are fewer. The root then stays within
    /// `root_limit` of 0.
    #[inline]
    pub fn shift_potentials(&mut self, top: u32, change: T, root_limit: T) {
        let (Link { size, last, .. }, count) = (self.links[top as usize], self.links.len() as u32);
        let of_root = self.potentials[count as usize - 1] - change;
        if 2 * size > count && of_root.max(-of_root) < root_limit {
            self.shift_segment(self.next[last as usize], self.previous[top as usize], count - size, -change);
        } else {
            self.shift_segment(top, last, size, change);
        }
    }

    /// It walks from both ends, so that two cache misses overlap.
    #[inline]
    fn shift_segment(&mut self, mut first: u32, mut last: u32, count: u32, change: T) {
        let (potentials, next, previous) = (&mut self.potentials[..], &self.next[..], &self.previous[..]);
        for _ in 0..count / 2 {
            potentials[first as usize] += change;
            potentials[last as usize] += change;
            (first, last) = (next[first as usize], previous[last as usize]);
        }
        if count % 2 == 1 {
            potentials[first as usize] += change;
        }
        self.work += u64::from(count);
    }
}
