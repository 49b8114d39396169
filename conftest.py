"""What every test and every example in the docs starts with."""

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
