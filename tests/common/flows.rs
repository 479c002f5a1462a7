//! Checks a flow against its graph, with no second solver.
//!
//! Ids become positions in sorted lists at once, so the checks are compiled once for all types of graph.

use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::{Capacity, Flow, InputGraph, MaxFlow};

/// A graph with whole capacities.
pub struct Problem<N, E> {
    /// Both are sorted.
    nodes: Vec<N>,
    pub edges: Vec<E>,
    plain: Plain,
}

struct Plain {
    node_count: usize,
    edges: Vec<Amount>,
    directed: bool,
    sources: Vec<usize>,
    sinks: Vec<usize>,
}

/// The capacity of an edge, or its flow the way it runs.
#[derive(Clone, Copy, Debug, Default)]
struct Amount {
    from: usize,
    to: usize,
    amount: i128,
}

struct Path {
    nodes: Vec<usize>,
    edges: Vec<usize>,
    amount: i128,
}

fn whole<C: Capacity>(amount: C) -> i128 {
    assert_eq!(amount.to_f64().unwrap().fract(), 0.0);
    amount.to_i128().unwrap()
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

fn positions<T: Ord>(all: &[T], some: &[T]) -> Vec<usize> {
    some.iter().map(|item| all.binary_search(item).unwrap()).collect()
}

impl<N: Copy + Ord, E: Copy + Ord> Problem<N, E> {
    pub fn new<G>(graph: G, sources: &[N], sinks: &[N], capacity: impl Fn(G::EdgeRef) -> i128) -> Self
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let edges =
            graph.edge_references().map(|edge| (edge.id(), [edge.source(), edge.target()], capacity(edge)));
        Self::of_lists(
            graph.node_identifiers().collect(),
            edges.collect(),
            graph.is_directed(),
            [sources, sinks],
        )
    }

    fn of_lists(nodes: Vec<N>, listed: Vec<(E, [N; 2], i128)>, directed: bool, terminals: [&[N]; 2]) -> Self {
        let (nodes, edges) = (sorted(nodes), sorted(listed.iter().map(|edge| edge.0).collect()));
        let [sources, sinks] = terminals.map(|set| positions(&nodes, set));
        let plain = Plain { node_count: nodes.len(), edges: Vec::new(), directed, sources, sinks };
        let mut problem = Self { nodes, edges, plain };
        problem.plain.edges = problem.by_edge(&listed);
        problem
    }

    fn by_edge(&self, listed: &[(E, [N; 2], i128)]) -> Vec<Amount> {
        let mut amounts = vec![None; self.edges.len()];
        for &(id, ends, amount) in listed {
            let [from, to] = ends.map(|node| self.nodes.binary_search(&node).unwrap());
            amounts[self.edges.binary_search(&id).unwrap()] = Some(Amount { from, to, amount });
        }
        amounts.into_iter().map(Option::unwrap).collect()
    }

    pub fn capacity(&self, edge: E) -> i128 {
        self.plain.edges[self.edges.binary_search(&edge).unwrap()].amount
    }

    pub fn retain_edges(&mut self, keeps: &dyn Fn(E) -> bool) {
        let mut ids = self.edges.iter();
        self.plain.edges.retain(|_| keeps(*ids.next().unwrap()));
        self.edges.retain(|&id| keeps(id));
    }

    fn flows<C: Capacity>(&self, flow: &Flow<N, E, C>) -> Vec<Amount> {
        assert_eq!(flow.edge_flows().len(), self.edges.len());
        let listed = flow.edge_flows().map(|edge| {
            assert!(flow.edge_flow(edge.id) == Some(edge));
            (edge.id, [edge.source, edge.target], whole(edge.amount))
        });
        self.by_edge(&listed.collect::<Vec<_>>())
    }

    fn paths<C: Capacity>(&self, flow: &Flow<N, E, C>) -> Vec<Path> {
        let paths = flow.paths().map(|path| Path {
            nodes: positions(&self.nodes, path.nodes()),
            edges: positions(&self.edges, path.edges()),
            amount: whole(path.amount()),
        });
        paths.collect()
    }

    /// Capacity, conservation, and paths. Returns whether the paths use up all the flow.
    pub fn check_flow<C: Capacity>(&self, flow: &Flow<N, E, C>) -> bool {
        self.plain.check_flow(self.flows(flow), &self.paths(flow), whole(flow.value()))
    }

    /// Also that the cut has the flow's value, and is what the sources reach in the residual graph.
    pub fn check_maximum<C: Capacity>(&self, flow: &MaxFlow<N, E, C>) {
        let (flows, value, cut) = (self.flows(flow), whole(flow.value()), flow.min_cut());
        let side = positions(&self.nodes, &cut.source_side().collect::<Vec<N>>());
        self.plain.check_cut(&flows, side, positions(&self.edges, &cut.edges().collect::<Vec<E>>()), value);
        self.plain.check_flow(flows, &self.paths(flow), value);
        let holds = |&node: &usize| cut.contains(self.nodes[node]);
        assert!(self.plain.sources.iter().all(holds) && !self.plain.sinks.iter().any(holds));
    }

    /// The value by petgraph's `ford_fulkerson`, on a plain directed copy.
    pub fn ford_fulkerson(&self) -> i128 {
        self.plain.ford_fulkerson()
    }
}

