"""The most frequent complements, beside the automaton, and the counts of embeddings."""

from __future__ import annotations

from collections.abc import Iterator

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import BINARY, DNA, PROTEIN, Pair, fibonacci, random_pair, thue_morse


def search_inputs(quick: bool) -> Iterator[tuple[str, Pair]]:
    yield "a read, DNA 110/106", random_pair(DNA, 110, 106)
    yield "binary 1,000/100", random_pair(BINARY, 1000, 100)
    yield "Fibonacci 200/66", (fibonacci(200), fibonacci(66))
    if quick:
        return
    yield "DNA 5,000/500", random_pair(DNA, 5000, 500)
    yield "20 letters, 5,000/250", random_pair(PROTEIN, 5000, 250)
    yield "Fibonacci 300/100", (fibonacci(300), fibonacci(100))
    yield "Thue–Morse 200/66", (thue_morse(200), thue_morse(66))
    yield "Thue–Morse 480/160", (thue_morse(480), thue_morse(160))
    yield "Fibonacci 600/200", (fibonacci(600), fibonacci(200))
    yield "(ab)^500 less (ab)^166", ("ab" * 500, "ab" * 166)


def searches(quick: bool) -> Iterator[list[str]]:
    for name, (w, u) in search_inputs(quick):
        automaton = best_time(lambda w=w, u=u: sf.complement(w, u))[1]
        (first, one), (top, ten) = (best_time(lambda w=w, u=u, k=k: sf.most_common(w, u, k)) for k in (1, 10))
        counts = [count for _, count in top]
        agree(name, first, top[:1])
        agree(name, counts, [sf.multiplicity(w, u, v) for v, _ in top])
        agree(name, counts, [count for _, count in sf.most_common(w[::-1], u[::-1], 10)])
        yield [name, duration(one), f"{one / automaton:.1f}", duration(ten)]


def embedding_counts(quick: bool) -> Iterator[list[str]]:
    sizes = [(110, 106), (110, 55), (5000, 500), (10_000, 1000), (10_000, 5000), (10**6, 990_000)]
    for length, used in sizes[: 3 if quick else None]:
        name, (w, u) = f"DNA {length:,}/{used:,}", random_pair(DNA, length, used)
        total, whole = best_time(lambda w=w, u=u: sf.binomial(w, u))
        counts, by_position = best_time(lambda w=w, u=u: sf.position_counts(w, u))
        agree(name, sum(counts), used * total)
        yield [name, f"{total.bit_length():,}", duration(whole), duration(by_position)]


def main(quick: bool) -> None:
    header = ["Input", "k = 1", "As a multiple of `complement`", "k = 10"]
    table("The most frequent complements", header, searches(quick))
    header = ["Input", "Bits of the total", "`binomial`", "`position_counts`"]
    table("Counting embeddings", header, embedding_counts(quick))
