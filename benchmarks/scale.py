"""Whether time and memory grow with the automaton and no faster, and what happens when it explodes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import scatfact as sf
from benchmarks.complement import ONE_THREAD, ours
from benchmarks.harness import agree, duration, isolated, megabytes, table
from benchmarks.inputs import (
    BINARY,
    DNA,
    PROTEIN,
    Pair,
    english_letters,
    english_words,
    fibonacci,
    random_pair,
    thue_morse,
    with_factor,
)


def large_inputs() -> Iterator[tuple[str, Pair]]:
    """Several times the size of those that the peers are given."""
    yield "binary", random_pair(BINARY, 9500, 3166)
    yield "DNA", random_pair(DNA, 16_000, 1600)
    yield "20 letters", random_pair(PROTEIN, 32_000, 640)
    yield "Thue–Morse prefixes", (thue_morse(480), thue_morse(160))
    yield "Fibonacci prefixes", (fibonacci(1320), fibonacci(440))
    yield "(ab)^5,000 less (ab)^1,660", ("ab" * 5000, "ab" * 1660)
    yield "English by letter", with_factor(english_letters(50_000), 2500)
    yield "English by word", with_factor(english_words(40_000), 2000)
    yield "DNA, short u", random_pair(DNA, 1_000_000, 5)
    yield "DNA, short complements", random_pair(DNA, 1_000_000, 999_990)


def growth(quick: bool) -> Iterator[list[str]]:
    for name, (w, u) in islice(large_inputs(), 1 if quick else None):
        run = isolated(ours, w, u)
        yield [
            name,
            f"{len(w):,}/{len(u):,}",
            f"{run.value.states:,}",
            duration(run.seconds),
            megabytes(run.peak),
        ]


def explode(memory: int) -> str:
    w, u = thue_morse(3000), thue_morse(1000)
    try:
        return f"{sf.complement(w, u, limits=sf.Limits(memory=memory, threads=1)).states} states"
    except sf.LimitError:
        return "LimitError"


def size_alone(w: str, u: str) -> int:
    return sf.complement_size(w, u, limits=ONE_THREAD)


def peaks() -> Iterator[list[str]]:
    pair = random_pair(DNA, 10_000, 1000)
    built, counted = isolated(ours, *pair), isolated(size_alone, *pair)
    agree("the size", built.value.size, counted.value)
    stopped = isolated(explode, 500 * 10**6)
    for call, result, run in (
        ("`complement`, DNA 10,000/1,000", f"{built.value.states:,} states", built),
        ("`complement_size`, the same pair with no automaton", f"{len(str(counted.value))} digits", counted),
        ("`complement`, Thue–Morse 3,000/1,000 within 500 MB", stopped.value, stopped),
    ):
        yield [call, result, duration(run.seconds), megabytes(run.peak)]


def main(quick: bool) -> None:
    table("Larger inputs", ["Input", "w/u", "States", "Time", "Peak"], growth(quick))
    if not quick:
        table("Peak memory of the whole process", ["Call", "Result", "Time", "Peak"], peaks())
