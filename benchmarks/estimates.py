"""What still answers where the automaton explodes, beside the exact count."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, starmap

import scatfact as sf
from benchmarks.complement import ONE_THREAD, named
from benchmarks.harness import agree, duration, isolated, table
from benchmarks.inputs import Pair, fibonacci, thue_morse
from benchmarks.scale import count

PATIENCE = 8
SAMPLES = 100


def estimate(pair: Pair) -> sf.Estimate:
    return sf.estimate_size(*pair, seed=1, limits=ONE_THREAD)


def sample(pair: Pair) -> None:
    sf.sample_complements(*pair, SAMPLES, seed=1, limits=ONE_THREAD)


def first_word(pair: Pair) -> None:
    next(sf.iter_complements(*pair))


def inputs() -> Iterator[tuple[str, Pair]]:
    yield "Fibonacci, u from its middle", (fibonacci(1200), fibonacci(1008)[400:])
    yield "Fibonacci", (fibonacci(3000), fibonacci(1000))
    yield "Thue–Morse", (thue_morse(3000), thue_morse(1000))
    yield "(ab)^n less (aabb)^k", ("ab" * 1500, "aabb" * 250)


def row(name: str, pair: Pair) -> list[str]:
    runs, exact = (
        [isolated(call, pair) for call in (estimate, sample, first_word)],
        isolated(count, pair, 1, timeout=PATIENCE),
    )
    agree(name, runs[0].value.stopped, "")
    agree(name, exact is None or exact.value in runs[0].value, True)
    counted = duration(exact.seconds) if exact else f"over {PATIENCE} s"
    return [named(name, pair), counted, *(duration(run.seconds) for run in runs)]


def main(quick: bool) -> None:
    header = ["Input", "`complement_size`", "`estimate_size`", f"{SAMPLES} samples", "First word"]
    table("Estimates", header, starmap(row, islice(inputs(), 1 if quick else None)))
