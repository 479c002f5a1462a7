//! Compressed sparse rows: a list for each node, all in one array.

use std::ops::{Add, Range};

use super::{Bits, Ends, ParallelEdges, Rows};

/// Row `r` is `entries[first[r]..first[r + 1]]`.
pub(crate) struct Csr<T> {
    first: Vec<u32>,
    entries: Vec<T>,
}

/// The heads of each node's arcs.
pub(crate) type Successors = Csr<u32>;

/// A weighted edge as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Neighbour<S> {
    pub node: u32,
    pub weight: S,
}

impl<T: Copy + Default> Csr<T> {
    /// Takes each entry with its row. A row lists its entries in reverse order.
    #[inline]
    pub fn new(row_count: usize, items: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut rows = Rows::new(row_count);
        // Chained iterators are much faster under `for_each` than in a loop.
        items.clone().for_each(|(row, _)| rows.count_back(row));
        let first = rows.lay_out();
        let mut entries = vec![T::default(); first[row_count] as usize];
        items.for_each(|(row, entry)| entries[rows.take_back(row) as usize] = entry);
        Self { first, entries }
    }

    /// `first` is from [`Rows::lay_out`].
    pub fn from_parts(first: Vec<u32>, entries: Vec<T>) -> Self {
        Self { first, entries }
    }

    /// It has no rows yet, and memory for this many entries.
    pub fn with_capacity(entry_count: usize) -> Self {
        Self { first: vec![0], entries: Vec::with_capacity(entry_count) }
    }

    #[inline]
    pub fn push_row(&mut self, entries: impl Iterator<Item = T>) {
        self.entries.extend(entries);
        self.first.push(self.entries.len() as u32);
    }

    pub fn row_count(&self) -> usize {
        self.first.len() - 1
    }

    /// Where `row` is among the [`entries`](Self::entries).
    #[inline]
    pub fn range(&self, row: u32) -> Range<usize> {
        self.first[row as usize] as usize..self.first[row as usize + 1] as usize
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[T] {
        &self.entries[self.range(row)]
    }

    #[inline]
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// Moves the rows to a table that has no spare memory.
    pub fn take(&mut self) -> Self {
        // Copying a small table keeps this one's memory for the next. A large one should not be held twice.
        let is_large = self.entries.len() > 1 << 12;
        let mut entries = if is_large { std::mem::take(&mut self.entries) } else { self.entries.clone() };
        entries.shrink_to_fit();
        self.entries.clear();
        Self { first: std::mem::replace(&mut self.first, vec![0]), entries }
    }
}

impl<S: Copy + Default + Add<Output = S>> Csr<Neighbour<S>> {
    /// Lists each edge at both its ends.
    pub fn undirected(node_count: usize, edges: impl Iterator<Item = (Ends, S)> + Clone) -> Self {
        let at_both_ends = |(ends, weight): (Ends, S)| {
            [ends, ends.reversed()].map(|Ends { tail, head }| (tail, Neighbour { node: head, weight }))
        };
        Self::new(node_count, edges.flat_map(at_both_ends))
    }

    pub fn merge_parallel(&mut self) {
        let (mut parallel, mut used) = (ParallelEdges::new(self.row_count()), 0);
        for row in 0..self.row_count() {
            let range = self.range(row as u32);
            self.first[row] = used as u32;
            parallel.start_tail(used);
            for position in range {
                let neighbour = self.entries[position];
                if let Some(first) = parallel.find_or_add(neighbour.node, used) {
                    self.entries[first].weight = self.entries[first].weight + neighbour.weight;
                } else {
                    self.entries[used] = neighbour;
                    used += 1;
                }
            }
        }
        self.first.pop();
        self.first.push(used as u32);
        self.entries.truncate(used);
    }
}

impl Successors {
    pub fn of_arcs(node_count: usize, arcs: impl Iterator<Item = Ends> + Clone) -> Self {
        Self::new(node_count, arcs.map(|ends| (ends.tail, ends.head)))
    }

    /// In an undirected graph, every edge leads both ways.
    pub fn of_edges(node_count: usize, edges: impl Iterator<Item = Ends> + Clone, directed: bool) -> Self {
        let backward = (!directed).then(|| edges.clone().map(Ends::reversed));
        Self::of_arcs(node_count, edges.chain(backward.into_iter().flatten()))
    }

    /// The nodes that `roots` reach.
    pub fn reach(&self, mut roots: Bits) -> Bits {
        let mut stack: Vec<u32> = roots.iter().collect();
        while let Some(node) = stack.pop() {
            stack.extend(self.row(node).iter().filter(|&&head| roots.insert(head)));
        }
        roots
    }
}
