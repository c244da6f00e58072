"""Simon's congruence, through the normal form of Fleischer and Kufleitner."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby
from typing import SupportsIndex

from scatfact._kernel import Budget
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Word, WordLike, as_count, encode, integers

_BYTES_PER_LETTER = 200


def simon_congruent(x: WordLike, y: WordLike, k: SupportsIndex, *, limits: Limits | None = None) -> bool:
    """Whether `x` and `y` have the same subsequences of every length up to `k`.

    >>> simon_congruent("abab", "baba", 2), simon_congruent("abab", "baba", 3)
    (True, False)

    It compares their `simon_normal_form`s, in time n·log n for any `k` and any alphabet.
    """
    budget, length = start_budget(limits), as_count("k", k)
    first, second = map(integers, encode(x, y)[1])
    charge(budget, _BYTES_PER_LETTER * max(len(first), len(second)))
    return _normal_form(first, length, budget) == _normal_form(second, length, budget)


def simon_normal_form(w: WordLike, k: SupportsIndex, *, limits: Limits | None = None) -> Word:
    """The shortest word with the same subsequences as `w` up to length `k`; the least if there are several.

    >>> [simon_normal_form("babbaab", k) for k in range(5)]
    ['', 'ab', 'abab', 'ababab', 'babbaab']

    Two words are Simon congruent exactly when they have the same normal form. The method is that of Fleischer
    and Kufleitner ("Testing Simon's congruence", 2018), and takes time n·log n for any `k` and any alphabet.
    """
    budget, length = start_budget(limits), as_count("k", k)
    codec, (codes,) = encode(w)
    word = integers(codes)
    charge(budget, _BYTES_PER_LETTER * len(word))
    return codec.decode(array("I", _normal_form(word, length, budget)).tobytes())


class _Depths:
    """For each letter read, the length of the shortest word whose leftmost embedding ends there."""

    def __init__(self) -> None:
        self._read = 0
        self._latest: dict[int, int] = {}
        self._last_at_depth = [0]  # for depth d, the last place with a depth of d or less; it never falls

    def of_next(self, letter: int) -> int:
        """One more than the least depth since the last occurrence of the letter."""
        return bisect_left(self._last_at_depth, self._latest.get(letter, 0)) + 1

    def read(self, letter: int, depth: int) -> None:
        self._read += 1
        self._latest[letter] = self._read
        self._last_at_depth[depth:] = [self._read]


def _normal_form(word: Sequence[int], k: int, budget: Budget) -> list[int]:
    forward, left_depths = _Depths(), []
    for letter in word:
        budget.check()
        left_depths.append(forward.of_next(letter))
        forward.read(letter, left_depths[-1])
    # A letter is needed only if some subsequence of at most k letters cannot do without it.
    backward, kept = _Depths(), []
    for letter, left in zip(reversed(word), reversed(left_depths), strict=True):
        budget.check()
        right = backward.of_next(letter)
        if left + right <= k + 1:
            backward.read(letter, right)
            kept.append((left, right, letter))
    # Neighbours with equal depths commute if those leave no letter to spare.
    form: list[int] = []
    for (left, right), block in groupby(reversed(kept), key=lambda entry: entry[:2]):
        budget.check()
        letters = [letter for _, _, letter in block]
        form += sorted(letters) if left + right == k + 1 else letters
    return form
