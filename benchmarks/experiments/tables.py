"""Each experiment, as the rows of its tables. Every answer is verified."""

import statistics
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

import lagraphpy as lg
from benchmarks.cache import generated, verify
from benchmarks.graphs import sources
from benchmarks.harness import Timing, first_call, race
from benchmarks.problems import PROBLEMS, our_call
from benchmarks.report import Row, Speedup, progress

# Fastest first: the less that a round rebuilds, the faster.
PUBLISHED_LAYOUTS = ("edge-array", "vertex-lists", "adjacency-lists")
METHODS = {"msf": PUBLISHED_LAYOUTS, "cc": ("fastsv", "shiloach-vishkin", "bfs-hybrid")}
DIRECTIONS = ("push", "pull", "auto")
# Direction-optimising BFS over push alone, on R-MAT.
PUBLISHED_GAIN = "6.5 to 7.9"
# Rounds and first-round candidates on R-MAT-1 of this scale.
PUBLISHED_SCALE = 20
PUBLISHED_LUBY = {"luby-a": (6, 1_048_576), "luby-av": (None, None), "luby-b": (20, 517_394)}
REPEATS = 5


def verified_race(calls: dict[str, Any], budget: float = 1.0) -> dict[str, Timing]:
    timings = race(calls, REPEATS, budget)
    for timing in timings.values():
        verify(timing.answer)
    return timings


def variants(graph: lg.Graph, problem: str, methods: Iterable[str]) -> dict[str, Timing]:
    return verified_race({method: our_call(graph, problem, method=method) for method in methods})


def methods(problems: Sequence[str], families: Iterable[str], scale: int) -> dict[str, list[Row]]:
    """Give, for each problem, its methods' MTEPS on each family, and the methods from fastest to slowest."""
    tables: dict[str, list[Row]] = {problem: [] for problem in problems}
    for family in families if problems else ():
        progress(f"methods: {family}")
        graph = generated(family, scale)
        for problem, rows in tables.items():
            timings = variants(graph, problem, METHODS[problem])
            speeds = {method: graph.m / timing.seconds / 1e6 for method, timing in timings.items()}
            ranking = tuple(sorted(speeds, key=speeds.__getitem__, reverse=True))
            rows.append({"graph": family, "edges": graph.m} | speeds | {"ranking": " > ".join(ranking)})
            if problem == "msf":
                rows[-1]["as published"] = ranking == PUBLISHED_LAYOUTS
    return tables


def directions(graph: lg.Graph, searches: int = 5) -> tuple[list[Row], list[Row]]:
    """Give push, pull and auto over several sources, and level by level from the first of them."""
    progress("push, pull and auto")
    heats = [
        verified_race({way: our_call(graph, "bfs", source, direction=way) for way in DIRECTIONS}, budget=0.5)
        for source in sources(graph, searches)
    ]
    ms = {way: statistics.median(heat[way].ms for heat in heats) for way in DIRECTIONS}
    totals = [
        {
            "direction": way,
            "ms": ms[way],
            "gain over push": ms["push"] / ms[way],
            "published gain": PUBLISHED_GAIN if way == "auto" else None,
        }
        for way in DIRECTIONS
    ]
    traces = {way: timing.answer.trace.to_pandas() for way, timing in heats[0].items()}
    levels = [
        {"level": level, "frontier": int(step["frontier"]), "auto takes": step["direction"]}
        | {f"{way} ms": 1e3 * float(traces[way]["seconds"].iloc[level]) for way in DIRECTIONS}
        for level, step in enumerate(traces["auto"].to_dict("records"))
    ]
    return totals, levels


def luby(graph: lg.Graph) -> tuple[list[Row], list[Row]]:
    """Give Luby's three variants beside the published figures, and the undecided vertices by round."""
    progress("Luby A, AV and B")
    totals, rounds = [], {}
    for method, timing in variants(graph, "mis", PUBLISHED_LUBY).items():
        trace = timing.answer.trace.to_pandas()
        candidates = int(trace["candidates"].iloc[0])
        row = {"method": method, "ms": timing.ms, "set": len(timing.answer), "rounds": len(trace)}
        row["first-round candidates"] = candidates
        their_rounds, their_candidates = PUBLISHED_LUBY[method]
        if graph.n == 2**PUBLISHED_SCALE and their_candidates:
            row["published rounds"] = their_rounds
            row["published candidates"] = their_candidates
            row["off by %"] = 100 * (candidates / their_candidates - 1)
        totals.append(row)
        for number, undecided in enumerate(trace["undecided"], 1):
            rounds.setdefault(number, {"round": number})[method] = int(undecided)
    return totals, list(rounds.values())


def renumbering(families: Iterable[str], scale: int) -> tuple[list[Row], list[Row]]:
    """Give what `Graph.renumbered` costs and does to the bandwidth, and each algorithm's gain from it."""
    orders, gains = [], []
    for family in families:
        progress(f"renumbering: {family}")
        graph = generated(family, scale)
        seconds, renumbered, _ = first_call(graph.renumbered)
        graphs = {"before": graph, "after": renumbered}
        order: Row = {"graph": family, "ms to renumber": 1e3 * seconds}
        for when, version in graphs.items():
            u, v, _ = version.edges()
            spans = np.abs(u - v)
            order |= {f"bandwidth {when}": int(spans.max()), f"mean span {when}": float(spans.mean())}
        orders.append(order)
        [source] = sources(graph, 1)
        gain: Row = {"graph": family}
        for problem in PROBLEMS:
            timings = verified_race({when: our_call(graphs[when], problem, source) for when in graphs})
            gain[problem] = Speedup(timings["before"].seconds / timings["after"].seconds)
        gains.append(gain)
    return orders, gains
