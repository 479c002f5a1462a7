//! Finds the one-way bottlenecks of a street network from its balancing weights alone.
//!
//! Where many streets lead into a district and few lead out, balancing lifts the district. The
//! streets that fall the farthest are the few ways out, which all returning traffic must share.

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, most_one_sided_cut};

/// The column and row of a crossing.
type Crossing = (u8, u8);

/// A grid of two-way streets. A river between columns 3 and 4 has six bridges: five lead east, and
/// one leads west.
fn town() -> DiGraphMap<Crossing, ()> {
    let mut streets = DiGraphMap::new();
    for here @ (x, y) in (0..8).flat_map(|x| (0..6).map(move |y| (x, y))) {
        for there in [(x + 1, y), (x, y + 1)].into_iter().filter(|&(x, y)| x < 8 && y < 6) {
            let is_bridge = x == 3 && there.0 == 4;
            if !is_bridge || y != 2 {
                streets.add_edge(here, there, ());
            }
            if !is_bridge || y == 2 {
                streets.add_edge(there, here, ());
            }
        }
    }
    streets
}

fn main() -> Result<(), Error> {
    let streets = town();
    let balance = streets.balancer().imbalance(1.01).run()?;
    let height = |crossing| balance.potential(crossing).expect("a crossing of the town");
    let mut falls: Vec<_> =
        streets.all_edges().map(|(from, to, _)| (height(from) - height(to), from, to)).collect();
    falls.sort_by(|a, b| b.0.total_cmp(&a.0));

    println!("The streets that fall the farthest:");
    for (fall, from, to) in &falls[..3] {
        println!("{fall:6.2}  {from:?} -> {to:?}");
    }
    if let Some(cut) = most_one_sided_cut(&streets, |_| 1.0)? {
        let (district, out, back) = (cut.nodes.len(), cut.weight_out, cut.weight_in);
        println!("The most one-sided district has {district} crossings, {out} streets out and {back} back.");
    }
    Ok(())
}
