"""When loops are compiled, where they are kept, and what a process can rely on meanwhile."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lagraphpy as lg

FOUR = "lg.bfs(G, 1), lg.connected_components(G), lg.maximal_independent_set(G), lg.minimum_spanning_forest(G)"
# One small loop is enough to show what the compiler does.
ONE_LOOP = """import sys, numpy as np, lagraphpy as lg
sys.stderr.isatty = lambda: True
with lg.compiled(True):
    print(lg.algebra.first_neighbors(lg.generators.path(4).undirected_view).tolist())
"""


def start(code, cwd=None, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "LAGRAPHPY_COMPILE"} | variables
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", code], cwd=cwd, env=environment, **pipes)


def finish(process):
    output, errors = process.communicate(timeout=600)
    assert process.returncode == 0, errors
    return output.strip(), errors


@pytest.mark.parametrize(("n", "setting"), [(2000, ""), (1 << 14, "0")])
def test_a_small_graph_never_imports_numba_nor_does_any_with_compiling_off(n, setting):
    code = f"import sys, lagraphpy as lg\nG = lg.generators.uniform({n})\n{FOUR}\nprint('numba' in sys.modules)"
    assert finish(start(code, LAGRAPHPY_COMPILE=setting))[0] == "False"


def test_a_bad_setting_is_named():
    _, errors = start("import lagraphpy.algebra", LAGRAPHPY_COMPILE="yes").communicate()
    assert "LAGRAPHPY_COMPILE is 'yes'" in errors
    with pytest.raises(lg.GraphError, match="True, False or None"):
        lg.compiled("yes")


def test_a_terminal_is_told_of_compiling_once_in_an_install_and_a_damaged_cache_is_survived(tmp_path):
    def run():
        output, errors = finish(start(ONE_LOOP, NUMBA_CACHE_DIR=str(tmp_path)))
        assert output == "[0, 0, 0, 1]"
        return errors.count("compiling")

    assert (run(), run()) == (1, 0)
    for file in tmp_path.rglob("*.nbc"):
        file.write_bytes(file.read_bytes()[:100])
    assert run() == 1


def test_an_install_with_nowhere_to_write_compiles_all_the_same(tmp_path):
    # A file in the place of a folder stops even root from writing there.
    package = shutil.copytree(Path(lg.__file__).parent, tmp_path / "lagraphpy", ignore=lambda *_: ["__pycache__"])
    (package / "algebra" / "__pycache__").touch()
    (nowhere := tmp_path / "home").touch()
    places = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(nowhere))
    output, _ = finish(start(ONE_LOOP + "print(lg.__file__)", tmp_path, **places))
    assert output.splitlines() == ["[0, 0, 0, 1]", str(package / "__init__.py")]
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no alarm")
def test_a_signal_is_seen_many_times_in_the_course_of_a_long_search():
    code = """import signal, lagraphpy as lg
from lagraphpy.algebra import Search
G, levels = lg.generators.path(2_000_000), set()
lg.bfs(G, 0)
search = Search(G.pattern, G.degrees, [0])
signal.signal(signal.SIGALRM, lambda *_: levels.add(search.level))
signal.setitimer(signal.ITIMER_REAL, 1e-4, 1e-4)
while search.size:
    search.push_levels(G.n)
signal.setitimer(signal.ITIMER_REAL, 0)
print(len(levels) > 10)

signal.signal(signal.SIGALRM, signal.default_int_handler)
interrupts = 0
for delay in range(1, 40):
    try:
        signal.setitimer(signal.ITIMER_REAL, delay / 2000)
        while True:
            assert lg.bfs(G, 0).depth == G.n - 1 and lg.connected_components(G).count == 1
    except KeyboardInterrupt:
        interrupts += 1
print(interrupts, lg.bfs(G, 0).depth)
"""
    assert finish(start(code)) == ("True\n39 1999999", "")


def test_no_loop_of_the_four_algorithms_leaves_its_arrays():
    code = f"""import lagraphpy as lg
from tests.samples import finely_divided
dense, sparse = lg.generators.rmat(9), lg.generators.grid(9, 7, isolated=3)
for G in dense, sparse, sparse.filter("weight < 0"), dense.filter("weight < 0.3"):
    with lg.compiled(True), finely_divided(3):
        for result in {FOUR}:
            result.verify()
"""
    finish(start(code, Path(__file__).parents[2], NUMBA_BOUNDSCHECK="1"))
