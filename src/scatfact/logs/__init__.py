"""Jobs taken out of a log: which lines they wrote, which are left, and which of those are certain."""

from __future__ import annotations

import operator
import sys
from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress, count
from typing import Any, Literal, get_args

from scatfact.errors import InputError, LimitError, Option
from scatfact.formats.logs import Log
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.logs.missing import longest_parts, missing_from
from scatfact.logs.news import remark_news
from scatfact.logs.removal import Removal, job_names, no_pair
from scatfact.logs.results import Link, TakenOut
from scatfact.multiplicity_counts import most_common
from scatfact.placement import Job, left_by, place, spelled, untaken, usable_positions
from scatfact.words import TEXT, Word, WordLike, as_words, encode
from scatfact.wordset import WordSet
from scatfact.wordset.operands import WordOrSet

__all__ = ["Link", "TakenOut", "take_out"]

Choice = Literal["first", "most_common", "any"]
ANY = Option('choose="any"', "--any")
LINKED = Option("linked=True", "--linked")
TOP = Option('choose="most_common"', "--top")
_BYTES_PER_POSITION = 56  # a number, and its places in tuples


def take_out(
    w: WordLike,
    *jobs: WordOrSet,
    allow_missing: bool = False,
    linked: bool = False,
    choose: Choice = "first",
    limits: Limits | None = None,
) -> TakenOut | None:
    """One way to take the jobs out of `w`, each from letters of its own, or `None` if they do not fit.

    >>> way = take_out("abcab", "ab")
    >>> way.taken, way.kept, way.certain
    (((3, 4),), (0, 1, 2), (2,))

    It leaves the first complement in order, and gives a single job the earliest letters that do so. For
    several jobs or a `WordSet` that takes the automaton of all complements, which `choose="any"` does
    without. `choose="most_common"` leaves the complement that the most ways leave.

    With `allow_missing`, each job is cut down to as much of it as `w` has:

    >>> take_out("abcab", "axb", allow_missing=True).missing
    ((1,),)

    `linked` chooses by the hidden fields of logs from `read_log`: where a value such as a pid repeats in a
    job, it should repeat in the lines that the job takes. Of the ways that break the least of these links, it
    takes the shortest. An `InputWarning` names taken lines that differ from the job's in a hidden field that
    looks like no time, id or measure.
    """
    if not jobs:
        raise InputError("there is no job to take out: at least one is needed")
    if choose not in get_args(Choice):
        raise InputError(f"choose must be one of {', '.join(map(repr, get_args(Choice)))}, not {choose!r}")
    has_set = any(isinstance(job, WordSet) for job in jobs)
    if linked and (choose != "first" or has_set):
        raise InputError.of(
            LINKED, " chooses by the lines of each job, so it takes no set and no other choice"
        )
    if choose == "most_common" and (jobs[1:] or has_set):
        raise no_pair(TOP)
    limits = running(limits)
    word, whole, lines = _plain(w, jobs, as_text=choose != "most_common" and not has_set)
    parts = [longest_parts(word, job, limits) for job in whole] if allow_missing else whole
    if (taken := place(word, parts, limits)) is None:
        return None
    usable, removal, size = usable_positions(word, parts, limits), Removal(word, parts), None
    # What is left of a long log by any of several parts may have no automaton within reach.
    is_any = linked or choose == "any" or (allow_missing and choose == "first" and not removal.pair)
    if not is_any and usable.marks.count(1) > len(word) - removal.length:
        if lines:
            removal = _in_order(removal, left_by(word, taken) if removal.pair else word, lines)
        taken, size = _chosen(removal, choose, limits)

    links: tuple[Link, ...] = ()
    is_best = True
    if linked:
        from scatfact.logs.linking import relinked

        logs = [x if isinstance(x, Log) else Log() for x in (w, *jobs)]
        taken, missing, links, is_best = relinked(logs, encode(word, *whole)[1], taken, limits)
    else:
        missing = [
            () if isinstance(job, WordSet) or len(job) == len(own) else missing_from(job, spelled(word, own))
            for job, own in zip(whole, taken, strict=True)
        ]
    for job, lacking, name, own in zip(jobs, missing, job_names(len(jobs)), taken, strict=True):
        remark_news(w, job, lacking, name, own)

    charge(start_budget(limits), _BYTES_PER_POSITION * len(word))
    kept = tuple(compress(range(len(word)), untaken(len(word), taken)))
    return TakenOut(
        kept=kept,
        certain=tuple(compress(kept, map(operator.not_, map(usable.marks.__getitem__, kept)))),
        taken=tuple(map(tuple, taken)),
        missing=tuple(missing),
        choices=tuple(part.size if isinstance(part, WordSet) else 1 for part in parts),
        links=links,
        is_best=is_best,
        has_all_certain=usable.exact,
        complements=size,
    )


def _plain(w: WordLike, jobs: Sequence[WordOrSet], *, as_text: bool) -> tuple[Word, list[Job], list[str]]:
    """The words in one type, and the line of each code if lines become characters, which are quicker."""
    word, *others = words = as_words(w, *(job for job in jobs if not isinstance(job, WordSet)))
    codes: dict[Any, int] = defaultdict(count().__next__)
    if as_text and isinstance(word, tuple):
        coded = [array("I", map(codes.__getitem__, each)) for each in words]
        if len(codes) <= sys.maxunicode and set(map(type, codes)) == {str}:
            word, *others = (TEXT.decode(each.tobytes()) for each in coded)
            return word, [*others], list(codes)
    return word, [job if isinstance(job, WordSet) else others.pop(0) for job in jobs], []


def _in_order(removal: Removal, letters: Word, lines: list[str]) -> Removal:
    """With the codes of these letters exchanged, so that they sort as their lines do."""
    codes = sorted(map(ord, set(str(letters))))
    table = dict(zip(sorted(codes, key=lines.__getitem__), codes, strict=True))
    w, *jobs = (str(text).translate(table) for text in (removal.w, *removal.jobs))
    return Removal(w, jobs)


def _chosen(removal: Removal, choose: Choice, limits: Limits) -> tuple[list[Sequence[int]], int | None]:
    """The jobs' positions for the first or the most common complement, and the number of all if known."""
    size = None
    complements: Any
    if choose == "most_common":
        complements = [word for word, _ in most_common(*removal.only_pair(TOP), 1, limits=limits)]
    elif removal.pair:
        complements = removal.walk(limits)
    else:
        try:
            complements = removal.build(limits)
        except LimitError as error:
            raise LimitError.of(error, "; ", ANY, " finds one complement without the automaton") from None
        size = complements.size
    return removal.taken_to_leave(next(iter(complements)), limits), size
