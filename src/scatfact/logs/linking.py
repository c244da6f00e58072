"""The way to take jobs out of a log in which the hidden fields repeat as the jobs' own do."""

from __future__ import annotations

import heapq
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple, TypeAlias

from scatfact import _kernel
from scatfact.formats.logs import Fields, Log
from scatfact.limits import Limits, charge, start_budget
from scatfact.logs.fields import Kind, has_time, ids_in, kinds, shape
from scatfact.logs.results import Link
from scatfact.words import CODE_BYTES, integers

# Where a line has a value: the key of a hidden field, and the index of one of its ids, or None for all of it.
Place: TypeAlias = tuple[int | str, int | None]
Group: TypeAlias = dict[int, Place]  # for some positions of the job, where their lines have one value
_NO_PLACE = 2**32 - 1
# How many ways a search follows: at the least, for each line of a long log, and to settle a clash of jobs.
_LEAST_EFFORT, _EFFORT_PER_LINE, _EFFORT_PER_CLASH = 2**19, 6, 2**13
_MOST_CLASHES = 256


class Way(NamedTuple):
    """Where one job lies."""

    cost: tuple[int, int]  # of the broken links, and then the distance from the first line to the last
    places: dict[int, int]  # for each position of the job that is not missing, that of w
    missing: tuple[int, ...]
    links: list[Link]
    is_best: bool  # no way that was dropped can be better


