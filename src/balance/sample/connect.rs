//! Finds the arcs without which the sample lacks a cycle that the graph has.
//!
//! No arc of the sample leads to a later one of its strongly connected components. Balancing would part those without
//! bound, and an arc outside the sample that does so would then have all the tension. This takes that limit in one step.
//! If there is no such arc, the components are those of the whole graph.

use super::Sample;
use super::list::{Candidate, marks, ones};
use super::weigh::Ports;
use crate::graph::{Bits, Components, Ends, Successors};

impl Sample<'_> {
    /// The strongly connected components of the sample. Their numbers are *levels*, and none of its arcs leads to a higher one.
    /// What `low` reaches gets the lowest levels, and what reaches `high` the highest.
    pub fn levels(&self, low: &[u32], high: &[u32]) -> Components {
        let node_count = self.list.node_count;
        let own = self.kept.iter().flat_map(|kept| kept.own.arcs(kept.ends));
        let arcs: Vec<Ends> = own.map(|(ends, _)| ends).chain(self.extra_arcs.iter().copied()).collect();
        let successors = Successors::of_arcs(node_count, arcs.iter().copied());
        let components = Components::of_successors(&successors, drop);
        let bottom = successors.reach(Bits::of(node_count, low.iter().copied()));
        let top = Successors::of_arcs(node_count, arcs.iter().map(|ends| ends.reversed()))
            .reach(Bits::of(node_count, high.iter().copied()));
        // A component that is in both sets has no arc to any in neither.
        let mut tiers = vec![0; components.count];
        for node in 0..node_count as u32 {
            tiers[components.of(node) as usize] =
                2 * u8::from(!bottom.contains(node)) + u8::from(top.contains(node));
        }
        let mut order: Vec<usize> = (0..components.count).collect();
        order.sort_by_key(|&component| tiers[component]);
        let mut level_of = vec![0; components.count];
        (0..).zip(order).for_each(|(level, component)| level_of[component] = level);
        let of_node = components.of_node.iter().map(|&component| level_of[component as usize]).collect();
        Components { of_node, count: components.count }
    }

    /// The edges outside the sample that have an arc to a higher level. This takes a pass, unless there is only one level.
    pub fn missing(&mut self, levels: &Components) -> Bits {
        if levels.count == 1 {
            return Bits::default();
        }
        let mut missing = Bits::new(self.list.len());
        self.list.visit(0..self.list.block_count(), |block| {
            let rising = marks(block.look_up([&levels.of_node; 2], |tail, head| tail < head));
            for offset in ones(rising & !self.is_kept.block(block.first)) {
                let edge = block.first + offset as u32;
                missing.set(edge, self.list.get(edge).listed > 0.0);
            }
        });
        self.count_pass();
        missing
    }

    /// Draws about `count` of the `missing` arcs by their base weights, and `rate` more at each of their ends.
    pub fn draw_missing(&mut self, missing: &Bits, levels: &Components, rate: f64, count: usize) {
        let (list, range) = (self.list, self.range);
        let rises = |ends: Ends| levels.of(ends.tail) < levels.of(ends.head);
        let edges = || missing.iter().map(|edge| list.get(edge));
        let mut volumes = Ports::new(list.node_count);
        for Candidate { ends, listed, .. } in edges() {
            volumes.add(if rises(ends) { ends } else { ends.reversed() }, range.clamp(listed));
        }
        let per_weight =
            if missing.count() <= count { f64::INFINITY } else { count as f64 / volumes.total() };
        let shares = volumes.shares(rate);
        let share = |ends: Ends| if rises(ends) { per_weight.max(shares.larger_at(ends)) } else { 0.0 };
        self.draw(edges(), 1.0, |ends, base| range.clamp(base) * share(ends));
        self.work += 2 * missing.count() as u64;
    }
}
