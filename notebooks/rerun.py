"""Run the notebooks again and save their outputs: all of them, or those whose numbers are given."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parent


def is_progress_bar(output: nbformat.NotebookNode) -> bool:
    if output.get("name") == "stderr":
        return output.text.startswith("\r") and "Warning" not in output.text
    return "application/vnd.jupyter.widget-view+json" in output.get("data", {})


def rerun(path: Path) -> None:
    notebook = nbformat.read(path, 4)
    settings = {"record_timing": False, "store_widget_state": False, "resources": {"metadata": {"path": FOLDER}}}
    NotebookClient(notebook, **settings).execute()
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not is_progress_bar(output)]
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for number in sys.argv[1:] or ["[0-9]"]:
        for path in sorted(FOLDER.glob(f"{number}-*.ipynb")) or sys.exit(f"there is no notebook number {number}"):
            print(path.name, flush=True)
            rerun(path)
