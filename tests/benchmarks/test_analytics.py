"""The benchmark of the further algorithms runs, and notices a wrong answer."""

import json

import pytest
from click.testing import CliRunner

import lagraphpy as lg
from benchmarks import analytics, harness


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(harness, "PAUSE", 0)
    monkeypatch.setattr(harness.gc, "collect", lambda: 0)


def run(*arguments):
    return CliRunner().invoke(
        analytics.main, ["--scale", "7", "--chain-scale", "6", "--small-scale", "6", "--repeats", "1", *arguments]
    )


def test_every_problem_has_a_row_in_every_table(tmp_path):
    outcome = run("--threads", "1", "--record", str(tmp_path / "record.json"))
    assert outcome.exit_code == 0, outcome.output
    tables = json.loads((tmp_path / "record.json").read_text())["tables"]
    problems = [[row["problem"].strip("`") for row in rows] for rows in tables.values()]
    assert [[name for name in names if name != analytics.A_ROUND] for names in problems] == [list(analytics.CALLS)] * 6
    assert all(analytics.A_ROUND in names for names in problems)


def test_the_summary_names_the_fastest_peer_and_prints_losses_in_bold():
    win = analytics.compared("cores", 2.0, {"igraph": 9.0, "networkit (buckets)": 5.0})
    loss = analytics.compared("cores", 1200.0, {"scipy": 300.0})
    assert analytics.summary({"a": [win], "b": [loss], "c": [analytics.compared("cores", 7.0, {})]}) == [
        {"problem": "`cores`", "a": "2 (2.5 × NetworKit)", "b": "**1,200 (0.25 × SciPy)**", "c": "7"}
    ]


def test_answers_that_differ_stop_the_run(monkeypatch):
    solve = analytics.CALLS["shortest_paths"]
    monkeypatch.setitem(
        analytics.CALLS, "shortest_paths", lambda graph, given: solve(graph, given._replace(sources=given.sources[1:]))
    )
    outcome = run("--problems", "shortest_paths", "--graphs", "grid", "--peers", "scipy")
    assert outcome.exit_code == 1 and "fails the check" in outcome.output


def test_a_call_that_does_not_converge_is_printed_as_a_loss(monkeypatch):
    monkeypatch.setitem(analytics.CALLS, "katz", lambda graph, _: lg.katz(graph, 0.9))
    outcome = run("--problems", "katz,closeness", "--graphs", "grid", "--peers", "scipy")
    assert outcome.exit_code == 0 and outcome.output.count("**does not converge**") == 2
    assert "† On a graph of the same family with 64 vertices." in outcome.output


@pytest.mark.parametrize("problem", ["katz", "eigenvector_centrality", "closeness", "personalized_pagerank"])
def test_scores_that_are_compared_up_to_a_convention_are_still_checked(monkeypatch, problem):
    if problem != "eigenvector_centrality":  # SciPy has that one
        pytest.importorskip("igraph" if problem == "personalized_pagerank" else "networkit")
    monkeypatch.setitem(analytics.CALLS, problem, analytics.CALLS["pagerank"])
    outcome = run("--problems", problem, "--graphs", "road")
    assert outcome.exit_code == 1 and "fails the check" in outcome.output
