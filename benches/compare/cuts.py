"""Graphs of about a million edges whose global minimum cut is no single node.

In a name that starts with `un-`, each arc stands for an undirected edge. The terminals mean nothing here.
"""

import numpy as np


def all_nodes(net, *shape):
    net.node_count = 0
    return net.nodes(*shape)


def expander(net, rng, nodes, degree, capacities=lambda count: 1):
    """Random cycles through all nodes."""
    for _ in range(degree):
        order = rng.permutation(nodes)
        net.arcs(order, np.roll(order, 1), capacities(len(order)))


def join(net, rng, tails, heads, count):
    net.arcs(rng.choice(tails.ravel(), count), rng.choice(heads.ravel(), count))


def un_clusters(net, rng, scale, across=7):
    halves = all_nodes(net, 2, int(50_000 * scale))
    for half in halves:
        expander(net, rng, half, 10)
    join(net, rng, *halves, across)


def un_close_call(net, rng, scale):
    """The cut is only one below every degree."""
    un_clusters(net, rng, scale, 19)


def un_tori(net, rng, scale):
    side = int(500 * scale**0.5)
    tori = all_nodes(net, 2, side, side)
    for axis in (1, 2):
        net.arcs(tori, np.roll(tori, 1, axis))
    join(net, rng, *tori, 3)


def un_honeycombs(net, rng, scale):
    side = 2 * int(288 * scale**0.5)
    tori = all_nodes(net, 2, side, side)
    has_rung = np.add.outer(np.arange(side), np.arange(side)) % 2 == 0
    net.arcs(tori, np.roll(tori, 1, 2))
    net.arcs(tori[:, has_rung], np.roll(tori, 1, 1)[:, has_rung])
    join(net, rng, *tori, 2)


def un_weighted_grid(net, rng, scale):
    """Random capacities, and one patch that hangs by light edges."""
    side = int(700 * scale**0.5)
    grid = all_nodes(net, side, side)
    in_patch = np.zeros(grid.size, bool)
    in_patch[grid[side // 3 : side // 3 + 8, side // 2 : side // 2 + 8]] = True
    for tails, heads in ((grid[1:], grid[:-1]), (grid[:, 1:], grid[:, :-1])):
        net.arcs(tails, heads, np.where(in_patch[tails] != in_patch[heads], 1, rng.integers(20, 100, tails.shape)))


def un_ring_of_clusters(net, rng, scale):
    clusters = all_nodes(net, int(1000 * scale), 100)
    for cluster, following in zip(clusters, np.roll(clusters, 1, 0)):
        expander(net, rng, cluster, 10)
        join(net, rng, cluster, following, rng.integers(5, 12))


def un_cores(net, rng, scale):
    """Communities with heavy-tailed degrees, as in the core of a social network."""
    communities = all_nodes(net, 8, int(10_000 * scale))
    for index, nodes in enumerate(communities):
        expander(net, rng, nodes, 6)
        net.arcs(np.repeat(nodes, 6), nodes[(rng.random(6 * len(nodes)) ** 3 * len(nodes)).astype(int)])
        join(net, rng, nodes, communities[index // 2], 9 + index)


def di_clusters(net, rng, scale):
    halves = all_nodes(net, 2, int(50_000 * scale))
    for half in halves:
        expander(net, rng, half, 10, lambda count: rng.integers(1, 10, count))
    join(net, rng, *halves, 500)
    join(net, rng, *halves[::-1], 9)


def di_grid(net, rng, scale):
    """Two-way streets with unequal capacities, and a river with few bridges."""
    side = int(500 * scale**0.5)
    banks = all_nodes(net, 2, side // 2, side)
    for tails, heads in ((banks[:, 1:], banks[:, :-1]), (banks[:, :, 1:], banks[:, :, :-1])):
        net.arcs(tails, heads, rng.integers(10, 100, tails.shape))
        net.arcs(heads, tails, rng.integers(10, 100, tails.shape))
    join(net, rng, banks[0, -1], banks[1, 0], 15)
    join(net, rng, banks[1, 0], banks[0, -1], 18)


def di_ring(net, rng, scale):
    """Layers in a ring. Every arc leads on to the next layer, and one layer is a neck."""
    layers = all_nodes(net, int(2000 * scale), 100)
    for _ in range(5):
        net.arcs(layers[:-1], rng.permuted(layers[1:], axis=1), rng.integers(30, 100, layers[1:].shape))
    net.arcs(layers[-1], layers[0], 1000)
    neck = net.nodes(2, 100)
    for half in neck:
        expander(net, rng, half, 3, lambda count: 100)
    net.arcs(layers[0], neck[0], 100)
    net.arcs(neck[0], neck[1], 1)
    net.arcs(neck[1], layers[len(layers) // 2], 100)


def di_tori(net, rng, scale):
    """One-way streets on two tori."""
    un_tori(net, rng, scale)
    join(net, rng, np.arange(net.node_count // 2, net.node_count), np.arange(net.node_count // 2), 1)


FAMILIES = [un_clusters, un_close_call, un_tori, un_honeycombs, un_weighted_grid, un_ring_of_clusters, un_cores]
FAMILIES += [di_clusters, di_grid, di_ring, di_tori]
