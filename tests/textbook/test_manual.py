"""The manual shows the textbook as it is, and the default methods can be copied out of the package."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

import lagraphpy as lg

PACKAGE = Path(lg.__file__).parent
DEFAULTS = ["breadth_first/push_pull", "components/fastsv", "independent_sets/luby", "forests/boruvka"]


@pytest.mark.parametrize("name", ["bfs", "fastsv", "luby", "boruvka"])
def test_the_manual_shows_each_textbook_algorithm_in_full(name):
    source = (PACKAGE / "textbook" / f"{name}.py").read_text(encoding="utf-8")
    assert f"```python\n{source}```" in (Path(__file__).parents[2] / "docs/algorithms.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", DEFAULTS)
def test_a_default_method_uses_only_public_names(name):
    nodes = list(ast.walk(ast.parse((PACKAGE / "algorithms" / f"{name}.py").read_text(encoding="utf-8"))))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    assert imports
    for node in imports:
        assert node.module in ("lagraphpy", "lagraphpy.algebra", "lagraphpy.results")
        assert {alias.name for alias in node.names} <= set(import_module(node.module).__all__)
    assert [node.attr for node in nodes if isinstance(node, ast.Attribute) and node.attr.startswith("_")] == []
