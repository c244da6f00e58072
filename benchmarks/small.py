"""Small calls, start-up, listing, and access to a set that is already built."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Iterator
from random import Random

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import BINARY, random_pair


def each(call: Callable[[], object], times: int) -> str:
    return duration(best_time(lambda: [call() for _ in range(times)])[1] / times)


def process(*arguments: str) -> float:
    return best_time(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True))[1]


def listing(count: int) -> float:
    """Words a second that the command writes into a pipe, start-up included."""
    w, u = ("a" * 15 + "b") * 15, "a" * 210
    command = [sys.executable, "-m", "scatfact", "complement", w, u, "--limit", str(count)]

    def read() -> int:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            return sum(map(len, iter(lambda: child.stdout.read1(2**20), b"")))

    received, seconds = best_time(read)
    agree("the bytes listed", received, 31 * count)
    return count / seconds


def rows(quick: bool) -> Iterator[tuple[str, str]]:
    yield (
        '`complement("peelwheel", "peel").size`',
        each(lambda: sf.complement("peelwheel", "peel").size, 5000),
    )
    bare = process("-c", "pass")
    yield "`import scatfact`, beyond Python's own start", duration(process("-c", "import scatfact") - bare)
    yield (
        "`scatfact complement alfalfa ala`",
        duration(process("-m", "scatfact", "complement", "alfalfa", "ala")),
    )
    yield (
        "listing words of 30 letters into a pipe",
        f"{listing(10**5 if quick else 10**7) / 1e6:.1f} million a second",
    )
    w, u = random_pair(BINARY, 1000, 333)
    words, rng = sf.complement(w, u), Random(1)
    name = f"{words.states:,} states, {words.length} letters"
    yield f"first `s[k]`, {name}", duration(best_time(lambda: words[1], patience=0)[1])
    yield "later `s[k]`", each(lambda: words[rng.randrange(words.size)], 200)
    yield "each of 1,000 samples", duration(best_time(lambda: words.sample(1000))[1] / 1000)


def main(quick: bool) -> None:
    table("Small calls and access", ["What", "Time"], rows(quick))
