//! The loop of section 3: balance, sample, find paths in the sample, flip them, and go on until a cut proves the flow
//! maximum. So randomness affects only the time.
//!
//! The residual capacity of an arc is its base weight. Only the [`Sample`] ever gets adjacency arrays, and the rest of
//! the graph is seen in passes over its list of edges.

mod flow;
mod search;
mod trace;

use std::mem::take;
use std::ops::ControlFlow::{self, Break, Continue};

pub(crate) use self::flow::ThinFlow;
use self::search::{SampledFlow, base_weight, weight_per_capacity};
use crate::balance::{BaseRange, EdgeList, Height, Sample};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, Side, Terminals};
use crate::number::{Amount, Word};
use crate::policy::sampling::{self as policy, SamplingProgress};
use crate::policy::{Ending, Strategy};
use crate::progress::{Monitor, SampleTrace, Stage};
use crate::residual::{Network, cancel_cycles};
use crate::solve::{Engine, Stats, Step};

#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// `Auto`, `Hybrid` or `Balanced`: no other draws samples.
    pub strategy: Strategy,
    /// Whether every capacity is 0 or 1.
    pub is_unit: bool,
    /// Whether the flow must have no cycles.
    pub acyclic: bool,
    pub seed: u64,
    /// About how many edges lie outside the dense cores, where those have been counted. Every sample keeps them.
    pub sparse_edges: usize,
    /// How often one sample is repaired, and how often it is balanced, before the loop falls back.
    pub most_attempts: u64,
}

/// Finds a flow of at most `limit`, or as much of it as samples pay for.
pub(crate) fn augment<W: Word>(
    network: &Network<W>,
    terminals: &Terminals,
    limit: W::Sum,
    options: Options,
    stats: &mut Stats,
    monitor: &mut Monitor<'_>,
) -> Result<(Ending, ThinFlow<W>), Error> {
    monitor.report(Stage::Sampling, 0, None)?;
    let read_bases = |first: usize, bases: &mut [f32]| {
        bases
            .iter_mut()
            .zip(&network.capacity[first..])
            .for_each(|(base, capacity)| *base = base_weight(*capacity));
    };
    let edges = &*network.edges;
    let list = EdgeList {
        node_count: edges.node_count,
        ends: &edges.ends,
        directed: edges.directed,
        read_bases: &read_bases,
    };
    let mut run = Run {
        network,
        terminals,
        options,
        sample: Sample::new(list, options.seed),
        flow: SampledFlow::zero(network, terminals),
        bound: limit,
        rate: 0.0,
        spare: policy::first_spare(options.strategy),
        gradient: None,
        has_fallen_back: false,
        stats,
        monitor,
    };
    let ending = run.find_flow()?;
    let Run { sample, mut flow, has_fallen_back, stats, monitor, .. } = run;
    if options.acyclic {
        stats.recovery_work += cancel_cycles(&mut flow.state.residual, monitor)?;
    }
    stats.passes = sample.passes;
    (stats.toggles, stats.reported_edges) = (sample.tally.toggles(), sample.tally.reported);
    (stats.batch_toggles, stats.batches) = (sample.tally.batch_toggles, sample.tally.batches);
    stats.proof_work += sample.work;
    let work = stats.setup_work + stats.path_work + stats.proof_work;
    let (engine, reason) = match options.strategy {
        Strategy::Balanced if has_fallen_back => (flow.engine, "the sample could not be balanced"),
        _ if stats.samples == 0 && stats.whole_samples > 0 => {
            (flow.engine, "a sample would be most of the graph")
        }
        Strategy::Balanced => (Engine::Sampling, "the strategy asks for it"),
        _ => (Engine::Sampling, "the graph is dense"),
    };
    stats.record(Step { engine, work, reason });
    Ok((ending, flow.finish(network)))
}

