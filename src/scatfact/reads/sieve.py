"""Which of many long words a short one may embed in, tried on all of them at once."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

from scatfact.words import Word

_COLUMNS = 256  # only so many first letters of each word are indexed
_CLASSES = 32  # a larger alphabet is folded onto this many letters, which only lets more through
_NO_LETTER = b"\xff"
_FEW = 2  # these are quicker to test one by one


class Sieve:
    """An index of words, in which a set of them is an integer with one bit for each.

    >>> list(Sieve(["abba", "baab", "aaaa", "bbbb", "abab", "bbaa"]).candidates("abb"))
    [0, 4]
    """

    def __init__(self, words: Sequence[Word]) -> None:
        self._count = len(words)
        self._longest = max(map(len, words), default=0)
        columns = min(self._longest, _COLUMNS)
        heads = [word[:columns] for word in reversed(words)]  # the first word has the lowest bit
        texts = all(isinstance(head, str) for head in heads)
        letters = set("".join(map(str, heads)) if texts else chain.from_iterable(heads))
        self._classes: dict[Hashable, int] = {letter: n % _CLASSES for n, letter in enumerate(letters)}
        if texts:
            table = str.maketrans({str(letter): group for letter, group in self._classes.items()})
            rows = (str(head).translate(table).encode() for head in heads)
        else:
            rows = (bytes(map(self._classes.__getitem__, head)) for head in heads)
        grid = b"".join(row.ljust(columns, _NO_LETTER) for row in rows)
        # For each class of letters and each position, the words that have such a letter there.
        self._having: list[list[int]] = [[] for _ in range(min(len(letters), _CLASSES))]
        as_digits = [bytes(b"01"[byte == group] for byte in range(256)) for group in range(len(self._having))]
        for position in range(columns):
            column = grid[position::columns]
            for having, digits in zip(self._having, as_digits, strict=True):
                having.append(int(column.translate(digits), 2))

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
    digits = f"{bits:b}"
    place = len(digits)
    while (place := digits.rfind("1", 0, place)) >= 0:
        yield len(digits) - 1 - place
