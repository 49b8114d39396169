"""Each command at a tiny scale, and its refusal of wrong answers. Nothing here depends on a time."""

import json
import shutil
import sys
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from click.testing import CliRunner

import lagraphpy as lg
from benchmarks import cache, cliffs, harness, native, peers, scaling, startup
from benchmarks.__main__ import main
from benchmarks.combblas import driver
from benchmarks.combblas.__main__ import main as combblas
from benchmarks.contest import installed
from benchmarks.experiments.__main__ import main as experiments
from benchmarks.graphs import FAMILIES
from benchmarks.problems import PROBLEMS


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(harness, "PAUSE", 0)
    monkeypatch.setattr(harness.gc, "collect", lambda: 0)


@pytest.fixture
def tables(tmp_path):
    def run(command, options, *paths):
        record = tmp_path / "record.json"
        arguments = [*options.split(), *map(str, paths), "--record", str(record)]
        result = CliRunner().invoke(command, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return list(json.loads(record.read_text())["tables"].values())

    return run


def refusal(command, options, *paths):
    result = CliRunner().invoke(command, [*options.split(), *map(str, paths)], catch_exceptions=False)
    assert result.exit_code != 0
    return result.output


def test_every_installed_peer_agrees_with_us(tables):
    *details, summary = tables(main, "--scale 7 --graphs rmat,directed-rmat,road --repeats 1 --searches 2")
    assert [row["problem"] for row in summary] == 3 * list(PROBLEMS)
    for rows in details:
        assert {row["library"].split()[0] for row in rows} == {"lagraphpy", *installed(list(peers.LIBRARIES))}


@pytest.mark.parametrize(
    ("problem", "function", "spoil"),
    [
        ("bfs", "breadth_first_order", lambda answer: (answer[0][:-1], answer[1])),
        ("bfs", "breadth_first_order", lambda answer: (answer[0], np.full_like(answer[1], answer[0][0]))),
        ("cc", "connected_components", lambda answer: (answer[0], 0 * answer[1])),
        ("msf", "minimum_spanning_tree", lambda answer: 2 * answer),
    ],
)
def test_a_peer_with_a_wrong_answer_stops_the_run(monkeypatch, problem, function, spoil):
    right = getattr(peers.csgraph, function)
    spoiled = SimpleNamespace(**{function: lambda *args, **options: spoil(right(*args, **options))})
    monkeypatch.setattr(peers, "csgraph", spoiled)
    output = refusal(main, f"--scale 8 --graphs rmat --peers scipy --repeats 1 --problems {problem}")
    assert f"scipy fails the check on {problem}" in output


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in program is a shell script")
def test_a_program_is_timed_by_its_own_clock_and_checked(tmp_path, tables):
    program = tmp_path / "cc"
    program.write_text("#!/bin/sh\necho PASS There are 1 components; printf 'Trial Time: %s\\n' 9 0.25\n")
    program.chmod(0o755)
    options = "--scale 8 --problems cc --peers= --repeats 1 --graphs {} --gap-cc"
    rows, _ = tables(main, options.format("grid"), program)
    assert (rows[-1]["library"], rows[-1]["ms"]) == ("gap", 250)
    assert "gap fails the check on cc" in refusal(main, options.format("small-components"), program)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in program is a shell script")
@pytest.mark.parametrize(("edges", "agrees"), [(63, True), (62, False)])
def test_a_forest_program_that_dies_in_its_second_round_gets_a_process_a_round(tmp_path, tables, edges, agrees):
    weights = FAMILIES["path"](6).edges()[2]
    total = native.whole_weights(weights, weights.max()).sum(dtype=np.int64)
    program = tmp_path / "msf"
    lines = f"edges in output mst: {edges} total weight = {total} Running Time: 0.5"
    program.write_text(f'#!/bin/sh\necho "{lines}"\n[ "$4" = 1 ]\n')
    program.chmod(0o755)
    options = "--scale 6 --problems msf --peers= --repeats 2 --graphs path --gbbs-msf"
    if agrees:
        row = tables(main, options, program)[0][-1]
        assert (row["library"], row["ms"], row["samples"]) == ("gbbs", 500, 2)
    else:
        assert "gbbs fails the check on msf" in refusal(main, options, program)


def test_pinning_that_would_handicap_a_program_is_refused(monkeypatch):
    monkeypatch.setenv("OMP_PROC_BIND", "spread")
    assert "unset OMP_PROC_BIND" in refusal(main, "--scale 6 --gap-cc", sys.executable)


def test_an_unknown_family_is_refused_with_the_known_ones():
    assert "'torus' is not one of rmat, uniform" in refusal(main, "--graphs torus")


def test_cliffs_cover_every_awkward_family(tables):
    tiny, rows = tables(cliffs.main, "--scale 8 --peers scipy")
    assert [row["graph"] for row in tiny] == list(cliffs.TINY)
    assert [row["graph"] for row in rows if row["problem"] == "msf"] == cliffs.SHAPES + cliffs.WEIGHTS


def test_scaling_gives_each_report(tables):
    options = "--scale 7 --smallest 6 --largest 7 --loop-scale 6 --calls 3 --large grid --side 9"
    large, pinning, threads, loop, times, memory = tables(scaling.main, options)
    assert (large[0]["vertices"], large[0]["entries"]) == (81, 4 * 9 * 8)
    assert [len(rows) for rows in (pinning, threads, loop, times, memory)] == [4, 16, 4, 2, 2]


def test_the_loop_report_sees_a_leak():
    kept = []
    assert scaling.growth(lambda: kept.append(np.ones(1_000_000, np.uint8)), 40) > 30e6


def test_experiments_draw_a_picture_each(tables, tmp_path):
    results = tables(experiments, "--scale 7 --graphs rmat,path --plots", tmp_path)
    assert len(list(tmp_path.glob("*.png"))) == 5
    orders = {row["graph"]: row for row in results[-2]}
    assert orders["shuffled-path"]["bandwidth after"] <= 2 < orders["shuffled-path"]["bandwidth before"]


def test_startup_has_a_row_for_each_state_of_the_cache(tables):
    [rows] = tables(startup.main, "--scale 6")
    assert [row["calls"] for row in rows] == ["first after installing", "first in a process", "later"]
    assert all(row["in all"] == pytest.approx(sum(row[name] for name in ("read", *PROBLEMS))) for row in rows)


def test_the_share_is_the_work_done_while_both_threads_ran(monkeypatch):
    # 2 s on one thread, and then 6 s of work on two: 8 s of processor time in 5 s.
    monkeypatch.setattr(scaling, "time", SimpleNamespace(process_time=count(0, 8).__next__))
    monkeypatch.setattr(scaling, "timed", lambda call: (5, None))
    assert scaling.divided_share(lambda: None) == 6 / 8


def test_a_release_is_timed_beside_us_and_must_give_the_same_bytes(tables, tmp_path):
    package = shutil.copytree(Path(lg.__file__).parent, tmp_path / "lagraphpy", ignore=shutil.ignore_patterns("__py*"))
    with (package / "__init__.py").open("a") as file:
        file.write("from functools import partial\n")
        file.write("maximal_independent_set = partial(__getattr__('maximal_independent_set'), seed=1)\n")
    options = "--scale 7 --graphs directed-rmat,road --peers= --repeats 1 --searches 1 --problems {} --release"
    *_, summary = tables(main, options.format("bfs,cc,msf"), tmp_path)
    assert len(summary) == 6 and all(row["× release"] > 0 for row in summary)
    assert "the release's answers to mis differ" in refusal(main, options.format("mis"), tmp_path)


def test_a_release_that_cannot_run_is_an_error(tmp_path):
    assert "is not a checkout" in refusal(cliffs.main, "--release", tmp_path)
    (tmp_path / "lagraphpy").mkdir()
    (tmp_path / "lagraphpy" / "__init__.py").write_text("raise SystemExit(3)")
    assert "ended with status 3" in refusal(main, "--scale 6 --peers= --release", tmp_path)


def test_a_file_that_is_not_lagraph_is_refused():
    assert "as LAGraph" in refusal(main, "--scale 6 --peers= --lagraph", __file__)


def test_the_cache_keeps_graphs_and_spares_only_the_answers_that_passed(tables, tmp_path, monkeypatch):
    options, folder = "--scale 6 --graphs grid --problems cc --peers= --repeats 1 --cache", tmp_path / "cache"
    tables(main, options, folder)
    right = lg.connected_components(lg.read(folder / "grid-6.lgraph"))
    monkeypatch.setattr(cache, "_verified", set())
    monkeypatch.setitem(FAMILIES, "grid", None)
    with mock.patch.object(type(right), "verify", side_effect=AssertionError):
        tables(main, options, folder)
    for _ in range(2):
        with pytest.raises(lg.VerificationError):
            cache.verify(type(right)(right.input_graph, np.arange(64)))


def test_without_a_compiler_combblas_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("MPICXX", str(tmp_path / "absent"))
    monkeypatch.setattr(driver, "build", driver.build.__wrapped__)
    assert "apt-get install g++ libcombblas-dev" in refusal(combblas, "--scale 8")


@pytest.fixture
def with_combblas():
    if not driver.available():
        pytest.skip("CombBLAS is not installed")


def test_combblas_finds_verified_sets_of_the_filtered_graph(tables, with_combblas):
    dropping, keeping, set_ups, sets, ours = tables(
        combblas, "--scale 8 --graphs upstream --ranks 1 --ranks 4 --runs 2"
    )
    assert [[row["kept %"] for row in rows] for rows in (dropping, keeping)] == [[1, 10, 25], [100]]
    for row, times in zip(dropping + keeping, set_ups, strict=True):
        for rival, strategies in (("sparse", driver.SPARSE), ("best", driver.STRATEGIES)):
            assert row[f"{rival} CombBLAS ms"] == min(times[f"{name}×{k}"] for name in strategies for k in (1, 4))
    assert all(row["CombBLAS set"] == pytest.approx(row["luby-a set"], rel=0.25) for row in sets)
    assert all(row["CombBLAS rounds"] >= 1 for row in sets) and "÷ lg.edge" in ours[0]

    edges = {"u": np.arange(0, 6, 2), "v": np.arange(1, 6, 2), "count": np.array([1, 0, 1])}
    edges["latest"] = np.array([5, 5, 6])
    chosen = driver.filtered_mis(7, edges, [5], strategies=driver.SPARSE, runs=1)[5].answer
    lg.verify.independent_set(lg.Graph.from_edges([0], [1], n=7), chosen)


def test_combblas_runs_on_a_users_graph_and_filters(tables, tmp_path, with_combblas):
    file = tmp_path / "calls.csv"
    file.write_text("source,target,minutes\na,b,9\nb,c,1\nc,d,7\nd,e,2\ne,e,8\n")
    options = "--ranks 1 --runs 1 --filter minutes>5 --filter minutes>99 --file"
    rows, _, sets, _ = tables(combblas, options, file)
    assert [row["kept %"] for row in rows] == [50, 0]
    assert [(row["CombBLAS set"], row["default set"]) for row in sets] == [(3, 3), (5, 5)]


def test_a_users_filter_is_checked_before_anything_is_built(tmp_path):
    (file := tmp_path / "calls.csv").write_text("source,target,minutes\na,b,9\n")
    assert "go together" in refusal(combblas, "--file", file)
    assert "hours" in refusal(combblas, "--filter hours>5 --file", file)
