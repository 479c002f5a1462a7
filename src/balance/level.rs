//! One level of the multilevel balancer: a digraph whose nodes can be raised.

use std::cell::Cell;
use std::ops::Range;

use super::energy::{Forces, line_search};
use crate::error::Error;
use crate::graph::{Csr, Ends, Rows};
use crate::progress::Monitor;

/// An arc whose gap is `offset` plus the rise of its head less that of its tail.
#[derive(Clone, Copy, Debug)]
pub(super) struct OffsetArc {
    pub ends: Ends,
    pub base: f64,
    pub offset: f64,
}

/// Each arc is listed at both its ends.
pub(super) struct Level {
    /// Row `2v` has the heads of the arcs out of `v`, and row `2v + 1` the tails of those into it.
    others: Csr<u32>,
    /// Empty if all are 1.
    base: Vec<f64>,
    /// Empty if all are 0.
    offset: Vec<f64>,
    /// The arcs that have been listed from it, and from the coarser levels made of it.
    work: Cell<u64>,
    /// How often a node of these levels has been moved.
    toggles: Cell<u64>,
}

impl Level {
    pub fn new(
        node_count: usize,
        arcs: impl Iterator<Item = OffsetArc> + Clone,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let rows_of = |ends: Ends| [2 * ends.tail, 2 * ends.head + 1];
        let (mut rows, mut has_bases, mut has_offsets) = (Rows::new(2 * node_count), false, false);
        arcs.clone().for_each(|arc| {
            has_bases |= arc.base != 1.0;
            has_offsets |= arc.offset != 0.0;
            rows_of(arc.ends).into_iter().for_each(|row| rows.count_back(row));
        });
        let first = rows.lay_out();
        let entry_count = first[2 * node_count] as usize;
        let column = |is_needed: bool| vec![0.0; if is_needed { entry_count } else { 0 }];
        let (mut others, mut base, mut offset) =
            (vec![0; entry_count], column(has_bases), column(has_offsets));
        for (placed, arc) in (0..).zip(arcs) {
            monitor.repeat_by_work(placed)?;
            for (row, node) in rows_of(arc.ends).into_iter().zip([arc.ends.head, arc.ends.tail]) {
                let position = rows.take_back(row) as usize;
                others[position] = node;
                base.get_mut(position).into_iter().for_each(|entry| *entry = arc.base);
                offset.get_mut(position).into_iter().for_each(|entry| *entry = arc.offset);
            }
        }
        let (others, work) = (Csr::from_parts(first, others), Cell::new(entry_count as u64));
        Ok(Self { others, base, offset, work, toggles: Cell::new(0) })
    }

    pub fn node_count(&self) -> usize {
        self.others.row_count() / 2
    }

    pub fn arc_count(&self) -> usize {
        self.others.entries().len() / 2
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn toggles(&self) -> u64 {
        self.toggles.get()
    }

    #[inline]
    pub fn count(&self, work: u64, toggles: u64) {
        self.work.set(self.work() + work);
        self.toggles.set(self.toggles() + toggles);
    }

    /// The arcs out of `node`, with their gaps as offsets.
    #[inline]
    pub fn outgoing(&self, node: u32, rises: &[f64]) -> impl Iterator<Item = OffsetArc> {
        let rise = rises[node as usize];
        self.list(2 * node).map(move |position| {
            let head = self.others.entries()[position];
            self.arc(position, Ends { tail: node, head }, rises[head as usize] - rise)
        })
    }

    /// The arcs into `node`, with their gaps as offsets.
    #[inline]
    pub fn incoming(&self, node: u32, rises: &[f64]) -> impl Iterator<Item = OffsetArc> {
        let rise = rises[node as usize];
        self.list(2 * node + 1).map(move |position| {
            let tail = self.others.entries()[position];
            self.arc(position, Ends { tail, head: node }, rise - rises[tail as usize])
        })
    }

    #[inline]
    pub fn successors(&self, node: u32) -> &[u32] {
        &self.others.entries()[self.list(2 * node)]
    }

    #[inline]
    pub fn predecessors(&self, node: u32) -> &[u32] {
        &self.others.entries()[self.list(2 * node + 1)]
    }

    #[inline]
    fn list(&self, row: u32) -> Range<usize> {
        let range = self.others.range(row);
        self.count(range.len() as u64, 0);
        range
    }

    #[inline]
    fn arc(&self, position: usize, ends: Ends, climb: f64) -> OffsetArc {
        OffsetArc {
            ends,
            base: self.base.get(position).map_or(1.0, |&base| base),
            offset: self.offset.get(position).map_or(0.0, |&offset| offset) + climb,
        }
    }

    #[inline]
    pub fn forces(&self, node: u32, rises: &[f64], step: f64) -> Forces {
        let mut forces = Forces::default();
        self.outgoing(node, rises).for_each(|arc| forces.leaving.add(arc.base, arc.offset - step, 1.0));
        self.incoming(node, rises).for_each(|arc| forces.entering.add(arc.base, arc.offset + step, 1.0));
        forces
    }

    /// Toggles each of `nodes` in turn until it is balanced within `tolerance`, and returns the
    /// worst imbalance met.
    pub fn relax(
        &self,
        nodes: impl Iterator<Item = u32>,
        rises: &mut [f64],
        tolerance: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<f64, Error> {
        let mut worst = 1.0f64;
        for node in nodes {
            monitor.repeat_by_work(self.work())?;
            let start = self.forces(node, rises, 0.0);
            let imbalance = start.imbalance();
            if imbalance > tolerance {
                rises[node as usize] += line_search(start, tolerance, |step| self.forces(node, rises, step));
                self.count(0, 1);
            }
            worst = worst.max(imbalance);
        }
        Ok(worst)
    }
}
