"""The picture of C(w,u). Only this path needs matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scatfact.errors import LimitError
from scatfact.limits import Limits, running
from scatfact.render.explanation import explain
from scatfact.render.plots.backend import load_matplotlib
from scatfact.words import WordLike, as_count

if TYPE_CHECKING:
    from scatfact.render.plots.explanation_panels import Picture

FORMATS = ("svg", "png", "pdf")
MOST_COMPLEMENTS = 30


def figure(w: WordLike, u: WordLike, *, top: int | None = None, limits: Limits | None = None) -> Picture:
    """A matplotlib `Figure`: the lattice of embeddings, the use of each position, and the top complements.

    `top` and `limits` are as for `explain`, and a part that is missing is named in the picture.
    Past 50 million lattice points, (|u|+1)·(|w|−|u|+1), it raises `LimitError`.
    """
    load_matplotlib()
    if top is not None and as_count("top", top) > MOST_COMPLEMENTS:
        raise LimitError(f"the picture's limit is {MOST_COMPLEMENTS} complements; ask for fewer")
    from scatfact.render.plots.explanation_panels import draw
    from scatfact.render.plots.lattice import Lattice

    limits = running(limits)
    lattice = Lattice(w, u, limits=limits)
    return draw(explain(w, u, top=top, limits=limits), lattice)
