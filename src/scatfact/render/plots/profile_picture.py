"""The picture of a profile. Only drawing it needs matplotlib."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from scatfact.errors import LimitError
from scatfact.render.plots.backend import load_matplotlib
from scatfact.words import Word

if TYPE_CHECKING:
    from scatfact.render.plots.canvas import Canvas

MOST_CELLS = 10_000_000


def check_drawable(words: Sequence[Word], *, by_reference: bool) -> None:
    """Refuse a picture that cannot be drawn, before any read is profiled."""
    load_matplotlib()
    if by_reference and len(words) * max(map(len, words)) > MOST_CELLS:
        raise LimitError(
            f"a picture by reference has a limit of {MOST_CELLS:,} positions in all; pool the references, "
            "or write a table"
        )


def profile_figure(
    title: str,
    names: Sequence[str],
    words: Sequence[Word],
    rows: Iterable[Sequence[float]],
    *,
    by_reference: bool,
) -> Canvas:
    """A row has the reads at a position, and how many delete, substitute, insert, surely and maybe delete.

    Its last number is that of the reads which can substitute the position, as they meet no wildcard.
    """
    check_drawable(words, by_reference=by_reference)
    from scatfact.render.plots.profile_panels import draw

    return draw(title, names, words, iter(rows), by_reference)
