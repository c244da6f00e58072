"""Fits a channel to clusters of reads whose strands are not known, by expectation and maximization."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence, Sized
from concurrent.futures import Executor
from functools import partial
from itertools import islice, product
from operator import add

from scatfact import _kernel
from scatfact.errors import InputError, remark
from scatfact.limits import Limits, running, start_budget
from scatfact.reads import channel as model
from scatfact.reads.bases import encoded, oriented
from scatfact.reads.channel import CONTEXTS, EVENTS, LASTS, Channel, Rows, Table
from scatfact.reads.consensus import as_length, own_length, rules_out
from scatfact.reads.given import Given, as_reads
from scatfact.reads.pipeline import answers

LEAST_READS = 3  # where two reads differ, nothing tells which of them erred
MOST_READS, _MOST_CLUSTERS, _MOST_LETTERS = 10, 3000, 1_000_000  # of each cluster, and of the sample
_ROUNDS = (4,) * 8 + (2, 2, 2, 1, 1)  # each takes every so-manieth cluster: the first need only be rough
_WIDTH = 4  # of the beam
_TRUST = 1.5  # so many events' weight has a shorter context's chance in that of a longer one
_WORK = 10  # a letter takes so many times as long as in a batch
# Per 100 events, as in the default channel.
_FIRST_RATES = [[94, 2, 2, 2], [94, 2, 2, 2], [71, 2, 25, 2], [71, 2, 2, 25], [94, 2, 2, 2]]

Sample = Sequence[list[bytes]]


def fit_channel(
    clusters: Iterable[Iterable[Given]],
    length: int | None = None,
    *,
    both_strands: bool = False,
    executor: Executor | None = None,
    limits: Limits | None = None,
) -> Channel:
    """The channel that best explains clusters of reads, each of one strand. The strands need not be known.

    >>> fit_channel([["GATTACAGGCTCA", "GATACAGGCTTCA", "GATTACTGGCTTCA"]] * 50, 14)
    <Channel fitted to 150 reads>

    It learns from up to ten reads of each of the largest clusters, and from a million letters at most, which
    takes a few seconds. Clusters of one or two reads teach nothing. If nothing does, it warns and gives the
    default channel. The other arguments are as for `reconstruct`. The result is the same on any `executor`.
    """
    length, limits = as_length(length), running(limits)
    sample = _sample(clusters, both_strands)
    channel = model.from_tables(map(_leaning, ("AG", "CT")), 0)
    for turn, step in enumerate(_ROUNDS):
        some = sample[turn % step :: step] if len(sample) >= 100 * step else sample
        counts, reads = [0] * (2 * len(CONTEXTS) * len(LASTS) * len(EVENTS)), 0
        for more, used in answers(partial(_count, channel, length, limits), some, work, executor):
            counts, reads = list(map(add, counts, more)), reads + used
        if not reads:
            remark(f"no cluster has {LEAST_READS} reads that fit one strand, so the channel is the default")
            return Channel()
        half = len(counts) // 2
        channel = model.from_tables(map(_table, (counts[:half], counts[half:])), reads)
    return channel


def _sample(clusters: Iterable[Iterable[Given]], both_strands: bool) -> Sample:
    if isinstance(clusters, dict):
        clusters = clusters.values()
    if isinstance(clusters, str | bytes) or not isinstance(clusters, Iterable):
        raise InputError(f"clusters must be a collection of lists of reads, not {type(clusters).__name__}")
    heads = (list(islice(filter(lambda read: read[1], as_reads(c)), MOST_READS)) for c in clusters)
    sample, letters = [], 0
    for reads in map(encoded, heapq.nlargest(_MOST_CLUSTERS, heads, key=len)):
        if len(reads) < LEAST_READS or letters >= _MOST_LETTERS:
            break
        sample.append(oriented(reads) if both_strands else reads)
        letters += sum(map(len, reads))
    return sample


def work(clusters: Iterable[Iterable[Sized]]) -> int:
    """As the pipeline counts it."""
    return _WORK * sum(1 + sum(map(len, reads)) for reads in clusters)


def _count(channel: Channel, length: int | None, limits: Limits, clusters: Sample) -> tuple[list[int], int]:
    """The events between each cluster's strand and its reads, and the number of those reads."""
    budget, pairs = start_budget(limits), []
    for reads in clusters:
        if length and _is_of_another_length(reads, length, channel, limits):
            continue
        strand, _, junk = _kernel.likeliest_strand(budget, channel._compiled, reads, length, _WIDTH)
        if len(reads) - len(junk) >= LEAST_READS:
            pairs += [(strand, read) for index, read in enumerate(reads) if index not in junk]
    return _kernel.count_events(budget, channel._compiled, pairs), len(pairs)


def _is_of_another_length(reads: list[bytes], length: int, channel: Channel, limits: Limits) -> bool:
    """Such a cluster would teach that adapters are insertions. Only odd reads are worth the search."""
    return rules_out(reads, 0, length) and rules_out(reads, own_length(reads, channel, limits), length)


def _leaning(letters: str) -> Table:
    """Equal tables would stay equal, so one starts worse at two letters, and one at their complements."""
    worse = model.table_of([[right - wrong, 2 * wrong, *gaps] for right, wrong, *gaps in _FIRST_RATES])
    return model.table_of(_FIRST_RATES) | {letter: worse[letter] for letter in letters}


def _table(counts: Sequence[int]) -> Table:
    """Overall rates first. Each further letter of context moves the chances towards what was seen with it."""
    seen: defaultdict[str, Rows] = defaultdict(lambda: [[0.0] * len(EVENTS) for _ in LASTS])
    rates = [list(map(float, row)) for row in _FIRST_RATES]
    for (context, last, event), count in zip(product(CONTEXTS, LASTS, EVENTS), counts, strict=True):
        if times := count / _kernel.ONE_EVENT:
            for ending in (context[2:], context[1:], context):
                seen[ending][last][event] += times
            if context[-1] != model.OUTSIDE:
                rates[last][model.kind_of(context[-1], event)] += times
    table = model.table_of(rates)
    for context in sorted(seen, key=len):
        table[context] = list(map(_moved, table[context[1:] or context], seen[context]))
    return table


def _moved(chances: list[float], seen: list[float]) -> list[float]:
    total = sum(seen)  # exact, as these are multiples of a power of two
    return model.as_chances(
        [p * (times + _TRUST) / (total * p + _TRUST) for p, times in zip(chances, seen, strict=True)]
    )
