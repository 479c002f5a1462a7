"""Minimum-cost flow problems. Each has a flow, and its cost fits 63 bits."""

import numpy as np
from random_kinds import lattice_pairs, popular
from scipy.spatial import cKDTree

AMPLE = 10**6


def two_way(net, tails, heads, capacities, costs):
    net.arcs(tails, heads, capacities, costs)
    net.arcs(heads, tails, capacities, costs)


def split(rng, total, count):
    return rng.multinomial(total, np.full(count, 1 / count))


def cost_crossing(net, rng, scale):
    """Across a grid from side to side, at four fifths of what its rows can carry."""
    v = net.nodes(*[int(150 * scale**0.5)] * 2)
    for tails, heads in lattice_pairs(v):
        two_way(net, tails, heads, rng.integers(50, 150, len(tails)), rng.integers(1, 1000, len(tails)))
    net.supply(v[0], 70)
    net.supply(v[-1], -70)


def cost_congested(net, rng, scale):
    """A random graph with so much to send that many of its edges are full."""
    v = net.nodes(int(15_000 * scale))
    tails, heads = rng.choice(v, (2, 10 * len(v)))
    capacities = rng.integers(1, 100, len(tails))
    net.arcs(tails, heads, capacities, rng.integers(1, 1000, len(tails)))
    used = rng.random(len(tails)) < 0.4
    net.supply(tails, capacities * used)
    net.supply(heads, -capacities * used)


def cost_auction(net, rng, scale):
    """Bidders take at most one lot each, for the most profit. An unsold lot goes back to the seller."""
    (bidders, lots), seller = net.nodes(2, int(15_000 * scale)), net.nodes(1)
    net.arcs(bidders[:, None], popular(rng, lots, (len(bidders), 15)), 1, -rng.integers(1, 10_000, (len(bidders), 15)))
    net.arcs(bidders, seller, 1, 0)
    net.arcs(lots, seller, 1, 0)
    net.supply(bidders, 1)
    net.supply(seller, -len(bidders))


def cost_arbitrage(net, rng, scale):
    """A circulation in a random graph, a third of whose costs are negative."""
    v = net.nodes(int(10_000 * scale))
    count = 15 * len(v)
    net.arcs(*rng.choice(v, (2, count)), rng.integers(1, 100, count), rng.integers(-500, 1000, count))


def cost_fleet(net, rng, scale):
    """Vehicles circulate on a timetable that repeats, and earn on each trip that they make."""
    v = net.nodes(int(200 * scale), 100)
    net.arcs(v, np.roll(v, -1, 0), AMPLE, 20)
    for _ in range(5):
        hours = rng.integers(1, 12, v.shape)
        arrivals = v[(np.arange(len(v))[:, None] + hours) % len(v), rng.integers(0, 100, v.shape)]
        net.arcs(v, arrivals, rng.integers(1, 3, v.shape), hours * rng.integers(-15, 60, v.shape))


def cost_routes(net, rng, scale):
    """Forty edge-disjoint paths between two districts of a map."""
    points = rng.random((int(40_000 * scale), 2))
    v, (lengths, nearest) = net.nodes(len(points)), cKDTree(points).query(points, 6)
    two_way(net, v[:, None], v[nearest[:, 1:]], 1, 1 + (1e5 * lengths[:, 1:]).astype(int))
    for sign, corner in ((1, 0.2), (-1, 0.8)):
        net.supply(v[cKDTree(points).query([corner, corner], 200)[1][::5]], sign)


def cost_warehouses(net, rng, scale):
    """A few hundred warehouses, and many customers that each can use any of them."""
    here, there = rng.random((200, 2)), rng.random((int(4000 * scale), 2))
    warehouses, customers, demands = net.nodes(len(here)), net.nodes(len(there)), rng.integers(1, 50, len(there))
    net.arcs(warehouses[:, None], customers, AMPLE, (1000 * np.linalg.norm(here[:, None] - there, axis=2)).astype(int))
    net.supply(warehouses, split(rng, demands.sum(), len(here)))
    net.supply(customers, -demands)


def cost_reviewers(net, rng, scale):
    """Three reviewers for each paper, from forty bids on a scale of five."""
    papers, reviewers, desk = net.nodes(int(8000 * scale)), net.nodes(int(4000 * scale)), net.nodes(1)
    net.arcs(papers[:, None], rng.choice(reviewers, (len(papers), 40)), 1, rng.integers(1, 6, (len(papers), 40)))
    net.arcs(reviewers, desk, 7, 0)
    net.supply(papers, 3)
    net.supply(desk, -3 * len(papers))


