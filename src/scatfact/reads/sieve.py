"""Which of many long words a short one may embed in, tried on all of them at once."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from scatfact.words import Word

_COLUMNS = 256  # only so many first letters of each word are indexed
_CLASSES = 32  # a larger alphabet is folded onto this many letters, which only lets more through
_FEW = 2  # these are quicker to test one by one


class Sieve:
    """An index of words, in which a set of them is an integer with one bit for each.

    >>> list(Sieve(["abba", "baab", "aaaa", "bbbb", "abab", "bbaa"]).candidates("abb"))
    [0, 4]
    """

    def __init__(self, words: Sequence[Word]) -> None:
        self._count = len(words)
        self._longest = max(map(len, words), default=0)
        self._classes: dict[Hashable, int] = {}
        # For each class of letters and each position, the words that have such a letter there.
        columns, width = min(self._longest, _COLUMNS), (len(words) + 7) // 8
        bits = [[bytearray(width) for _ in range(columns)] for _ in range(_CLASSES)]
        for index, word in enumerate(words):
            byte, bit = index // 8, 1 << index % 8
            for position, letter in enumerate(word[:columns]):
                group = self._classes.setdefault(letter, len(self._classes) % _CLASSES)
                bits[group][position][byte] |= bit
        self._having = [[int.from_bytes(b, "little") for b in row] for row in bits[: len(self._classes)]]

    def candidates(self, u: Word) -> Iterator[int]:
        """In order, the indices of all words that u embeds in, and perhaps of a few others."""
        slack = self._longest - len(u)
        if slack < 0:
            return iter(())
        if self._count <= _FEW or slack >= min(self._count, _COLUMNS):
            return iter(range(self._count))
        alive = (1 << self._count) - 1
        within = [alive] * (slack + 1)  # the words in which the letters so far embed with at most d skips
        for position, letter in enumerate(u[: _COLUMNS - slack]):
            if letter not in self._classes:
                return iter(())
            alive = 0
            for skips, having in enumerate(
                self._having[self._classes[letter]][position : position + slack + 1]
            ):
                within[skips] = alive = alive | within[skips] & having
            if alive.bit_count() <= _FEW:
                break
        return _set_bits(alive)


def _set_bits(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
