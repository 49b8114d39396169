"""Work on the engine's OpenMP team."""

from __future__ import annotations

import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.engine import Out, loop, team
from tests.samples import THREADS, finely_divided


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_as_many_tasks_run_at_once_as_there_are_threads(threads):
    together = threading.Barrier(threads, timeout=60)

    def meet(_):
        together.wait()
        return threading.get_ident()

    with lg.threads(threads):
        assert len(set(team.each(meet, range(3 * threads)))) == threads


@pytest.mark.parametrize("failure", [ZeroDivisionError, KeyboardInterrupt])
def test_a_failure_on_any_thread_reaches_the_caller_and_the_team_works_on(failure):
    for bad in range(6):

        def task(item, bad=bad):
            if item == bad:
                raise failure
            return item

        with lg.threads(3):
            with pytest.raises(failure):
                team.each(task, range(6))
            assert team.each(abs, [-1, -2, -3]) == [1, 2, 3]


def test_a_users_context_sets_the_threads_and_is_put_back(gb):
    with lg.threads(2), gb.ss.Context(nthreads=1):
        assert set(team.each(lambda _: threading.get_ident(), range(9))) == {threading.get_ident()}
    with gb.ss.Context(nthreads=3) as context:
        together = threading.Barrier(3, timeout=60)
        assert sorted(team.each(lambda _: together.wait(), range(3))) == [0, 1, 2]
        assert team._users_context() is context


@given(st.lists(st.integers(-9, 9), max_size=40), THREADS)
def test_the_teams_chores_are_numpys(numbers, threads):
    array = np.array(numbers, np.int64)
    with finely_divided(threads):
        assert team.running_sums(array, np.empty_like(array)).tolist() == array.cumsum().tolist()
        assert team.copy(array).tolist() == numbers
        assert team.full(len(array), 7, np.int8).tolist() == [7] * len(array)
        assert team.collect(_positive, len(array), array).tolist() == [x for x in numbers if x > 0]


@loop
def _positive(start, stop, array, found: Out):
    count = 0
    for k in range(start, stop):
        found[start + count] = array[k]
        count += array[k] > 0
    return count


def test_a_loop_refuses_to_write_to_what_it_must_not():
    with pytest.raises(ValueError, match="read-only"):
        _positive(0, 1, np.ones(1, np.int64), np.frombuffer(bytes(8), np.int64))
