"""NetworkX's own tests that demand its random stream, or its choice among equally right answers."""

from __future__ import annotations

from typing import Any

EXPECTED_FAILURES = {
    "test_mis.py::test_random_seed": "it demands the order in which NetworkX's random stream picks the nodes",
    "test_strongly_connected.py::TestStronglyConnected::test_condensation_mapping_and_members": (
        "it demands that the components come in the order in which NetworkX's depth-first search finishes them"
    ),
}


def mark_expected_failures(items: list[Any]) -> None:
    """Mark the listed tests, when NetworkX's suite runs with NETWORKX_TEST_BACKEND=lagraphpy."""
    import pytest

    for item in items:
        if reason := EXPECTED_FAILURES.get(item.nodeid.rpartition("/")[2]):
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))
