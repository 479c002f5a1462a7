//! Draws edges by their weights.
//!
//! An arc's chance is the rate times its *leverage*, for which the largest of three shares stands: of the weight out of its
//! tail, of the weight into its head, and n times that of all *tension*, which is weight times the size of the gap. The
//! last finds the few arcs that cross a cut against many: the potentials part at such a cut, and those arcs fall far.
//!
//! A sparse cut that is even has no tension. Expander layers find those (section 4.2): an arc between the clusters of
//! one layer belongs to the next, and its share is of the weight in its own layer.

use super::list::{BLOCK, Block, larger, marks};
use super::{Candidate, Sample};
use crate::balance::TwoWay;
use crate::balance::energy::{gap_under, weight, worst_imbalance};
use crate::graph::Ends;

/// Scaling stops after it has fitted the tails and the heads this often each.
const FITS: usize = 2;
/// The largest factor of that scaling. Without one, a light edge across a cut may come to stand for heavy ones beside it,
/// and the sample then takes that cut for balanced.
const MOST_FIT: f64 = 3.0;
/// A pass goes by the volumes that the sample suggests, and notes the arcs that it would draw if those were this many
/// times too large. The true volumes then decide.
const MARGIN: f64 = 1.5;
/// The layers above the first get this share of the rate, since their cuts are few.
const HIGHER_LAYERS: f64 = 0.5;

/// The weight of some arcs at each node, or what a unit of weight adds to the chance of an arc out of it or into it.
#[derive(Clone)]
pub(crate) struct Ports {
    pub(super) leaving: Vec<f64>,
    pub(super) entering: Vec<f64>,
}

impl Ports {
    pub(super) fn new(node_count: usize) -> Self {
        Self { leaving: vec![0.0; node_count], entering: vec![0.0; node_count] }
    }

    #[inline]
    pub(super) fn add(&mut self, ends: Ends, weight: f64) {
        self.leaving[ends.tail as usize] += weight;
        self.entering[ends.head as usize] += weight;
    }

    #[inline(always)]
    fn add_block(&mut self, block: &Block<'_>, weights: &[f32; BLOCK]) {
        let (arcs, entering) = (|| block.ends.iter().zip(weights), &mut self.entering[..]);
        arcs().for_each(|(ends, &weight)| entering[ends.head as usize] += f64::from(weight));
        match block.common_tail() {
            Some(tail) => self.leaving[tail as usize] += sum(weights),
            None => arcs().for_each(|(ends, &weight)| self.leaving[ends.tail as usize] += f64::from(weight)),
        }
    }

    pub(super) fn total(&self) -> f64 {
        self.leaving.iter().sum()
    }

    /// How many nodes have more than a tenth of the mean volume.
    pub fn busy_nodes(&self) -> usize {
        let least = self.total() / self.leaving.len() as f64 / 10.0;
        self.leaving.iter().zip(&self.entering).filter(|&(out, into)| out.max(*into) > least).count()
    }

    /// From weights to chances.
    pub(super) fn shares(&self, rate: f64) -> Self {
        let [leaving, entering] = [&self.leaving, &self.entering]
            .map(|volumes| volumes.iter().map(|&volume| rate / larger(volume, 0.0)).collect());
        Self { leaving, entering }
    }

    #[inline]
    pub(super) fn larger_at(&self, ends: Ends) -> f64 {
        larger(self.leaving[ends.tail as usize], self.entering[ends.head as usize])
    }
}

/// Eight sums at once, since one would wait for each addition in turn.
#[inline(always)]
fn sum(values: &[f32; BLOCK]) -> f64 {
    let mut sums = [0.0; 8];
    for eight in values.chunks_exact(8) {
        sums.iter_mut().zip(eight).for_each(|(sum, value)| *sum += value);
    }
    sums.iter().sum::<f32>().into()
}

/// The gap of an arc that leaves the scope is at least this, which leaves it no weight.
const FAR: f32 = 1e36;

