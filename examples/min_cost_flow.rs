//! The cheapest flow of a network file.

mod common;

use std::cell::OnceCell;
use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use common::{Appetite, Input, Outcome, Rows, terminal_text};
use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::io::{
    CostColumn, Format, NetworkFile, Number, SignedNumber, Supply, guard_formulas,
};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{
    Capacity, CostEngine, CostStats, Error, Feasibility, MinCostFlow, MinCostMaxFlow, Obstacle, Role,
};
use serde::Serialize;
use serde_json::value::RawValue;

const BUILT_IN: &str = "\
from,to,capacity,cost\nmill,port,6,2\nmill,depot,5,1\ndepot,port,2,0\ndepot,town,3,7\nport,town,7,3\n";

/// How many edges and nodes are printed for people, without `--all`.
const SHOWN: usize = 10;

/// Finds the cheapest flow that meets the supplies of a DIMACS `p min` file or of a second table, or the cheapest maximum flow between two nodes.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// The column of costs, by its name or counted from 1 [default: `cost`; in TNTP, the free flow time]
    #[arg(long, value_name = "COLUMN")]
    cost: Option<CostColumn>,
    /// A table with the columns `node` and `supply`, `demand` or both
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "sink", "amount"])]
    supplies: Option<PathBuf>,
    /// Let supplies be upper limits, so that only the demands must be met
    #[arg(long, conflicts_with_all = ["source", "sink", "amount"])]
    surplus: bool,
    /// The source's name, for a file without supplies
    #[arg(long, value_name = "ID", allow_negative_numbers = true, requires = "sink")]
    source: Option<String>,
    /// The sink's name
    #[arg(long, value_name = "ID", allow_negative_numbers = true, requires = "source")]
    sink: Option<String>,
    /// Send at most this much from the source to the sink [default: as much as fits]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = parse_amount)]
    amount: Option<SignedNumber>,
    /// simplex or scaling; for assignments also auction or hungarian [default: chosen for the problem]
    #[arg(long)]
    engine: Option<CostEngine>,
    /// Print the cost, timings and statistics as JSON
    #[arg(long, group = "output")]
    json: bool,
    /// Print every edge with its flow as CSV
    #[arg(long, group = "output")]
    flows: bool,
    #[command(flatten)]
    rows: Rows,
}

fn parse_amount(text: &str) -> Result<SignedNumber, std::num::ParseFloatError> {
    text.parse().map(SignedNumber::Integer).or_else(|_| text.parse().map(SignedNumber::Real))
}

/// A type to compute in.
trait Exact: Capacity + Display + std::ops::Neg<Output = Self> {
    const UNLIMITED: Self;

    /// `None` if `number` would change.
    fn of(number: SignedNumber) -> Option<Self>;
}

impl Exact for i64 {
    const UNLIMITED: Self = Self::MAX;

    fn of(number: SignedNumber) -> Option<Self> {
        // The least `i64` cannot be negated.
        number.to_i128()?.try_into().ok().filter(|&whole| whole > Self::MIN)
    }
}

impl Exact for i128 {
    const UNLIMITED: Self = Self::MAX;

    fn of(number: SignedNumber) -> Option<Self> {
        number.to_i128()
    }
}

impl Exact for f64 {
    const UNLIMITED: Self = Self::INFINITY;

    fn of(number: SignedNumber) -> Option<Self> {
        Some(number.to_f64())
            .filter(|&near| number.to_i128().is_none_or(|whole| near as i128 == whole && whole < i128::MAX))
    }
}

#[derive(Clone)]
struct Link<C, K> {
    lower: C,
    upper: C,
    cost: K,
}

/// The file's problem, with each node's supply as its weight.
struct Problem<C, K> {
    graph: DiGraph<C, Link<C, K>>,
    amount: Option<C>,
}

