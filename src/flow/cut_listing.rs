//! Lists the minimum cuts, each set of edges once (Provan and Shier, Algorithmica 15, 1996).
//!
//! The source side of a minimum cut is a union of strongly connected components of the residual graph that no residual arc
//! leaves. A component *matters* if flow enters or leaves it. Each path of the flow crosses a minimum cut once, so two sides
//! have the same edges if and only if they agree on the components that matter.

use crate::graph::{Bits, Components, Ends, Successors};

pub(super) struct SourceSides {
    components: Components,
    /// The residual arcs between components. They lead to lower numbers.
    successors: Successors,
    /// The components that are on every source side, and those that are on none.
    always: Bits,
    never: Bits,
    matters: Bits,
    /// The components that matter and are on the next source side; `None` after the last.
    chosen: Option<Bits>,
}

impl SourceSides {
    /// `arcs` are the residual ones, and `carrying` those with flow.
    pub fn new(
        node_count: usize,
        arcs: &[Ends],
        carrying: &[Ends],
        near_sources: &Bits,
        near_sinks: &Bits,
    ) -> Self {
        let components = Components::of_list(node_count, arcs, true);
        let between = |ends: &Ends| (!components.holds(*ends)).then(|| ends.map(|node| components.of(node)));
        let count = components.count;
        let [always, never] = [near_sources, near_sinks]
            .map(|nodes| Bits::of(count, nodes.iter().map(|node| components.of(node))));
        let matters =
            Bits::of(count, carrying.iter().filter_map(between).flat_map(|ends| [ends.tail, ends.head]));
        let successors = Successors::of_arcs(count, arcs.iter().filter_map(between));
        Self { chosen: Some(always.clone()), components, successors, always, never, matters }
    }

    /// The choice after `chosen` in lexicographic order: it adds the highest component that can be added, and drops
    /// all above that.
    fn after(&self, chosen: &Bits) -> Option<Bits> {
        let count = self.components.count as u32;
        // Those that are on the side, or could be without changing its edges.
        let (mut inside, mut highest) = (Bits::new(count as usize), None);
        for component in (0..count).filter(|&component| !self.never.contains(component)) {
            let can_join = self.successors.row(component).iter().all(|&next| inside.contains(next));
            if can_join && (chosen.contains(component) || !self.matters.contains(component)) {
                inside.insert(component);
            } else if can_join {
                highest = Some(component);
            }
        }
        let kept = chosen.iter().filter(|&component| Some(component) < highest);
        Some(Bits::of(count as usize, kept.chain(self.always.iter()).chain([highest?])))
    }
}

impl Iterator for SourceSides {
    type Item = Bits;

    /// The smallest side with the next set of edges.
    fn next(&mut self) -> Option<Bits> {
        let chosen = self.chosen.take()?;
        self.chosen = self.after(&chosen);
        let side = self.successors.reach(chosen);
        Some(Bits::matching(&self.components.of_node, |&component| side.contains(component)))
    }
}
