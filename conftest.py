"""What every test and every example in the docs starts with."""

import sys
import traceback
from doctest import UnexpectedException
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import lagraphpy as lg

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace.update(lg=lg, np=np)
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


@pytest.fixture(params=["plain", "compiled"])
def form(request):
    """Run a test twice: on the primitives' plain forms, and on their compiled forms."""
    with lg.compiled(request.param == "compiled"):
        yield request.param


@pytest.fixture(scope="session")
def data():
    """The folder of public graphs with known answers, which lies beside the checkout where there is one."""
    folder = Path(__file__).resolve().parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public graphs are not beside the checkout")
    return folder


# Python 3.14 has no python-graphblas. There a test, a file of tests or a page of examples is skipped at the point where
# it imports that or the textbook, or asks for its objects by one of these names. Any other need of it is a failure.
_GRAPHBLAS_DOORS = ("matrix", "vector", "to_matrix", "to_vector")


def _asked_for_graphblas(error):
    error = getattr(error, "failures", [error])[0]
    error = error.exc_info[1] if isinstance(error, UnexpectedException) else error
    error = error.__cause__ if isinstance(error, pytest.Collector.CollectError) else error
    if sys.version_info < (3, 14) or not isinstance(error, ImportError) or error.name != "graphblas":
        return False
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if (module := frame.f_globals.get("__name__", "")).startswith("lagraphpy."):
            return module.startswith("lagraphpy.textbook") or frame.f_code.co_name in _GRAPHBLAS_DOORS
    return True


def _skipping(report, call, path):
    if call is not None and call.excinfo is not None and _asked_for_graphblas(call.excinfo.value):
        report.outcome, report.longrepr = "skipped", (str(path), 1, "Skipped: needs python-graphblas")
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    return _skipping((yield), call, item.path)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    return _skipping(report, getattr(report, "call", None), collector.path)


@pytest.fixture
def gb():
    """python-graphblas, for a test in a file whose others do without it, or for one that starts a program using it."""
    import graphblas

    return graphblas