impl Sample<'_> {
    /// The base weight of all arcs.
    pub fn volumes(&mut self) -> Ports {
        let mut volumes = Ports::new(self.list.node_count);
        self.pass(|_, block, bases| volumes.add_block(block, bases));
        volumes
    }

    /// Draws the first sample, for which all potentials are 0. It keeps every edge at the `terminals`.
    pub fn draw_first(&mut self, volumes: &Ports, rate: f64, terminals: impl Iterator<Item = u32>) {
        let mut shares = volumes.shares(rate);
        for terminal in terminals {
            (shares.leaving[terminal as usize], shares.entering[terminal as usize]) =
                (f64::INFINITY, f64::INFINITY);
        }
        let [from_tail, from_head] = [&shares.leaving, &shares.entering]
            .map(|shares| shares.iter().map(|&share| share as f32).collect::<Vec<f32>>());
        let mut drawn = Vec::new();
        self.pass(|sample, block, bases| {
            let mut chances = block.look_up([&from_tail, &from_head], larger);
            chances.iter_mut().zip(bases).for_each(|(chance, base)| *chance *= base);
            sample.note(block, bases, &chances, 0, &mut drawn);
        });
        self.draw(drawn.into_iter(), 1.0, |ends, base| base * shares.larger_at(ends));
    }

    /// Draws by the weights under the present potentials, in one pass. `layers` has the cluster of each node in each layer.
    /// The edges that `spare` times their chance would draw become spares.
    /// Returns the worst imbalance of a single node of the whole graph, within the first layer.
    pub fn draw_by_weight(&mut self, rate: f64, spare: f64, layers: &[Vec<u32>]) -> f64 {
        let (node_count, range, directed) = (self.list.node_count, self.range, self.list.directed);
        let scoped = |(node, &potential)| if self.scope.contains(node) { potential } else { f64::NAN };
        let potentials: Vec<f64> = (0..).zip(&self.potentials).map(scoped).collect();
        let gap_of = |ends: Ends| gap_under(&potentials, ends);
        let weigh = |base: f64, gap: f64| if gap.is_nan() { 0.0 } else { range.clamp(base) * weight(gap) };
        let tense = |weight: f64, gap: f64| weight * larger(gap.abs(), 0.0);
        let layer_of = |ends: Ends| {
            let holds = |clusters: &Vec<u32>| clusters[ends.tail as usize] == clusters[ends.head as usize];
            layers.iter().position(holds).unwrap_or(layers.len())
        };
        // Where the potentials differ only by chance, their tension should draw nothing.
        let nodes = self.scope.count() as f64;
        let per_tension =
            |rate: f64, tension: f64, volumes: &Ports| rate * nodes / tension.max(volumes.total());

        // The sample suggests the volumes, and gives those of its own arcs exactly.
        let (mut volumes, mut tension) = (vec![Ports::new(node_count); layers.len() + 1], 0.0);
        let (mut guessed, mut guessed_tension) = (Ports::new(node_count), 0.0);
        for kept in &self.kept {
            let others = TwoWay::of_edge(kept.listed, directed);
            let forward = (kept.ends, kept.own.forward, others.forward);
            let ways = [forward, (kept.ends.reversed(), kept.own.backward, others.backward)];
            for (ends, own, others) in ways.into_iter().filter(|(_, own, others)| own + others > 0.0) {
                let gap = gap_of(ends);
                let (own, others) = (weigh(own, gap), weigh(others, gap) * kept.stands_for());
                volumes[layer_of(ends)].add(ends, own);
                guessed.add(ends, own + others);
                tension += tense(own, gap);
                guessed_tension += tense(own + others, gap);
            }
        }
        let (most_shares, most_per_tension) =
            (guessed.shares(MARGIN * rate), per_tension(MARGIN * rate, guessed_tension, &guessed));

        // The pass adds up the other arcs, and notes each that may be drawn. Its floats are short, so it counts
        // weights in units of the largest base weight.
        let most = range.most;
        let [tails, heads] =
            [(&most_shares.leaving, -FAR), (&most_shares.entering, FAR)].map(|(shares, outside)| {
                let end = |(&potential, &share): (&f64, &f64)| {
                    if potential.is_nan() {
                        (f64::from(outside), 0.0)
                    } else {
                        (potential, (share * most * spare) as f32)
                    }
                };
                potentials.iter().zip(shares).map(end).collect::<Vec<(f64, f32)>>()
            });
        let (mut unsampled, mut candidates, mut unsampled_tension) =
            (Ports::new(node_count), Vec::new(), 0.0);
        let (share_of_most, steep) = (range.shares_of_most(), (most_per_tension * most * spare) as f32);
        self.pass(|sample, block, bases| {
            let found = block
                .look_up([&tails, &heads], |tail, head| [(head.0 - tail.0) as f32, larger(tail.1, head.1)]);
            let (mut weights, mut tensions, mut chances) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
            for (offset, &[gap, share]) in found.iter().enumerate() {
                let base = if gap < FAR / 2.0 { share_of_most(bases[offset]) } else { 0.0 };
                weights[offset] = base / (1.0 + larger(gap, 0.0));
                tensions[offset] = weights[offset] * gap.abs();
                chances[offset] = larger(weights[offset] * share, tensions[offset] * steep);
            }
            unsampled.add_block(block, &weights);
            unsampled_tension += sum(&tensions);
            let between = layers
                .first()
                .map_or(0, |clusters| marks(block.look_up([clusters; 2], |tail, head| tail != head)));
            sample.note(block, bases, &chances, between, &mut candidates);
        });
        unsampled.leaving.iter_mut().chain(&mut unsampled.entering).for_each(|volume| *volume *= most);
        tension += unsampled_tension * most;

        // The true volumes decide. Every arc between clusters is a candidate, so each layer's are known too.
        for node in 0..node_count {
            volumes[0].leaving[node] += unsampled.leaving[node];
            volumes[0].entering[node] += unsampled.entering[node];
        }
        for &Candidate { ends, listed, .. } in
            candidates.iter().filter(|candidate| layer_of(candidate.ends) > 0)
        {
            volumes[0].add(ends, -weigh(listed, gap_of(ends)));
            volumes[layer_of(ends)].add(ends, weigh(listed, gap_of(ends)));
        }
        let per_tension = per_tension(rate, tension, &volumes[0]).min(most_per_tension);
        let shares: Vec<Ports> = (1..)
            .zip(&volumes)
            .map(|(layer, volumes)| volumes.shares(if layer > 1 { rate * HIGHER_LAYERS } else { rate }))
            .collect();
        let known = self.kept.len();
        self.draw(candidates.into_iter(), spare, |ends, base| {
            let (layer, gap) = (layer_of(ends), gap_of(ends));
            let share = shares[layer].larger_at(ends);
            let share = if layer == 0 { share.min(most_shares.larger_at(ends)) } else { share };
            weigh(base, gap) * larger(per_tension * gap.abs(), share)
        });
        self.fit(unsampled, known, |ends, base| weigh(base, gap_of(ends)));
        let mut whole = volumes.swap_remove(0);
        self.weighted_extra_arcs()
            .filter(|&(ends, _)| self.is_in_scope(ends))
            .for_each(|(ends, base)| whole.add(ends, base * weight(gap_of(ends))));
        worst_imbalance(whole.leaving.into_iter().zip(whole.entering))
    }

    /// [`Self::fit`] for the first sample.
    pub fn fit_first(&mut self, volumes: Ports) {
        self.fit(volumes, 0, |_, base| base);
    }

    /// Scales what the kept edges stand for, until that is at each node about what the other edges weigh (Sinkhorn).
    /// Otherwise chance would unbalance most nodes. `unsampled` is from before the edges from `known` on were drawn.
    fn fit(&mut self, mut unsampled: Ports, known: usize, weigh: impl Fn(Ends, f64) -> f64) {
        // An undirected edge is balanced by itself.
        if !self.list.directed {
            return;
        }
        let mut arcs = Vec::with_capacity(self.kept.len());
        for (position, kept) in self.kept.iter().enumerate() {
            let weight = weigh(kept.ends, kept.listed);
            unsampled.add(kept.ends, if position < known { 0.0 } else { -weight });
            arcs.push((kept.ends, weight * kept.stands_for()));
        }
        let node_count = self.list.node_count;
        let (mut by_tail, mut by_head) = (vec![1.0; node_count], vec![1.0; node_count]);
        let factors = |wanted: &[f64], found: Vec<f64>| -> Vec<f64> {
            wanted
                .iter()
                .zip(found)
                .map(|(&wanted, found)| if found > 0.0 { larger(wanted, 0.0) / found } else { 1.0 })
                .collect()
        };
        for _ in 0..FITS {
            let (mut leaving, mut entering) = (vec![0.0; node_count], vec![0.0; node_count]);
            for &(ends, weight) in &arcs {
                leaving[ends.tail as usize] += weight * by_head[ends.head as usize];
            }
            by_tail = factors(&unsampled.leaving, leaving);
            for &(ends, weight) in &arcs {
                entering[ends.head as usize] += weight * by_tail[ends.tail as usize];
            }
            by_head = factors(&unsampled.entering, entering);
        }
        for (kept, (ends, _)) in self.kept.iter_mut().zip(arcs).filter(|&(_, (_, weight))| weight > 0.0) {
            kept.fit = (kept.fit * by_tail[ends.tail as usize] * by_head[ends.head as usize]).min(MOST_FIT);
        }
    }
}