struct Run<'a, 'm, W: Word> {
    network: &'a Network<W>,
    terminals: &'a Terminals,
    options: Options,
    sample: Sample<'a>,
    flow: SampledFlow<W>,
    /// The least cut seen, or the amount wanted if that is less.
    bound: W::Sum,
    /// An edge's chance is this many times its leverage.
    rate: f64,
    /// The search gets about this many times as many edges as are balanced.
    spare: f64,
    /// The gradient under the zero flow, for guesses.
    gradient: Option<Vec<Height>>,
    has_fallen_back: bool,
    stats: &'a mut Stats,
    monitor: &'a mut Monitor<'m>,
}

/// Whether the loop goes on.
type Next = Result<ControlFlow<Ending>, Error>;

impl<W: Word> Run<'_, '_, W> {
    fn find_flow(&mut self) -> Result<Ending, Error> {
        let mut next = self.start()?;
        loop {
            match next {
                Break(ending) => return Ok(ending),
                Continue(()) => next = self.round()?,
            }
        }
    }

    /// The first sample has y = 0. Where Lemma 13 is checked, it only serves to find better potentials.
    fn start(&mut self) -> Next {
        let volumes = self.sample.volumes();
        self.rate = policy::first_rate(volumes.busy_nodes(), self.network.edges.len());
        self.sample.draw_first(&volumes, self.rate, self.terminals.all());
        for side in Side::BOTH {
            self.bound = self.bound.min(self.cut_around(side));
        }
        if self.is_finished() {
            return Ok(Break(Ending::Finished));
        }
        self.add_return_arcs();
        self.limit_bases();
        match self.options.strategy {
            Strategy::Hybrid => self.sample.fit_first(volumes),
            Strategy::Balanced if self.progress().is_most() => return self.search_whole(),
            Strategy::Balanced => {
                self.sample.fit_first(volumes);
                return Ok(Continue(()));
            }
            _ => self.gradient = volumes.gradient(),
        }
        self.search()
    }

    fn round(&mut self) -> Next {
        if let Break(ending) = self.connect()? {
            return Ok(Break(ending));
        }
        match self.options.strategy {
            _ if self.progress().is_too_large() => return Ok(Break(Ending::TooThick)),
            Strategy::Hybrid => {
                self.balance(0)?;
                self.draw(0, self.spare);
            }
            Strategy::Balanced => {
                if !self.reweigh_until_confirmed()? {
                    return self.fall_back();
                }
            }
            _ => self.guess(),
        }
        self.search()
    }

    fn guess(&mut self) {
        let Some(per_node) = self.progress().guesses() else { return };
        let (distances, depth) = self.sample.distances(self.terminals);
        let gradient = self.gradient.clone().filter(|_| !self.progress().seeks_bottlenecks(depth));
        self.sample.draw_steepest(gradient.unwrap_or(distances), per_node);
    }

    /// Balances the sample and draws by its weights, until the edges so drawn confirm them. Tells whether they did.
    fn reweigh_until_confirmed(&mut self) -> Result<bool, Error> {
        for attempt in 0..self.options.most_attempts {
            let is_confirmed = self.balance(attempt)? && attempt > 0;
            if is_confirmed {
                // By chance, no edge may stand for those into some node, or out of it. Only the pass shows that.
                if self.sample.draw_by_weight(self.rate, self.spare, &[]) <= policy::NODE_IMBALANCE {
                    return Ok(true);
                }
                self.sample.drop_spares();
            }
            self.rate *= policy::growth_after(attempt, is_confirmed);
            self.draw(attempt, 1.0);
        }
        Ok(false)
    }

    fn balance(&mut self, attempt: u64) -> Result<bool, Error> {
        self.sample.balance(policy::SAMPLE_IMBALANCE, self.progress().cycles(attempt), self.monitor)
    }

    fn draw(&mut self, attempt: u64, spare: f64) {
        let has_layers = self.progress().has_layers(attempt);
        let layers = if has_layers { self.sample.layers() } else { Vec::new() };
        self.sample.draw_by_weight(self.rate, spare, &layers);
    }

    /// What follows once the attempts are used up.
    fn fall_back(&mut self) -> Next {
        self.has_fallen_back = true;
        match self.options.strategy {
            Strategy::Balanced => self.search_whole(),
            _ => Ok(Break(Ending::TooManySamples)),
        }
    }