def relinked(
    logs: list[Log], codes: list[bytes], some_way: Sequence[Sequence[int]], limits: Limits
) -> tuple[list[Sequence[int]], list[tuple[int, ...]], tuple[Link, ...], bool]:
    """The fields `taken`, `missing`, `links` and `is_best` of the best way that takes as much as `some_way`.

    `logs` and `codes` have w and then the jobs. The log of a word that is none is empty.
    """
    w, *logs_of_jobs = logs
    jobs = [
        LinkedJob(w, job if w else Log(), j, (codes[0], codes[j + 1]), len(some_way[j]), limits)
        for j, job in enumerate(logs_of_jobs)
    ]
    ways, is_best = _best_ways(jobs, some_way, len(codes[0]) // CODE_BYTES)
    links = tuple(link for way in ways for link in way.links)
    return [list(way.places.values()) for way in ways], [way.missing for way in ways], links, is_best


def repeats(job: Log) -> list[Group]:
    """The groups of linked fields: the equal ones under each key, and the first of those that share an id.

    So a value that by chance also stands elsewhere costs one link, and no more. Times are not linked, nor are
    measures in few of the lines, which a long job repeats by chance.
    """
    equal: defaultdict[tuple[int | str, str], Group] = defaultdict(dict)
    sharing: defaultdict[str, Group] = defaultdict(dict)
    shapes = [shape(line) for line in job.lines]
    kinds_of: dict[bytes, dict[int | str, Kind]] = {}
    for i, form in enumerate(shapes):
        fields = job.hidden(i)
        if form not in kinds_of:
            kinds_of[form] = kinds(job.lines[i], fields)
        for key, text in fields.items():
            is_time = kinds_of[form].get(key) == "time"
            if not is_time:
                equal[key, text][i] = key, None
            # A time may be glued to an id, as in 9:00|job7.
            if has_time(text) if is_time else len(equal[key, text]) == 1:
                for index, value in enumerate(ids_in(text)):
                    sharing[value].setdefault(i, (key, index))

    def is_chance(group: Group) -> bool:
        is_few = 5 * len(group) < len(job)
        return is_few and any(kinds_of[shapes[i]].get(key) == "measure" for i, (key, _) in group.items())

    return [
        group for group in (*equal.values(), *sharing.values()) if len(group) > 1 and not is_chance(group)
    ]


def _value(fields: Fields, place: Place) -> str | None:
    key, index = place
    if (text := fields.get(key)) is None or index is None:
        return text
    return ids[index] if index < len(ids := ids_in(text)) else None


class LinkedJob:
    """The search for one job, of which `length` letters are placed. `codes` are those of `w` and the job."""

    def __init__(
        self, w: Log, job: Log, number: int, codes: tuple[bytes, bytes], length: int, limits: Limits
    ) -> None:
        self._w, self._job, self._number, self._codes, self._length = w, job, number, codes, length
        self._groups = repeats(job)
        self._budget = start_budget(limits)
        columns: dict[tuple[str, Place], int] = {}
        fields = sorted(
            (i, variable, columns.setdefault((job[i], place), len(columns)), len(group) - 1)
            for variable, group in enumerate(self._groups)
            for i, place in group.items()
        )
        self._fields = array("I", chain.from_iterable(fields)).tobytes()
        self._columns = self._read_columns(list(columns))
        self.alone = self._search((), 0)

    def _read_columns(self, wanted: list[tuple[str, Place]]) -> list[bytes]:
        """For each letter and place, a number for the value in each line of that letter; 0 for none."""
        columns = [array("I") for _ in wanted]
        by_letter = defaultdict(list)
        for (letter, place), column in zip(wanted, columns, strict=True):
            by_letter[letter].append((place, column.append))
        numbers: dict[str | None, int] = defaultdict(count(1).__next__, {None: 0})
        for p, letter in enumerate(self._w):
            if letter in by_letter:
                fields = self._w.hidden(p)
                for place, append in by_letter[letter]:
                    append(numbers[_value(fields, place)])
        charge(self._budget, CODE_BYTES * sum(map(len, columns)))
        return [column.tobytes() for column in columns]

    def best_way(self, barred: Sequence[int], effort: int = 0) -> Way | None:
        """Among those that use none of these positions."""
        if self.alone and set(barred).isdisjoint(self.alone.places.values()):
            return self.alone
        return self._search(barred, effort)

    def _search(self, barred: Sequence[int], effort: int) -> Way | None:
        effort = effort or max(_LEAST_EFFORT, _EFFORT_PER_LINE * len(self._w))
        found, is_best = _kernel.place_linked(
            self._budget,
            *self._codes,
            self._length,
            self._fields,
            self._columns,
            array("I", barred).tobytes(),
            effort,
        )
        if found is None:
            return None
        places = {i: p for i, p in enumerate(integers(found)) if p != _NO_PLACE}
        missing = tuple(i for i, p in enumerate(integers(found)) if p == _NO_PLACE)
        links, cost = [], 0
        for group in self._groups:
            if len(placed := [i for i in group if i in places]) > 1:
                first, *later = (_value(self._w.hidden(places[i]), group[i]) for i in placed)
                held = 0 if first is None else later.count(first)
                cost += (len(later) - held) * (len(group) - 1)
                place = group[placed[0]]
                own = _value(self._job.hidden(placed[0]), place) or ""
                links.append(Link(self._number, place[0], own, first, held, len(later) - held))
        span = max(places.values(), default=0) - min(places.values(), default=0)
        return Way((cost, span), places, missing, links, is_best)


def _best_ways(
    jobs: list[LinkedJob], some_way: Sequence[Sequence[int]], lines: int
) -> tuple[list[Way], bool]:
    """A way for each job, on lines of its own, and whether their costs are proved the least in sum.

    `some_way` has positions for each job that are known to fit together. Each job is placed as if it were
    alone. Where two then want one line, it is barred to either in turn, and the cheapest case goes on first.
    """
    cases = [_case([job.alone for job in jobs if job.alone], [()] * len(jobs))]
    is_proved = all(way.is_best for way in cases[0][-1])
    for _ in range(min(_MOST_CLASHES, _LEAST_EFFORT // (lines + 1)) + 1):
        _, _, barred, ways = heapq.heappop(cases)
        if (clash := next(_clashes(ways), None)) is None:
            return ways, is_proved
        position, *rivals = clash
        for j in rivals if is_proved else ():
            more = [*barred[:j], (*barred[j], position), *barred[j + 1 :]]
            if way := jobs[j].best_way(more[j], _EFFORT_PER_CLASH):
                is_proved &= way.is_best
                heapq.heappush(cases, _case([*ways[:j], way, *ways[j + 1 :]], more))
        if not is_proved:
            break
    return _in_turn(jobs, some_way), False


def _case(
    ways: list[Way], barred: list[tuple[int, ...]]
) -> tuple[tuple[int, ...], int, list[tuple[int, ...]], list[Way]]:
    cost = tuple(map(sum, zip(*(way.cost for way in ways), strict=True)))
    return cost, sum(1 for _ in _clashes(ways)), barred, ways


def _clashes(ways: list[Way]) -> Iterator[tuple[int, int, int]]:
    """Each position that two jobs take, with those jobs."""
    owners: dict[int, int] = {}
    for j, way in enumerate(ways):
        for p in way.places.values():
            if owners.setdefault(p, j) != j:
                yield p, owners[p], j


def _in_turn(jobs: list[LinkedJob], some_way: Sequence[Sequence[int]]) -> list[Way]:
    """Each job chooses among the lines that those before it have left.

    If that leaves one no room, they choose again, and spare the lines that the later ones have in `some_way`.
    """
    for spared in ((), some_way):
        ways: list[Way] = []
        for j, job in enumerate(jobs):
            if way := job.best_way(list(chain(*(way.places.values() for way in ways), *spared[j + 1 :]))):
                ways.append(way)
        if len(ways) == len(jobs):
            break
    return ways
