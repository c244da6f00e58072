"""Finds the facts about one pair of words, each within its limit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from scatfact.arches import arch_factorization
from scatfact.complements import complement_size
from scatfact.errors import InputError, LimitError
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits, running
from scatfact.multiplicity_counts import most_common
from scatfact.occurrences import binomial, position_counts
from scatfact.render.facts import Facts
from scatfact.render.facts import Frequent as Frequent
from scatfact.render.terminal import describe
from scatfact.words import W, Word, WordLike, as_count, as_words

DEFAULT_TOP = 5
# Without a time limit, a part that explodes must not hold up the others for ever.
PART_SECONDS = 10
RUNNERS_UP_SECONDS = 3

Result = TypeVar("Result")


@dataclass(frozen=True, repr=False)
class Explanation(Facts[W]):
    """What `explain` found, all of it exact. A part that passed a limit is left out: `missing` says why."""

    def __repr__(self) -> str:
        return describe(self).plain


def explain(w: WordLike, u: WordLike, *, top: int | None = None, limits: Limits | None = None) -> Explanation:
    """The totals of C(w,u), its `top` most frequent words (5 by default), and the arches of `w`.

    >>> explain("peelwheel", "peel").most_common[0]
    Frequent(word='elwhe', multiplicity=4, embedding=(0, 1, 6, 8))

    If `limits` has no time, each part that can explode gets 10 s, and the default runners-up get 3 s.
    `LimitError` is raised only if not even the embeddings can be counted.
    """
    given = running(limits)
    w, u = as_words(w, u)
    wanted = DEFAULT_TOP if top is None else as_count("top", top)
    embeddings = binomial(w, u, limits=given)
    missing: dict[str, str] = {}

    def attempt(
        part: str, compute: Callable[[Limits], Result], seconds: float = PART_SECONDS
    ) -> Result | None:
        try:
            return compute(given if given.seconds else given.within(seconds))
        except LimitError as error:
            missing[part] = given.reason(error)
            return None

    counts = attempt("position_counts", lambda limits: position_counts(w, u, limits=limits))
    size = attempt("size", lambda limits: complement_size(w, u, limits=limits))
    # The winner alone is often found many times faster than the first few.
    best = attempt("most_common", lambda limits: _frequent(w, u, min(wanted, 1), limits))
    if best and wanted > 1 and size != 1:
        seconds = RUNNERS_UP_SECONDS if top is None else PART_SECONDS
        best = attempt("runners_up", lambda limits: _frequent(w, u, wanted, limits), seconds) or best
    factors = arch_factorization(w)
    return Explanation(w, u, embeddings, size, best or (), counts, factors.arches, factors.rest, missing)


def _frequent(w: Word, u: Word, count: int, limits: Limits) -> tuple[Frequent[Any], ...]:
    found = []
    for word, multiplicity in most_common(w, u, count, limits=limits):
        witness = unshuffle(w, u, word, limits=limits)
        assert witness is not None
        found.append(Frequent(word, multiplicity, witness[0]))
    return tuple(found)


def nothing_to_show() -> InputError:
    return InputError("u does not embed in w, so there is nothing to show")
