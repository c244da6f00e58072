"""The picture of a profile. Only drawing it needs matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scatfact.errors import InputError, LimitError
from scatfact.render.plots.backend import load_matplotlib
from scatfact.words import Word

if TYPE_CHECKING:
    from scatfact.reads.profiles import Profile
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


def profile_figure(profile: Profile) -> Canvas:
    check_drawable(profile.words, by_reference=profile.by_reference)
    if not profile.used:
        raise InputError("no read was used, so there is nothing to draw")
    from scatfact.render.plots.profile_panels import draw

    return draw(profile)
