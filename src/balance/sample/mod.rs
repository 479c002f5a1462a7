//! Balances a dense graph by balancing a sample of it. The potentials are only n numbers, and a sample determines them.
//!
//! Each edge has one fixed random number, and is kept once its *chance* exceeds that. A chance never falls, so a sample
//! only grows. A kept edge counts for itself, and *stands for* 1 / chance − 1 edges outside the sample.
//!
//! | File | Step |
//! |---|---|
//! | `weigh.rs` | Draws edges by their weights under the present potentials |
//! | `connect.rs` | Draws the edges across cuts that the sample cannot cross. No finite potentials could balance those. |
//! | `steepest.rs` | Guesses at heavy edges without balancing |
//! | this one | Gives the sample to the dynamic balancer, and takes its potentials |

mod connect;
mod list;
mod steepest;
mod weigh;

use self::list::{BLOCK, Block, Candidate, marks, ones};
pub(crate) use self::list::{BaseRange, EdgeList};
pub(crate) use self::steepest::Height;
use super::updates::{DynamicWeights, Tally, Target, TwoWay};
use crate::error::Error;
use crate::graph::{Bits, Csr, Ends, Neighbour};
use crate::progress::{Monitor, unreported};
use crate::random::Random;

/// A chance above this counts as 1, since leaving so few edges out would save less than their noise costs.
const SURE: f64 = 0.5;
/// A sample confirms the potentials that it was drawn by if no cut was this many times beyond the target.
const CONFIRMING: f64 = 4.0 / 3.0;
/// A kept edge that stands for less than this share of another stands for none. Scaling can leave 10⁻⁶⁰, too little for a proof.
const NEGLIGIBLE: f64 = 1e-3;
/// A layer with this many edges a node is the last. If this were larger, a thin sample would get no layers, and hide its sparse cuts.
const FEW_EDGES: usize = 3;

/// Multiples of the golden ratio, as fractions of 2³².
const STEPS: [u32; BLOCK] = {
    let (mut steps, mut offset) = ([0; BLOCK], 0);
    while offset < BLOCK {
        steps[offset] = (offset as u32).wrapping_mul(0x9e37_79b9);
        offset += 1;
    }
    steps
};

/// An edge of the sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept {
    pub edge: u32,
    pub ends: Ends,
    /// Its base weights now. A flow moves some from the one way to the other.
    pub own: TwoWay,
    /// Its base weight in the list, which the edges that it stands for still have.
    listed: f64,
    chance: f64,
    /// Its chance to be searched for paths. If it has flow, it stands only for edges that have not been.
    searched: f64,
    /// A factor on what it stands for.
    fit: f64,
}

impl Kept {
    fn new(Candidate { edge, ends, listed }: Candidate, chance: f64, searched: f64, directed: bool) -> Self {
        Self { edge, ends, own: TwoWay::of_edge(listed, directed), listed, chance, searched, fit: 1.0 }
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.own.forward == self.listed && (self.own.backward == 0.0 || self.own.backward == self.listed)
    }

    #[inline]
    fn stands_for(&self) -> f64 {
        self.fit * (1.0 - if self.is_idle() { self.chance } else { self.searched }) / self.chance
    }
}

pub(crate) struct Sample<'a> {
    list: EdgeList<'a>,
    /// In the order in which they were drawn.
    pub kept: Vec<Kept>,
    is_kept: Bits,
    /// Edges that the last draw has added for the search alone. Searching an edge costs far less than balancing it.
    pub spares: Vec<Kept>,
    /// Arcs beyond the list. Each counts as m arcs of the largest base weight.
    pub extra_arcs: Vec<Ends>,
    /// Only the arcs between these nodes are weighed and balanced.
    pub scope: Bits,
    pub range: BaseRange,
    pub potentials: Vec<f64>,
    /// By block, the random number of its first edge.
    offsets: Vec<u32>,
    random: Random,
    pub passes: u64,
    pub tally: Tally,
    /// The arcs that passes and the balancer have touched.
    pub work: u64,
}

impl<'a> Sample<'a> {
    /// It has no edges yet, and all potentials are 0.
    pub fn new(list: EdgeList<'a>, seed: u64) -> Self {
        let mut random = Random::new(seed);
        Self {
            list,
            kept: Vec::new(),
            spares: Vec::new(),
            is_kept: Bits::new(list.len()),
            extra_arcs: Vec::new(),
            scope: Bits::new(0).complement(list.node_count),
            range: BaseRange::ANY,
            potentials: vec![0.0; list.node_count],
            offsets: (0..list.block_count()).map(|_| random.bits() as u32).collect(),
            random,
            passes: 0,
            tally: Tally::default(),
            work: 0,
        }
    }

