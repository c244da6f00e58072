"""As much of a job as w has, and what is missing of it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from scatfact.formats.logs import Log
from scatfact.limits import Limits
from scatfact.placement import Job, earliest, length_of, place, spelled, untaken
from scatfact.reconstruction import common_scattered_factors
from scatfact.words import Word, brief
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_NAMED = 10


def longest_parts(w: Job, job: Job, limits: Limits) -> Job:
    """The longest scattered factors of the job that embed in `w`. Of two words, a word if it is unique."""
    if isinstance(w, WordSet) or isinstance(job, WordSet):
        return common_scattered_factors([w, job], limits=limits)
    if len(earliest(w, job)) == len(job):
        return job
    parts = common_scattered_factors([w, job], limits=limits)
    return next(iter(parts)) if parts.size == 1 else parts


def first_part(w: Word, parts: Job, limits: Limits) -> Word:
    """The one of `longest_parts` that comes first in `w`."""
    if not isinstance(parts, WordSet):
        return parts
    taken = place(w, [parts], limits)
    assert taken
    return spelled(w, taken[0])


def missing_from(job: Word, part: Word) -> tuple[int, ...]:
    """The positions of the job that are not in this part of it."""
    return tuple(compress(range(len(job)), untaken(len(job), [earliest(job, part)])))


def describe_missing(
    job: Job, found: int, missing: Sequence[int], choices: int, name: str, which: str
) -> str:
    """How many letters of the job were not found, the first of them, and `which` of the choices count."""
    length = length_of(job)
    verb = "was" if length - found == 1 else "were"
    text = (
        f"{length - found:,} of {counted(length, 'letter')} of {name} {verb} not found in W, or not in order"
    )
    if not missing:
        return text
    named = [
        f"{job.name}, line {job.numbers[p]}: {job.lines[p]}"
        if isinstance(job, Log) and job.name
        else f"letter {p + 1}: {brief(job[p], 200)}"
        for p in missing[:_NAMED]
    ]
    more = [f"and {len(missing) - _NAMED:,} more"] * (len(missing) > _NAMED)
    text = "\n  ".join([f"{text}:", *named, *more])
    if choices > 1:
        text += f"\nthat is one of {counted(choices, 'choice')} of as many letters, and {which}"
    return text
