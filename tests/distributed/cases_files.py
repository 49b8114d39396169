"""Files read in parts give the graph of ``lagraphpy.read``, and tables written in parts are its results'."""

import warnings
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

import lagraphpy as lg
from lagraphpy import distributed as dist
from lagraphpy.distributed import files
from tests.distributed.comparing import FIRST, same_graph, total


def written(name, content):
    """Write a graph or a text on rank 0, between two barriers."""
    total(0)
    if FIRST:
        Path(name).write_text(content) if isinstance(content, str) else lg.write(content, name)
    total(0)
    return name


def same_read(name, grid, *filters, **options):
    D, G = dist.read(name, grid=grid, **options), lg.read(name, **options)
    same_graph(D, G)
    for text in filters:
        assert 0 < D.filter(text).count_edges() == G.filter(text).m < G.m
    return D, G


def sample(ids, directed=False, count=150):
    rng = np.random.default_rng(0)
    u, v = np.fromiter(ids, object)[rng.integers(0, len(ids), (2, count))]
    attributes = {"count": rng.integers(0, 9, count)}
    return lg.Graph.from_edges(
        u, v, rng.integers(0, 5, count), ids=ids, directed=directed, attributes=attributes, duplicates="min"
    )


def case_snapshots(grid):
    with mock.patch.object(files, "BATCH", 32):
        same_read(written("a.lgraph", sample(range(1, 54))), grid, "count < 4")
    same_read("a.lgraph", grid, directed=True, weight=False)
    arcs = written("b.lgraph", sample([10**12 - 7 * k for k in range(41)], True))
    same_read(arcs, grid, "count < 4", directed=False, duplicates="min")
    same_read(written("c.lgraph", sample([(k, "é") for k in range(11)], True)), grid)
    same_read(written("d.lgraph", lg.Graph.from_edges([], [])), grid)


def case_edge_lists(grid):
    rng = np.random.default_rng(1)
    lines = [f"{u * 10**10} {v * 10**10} {w}\n" for u, v, w in rng.integers(-9, 20, (300, 3))]
    written("parallel.txt", "".join(lines) + "5 6 0.5\n")
    for duplicates in ("min", "max", "sum", "first"):
        same_read("parallel.txt", grid, duplicates=duplicates, directed=duplicates == "max")
    same_read("parallel.txt", grid, duplicates="sum", weight=False)
    same_read(written("one.txt", "4 5\n"), grid)
    same_read(written("gap.el", "4 9\n2 4\n"), grid)
    same_read(written("range.txt", lg.Graph.from_edges([3, 4], [4, 8], ids=range(2, 13))), grid)
    same_read(written("lonely.txt", lg.Graph.from_edges([3, 4], [4, 8], ids=[-5, 3, 4, 8, 77])), grid)


def case_merging_different_weights_gets_one_warning(grid):
    def warned(read, name, **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            read(name, **options)
        return [str(warning.message) for warning in caught]

    rest = "".join(f"v{k},v{k + 1},1\n" for k in range(40)) * 2
    written("pay.csv", f"source,target,weight\nann,bob,30\nann,bob,7\n{rest}bob,ann,5\n")
    written("pay.lgraph", lg.read("pay.csv", directed=True, duplicates="min"))
    for name, options, count in (
        ("pay.csv", {}, 1),
        ("pay.csv", {"directed": True}, 1),
        ("pay.csv", {"duplicates": "sum"}, 0),
        ("pay.lgraph", {"directed": False}, 1),
        ("pay.lgraph", {"directed": False, "duplicates": "min"}, 0),
    ):
        expected = warned(lg.read, name, **options)
        assert len(expected) == count and warned(dist.read, name, grid=grid, **options) == expected * FIRST


def case_parts_of_different_types(grid):
    rows = [f"{k},{k * k % 31},{k % 5},{k},\n" for k in range(60)] + ["Oslo,7,2,0.5,2024-03-01\n"]
    written("mixed.csv", "source,target,weight,load,opened\n" + "".join(rows))
    same_read("mixed.csv", grid, "load < 0.75", "opened > '2024-01-01'", duplicates="min")
    assert same_read(written("floats.txt", "1.0 2.0\n" * 20 + "1 b\n" * 4), grid)[0].n == 4
    assert same_read(written("whole.txt", "1.0 2.0\n" * 20 + "1 3\n" * 20), grid)[0].n == 3


def case_tables_are_those_of_one_machine(grid):
    names = ["=1+1", "a,b", "é", *(f"v{k}" for k in range(34))]
    for ids in (names, range(5, 42), range(2)):
        G = sample(ids, count=len(ids))
        D, source = dist.read(written("table.lgraph", G), grid=grid), G.ids[G.degrees.argmax()]
        calls = [("bfs", [source], {"direction": "push"}), ("connected_components", [], {})]
        for name, arguments, options in [
            *calls,
            ("maximal_independent_set", [], {}),
            ("minimum_spanning_forest", [], {}),
        ]:
            getattr(dist, name)(D, *arguments, **options).write("ours.csv")
            if FIRST:
                frame = getattr(lg, name)(G, *arguments, **options).to_pandas()
                lg.io.write_table(frame.reset_index() if frame.index.name else frame, "theirs.csv")
                assert Path("ours.csv").read_text() == Path("theirs.csv").read_text()


def case_a_fault_in_one_part_is_raised_on_every_rank(grid):
    good = "".join(f"{k} {k + 1} 1\n" for k in range(100, 200))
    with pytest.raises(lg.FormatError, match=r"bad\.txt, line 101") as caught:
        dist.read(written("bad.txt", good + "5 6 heavy\n"), grid=grid)
    assert caught.value.line == 101
    with pytest.raises(lg.GraphError, match=r"the edge \((199, 200|200, 199)\) is given more than once"):
        dist.read(written("twice.txt", "200 199 3\n" + good + "7 8 1\n"), grid=grid, duplicates="error")
    with pytest.raises(lg.FormatError, match="cut off"):
        dist.read(written("short.txt", "# Nodes: 101 Edges: 150\n" + good), grid=grid)
    with pytest.raises(lg.FormatError, match=r"convert it to \.lgraph"):
        dist.read(written("other.mtx", lg.generators.path(3)), grid=grid)
    with pytest.raises(FileNotFoundError):
        dist.read("absent.lgraph", grid=grid)
    with pytest.raises(lg.GraphError, match="delimiter does not apply"):
        dist.read(written("e.lgraph", lg.generators.path(3)), grid=grid, delimiter=",")
    with pytest.raises(FileNotFoundError):
        dist.connected_components(dist.read("e.lgraph", grid=grid)).write("no/such/folder.csv")


def case_a_snapshot_that_is_not_symmetric_is_refused(grid):
    G = lg.Graph.from_edges([0, 1, 2], [1, 0, 0], directed=True)
    with mock.patch.object(lg.Graph, "directed", False):
        written("crooked.lgraph", G)
    with pytest.raises(lg.FormatError, match="not symmetric"):
        dist.read("crooked.lgraph", grid=grid)
