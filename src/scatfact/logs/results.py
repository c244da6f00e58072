"""What `take_out` gives."""

from __future__ import annotations

from typing import NamedTuple


class Link(NamedTuple):
    """A value that repeats among the hidden fields of a job, and how it fared in the log."""

    job: int
    key: int | str  # of its first field, in `Log.hidden`
    in_job: str
    in_log: str | None  # None if the line that was taken has no such field
    held: int  # how many later fields have that value too
    broken: int  # and how many have not


class TakenOut(NamedTuple):
    """One way to take jobs out of w. All positions count from 0."""

    kept: tuple[int, ...]
    """The positions of w that stay."""
    certain: tuple[int, ...]
    """Those of them that no way uses, whatever the hidden fields say."""
    taken: tuple[tuple[int, ...], ...]
    """For each job, its positions in w."""
    missing: tuple[tuple[int, ...], ...]
    """For each job, its own positions that were not found. A set has none."""
    choices: tuple[int, ...] = ()
    """For each job, how many words could stand for it: those of a set, or its longest parts."""
    links: tuple[Link, ...] = ()
    """With `linked`, the values that repeat in the jobs."""
    is_best: bool = True
    """False if the search for `linked` had to drop ways, of which one may be better."""
    has_all_certain: bool = True
    """False if the jobs were too many to be judged together, so that further positions may be certain."""
    complements: int | None = None
    """The number of complements, if they were all built for the choice."""
