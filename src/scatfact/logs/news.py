"""Differences that the comparison hides, and that may matter: a status of 500 where the job had 200."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, islice

from scatfact.errors import remark
from scatfact.formats.logs import Log
from scatfact.logs.fields import kinds, shape
from scatfact.placement import earliest, spelled, untaken
from scatfact.words import brief
from scatfact.words.numerals import counted

_NAMED = 10


def remark_news(w: Log, job: Log, pairs: Iterable[tuple[int, int]], name: str) -> None:
    """Name the lines that differ from the job's in more than times, ids and measures.

    A pair has a position of `w`, and that of the job's line which takes it.
    """
    news = _news(w, job, pairs)
    named = [
        f"{w.name or 'W'}, line {w.numbers[p]}: {', '.join(_change(w, p, job, i, key, name) for key in keys)}"
        for p, i, keys in islice(news, _NAMED)
    ]
    if named:
        more = sum(1 for _ in news)
        headline = (
            f"in {counted(len(named) + more, 'line')} taken as equal to {name}'s, "
            "a hidden field differs that looks like no time, id or measure:"
        )
        remark("\n  ".join([headline, *named, *[f"and {more:,} more"] * bool(more)]))


def forced_pairs(w: Log, job: Log, missing: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The pairs that all embeddings of the job have, without its missing lines."""
    found = list(compress(range(len(job)), untaken(len(job), [missing])))
    part = spelled(job, found)
    first, from_end = earliest(w, part), reversed(earliest(w[::-1], part[::-1]))
    return ((p, i) for i, p, back in zip(found, first, from_end, strict=True) if p + back == len(w) - 1)


def _change(w: Log, p: int, job: Log, i: int, key: int | str, name: str) -> str:
    column = f"{key} " if isinstance(key, str) else ""
    return f"{column}{brief(w.hidden(p)[key])} where {name} has {brief(job.hidden(i)[key])}"


def _news(w: Log, job: Log, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int, list[int | str]]]:
    suspects: dict[bytes, list[int | str]] = {}
    for p, i in pairs:
        if (line := w.lines[p]) == (own := job.lines[i]):
            continue
        both = shape(f"{line}\n{own}")
        if (keys := suspects.get(both)) is None:
            keys = suspects[both] = _suspects(w, p, job, i)
        if keys:
            theirs, ours = w.hidden(p), job.hidden(i)
            if changed := [
                key for key in keys if key in theirs and theirs[key] != ours.get(key, theirs[key])
            ]:
                yield p, i, changed


def _suspects(w: Log, p: int, job: Log, i: int) -> list[int | str]:
    """The fields that would be news in this pair of lines, or in one with other digits."""
    theirs, ours = w.hidden(p), job.hidden(i)
    keys = [
        key
        for key, kind in kinds(w.lines[p], theirs).items()
        if kind == "other" and key in ours and (theirs[key] != ours[key] or any(map(str.isdigit, ours[key])))
    ]
    own_kinds = kinds(job.lines[i], ours) if keys else {}
    return [key for key in keys if own_kinds[key] == "other"]
