"""A command's signs of life, among which a warning of an explosion is a note like any other."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from scatfact import _kernel
from scatfact.limits.growth import followed
from scatfact.watching import Poll, Watch


@contextmanager
def progress(
    label: str, poll: Poll = _kernel.progress, *, time_left: bool = False, advice: str = ""
) -> Iterator[Watch]:
    """Watch the block. `poll` gives (done, total or None), and `advice` says what would be quicker."""
    with followed() as growth, Watch(label, poll, time_left=time_left, advice=advice, growth=growth) as watch:
        yield watch
