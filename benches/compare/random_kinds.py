"""Kinds of network whose size, shape, capacities and order all follow the seed.

Each seed gives two networks of each kind, so a rule can be checked on networks that did not suggest it.
"""

import numpy as np
from scipy.ndimage import uniform_filter
from scipy.spatial import cKDTree

AMPLE = 10**6


def log_uniform(rng, low, high):
    return low * (high / low) ** rng.random()


def widths(rng, count):
    """Capacities from 1 up to 1, 10, 100 or 1,000."""
    return rng.integers(1, 1 + 10 ** rng.integers(4), count)


def popular(rng, nodes, count):
    """Draws nodes by a power law."""
    return rng.permutation(nodes)[(len(nodes) * rng.random(count) ** rng.uniform(1.3, 4)).astype(int)]


def link(net, tails, heads, capacities, back_share=1.0, rng=None):
    """Edges, of which `back_share` have an opposite edge."""
    net.arcs(tails, heads, capacities)
    net.arcs(heads, tails, capacities if back_share == 1 else capacities * (rng.random(len(tails)) < back_share))


def balances(net, nodes, amounts):
    """A positive amount is a supply, and a negative one a demand."""
    net.arcs(0, nodes, amounts)
    net.arcs(nodes, 1, -amounts)


def rename(net, source, sink):
    """Makes two ordinary nodes the terminals."""
    for batch in net.batches:
        ends = batch[:, :2]
        ends[ends == source], ends[ends == sink] = 0, 1


def lattice_pairs(v):
    for axis in range(v.ndim):
        yield np.delete(v, -1, axis).ravel(), np.delete(v, 0, axis).ravel()


def town_map(net, rng, edges):
    """Each crossing is joined to its nearest few."""
    nearest = rng.integers(4, 8)
    points = rng.random((int(edges / nearest / 1.2), 2))
    points = points[np.argsort((points[:, 0] * 100).astype(int) + points[:, 1])]
    others = cKDTree(points).query(points, nearest + 1)[1][:, 1:]
    pairs = np.unique(np.sort(np.stack([np.repeat(np.arange(len(points)), nearest), others.ravel()], 1), 1), axis=0)
    v = net.nodes(len(points))
    link(net, v[pairs[:, 0]], v[pairs[:, 1]], widths(rng, len(pairs)), rng.choice([1, 0.9]), rng)
    return v, points


def two_addresses(net, rng, edges):
    v, _ = town_map(net, rng, edges)
    rename(net, *rng.choice(v, 2, replace=False))


def two_districts(net, rng, edges):
    v, points = town_map(net, rng, edges)
    for sign, centre in ((1, 0.25), (-1, 0.75)):
        radius = log_uniform(rng, 0.01, 0.2)
        balances(net, v, sign * 10_000 * (np.hypot(*(points - rng.normal(centre, 0.05, 2)).T) < radius))


def two_cells(net, rng, edges):
    dimensions = rng.integers(2, 4)
    v = net.nodes(*[int((edges / 2 / dimensions) ** (1 / dimensions))] * dimensions)
    tails, heads = (np.concatenate(ends) for ends in zip(*lattice_pairs(v)))
    link(net, tails, heads, widths(rng, len(tails)))
    rename(net, *rng.choice(v.ravel(), 2, replace=False))


def followers(net, rng, edges):
    """Between two accounts, or two groups of them."""
    v, count = net.nodes(int(edges / log_uniform(rng, 4, 60))), int(0.7 * edges)
    tails, heads = popular(rng, v, (2, count))
    link(net, tails, heads, widths(rng, count), rng.random(), rng)
    if rng.random() < 0.5:
        rename(net, tails[0], next(head for head in heads[1:] if head != tails[0]))
    else:
        chosen = rng.choice(v, (2, int(log_uniform(rng, 3, len(v) / 20))), replace=False)
        balances(net, chosen, np.array([[100_000], [-100_000]]))


