"""The interval of `estimate_size` and uniform samples, beside the exact count."""

from __future__ import annotations

from collections.abc import Iterator

import scatfact as sf
from benchmarks.harness import agree, duration, isolated, megabytes, table
from benchmarks.inputs import DNA, Pair, fibonacci, random_pair, thue_morse

PATIENCE = 5
SAMPLES = 100


def estimate(pair: Pair, threads: int) -> sf.Estimate:
    return sf.estimate_size(*pair, seed=1, limits=sf.Limits(threads=threads))


def sample(pair: Pair) -> None:
    sf.sample_complements(*pair, SAMPLES, seed=1, limits=sf.Limits(threads=2))


def count(pair: Pair) -> int:
    return sf.complement_size(*pair, limits=sf.Limits(threads=2))


def inputs() -> Iterator[tuple[str, Pair]]:
    for length in (600, 3000):
        yield "Thue–Morse", (thue_morse(length), thue_morse(length // 3))
    yield "Fibonacci", (fibonacci(3000), fibonacci(1000))
    yield "(ab)^n", ("ab" * 1500, "ab" * 500)
    yield "random DNA", random_pair(DNA, 9000, 900)


def row(name: str, pair: Pair) -> list[str]:
    one, two, samples = isolated(estimate, pair, 1), isolated(estimate, pair, 2), isolated(sample, pair)
    exact = isolated(count, pair, timeout=PATIENCE)
    agree(name, one.value, two.value)
    agree(name, exact is None or exact.value in one.value, True)
    return [
        f"{name} {len(pair[0]):,}/{len(pair[1]):,}",
        f"{one.value.high / one.value.low - 1:.1%}",
        *(duration(measured.seconds) for measured in (one, two)),
        megabytes(two.peak),
        duration(samples.seconds),
        duration(exact.seconds) if exact else f"over {PATIENCE} s",
    ]


def main(quick: bool) -> None:
    header = ["Input", "Width", "One thread", "Two", "Peak", f"{SAMPLES} samples", "`complement_size`"]
    table("`estimate_size`", header, (row(*named) for named in list(inputs())[: 1 if quick else None]))