    pub fn keep_all(&mut self) {
        let outside: Vec<Candidate> = self.outside().collect();
        self.draw(outside.into_iter(), 1.0, |_, _| 1.0);
    }

    /// Whether no edge with a base weight is left out.
    pub fn is_whole(&self) -> bool {
        self.kept.iter().all(|kept| kept.chance == 1.0) && self.outside().next().is_none()
    }

    /// The edges that have a base weight and are not kept.
    fn outside(&self) -> impl Iterator<Item = Candidate> {
        let edges = (0..self.list.len() as u32).filter(|&edge| !self.is_kept.contains(edge));
        edges.map(|edge| self.list.get(edge)).filter(|edge| edge.listed > 0.0)
    }

    /// Every arc of the graph with its base weight, under the flow or without it.
    pub fn all_arcs(&self, has_flow: bool) -> Vec<(Ends, f64)> {
        let unused = |listed: f64| TwoWay::of_edge(listed, self.list.directed);
        let base = |kept: &Kept| if has_flow { kept.own } else { unused(kept.listed) };
        let inside = self.kept.iter().flat_map(|kept| base(kept).arcs(kept.ends));
        let outside = self.outside().flat_map(|edge| unused(edge.listed).arcs(edge.ends));
        let clamped = inside.chain(outside).map(|(ends, base)| (ends, self.range.clamp(base)));
        clamped.chain(self.weighted_extra_arcs()).collect()
    }

    fn weighted_extra_arcs(&self) -> impl Iterator<Item = (Ends, f64)> + Clone {
        let base = self.list.len() as f64 * self.range.most;
        self.extra_arcs.iter().map(move |&ends| (ends, base))
    }

