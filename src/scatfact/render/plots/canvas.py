"""What all pictures share: their look, and how they are saved. Import it after `load_matplotlib()`."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any, BinaryIO

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from scatfact.render.plots.fonts import is_truetype

# Blue and orange stay apart for colour-blind readers, and in grey.
BLUE, PALE, ORANGE, GREY = "#1f5c99", "#e6eaee", "#e8730c", "#666666"
WIDTH = 7.0  # inches: the text of a page
_DPI = 200
_HEADING_CHARACTERS = 118  # that fit across
MOST_SAMPLES = 1200  # about the pixels across a panel
STYLE: Any = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "text.usetex": False,
    "text.parse_math": False,
}


class Canvas(Figure):
    """A figure that shows itself in a notebook without pyplot."""

    notes: Sequence[str] = ()  # what its reader should be told, such as that a font is missing

    def save(self, file: BinaryIO, kind: str) -> None:
        """Write it with its text as text, and without a date, so that equal pictures are equal files."""
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        families = {family for text in self.findobj(Text) for family in text.get_fontfamily()}
        # matplotlib would embed any font as TrueType (42), and strict viewers then drop its letters.
        pdf_fonts = 42 if kind == "pdf" and all(map(is_truetype, families)) else 3
        settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "scatfact", "pdf.fonttype": pdf_fonts}
        with matplotlib.rc_context(settings):
            self.savefig(file, format=kind, dpi=_DPI, metadata=undated.get(kind))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        self.save(file := io.BytesIO(), "png")
        return file.getvalue(), {"width": round(100 * WIDTH)}


def add_heading(picture: Figure, heading: str) -> None:
    """Above all panels, in as many lines as it needs. They end at semicolons."""
    lines: list[str] = []
    for clause in heading.split("; "):
        if lines and len(lines[-1]) + len(clause) < _HEADING_CHARACTERS:
            clause = f"{lines.pop()}; {clause}"
        lines.append(clause)
    picture.suptitle(";\n".join(lines), x=0.01, ha="left", size=7.5)


def add_legend(axes: Axes, handles: Sequence[Artist]) -> None:
    """On the line of the title, where it hides nothing."""
    spacing = {"borderpad": 0, "borderaxespad": 0.4, "handlelength": 1.3, "columnspacing": 1.2}
    legend = axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, **spacing)
    legend.set_in_layout(False)


def whole_numbers(axis: Any) -> None:
    axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def binned(values: Any) -> tuple[Any, Any]:
    """The means of runs of values, few enough to be seen, and the borders of the runs."""
    borders = np.append(np.arange(0, len(values), -(-len(values) // MOST_SAMPLES)), len(values))
    return np.add.reduceat(values.astype(float), borders[:-1]) / np.diff(borders), borders
