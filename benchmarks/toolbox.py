"""Start-up, small calls, access to a set, and the toolbox for words."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import pairwise
from random import Random
from typing import Any

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import BINARY, DNA, random_pair, random_word, thue_morse


def timed(call: Callable[..., Any], *arguments: Any, times: int = 1) -> str:
    return duration(best_time(lambda: [call(*arguments) for _ in range(times)])[1] / times)


def command(*arguments: str) -> int:
    """The number of bytes that it writes into a pipe."""
    line = [sys.executable, "-m", "scatfact", *arguments]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        return sum(map(len, iter(lambda: child.stdout.read1(2**20), b"")))


def listing(count: int) -> None:
    written = command("complement", ("a" * 15 + "b") * 15, "a" * 210, "--limit", str(count))
    agree("the bytes listed", written, 31 * count)


def slowest_square(count: int) -> str:
    drawn = (random_word(BINARY, 100, seed) for seed in range(4 * count))
    even = [w for w in drawn if w.count("a") % 2 == 0][:count]  # an odd count is a no at once
    return duration(max(best_time(lambda w=w: sf.is_shuffle_square(w), patience=0)[1] for w in even))


def rows(length: int) -> Iterator[tuple[str, str]]:
    yield '`complement("peelwheel", "peel")`', timed(sf.complement, "peelwheel", "peel", times=5000)
    yield "`scatfact complement alfalfa ala`", timed(command, "complement", "alfalfa", "ala")
    yield f"listing {10 * length:,} words into a pipe", timed(listing, 10 * length)
    words, rng = sf.complement(*random_pair(BINARY, 1000, 333)), Random(1)
    yield "`s[k]`, binary 1,000/333", timed(lambda: words[rng.randrange(words.size)], times=200)
    dna = random_word(DNA, length)
    square_free = "".join("abc"[ord(b) - ord(a)] for a, b in pairwise(thue_morse(length + 1)))
    yield f"`arch_factorization`, DNA {length:,}", timed(sf.arch_factorization, dna)
    yield f"`simon_congruent`, DNA {length:,}, k = n", timed(sf.simon_congruent, dna, dna[1:], length)
    yield f"`is_square_free`, Thue's word {length:,}", timed(sf.is_square_free, square_free)
    shorter = dna[: 3 * length // 10]
    yield f"`count_scattered_factors`, DNA {len(shorter):,}", timed(sf.count_scattered_factors, shorter)
    half = "ab" * (length // 20)
    yield f"`unshuffle`, (ab)^{len(half):,} into halves", timed(sf.unshuffle, half + half, half, half)
    count = length // 1000
    yield f"`is_shuffle_square`, slowest of {count:,} binary words of 100", slowest_square(count)


def main(quick: bool) -> None:
    table("Other calls", ["Call", "Time"], rows(10**4 if quick else 10**6))
