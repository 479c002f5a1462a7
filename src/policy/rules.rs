//! The rules that a plan could do without. `benches/compare/rules` switches them off one at a time, to see what each gains.
//! The file that uses a rule defines its terms.

#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// Dense graphs are sampled first.
    Passes,
    /// Terminal arcs become excesses and deficits where they are many.
    Folding,
    /// Dinic's algorithm runs first where the terminals have few arcs.
    Dinic,
    /// Dinic's algorithm goes on while its layers are those of a small world.
    SmallWorld,
    /// Between narrow terminals Dinic's algorithm gets a whole scan, and the next engine keeps its flow.
    Narrow,
    /// Incremental search runs where excesses and deficits are many, and lie apart.
    Ibfs,
    /// Incremental search does not run where a few large roots face many small ones.
    LargeRoots,
    /// Incremental search does not run where many excesses lie next to deficits.
    MixedRoots,
    /// The pseudoflow algorithm moves the side that has less to send.
    Direction,
    /// What a side can send is bounded by the cuts near it.
    NearbyCuts,
    /// The pseudoflow algorithm starts from exact labels on one-way graphs, unless one of the next two rules holds.
    ExactLabels,
    /// The pseudoflow algorithm starts from flat labels on one-way graphs with short detours.
    ShortDetours,
    /// The pseudoflow algorithm starts from flat labels on one-way graphs with scattered roots.
    ScatteredRoots,
    /// The pseudoflow algorithm starts from coarse labels on two-way graphs, if the moving side has few roots and much
    /// less to send.
    CoarseLabels,
}

impl Rule {
    #[inline]
    pub fn is_on(self) -> bool {
        is_rule_on(self)
    }
}

/// Always true, unless the crate is built with `--cfg switch_rules`. The variable `WITHOUT_RULE` then names one.
#[inline]
pub(crate) fn is_rule_on(rule: impl std::fmt::Debug) -> bool {
    !cfg!(switch_rules) || !std::env::var("WITHOUT_RULE").is_ok_and(|name| name == format!("{rule:?}"))
}
