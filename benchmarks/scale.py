"""Whether time and memory grow with the automaton and no faster, and what happens when it explodes."""

from __future__ import annotations

from collections.abc import Iterator

import scatfact as sf
from benchmarks.complement import ours, rows
from benchmarks.harness import agree, duration, isolated, megabytes, table
from benchmarks.inputs import (
    BINARY,
    DNA,
    PROTEIN,
    SKEWED,
    Pair,
    english_letters,
    english_words,
    fibonacci,
    random_pair,
    thue_morse,
    with_factor,
)


def families() -> Iterator[tuple[str, Pair, Pair]]:
    """Each input of the main benchmark, and one with about ten times its states."""
    usual = rows(quick=False)
    yield "binary", usual["binary"], random_pair(BINARY, 3200, 1066)
    yield "DNA", usual["DNA"], random_pair(DNA, 3200, 320)
    yield "binary, long", usual["binary, long"], random_pair(BINARY, 9500, 3166)
    yield "DNA, long", usual["DNA, long"], random_pair(DNA, 16_000, 1600)
    yield "20 letters", usual["20 letters"], random_pair(PROTEIN, 32_000, 640)
    yield "Thue–Morse", usual["Thue–Morse prefixes"], (thue_morse(384), thue_morse(128))
    yield "(ab)^n", usual["(ab)^500 less (ab)^166"], ("ab" * 1750, "ab" * 581)
    yield "Fibonacci", usual["Fibonacci prefixes"], (fibonacci(1320), fibonacci(440))
    yield "five a to one b", usual["five a to one b"], random_pair(SKEWED, 3200, 1066)
    yield "(aab)^n", usual["(aab)^300 less (ab)^150"], ("aab" * 950, "ab" * 475)
    yield "English by letter", usual["English by letter"], with_factor(english_letters(50_000), 2500)
    yield "English by word", usual["English by word"], with_factor(english_words(40_000), 2000)
    yield "DNA, short u", random_pair(DNA, 100_000, 5), random_pair(DNA, 1_000_000, 5)
    yield "DNA, short v", random_pair(DNA, 100_000, 99_990), random_pair(DNA, 1_000_000, 999_990)


def growth(quick: bool) -> Iterator[list[str]]:
    idle = isolated(ours, "a", "a").peak
    for name, *pairs in list(families())[: 1 if quick else None]:
        runs = [isolated(ours, *pair) for pair in pairs]
        columns = [
            [f"{len(w):,}/{len(u):,}" for w, u in pairs],
            [f"{run.value.states:,}" for run in runs],
            [duration(run.seconds) for run in runs],
            [f"{run.seconds * 1e9 / run.value.states:,.0f}" for run in runs],
            [f"{(run.peak - idle) / run.value.states:,.0f}" for run in runs],
        ]
        yield [name, *(" → ".join(column) for column in columns)]


def explode(memory: int) -> str:
    w, u = thue_morse(3000), thue_morse(1000)
    try:
        return f"{sf.complement(w, u, limits=sf.Limits(memory=memory)).states} states"
    except sf.LimitError:
        return "LimitError"


def peaks() -> Iterator[list[str]]:
    pair = random_pair(DNA, 10_000, 1000)
    built, counted = isolated(ours, *pair), isolated(sf.complement_size, *pair)
    agree("the size", built.value.size, counted.value)
    stopped = isolated(explode, 500 * 10**6)
    for call, result, run in (
        ("`complement`, DNA 10,000/1,000", f"{built.value.states:,} states", built),
        ("`complement_size`, the same", f"{len(str(counted.value))} digits", counted),
        ("`complement`, Thue–Morse 3,000/1,000 within 500 MB", stopped.value, stopped),
    ):
        yield [call, result, duration(run.seconds), megabytes(run.peak)]


def main(quick: bool) -> None:
    table("Growth", ["Input", "w/u", "States", "Time", "ns a state", "Bytes a state"], growth(quick))
    if not quick:
        table("Peak memory of the whole process", ["Call", "Result", "Time", "Peak"], peaks())