def cost_earthworks(net, rng, scale):
    """Levelling a field: every cell has earth to give or take, and each step costs 1."""
    v = net.nodes(*[int(200 * scale**0.5)] * 2)
    for tails, heads in lattice_pairs(v):
        two_way(net, tails, heads, AMPLE, 1)
    heights = rng.integers(0, 100, v.shape)
    net.supply(v, heights - rng.permutation(heights.ravel()).reshape(v.shape))


def cost_reservoirs(net, rng, scale):
    """A cascade of reservoirs over many hours. Water earns most in the turbines when power is dear."""
    v, sea = net.nodes(int(4000 * scale), 12), net.nodes(1)
    price = (60 + 30 * np.sin(np.arange(len(v)) * np.pi / 12) + rng.normal(0, 8, len(v))).astype(int)[:, None]
    below, inflow = np.column_stack([v[:, 1:], np.full(len(v), sea[0])]), rng.poisson(5, v.shape)
    net.arcs(v[:-1], v[1:], 2000, 0)
    net.arcs(v, below, 12 * np.arange(1, 13), -price)
    net.arcs(v, below, AMPLE, 0)
    net.supply(v, inflow)
    net.supply(sea, -inflow.sum())


def cost_convex(net, rng, scale):
    """Traffic on a torus, where five parallel edges stand for a cost that rises with the load."""
    v = net.nodes(*[int(100 * scale**0.5)] * 2)
    for axis in (0, 1):
        base = rng.integers(10, 100, v.shape)
        for step in range(5):
            two_way(net, v, np.roll(v, 1, axis), 20 if step < 4 else AMPLE, base * (1 + step**2))
    for sign in (1, -1):
        net.supply(rng.choice(v.ravel(), 60), sign * split(rng, 30_000, 60))


def cost_debts(net, rng, scale):
    """Settling balances along the lines of a network with hubs, at a fee for each step."""
    v = net.nodes(int(30_000 * scale))
    two_way(net, np.tile(v, 3), popular(rng, v, 3 * len(v)), AMPLE, rng.integers(1, 50, 3 * len(v)))
    for sign in (1, -1):
        net.supply(v, sign * rng.multinomial(10**5, rng.dirichlet(np.ones(len(v)))))


def cost_hubs(net, rng, scale):
    """Post passes through one of four sorting centres."""
    offices, centres = net.nodes(int(40_000 * scale)), net.nodes(4)
    two_way(net, offices[:, None], centres, AMPLE, rng.integers(1, 500, (len(offices), 4)))
    sent = rng.integers(0, 20, len(offices))
    net.supply(offices, sent - rng.permutation(sent))


def cost_ring_main(net, rng, scale):
    """One closed pipe, with a supply or a demand at every node."""
    v = net.nodes(int(30_000 * scale))
    two_way(net, v, np.roll(v, 1), AMPLE, rng.integers(1, 100, len(v)))
    drawn = rng.integers(0, 20, len(v))
    net.supply(v, drawn - rng.permutation(drawn))


def table(net, costs, is_allowed=True):
    rows, columns = net.nodes(2, len(costs))
    tails, heads = np.nonzero(np.broadcast_to(is_allowed, costs.shape) | np.eye(len(costs), dtype=bool))
    net.arcs(rows[tails], columns[heads], 1, costs[tails, heads].astype(int))
    net.supply(rows, 1)
    net.supply(columns, -1)


def distances(rng, count):
    return 1e5 * np.linalg.norm(rng.random((int(count), 1, 2)) - rng.random((int(count), 2)), axis=2)


def cost_assign_random(net, rng, scale):
    table(net, rng.integers(0, 10**5, [int(1000 * scale**0.5)] * 2))


def cost_assign_taxis(net, rng, scale):
    table(net, distances(rng, 1000 * scale**0.5))


def cost_assign_gated(net, rng, scale):
    """All pairs that lie far apart have one large cost."""
    lengths = distances(rng, 1000 * scale**0.5)
    table(net, np.where(lengths < 3000, lengths, 10**7))


def cost_assign_products(net, rng, scale):
    table(net, np.outer(*rng.integers(1, 1000, (2, int(1000 * scale**0.5)))))


def cost_assign_nearby(net, rng, scale):
    """Only pairs that lie close together are allowed."""
    lengths = distances(rng, 4000 * scale**0.5)
    table(net, lengths, lengths < 6000)


FAMILIES = (
    cost_crossing,
    cost_congested,
    cost_auction,
    cost_arbitrage,
    cost_fleet,
    cost_routes,
    cost_warehouses,
    cost_reviewers,
    cost_earthworks,
    cost_reservoirs,
    cost_convex,
    cost_debts,
    cost_hubs,
    cost_ring_main,
)
ASSIGNMENTS = (cost_assign_random, cost_assign_taxis, cost_assign_gated, cost_assign_products, cost_assign_nearby)
