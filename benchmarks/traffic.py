"""The cost model of docs/distributed.md: the bytes that a rank sends on Graph500's R-MAT."""

import math

EDGE_FACTOR = 16
# The chance that one bit of an edge's end is 0: a + b.
HEAVY = 0.76
# The edges that a forest spans first, for each vertex that has any.
LIGHT_EDGES = 1.5
# Fitted on the 2 × 1 and 2 × 2 grids at scale 20: the bottom-up steps of a search, the share of a whole top-down
# search that it also does, and the rounds in which the average vertex stands.
PULLS, PUSHED = 3, 0.1
STANDS = {"mis": 0.65, "mis luby-a": 1.6}


def present(scale: int, share: float) -> float:
    """Return the expected number of vertices that have an entry among a random share of the entries."""
    degrees = ((k, (2 * EDGE_FACTOR << scale) * HEAVY ** (scale - k) * (1 - HEAVY) ** k) for k in range(scale + 1))
    return sum(math.comb(scale, k) * -math.expm1(-share * degree) for k, degree in degrees)


def rank_entries(scale: int, ranks: int) -> float:
    """Return the entries of a block, before parallel ones merge."""
    return (2 * EDGE_FACTOR << scale) / ranks


def predicted_bytes(scale: int, r: int, c: int) -> dict[str, float]:
    """Return the mean bytes that a rank of an r × c grid sends in each call."""
    n, p, w = 2**scale, r * c, 4 if scale < 31 else 8

    def N(share: float) -> float:
        return present(scale, share)

    # The rows, and the columns, of all the blocks whose vertex has its owner on another rank.
    R, C = (c - 1) * N(1 / c), (r - 1) * N(1 / r)
    push = 4 * R + 2 * w * C
    search = PUSHED * push + PULLS * (C + (c - 1) * n) / 8 + (c > 1) * 2 * w * (N(1) - N(1 / (2 * c)))
    sets = {name: s * ((4 + w) * C + (4 + 2 * w) * R) + (4 * R + w * C) / 2 for name, s in STANDS.items()}
    light = LIGHT_EDGES * N(1) / (EDGE_FACTOR * n)
    offers = (r - 1) * N(light / (2 * r)) + (c - 1) * (N(light / (2 * c)) + N(light + 1 / c) - N(light))
    forest = w * (R + C) + (6 * w + 8) * offers + (4 * w + 8) * N(1) * (p - 1) / p
    totals = {"bfs": search, "bfs push": push, "cc": search, **sets, "msf": forest}
    return {name: total / p for name, total in totals.items()}
