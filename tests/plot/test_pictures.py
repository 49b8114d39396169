import subprocess
import sys
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from scipy.spatial.distance import pdist

import lagraphpy as lg
from lagraphpy.plot import charts, style

pytestmark = pytest.mark.filterwarnings("error")

KARATE = nx.karate_club_graph()
CIRCLE = nx.circular_layout(KARATE)


def everything(G):
    """Something for each picture."""
    sets = [lg.maximal_independent_set(G), lg.connected_components(G).largest()]
    searches = [lg.bfs(G, G.ids[0]), lg.shortest_paths(G.filter("weight >= 0"), G.ids[0])] if G.n else []
    values = [lg.pagerank(G), lg.coloring(G)]
    return [G, *sets, *searches, *values, lg.connected_components(G), lg.minimum_spanning_forest(G)]


def points(xy):
    return {tuple(point) for point in np.asarray(xy).tolist()}


def dots(ax, label):
    return points(next(layer for layer in ax.collections if layer.get_label() == label).get_offsets())


def lines(ax, label):
    ends = next(line for line in ax.lines if line.get_label() == label).get_xydata().reshape(-1, 3, 2)
    return {frozenset(points(pair[:2])) for pair in ends}


def on_circle(edges):
    return {frozenset(points([CIRCLE[u], CIRCLE[v]])) for u, v in edges}


ODD_GRAPHS = {
    "empty": lambda: lg.Graph.from_edges([], []),
    "edgeless": lambda: lg.Graph.from_edges([], [], [], n=3),
    "loop": lambda: lg.Graph.from_edges([7], [7], [0]),
    "arcs": lambda: lg.Graph.from_edges([(0, 1), "b"], ["b", 3], [-np.inf, 2.0], directed=True),
    "huge weights": lambda: lg.Graph.from_edges([0, 1], [1, 2], [2**62, 2**62 + 1]),
}


@pytest.mark.parametrize("kind", ["drawing", "chart"])
@pytest.mark.parametrize("name", ODD_GRAPHS)
def test_odd_graphs_render_without_a_warning(name, kind):
    for subject in everything(ODD_GRAPHS[name]()):
        subject.plot(kind=kind).figure.draw_without_rendering()


def test_a_large_graph_gets_labelled_charts():
    for subject in everything(lg.generators.rmat(10)):
        ax = subject.plot()
        assert ax.axison and ax.get_xlabel() and ax.get_ylabel() and ax.get_title()


def test_a_drawing_picks_out_the_answer_at_the_given_coordinates():
    G = lg.Graph.from_networkx(KARATE)
    chosen, forest, tree = lg.maximal_independent_set(G), lg.minimum_spanning_forest(G), lg.bfs(G, 16)
    assert dots(chosen.plot(pos=CIRCLE), "in the set") == points([CIRCLE[id] for id in chosen])
    assert lines(forest.plot(pos=CIRCLE), "chosen edges") == on_circle(zip(*forest.edges[:2], strict=True))
    ax = tree.plot(pos=pd.DataFrame(CIRCLE).T[::-1])
    assert dots(ax, "source") == points([CIRCLE[16]])
    assert lines(ax, "to parent") == on_circle((v, tree.parents[v]) for v in KARATE if v != 16)


def test_each_component_has_its_own_look():
    G = lg.Graph.from_edges(["a", "b", "d", "f"], ["b", "c", "e", "f"])
    ax = lg.connected_components(G).plot(pos=[(k, 0) for k in range(6)])
    assert [dots(ax, label) for label in ("b and 2 others", "d and 1 other", "alone")] == [
        {(0, 0), (1, 0), (2, 0)},
        {(3, 0), (4, 0)},
        {(5, 0)},
    ]


def test_a_vertex_without_a_value_is_not_shaded_or_counted():
    G = lg.generators.path(3)
    values = lg.VertexValues(G, lg.algebra.to_vector(np.array([4, 0, 6]), np.array([True, False, True])))
    assert dots(values.plot(pos=[(0, 0), (1, 0), (2, 0)]), "no finite value") == {(1, 0)}
    assert values.plot(kind="chart").patches[0].get_data().values.tolist() == [1, 0, 1]


