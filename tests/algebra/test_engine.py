"""The traps of the engine: display, forks, threads, settings and memory."""

import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lagraphpy as lg
from tests.samples import large


def run(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def four_answers(graph):
    return (
        lg.bfs(graph, int(graph.degrees.argmax())).parents,
        lg.connected_components(graph).labels,
        lg.maximal_independent_set(graph).mask,
        lg.minimum_spanning_forest(graph).edges[1],
    )


@pytest.mark.parametrize(
    "imports", ["import lagraphpy as lg", "import graphblas; graphblas.Matrix; import lagraphpy as lg"]
)
def test_graphblas_objects_display_whichever_is_imported_first(imports, gb):
    shown = run(f"""{imports}
G = lg.Graph.from_edges([0], [99], [2.5], n=100)
for thing in G.matrix, G.matrix.T, lg.bfs(G, 99).vector, G.matrix.S:
    print(repr(thing).count("2.5"), "<table" in thing._repr_html_())
""")
    assert shown.split() == ["2", "True", "2", "True", "0", "True", "0", "True"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
def test_a_child_forked_after_parallel_work_does_not_hang():
    assert run("""import multiprocessing, lagraphpy as lg
G = lg.generators.uniform(1 << 14)
with lg.threads(2):
    weight = lg.minimum_spanning_forest(G).weight
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply_async(lg.minimum_spanning_forest, [G]).get(60).weight == weight)
""").split() == ["True"]


def test_importing_and_help_load_nothing_heavy_and_algorithms_load_no_extras():
    assert run("""import sys, lagraphpy as lg, lagraphpy.cli.main
print({"numpy", "suitesparse_graphblas", "pandas", "scipy"} & set(sys.modules))
lg.connected_components(lg.generators.path(9))
print({"graphblas", "numba", "pandas", "matplotlib", "networkx", "mpi4py"} & set(sys.modules))
""").split() == ["set()", "set()"]


def test_the_thread_setting_is_restored_even_after_an_error(gb):
    before = gb.ss.config["nthreads"]
    with pytest.raises(KeyboardInterrupt), lg.threads(before + 3):
        assert gb.ss.config["nthreads"] == before + 3
        raise KeyboardInterrupt
    assert gb.ss.config["nthreads"] == before


def test_several_threads_share_one_graph():
    graph = lg.generators.rmat(11, directed=True)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(four_answers, [graph] * 12))
    assert all(all(map(np.array_equal, found, four_answers(graph))) for found in answers)


def test_an_interrupt_at_any_line_leaves_the_graph_whole():
    expected, graph = four_answers(large("directed-rmat")), large("directed-rmat").filter("weight > -1")
    for lines in range(1, 4000, 97):
        countdown = iter(range(lines))

        def interrupt(frame, event, argument, countdown=countdown):
            if "lagraphpy" not in frame.f_code.co_filename:
                return None
            if next(countdown, None) is None:
                raise KeyboardInterrupt
            return interrupt

        previous = sys.gettrace()
        sys.settrace(interrupt)
        try:
            four_answers(graph)
        except KeyboardInterrupt:
            pass
        finally:
            sys.settrace(previous)
    assert all(map(np.array_equal, four_answers(graph), expected))


def test_calls_leave_nothing_for_the_garbage_collector():
    graph = large("rmat")
    four_answers(graph)
    gc.collect()
    gc.disable()
    try:
        four_answers(graph)
        assert gc.collect() == 0
    finally:
        gc.enable()


def test_no_product_on_a_main_path_runs_a_generic_kernel():
    burble = run("""import lagraphpy as lg
from suitesparse_graphblas import lib
graphs = lg.generators.rmat(12), lg.generators.grid(70, 70, shuffle=True, weighted=False)
lib.GxB_Global_Option_set_INT32(lib.GxB_BURBLE, 1)
for G in graphs:
    lg.bfs(G, 1), lg.connected_components(G), lg.maximal_independent_set(G), lg.minimum_spanning_forest(G)
""")
    products = [call for call in burble.split(" [ ") if call.startswith("GrB_mxv")]
    assert len(products) > 20
    assert [call for call in products if "generic" in call] == []
