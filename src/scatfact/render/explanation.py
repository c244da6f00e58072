"""The facts that the text and the picture show about one pair of words."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from scatfact.arches import arch_factorization
from scatfact.complements import complement_size
from scatfact.errors import InputError, LimitError
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.multiplicity_counts import most_common
from scatfact.occurrences import binomial, position_counts
from scatfact.words import Word, WordLike, as_count, as_words
from scatfact.words.numerals import digits

DEFAULT_TOP = 5
# Without a time limit, a part that explodes must not hold up the others for ever.
PART_SECONDS = 10
RUNNERS_UP_SECONDS = 3

_PARTS = {
    "position_counts": "the exact count of embeddings at each position",
    "size": "the number of complements",
    "most_common": "the most frequent complements",
    "runners_up": "the complements after the most frequent one",
}
Result = TypeVar("Result")


class Frequent(NamedTuple):
    """A complement, how many embeddings leave it, and the 0-based positions of one of them."""

    word: Word
    multiplicity: int
    embedding: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Explanation:
    """What `explain` found, all of it exact. A part that passed a limit is left out: `missing` says why."""

    w: Word
    u: Word
    embeddings: int
    size: int | None
    most_common: tuple[Frequent, ...]
    position_counts: list[int] | None
    arches: tuple[Word, ...]
    rest: Word
    missing: dict[str, str]

    def __repr__(self) -> str:
        from scatfact.render.terminal import describe

        return describe(self).plain

    def apologies(self) -> list[str]:
        """One sentence for each missing part."""
        return [f"Not computed: {_PARTS[part]}, since {reason}." for part, reason in self.missing.items()]

    def to_json(self) -> dict[str, object]:
        """The facts for `json.dumps`, with counts as decimal strings."""
        counts = self.position_counts
        return {
            "w": self.w,
            "u": self.u,
            "embeddings": digits(self.embeddings),
            "size": None if self.size is None else digits(self.size),
            "most_common": [
                {"word": word, "multiplicity": digits(multiplicity), "embedding": embedding}
                for word, multiplicity, embedding in self.most_common
            ],
            "position_counts": None if counts is None else list(map(digits, counts)),
            "arches": self.arches,
            "rest": self.rest,
            "missing": self.missing,
        }


def explain(w: WordLike, u: WordLike, *, top: int | None = None, limits: Limits | None = None) -> Explanation:
    """The totals of C(w,u), its `top` most frequent words (5 by default), and the arches of `w`.

    >>> explain("peelwheel", "peel").most_common[0]
    Frequent(word='elwhe', multiplicity=4, embedding=(0, 1, 6, 8))

    If `limits` has no time, each part that can explode gets 10 s, and the default runners-up get 3 s.
    `LimitError` is raised only if not even the embeddings can be counted.
    """
    started = time.monotonic()
    w, u = as_words(w, u)
    wanted = DEFAULT_TOP if top is None else as_count("top", top)
    embeddings = binomial(w, u, limits=limits)
    given = limits or Limits()
    missing: dict[str, str] = {}

    def attempt(
        part: str, compute: Callable[[Limits], Result], seconds: float = PART_SECONDS
    ) -> Result | None:
        own = Limits(memory=given.memory, seconds=seconds)
        try:
            return compute(given.after(time.monotonic() - started) if given.seconds else own)
        except LimitError as error:
            missing[part] = str(error)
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


def _frequent(w: Word, u: Word, count: int, limits: Limits) -> tuple[Frequent, ...]:
    started = time.monotonic()
    found = []
    for word, multiplicity in most_common(w, u, count, limits=limits):
        witness = unshuffle(w, u, word, limits=limits.after(time.monotonic() - started))
        assert witness is not None
        found.append(Frequent(word, multiplicity, witness[0]))
    return tuple(found)


def nothing_to_show() -> InputError:
    return InputError("u does not embed in w, so there is nothing to show")
