"""The rows of `scatfact reconstruct`, and the channel that a file of clusters gets."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from statistics import median_low

from scatfact.errors import InputError, remark
from scatfact.formats.clusters import CLUSTER, Cluster
from scatfact.formats.rows import INVALID, LIMIT, OK, Cell
from scatfact.limits import Limits
from scatfact.reads.bases import encoded, is_dna, oriented
from scatfact.reads.channel import Channel
from scatfact.reads.channel_fit import LEAST_READS, MOST_READS, fit_channel, work
from scatfact.reads.consensus import LENGTH, is_far, other_length, own_length, search
from scatfact.reads.given import as_reads
from scatfact.reads.strands import BOTH_STRANDS
from scatfact.reads.tasks import Outcome, Task
from scatfact.reads.time_slice import SliceOver, TimeSlice
from scatfact.words import Word
from scatfact.words.numerals import counted

EMPTY, JUNK = "empty", "junk"
_ASKED = 30  # so many clusters are asked for their own length
_ENOUGH_LETTERS = 10_000  # a fit to fewer is hardly better than the default channel
_CAUSES = ("trim adapters, turn reads with ", BOTH_STRANDS, ", or part mixed clusters with ", CLUSTER)
WHY_JUNK = InputError.of(
    "no two reads agree, or none fits the length: check or leave out ", LENGTH, ", ", *_CAUSES
)
_MUCH_JUNK = InputError.of("many reads are junk: ", *_CAUSES)


class Clusters(Task[Cluster]):
    """One row for each cluster."""

    columns, noun = ("id", "status", "reads", "used", "confidence", "strand", "ignored", "message"), "cluster"
    has_row_clock = False

    def __init__(self, length: int | None, channel: Channel, limits: Limits, *, both_strands: bool) -> None:
        self.limits = limits
        self._search = partial(search, length=length, channel=channel, both_strands=both_strands)

    def work(self, items: Sequence[Cluster]) -> int:
        return work([[read.word for read in cluster.reads] for cluster in items])

    def answer(self, items: Sequence[Cluster], time_slice: TimeSlice) -> Outcome[Cluster]:
        rows: list[dict[str, Cell]] = []
        with suppress(SliceOver):
            for cluster in items:
                row: dict[str, Cell] = {"id": cluster.id, "reads": len(cluster.reads), "used": 0}
                if error := time_slice.attempt(partial(self._fill, row, cluster), first=not rows):
                    row |= {"status": LIMIT, "message": error}
                rows.append(row)
        return Outcome({name: [row.get(name) for row in rows] for name in self.columns}, len(rows))

    def _fill(self, row: dict[str, Cell], cluster: Cluster, limits: Limits) -> None:
        try:
            found, doubt = self._search(cluster.reads, limits=limits)
        except InputError as error:
            row |= {"status": INVALID, "message": InputError.of(error)}
            return
        if found is None:
            has_letters = any(read.word for read in cluster.reads)
            why = InputError.of(doubt, "; ", WHY_JUNK) if doubt else WHY_JUNK
            row |= {"status": JUNK, "message": why} if has_letters else {"status": EMPTY}
            return
        junk = [cluster.reads[index].id for index in found.ignored]
        row |= {"status": OK, "used": len(cluster.reads) - len(junk), "ignored": " ".join(junk) or None}
        row |= {"confidence": round(found.confidence, 4), "strand": found.word, "message": doubt}
        if len(junk) > 1 and 3 * len(junk) > len(cluster.reads):
            row["message"] = _MUCH_JUNK


def channel_for(
    clusters: Sequence[Cluster],
    length: int | None,
    executor: Executor | None,
    limits: Limits,
    *,
    both_strands: bool,
) -> Channel:
    """One that is fitted to the clusters, or the default if they have too little to teach. It says which."""
    lessons = [reads for reads in map(_head, clusters) if len(reads) >= LEAST_READS]
    if sum(len(read) for reads in lessons for read in reads) < _ENOUGH_LETTERS:
        remark(f"using the default channel: too few clusters of {LEAST_READS} reads or more to fit one")
        return Channel()
    channel = fit_channel(lessons, length, both_strands=both_strands, executor=executor, limits=limits)
    if channel.reads:
        remark(f"using a channel fitted to {counted(channel.reads, 'read')} of the input")
    return channel


def remark_on_length(
    clusters: Sequence[Cluster], length: int | None, channel: Channel, *, both_strands: bool
) -> None:
    """A length that is a little wrong gives no junk, but a strand that is cut or padded."""
    if not (largest := heapq.nlargest(_ASKED, filter(None, map(_head, clusters)), key=len)):
        return
    if length is None:
        remark("if you know the strands' length, give it with ", LENGTH, ": more of them will be right")
        return
    owns = [
        own_length(oriented(b) if both_strands else b, channel) for b in map(encoded, map(as_reads, largest))
    ]
    own = median_low(owns)
    most_agree = owns.count(own) > max(4, len(owns) / 2)
    if own not in (0, length) and (most_agree or is_far(own, length, median_low(map(len, largest)))):
        remark(other_length(own, length))


def _head(cluster: Cluster) -> list[Word]:
    return [read.word for read in cluster.reads[:MOST_READS] if read.word and is_dna(read.word)]
