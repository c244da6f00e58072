"""The references of a run, and how its reads are looked up among them."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock

from scatfact.alignment_rules import END_TO_END, Rules
from scatfact.limits import Limits
from scatfact.reads.nearest import Index
from scatfact.reads.strands import base_pairs
from scatfact.words import Word

_BUILDING = Lock()  # the threads of a worker share one index


class Search:
    """Without `max_edits`, a read must embed. It travels without its index, which each worker builds once."""

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        limits: Limits,
        both_strands: bool,
        max_edits: int | None = None,
        rules: Rules = END_TO_END,
        percent: int = 0,
    ) -> None:
        self.names, self.words, self.limits, self.max_edits = names, words, limits, max_edits
        self.rules, self.percent = rules, percent
        self.longest = max(map(len, words))
        self.base_pairs = base_pairs(names, words) if both_strands else None
        self._index: Index | None = None

    @property
    def index(self) -> Index:
        with _BUILDING:
            self._index = self._index or Index(
                self.words, self.max_edits or 0, self.base_pairs, self.limits, self.rules, self.percent
            )
            return self._index

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_index": None}