    /// No weights are needed to keep every edge, so this is not traced.
    fn search_whole(&mut self) -> Next {
        self.sample.keep_all();
        self.find_paths().map(|_| Break(Ending::Finished))
    }

    fn is_finished(&self) -> bool {
        self.flow.state.supplied == self.bound
    }

    /// The capacity of the cut around one side's terminals. The sample has every edge of it.
    fn cut_around(&self, side: Side) -> W::Sum {
        let inside = Bits::of(self.network.edges.node_count, self.terminals.of(side).iter().copied());
        let crosses = |Ends { tail, head }: Ends| match (inside.contains(tail), inside.contains(head)) {
            (true, false) => side == Side::Source || !self.network.edges.directed,
            (false, true) => side == Side::Sink || !self.network.edges.directed,
            _ => false,
        };
        let crossing = self.sample.kept.iter().filter(|kept| crosses(kept.ends));
        crossing.fold(W::Sum::ZERO, |sum, kept| sum + self.network.capacity[kept.edge as usize].widen())
    }

    /// The m arcs (t, s) of section 1.4. The first source passes them on to the others.
    fn add_return_arcs(&mut self) {
        let (&source, others) = self.terminals.sources().split_first().expect("there is a source");
        let from_sinks = self.terminals.sinks().iter().map(|&tail| Ends { tail, head: source });
        self.sample.extra_arcs =
            from_sinks.chain(others.iter().map(|&head| Ends { tail: source, head })).collect();
    }

    /// Draws missing arcs until the sample has a path, or a cut shows that the graph has none. The component of the
    /// terminals then becomes the scope of the weights (section 1.4).
    fn connect(&mut self) -> Next {
        let (sources, sinks, mut rate) = (self.terminals.sources(), self.terminals.sinks(), self.rate);
        for attempt in 0..self.options.most_attempts {
            self.limit_bases();
            let levels = self.sample.levels(sources, sinks);
            let level_of = |node: &u32| levels.of(*node) as usize;
            let (level, lowest_sink) =
                (level_of(&sources[0]), sinks.iter().map(level_of).min().expect("there is a sink"));
            self.sample.scope = Bits::matching(&levels.of_node, |&other| other as usize == level);
            let has_path = lowest_sink == level;
            if has_path && self.options.strategy != Strategy::Balanced {
                return Ok(Continue(()));
            }
            let missing = self.sample.missing(&levels);
            let cuts = self.cuts(&levels, &missing);
            if let Some(&least) = cuts[level + 1..=lowest_sink].iter().min() {
                self.bound = self.bound.min(self.flow.state.supplied + least);
            } else if cuts[level] == W::Sum::ZERO && cuts[level + 1] == W::Sum::ZERO {
                // The component is that of the whole graph.
                return Ok(Continue(()));
            }
            if self.is_finished() {
                return Ok(Break(Ending::Finished));
            }
            let progress = self.progress();
            if attempt == 0 && progress.samples > 0 {
                match progress.judge(self.spare) {
                    Break(ending) => return Ok(Break(ending)),
                    Continue(growth) => {
                        (self.rate, self.spare) = (self.rate * growth.rate, self.spare * growth.spare)
                    }
                }
            }
            rate *= 2.0;
            self.limit_bases();
            self.sample.draw_missing(&missing, &levels, rate, progress.missing_to_draw(rate));
            self.stats.repaired_edges += (self.sample.kept.len() - progress.kept) as u64;
            self.monitor.report(Stage::Sampling, self.stats.paths(), None)?;
            if self.options.strategy == Strategy::Auto {
                // Only balancing needs a path, and a search tells as soon as this would whether there is one.
                return Ok(Continue(()));
            }
        }
        self.fall_back()
    }

    /// No arc needs more capacity than the flow that is left to find.
    fn limit_bases(&mut self) {
        let left = (self.bound - self.flow.state.supplied).to_f64() * weight_per_capacity::<W>();
        let largest = self.sample.kept.iter().map(|kept| kept.own.total()).fold(0.0, f64::max);
        self.sample.range = BaseRange::up_to(left.min(largest));
    }

