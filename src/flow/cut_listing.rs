//! Lists the minimum cuts, each set of edges once (Provan and Shier, Algorithmica 15, 1996).
//!
//! The source side of a minimum cut is a union of strongly connected components of the residual graph that no residual arc
//! leaves. A component *matters* if flow enters or leaves it. Each path of the flow crosses a minimum cut once, so two sides
//! have the same edges if and only if they agree on the components that matter.

use crate::graph::{Bits, Components, Ends, Successors};

/// The smallest source side for each set of edges. `arcs` are the residual ones, and `carrying` those with flow.
pub(super) fn source_sides(
    node_count: usize,
    arcs: &[Ends],
    carrying: &[Ends],
    near_sources: &Bits,
    near_sinks: &Bits,
) -> impl Iterator<Item = Bits> + use<> {
    let components = Components::of_list(node_count, arcs, true);
    let between = |ends: &Ends| (!components.holds(*ends)).then(|| ends.map(|node| components.of(node)));
    let count = components.count;
    // The components that are on every source side, and those that are on none.
    let [always, never] =
        [near_sources, near_sinks].map(|nodes| Bits::of(count, nodes.iter().map(|node| components.of(node))));
    let matters =
        Bits::of(count, carrying.iter().filter_map(between).flat_map(|ends| [ends.tail, ends.head]));
    // The residual arcs between components lead to lower numbers.
    let successors = Successors::of_arcs(count, arcs.iter().filter_map(between));
    // The components that matter and are on the next source side; `None` after the last.
    let mut next_choice = Some(always.clone());
    std::iter::from_fn(move || {
        let chosen = next_choice.take()?;
        // Those that are on the side, or could be without changing its edges.
        let (mut inside, mut highest) = (Bits::new(count), None);
        for component in (0..count as u32).filter(|&component| !never.contains(component)) {
            let can_join = successors.row(component).iter().all(|&next| inside.contains(next));
            if can_join && (chosen.contains(component) || !matters.contains(component)) {
                inside.insert(component);
            } else if can_join {
                highest = Some(component);
            }
        }
        // The next choice in lexicographic order adds the highest component that can be added, and drops all above that.
        next_choice = highest.map(|highest| {
            let kept = chosen.iter().filter(|&component| component < highest);
            Bits::of(count, kept.chain(always.iter()).chain([highest]))
        });
        let side = successors.reach(chosen);
        Some(Bits::matching(&components.of_node, |&component| side.contains(component)))
    })
}
