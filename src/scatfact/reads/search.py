"""The references of a run, and how its reads are looked up among them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from threading import Lock

from scatfact import _kernel
from scatfact.limits import Limits, start_budget
from scatfact.reads.nearest import Index
from scatfact.reads.sieve import Sieve
from scatfact.reads.strands import base_pairs
from scatfact.words import Word, encode

_BUILDING = Lock()  # the threads of a worker share one index


class Search:
    """Without `max_edits`, a read must embed. It travels without its index, which each worker builds once."""

    def __init__(
        self,
        names: Sequence[str],
        words: Sequence[Word],
        limits: Limits,
        *,
        both_strands: bool,
        max_edits: int | None = None,
    ) -> None:
        self.names, self.words, self.limits, self.max_edits = names, words, limits, max_edits
        self.longest = max(map(len, words))
        self.base_pairs = base_pairs(names, words) if both_strands else None
        self._index: Index | None = None

    @property
    def index(self) -> Index:
        with _BUILDING:
            self._index = self._index or Index(self.words, self.max_edits or 0, self.base_pairs, self.limits)
            return self._index

    @cached_property
    def _sieve(self) -> Sieve:
        return Sieve(self.words)

    def containing(self, reads: Sequence[Word], most: int) -> tuple[list[int], list[int], list[bool], int]:
        """The columns read, reference and reverse of about `most` embeddings, and how many reads are done."""
        found, budget = [], start_budget(None)
        for number, read in enumerate(reads):
            other = str(read).translate(self.base_pairs)[::-1] if self.base_pairs else read
            for reverse, u in enumerate(dict.fromkeys([read, other])):
                for place in self._sieve.candidates(u):
                    if _kernel.embedded_prefix(budget, *encode(self.words[place], u)[1]) == len(u):
                        found.append((number, place, bool(reverse)))
            if len(found) > most:
                break
        numbers, places, reverses = map(list, zip(*sorted(found), strict=True)) if found else ([], [], [])
        return numbers, places, reverses, number + 1

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_index": None}
