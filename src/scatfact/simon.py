"""Simon's congruence: the normal form of Fleischer and Kufleitner, and what tells two words apart."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import SupportsIndex

from scatfact._kernel import Budget
from scatfact.limits import Limits, charge, start_budget, timed
from scatfact.words import Word, WordLike, as_count, encode, integers

_BYTES_PER_LETTER = 200
_BYTES_PER_PREFIX = 24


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


def distinguishing_factor(w: WordLike, v: WordLike, *, limits: Limits | None = None) -> Word | None:
    """The shortest word that embeds in just one of `w` and `v`, the least if there are several.

    >>> distinguishing_factor("abab", "baba"), distinguishing_factor("abab", "abab")
    ('aab', None)

    It is None only for equal words. Otherwise the two are Simon congruent exactly for the k below its length.
    The search tries about n·log n words at most, on any alphabet.
    """
    budget = start_budget(limits)
    codec, codes = encode(w, v)
    if codes[0] == codes[1]:
        return None
    first, second = map(integers, codes)
    charge(budget, _BYTES_PER_LETTER * max(len(first), len(second)))
    return codec.decode(array("I", _least_difference(first, second, budget)).tobytes())


def _least_difference(w: Sequence[int], v: Sequence[int], budget: Budget) -> list[int]:
    """Try the common subsequences, shortest first and then in order, each with one more letter."""
    in_w, in_v, unsettled = _places(w, budget), _places(v, budget), _Unsettled(w, v)
    # For each subsequence: where its leftmost embeddings end, and the index of the one that it extends.
    ends_in_w, ends_in_v, parents = array("q", [0]), array("q", [0]), array("q", [0])
    partner = [-1] * len(w)  # the place in v that was last reached with each place in w, to spare repeats
    for index, (i, j) in enumerate(zip(ends_in_w, ends_in_v, strict=True)):  # the arrays grow meanwhile
        budget.check()
        for letter in sorted(unsettled.settle(i, j) if index else {*in_w, *in_v}):
            here, there = in_w[letter], in_v[letter]
            p, q = bisect_left(here, i), bisect_left(there, j)
            if (p < len(here)) != (q < len(there)):
                backwards = [letter]
                while index:
                    backwards.append(w[ends_in_w[index] - 1])
                    index = parents[index]
                return backwards[::-1]
            if p < len(here) and partner[here[p]] != there[q]:
                partner[here[p]] = there[q]
                budget.charge(_BYTES_PER_PREFIX)
                ends_in_w.append(here[p] + 1)
                ends_in_v.append(there[q] + 1)
                parents.append(index)
    raise AssertionError("of two different words, one does not embed in the other")


def _places(word: Sequence[int], budget: Budget) -> defaultdict[int, list[int]]:
    places = defaultdict(list)
    for position, letter in enumerate(timed(word, budget)):
        places[letter].append(position)
    return places


class _Unsettled:
    """The endings that may still complete the least word which embeds in just one of w and v.

    An ending that embeds in both is the point (p, q) at which its rightmost embeddings start. It tells w[i:]
    from v[j:] if just one of p ≥ i and q ≥ j holds. Then the first prefix that ends at (i, j) settles it:
    after a later prefix it would make a later word. The other points form boxes along a diagonal.
    """

    _END_IN_W, _END_IN_V = itemgetter(1), itemgetter(3)

    def __init__(self, w: Sequence[int], v: Sequence[int]) -> None:
        self._w, self._v = w, v
        self._boxes = [(0, len(w), 0, len(v))]

    def settle(self, i: int, j: int) -> set[int]:
        """Drop the points that tell w[i:] from v[j:], and give letters with which their endings can start."""
        boxes, letters, remains = self._boxes, set[int](), []
        start = stop = min(
            bisect_right(boxes, i, key=self._END_IN_W), bisect_right(boxes, j, key=self._END_IN_V)
        )
        while stop < len(boxes) and (boxes[stop][0] < i or boxes[stop][2] < j):
            left, right, low, high = boxes[stop]
            p, q = min(max(i, left), right), min(max(j, low), high)
            before, after = (left, p, low, q), (p, right, q, high)
            remains += [box for box in (before, after) if box[0] < box[1] and box[2] < box[3]]
            # A dropped point has one of its positions in each part. Reading the smaller makes it n·log n.
            left, right, low, high = before if p - left + q - low < right - p + high - q else after
            letters.update(self._w[left:right], self._v[low:high])
            stop += 1
        boxes[start:stop] = remains
        return letters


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
