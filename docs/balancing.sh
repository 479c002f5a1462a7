#!/usr/bin/env bash
# Draws docs/balancing.svg from the `balance` example's output. Needs Graphviz.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

printf '%s\n' 'a b' 'b a' 'c d' 'd c' 'a c' 'a d' 'b c' 'b d' 'c b' >"$scratch/edges"
# draw NAME IMBALANCE CAPTION SED_SCRIPT
draw() {
  cargo run --quiet --release --example balance -- "$scratch/edges" --imbalance "$2" --dot "$scratch/$1" >/dev/null
  sed -i -e "$4" -e "s/^digraph {/digraph { subgraph cluster_$1 { label=\"$3\"; color=white/" -e '$s/}/}}/' "$scratch/$1"
  dot -Grankdir=BT -Gnewrank=true -Gfontname=sans-serif -Nfontname=sans-serif -Nshape=circle -Nwidth=0.35 -Nheight=0.3 -Granksep=0.15 -Gnodesep=0.5 \
    -Earrowsize=0.6 "$scratch/$1" >"$scratch/$1.laid-out"
}
# A loose target leaves every potential at 0. Without its levels, that drawing can spread out.
draw before 100 'Before: 4 edges up, 1 down' '/rank=same/d; /level/d; s/, constraint=false//'
draw after 1.01 'After: equal weight both ways' ''
gvpack -array_i2 -m30 "$scratch"/{before,after}.laid-out 2>/dev/null | neato -n2 -Tsvg >docs/balancing.svg
