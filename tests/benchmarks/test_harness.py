import json
import time

import numpy as np
import pytest

from benchmarks import harness
from benchmarks.report import Report, Speedup, markdown


def test_contestants_warm_up_and_then_take_turns():
    log = []
    timings = harness.race({"a": lambda: log.append("a"), "b": lambda: log.append("b") or 7}, 4, budget=60)
    assert "".join(log) == "ab" + "aaabbb" + "ab"
    assert [len(timing.samples) for timing in timings.values()] == [4, 4]
    assert timings["b"].answer == 7


def test_a_call_beyond_the_budget_runs_once():
    log = []
    timing = harness.measure(lambda: log.append(time.sleep(0.01)), budget=0.001)
    assert len(log) == len(timing.samples) == 1


def test_a_first_call_that_compiles_is_no_sample():
    numba = pytest.importorskip("numba")
    compiled, log = numba.njit(lambda: 7), []
    timing = harness.measure(lambda: log.append(compiled()), budget=0)
    assert (len(log), len(timing.samples)) == (2, 1)
    harness.measure(lambda: log.append(compiled()), budget=0)
    assert len(log) == 3


def test_losses_are_bold():
    cells = markdown([{"a": Speedup(0.5), "b": Speedup(2), "c": 0.5}]).splitlines()[-1].split("|")
    assert [cell.strip() for cell in cells[1:-1]] == ["**0.5**", "2", "0.5"]


@pytest.mark.parametrize("kernel_keeps_the_peak", [True, False])
def test_peak_memory_counts_what_was_freed_again(monkeypatch, kernel_keeps_the_peak):
    if not kernel_keeps_the_peak:
        monkeypatch.setattr(harness, "_reset_high_water_mark", lambda: False)
    with harness.peak_memory() as peak:
        block = np.ones(80_000_000, np.uint8)
        time.sleep(0.1)
        del block
    assert peak.extra == pytest.approx(80e6, rel=0.2)


def test_a_record_keeps_the_digits_that_the_table_rounds(tmp_path, capsys):
    Report(tmp_path / "run.json", scale=3).table("Times", [{"ms": np.float64(1.23456), "n": np.int64(5)}])
    assert " 1.23 |" in capsys.readouterr().out
    assert json.loads((tmp_path / "run.json").read_text())["tables"] == {"Times": [{"ms": 1.23456, "n": 5}]}