impl<C: Exact, K: Exact> Problem<C, K> {
    /// `None` if the types do not hold the numbers.
    fn of(file: &NetworkFile, amount: Option<SignedNumber>) -> Option<Self> {
        let mut graph = DiGraph::with_capacity(file.graph.node_count(), file.graph.edge_count());
        file.graph.node_indices().for_each(|_| _ = graph.add_node(C::zero()));
        for supply in &file.supplies {
            graph[supply.node] = C::of(supply.amount)?;
        }
        for (index, edge) in file.graph.raw_edges().iter().enumerate() {
            let upper = match edge.weight.to_u128() {
                Some(whole) => SignedNumber::Integer(whole.try_into().ok()?),
                None => SignedNumber::Real(edge.weight.to_f64()),
            };
            let lower = file.lower_bounds.get(index).map_or(Some(C::zero()), |&lower| C::of(lower))?;
            graph.add_edge(
                edge.source(),
                edge.target(),
                Link { lower, upper: C::of(upper)?, cost: K::of(file.costs[index])? },
            );
        }
        Some(Self { graph, amount: amount.map_or(Some(None), |amount| C::of(amount).map(Some))? })
    }
}

/// The most that can flow from the source to the sink within the lower bounds too, up to `limit`: what a circulation sends
/// back over one more edge, if only that edge pays.
fn largest_value<C: Exact, K: Exact>(
    graph: &DiGraph<C, Link<C, K>>,
    [source, sink]: [NodeIndex; 2],
    limit: C,
) -> Result<Result<C, Obstacle<NodeIndex, C>>, Error> {
    let mut closed = graph.clone();
    let back = closed.add_edge(sink, source, Link { lower: C::zero(), upper: limit, cost: K::zero() });
    let bounds = |edge: EdgeReference<Link<C, K>>| edge.weight().lower..=edge.weight().upper;
    let outcome = match closed.min_cost_flow(bounds, |edge| -f64::from(edge.id() == back), |_| Role::Transit)
    {
        Err(Error::NegativeCycle { .. }) => return Err(Error::Unbounded),
        other => other?,
    };
    let value = outcome.flow().and_then(|flow| flow.edge_flow(back)).map(|edge| edge.amount);
    Ok(value.ok_or_else(|| outcome.obstacle().expect("there is no flow").clone()))
}

struct Question {
    options: Options,
    file: NetworkFile,
    /// `None` if the file has supplies.
    terminals: Option<[NodeIndex; 2]>,
}

/// A TNTP zone with a supply may only send, and one with a demand only receive.
fn admit_supplies(file: &mut NetworkFile, supplies: Vec<Supply>) {
    common::admit_terminals(file, &supplies.iter().map(|supply| supply.node).collect::<Vec<_>>());
    for Supply { node, amount, .. } in
        supplies.iter().filter(|supply| file.zones.binary_search(&supply.node).is_ok())
    {
        let closed = [(Incoming, amount.to_f64() >= 0.0), (Outgoing, amount.to_f64() <= 0.0)];
        for (direction, _) in closed.into_iter().filter(|&(_, is_closed)| is_closed) {
            let mut links = file.graph.neighbors_directed(*node, direction).detach();
            while let Some(link) = links.next_edge(&file.graph) {
                file.graph[link] = Number::Integer(0);
            }
        }
    }
    file.supplies = supplies;
}

impl Question {
    fn read(options: Options) -> Outcome<Self> {
        let reader = options.input.reader().costs(options.cost.clone().unwrap_or_default());
        let appetite = Appetite { per_node: 200, per_edge: 180 };
        let mut file = options.input.read_by(reader, || BUILT_IN.to_owned(), appetite)?;
        let has_own_supplies =
            file.format == Format::Dimacs && !(file.lower_bounds.is_empty() && file.supplies.is_empty());
        let find = |flag: &str, name: &str| file.node(name).map_err(|error| format!("{flag}: {error}"));
        let terminals = match (&options.source, &options.sink) {
            (None, _) if has_own_supplies && options.amount.is_none() && options.supplies.is_none() => None,
            _ if has_own_supplies => {
                return Err("a `p min` file has its own supplies; leave out --source, --sink, --amount and --supplies".into());
            }
            _ if options.supplies.is_some() => None,
            (Some(source), Some(sink)) => Some([find("--source", source)?, find("--sink", sink)?]),
            _ if options.input.file.is_none() => Some([find("--source", "mill")?, find("--sink", "town")?]),
            _ => return Err("the file has no supplies; give --source and --sink, or --supplies".into()),
        };
        if let Some(path) = &options.supplies {
            let read = File::open(path)
                .map_err(Error::from)
                .and_then(|table| options.input.reader().read_supplies(table, &file));
            let supplies = read
                .map_err(|error| format!("{}: {}", path.display(), common::with_flags(&error.to_string())))?;
            admit_supplies(&mut file, supplies);
        } else if let Some(terminals) = terminals {
            common::admit_terminals(&mut file, &terminals);
        }
        Ok(Self { options, file, terminals })
    }

