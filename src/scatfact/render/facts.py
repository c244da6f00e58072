"""The facts that the text and the picture show about one pair of words."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, NamedTuple

from scatfact.words import W
from scatfact.words.numerals import digits

_PARTS = {
    "position_counts": "the exact count of embeddings at each position",
    "size": "the number of complements",
    "most_common": "the most frequent complements",
    "runners_up": "the complements after the most frequent one",
}


class Frequent(NamedTuple, Generic[W]):
    """A complement, how many embeddings leave it, and the 0-based positions of one of them."""

    word: W
    multiplicity: int
    embedding: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Facts(Generic[W]):
    """The fields of an `Explanation`, for the modules that display one."""

    w: W
    u: W
    embeddings: int
    size: int | None
    most_common: tuple[Frequent[W], ...]
    position_counts: list[int] | None
    arches: tuple[W, ...]
    rest: W
    missing: dict[str, str]
    best_found: tuple[W, int] | None = None
    """If the search for the most frequent complement was stopped: its best word, with the multiplicity."""

    if not TYPE_CHECKING:  # which would take any name for a field

        def __getattribute__(self, name):
            """Hand out copies of the list and the dict, so that writing to them changes nothing here."""
            value = super().__getattribute__(name)
            return copy(value) if name in ("position_counts", "missing") else value

    def apologies(self) -> list[str]:
        """One sentence for each missing part."""
        return [f"Not computed: {_PARTS[part]}, since {reason}." for part, reason in self.missing.items()]

    def to_json(self) -> dict[str, object]:
        """The facts for `json.dumps`, with counts as decimal strings."""
        counts = self.position_counts
        return {
            "w": self.w,
            "u": self.u,
            "embeddings": digits(self.embeddings),
            "size": None if self.size is None else digits(self.size),
            "most_common": [
                {"word": word, "multiplicity": digits(multiplicity), "embedding": embedding}
                for word, multiplicity, embedding in self.most_common
            ],
            "position_counts": None if counts is None else list(map(digits, counts)),
            "arches": self.arches,
            "rest": self.rest,
            "missing": self.missing,
        }
