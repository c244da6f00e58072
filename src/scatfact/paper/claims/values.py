"""The true values that claims are held against. Many claims ask for the same ones, so they are cached."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from typing import cast

from scatfact.complements import complement, complement_size
from scatfact.factors import scattered_factors


@lru_cache(maxsize=2**12)
def complements(w: str, u: str) -> frozenset[str]:
    return strings(complement(w, u))


@lru_cache(maxsize=2**17)
def size(w: str, u: str) -> int:
    """|C(w,u)|, from the automaton: `has_unique_complement` would assume R1."""
    return complement_size(w, u)


def strings(words: Iterable[object]) -> frozenset[str]:
    return cast(frozenset[str], frozenset(words))


def trial_sets(w: str, u: str) -> Iterator[frozenset[str]]:
    """Sets S for the inverse problems: C(w,u), and every one or two scattered factors of its length."""
    yield complements(w, u)
    factors = sorted(strings(scattered_factors(w, len(w) - len(u))))
    for count in (1, 2):
        yield from map(frozenset, combinations(factors, count))


def shown(word: str) -> str:
    return word or "ε"


def shown_set(words: Iterable[str]) -> str:
    return "{" + ", ".join(map(shown, sorted(words))) + "}"
