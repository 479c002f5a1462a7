"""A network under construction, and its DIMACS file."""

import numpy as np


class Network:
    """Arcs gathered in batches. Node 0 is the source and node 1 the sink."""

    def __init__(self):
        self.node_count = 2
        self.batches = []
        self.is_sorted = True

    def nodes(self, *shape):
        count = int(np.prod(shape))
        self.node_count += count
        return np.arange(self.node_count - count, self.node_count).reshape(shape)

    def arcs(self, tails, heads, capacities=1):
        batch = np.stack([a.ravel() for a in np.broadcast_arrays(tails, heads, capacities)], 1)
        self.batches.append(batch[(batch[:, 0] != batch[:, 1]) & (batch[:, 2] > 0)].astype(np.int64))

    def write(self, path):
        arcs = np.concatenate(self.batches)
        if self.is_sorted:
            arcs = arcs[np.argsort(arcs[:, 0], kind="stable")]
        arcs = arcs + [1, 1, 0]
        with open(path, "w") as out:
            out.write(f"p max {self.node_count} {len(arcs)}\nn 1 s\nn 2 t\n")
            for start in range(0, len(arcs), 1 << 16):
                rows = arcs[start : start + (1 << 16)]
                out.write("a %d %d %d\n" * len(rows) % tuple(rows.ravel().tolist()))


class CostNetwork(Network):
    """Arcs with costs, and nodes with supplies. It has no source or sink."""

    def __init__(self):
        super().__init__()
        self.node_count, self.supplied, self.amounts = 0, [], []

    def arcs(self, tails, heads, capacities, costs):
        batch = np.stack([a.ravel() for a in np.broadcast_arrays(tails, heads, capacities, costs)], 1)
        self.batches.append(batch[batch[:, 0] != batch[:, 1]].astype(np.int64))

    def supply(self, nodes, amounts):
        """A demand is negative."""
        nodes, amounts = np.broadcast_arrays(nodes, amounts)
        self.supplied += nodes.ravel().tolist()
        self.amounts += amounts.ravel().tolist()

    def write(self, path):
        arcs, supplies = np.concatenate(self.batches), np.bincount(np.array(self.supplied, int), self.amounts)
        with open(path, "w") as out:
            print("p min", self.node_count, len(arcs), file=out)
            out.writelines(f"n {node} {int(amount)}\n" for node, amount in enumerate(supplies, 1) if amount)
            out.writelines(f"a {tail + 1} {head + 1} 0 {capacity} {cost}\n" for tail, head, capacity, cost in arcs.tolist())


def dense_block(net, rng, tails, heads, density):
    rows, columns = np.nonzero(rng.random((len(tails), len(heads))) < density)
    net.arcs(tails[rows], heads[columns])
