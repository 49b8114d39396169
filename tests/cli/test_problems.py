import json
from pathlib import Path

import pytest

import lagraphpy as lg
from lagraphpy.algorithms import breadth_first, components, forests, independent_sets
from lagraphpy.cli.main import main


@pytest.fixture
def roads(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,weight,lanes\nOslo,Bergen,463,2\nBergen,Voss,107,1\nOslo,Voss,370,2\nA,B,inf,1\n")
    return str(path)


def facts(capsys, *arguments):
    main([*arguments, "--json"])
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def test_the_demo_verifies_all_four_on_a_file(capsys, roads):
    report = facts(capsys, "demo", roads, "--source", "Voss")
    assert all(report[name]["verified"] for name in ("bfs", "cc", "mis", "msf"))
    assert (report["bfs"]["reached"], report["cc"]["components"], report["mis"]["size"]) == (3, 2, 2)
    assert report["msf"]["weight"] == "inf"


@pytest.mark.parametrize(
    ("command", "methods"),
    [
        ("bfs", breadth_first.DIRECTIONS),
        ("cc", components.METHODS),
        ("mis", independent_sets.METHODS),
        ("msf", forests.METHODS),
    ],
)
def test_every_method_of_the_library_is_on_the_command_line(capsys, command, methods):
    for method in methods:
        report = facts(capsys, command, "rmat:6", "--method", method, "--verify", "--threads", "1")
        assert (report["method"], report["verified"]) == (method, True)


def test_a_filter_and_a_direction_reach_the_algorithm(capsys, roads):
    assert facts(capsys, "msf", roads, "--filter", "lanes > 1")["weight"] == 833
    assert facts(capsys, "bfs", roads, "--directed", "--source", "Bergen")["reached"] == 2


def test_generators_take_keywords_and_the_seed(capsys):
    report = facts(capsys, "info", "rmat:7,edge_factor=4", "--seed", "3", "--directed")
    assert report["edges"] == lg.generators.rmat(7, 4, seed=3, directed=True).m
    assert facts(capsys, "info", "grid:3x4,isolated=2")["isolated_vertices"] == 2


def test_the_output_is_a_csv_by_id(tmp_path, roads):
    main(["bfs", roads, "--source", "Oslo", "--output", str(tmp_path / "tree.csv")])
    assert (tmp_path / "tree.csv").read_text().splitlines()[:4] == [
        "id,level,parent",
        "A,-1,",
        "B,-1,",
        "Bergen,1,Oslo",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["cc", "missing.txt"], "missing.txt"),
        (["cc", "rmat:many"], "expected a size"),
        (["cc", "rmatt:8"], "generators rmat, ssca2"),
        (["cc", "rmat:4,colour=1"], "no keyword 'colour'"),
        (["cc", "rmat:50"], "memory"),
        (["cc", "path:4", "--delimiter", ";"], "--delimiter does not apply"),
        (["cc", "path:4", "--method", "magic"], "'fastsv'"),
        (["cc", "path:4", "--filter", "cost < 1"], "no attribute 'cost'"),
        (["bfs", "path:4", "--source", "9"], "the ids are 0..3"),
        (["cc", "path:4", "--output", "no/such/folder.csv"], "no/such"),
        (["bfs", "path:4", "--target", "9"], "no vertex 9"),
        (["cc", "path:4", "--top", "2", "--output", "-"], "both write"),
        (["cc", "path:4", "--top", "2", "--distributed"], "use --output"),
        (["dfs"], "No such command"),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_a_wrong_answer_is_status_1(capsys, monkeypatch):
    monkeypatch.setitem(components.METHODS, "fastsv", lambda graph, trace: graph.ids)
    with pytest.raises(SystemExit, match="1"):
        main(["cc", "path:4", "--verify"])
    assert "the answer is wrong: the edge (0, 1)" in capsys.readouterr().err


def test_the_output_neither_replaces_the_graph_nor_pretends_to_another_format(capsys, roads, tmp_path):
    before = Path(roads).read_text()
    for output, cause in ((roads, "overwrite"), (str(tmp_path / "forest.parquet"), "writes CSV")):
        with pytest.raises(SystemExit, match="2"):
            main(["msf", roads, "--output", output])
        assert cause in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", ["km", "toll"])
def test_a_column_that_could_be_the_weight_is_offered_once_and_then_used(capsys, tmp_path, name):
    (path := tmp_path / "a.csv").write_text(f"source,target,{name}\na,b,50\nb,c,2\na,c,1\n")
    main(["msf", str(path)])
    [warning] = capsys.readouterr().err.splitlines()
    assert "--weight-column" in warning and repr(name) in warning
    ranks = facts(capsys, "pagerank", str(path), "--weight-column", name)
    assert ranks["greatest_at"] == "b" and ranks["least"] < 0.1


def test_top_lists_the_largest_parts_and_the_highest_values(capsys, roads):
    [part] = facts(capsys, "cc", roads, "--top", "1")["top"]
    assert part == {"component": "Bergen", "vertices": 3, "best_connected": ["Bergen", "Oslo", "Voss"]}
    assert [row["weight"] for row in facts(capsys, "msf", roads, "--top", "9")["top"]] == ["inf", 370, 107]
    assert facts(capsys, "truss", roads, "--top", "1")["top"][0]["source"] == "Bergen"
    main(["betweenness", "path:5", "--top", "2"])
    assert [line.split() for line in capsys.readouterr().out.splitlines()[-2:]] == [["2", "4"], ["1", "3"]]


def test_a_target_gets_its_path_or_is_said_to_have_none(capsys, roads):
    main(["bfs", "path:4", "--source", "3", "--target", "0"])
    assert "3 -> 2 -> 1 -> 0" in capsys.readouterr().out
    for target, level, path in (("Voss", 1, ["Oslo", "Voss"]), ("A", None, None)):
        report = facts(capsys, "bfs", roads, "--source", "Oslo", "--target", target)
        assert (report["level"], report["path"]) == (level, path)
