"""The example notebook, in a real Jupyter kernel."""

import re
from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")

NOTEBOOK = Path(__file__).parents[2] / "examples" / "thue_morse.ipynb"


class Recorder(nbclient.NotebookClient):
    """Keeps what each cell shows in the order in which it comes, with what is later replaced."""

    def process_message(self, message, cell, index):
        content = message["content"]
        forms = content.get("data", {})
        text = content.get("text", forms.get("text/html", forms.get("text/plain")))
        if text is not None:
            cell.metadata.setdefault("shown", []).append(re.sub("</?[a-z].*?>", "", text))
        return super().process_message(message, cell, index)


@pytest.fixture(scope="module")
def shown():
    """Gives what was shown by the cell that has some code."""
    notebook = Recorder(nbformat.read(NOTEBOOK, as_version=4), timeout=300).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return lambda code: next(cell.metadata["shown"] for cell in cells if code in cell.source)


def test_an_explosion_shows_a_bar_and_one_warning_before_it_ends(shown):
    texts = shown("sf.complement_size")
    bars = [place for place, text in enumerate(texts) if re.match(r"counting .*━.* \d+% 0:00:\d\d", text)]
    (warning,) = (place for place, text in enumerate(texts) if "ExplosionWarning" in text)
    assert bars[0] < warning < bars[-1] < texts.index("", bars[-1])  # and the bar is cleared
    assert "sf.complement_size(w, u" in texts[warning]
    assert "limit" in texts[-1]


def test_the_estimate(shown):
    assert re.match(r"between 3\.\d+e389 and 3\.\d+e389 words", shown("sf.estimate_size")[-1])


def test_the_words_of_a_preview_differ(shown):
    words = re.findall(r"[ab.…]{20,}", shown("left = ")[-1])
    assert len(set(words)) == len(words) > 1


def test_the_formula_reaches_sympy(shown):
    assert "n >= 1" in shown("piecewise")[-1]


def test_the_saved_outputs_are_those_of_a_run(shown):
    for cell in nbformat.read(NOTEBOOK, as_version=4).cells:
        if cell.cell_type == "code":
            last = cell.outputs[-1]
            text = last.get("text") or last.data.get("text/html", last.data["text/plain"])
            assert re.sub("</?[a-z].*?>", "", text) in shown(cell.source)
