"""The validation cases of LDBC Graphalytics."""

import json

import numpy as np
import pytest

import lagraphpy as lg

UNREACHED = 2**63 - 1


def load(folder, case):
    if "edge_file" in case:
        return lg.read(folder / case["edge_file"], directed=case["directed"])
    rows = [list(map(int, line.split())) for line in (folder / case["adjacency_file"]).read_text().splitlines() if line]
    u, v = np.array([(row[0], other) for row in rows for other in row[1:]]).T
    return lg.Graph.from_edges(u, v, ids=sorted({id for row in rows for id in row}), directed=case["directed"])


@pytest.mark.parametrize("number", range(24))
def test_published_answer(data, number):
    folder = data / "graphalytics"
    case = json.loads((folder / "parameters.json").read_text())["cases"][number]
    graph, algorithm = load(folder, case), case["algorithm"]
    published = dict(line.split() for line in (folder / case["output"]).read_text().splitlines() if line)
    expected = [(int if algorithm in ("bfs", "wcc", "cdlp") else float)(published[str(id)]) for id in graph.ids]
    assert len(published) == graph.n

    if algorithm == "bfs":
        levels = lg.bfs(graph, case["source"]).levels
        assert np.where(levels < 0, UNREACHED, levels).tolist() == expected
    elif algorithm == "wcc":
        assert lg.connected_components(graph).labels.tolist() == [expected.index(label) for label in expected]
    elif algorithm == "cdlp":
        assert lg.label_propagation(graph, iterations=case["iterations"]).to_pandas()["label"].tolist() == expected
    elif algorithm == "sssp":
        assert lg.shortest_paths(graph, case["source"]).distances == pytest.approx(expected, rel=1e-4)
    elif algorithm == "pr":
        ranks = lg.pagerank(graph, damping=case["damping"], iterations=case["iterations"])
        assert ranks.values == pytest.approx(expected, rel=1e-4)
    else:
        assert lg.clustering(graph).values == pytest.approx(expected, rel=1e-4)
