from pathlib import Path
from shutil import copytree

import nbclient
import nbformat
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.ipynb")))
def test_the_notebook_runs_and_shows_a_table_and_a_picture(name, scratch, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    folder = copytree(EXAMPLES, scratch / "examples")
    notebook = nbformat.read(folder / name, as_version=4)
    nbclient.execute(notebook, cwd=folder, timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {"text/html", "image/png"} <= {kind for output in outputs for kind in output.get("data", ())}
