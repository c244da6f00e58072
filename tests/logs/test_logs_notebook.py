"""The example notebook shows what it was saved with."""

from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")

EXAMPLES = Path(__file__).parents[2] / "examples"


def shown(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return "".join(output.get("text") or output["data"]["text/plain"] for output in outputs).split()


def test_the_saved_outputs_are_todays():
    notebook = nbformat.read(EXAMPLES / "logs.ipynb", as_version=4)
    saved = shown(notebook)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(EXAMPLES)}}).execute()
    assert shown(notebook) == saved != []
