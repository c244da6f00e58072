"""Proved upper bounds on |C(w,u)|. docs/bound.md has the proofs."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Sequence
from functools import cache
from typing import Any

from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits, RunningLimits, running
from scatfact.words import as_count

_LONGEST_W = 10**7  # the bound has over a million digits there
_MOST_COEFFICIENTS = 10**5


def upper_bound(
    n: int, k: int | None = None, alphabet_size: int | None = None, *, limits: Limits | None = None
) -> int:
    """A proved bound on |C(w,u)| for all w of length n, and all u of length k, or of any length.

    >>> upper_bound(14, alphabet_size=2), upper_bound(14), upper_bound(110, 3)
    (51, 56, 26667)

    The words have at most `alphabet_size` letters, by default any number. The bound is never above
    3^(n/3) or binom(n, k). For short words it is the true maximum: up to n = 28 on two letters, 19 on three,
    and 15 on any number. The time grows with the square of k, or of n − k if that is less. `LimitError` is
    raised if both exceed 100,000, or without k if n exceeds 10 million.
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
    maxima = tables()["maxima"]["by_alphabet_size"]
    rows: list[list[int]] = maxima[str(letters) if letters in (2, 3) else "any"]
    if k is None:
        return _for_any_u(rows, n)
    # The longest blocks are not always the best: for a short u, those of even length do better.
    bound = min(_for_one_length(table, n, k, limits) for table in (rows, rows[:-1]))
    # The other two bounds can be huge, and are computed only where they can be the least.
    if n // 4 < bound.bit_length():
        bound = min(bound, _for_any_u(rows, n))
    if letters is not None and n - k < bound.bit_length():
        bound = min(bound, letters ** (n - k))
    return bound


@cache
def tables() -> Any:
    """The computed numbers that the bounds rest on, each table with the command that made it."""
    from importlib.resources import files

    return json.loads(files("scatfact.research").joinpath("bounds.json").read_text(encoding="utf-8"))


def _for_any_u(rows: Sequence[Sequence[int]], n: int) -> int:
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


def _for_one_length(rows: Sequence[Sequence[int]], n: int, k: int, limits: RunningLimits) -> int:
    """Cut w into blocks as long as the table allows, and multiply their rows as polynomials."""
    blocks, rest = divmod(n, len(rows) - 1)
    block, last = rows[-1], rows[rest]
    if n - k < k:
        block, last, k = block[::-1], last[::-1], n - k
    if k > _MOST_COEFFICIENTS:
        raise LimitError(
            f"k or n - k must be within the fixed limit of {_MOST_COEFFICIENTS:,}; "
            "leave out k for a bound on u of any length"
        )
    # The coefficients of Q = P^blocks, the latest first. They follow from P·Q' = blocks·P'·Q and P(0) = 1.
    power = deque([1], maxlen=len(block) - 1)
    for degree in range(1, k + 1):
        limits.check()
        terms = (((blocks + 1) * i - degree) * block[i] * earlier for i, earlier in enumerate(power, 1))
        power.appendleft(sum(terms) // degree)
    return sum(size * coefficient for size, coefficient in zip(last, power, strict=False))
