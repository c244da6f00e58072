"""Differences that the comparison hides, and that may matter: a status of 500 where the job had 200."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import compress, islice

from scatfact.errors import remark
from scatfact.formats.logs import Log
from scatfact.placement import earliest, spelled, untaken
from scatfact.words import brief
from scatfact.words.numerals import counted

_FEWEST_ALIKE, _MOST_ALIKE, _MOST_LINES = 10, 100, 20_000  # of the lines that show whether a field varies
_NO_HTTP_STATUS = re.compile(r"\[(?![2-5]0\d|4[12]\d)\d{3}\]")  # and so a pid
_NAMED = 10


def remark_news(
    w: object, job: object, missing: Sequence[int], name: str, taken: Sequence[int] | None = None
) -> None:
    """Name the lines that differ from the job's in more than times, ids and measures.

    They are among those that are `taken`, or else among those that the job must take.
    """
    if not (isinstance(w, Log) and isinstance(job, Log)):
        return
    found = list(compress(range(len(job)), untaken(len(job), [missing])))
    news = _news(w, job, _forced_pairs(w, job, found) if taken is None else zip(taken, found, strict=True))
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


def _forced_pairs(w: Log, job: Log, found: list[int]) -> Iterator[tuple[int, int]]:
    """The positions of `w` and of the job that all embeddings of its `found` lines put together."""
    part = spelled(job, found)
    first, from_end = earliest(w, part), reversed(earliest(w[::-1], part[::-1]))
    return ((p, i) for i, p, back in zip(found, first, from_end, strict=True) if p + back == len(w) - 1)


def _change(w: Log, p: int, job: Log, i: int, key: int | str, name: str) -> str:
    column = f"{key} " if isinstance(key, str) else ""
    return f"{column}{brief(w.hidden(p)[key])} where {name} has {brief(job.hidden(i)[key])}"


def _news(w: Log, job: Log, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int, list[int | str]]]:
    from scatfact.logs.fields import shape  # plain words must not pay for its regular expressions

    alike: dict[str, list[int]] = {}

    @cache
    def varies(letter: str, key: int | str) -> bool:
        """Whether no value is usual in the lines of this letter, as with a thread's number."""
        for p in () if alike else range(0, len(w), len(w) // _MOST_LINES + 1):
            alike.setdefault(w[p], []).append(p)
        lines = alike.get(letter, [])
        values = Counter(w.hidden(p).get(key) for p in lines[:: len(lines) // _MOST_ALIKE + 1])
        return values.total() >= _FEWEST_ALIKE and 3 * max(values.values()) < values.total()

    suspects: dict[bytes, list[int | str]] = {}
    for p, i in pairs:
        if (line := w.lines[p]) == (own := job.lines[i]):
            continue
        if (keys := suspects.get(both := shape(f"{line}\n{own}"))) is None:
            found = _suspects(w, p, job, i).items()
            keys = suspects[both] = [key for key, kind in found if kind == "status" or not varies(w[p], key)]
        if keys:
            theirs, ours = w.hidden(p), job.hidden(i)
            if changed := [key for key in keys if _differ(theirs.get(key), ours.get(key))]:
                yield p, i, changed


def _differ(theirs: str | None, ours: str | None) -> bool:
    return bool(theirs and ours and theirs != ours and not _NO_HTTP_STATUS.search(theirs + ours))


def _suspects(w: Log, p: int, job: Log, i: int) -> dict[int | str, str]:
    """The fields that would be news in this pair of lines, or in one with other digits."""
    from scatfact.logs.fields import kinds

    theirs, ours = w.hidden(p), job.hidden(i)
    own_kinds = kinds(job.lines[i], ours)
    return {
        key: kind
        for key, kind in kinds(w.lines[p], theirs).items()
        if {kind, own_kinds.get(key)} <= {"status", "other"}
        and (theirs[key] != ours[key] or any(map(str.isdigit, ours[key])))
    }
