"""Families shaped like the problems that people reduce to maximum flow."""

import itertools

import numpy as np
from network import dense_block
from scipy.ndimage import gaussian_filter
from scipy.spatial import KDTree

ENDLESS = 10**7


def shifted(array, offset):
    """The cells that have a neighbour at `offset`, and those neighbours."""
    steps = list(zip(offset, array.shape))
    return tuple(array[tuple(slice(max(0, way * step), size + min(0, way * step)) for step, size in steps)] for way in (-1, 1))


def smooth_field(rng, shape, grain):
    field = gaussian_filter(rng.normal(size=shape), grain)
    return field / field.std()


def roads(net, rng, scale):
    """Junctions numbered at random, each joined to its three nearest, crossed from west to east."""
    side = int(550 * scale**0.5)
    places = rng.permutation(np.indices((side, side)).reshape(2, -1).T + rng.uniform(-0.5, 0.5, (side * side, 2)))
    v = net.nodes(len(places))
    nearest = KDTree(places).query(places, 4)[1]
    ends = np.unique(np.sort(np.stack([np.repeat(nearest[:, 0], 3), nearest[:, 1:].ravel()], 1), 1), axis=0)
    lanes = rng.geometric(0.5, len(ends))
    for way in (ends.T, ends.T[::-1]):
        net.arcs(v[way[0]], v[way[1]], 700 * lanes)
    net.arcs(0, v[places[:, 0] < side / 10], 20_000)
    net.arcs(v[places[:, 0] > side * 9 / 10], 1, 20_000)


def evacuation(net, rng, scale):
    """A town over 150 steps of time. People wait or walk to the next corner, and five corners are exits."""
    v = net.nodes(150, *[int(50 * scale**0.5)] * 2)
    for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        now, later = shifted(v, (1, east, north))
        net.arcs(now, later, rng.integers(1, 12, now.shape[1:]))
    net.arcs(v[:-1], v[1:], 1000)
    net.arcs(0, v[0], rng.poisson(7, v.shape[1:]))
    net.arcs(rng.choice(v.reshape(150, -1), 5, replace=False, axis=1), 1, 1000)


def wells(net, rng, scale):
    """A grid of pipes with a few wells that never run dry, and towns that want more than the pipes carry."""
    v = net.nodes(*[int(600 * scale**0.5)] * 2)
    for offset in ((0, 1), (1, 0)):
        here, there = shifted(v, offset)
        width = rng.integers(1, 100, here.shape)
        net.arcs(here, there, width)
        net.arcs(there, here, width)
    places = rng.choice(v.ravel(), int(3200 * scale), replace=False)
    net.arcs(0, places[: len(places) // 16], ENDLESS)
    net.arcs(places[len(places) // 16 :], 1, 20)


def scheduling(net, rng, scale):
    """Preemptive jobs with release times and deadlines, on machines that barely suffice."""
    periods, jobs = net.nodes(int(5000 * scale)), net.nodes(int(20_000 * scale))
    window = rng.integers(5, 150, len(jobs))
    release = rng.integers(0, len(periods) - window)
    work = rng.integers(window, 9 * window)
    for delay in range(150):
        net.arcs(jobs[window > delay], periods[release[window > delay] + delay], 10)
    net.arcs(0, jobs, work)
    net.arcs(periods, 1, work.sum() // len(periods) + 10)


def transport(net, rng, scale):
    """Each depot may serve the 16 shops nearest to it."""
    count = int(50_000 * scale)
    depots, shops = net.nodes(count), net.nodes(count)
    served = KDTree(rng.random((count, 2))).query(rng.random((count, 2)), 16)[1]
    net.arcs(depots[:, None], shops[served], ENDLESS)
    stock, demand = rng.integers(1, 1000, (2, count))
    net.arcs(0, depots, stock)
    net.arcs(shops, 1, demand)


def line(net, rng, scale):
    """A long row of nodes, each with 16 arcs to the next 256."""
    v = net.nodes(int(64_000 * scale))
    for _ in range(16):
        net.arcs(v, np.minimum(v + rng.integers(1, 257, len(v)), v[-1]), rng.integers(1, 10_001, len(v)))
    net.arcs(0, v[:16], 160_000)
    net.arcs(v[-16:], 1, 160_000)


def dense_clusters(net, rng, scale):
    """Six dense clusters in a row, with wide cuts between them."""
    clusters = net.nodes(6, int(900 * scale**0.5))
    for here, there in itertools.product(range(6), repeat=2):
        density = {0: 0.5, 1: 0.025}.get(there - here, 0)
        capacities = rng.integers(1, 100, (clusters.shape[1],) * 2)
        net.arcs(clusters[here, :, None], clusters[there], capacities * (rng.random(capacities.shape) < density))
    net.arcs(0, clusters[0], 5000)
    net.arcs(clusters[-1], 1, 5000)


def unit_hilo(net, rng, scale):
    """After the HiLo graphs of Cherkassky, Goldberg and others: one perfect matching, among many dead ends."""
    left, right = (rng.permuted(net.nodes(128, int(600 * scale)), axis=None) for _ in range(2))
    for group, back in itertools.product((0, 1), range(6)):
        net.arcs(shifted(left, (group, -back))[0], shifted(right, (group, -back))[1])
    net.arcs(0, left)
    net.arcs(right, 1)


def unit_layers(net, rng, scale):
    """Forty dense layers, whose flow fills a large share of the arcs."""
    layers = net.nodes(40, int(400 * scale**0.5))
    for step, density in enumerate(rng.uniform(0.2, 0.6, 39)):
        dense_block(net, rng, layers[step], layers[step + 1], density)
    for _ in range(60):
        net.arcs(0, layers[0])
        net.arcs(layers[-1], 1)


def seeded(net, rng, shape, grain):
    field, v = smooth_field(rng, shape, grain), net.nodes(*shape)
    image = (field > 0) + rng.normal(0, 0.15, shape)
    for offset in np.eye(len(shape), dtype=int):
        likeness = 1 + (99 * np.exp(-8 * np.subtract(*shifted(image, offset)) ** 2)).astype(int)
        net.arcs(*shifted(v, offset), likeness)
        net.arcs(*shifted(v, -offset), likeness)
    net.arcs(0, v[field > 1.5], 1000)
    net.arcs(v[field < -1.5], 1, 1000)


def seeded_image(net, rng, scale):
    """Segmentation of a clear image from a few seeds alone."""
    seeded(net, rng, [int(600 * scale**0.5)] * 2, 25)


def seeded_volume(net, rng, scale):
    """The same in three dimensions."""
    seeded(net, rng, [int(75 * scale ** (1 / 3))] * 3, 6)


def open_pit(net, rng, scale):
    """The most profitable pit, where each block needs the nine above it dug first."""
    v = net.nodes(40, *[int(90 * scale**0.5)] * 2)
    grade = smooth_field(rng, v.shape, 4)
    for east, north in itertools.product((-1, 0, 1), repeat=2):
        net.arcs(*shifted(v, (1, east, north)), 10 * ENDLESS)
    net.arcs(0, v[grade > 1], (800 * grade[grade > 1]).astype(int))
    net.arcs(v[grade <= 1], 1, 250)


FAMILIES = (
    roads, evacuation, wells, scheduling, transport, line, dense_clusters, unit_hilo, unit_layers,
    seeded_image, seeded_volume, open_pit,
)
