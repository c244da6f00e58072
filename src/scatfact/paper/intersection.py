"""The paper's method for its Problem 1: find u from w and C(w,u)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, NamedTuple

from scatfact.errors import InputError
from scatfact.limits import Limits
from scatfact.paper.frozen import FrozenDict
from scatfact.paper.meter import Meter
from scatfact.paper.tables import fill_prefix_table
from scatfact.words import W, Word, WordLike, as_collection, as_word, as_word_list, as_words


class Intersection(NamedTuple, Generic[W]):
    """The steps of `recover_by_intersection`."""

    complements: dict[W, frozenset[W]]  # C(w,v) for each v in S
    candidates: frozenset[W]  # their intersection: every u with S ⊆ C(w,u)
    solutions: frozenset[W]  # every u with S = C(w,u)


def recover_by_intersection(
    w: WordLike, S: Iterable[WordLike], *, limits: Limits | None = None
) -> Intersection:
    """Find every u with C(w,u) = S: intersect C(w,v) over all v in S, then try each word that is left.

    >>> steps = recover_by_intersection("abab", ["ab"])
    >>> sorted(steps.candidates), sorted(steps.solutions)
    (['ab', 'ba'], ['ba'])
    """
    meter = Meter(limits)
    w, *words = as_words(w, *_listed(S, meter))

    def complement(deleted: Word) -> frozenset[Word]:
        with meter.scratch():
            return fill_prefix_table(w, deleted, True, meter)[-1][-1]

    complements = {}
    for v in dict.fromkeys(words):
        complements[v] = complement(v)
        meter.add_cell(len(complements[v]), len(w) - len(v), w)
    candidates = frozenset.intersection(*complements.values())
    solutions = frozenset(u for u in candidates if complement(u) == complements.keys())
    return Intersection(FrozenDict(complements), candidates, solutions)


def _listed(S: Iterable[WordLike], meter: Meter) -> list[Word]:
    if isinstance(S, str | bytes) or not isinstance(S, Iterable):
        raise InputError(f"S must be a collection of words, not {type(S).__name__}")
    words = []
    for v in map(as_word, as_collection(S)):
        meter.add_cell(1, len(v), v)
        words.append(v)
    if not words:
        raise InputError("S must have at least one word")
    return as_word_list(words)
