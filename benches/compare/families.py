"""Seeded max-flow instance families, written as DIMACS files. Prints their paths.

usage: families.py DIR [--seed N] [--scale X] SET_OR_FAMILY ...

Names that start with `unit-` have capacity 1 on every arc, and those with `cost-` have costs.
`--scale` multiplies the arc count.
"""

import argparse
import pathlib

import applied
import classic
import costs
import cuts
import extremes
import numpy as np
import random_kinds
from network import CostNetwork, Network

SETS = {
    "classic": classic.FAMILIES,
    "applied": applied.FAMILIES,
    "random": random_kinds.FAMILIES,
    "extremes": extremes.FAMILIES,
    "costs": costs.FAMILIES,
    "assignments": costs.ASSIGNMENTS,
    "cuts": cuts.FAMILIES,
}
BY_NAME = {build.__name__.replace("_", "-"): build for builds in SETS.values() for build in builds}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=pathlib.Path)
    parser.add_argument("names", nargs="+", choices=[*SETS, *BY_NAME])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1.0)
    args = parser.parse_intermixed_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for asked in args.names:
        for name, build in BY_NAME.items():
            if name == asked or build in SETS.get(asked, ()):
                has_costs = name.startswith("cost-")
                path = args.folder / (name + (".min" if has_costs else ".max"))
                if not path.exists():
                    network = CostNetwork() if has_costs else Network()
                    build(network, np.random.default_rng(args.seed), args.scale)
                    # An interrupted run must leave no file that looks whole.
                    network.write(args.folder / "unfinished")
                    (args.folder / "unfinished").rename(path)
                print(path)
