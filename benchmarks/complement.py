"""complement(w, u).size on one thread, beside foma, OpenFst, Sage and the paper's prefix table.

Every side makes the whole set: `complement_size`, which makes none, is timed in turns.py.
"""

from __future__ import annotations

import statistics
import sys
from collections.abc import Callable, Iterator, Sequence
from random import SystemRandom
from typing import Any

import scatfact as sf
from benchmarks import peers
from benchmarks.harness import Measured, agree, duration, isolated, megabytes, table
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
from benchmarks.peers import Answer

TIMEOUT = 60
ONE_THREAD = sf.Limits(threads=1)


def ours(w: Sequence[Any], u: Sequence[Any]) -> Answer:
    words = sf.complement(w, u, limits=ONE_THREAD)
    return Answer(words.states, words.size)


def prefix_table(w: Sequence[Any], u: Sequence[Any]) -> Answer:
    return Answer(None, len(sf.paper.prefix_table(w, u, prune=True)[-1][-1]))


def rows(quick: bool) -> dict[str, Pair]:
    seed = SystemRandom().randrange(2, 10**6)
    print(f"the new inputs have the seed {seed}", file=sys.stderr)
    small = {"binary": random_pair(BINARY, 1000, 333), "DNA": random_pair(DNA, 1000, 100)}
    return (
        small
        if quick
        else small
        | {
            "binary, long": random_pair(BINARY, 3000, 1000),
            "DNA, long": random_pair(DNA, 5000, 500),
            "20 letters": random_pair(PROTEIN, 10_000, 200),
            "Thue–Morse prefixes": (thue_morse(240), thue_morse(80)),
            "(ab)^500 less (ab)^166": ("ab" * 500, "ab" * 166),
            "Fibonacci prefixes": (fibonacci(600), fibonacci(200)),
            "five a to one b": random_pair(SKEWED, 1000, 333),
            "(aab)^300 less (ab)^150": ("aab" * 300, "ab" * 150),
            "English by letter": with_factor(english_letters(5000), 250),
            "English by word": with_factor(english_words(4000), 200),
            "DNA, short u": random_pair(DNA, 10_000, 5),
            "binary, short u": random_pair(BINARY, 10_000, 5),
            "DNA, a third deleted": random_pair(DNA, 3000, 900),
            "DNA, nearly all deleted": random_pair(DNA, 3000, 2700),
            "binary, new in each run": random_pair(BINARY, 1500, 500, seed),
            "DNA, new in each run": random_pair(DNA, 3000, 300, seed),
        }
    )


def beside(name: str, mine: Measured, theirs: Measured | None, timeout: float = TIMEOUT) -> str:
    """The peer's time as a multiple of ours, once the answers are seen to agree."""
    if theirs is None:
        return f"over {timeout:g} s"
    for our_figure, their_figure in zip(mine.value, theirs.value, strict=True):
        if their_figure is not None:
            agree(name, our_figure, their_figure)
    return f"{duration(theirs.seconds)} ({theirs.seconds / mine.seconds:,.0f}×)"


def against(
    peer: Callable[..., Answer], installed: bool, name: str, mine: Measured, pair: Pair
) -> tuple[str, str]:
    if not installed:
        return "not installed", "–"
    theirs = isolated(peer, *pair, timeout=TIMEOUT)
    return beside(name, mine, theirs), megabytes(theirs.peak) if theirs else "–"


def against_foma(name: str, mine: Measured, pair: Pair, ratios: list[float]) -> tuple[str, str]:
    if not peers.has_foma():
        return "not installed", "–"
    theirs = peers.foma_complement(*pair, timeout=TIMEOUT)
    ratios.append((theirs.seconds if theirs else TIMEOUT) / mine.seconds)
    return beside(name, mine, theirs), megabytes(theirs.peak) if theirs else "–"


def large_rows(quick: bool, ratios: list[float]) -> Iterator[list[str]]:
    for name, (w, u) in rows(quick).items():
        mine = isolated(ours, w, u)
        foma = against_foma(name, mine, (w, u), ratios)
        openfst = against(peers.openfst_complement, peers.has_openfst(), name, mine, (w, u))
        peaks = " / ".join([megabytes(mine.peak), foma[1], openfst[1]]).replace(" MB", "")
        figures = [
            f"{mine.value.states:,}",
            duration(mine.seconds),
            f"{mine.seconds * 1e9 / mine.value.states:,.0f}",
        ]
        yield [name, f"{len(w):,}/{len(u):,}", *figures, foma[0], openfst[0], peaks]


def small_rows(quick: bool) -> Iterator[list[str]]:
    for length in (18,) if quick else (24, 32, 48):
        name, pair = f"binary {length}/{length // 3}", random_pair(BINARY, length, length // 3)
        mine = isolated(ours, *pair)
        sage = against(peers.sage_complement, peers.has_sage(), name, mine, pair)[0]
        paper = against(prefix_table, True, name, mine, pair)[0]
        yield [name, f"{mine.value.size:,}", duration(mine.seconds), sage, paper]


def main(quick: bool) -> None:
    ratios: list[float] = []
    header = ["Input", "w/u", "States", "scatfact", "ns a state", "foma", "OpenFst", "Peak MB of the three"]
    table("C(w,u), minimal and counted", header, large_rows(quick, ratios))
    if ratios:
        median = statistics.median(ratios)
        print(f"\nAgainst foma: at least {min(ratios):.0f}×, and {median:.0f}× in the median.")
    table(
        "Methods that list C(w,u)", ["Input", "Words", "scatfact", "Sage", "Prefix table"], small_rows(quick)
    )
