//! Bipartite assignment: gives jobs to machines, and explains why one job is left over.

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;

/// Each machine, with how many jobs it has time for.
const MACHINES: [(&str, u32); 3] = [("lathe", 2), ("mill", 1), ("printer", 2)];

/// Each job, with the machines that can do it.
const JOBS: [(&str, &[&str]); 5] = [
    ("axle", &["lathe"]),
    ("bolt", &["lathe", "mill"]),
    ("bracket", &["mill", "printer"]),
    ("bushing", &["lathe"]),
    ("gear", &["mill"]),
];

fn main() -> Result<(), Error> {
    let mut graph = DiGraphMap::<&str, u32>::new();
    for (job, machines) in JOBS {
        graph.add_edge("to do", job, 1);
        // More than a job can use, so that the minimum cut never runs here.
        graph.extend(machines.iter().map(|&machine| (job, machine, 2)));
    }
    graph.extend(MACHINES.map(|(machine, time)| (machine, "done", time)));

    let flow = graph.max_flow("to do", "done", |(_, _, &capacity)| capacity)?;
    println!("{} of {} jobs can be done:", flow.value(), JOBS.len());
    for path in flow.paths() {
        println!("  {} on the {}", path.nodes()[1], path.nodes()[2]);
    }

    // Hall's theorem: the source side of the cut is a set of jobs with too little machine time.
    let is_short = |name: &&str| flow.min_cut().contains(name);
    let jobs: Vec<&str> = JOBS.iter().map(|job| job.0).filter(is_short).collect();
    let machines: Vec<&str> = MACHINES.iter().map(|machine| machine.0).filter(is_short).collect();
    println!("No more, because {jobs:?} all depend on {machines:?}.");
    Ok(())
}
