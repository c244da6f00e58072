"""The one way to import matplotlib."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from importlib.util import find_spec

from scatfact.errors import ScatfactError


def load_matplotlib() -> None:
    """Call this before importing a module that draws.

    Notebooks set MPLBACKEND for the commands that they start, and matplotlib refuses to load if it lacks
    that backend. Our pictures need none, but the user's own plots still get it if it is there.
    """
    if not find_spec("matplotlib"):
        raise ScatfactError('a picture needs matplotlib: run pip install ".[plot]" in the folder of scatfact')
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", None)):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError, RuntimeError):
        matplotlib.rcParams["backend"] = backend
