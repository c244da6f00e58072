"""The most frequent complements, and the counts of embeddings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice, starmap

import scatfact as sf
from benchmarks.complement import named
from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import BINARY, DNA, Pair, fibonacci, random_pair


def inputs() -> Iterator[tuple[str, Pair]]:
    yield "DNA", random_pair(DNA, 110, 106)
    yield "DNA", random_pair(DNA, 5000, 500)
    yield "binary", random_pair(BINARY, 1000, 100)
    yield "Fibonacci", (fibonacci(600), fibonacci(200))


def row(name: str, pair: Pair) -> list[str]:
    calls = (sf.binomial, sf.position_counts, lambda w, u: sf.most_common(w, u, 10))
    (total, by_position, top), times = zip(*(best_time(partial(call, *pair)) for call in calls), strict=True)
    agree(name, sum(by_position), len(pair[1]) * total)
    agree(name, [count for _, count in top], [sf.multiplicity(*pair, v) for v, _ in top])
    return [named(name, pair), *map(duration, times)]


def main(quick: bool) -> None:
    header = ["Input", "`binomial`", "`position_counts`", "`most_common`, k = 10"]
    table(
        "Counts and the most frequent complements",
        header,
        starmap(row, islice(inputs(), 1 if quick else None)),
    )
