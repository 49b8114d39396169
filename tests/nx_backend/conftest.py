from importlib.metadata import distributions

import pytest


@pytest.fixture(autouse=True, scope="session")
def _installed():
    if not any(distributions(name="lagraphpy")):
        pytest.skip("NetworkX finds a backend by its entry points: run pip install -e .")