impl Plain {
    fn check_flow(&self, mut flows: Vec<Amount>, paths: &[Path], value: i128) -> bool {
        let mut surplus = vec![0; self.node_count];
        for (edge, &Amount { from, to, amount }) in self.edges.iter().zip(&flows) {
            assert!(
                (from, to) == (edge.from, edge.to) || !self.directed && (to, from) == (edge.from, edge.to)
            );
            assert!(
                (0..=edge.amount).contains(&amount) && (from != to || amount == 0),
                "{amount} on {edge:?}"
            );
            assert!(amount == 0 || !self.sources.contains(&to) && !self.sinks.contains(&from));
            surplus[to] += amount;
            surplus[from] -= amount;
        }
        let mut total =
            |nodes: &[usize]| nodes.iter().map(|&node| std::mem::take(&mut surplus[node])).sum::<i128>();
        assert_eq!((-total(&self.sources), total(&self.sinks)), (value, value));
        assert!(surplus.iter().all(|&surplus| surplus == 0), "not conserved: {surplus:?}");

        // By node, the last path that it was on.
        let mut last_path = vec![usize::MAX; self.node_count];
        for (number, Path { nodes, edges, amount }) in paths.iter().enumerate() {
            assert!(
                *amount > 0 && self.sources.contains(&nodes[0]) && self.sinks.contains(&nodes[edges.len()])
            );
            let is_new = |&node: &usize| std::mem::replace(&mut last_path[node], number) != number;
            assert!(nodes.len() == edges.len() + 1 && nodes.iter().all(is_new), "not simple: {nodes:?}");
            for (&edge, step) in edges.iter().zip(nodes.windows(2)) {
                assert_eq!([flows[edge].from, flows[edge].to], step);
                flows[edge].amount -= amount;
            }
        }
        assert_eq!(paths.iter().map(|path| path.amount).sum::<i128>(), value);
        assert!(flows.iter().all(|left| left.amount >= 0));
        flows.iter().all(|left| left.amount == 0)
    }

    fn check_cut(&self, flows: &[Amount], side: Vec<usize>, cut_edges: Vec<usize>, value: i128) {
        let mut residual = vec![Vec::new(); self.node_count];
        for (edge, &Amount { from, to, amount }) in self.edges.iter().zip(flows) {
            if amount < edge.amount {
                residual[from].push(to);
            }
            if amount > 0 || !self.directed && edge.amount > 0 {
                residual[to].push(from);
            }
        }
        let (mut is_reached, mut stack) = (vec![false; self.node_count], self.sources.clone());
        while let Some(node) = stack.pop() {
            is_reached[node] = true;
            stack.append(&mut residual[node]);
        }
        assert!(sorted(side).into_iter().eq((0..self.node_count).filter(|&node| is_reached[node])));

        let leaves = |from: usize, to: usize| is_reached[from] && !is_reached[to];
        let crosses = |&edge: &usize| {
            let Amount { from, to, .. } = self.edges[edge];
            leaves(from, to) || !self.directed && leaves(to, from)
        };
        let crossing: Vec<usize> = (0..self.edges.len()).filter(crosses).collect();
        assert_eq!(sorted(cut_edges), crossing);
        assert_eq!(crossing.iter().map(|&edge| self.edges[edge].amount).sum::<i128>(), value);
    }

    fn ford_fulkerson(&self) -> i128 {
        let mut graph = petgraph::graph::DiGraph::<(), u128>::new();
        let (source, sink) = (graph.add_node(()), graph.add_node(()));
        let mut nodes: Vec<_> = (0..self.node_count).map(|_| graph.add_node(())).collect();
        self.sources.iter().for_each(|&node| nodes[node] = source);
        self.sinks.iter().for_each(|&node| nodes[node] = sink);
        for edge in self.edges.iter().filter(|edge| nodes[edge.from] != nodes[edge.to]) {
            graph.add_edge(nodes[edge.from], nodes[edge.to], edge.amount as u128);
            if !self.directed {
                graph.add_edge(nodes[edge.to], nodes[edge.from], edge.amount as u128);
            }
        }
        petgraph::algo::ford_fulkerson(&graph, source, sink).0 as i128
    }
}
