# A user's project in a scratch folder, which becomes the working directory. Source this from the repository's root.
root=${CRATE:-$PWD}
calls=$PWD/benches/builds/calls.txt
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${USER_TARGET_DIR:-$scratch/target}
cargo new --quiet --vcs none "$scratch/user"
cd "$scratch/user"
cargo add --quiet petgraph@0.8
cargo add --quiet petgraph-balanced-flow --no-default-features --path "$root"

# program TYPE: a `main` that prints each expression on standard input, with capacities of that type
program() {
  cat <<RUST
#![allow(unused)]
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph_balanced_flow::{Error, Role, most_one_sided_cut, prelude::*};

fn main() -> Result<(), Error> {
    let (s, t, one) = (NodeIndex::<u32>::new(0), NodeIndex::<u32>::new(2), 1 as $1);
    let graph = DiGraph::<(), $1>::from_edges([(0, 1, one), (1, 2, one)]);
    let capacity = |edge: EdgeReference<'_, $1>| *edge.weight();
$(sed 's/.*/    println!("{:?}", &);/')
    Ok(())
}
RUST
}
