import json
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "notebooks"
each_notebook = pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def run(path, folder):
    """Execute a notebook in a folder. It must raise nothing and warn of nothing. Return what it printed."""
    notebook = NotebookClient(nbformat.read(path, 4), timeout=300, resources={"metadata": {"path": folder}}).execute()
    assert any("image/png" in output.get("data", {}) for output in outputs(notebook))
    printed = "".join(output.get("text", "") for output in outputs(notebook))
    assert "Warning" not in printed
    return printed


@pytest.mark.notebooks
@each_notebook
def test_a_notebook_runs_outside_the_checkout(path, tmp_path):
    run(path, tmp_path)


@pytest.mark.notebooks
def test_without_combblas_the_comparison_is_labelled_as_recorded(monkeypatch, tmp_path):
    monkeypatch.setenv("MPICXX", str(tmp_path / "absent"))
    printed = run(FOLDER / "3-filtered-independent-sets.ipynb", tmp_path)
    assert "Recorded by the benchmark" in printed and "live" not in printed


@each_notebook
def test_a_notebook_is_saved_from_one_clean_run(path):
    notebook = nbformat.read(path, 4)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    for output in outputs(notebook):
        assert output.output_type != "error" and output.get("name") != "stderr"
        output.get("data", {}).pop("image/png", None)
    assert not re.search(r"/(tmp|home|root|work|Users)/|site-packages", json.dumps(notebook))
