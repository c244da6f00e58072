"""The embeddings as paths through a grid, and the share of them at each point, in floating point."""

from __future__ import annotations

import numpy as np

from scatfact.errors import LimitError
from scatfact.limits import Limits, charge, start_budget
from scatfact.occurrences import contains
from scatfact.render.explanation import nothing_to_show
from scatfact.words import WordLike, encode

MOST_POINTS = 50_000_000


class Lattice:
    """At the point [i, k], an embedding has read i + k letters of w: it took i for u, and left k.

    `through` is the share of embeddings that pass each point, and `taking` the share that go on from it by
    taking a letter. `use` is the share that take each position of w.
    """

    def __init__(self, w: WordLike, u: WordLike, *, limits: Limits | None = None) -> None:
        budget = start_budget(limits)
        w_codes, u_codes = (np.frombuffer(codes, np.uint32) for codes in encode(w, u)[1])
        if not contains(w, u):
            raise nothing_to_show()
        rows, columns = len(u_codes) + 1, len(w_codes) - len(u_codes) + 1
        if rows * columns > MOST_POINTS:
            raise LimitError(
                f"the picture's limit is {MOST_POINTS:,} lattice points, and this has {rows * columns:,}"
            )
        charge(budget, 12 * rows * columns)

        def matches(i: int) -> np.typing.NDArray[np.bool_]:
            budget.check()
            return np.asarray(w_codes[i : i + columns] == u_codes[i])

        # The numbers of paths overflow a float, so these are their logarithms.
        before = np.zeros((rows, columns))
        for i in range(rows - 1):
            before[i + 1] = np.logaddexp.accumulate(np.where(matches(i), before[i], -np.inf))
        after = np.full(columns, -before[-1, -1])

        self.through = before  # each row is overwritten once it has served
        self.taking = np.zeros((rows, columns), np.float32)
        self.use = np.zeros(len(w_codes))
        self.through[-1] = np.exp(before[-1] + after)
        for i in reversed(range(rows - 1)):
            after_taking = np.where(matches(i), after, -np.inf)
            after = np.logaddexp.accumulate(after_taking[::-1])[::-1]
            self.taking[i] = np.exp(before[i] + after_taking)
            self.through[i] = np.exp(before[i] + after)
            self.use[i : i + columns] += self.taking[i]
