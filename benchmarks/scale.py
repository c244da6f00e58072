"""Building and counting C(w,u) on inputs too large for the peers, and on those that are too large for us."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, starmap

import scatfact as sf
from benchmarks.complement import TIMEOUT, named, ours
from benchmarks.harness import agree, duration, isolated, megabytes, table
from benchmarks.inputs import BINARY, DNA, Pair, english_words, random_pair, thue_morse, with_factor


def inputs() -> Iterator[tuple[str, Pair]]:
    yield "DNA", random_pair(DNA, 20_000, 2000)
    yield "binary", random_pair(BINARY, 9500, 3166)
    yield "English by word", with_factor(english_words(40_000), 2000)
    yield "(ab)^n less (ab)^k", ("ab" * 5000, "ab" * 1660)
    yield "(ab)^n less (aabb)^k", ("ab" * 500, "aabb" * 83)
    yield "(ab)^n less (aabb)^k", ("ab" * 1500, "aabb" * 250)
    yield "Thue–Morse", (thue_morse(480), thue_morse(160))


def count(pair: Pair, threads: int) -> int:
    return sf.complement_size(*pair, limits=sf.Limits(threads=threads))


def row(name: str, pair: Pair) -> list[str]:
    one, two = (isolated(count, pair, threads, timeout=TIMEOUT) for threads in (1, 2))
    built = one and isolated(ours, *pair, timeout=TIMEOUT)  # it is never quicker than the count
    for counted in filter(None, (one, two)) if built else ():
        agree(name, built.value.size, counted.value)
    times = [duration(run.seconds) if run else f"over {TIMEOUT} s" for run in (built, one, two)]
    states, peak = (f"{built.value.states:,}", megabytes(built.peak)) if built else ("–", "–")
    return [named(name, pair), states, times[0], peak, *times[1:]]


def main(quick: bool) -> None:
    header = ["Input", "States", "`complement`", "Its peak", "`complement_size`", "On two threads"]
    table("Larger inputs", header, starmap(row, islice(inputs(), 1 if quick else None)))
