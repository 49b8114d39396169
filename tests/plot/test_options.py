"""Colours, sizes, names and coordinates; dark styles; maps."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex, to_rgb
from scipy.spatial.distance import cdist

import lagraphpy as lg
from lagraphpy.results.edge_values import EdgeValues

pytestmark = pytest.mark.filterwarnings("error")

NOVEL = nx.les_miserables_graph()
CAST = lg.Graph.from_networkx(nx.compose(NOVEL, nx.relabel_nodes(NOVEL, str.upper)))
ROW = lg.Graph.from_edges(list("abc"), list("bcd")).with_vertex_data(
    east=[0, 1, 2, 3], north=[0, 0, 0, 0], side=["left", "left", "right", None], age=[1.0, 9.0, 4.0, 2.5]
)
ALONG = ("east", "north")


def marks(ax):
    """The colour, area and label of the dot at each x."""
    found = {}
    for layer in ax.collections:
        looks = zip(layer.get_offsets(), itertools.cycle(layer.get_facecolors()), itertools.cycle(layer.get_sizes()))
        found |= {x: (to_hex(color), area, layer.get_label()) for (x, _), color, area in looks}
    return [found[x] for x in sorted(found)]


def written(ax):
    ax.figure.draw_without_rendering()
    return {text.get_text(): text.get_window_extent() for text in ax.texts if text.get_visible()}


def overlaps(boxes):
    return sum(a.overlaps(b) for a, b in itertools.combinations(boxes.values(), 2))


def brightness(color):
    return np.dot(to_rgb(color), (0.3, 0.59, 0.11))


def test_the_ten_highest_are_named_without_overlaps_at_any_size():
    ranks = lg.pagerank(CAST)
    ax = ranks.plot()
    for size in ((8, 6), (4, 3)):
        ax.figure.set_size_inches(size)
        names = written(ax)
        assert set(names) == {id for id, _ in ranks.top(10)} and not overlaps(names)


def test_names_are_counted_listed_all_or_none():
    G = lg.Graph.from_networkx(NOVEL)
    pos = lg.plot.layout(G)
    assert set(written(G.plot(pos=pos, names=2))) == {"Valjean", "Gavroche"}
    assert set(written(G.plot(pos=pos, names=["Napoleon", "Javert"]))) == {"Napoleon", "Javert"}
    assert not written(G.plot(pos=pos, names=False))
    everyone = written(G.plot(pos=pos, names=True))
    assert set(everyone) == set(NOVEL) and not overlaps(everyone)


def test_numbered_vertices_go_by_their_labels():
    G = lg.generators.path(3).with_vertex_data(Label=["Oslo", None, "Voss"])
    assert set(written(G.plot())) == {"Oslo", "1", "Voss"}


def test_a_column_of_text_gives_a_colour_to_each_value():
    dots = marks(ROW.plot(pos=ALONG, color="side"))
    assert [label for *_, label in dots] == ["left", "left", "right", "no value"]
    assert len({color for color, *_ in dots}) == 3


AGES = ROW.vertex_data["age"]


@pytest.mark.parametrize(
    "ages",
    [
        "age",
        AGES[::-1],
        AGES[::-1].to_dict() | {"stranger": 99},
        AGES.to_numpy(),
        lg.VertexValues(lg.Graph.from_edges([], [], ids=list("dcba")), AGES),
    ],
    ids=["column", "series", "dict", "array", "result"],
)
def test_colours_and_sizes_are_joined_by_id(ages):
    colors, areas, _ = zip(*marks(ROW.plot(pos=ALONG, color=ages, size=ages)), strict=True)
    assert np.argsort(areas).tolist() == np.argsort([-brightness(color) for color in colors]).tolist() == [0, 3, 2, 1]


def test_colours_and_a_size_may_be_spelled_out():
    assert {dot[:2] for dot in marks(ROW.plot(pos=ALONG, color="red", size=5))} == {("#ff0000", 25)}
    dots = marks(ROW.plot(pos=ALONG, color=["red", "#00ff00", "red", "blue"]))
    assert [color for color, *_ in dots] == ["#ff0000", "#00ff00", "#ff0000", "#0000ff"]


def test_communities_lie_apart_and_are_named_by_their_hubs():
    G = lg.Graph.from_networkx(nx.planted_partition_graph(3, 20, 0.5, 0.1, seed=1))
    parts = lg.results.Partition(G, np.arange(60) // 20 * 20)
    layers = parts.plot(names=False).collections
    hubs = [block + G.degrees[block : block + 20].argmax() for block in (0, 20, 40)]
    assert [layer.get_label() for layer in layers] == [f"vertex {hub} and 19 others" for hub in hubs]
    groups = [layer.get_offsets() for layer in layers]
    radius = max(cdist(group, [group.mean(0)]).max() for group in groups)
    assert all(cdist([a.mean(0)], [b.mean(0)]) > 2 * radius for a, b in itertools.combinations(groups, 2))


@pytest.mark.parametrize("style", ["default", "dark_background"])
def test_tree_edges_stand_out_from_the_paper_and_from_other_edges(style):
    with pyplot.style.context(style):
        ax = lg.bfs(lg.generators.grid(3, 3), 0).plot()
    paper = brightness(ax.figure.get_facecolor())
    contrast = {line.get_label() == "to parent": abs(brightness(line.get_color()) - paper) for line in ax.lines}
    assert contrast[True] > 0.7 and 0.1 < contrast[False] < 0.35


def test_edges_thicken_with_their_values():
    values = EdgeValues(ROW, [5, 1, 3], name="load")
    widths = {line.get_xdata()[0]: line.get_linewidth() for line in values.plot(pos=ALONG).lines}
    assert widths[0] > widths[2] > widths[1]
    assert values.plot(kind="chart").get_xlabel() == "load"


def test_a_mesh_with_coordinates_is_a_map_whose_edges_carry_the_colours():
    row, column = np.divmod(np.arange(110 * 110), 110)
    G = lg.generators.grid(110, 110).with_vertex_data(lon=column / 10, lat=54.55 + row / 10)
    ax = lg.bfs(G, 0).plot()
    assert ax.get_aspect() == pytest.approx(2) and not ax.texts
    assert sum(len(line.get_xdata()) for line in ax.lines) == 3 * G.m
    assert sum(len(layer.get_offsets()) for layer in ax.collections) == 1
    ends = sorted((line.get_xydata()[0].sum(), brightness(line.get_color())) for line in ax.lines)
    assert ends[0][1] > ends[len(ends) // 2][1] > ends[-1][1]


def test_on_a_map_no_other_part_has_a_colour_of_the_legend():
    row, column = np.divmod(np.arange(110 * 110), 110)
    u, v, _ = lg.generators.grid(110, 110).edges()
    rows = lg.Graph.from_edges(u[v == u + 1], v[v == u + 1])
    ax = lg.connected_components(rows).plot(pos=np.column_stack([column, row]))
    listed = [to_hex(handle.get_facecolor()[0]) for handle in ax.get_legend().legend_handles[:-1]]
    drawn = [len(line.get_xdata()) // 3 for line in ax.lines if to_hex(line.get_color()) in listed]
    assert drawn == [109] * len(listed) and len(listed) > 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "agee"}, "not a column.*'age'"),
        ({"color": [1, 2]}, "2 values for 4 vertices"),
        ({"color": pd.Series([1, 2, 3, 4])}, "matched by id"),
        ({"color": lg.minimum_spanning_forest(ROW)}, "about edges"),
        ({"size": "side"}, "a number"),
        ({"size": -1}, "cannot be -1"),
        ({"names": ["e"]}, "no vertex 'e'"),
        ({"names": -1}, "at least 0"),
        ({"pos": ("east", "up")}, "'up' is not a column"),
        ({"pos": ("east", "side")}, "two numbers"),
        ({"colour": "age"}, "choose from"),
    ],
)
def test_bad_colours_sizes_and_names_are_explained(options, message):
    with pytest.raises(lg.GraphError, match=message):
        ROW.plot(**options)


def test_a_colour_is_never_dropped_for_a_chart():
    with pytest.raises(lg.GraphError, match="pos="):
        lg.generators.path(3000).plot(color="degree")


def test_what_the_legend_leaves_out_never_looks_like_what_it_lists():
    G, pos = lg.generators.path(120), [(k, 0) for k in range(120)]
    pairs = lg.results.Partition(G, np.arange(120) // 2 * 2)
    for color, rest in ((pairs, "48 more not listed"), ([f"k{k // 2}" for k in range(120)], "48 other values")):
        ax = G.plot(pos=pos, color=color, names=False)
        assert [len(layer.get_offsets()) for layer in ax.collections[:12]] == [2] * 12
        assert ax.get_legend().get_texts()[-1].get_text() == rest


def test_among_equals_only_the_source_is_named():
    assert set(written(lg.bfs(lg.generators.grid(11, 11), 5).plot())) == {"5"}


@pytest.mark.parametrize("seed", range(3))
def test_a_name_is_not_put_beside_another_named_dot(seed):
    graph, pos = lg.generators.uniform(400, seed=seed), np.random.default_rng(seed).normal(size=(400, 2))
    ax = graph.plot(pos=pos, names=list(range(12)), size=8)
    boxes, dots = written(ax), ax.transData.transform(pos[:12])
    for name, box in boxes.items():
        near = box.padded(7 * ax.figure.dpi / 72)
        assert {k for k, dot in enumerate(dots) if near.contains(*dot)} <= {int(name)}
