//! Bipartite assignment: gives jobs to the machines that they prefer, and explains why one job is left over.

use petgraph::graphmap::UnGraphMap;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;

/// Each machine, with how many jobs it has time for.
const MACHINES: [(&str, u32); 3] = [("lathe", 2), ("mill", 1), ("printer", 2)];

/// Each job, with the machines that can do it, the preferred one first.
const JOBS: [(&str, &[&str]); 5] = [
    ("axle", &["lathe"]),
    ("bolt", &["lathe", "mill"]),
    ("bracket", &["printer", "mill"]),
    ("bushing", &["lathe"]),
    ("gear", &["mill"]),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Node {
    Job(&'static str),
    /// A machine's time for one job.
    Shift(&'static str, u32),
}

impl Node {
    fn is_job(self) -> bool {
        matches!(self, Self::Job(_))
    }

    fn name(self) -> &'static str {
        let (Self::Job(name) | Self::Shift(name, _)) = self;
        name
    }
}

fn main() -> Result<(), Error> {
    // An edge's weight is the machine's place among the job's preferences.
    let mut graph = UnGraphMap::<Node, usize>::new();
    for (job, machines) in JOBS {
        for (machine, time) in MACHINES {
            if let Some(place) = machines.iter().position(|&wanted| wanted == machine) {
                graph.extend((0..time).map(|shift| (Node::Job(job), Node::Shift(machine, shift), place)));
            }
        }
    }

    // Without preferences, `bipartite_matching` would do.
    let matching = graph.min_cost_matching(Node::is_job, |(_, _, &place)| place)?;
    println!(
        "{} of {} jobs can be done, {} places from their first choices in all:",
        matching.len(),
        JOBS.len(),
        matching.cost()
    );
    for pair in matching.pairs() {
        println!("  {} on the {}", pair.left.name(), pair.right.name());
    }

    // Hall's theorem: the jobs outside the cover can use only the shifts in it, and those are too few.
    let cover: Vec<Node> = matching.vertex_cover().collect();
    let jobs: Vec<&str> =
        graph.nodes().filter(|node| node.is_job() && !cover.contains(node)).map(Node::name).collect();
    let mut machines: Vec<&str> =
        cover.iter().filter(|node| !node.is_job()).map(|node| node.name()).collect();
    machines.dedup();
    println!("No more, because {jobs:?} all depend on {machines:?}.");
    Ok(())
}