def small_world(net, rng, edges):
    """A ring with a few random chords."""
    reach = rng.integers(2, 8)
    v = net.nodes(int(edges / 2 / reach))
    tails, heads = np.tile(v, reach), np.concatenate([np.roll(v, step + 1) for step in range(reach)])
    heads = np.where(rng.random(len(heads)) < log_uniform(rng, 0.001, 0.3), rng.choice(v, len(heads)), heads)
    link(net, tails, heads, widths(rng, len(tails)))
    chosen = rng.choice(v, (2, int(log_uniform(rng, 1, 3000))), replace=False)
    balances(net, chosen, np.array([[100_000], [-100_000]]))


def picture(net, rng, edges):
    """Blobs in noise, in two or three dimensions. Returns the pixels, the blobs and what is seen."""
    dimensions = rng.integers(2, 4)
    v = net.nodes(*[int((edges / (2 * dimensions + 1)) ** (1 / dimensions))] * dimensions)
    blobs, window = rng.normal(size=v.shape), max(3, int(len(v) / log_uniform(rng, 4, 20)))
    for _ in range(3):
        blobs = uniform_filter(blobs, window)
    blobs -= np.quantile(blobs, rng.uniform(0.4, 0.9))
    seen = np.sign(blobs) + rng.normal(0, log_uniform(rng, 0.1, 1.5), v.shape)
    sharpness = log_uniform(rng, 0.3, 10)
    for (tails, heads), (here, there) in zip(lattice_pairs(v), lattice_pairs(seen)):
        link(net, tails, heads, 1 + (60 / (1 + sharpness * (here - there) ** 2)).astype(int))
    return v, blobs, seen


def denoising(net, rng, edges):
    v, _, seen = picture(net, rng, edges)
    balances(net, v, (seen * log_uniform(rng, 3, 100)).astype(int))


def scribbles(net, rng, edges):
    v, blobs, _ = picture(net, rng, edges)
    inside = blobs > np.quantile(blobs[blobs > 0], 1 - log_uniform(rng, 0.02, 0.8))
    outside = blobs < np.quantile(blobs[blobs < 0], log_uniform(rng, 0.02, 0.8))
    balances(net, v, 2000 * inside - 2000 * outside)


