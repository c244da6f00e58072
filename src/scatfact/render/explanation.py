"""Finds the facts about one pair of words, each within its limit."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, overload

from scatfact.arches import arch_factorization
from scatfact.complements import complement_size
from scatfact.errors import InputError, LimitError
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits, RunningLimits, running
from scatfact.multiplicity_counts import SearchLimitError, most_common
from scatfact.occurrences import binomial, position_counts
from scatfact.render.facts import Facts
from scatfact.render.facts import Frequent as Frequent
from scatfact.render.terminal import describe
from scatfact.words import Letter, W, Word, WordLike, as_count, as_words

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


@overload
def explain(  # type: ignore[overload-overlap]
    w: str, u: str, *, top: int | None = None, limits: Limits | None = None
) -> Explanation[str]: ...
@overload
def explain(  # type: ignore[overload-overlap]
    w: bytes, u: bytes, *, top: int | None = None, limits: Limits | None = None
) -> Explanation[bytes]: ...
@overload
def explain(
    w: str | bytes, u: WordLike, *, top: int | None = None, limits: Limits | None = None
) -> Explanation[Any]: ...
@overload
def explain(
    w: Sequence[Letter], u: Sequence[Letter], *, top: int | None = None, limits: Limits | None = None
) -> Explanation[tuple[Letter, ...]]: ...
@overload
def explain(
    w: WordLike, u: WordLike, *, top: int | None = None, limits: Limits | None = None
) -> Explanation[Any]: ...
def explain(w: WordLike, u: WordLike, *, top: int | None = None, limits: Limits | None = None) -> Explanation:
    """The totals of C(w,u), its `top` most frequent words (5 by default), and the arches of `w`.

    >>> explain("peelwheel", "peel").most_common[0]
    Frequent(word='elwhe', multiplicity=4, embedding=(0, 1, 6, 8))

    If `limits` has no time, each part gets 10 s, and the default runners-up get 3 s. `LimitError` is raised
    only if not even the embeddings can be counted.
    """
    *_, (facts, _) = stages(w, u, top, limits)
    return facts


def stages(
    w: WordLike, u: WordLike, top: int | None, limits: Limits | None
) -> Iterator[tuple[Explanation[Any], str]]:
    """The facts so far, cheapest first, each with the name of what is looked for next."""
    given = running(limits)
    w, u = as_words(w, u)
    wanted = DEFAULT_TOP if top is None else as_count("top", top)
    missing: dict[str, str] = {}
    unproved: list[tuple[Any, int] | None] = [None]

    def attempt(part: str, compute: Callable[[], Result]) -> Result | None:
        try:
            return compute()
        except LimitError as error:
            missing[part] = given.reason(error)
            if isinstance(error, SearchLimitError) and part == "most_common":
                unproved[0] = error.best
            return None

    embeddings, factors = binomial(w, u, limits=part_limits(given, PART_SECONDS)), arch_factorization(w)
    facts = Explanation(w, u, embeddings, None, (), None, factors.arches, factors.rest, missing)
    yield facts, "use of each position"
    counts = attempt(
        "position_counts", lambda: position_counts(w, u, limits=part_limits(given, PART_SECONDS))
    )
    facts = replace(facts, position_counts=counts, missing=missing)
    yield facts, "number of complements"
    size = attempt("size", lambda: complement_size(w, u, limits=part_limits(given, PART_SECONDS)))
    facts = replace(facts, size=size, missing=missing)
    yield facts, "most frequent"
    # The winner alone is often found many times faster than the first few.
    best = attempt("most_common", lambda: _frequent(w, u, min(wanted, 1), part_limits(given, PART_SECONDS)))
    if best and wanted > 1 and facts.size != 1:
        seconds = RUNNERS_UP_SECONDS if top is None else PART_SECONDS
        best = attempt("runners_up", lambda: _frequent(w, u, wanted, part_limits(given, seconds))) or best
    yield replace(facts, most_common=best or (), best_found=unproved[0], missing=missing), ""


def part_limits(limits: RunningLimits, seconds: float) -> RunningLimits:
    """For one part of an explanation: the user's time limit if there is one, or else `seconds`."""
    return limits if limits.seconds else limits.within(seconds)


def _frequent(w: Word, u: Word, count: int, limits: Limits) -> tuple[Frequent[Any], ...]:
    found = []
    for word, multiplicity in most_common(w, u, count, limits=limits):
        witness = unshuffle(w, u, word, limits=limits)
        assert witness is not None
        found.append(Frequent(word, multiplicity, witness[0]))
    return tuple(found)


def nothing_to_show() -> InputError:
    return InputError("u does not embed in w, so there is nothing to show")
