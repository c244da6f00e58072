"""Where in w several jobs can lie, each on letters of its own, found without the automaton of what is left.

A job is a word of the type of w, or a set of such words, which stands for any of them.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, combinations, compress, pairwise
from math import prod
from typing import Any, NamedTuple, TypeAlias

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.limits import Limits, charge, start_budget
from scatfact.occurrences import binomial
from scatfact.words import CODE_BYTES, Word, integers, word_like
from scatfact.wordset import WordSet
from scatfact.wordset.operands import as_automata

Job: TypeAlias = Word | WordSet[Any]
_WIDENING = 16
_MOST_STATES = 2**22  # of all jobs together: under a second
_LAST_LETTERS = 32
_PIECE = 2**16  # letters


def earliest(w: Word, u: Word) -> Sequence[int]:
    """The first embedding of as much of `u` as embeds. It makes no copy of `w`.

    >>> list(earliest("abab", "bac"))
    [1, 2]
    """
    positions, position, find = array("I"), -1, w.index
    with suppress(ValueError):
        for letter in u:
            positions.append(position := find(letter, position + 1))  # type: ignore[arg-type]
    return positions


def has_more_embeddings(w: Word, u: Word, bound: int, limits: Limits) -> bool:
    """Whether the last letters of `u` alone can be placed in over `bound` ways."""
    first = earliest(w, u[:-_LAST_LETTERS])
    return binomial(w[first[-1] + 1 if first else 0 :], u[len(first) :], limits=limits) > bound


def spelled(w: Word, positions: Iterable[int]) -> Word:
    return word_like(w, map(w.__getitem__, positions))


def untaken(length: int, taken: Iterable[Iterable[int]]) -> bytearray:
    """For each position, 1 if nothing has taken it."""
    marks = bytearray(b"\1") * length
    for positions in taken:
        for position in positions:
            marks[position] = 0
    return marks


def left_by(w: Word, taken: Iterable[Iterable[int]], limits: Limits | None = None) -> Word:
    """`w` without these positions.

    >>> left_by("abcd", [[0], [2]])
    'bd'
    """
    budget = start_budget(limits)
    charge(budget, len(w) + 2 * w.__sizeof__())
    marks = untaken(len(w), taken)
    if not isinstance(w, str):
        return word_like(w, compress(w, marks))
    # Joining takes eight bytes a letter, so it is done piece by piece.
    pieces = (
        (w[start : start + _PIECE], marks[start : start + _PIECE]) for start in range(0, len(w), _PIECE)
    )
    return "".join("".join(compress(piece, kept)) if 0 in kept else piece for piece, kept in pieces)


def place(w: Word, jobs: Sequence[Job], limits: Limits | None = None) -> list[Sequence[int]] | None:
    """For each job the positions of an embedding, no two of which share one; `None` if that cannot be.

    >>> [list(positions) for positions in place("abac", ["ab", "ac"])], place("abac", ["ab", "bc"])
    ([[0, 1], [2, 3]], None)

    The first try gives each letter of `w` to the most pressed job that waits for it. If that fails, ever more
    choices are followed, and at last all: at most the product of the jobs' lengths, however long `w` is.
    """
    if any(isinstance(job, WordSet) and not job for job in jobs):
        return None
    budget = start_budget(limits)
    if len(jobs) == 1 and not isinstance(job := jobs[0], WordSet):
        charge(budget, CODE_BYTES * len(job))
        return [positions] if len(positions := earliest(w, job)) == len(job) else None
    codes, sets = _coded(w, jobs, budget)
    found, exhaustive = _kernel.place(budget, codes, sets, 1)
    if found is None and not exhaustive and not _lacks_letters(w, jobs):
        # Two jobs that exclude each other show it far sooner on their own.
        pairs = combinations(sets, 2) if len(sets) > 2 else ()
        if all(_searched(codes, list(pair), budget) is not None for pair in pairs):
            found = _searched(codes, sets, budget)
    if found is None:
        return None
    ends = accumulate((job.length for job in sets), initial=0)
    return [integers(found)[start:end] for start, end in pairwise(ends)]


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
    charge(budget, CODE_BYTES * len(w))
    codec, sets = as_automata(jobs, budget, w)
    return codec.encode(w), sets