def roster(net, rng, edges):
    """Staff, their days, and the shifts of each day."""
    days, choices = rng.integers(7, 60), int(log_uniform(rng, 2, 20))
    staff = net.nodes(int(edges / days / (choices + 1)))
    workdays, shifts = net.nodes(len(staff), days), net.nodes(days, max(choices, int(len(staff) / log_uniform(rng, 2, 50))))
    net.arcs(0, staff, rng.integers(days // 3, days, len(staff)))
    net.arcs(staff[:, None], workdays)
    net.arcs(workdays[..., None], shifts[:, :1] + rng.integers(0, shifts.shape[1], (*workdays.shape, choices)))
    net.arcs(shifts, 1, rng.poisson(rng.uniform(0.5, 0.8) * len(staff) / shifts.shape[1], shifts.shape))


def projects(net, rng, edges):
    """Each project needs some earlier ones, from nearby or from anywhere."""
    needs = int(log_uniform(rng, 2, 30))
    v = net.nodes(int(edges / (needs + 1)))
    needed = v[:, None] - rng.integers(1, int(log_uniform(rng, 50, len(v))), (len(v), needs))
    net.arcs(v[:, None], np.maximum(needed, v[0]), AMPLE * (needed >= v[0]))
    balances(net, v, rng.normal(rng.uniform(-10, 10), 50, len(v)).astype(int))


def payments(net, rng, edges):
    """Debtors and creditors in a random web of credit lines."""
    v = net.nodes(int(edges / log_uniform(rng, 3, 25)))
    capacities = widths(rng, int(edges))
    net.arcs(*rng.choice(v, (2, int(edges))), capacities)
    is_active = rng.random(len(v)) < log_uniform(rng, 0.01, 1)
    balances(net, v, is_active * rng.normal(0, 1 + capacities.mean() * log_uniform(rng, 0.5, 8), len(v)).astype(int))


def feeders(net, rng, edges):
    """A distribution tree with a few cross-links, fed at several stations."""
    v = net.nodes(int(edges / 3.2))
    parents = np.maximum(v[1:] - rng.integers(1, int(log_uniform(rng, 20, 5000)), len(v) - 1), v[0])
    link(net, v[1:], parents, rng.integers(20, 2000, len(parents)))
    crossed = rng.choice(v[:-500], int(len(v) * log_uniform(rng, 0.01, 0.2)))
    link(net, crossed, crossed + rng.integers(1, 500, len(crossed)), rng.integers(5, 200, len(crossed)))
    stations = rng.choice(v, int(log_uniform(rng, 10, 3000)))
    net.arcs(0, stations, int(log_uniform(rng, 0.5, 3) * 2 * len(v) / len(stations)))
    net.arcs(v, 1, rng.integers(0, 5, len(v)))


def league(net, rng, edges):
    """Each game gives its points to one of two teams, as in baseball elimination."""
    games = net.nodes(int(edges / 3))
    teams, points = net.nodes(int(len(games) / log_uniform(rng, 2, 100))), rng.integers(1, 4, len(games))
    net.arcs(0, games, points)
    net.arcs(games, popular(rng, teams, (2, len(games))), AMPLE)
    net.arcs(teams, 1, int(1 + log_uniform(rng, 0.8, 2) * points.sum() / len(teams)))


def flights(net, rng, edges):
    """Airports over time, with waiting. Passengers start early at some, and end late at others."""
    airports, departures = int(log_uniform(rng, 30, 3000)), rng.integers(1, 6)
    v = net.nodes(int(edges / (departures + 1) / airports) + 10, airports)
    net.arcs(v[:-1], v[1:], AMPLE)
    for _ in range(departures):
        shape = v[:-6].shape
        arrivals = v[:-6, :1] + airports * rng.integers(1, 7, shape) + popular(rng, np.arange(airports), shape)
        net.arcs(v[:-6], arrivals, rng.integers(50, 300, shape))
    origins, destinations = rng.choice(airports, (2, int(log_uniform(rng, 1, airports / 3))), replace=False)
    net.arcs(0, v[0, origins], AMPLE)
    net.arcs(v[-1, destinations], 1, AMPLE)


def dense_pair(net, rng, edges):
    """A dense random graph, between two of its nodes."""
    v = net.nodes(int(edges / min(log_uniform(rng, 30, 1000), edges**0.5 / 2)))
    net.arcs(*rng.choice(v, (2, int(edges))), widths(rng, int(edges)))
    rename(net, v[0], v[1])


def dense_market(net, rng, edges):
    """Sellers and buyers with many partners each."""
    partners = int(min(log_uniform(rng, 30, 1000), edges**0.5 / 2))
    sellers, buyers = net.nodes(2, int(edges / partners))
    net.arcs(sellers[:, None], rng.choice(buyers, (len(sellers), partners)), rng.choice([1, 20, AMPLE]))
    balances(net, np.stack([sellers, buyers]), np.array([[1], [-1]]) * widths(rng, (2, len(sellers))))


def draw_of(kind, number):
    """Lists the edges by tail, in the order in which they were made, or at random."""

    def build(net, rng, scale):
        rng = np.random.default_rng([int(rng.integers(2**32)), KINDS.index(kind), number])
        kind(net, rng, scale * log_uniform(rng, 2e5, 1.5e6))
        order = rng.choice(["by tail", "as made", "at random"])
        net.is_sorted = order == "by tail"
        if order == "at random":
            net.batches = [rng.permutation(np.concatenate(net.batches))]

    build.__name__ = f"{kind.__name__}_{number}"
    return build


KINDS = (
    two_addresses, two_districts, two_cells, followers, small_world, denoising, scribbles,
    roster, projects, payments, feeders, league, flights, dense_pair, dense_market,
)
FAMILIES = tuple(draw_of(kind, number) for kind in KINDS for number in (1, 2))
