"""complement(w, u).size on one thread, beside foma, OpenFst, Sage and the paper's prefix table.

Every side makes the whole set: `complement_size`, which makes none, is timed in scale.py.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, starmap
from typing import Any

import scatfact as sf
from benchmarks import peers
from benchmarks.harness import Measured, agree, duration, isolated, table
from benchmarks.inputs import (
    BINARY,
    DNA,
    PROTEIN,
    Pair,
    english_letters,
    english_words,
    random_pair,
    thue_morse,
    with_factor,
)
from benchmarks.peers import Answer

TIMEOUT = 10
ONE_THREAD = sf.Limits(threads=1)


def ours(w: Sequence[Any], u: Sequence[Any]) -> Answer:
    words = sf.complement(w, u, limits=ONE_THREAD)
    return Answer(words.states, words.size)


def prefix_table(w: Sequence[Any], u: Sequence[Any]) -> Answer:
    return Answer(None, len(sf.paper.prefix_table(w, u, prune=True)[-1][-1]))


def large_inputs() -> Iterator[tuple[str, Pair]]:
    yield "binary", random_pair(BINARY, 1000, 333)
    yield "DNA", random_pair(DNA, 3000, 300)
    yield "20 letters", random_pair(PROTEIN, 5000, 100)
    yield "English by word", with_factor(english_words(4000), 200)
    yield "Thue–Morse", (thue_morse(240), thue_morse(80))
    yield "DNA, short u", random_pair(DNA, 10_000, 5)
    yield "binary, short u", random_pair(BINARY, 10_000, 5)
    yield "(ab)^n less (aabb)^k", ("ab" * 120, "aabb" * 20)


def small_inputs() -> Iterator[tuple[str, Pair]]:
    yield "English by letter", with_factor(english_letters(60), 6)
    yield "DNA", random_pair(DNA, 40, 8)
    yield "binary", random_pair(BINARY, 32, 10)


def beside(name: str, mine: Measured, theirs: Measured | None, timeout: float = TIMEOUT) -> str:
    """The peer's time as a multiple of ours, once the answers are seen to agree."""
    if theirs is None:
        return f"over {timeout:g} s"
    for our_figure, their_figure in zip(mine.value, theirs.value, strict=True):
        if their_figure is not None:
            agree(name, our_figure, their_figure)
    return f"{duration(theirs.seconds)} ({theirs.seconds / mine.seconds:,.0f}×)"


def named(name: str, pair: Pair) -> str:
    return f"{name} {len(pair[0]):,}/{len(pair[1]):,}"


def large_row(name: str, pair: Pair) -> list[str]:
    mine, cells = isolated(ours, *pair), ["not installed"] * 2
    if peers.has_foma():
        cells[0] = beside(name, mine, peers.foma_complement(*pair, timeout=TIMEOUT))
    if peers.has_openfst():
        cells[1] = beside(name, mine, isolated(peers.openfst_complement, *pair, timeout=TIMEOUT))
    return [named(name, pair), f"{mine.value.states:,}", duration(mine.seconds), *cells]


def small_row(name: str, pair: Pair) -> list[str]:
    mine, sage = isolated(ours, *pair), "not installed"
    if peers.has_sage():
        from benchmarks import sage_peer

        runs = (isolated(way, *pair, timeout=TIMEOUT) for way in (sage_peer.listing, sage_peer.automaton))
        sage = beside(name, mine, min(filter(None, runs), key=lambda run: run.seconds, default=None))
    paper = beside(name, mine, isolated(prefix_table, *pair, timeout=TIMEOUT))
    return [named(name, pair), f"{mine.value.size:,}", duration(mine.seconds), sage, paper]


def main(quick: bool) -> None:
    header = ["Input", "States", "scatfact", "foma", "OpenFst"]
    table("C(w,u)", header, starmap(large_row, islice(large_inputs(), 1 if quick else None)))
    header = ["Input", "Words", "scatfact", "Sage", "Prefix table"]
    table("Short words", header, starmap(small_row, islice(small_inputs(), 1 if quick else None)))
