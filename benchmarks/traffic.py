"""The cost model of docs/distributed.md: the bytes that a rank sends on Graph500's R-MAT."""

import math

EDGE_FACTOR = 16
# The chance that one bit of an edge's end is 0: a + b.
HEAVY = 0.76
# The edges that a forest spans first, for each vertex that has any, and the size of the samples that all ranks get.
LIGHT_EDGES, SAMPLE = 1.5, 4096
# Fitted on the 2 × 1 and 1 × 2 grids at scale 16. The bottom-up steps of a search, and the share of a whole top-down
# search that it also does:
PULLS, PUSHED = 3, 0.1
# The rounds in which the average vertex stands, and the share of the columns that retiring costs as much as listing:
ELECTIONS = {"mis": (0.5, 0.34), "mis luby-a": (1.45, 0.16), "mis luby-b": (1.95, 1.1)}
# A forest's offers in all its rounds, over those in the first:
ROUNDS = 1.3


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
    sets = {name: a * (4 + 2 * w) * R + 2 * R + b * (4 + w) * C for name, (a, b) in ELECTIONS.items()}
    light = LIGHT_EDGES * N(1) / (EDGE_FACTOR * n)
    offers = (r - 1) * N(light / (2 * r)) + (c - 1) * (N(light / (2 * c)) + N(light + 1 / c) - N(light))
    forest = w * (R + C) + ROUNDS * (6 * w + 8) * offers + (2 * w + 8) * N(1) * (p - 1) / p
    forest += SAMPLE * (2 * w + 8) * (p - 1)
    totals = {"bfs": search, "bfs push": push, "cc": search, **sets, "msf": forest}
    return {name: total / p for name, total in totals.items()}
