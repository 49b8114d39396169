"""The subcommands of the further algorithms."""

import json

import pytest

from lagraphpy.cli import analytics
from lagraphpy.cli.main import main

CASES = {
    "sssp --source a": ({"reached": 5, "farthest": 7}, "id,distance,parent"),
    "pagerank --iterations 20": ({"iterations": 20, "greatest_at": "c"}, "id,pagerank"),
    "betweenness --source a --source e": ({"sources": 2, "greatest": 2}, "id,betweenness"),
    "pagerank --source e --damping 0": ({"greatest": 1, "greatest_at": "e"}, "id,pagerank"),
    "sssp --source a --target e": ({"path": list("abcde")}, "id,distance,parent"),
    "edge-betweenness": ({"greatest": 6, "greatest_at": ["c", "d"]}, "source,target,betweenness"),
    "closeness": ({"greatest": 0.8, "greatest_at": "c"}, "id,closeness"),
    "closeness --harmonic": ({"greatest": 3.5}, "id,harmonic"),
    "eigenvector --weighted --filter weight<4": ({"greatest_at": "d"}, "id,eigenvector"),
    "katz --alpha 0.2": ({"greatest_at": "c"}, "id,katz"),
    "jaccard": ({"pairs": 3}, "source,target,jaccard"),
    "jaccard --top 1": ({"pairs": 1}, "source,target,jaccard"),
    "jaccard --pair a b --pair a e": ({"pairs": 2, "greatest": 1 / 3}, "source,target,jaccard"),
    "leiden --seed 3": ({"communities": 2, "modularity": pytest.approx(5 / 18)}, "id,community"),
    "triangles": ({"triangles": 1}, "triangles"),
    "clustering": ({"mean": pytest.approx(7 / 15)}, "id,clustering"),
    "cores": ({"least": 1, "greatest": 2}, "id,core"),
    "truss -k 3": ({"vertices": 3, "edges": 3}, "source,target,weight"),
    "scc --directed": ({"components": 3}, "id,component"),
    "label-propagation --iterations 1": ({"labels": 4}, "id,label"),
    "coloring --seed 2": ({"colors": 3}, "id,color"),
    "matching --filter weight<2": ({"edges": 1}, "source,target,weight"),
    "coarsen --filter weight<2": ({"aggregates": 3}, "id,aggregate"),
    "single-linkage --threshold 2": ({"clusters": 2}, "id,cluster"),
}


@pytest.fixture
def kite(tmp_path):
    (path := tmp_path / "kite.csv").write_text("source,target,weight\na,b,1\nb,c,1\nc,a,5\nc,d,2\nd,e,3\n")
    return str(path)


def test_jaccard_lists_its_best_pairs(kite, capsys):
    main(["jaccard", kite, "--top", "1", "--json"])
    assert json.loads(capsys.readouterr().out)["top"] == [{"source": "a", "target": "d", "jaccard": 1 / 3}]


def test_every_subcommand_has_a_case():
    assert {case.split()[0] for case in CASES} | {"modularity"} == {command.name for command in analytics.COMMANDS}


@pytest.mark.parametrize("case", CASES)
def test_a_subcommand_reports_checks_and_exports(case, kite, tmp_path, capsys):
    facts, header = CASES[case]
    main([*case.split(), kite, "--json", "--verify", "--output", str(tmp_path / "out.csv")])
    report = json.loads(capsys.readouterr().out)
    assert {name: report[name] for name in facts} == facts and report["verified"]
    assert (tmp_path / "out.csv").read_text().replace('"', "").splitlines()[0] == header


@pytest.mark.parametrize(
    ("case", "complaint"),
    [
        ("pagerank --tol 1e-9 --iterations 2", "did not reach"),
        ("sssp --source z", "'z'"),
        ("katz --alpha 0.9", "must be below"),
        ("jaccard --pair a z", "'z'"),
        ("modularity", "--vertices"),
        ("single-linkage --threshold x", "--threshold"),
    ],
)
def test_a_failure_is_one_line_and_status_2(case, complaint, kite, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([*case.split(), kite])
    (line,) = capsys.readouterr().err.splitlines()
    assert complaint in line
