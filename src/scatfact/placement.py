"""Where in w several jobs can lie, each on letters of its own, found without the automaton of what is left.

A job is a word of the type of w, or a set of such words, which stands for any of them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, islice
from math import prod
from typing import Any, NamedTuple, TypeAlias

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.limits import Limits, start_budget
from scatfact.words import Word, integers
from scatfact.wordset import WordSet
from scatfact.wordset.operands import as_automata

Job: TypeAlias = Word | WordSet[Any]
_WIDENING = 16
_MOST_STATES = 2**22  # of all jobs together: under a second


def place(w: Word, jobs: Sequence[Job], limits: Limits | None = None) -> list[list[int]] | None:
    """For each job the positions of an embedding, no two of which share one; `None` if that cannot be.

    >>> place("abac", ["ab", "ac"]), place("abac", ["ab", "bc"])
    ([[0, 1], [2, 3]], None)

    The first try gives each letter of `w` to the most pressed job that waits for it. If that fails, ever more
    choices are followed, and at last all: at most the product of the jobs' lengths, however long `w` is.
    """
    if any(isinstance(job, WordSet) and not job for job in jobs):
        return None
    budget = start_budget(limits)
    codes, sets = _coded(w, jobs, budget)
    found, exhaustive = _kernel.place(budget, codes, sets, 1)
    if found is None and not exhaustive and not _lacks_letters(w, jobs):
        # Two jobs that exclude each other show it far sooner on their own.
        pairs = combinations(sets, 2) if len(sets) > 2 else ()
        if all(_searched(codes, list(pair), budget) is not None for pair in pairs):
            found = _searched(codes, sets, budget)
    if found is None:
        return None
    positions = iter(integers(found))
    return [list(islice(positions, job.length)) for job in sets]


def _searched(w: bytes, jobs: list[Automaton], budget: Budget) -> bytes | None:
    found, exhaustive, width = None, False, 1
    while found is None and not exhaustive:
        found, exhaustive = _kernel.place(budget, w, jobs, width := width * _WIDENING)
    return found


def _lacks_letters(w: Word, jobs: Sequence[Job]) -> bool:
    return not Counter(c for job in jobs if not isinstance(job, WordSet) for c in job) <= Counter(w)


class Usable(NamedTuple):
    marks: bytes  # 1 at each position of w that some placement uses, and otherwise 0
    exact: bool  # if not, more may be marked


def usable_positions(w: Word, jobs: Sequence[Job], limits: Limits | None = None) -> Usable:
    """The positions that the jobs can take in any of the ways to place them, of which there must be one.

    >>> list(usable_positions("abab", ["ba"]).marks)
    [0, 1, 1, 0]

    Jobs that have too many states together are each placed as if the others were not there.
    """
    budget = start_budget(limits)
    codes, sets = _coded(w, jobs, budget)
    if len(sets) == 1 or prod(job.states for job in sets) <= _MOST_STATES:
        return Usable(_kernel.usable_positions(budget, codes, sets), exact=True)
    marks = 0
    for job in sets:
        marks |= int.from_bytes(_kernel.usable_positions(budget, codes, [job]))
    return Usable(marks.to_bytes(len(w)), exact=False)


def length_of(job: Job) -> int:
    return job.length if isinstance(job, WordSet) else len(job)


def _coded(w: Word, jobs: Sequence[Job], budget: Budget) -> tuple[bytes, list[Automaton]]:
    codec, sets = as_automata(jobs, budget, w)
    return codec.encode(w), sets
