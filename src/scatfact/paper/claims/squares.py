"""Section 4, second part: what squares and powers in w do to embeddings and complements."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from scatfact.factors import scattered_factors
from scatfact.multiplicity_counts import multiplicities
from scatfact.occurrences import binomial, contains, embeddings
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import shown, size, strings
from scatfact.repetitions import has_letter_square, is_square_free

topic = Topic({3: 6, 2: 7})


@lru_cache(maxsize=1)
def _powers(w: str) -> list[tuple[str, str, int, str]]:
    """Each (x, y, k, z) with w = x y^k z, y non-empty and k ≥ 2."""
    return [
        (w[:start], w[start : start + period], k, w[start + k * period :])
        for start in range(len(w))
        for period in range(1, (len(w) - start) // 2 + 1)
        for k in range(2, (len(w) - start) // period + 1)
        if w.startswith(w[start : start + period] * k, start)
    ]


def _around(u: str, y: str) -> Iterator[tuple[str, str]]:
    """Each (x', z') with u = x' y z'."""
    return ((u[:cut], u[cut + len(y) :]) for cut in range(len(u) + 1) if u.startswith(y, cut))


def _powers_used(w: str, u: str) -> Iterator[tuple[str, int]]:
    """Each (y, k) with w = x y^k z and u = x' y z', where x' embeds in x and z' in z."""
    for x, y, k, z in _powers(w):
        if any(contains(x, before) and contains(z, after) for before, after in _around(u, y)):
            yield y, k


def _highest_multiplicity(w: str, u: str) -> int:
    return max(count for _, count in multiplicities(w, u))


@topic.claim("letter-square", "Observation 22", label="obslettersquare")
def letter_square(w: str, u: str) -> bool | None:
    """If w = x aa y and u = x' a y', where x' embeds in x and y' in y, then u has fewer complements than
    embeddings.
    """
    return size(w, u) < binomial(w, u) if any(len(y) == 1 for y, _ in _powers_used(w, u)) else None


def _powers_by_letters(w: str, u: str) -> Iterator[tuple[int, str, str, str]]:
    for x, y, k, z in _powers(w):
        if any(set(before) <= set(x) and set(after) <= set(z) for before, after in _around(u, y)):
            yield k, x, y, z


def _show_power(w: str, u: str) -> str:
    k, x, y, z = max(_powers_by_letters(w, u))
    return f"x = {shown(x)}, y = {y}, k = {k}, z = {shown(z)}"


@topic.claim("power", "Observation 30", fails_at=("aaab", "aaa"), explain=_show_power)
def power(w: str, u: str) -> bool | None:
    """If w = x y^k z and u = x' y z', where x' has only letters of x and z' only letters of z, then k
    embeddings leave the same complement.
    """
    found = max(_powers_by_letters(w, u), default=None)
    return None if found is None else _highest_multiplicity(w, u) >= found[0]


@topic.claim("power-repaired", "repair")
def power_with_scattered_factors(w: str, u: str) -> bool | None:
    """The same if x' embeds in x and z' in z."""
    k = max((k for _, k in _powers_used(w, u)), default=0)
    return _highest_multiplicity(w, u) >= k if k else None


@topic.claim(
    "square-free", "Lemma 31", label="squarefree-large-inverseset", lengths={3: 8}, where=is_square_free
)
def square_free(w: str, u: str) -> bool | None:
    """If w is square-free and u has several embeddings, then u has several complements."""
    return size(w, u) > 1 if binomial(w, u) > 1 else None


def _embeddings_coincide(w: str, u: str) -> bool:
    return size(w, u) == 1 and binomial(w, u) > 1


@topic.claim("letter-square-free", "Proposition 32", label="prop:characterisationlettersquarefree")
def letter_square_free(w: str, u: str) -> bool | None:
    """w has no letter square exactly when every u with one complement has one embedding."""
    if u:  # the statement is about w alone, so once for each w is enough
        return None
    factors = (x for length in range(len(w) + 1) for x in strings(scattered_factors(w, length)))
    return has_letter_square(w) == any(_embeddings_coincide(w, x) for x in factors)


def _halves(w: str, u: str) -> list[list[bool]]:
    """If u has one complement: for each embedding, whether it uses just one letter of each letter square."""
    if size(w, u) != 1:
        return []
    squares = [p for p in range(len(w) - 1) if w[p] == w[p + 1]]
    return [[(p in e) != (p + 1 in e) for p in squares] for e in embeddings(w, u)]


@topic.claim("half-a-square", "Proposition 33", label="prop:skiplettersquares", where=has_letter_square)
def half_a_square(w: str, u: str) -> bool | None:
    """If |C(w,u)| = 1 and an embedding uses just one letter of a letter square, u has several embeddings."""
    return binomial(w, u) > 1 if any(map(any, _halves(w, u))) else None


@topic.claim(
    "whole-square",
    "Proposition 33",
    label="prop:skiplettersquares",
    where=has_letter_square,
    fails_at=("aaab", "a"),
)
def whole_square(w: str, u: str) -> bool | None:
    """If |C(w,u)| = 1 and an embedding uses none or both letters of some letter square, u has no other."""
    return None if all(map(all, _halves(w, u))) else binomial(w, u) == 1


@topic.claim("whole-square-repaired", "repair", where=has_letter_square)
def whole_squares(w: str, u: str) -> bool | None:
    """If |C(w,u)| = 1 and an embedding uses none or both letters of every letter square, u has no other."""
    return None if all(map(any, _halves(w, u))) else binomial(w, u) == 1


def _square_cuts(w: str, u: str) -> Iterator[tuple[str, str]]:
    """Each (y, y') as in Remark 34."""
    for x, y, k, z in _powers(w):
        if k == 2 and len(set(y)) > 1 and y not in (y + y)[1:-1]:
            starts = [i for i in range(len(u) + 1) if contains(x, u[:i])]
            ends = [j for j in range(len(u) + 1) if contains(z, u[j:])]
            yield from ((y, u[i:j]) for i in starts for j in ends if i <= j and contains(y, u[i:j]))


def _show_square(w: str, u: str) -> str:
    y, part = next(_square_cuts(w, u))
    return f"y = {y}, y' = {shown(part)}"


@topic.claim("long-square", "Remark 34", fails_at=("abab", ""), explain=_show_square)
def long_square(w: str, u: str) -> bool | None:
    """If w = x yy z with y primitive and on two letters or more, and u = x' y' z' with x', y', z' embedding
    in x, y, z, then |C(w,u)| > 1.
    """
    return size(w, u) > 1 if any(_square_cuts(w, u)) else None


@topic.claim("long-square-repaired", "repair")
def long_square_used(w: str, u: str) -> bool | None:
    """The same if y' is not empty."""
    return size(w, u) > 1 if any(part for _, part in _square_cuts(w, u)) else None