    /// For each level, and one more, the residual capacity from the nodes below it to all others.
    fn cuts(&self, levels: &Components, missing: &Bits) -> Vec<W::Sum> {
        let mut cuts = vec![W::Sum::ZERO; levels.count + 1];
        for edge in missing.iter() {
            let Ends { tail, head } = self.network.edges.ends.get(edge).map(|node| levels.of(node));
            let capacity = self.network.capacity[edge as usize].widen();
            cuts[tail.min(head) as usize + 1] += capacity;
            cuts[tail.max(head) as usize + 1] -= capacity;
        }
        (1..cuts.len()).for_each(|level| cuts[level] = cuts[level - 1] + cuts[level]);
        cuts
    }

    fn progress(&self) -> SamplingProgress {
        SamplingProgress {
            strategy: self.options.strategy,
            nodes: self.network.edges.node_count,
            edges: self.network.edges.len(),
            sparse_edges: self.options.sparse_edges,
            samples: self.stats.samples,
            kept: self.sample.kept.len(),
            carrying: self.flow.carried.len(),
            share_found: self.flow.state.supplied.to_f64() / self.bound.to_f64(),
        }
    }

    /// Searches the sample and its spares, and traces it.
    fn search(&mut self) -> Next {
        let first_spare = self.sample.kept.len();
        self.sample.kept.extend(take(&mut self.sample.spares));
        // Memory peaks in the search.
        self.sample.kept.shrink_to_fit();
        if self.progress().is_too_large() {
            return Ok(Break(Ending::TooThick));
        }
        let is_measured = self.monitor.on_sample.is_some() && self.options.strategy != Strategy::Auto;
        let (imbalance, energy) =
            is_measured.then(|| trace::measure(&self.sample, self.terminals.sources()[0])).unzip();
        let (arcs, earlier_paths) = (self.sample.kept.len() as u64, self.stats.paths());
        let next = self.find_paths()?;
        let toggles = self.sample.tally.toggles() - self.stats.toggles;
        self.stats.toggles += toggles;
        self.monitor.trace(SampleTrace {
            sample: 0,
            imbalance: imbalance.flatten(),
            energy,
            toggles,
            arcs,
            paths: self.stats.paths() - earlier_paths,
        });
        if next.is_continue() {
            self.flow.drop_idle(&mut self.sample, first_spare);
        }
        Ok(next)
    }

    /// Finds the paths in the sample, and flips them.
    fn find_paths(&mut self) -> Next {
        let (before, budget) = (self.flow.state.supplied, self.progress().budget(self.bound.to_f64()));
        let found =
            self.flow.search(self.network, &mut self.sample.kept, self.bound, budget, self.monitor)?;
        let gained = self.flow.state.supplied - before;
        let paths = if self.options.is_unit { gained.to_f64() as u64 } else { found.paths };

        let stats = &mut *self.stats;
        let is_first = stats.samples + stats.whole_samples == 0;
        *if is_first { &mut stats.setup_work } else { &mut stats.path_work } += take(&mut self.sample.work);
        stats.path_work += found.work;
        if self.sample.is_whole() {
            stats.whole_samples += 1;
            stats.blocking_rounds += found.rounds;
            *if self.has_fallen_back { &mut stats.fallback_paths } else { &mut stats.blocking_paths } +=
                paths;
        } else {
            stats.samples += 1;
            stats.missed_samples += u64::from(gained == W::Sum::ZERO);
            stats.largest_sample = stats.largest_sample.max(self.sample.kept.len() as u64);
            stats.sampled_paths += paths;
        }
        self.monitor.report(Stage::Sampling, stats.paths(), None)?;
        Ok(match (self.is_finished(), found.is_given_up) {
            (true, _) => Break(Ending::Finished),
            (false, true) => Break(Ending::TooThick),
            (false, false) => Continue(()),
        })
    }
}