    fn has_whole_amounts(&self) -> bool {
        let supplies = self.file.supplies.iter().map(|supply| &supply.amount);
        self.file.graph.edge_weights().all(|capacity| capacity.to_u128().is_some())
            && supplies
                .chain(&self.file.lower_bounds)
                .chain(&self.options.amount)
                .all(|amount| amount.to_i128().is_some())
    }

    /// Prints the answer. Returns false if these types do not hold the file's numbers, or the answer.
    fn answer<C: Exact, K: Exact>(&self, output: &mut dyn Write) -> Outcome<bool> {
        let Some(Problem::<C, K> { graph, amount }) = Problem::of(&self.file, self.options.amount) else {
            return Ok(false);
        };
        let (mut bar, solving) = (common::progress_bar(), OnceCell::new());
        let mut solver = graph.cost_solver().on_progress(|progress| {
            solving.get_or_init(Instant::now);
            bar(progress)
        });
        if let Some(engine) = self.options.engine {
            solver = solver.engine(engine);
        }
        if self.options.surplus {
            solver = solver.supplies_as_limits();
        }
        let upper = |edge: EdgeReference<Link<C, K>>| edge.weight().upper;
        let cost = |edge: EdgeReference<Link<C, K>>| edge.weight().cost;
        let bounds = |edge: EdgeReference<Link<C, K>>| edge.weight().lower..=upper(edge);
        let role = |supply: C| if supply < C::zero() { Role::Demand(-supply) } else { Role::Supply(supply) };

        let start = Instant::now();
        let answer = match (self.terminals, amount) {
            (None, _) => solver
                .min_cost_flow(bounds, cost, |node| role(graph[node]))
                .map(|outcome| Answer::Supplied(outcome, None)),
            (Some([source, sink]), _)
                if source != sink && graph.edge_weights().any(|link| !link.lower.is_zero()) =>
            {
                largest_value(&graph, [source, sink], amount.unwrap_or(C::UNLIMITED)).and_then(|largest| {
                    let value = match largest {
                        Ok(value) => value,
                        Err(obstacle) => return Ok(Answer::Blocked(obstacle)),
                    };
                    let supply = |node| {
                        if node == source {
                            value
                        } else if node == sink {
                            -value
                        } else {
                            C::zero()
                        }
                    };
                    let outcome = solver.min_cost_flow(bounds, cost, |node| role(supply(node)))?;
                    Ok(Answer::Supplied(outcome, Some(value)))
                })
            }
            (Some([source, sink]), None) => {
                solver.min_cost_max_flow(source, sink, upper, cost).map(Answer::Between)
            }
            (Some([source, sink]), Some(limit)) => {
                solver.min_cost_flow_up_to(source, sink, limit, upper, cost).map(Answer::Between)
            }
        };
        let end = Instant::now();
        drop(bar);
        let solving = *solving.get_or_init(|| end);
        let seconds = [solving - start, end - solving].map(|time| time.as_secs_f64());
        match answer {
            Err(Error::Overflow { .. }) => return Ok(false),
            Err(error) => return Err(common::with_names(error, &self.file.graph).into()),
            Ok(Answer::Blocked(obstacle)) => return Err(self.explain(&obstacle).into()),
            Ok(Answer::Between(flow)) => self.print(&flow, Some(flow.value()), seconds, output)?,
            Ok(Answer::Supplied(outcome, value)) => match (outcome.flow(), outcome.obstacle()) {
                (Some(flow), _) => self.print(flow, value, seconds, output)?,
                (_, obstacle) => return Err(self.explain(obstacle.expect("there is no flow")).into()),
            },
        }
        Ok(true)
    }

