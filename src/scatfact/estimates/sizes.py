"""An interval that holds the size of C(w,u) with a stated probability."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from numbers import Real
from random import Random

from scatfact import _kernel
from scatfact.errors import InputError, LimitError, Option
from scatfact.estimates.draws import WINDOWS, Draws, attempt, widening
from scatfact.estimates.rates import plausible_rates
from scatfact.limits import Limits, RunningLimits, running, start_budget
from scatfact.words import WordLike, encode
from scatfact.words.numerals import shortened
from scatfact.wordset.sampling import as_random

_SPREAD = Fraction(23, 1000)  # (high − low) / (high + low), which leaves room within 5% to round the ends
_FIRST_DRAWS, _MOST_DRAWS = 512, 2**22
_STEPS_PER_CELL = 32  # what the first window takes at the least
_LEAST_STEPS: float = 2**24  # draws that take fewer are too quick to be waited for
_STEPS_GROWTH = 3  # from one try for the exact count to the next


@dataclass(frozen=True, repr=False)
class Estimate:
    """An interval for the size of a set, which is not its count. `size in estimate` compares with both ends.

    `stopped` is empty if `high` is within 5% of `low`, and otherwise says why the interval is wider.

    >>> print(Estimate(10**30 + 1, 104 * 10**28 + 1, 0.99))
    between 1.000e30 and 1.041e30 words, with confidence 0.99
    """

    low: int
    high: int
    confidence: float
    stopped: str = ""

    def __contains__(self, size: int) -> bool:
        return self.low <= size <= self.high

    def __str__(self) -> str:
        low, high = shortened(self.low, 3, ROUND_FLOOR), shortened(self.high, 3, ROUND_CEILING)
        return f"between {low} and {high} words, with confidence {self.confidence}"

    def __repr__(self) -> str:
        return f"<Estimate: {self}{self.stopped and f'; {self.stopped}'}>"


def estimate_size(
    w: WordLike,
    u: WordLike,
    *,
    confidence: float = 0.999999,
    seed: int | str | bytes | Random | None = None,
    limits: Limits | None = None,
) -> Estimate:
    """Integers `low` and `high`, within 5% of each other, between which the size of C(w,u) lies.

    >>> w, u = "GATTACA" * 30, "TAC" * 15
    >>> estimate = estimate_size(w, u, seed=1)
    >>> estimate.low <= 13121886019508808 <= estimate.high <= 1.05 * estimate.low
    True

    On every input, the interval holds with probability `confidence` or more. A `seed` gives the same interval
    on any platform and with any number of threads, unless a limit is reached. At a limit, no error is raised:
    the result is the wider interval that is known by then, and its `stopped` says why.

    It counts how many random embeddings are the highest of those that leave their word, and so works where
    `complement_size` explodes. The time grows with |u|·(|w|−|u|), and memory with |u|·√|w|. Where the
    draws would take long and the exact count is less work, as on long random words, both ends are that count.
    """
    if not isinstance(confidence, Real) or not (0 < confidence < 1 and float(confidence) < 1):
        raise InputError(f"confidence must be a number above 0 and below 1, not {confidence!r}")
    confidence, rng, limits = float(confidence), as_random(seed), running(limits)
    _, (w_codes, u_codes) = encode(w, u)
    if _kernel.embedded_prefix(start_budget(Limits()), w_codes, u_codes) < len(u):
        return Estimate(0, 0, confidence)
    interval, stopped = _Interval(len(w), len(u), confidence), ""
    try:
        if size := _narrow(interval, w_codes, u_codes, rng, limits):
            return Estimate(size, size, confidence)
    except LimitError as error:
        stopped = limits.reason(error)
    return Estimate(interval.low, interval.high, confidence, stopped)


class _Interval:
    """The common part of all the intervals so far. The windows share the risk, so all hold together."""

    def __init__(self, whole: int, deleted: int, confidence: float) -> None:
        # There are no more words than ways to pick the deleted letters, or the kept ones.
        self.low, self.high = 1, 1 << min(whole, min(deleted, whole - deleted) * whole.bit_length())
        self._risk = (1 - Fraction(confidence)) / len(WINDOWS)

    def draws_to_come(self, draws: Draws) -> int:
        """Take in what these draws prove. Returns about how many more are needed, or 0 if none are."""
        least, most = plausible_rates(draws.accepted, draws.drawn, self._risk) if draws.drawn else (0, 1)
        self.high = max(min(self.high, math.floor(draws.bound * most)), self.low)
        self.low = min(max(self.low, math.ceil(draws.bound * least)), self.high)
        if self.high - self.low <= _SPREAD * (self.high + self.low):
            return 0
        if not draws.drawn:
            return _FIRST_DRAWS
        growth = (Fraction(most - least, most + least) / _SPREAD) ** 2  # the spread falls as 1 / √drawn
        return max(math.ceil(draws.drawn * (growth * Fraction(11, 10) - 1)), _FIRST_DRAWS)


class _ExactCount:
    """Tries for the exact size before the draws do much work, in about as many steps of the kernel."""

    def __init__(self, w: bytes, u: bytes, limits: RunningLimits) -> None:
        self._words, self._limits = (w, u), limits
        self._least_steps = _LEAST_STEPS

    def within(self, steps: float) -> int | None:
        if steps < self._least_steps:
            return None
        self._least_steps = _STEPS_GROWTH * steps
        return attempt(
            lambda limits: _kernel.complement_size_within(start_budget(limits), *self._words, steps),
            self._limits,
            tame=math.isinf(steps),
        )


def _narrow(interval: _Interval, w: bytes, u: bytes, rng: Random, limits: RunningLimits) -> int | None:
    """Narrow the interval by draws, unless it is quicker to return the exact size."""
    exact, budget = _ExactCount(w, u, limits), start_budget(limits)
    if size := exact.within(_STEPS_PER_CELL * _kernel.band_cells(budget, w, u)):
        return size
    for draws in widening(w, u, rng, budget):
        while (count := interval.draws_to_come(draws)) and not draws.is_wasteful(count):
            if size := exact.within(draws.work_for(count)):
                return size
            draws.make(count)
        if not count:
            return None
    if size := exact.within(math.inf if draws.are_mostly_rejected else draws.work_for(count)):
        return size
    while count := interval.draws_to_come(draws):
        if not draws.accepted or draws.drawn > _MOST_DRAWS:
            raise draws.why_no_wider or LimitError.of(
                "too few draws are accepted on these words; ",
                Option("complement_size", "--count"),
                " tries for the exact number",
            )
        draws.make(count)
    return None
