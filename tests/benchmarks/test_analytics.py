"""The benchmark of the further algorithms runs, and notices a wrong answer."""

import json

import pytest
from click.testing import CliRunner

from benchmarks import analytics, harness


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(harness, "PAUSE", 0)
    monkeypatch.setattr(harness.gc, "collect", lambda: 0)


def run(*arguments):
    return CliRunner().invoke(analytics.main, ["--scale", "7", "--chain-scale", "6", "--repeats", "1", *arguments])


def test_every_problem_has_a_row_in_every_table(tmp_path):
    outcome = run("--threads", "1", "--record", str(tmp_path / "record.json"))
    assert outcome.exit_code == 0, outcome.output
    tables = json.loads((tmp_path / "record.json").read_text())["tables"]
    assert [[row["problem"] for row in rows] for rows in tables.values()] == [list(analytics.CALLS)] * 3


def test_answers_that_differ_stop_the_run(monkeypatch):
    solve = analytics.CALLS["shortest_paths"]
    monkeypatch.setitem(analytics.CALLS, "shortest_paths", lambda graph, starts: solve(graph, starts[1:]))
    outcome = run("--problems", "shortest_paths", "--graphs", "grid", "--peers", "scipy")
    assert outcome.exit_code == 1 and "fails the check" in outcome.output
