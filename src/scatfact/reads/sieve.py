"""Which of many long words a short one embeds in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from scatfact.reads.nearest import NONE, Index
from scatfact.words import Word, kind_of, retyped


class Sieve:
    """`Index.containing`, for one word at a time.

    >>> list(Sieve(["abba", "baab", "aaaa", "bbbb", "abab", "bbaa"]).candidates("abb"))
    [0, 4]
    """

    def __init__(self, words: Sequence[Word]) -> None:
        self._index = Index(words, 0) if words else None

    def candidates(self, u: Word) -> Iterator[int]:
        """In order, the indices of all words that u embeds in."""
        if self._index and (read := retyped(u, kind_of(self._index.words[0]))) is not None:
            yield from (index for index in self._index.containing([read]).reference if index != NONE)