def test_frontier_bars_have_the_sizes_and_the_directions_of_the_levels():
    G = lg.generators.rmat(10)
    source = int(np.flatnonzero(G.degrees == 1)[0])
    tree = lg.bfs(G, source)
    bars = sorted(tree.plot().patches, key=lambda bar: bar.get_x())
    assert [bar.get_height() for bar in bars] == [len(layer) for layer in nx.bfs_layers(G.to_networkx(), source)]
    colors = [{"push": style.BLUE, "pull": style.ORANGE}[step].lower() for step in tree.trace["direction"]]
    assert [to_hex(bar.get_facecolor()) for bar in bars] == colors and len(set(colors)) == 2


def test_a_deep_search_is_thinned():
    [steps] = lg.bfs(lg.generators.path(5000), 0).plot().patches
    assert len(steps.get_data().values) <= 1000 and steps.get_data().edges[-1] == 4999.5


def test_component_sizes_are_counted():
    G = lg.generators.grid(30, 30).filter("weight < 0.4")
    expected = Counter(map(len, nx.connected_components(G.to_networkx())))
    assert points(lg.connected_components(G).plot().collections[0].get_offsets()) == set(expected.items())


def test_undecided_vertices_fall_from_all_of_them():
    chosen = lg.maximal_independent_set(lg.generators.grid(30, 30), method="luby-a")
    undecided, selected = (line.get_ydata() for line in chosen.plot().lines)
    assert undecided[0] == 900 and (np.diff(undecided) < 0).all() and selected[-1] == len(chosen)


@pytest.mark.parametrize(
    "values",
    [[5], [0.0, 0.0], [-3, 7, 900], [0, 1, 1, 1, 5000], [1e-9, 1e-9, 1e-8, 0.3], [0.1, 0.1 + 1e-16], [1.5, np.inf]],
)
def test_a_histogram_counts_every_finite_value(values):
    charts.histogram(ax := style.axes(None), {"": np.array(values)}, "x", "y")
    assert ax.patches[0].get_data().values.sum() == np.isfinite(values).sum()
    assert ("infinite" in ax.get_xlabel()) == np.isinf(values).any()


@pytest.mark.parametrize("cells", [1, 7, 64, 1000])
def test_density_adds_up_the_blocks_of_the_matrix(cells):
    G = lg.Graph.from_edges(*np.random.default_rng(1).integers(100, size=(2, 900)), n=100, directed=True)
    starts = np.arange(0, 100, -(-100 // cells))
    expected = np.add.reduceat(np.add.reduceat(G.to_scipy().toarray().astype(int), starts), starts, axis=1)
    assert (lg.plot.adjacency(G, cells=cells).images[0].get_array().filled(0) == expected).all()


def test_names_stay_text():
    names = [r"$\nonsense$", "_x", "<b>"]
    G = lg.Graph.from_edges(names[:2], names[1:], [1, 2])
    for ax in [lg.plot.adjacency(G), *(subject.plot() for subject in everything(G))]:
        ax.figure.draw_without_rendering()
        assert set(names) <= {text.get_text() for text in [*ax.texts, *ax.get_xticklabels()]}


def test_the_layout_unfolds_a_grid_and_keeps_components_apart():
    G = lg.generators.grid(6, 9, isolated=5, shuffle=True)
    xy, (u, v, _) = lg.plot.layout(G), G.edges()
    assert pdist(xy).min() > 0.9 and np.hypot(*(xy[u] - xy[v]).T).max() < 1.5
    assert (xy == lg.plot.layout(G)).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pos": {0: (0, 0), 2: (1, 1)}}, "no coordinates for vertex 1"),
        ({"pos": np.zeros((2, 3))}, r"shape \(2, 3\)"),
        ({"pos": [(0, 0), (1, np.nan), (2, 2)]}, "vertex 1 are not finite"),
        ({"pos": "circle"}, "two numbers"),
        ({"kind": "pie"}, "choose from"),
        ({"ax": {0: (0, 0)}}, "one matplotlib Axes"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.generators.path(3).plot(**options)


def test_a_graph_too_large_to_lay_out_asks_for_coordinates():
    with pytest.raises(lg.GraphError, match="pos="):
        lg.generators.path(3000).plot(kind="drawing")


def test_without_matplotlib_the_error_gives_the_install_command():
    code = "import sys; sys.modules['matplotlib'] = None; import lagraphpy as lg; lg.generators.path(2).plot()"
    assert (
        'pip install "lagraphpy[plot]"'
        in subprocess.run([sys.executable, "-c", code], capture_output=True).stderr.decode()
    )
