"""Random embeddings, each of which is accepted if it is the highest of those that leave its word."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import TypeVar

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import LimitError
from scatfact.limits import Limits, RunningLimits
from scatfact.limits.growth import followed
from scatfact.limits.memory import default_memory
from scatfact.words import CODE_BYTES

Result = TypeVar("Result")

WINDOWS = (8, 16, 24, 36, 63)
_FIRST_ROUND, _LARGEST_ROUND, _STEPS_PER_ROUND = 512, 2**16, 2**27
_KEY_BYTES = 32
_TAME_BYTES = 2**28
_WORK_PER_STEP = 8
_STEPS_PER_STATE = 6  # what a wider window costs, in steps of draws for each state of this one


class Draws:
    """The draws with one window. Each accepts each word of C(w,u) with probability exactly 1 / `bound`."""

    def __init__(self, w: bytes, u: bytes, window: int, rng: Random, budget: Budget) -> None:
        self._paths = _kernel.Paths(budget, w, u, window)
        self._steps, self._rng, self._budget = len(w) // CODE_BYTES + 1, rng, budget
        power, fraction = divmod(self._paths.bound, 2**32)  # a Rough of the kernel
        self.bound = Fraction((2**32 + fraction) << power, 2**33)
        self.accepted = self.drawn = 0
        self.why_no_wider: LimitError | None = None

    def make(self, count: int, wanted: int = 0) -> tuple[bytes, int]:
        """Make a round of up to `count` draws. Gives the codes of up to `wanted` words, and their number."""
        # Rounds grow step by step, so that a time limit finds some finished.
        most = min(8 * self.drawn, _LARGEST_ROUND, _STEPS_PER_ROUND // self._steps)
        count = min(count, max(most, _FIRST_ROUND))
        codes, accepted = self._paths.draw(self._budget, self._rng.randbytes(_KEY_BYTES), count, wanted)
        self.accepted += accepted
        self.drawn += count
        return codes, min(accepted, wanted)

    @property
    def are_mostly_rejected(self) -> bool:
        """They are where rivals are far apart, as on words with a long period, whose automata are small."""
        return 2 * self.accepted < self.drawn

    def work_for(self, count: int) -> int:
        """About what so many more draws take, in the kernel's steps."""
        return _WORK_PER_STEP * (self._paths.states + count * self._steps)

    def is_wasteful(self, count: int) -> bool:
        """Whether a wider window is likely to take less time than so many more draws with this one."""
        rejects_many = 10 * self.accepted < 9 * self.drawn
        return rejects_many and count * self._steps > _STEPS_PER_STATE * self._paths.states


def widening(w: bytes, u: bytes, rng: Random, budget: Budget) -> Iterator[Draws]:
    """The draws with each window, as far as they fit the limits."""
    yield (draws := Draws(w, u, WINDOWS[0], rng, budget))
    try:
        for window in WINDOWS[1:]:
            yield (draws := Draws(w, u, window, rng, budget))
    except LimitError as error:
        draws.why_no_wider = LimitError.of(error)  # without the traceback, which would keep the graph alive


def attempt(compute: Callable[[Limits], Result], limits: RunningLimits, *, tame: bool) -> Result | None:
    """What `compute` gets from the automaton, or None if it gives up. If `tame`, it gets little memory.

    It takes one thread, so that whether it succeeds does not depend on their number.
    """
    memory = min(limits.memory or default_memory(), _TAME_BYTES) if tame else limits.memory
    with followed(), suppress(LimitError):
        return compute(Limits(memory=memory, seconds=max(limits.seconds_left, 1e-9), threads=1))
    limits.check()
    return None
