//! Dense unit networks with many small or one-sided cuts: the hard cases for balanced sampling.

use std::ops::Range;

use super::families::{Builder, Family, family, sized};

pub const DENSE_FAMILIES: [Family; 12] = [
    family("unit-band", band),
    family("unit-back-path", back_path),
    family("unit-many-one-way", many_one_way),
    family("unit-half-graph", half_graph),
    family("unit-multigrid", multigrid),
    family("unit-wide-cut", wide_cut),
    family("unit-geometric", geometric),
    family("unit-tournament", tournament),
    family("unit-layers", layers),
    family("unit-hubs", hubs),
    family("unit-narrowing", narrowing),
    family("unit-clique-grid", clique_grid),
];

fn repeat(b: &mut Builder, tail: u32, head: u32, copies: u32) {
    for _ in 0..copies {
        b.edge(tail, head, 1);
    }
}

/// Joins the source to the first `count` of `nodes`, and the last `count` to the sink.
fn feed(b: &mut Builder, nodes: &Range<u32>, count: u32, copies: u32) {
    for offset in 0..count {
        repeat(b, 0, nodes.start + offset, copies);
        repeat(b, nodes.end - 1 - offset, 1, copies);
    }
}

fn pairs(nodes: &Range<u32>) -> impl Iterator<Item = (u32, u32)> + use<> {
    let Range { start, end } = *nodes;
    (start..end).flat_map(move |low| (low + 1..end).map(move |high| (low, high)))
}

fn span(clusters: &[Range<u32>]) -> Range<u32> {
    clusters[0].start..clusters[clusters.len() - 1].end
}

/// Nodes in a row, joined both ways when less than 60 apart.
fn band(b: &mut Builder, scale: f64) {
    let nodes = b.nodes(sized(2000, scale, 1).max(300));
    for node in nodes.clone() {
        b.block(
            &(node..node + 1),
            &(node.saturating_sub(59).max(nodes.start)..nodes.end.min(node + 60)),
            1.0,
        );
    }
    feed(b, &nodes, 100, 30);
}

/// Every backward arc, and forward hops of up to 5.
fn back_path(b: &mut Builder, scale: f64) {
    let nodes = b.nodes(sized(700, scale, 2));
    for (low, high) in pairs(&nodes) {
        b.edge(high, low, 1);
        b.edge(low, high, (high - low <= 5).into());
    }
    feed(b, &nodes, 5, 5);
}

/// Cliques in a row, with 10 arcs forward and all back.
fn many_one_way(b: &mut Builder, scale: f64) {
    let cliques: Vec<Range<u32>> = (0..sized(200, scale, 1)).map(|_| b.nodes(40)).collect();
    for clique in &cliques {
        b.block(clique, clique, 1.0);
    }
    for pair in cliques.windows(2) {
        b.random_edges(&pair[0], &pair[1], 10);
        b.block(&pair[1], &pair[0], 1.0);
    }
    feed(b, &span(&cliques), 40, 1);
}

/// A dense bipartite graph with one perfect matching.
fn half_graph(b: &mut Builder, scale: f64) {
    let size = sized(1000, scale, 2);
    let nodes = b.nodes(2 * size);
    for left in nodes.start..nodes.start + size {
        b.block(&(left..left + 1), &(left + size..nodes.end), 1.0);
    }
    feed(b, &nodes, size, 1);
}

/// A grid with up to 39 parallel arcs each way.
fn multigrid(b: &mut Builder, scale: f64) {
    let side = sized(70, scale, 2);
    let (nodes, neighbours) = b.lattice(side, 2);
    for (tail, head) in neighbours.into_iter().flat_map(|(u, v)| [(u, v), (v, u)]) {
        let copies = b.pick(&(1..40));
        repeat(b, tail, head, copies);
    }
    feed(b, &nodes, side, 40);
}