    fn print<C: Exact, K: Exact>(
        &self,
        flow: &MinCostFlow<NodeIndex, EdgeIndex, C, K>,
        value: Option<C>,
        [snapshot_seconds, solve_seconds]: [f64; 2],
        output: &mut dyn Write,
    ) -> Outcome {
        let (names, cost, stats) = (&self.file.graph, flow.cost(), flow.stats());
        if let Some(value) =
            value.filter(|&value| self.options.amount.and_then(C::of).is_some_and(|amount| value < amount))
        {
            common::tell(&format!("note: only {value} of the amount fits"));
        }
        if self.options.flows {
            let rows = flow.edge_flows().map(|edge| {
                [
                    guard_formulas(&names[edge.source]),
                    guard_formulas(&names[edge.target]),
                    edge.amount.to_string(),
                ]
            });
            common::tell(&format!("Least cost: {cost}"));
            return common::write_csv(output, ["source", "target", "flow"], rows);
        } else if self.options.json {
            let (cost, value) = (common::json_number(cost), value.map(common::json_number));
            return common::write_json(
                output,
                &Report { cost, value, snapshot_seconds, solve_seconds, stats },
            );
        }
        writeln!(output, "Least cost: {cost}")?;
        if let Some((value, [source, sink])) = value.zip(self.terminals) {
            writeln!(
                output,
                "Flow from {} to {}: {value}",
                terminal_text(&names[source]),
                terminal_text(&names[sink])
            )?;
        }
        writeln!(
            output,
            "{} nodes, {} edges, engine {}\n\nEdges with flow:",
            names.node_count(),
            names.edge_count(),
            stats.engine
        )?;
        let mut used = flow.edge_flows().filter(|edge| !edge.amount.is_zero());
        for edge in used.by_ref().take(self.options.rows.limit(SHOWN)) {
            let [source, target] = [edge.source, edge.target].map(|node| terminal_text(&names[node]));
            writeln!(output, "{:>8}  {source} -> {target}", edge.amount)?;
        }
        match used.count() {
            0 => Ok(()),
            more => Ok(writeln!(output, "     ...  and {more} more; --all prints them")?),
        }
    }

    fn explain<C: Display>(
        &self,
        Obstacle { nodes, has_surplus, amount, .. }: &Obstacle<NodeIndex, C>,
    ) -> String {
        let shown: Vec<&str> =
            nodes.iter().take(self.options.rows.limit(SHOWN)).map(|&node| &*self.file.graph[node]).collect();
        let more = if shown.len() < nodes.len() {
            format!(" and {} more", nodes.len() - shown.len())
        } else {
            String::new()
        };
        let trouble =
            if *has_surplus { "more supply than can leave it" } else { "more demand than can reach it" };
        let may_keep = *has_surplus && self.terminals.is_none() && !self.options.surplus;
        let hint = if may_keep { "; --surplus lets supplies stay unused" } else { "" };
        format!(
            "no flow meets the supplies, demands and bounds: the set of nodes {{{}{more}}} has {amount} {trouble}{hint}",
            shown.join(", ")
        )
    }
}

enum Answer<C, K> {
    /// With the value, if there are terminals.
    Supplied(Feasibility<MinCostFlow<NodeIndex, EdgeIndex, C, K>, NodeIndex, C>, Option<C>),
    Blocked(Obstacle<NodeIndex, C>),
    Between(MinCostMaxFlow<NodeIndex, EdgeIndex, C, K>),
}

#[derive(Serialize)]
struct Report<'a> {
    cost: Box<RawValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<Box<RawValue>>,
    snapshot_seconds: f64,
    solve_seconds: f64,
    stats: &'a CostStats,
}

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let question = Question::read(options)?;
        let has_whole_costs = question.file.costs.iter().all(|cost| cost.to_i128().is_some());
        // Whole numbers that overflow must not go on to floats, which would round the answer.
        let is_answered = match (question.has_whole_amounts(), has_whole_costs) {
            (true, true) => question.answer::<i64, i64>(output)? || question.answer::<i128, i128>(output)?,
            (true, false) => question.answer::<i128, f64>(output)?,
            (false, _) => question.answer::<f64, f64>(output)?,
        };
        if is_answered {
            Ok(())
        } else {
            Err("the numbers or the total cost fit neither 128-bit integers nor floats exactly".into())
        }
    })
}
