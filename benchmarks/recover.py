"""Exact recovery beside building C(w,u), and partial recovery beside foma intersecting automata."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import scatfact as sf
from benchmarks import peers
from benchmarks.harness import agree, best_time, duration, table
from benchmarks.inputs import BINARY, DNA, Pair, fibonacci, random_pair, thue_morse, with_factor

FOMA_SECONDS = 5
ONE_THREAD = sf.Limits(threads=1)


def first_third(w: str) -> Pair:
    return w, w[: len(w) // 3]


def rounded(size: int) -> str:
    return f"{size:,}" if size < 10**9 else f"{size:.0e}"


def recovery(pair: Pair, S: Any, finding_word: bool, partial: bool) -> tuple[sf.WordSet, float]:
    w, u = pair
    recover, known, unknown = (sf.recover_word, u, w) if finding_word else (sf.recover_factor, w, u)
    found, seconds = best_time(lambda: recover(known, S, partial=partial, limits=ONE_THREAD), patience=0.3)
    agree("whether the original is found", unknown in found, True)
    return found, seconds


def exact_row(name: str, pair: Pair) -> list[str]:
    S, build = best_time(lambda: sf.complement(*pair, limits=ONE_THREAD), patience=0.3)
    row = [f"{name} {len(pair[0]):,}/{len(pair[1])}", duration(build)]
    for finding_word in (True, False):
        found, seconds = recovery(pair, S, finding_word, partial=False)
        row += [f"{duration(seconds)} ({seconds / build:,.1f} builds)", rounded(found.size)]
    return row


def exact_rows(quick: bool) -> Iterator[list[str]]:
    yield exact_row("DNA", random_pair(DNA, 1000, 100))
    if not quick:
        yield exact_row("binary", random_pair(BINARY, 1000, 300))
        yield exact_row("Thue–Morse", first_third(thue_morse(200)))
        yield exact_row("Fibonacci", with_factor(fibonacci(400), 130))
        yield exact_row("(ab)*", ("ab" * 200, "ab" * 65))
        yield exact_row("DNA", random_pair(DNA, 1000, 300))
        yield exact_row("DNA", random_pair(DNA, 1000, 500))


def foma_regex(pair: Pair, S: list[str], finding_word: bool) -> str:
    w, u = pair
    if finding_word:
        return " & ".join(f"[{{{u}}} <> {{{v}}}]" for v in S)
    deleters = (" ".join(f"{letter}:0 ?*" for letter in v) for v in S)
    return " & ".join(f"[{{{w}}} .o. [?* {deleter}]].l" for deleter in deleters)


def partial_row(name: str, pair: Pair, samples: int) -> list[str]:
    S = sf.complement(*pair).sample(samples, seed=1)
    row = [f"{name} {len(pair[0]):,}/{len(pair[1])}", str(samples)]
    for finding_word in (True, False):
        found, seconds = recovery(pair, S, finding_word, partial=True)
        theirs = "not installed"
        if peers.has_foma():
            theirs = f"over {FOMA_SECONDS} s"
            if foma := peers.foma(foma_regex(pair, S, finding_word), timeout=FOMA_SECONDS):
                agree(name, found.states, foma.value.states)
                theirs = duration(foma.seconds)
        row += [duration(seconds), theirs, rounded(found.size)]
    return row


def partial_rows(quick: bool) -> Iterator[list[str]]:
    yield partial_row("DNA", random_pair(DNA, 200, 50), 20 if quick else 200)
    if not quick:
        for length in (200, 300):
            yield partial_row("(CAG)*", first_third(("CAG" * length)[:length]), 20)


def main(quick: bool) -> None:
    header = ["Input", "Build", "Find w", "Solutions", "Find u", "Solutions"]
    table("Exact recovery", header, exact_rows(quick))
    header = ["Input", "Samples", "Find w", "foma", "Solutions", "Find u", "foma", "Solutions"]
    table("Partial recovery", header, partial_rows(quick))