/// Two dense cores with far more arcs between them than one sample holds.
fn wide_cut(b: &mut Builder, scale: f64) {
    let size = sized(1000, scale, 2);
    let cores = [b.nodes(size), b.nodes(size)];
    for (here, there) in [(0, 1), (1, 0)] {
        b.block(&cores[here], &cores[here], 0.3);
        b.block(&cores[here], &cores[there], 0.03);
    }
    feed(b, &span(&cores), size, size / 20);
}

/// Points in a square, joined when near. Arcs towards the sink are the rarer.
fn geometric(b: &mut Builder, scale: f64) {
    let size = sized(3000, scale, 1);
    let nodes = b.nodes(size);
    let height: Vec<u32> = (0..nodes.end).map(|_| b.pick(&(0..size))).collect();
    for (left, right) in pairs(&nodes) {
        let distance =
            f64::from(right - left).hypot(height[left as usize].abs_diff(height[right as usize]).into());
        if distance.powi(2) < 40.0 * f64::from(size) {
            b.block(&(left..left + 1), &(right..right + 1), 0.2);
            b.edge(right, left, 1);
        }
    }
    feed(b, &nodes, size / 20, 10);
}

/// One arc between each two nodes. It leads towards the sink with a chance that falls with their distance.
fn tournament(b: &mut Builder, scale: f64) {
    let nodes = b.nodes(sized(900, scale, 2));
    for (low, high) in pairs(&nodes) {
        let [tail, head] = if b.pick(&(0..high - low)) < 3 { [low, high] } else { [high, low] };
        b.edge(tail, head, 1);
    }
    feed(b, &nodes, 30, 20);
}

/// Acyclic layers, with a flow that fills much of each.
fn layers(b: &mut Builder, scale: f64) {
    let layers: Vec<Range<u32>> = (0..12).map(|_| b.nodes(sized(300, scale, 2))).collect();
    for pair in layers.windows(2) {
        b.block(&pair[0], &pair[1], 0.4);
    }
    feed(b, &span(&layers), layers[0].len() as u32, 20);
}

/// Degrees that span two orders of magnitude, with parallel arcs between the hubs.
fn hubs(b: &mut Builder, scale: f64) {
    let size = sized(4000, scale, 1);
    let nodes = b.nodes(size);
    for _ in 0..80 * size {
        let [tail, head] = [(); 2].map(|()| {
            let bound = b.pick(&(nodes.start + 1..nodes.end + 1));
            let bound = b.pick(&(nodes.start + 1..bound + 1));
            b.pick(&(nodes.start..bound))
        });
        b.edge(tail, head, 1);
    }
    feed(b, &nodes, size / 4, 3);
}

/// Dense clusters in a row, with ever fewer arcs forward and ever more back.
fn narrowing(b: &mut Builder, scale: f64) {
    let clusters: Vec<Range<u32>> = (0..10).map(|_| b.nodes(sized(250, scale, 2))).collect();
    for cluster in &clusters {
        b.block(cluster, cluster, 0.5);
    }
    for (step, pair) in (0..).zip(clusters.windows(2)) {
        b.random_edges(&pair[0], &pair[1], sized(8000, scale, 1) / (1 + step * step));
        b.block(&pair[1], &pair[0], 0.05 * f64::from(step));
    }
    feed(b, &span(&clusters), clusters[0].len() as u32, 4);
}

/// A grid of cliques, with from 1 to 300 arcs each way between neighbours.
fn clique_grid(b: &mut Builder, scale: f64) {
    let side = sized(14, scale, 2) as usize;
    let cliques: Vec<Range<u32>> = (0..side * side).map(|_| b.nodes(40)).collect();
    for (position, clique) in cliques.iter().enumerate() {
        b.block(clique, clique, 1.0);
        let right = cliques.get(position + 1).filter(|_| (position + 1) % side > 0);
        for other in right.into_iter().chain(cliques.get(position + side)) {
            for (tails, heads) in [(clique, other), (other, clique)] {
                let most = b.pick(&(2..300));
                let count = b.pick(&(1..most));
                b.random_edges(tails, heads, count);
            }
        }
    }
    feed(b, &span(&cliques), 40 * side as u32, 2);
}
