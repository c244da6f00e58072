"""The notebook on reads still shows what it was saved with."""

from copy import deepcopy
from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
pytest.importorskip("pandas")

EXAMPLES = Path(__file__).parents[2] / "examples"


def printed(notebook):
    return [
        "".join(
            output.get("text", "") for output in cell.get("outputs", ()) if output.get("name") == "stdout"
        )
        for cell in notebook.cells
    ]


def test_the_saved_outputs_are_those_of_a_new_run():
    saved = nbformat.read(EXAMPLES / "reads.ipynb", as_version=4)
    new = nbclient.execute(deepcopy(saved), cwd=str(EXAMPLES), timeout=300)
    assert printed(new) == printed(saved)
    assert "2,998 used" in "".join(printed(new))
    assert new.cells[-1].outputs[-1].data["text/plain"] == "True"
