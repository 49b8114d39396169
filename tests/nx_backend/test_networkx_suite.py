"""NetworkX's own tests, with every call of one of our functions sent to the backend. Run with -s for the counts."""

import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx

from lagraphpy.nx_backend.expected_failures import EXPECTED_FAILURES
from lagraphpy.nx_backend.info import NOTES

NETWORKX = Path(nx.__file__).parent
FILES = [
    "centrality/tests/test_betweenness_centrality.py",
    "centrality/tests/test_closeness_centrality.py",
    "centrality/tests/test_eigenvector_centrality.py",
    "centrality/tests/test_harmonic_centrality.py",
    "centrality/tests/test_katz_centrality.py",
    "community/tests/test_leiden.py",
    "community/tests/test_quality.py",
    "components/tests/test_connected.py",
    "components/tests/test_strongly_connected.py",
    "components/tests/test_weakly_connected.py",
    "link_analysis/tests/test_pagerank.py",
    "shortest_paths/tests/test_generic.py",
    "shortest_paths/tests/test_unweighted.py",
    "shortest_paths/tests/test_weighted.py",
    "tests/test_cluster.py",
    "tests/test_core.py",
    "tests/test_link_prediction.py::TestJaccardCoefficient",
    "tests/test_matching.py",
    "tests/test_mis.py",
    "traversal/tests/test_bfs.py",
    "tree/tests/test_mst.py",
]


def test_networkx_passes_its_own_tests_and_they_reach_every_function(tmp_path):
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "lagraphpy",
        # For the generators and other functions that the tests use, and for the calls that we decline.
        "NETWORKX_FALLBACK_TO_NX": "True",
        "CALL_COUNTS": str(tmp_path / "counts.json"),
        "PYTHONPATH": os.pathsep.join([str(Path(__file__).parent), *sys.path]),
    }
    options = ["-q", "-p", "counting", "-p", "no:cacheprovider", "-c", os.devnull]
    options += [f"--rootdir={NETWORKX}", f"--confcutdir={NETWORKX}"]
    command = [sys.executable, "-m", "pytest", *options, *(NETWORKX / "algorithms" / file for file in FILES)]
    run = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr

    counts = json.loads((tmp_path / "counts.json").read_text())
    answered, declined = counts["answered"], counts["declined"]
    print(f"\n{len(counts['passed'])} passed, {len(counts['xfailed'])} failed as expected")
    print(f"{sum(answered.values())} calls answered: {answered}\n{sum(declined.values())} declined: {declined}")
    assert {name for name, count in answered.items() if count} == set(NOTES)
    assert sum(answered.values()) > 5 * sum(declined.values())
    assert {test.rpartition("/")[2] for test in counts["xfailed"]} == set(EXPECTED_FAILURES)
