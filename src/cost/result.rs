//! Minimum-cost flows as the user sees them.

use std::sync::Arc;

use super::CostStats;
use super::solution::Cheapest;
use crate::error::Error;
use crate::flow::{BoundedFlow, EdgeAmount, FlowArc, Matching, Path, paths_between};
use crate::graph::{Catalog, Ends};
use crate::number::{Capacity, Wide};

/// A cheapest flow, with the potentials that prove it so. It dereferences to a [`BoundedFlow`], which has the amount on
/// each edge.
#[derive(Clone, derive_more::Debug, derive_more::Deref)]
#[debug("MinCostFlow {{ cost: {cost:?}, stats: {stats:?}, .. }}")]
pub struct MinCostFlow<N, E, C, K> {
    #[deref]
    flow: BoundedFlow<N, E, C>,
    cost: K,
    stats: CostStats,
    cheapest: Cheapest,
}

impl<N: Copy, E: Copy, C: Capacity, K: Capacity> MinCostFlow<N, E, C, K> {
    pub(super) fn new(
        catalog: Catalog<N, E>,
        cheapest: Cheapest,
        cost: K,
        stats: CostStats,
    ) -> Result<Self, Error> {
        let (Cheapest { solution: shared, amount_scale, .. }, directed) =
            (cheapest.clone(), catalog.directed);
        let carried =
            move |edge: u32| EdgeAmount::of(shared.ends(edge), shared.flow(edge), directed, amount_scale);
        // Only an infinite edge can carry more than its type holds.
        if C::IS_FLOAT {
            (0..catalog.edge_count() as u32).try_for_each(|edge| carried(edge).map(drop))?;
        }
        let flow =
            BoundedFlow { catalog, carried: Arc::new(move |edge| carried(edge).expect("the amount fits")) };
        Ok(Self { flow, cost, stats, cheapest })
    }

    /// The sum over all edges of amount times cost. It is exact for integers, and rounded for floats.
    pub fn cost(&self) -> K {
        self.cost
    }

    /// The price of one unit at `node`. `None` if the graph had no such node, or if the price does not fit in `K`.
    ///
    /// The potentials prove the flow cheapest. Let an edge's *gain* be the potential of its target less that of its source.
    /// An edge whose gain is above its cost is at its upper bound, and one whose gain is below its cost is at its lower bound.
    /// On an undirected edge that holds for each direction. Of all potentials that prove this and are not negative, these
    /// are the least. Floats are rounded to the nearest. Where the search had to round or raise costs, they prove it for those.
    ///
    /// The first call takes one run of Dijkstra's algorithm.
    pub fn potential(&self, node: N) -> Option<K>
    where
        N: Ord,
    {
        self.potential_at(self.flow.catalog.node_index(node)?)
    }

    /// Every node with its [`potential`](Self::potential), in the order of the graph's indices.
    pub fn potentials(&self) -> impl Iterator<Item = (N, Option<K>)> {
        self.flow.catalog.nodes().map(|(index, node)| (node, self.potential_at(index)))
    }

    /// What the run did.
    pub fn stats(&self) -> &CostStats {
        &self.stats
    }

    fn potential_at(&self, index: u32) -> Option<K> {
        self.cheapest.cost_scale.decode(self.cheapest.solution.potential(index)).ok()
    }
}

/// The cheapest flow of its value between two nodes; see [`min_cost_max_flow`](crate::MinimumCostFlow::min_cost_max_flow).
/// It dereferences to a [`MinCostFlow`], which has the cost.
#[derive(Clone, derive_more::Debug, derive_more::Deref)]
#[debug("MinCostMaxFlow {{ value: {value:?}, flow: {flow:?}, .. }}")]
pub struct MinCostMaxFlow<N, E, C, K> {
    #[deref]
    pub(super) flow: MinCostFlow<N, E, C, K>,
    /// From the source to the sink.
    pub(super) terminals: Ends,
    pub(super) value: C,
}

impl<N: Copy, E: Copy, C: Capacity, K> MinCostMaxFlow<N, E, C, K> {
    /// How much flows from the source to the sink.
    pub fn value(&self) -> C {
        self.value
    }

    /// Simple paths from the source to the sink whose amounts add up to the value. With capacities of 1, each carries 1 and
    /// no two share an edge. Cycles of the flow are on no path, so the paths cost more than the flow if a cycle is negative.
    pub fn paths(&self) -> impl Iterator<Item = Path<N, E, C>> {
        let (catalog, Cheapest { solution, amount_scale, value, .. }) =
            (&self.flow.catalog, &self.flow.cheapest);
        let arcs = (0..catalog.edge_count() as u32).map(|edge| {
            let (ends, amount) = (solution.ends(edge), solution.flow(edge));
            let ends = if amount < Wide::ZERO { ends.reversed() } else { ends };
            FlowArc { edge, ends, amount: amount.abs() }
        });
        let arcs = arcs.filter(|arc| arc.amount > Wide::ZERO).collect();
        let paths = paths_between(catalog.node_bound(), arcs, self.terminals, *value);
        paths.map(|path| {
            path.named(catalog, |amount| amount_scale.decode(amount).expect("it is at most the value"))
        })
    }
}

/// A cheapest matching; see [`min_cost_matching`](crate::MinimumCostFlow::min_cost_matching). It dereferences to its
/// [`Matching`], whose `vertex_cover` is that of the largest matchings without forbidden edges.
#[derive(Clone, derive_more::Debug, derive_more::Deref)]
#[debug("MinCostMatching {{ matching: {matching:?}, cost: {cost:?}, .. }}")]
pub struct MinCostMatching<N, E, K> {
    #[deref]
    pub(super) matching: Matching<N, E>,
    pub(super) cost: K,
    pub(super) stats: CostStats,
}

impl<N, E, K: Copy> MinCostMatching<N, E, K> {
    /// The sum of the costs of the matched edges. It is exact for integers, and rounded for floats.
    pub fn cost(&self) -> K {
        self.cost
    }

    /// What the run did.
    pub fn stats(&self) -> &CostStats {
        &self.stats
    }
}
