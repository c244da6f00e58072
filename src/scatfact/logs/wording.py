"""What there is to say of a way to take jobs out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import filterfalse, groupby, islice
from typing import TypeAlias

from scatfact.errors import InputWarning, Message, Option
from scatfact.formats.logs import Log
from scatfact.limits import Limits
from scatfact.logs import LINKED, Choice
from scatfact.logs.missing import describe_missing
from scatfact.logs.removal import Removal, job_names
from scatfact.logs.results import Link, TakenOut
from scatfact.placement import Job, length_of, spelled
from scatfact.words import brief
from scatfact.words.numerals import counted

Count: TypeAlias = Callable[[Limits], int]
_NAMED_RANGES, _NAMED_LINKS = 12, 5
_COUNT = Option("complement_size", "--count")


def on_missing(way: TakenOut, jobs: Sequence[Job]) -> Iterator[str]:
    """Which letters of each job were not found."""
    for job, taken, missing, choices, name in zip(
        jobs, way.taken, way.missing, way.choices, job_names(len(jobs)), strict=True
    ):
        if len(taken) < length_of(job):
            yield describe_missing(job, len(taken), missing, choices, name, "each may be taken out")


def on_the_choice(
    way: TakenOut, asked: Removal, choose: Choice, allow_missing: bool, total: Callable[[Count], int | None]
) -> Iterator[str | Message]:
    """Which complement was chosen where lines are in doubt, and how else one can be. `total` may give up."""
    if choose != "any" and (way.complements or not allow_missing or way.choices == (1,)):
        which = "the most frequent" if choose == "most_common" else "the first"
        size = way.complements or total(Removal(asked.w, [spelled(asked.word, way.taken[0])]).count)
        if size is None:
            yield InputWarning.of(
                f"{which} complement; their number takes longer, and ", _COUNT, " waits for it"
            )
        elif size == 1:
            yield "whichever lines U wrote, the same events are left in the same order"
        else:
            yield f"{which} of {counted(size, 'complement')}"
    if any(isinstance(job, Log) and any(map(job.hidden, range(min(len(job), 100)))) for job in asked.jobs):
        yield InputWarning.of(LINKED, " decides the lines in doubt by the hidden ids that repeat in U")


def on_links(way: TakenOut) -> Iterator[str]:
    """Which fields held, and which did not."""
    for number, name in enumerate(job_names(len(way.taken))):
        own = sorted(
            (link for link in way.links if link.job == number), key=lambda link: -link.held - link.broken
        )
        if held := [_named_link(link) for link in own if not link.broken]:
            yield f"the links of {name} that held: {_first(held, _NAMED_LINKS)}"
        if broken := [_named_link(link) for link in own if link.broken]:
            yield f"the links of {name} that broke: {_first(broken, _NAMED_LINKS)}"
        if not own:
            yield f"no hidden field but times repeats in {name}, so it takes the shortest way"
    if not way.is_best:
        better = "hold more links" if any(link.broken for link in way.links) else "be shorter"
        yield f"the search dropped some ways to stay quick, and one of them may {better}"


def _named_link(link: Link) -> str:
    """Such as "'[3]' as '[9]' in 3 lines"."""
    column = f"{link.key} " if isinstance(link.key, str) else ""
    share = f"{link.held + 1:,} of " * bool(link.broken) + counted(link.held + link.broken + 1, "line")
    return f"{column}{brief(link.in_job)} as {brief(link.in_log) if link.in_log else 'no field'} in {share}"


def on_doubts(way: TakenOut, w: Log) -> Iterator[str]:
    """Which of the kept lines are left however the jobs are taken out."""
    if doubtful := list(filterfalse(set(way.certain).__contains__, way.kept)):
        yield f"certain, however U is taken out: {_named_lines(way.certain, len(way.kept), w)}"
        reason = (
            "in doubt, as U can have written them instead" if way.has_all_certain else "not proved certain"
        )
        yield f"{reason}: {_named_lines(doubtful, len(way.kept), w)}"
        return
    if way.kept:
        yield "every printed line is certain: it is left however U is taken out"
    yield "the only complement"


def _named_lines(positions: Sequence[int], printed: int, w: Log) -> str:
    """Such as "4 of 6 printed lines (a.log, lines 2, 7-9)"."""
    share = f"{len(positions):,} of {counted(printed, 'printed line')}"
    if not positions:
        return share
    runs = (list(run) for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]))
    ranges = [
        "-".join(str(w.numbers[p]) for p in sorted({run[0][1], run[-1][1]}))
        for run in islice(runs, _NAMED_RANGES + 1)
    ]
    return f"{share} ({w.name or 'W'}, line{'s' * (len(positions) > 1)} {_first(ranges, _NAMED_RANGES)})"


def _first(items: list[str], most: int) -> str:
    return ", ".join(items[:most] + ["..."] * (len(items) > most))
