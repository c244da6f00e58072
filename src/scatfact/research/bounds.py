"""Proved upper bounds on |C(w,u)|. docs/bound.md has the proofs."""

from __future__ import annotations

import json
import math
from collections import deque
from collections.abc import Sequence
from functools import cache
from typing import Any, TypeAlias

from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits, RunningLimits, running
from scatfact.words import as_count

_Rows: TypeAlias = Sequence[Sequence[int]]  # entry k of row n is the largest size for these lengths
_LONGEST_W = 10**7  # the bound has over a million digits there
_MOST_COEFFICIENTS = 10**5


def upper_bound(
    n: int, k: int | None = None, alphabet_size: int | None = None, *, limits: Limits | None = None
) -> int:
    """A proved bound on |C(w,u)| for all w of length n, and all u of length k, or of any length.

    >>> upper_bound(14, alphabet_size=2), upper_bound(14), upper_bound(110, 3)
    (51, 56, 26667)
    >>> upper_bound(100, 90, alphabet_size=2), upper_bound(100, 97)
    (252, 5)

    The words have at most `alphabet_size` letters, by default any number, and fewer letters never give a
    larger bound. It is never above 3^(n/3), binom(n, k), or the number of anagrams that a word of l = n − k
    letters can have. It is the true maximum up to n = 28 on two letters, 19 on three, and 15 on any number,
    on two letters also whenever n ≥ ⌊l²/4⌋ + l, and on any number whenever l ≤ 3.

    The time grows with the square of k, or of n − k if that is less. `LimitError` is raised if both exceed
    100,000, or without k if n exceeds 10 million.
    """
    n = as_count("n", n)
    k = None if k is None else as_count("k", k)
    letters = None if alphabet_size is None else as_count("alphabet_size", alphabet_size)
    limits = running(limits)
    if letters == 0:
        raise InputError("alphabet_size must be at least 1, or None for any number of letters")
    if k is not None and k > n:
        return 0
    if letters == 1:
        return 1
    # A bound for more letters holds for fewer, and can be the better one, since its blocks differ in length.
    usable: list[_Rows] = [
        rows
        for size, rows in tables()["maxima"]["by_alphabet_size"].items()
        if size == "any" or (letters is not None and letters <= int(size))
    ]
    best = usable[0]  # it has the most rows, and the least entries
    if k is None:
        return _for_any_u(best, n)
    left = n - k
    if left == 3:  # Theorem C: the maximum grows no further than in the table, to 3 on two letters and else 5
        return best[min(n, len(best) - 1)][-4]
    if min(k, left) > _MOST_COEFFICIENTS:
        raise LimitError(
            f"k or n - k must be within the fixed limit of {_MOST_COEFFICIENTS:,}; "
            "leave out k for a bound on u of any length"
        )
    letters = left if letters is None else min(letters, left)
    # With this many blocks, their bound is at least binom(blocks, left) ≥ letters^left, and so of no use.
    if n // len(best) >= left * letters:
        return _arrangements(left, letters, math.inf, limits)
    # The longest blocks are not always the best: for a short u, those of even length do better.
    bound = min(_for_one_length(table, n, k, limits) for rows in usable for table in (rows, rows[:-1]))
    if n // 4 < bound.bit_length():  # otherwise the bound for any u is larger, and can be huge
        bound = min(bound, _for_any_u(best, n))
    return min(bound, _arrangements(left, letters, bound, limits))


@cache
def tables() -> Any:
    """The computed numbers that the bounds rest on, each table with the command that made it."""
    from importlib.resources import files

    return json.loads(files("scatfact.research").joinpath("bounds.json").read_text(encoding="utf-8"))


def _arrangements(length: int, letters: int, enough: float, limits: RunningLimits) -> int:
    """The largest multinomial coefficient of `length` with so many parts, or else at least `enough`."""
    count = 1
    for size in range(1, length + 1):
        if count >= enough:
            break
        limits.check()
        count = count * size // -(-size // letters)  # the new letter joins a smallest part
    return count


def _for_any_u(rows: _Rows, n: int) -> int:
    """The number of tidy walks through a head of w, times the largest size for the tail."""
    if n < len(rows):
        return max(rows[n])
    if n > _LONGEST_W:
        raise LimitError(f"without k, n has a fixed limit of {_LONGEST_W:,}; the bound is below 3^(n/3)")
    walks: list[int] = list(tables()["walks"]["bounds"])
    triples = max(0, (n - len(rows) - len(walks)) // 3)  # each multiplies every product below by 3
    n -= 3 * triples
    while len(walks) <= n:
        walks.append(3 * walks[-3])
    least = min(walks[n - tail] * max(row) for tail, row in enumerate(rows))
    return least * int(3**triples)


def _for_one_length(rows: _Rows, n: int, k: int, limits: RunningLimits) -> int:
    """Cut w into blocks as long as the table allows, and multiply their rows as polynomials."""
    blocks, rest = divmod(n, len(rows) - 1)
    block, last = rows[-1], rows[rest]
    if n - k < k:
        block, last, k = block[::-1], last[::-1], n - k
    # The coefficients of Q = P^blocks, the latest first. They follow from P·Q' = blocks·P'·Q and P(0) = 1.
    power = deque([1], maxlen=len(block) - 1)
    for degree in range(1, k + 1):
        limits.check()
        terms = (((blocks + 1) * i - degree) * block[i] * earlier for i, earlier in enumerate(power, 1))
        power.appendleft(sum(terms) // degree)
    return sum(size * coefficient for size, coefficient in zip(last, power, strict=False))