    /// Visits each block of the list with its base weights, which are 0 for the edges that are kept.
    #[inline(always)]
    fn pass(&mut self, mut visit: impl FnMut(&Self, &Block<'_>, &[f32; BLOCK])) {
        let mut bases = [0.0; BLOCK];
        self.list.visit(0..self.list.block_count(), |block| {
            self.list.read_block(block.first, &mut bases);
            ones(self.is_kept.block(block.first)).for_each(|offset| bases[offset] = 0.0);
            visit(self, &block, &bases);
        });
        self.count_pass();
    }

    /// Adds the arcs of `block` whose numbers are below their `chances`, and those that are `marked`.
    #[inline(always)]
    fn note(
        &self,
        block: &Block<'_>,
        bases: &[f32; BLOCK],
        chances: &[f32; BLOCK],
        marked: u64,
        candidates: &mut Vec<Candidate>,
    ) {
        let (number, mut passed) = (self.numbers(block.first), [false; BLOCK]);
        for offset in 0..BLOCK {
            passed[offset] = (number(offset) < chances[offset]) | (chances[offset] > SURE as f32);
        }
        for offset in ones(marks(passed) | marked).filter(|&offset| bases[offset] > 0.0) {
            candidates.push(Candidate {
                edge: block.first + offset as u32,
                ends: block.ends[offset],
                listed: bases[offset].into(),
            });
        }
    }

    fn count_pass(&mut self) {
        self.passes += 1;
        self.work += self.list.len() as u64;
    }

    /// The random numbers of the block that starts with the edge `first`. Steps of the golden ratio spread them evenly,
    /// so a block keeps about as many edges as expected. None is 0, which the least chance would exceed.
    #[inline(always)]
    fn numbers(&self, first: u32) -> impl Fn(usize) -> f32 + use<> {
        let start = self.offsets[first as usize / BLOCK];
        move |offset| (start.wrapping_add(STEPS[offset]) >> 8 | 1) as i32 as f32 / (1 << 24) as f32
    }

    /// Gives each arc at least this `chance`, by its ends and its base weight. Only the `candidates` can be new.
    /// Those that `spare` times their chance would draw become spares.
    #[inline(always)]
    fn draw(
        &mut self,
        candidates: impl Iterator<Item = Candidate>,
        spare: f64,
        chance: impl Fn(Ends, f64) -> f64,
    ) {
        let directed = self.list.directed;
        let of_edge = |ends: Ends, base: f64| {
            let against = if directed { 0.0 } else { chance(ends.reversed(), base) };
            let chance = chance(ends, base).max(against);
            if chance > SURE { 1.0 } else { chance }
        };
        for kept in self.kept.iter_mut().filter(|kept| kept.chance < 1.0) {
            let chance = of_edge(kept.ends, kept.listed);
            if chance > kept.chance {
                (kept.chance, kept.fit) = (chance, 1.0);
            }
            kept.searched = kept.searched.max(spare * chance).min(1.0);
        }
        for Candidate { edge, ends, listed } in candidates {
            let (chance, number) =
                (of_edge(ends, listed), f64::from(self.numbers(edge)(edge as usize % BLOCK)));
            if number < spare * chance && self.is_kept.insert(edge) {
                let candidate =
                    Candidate { edge, ends: if directed { ends } else { self.list.ends.get(edge) }, listed };
                match number < chance {
                    true => self.kept.push(Kept::new(candidate, chance, (spare * chance).min(1.0), directed)),
                    false => self.spares.push(Kept::new(candidate, 1.0, 1.0, directed)),
                }
            }
        }
    }

    pub fn drop_spares(&mut self) {
        self.spares.drain(..).for_each(|spare| self.is_kept.set(spare.edge, false));
    }

    /// Drops each edge unless its position `stays`.
    pub fn retain(&mut self, stays: impl Fn(usize) -> bool) {
        let mut verdicts = (0..).map(stays);
        self.kept.retain(|kept| {
            let stays = verdicts.next() == Some(true);
            self.is_kept.set(kept.edge, stays);
            stays
        });
    }

    fn is_in_scope(&self, ends: Ends) -> bool {
        self.scope.contains(ends.tail) && self.scope.contains(ends.head)
    }

    /// The dynamic balancer on the sample, under the present potentials. Parallel edges are one edge of it.
    fn balancer(&mut self, target: Target) -> DynamicWeights {
        let (range, directed) = (self.range, self.list.directed);
        let estimate = |kept: &Kept| {
            let count = Some(kept.stands_for()).filter(|&count| count > NEGLIGIBLE).unwrap_or(0.0);
            let others = TwoWay::of_edge(range.clamp(kept.listed) * count, directed);
            (kept.ends, kept.own.map(|base| range.clamp(base)) + others)
        };
        let edges = self
            .kept
            .iter()
            .map(estimate)
            .chain(self.weighted_extra_arcs().map(|(ends, base)| (ends, TwoWay::of_edge(base, true))))
            .filter(|&(ends, _)| self.is_in_scope(ends));
        let per_most = range.most.recip();
        let at_tail = |(ends, base): (Ends, TwoWay)| {
            (ends.tail, Neighbour { node: ends.head, weight: base.map(|base| base * per_most) })
        };
        let mut rows = Csr::new(self.list.node_count, edges.map(at_tail));
        rows.merge_parallel();
        let of_tail =
            |tail: u32| rows.row(tail).iter().map(move |edge| (Ends { tail, head: edge.node }, edge.weight));
        let (ends, bases) = (0..self.list.node_count as u32).flat_map(of_tail).unzip();
        DynamicWeights::new(ends, bases, &self.potentials, target, self.random.fork(), &mut unreported)
    }

    /// For each expander layer of the sample under its weights, the cluster of each node.
    pub fn layers(&mut self) -> Vec<Vec<u32>> {
        // Nothing is toggled, so any target will do.
        let mut balancer = self.balancer(Target::once(2.0));
        let layers = balancer.layers(FEW_EDGES).0.clusters();
        self.work += balancer.work().edges_touched;
        layers
    }

    /// Moves the potentials towards this `imbalance` on the sample, by single toggles or else by up to so many multilevel `cycles`.
    /// Tells whether the sample confirms them: a flow has proven its balance after only small moves. Every arc within the
    /// scope must lie on a cycle of the sample.
    pub fn balance(&mut self, imbalance: f64, cycles: u64, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let mut balancer = self.balancer(Target::once(imbalance));
        let is_proven = balancer.toggle_singly(monitor)?;
        self.potentials =
            if is_proven { balancer.potentials() } else { balancer.batch_potentials(cycles, monitor)? };
        self.tally += balancer.tally;
        self.work += balancer.work().edges_touched;
        Ok(is_proven && balancer.worst_toggled <= CONFIRMING * imbalance)
    }
}
