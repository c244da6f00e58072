"""Complement scattered factors: all that can be left of a word w when a subsequence u is deleted.

>>> import scatfact as sf
>>> sf.complement("alfalfa", "ala")
WordSet({'alff', 'falf', 'flfa', 'lfaf'})

A word is a `str`, `bytes`, or any other sequence of hashable letters. The long word comes first.
"""

from typing import TYPE_CHECKING

from scatfact.complements import complement, complement_size, has_unique_complement
from scatfact.errors import InputError, LimitError, ScatfactError
from scatfact.limits import Limits
from scatfact.multiplicity_counts import most_common, multiplicities, multiplicity
from scatfact.occurrences import binomial, contains, embeddings, position_counts
from scatfact.recover import recover_factor, recover_word
from scatfact.shuffles import common_shuffles, shuffle
from scatfact.wordset import WordSet

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "LimitError",
    "Limits",
    "ScatfactError",
    "WordSet",
    "binomial",
    "common_shuffles",
    "complement",
    "complement_size",
    "contains",
    "embeddings",
    "has_unique_complement",
    "most_common",
    "multiplicities",
    "multiplicity",
    "position_counts",
    "recover_factor",
    "recover_word",
    "shuffle",
]

if TYPE_CHECKING:
    from . import paper as paper
    from . import research as research
else:

    def __getattr__(name: str) -> object:
        """Import the two subpackages on first use, to keep `import scatfact` quick."""
        if name not in ("paper", "research"):
            raise AttributeError(f"module 'scatfact' has no attribute {name!r}")
        from importlib import import_module

        return import_module(f"scatfact.{name}")
