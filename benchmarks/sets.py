"""Sets and patterns as arguments, shuffles and factors, beside foma."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import scatfact as sf
from benchmarks import peers
from benchmarks.complement import TIMEOUT, beside
from benchmarks.harness import duration, isolated, table
from benchmarks.inputs import DNA, random_pair, random_word, with_factor
from benchmarks.peers import Answer, Arc

ANY_BASE = f"[{'|'.join(DNA)}]"


class Job(NamedTuple):
    name: str
    call: Callable[..., sf.WordSet[Any]]
    arguments: tuple[Any, ...]
    regexes: list[str]  # ways to ask foma, of which the fastest counts
    with_automaton: tuple[str, list[Arc], int] | None = None  # another: the arguments of `foma_with`


def less_pattern(w: str, pattern: str) -> sf.WordSet[str]:
    return sf.complement(w, sf.matching(pattern, alphabet=DNA))


def less_in_turn(w: str, u: str, v: str) -> sf.WordSet[str]:
    return sf.complement(sf.complement(w, u), v)


def ours(call: Callable[..., sf.WordSet[Any]], *arguments: Any) -> Answer:
    words = call(*arguments)
    return Answer(words.states, words.size)


def scattered(letters: Iterable[str]) -> str:
    return f"[?* {' '.join(f'{letter} ?*' for letter in letters)}]"


def less(words: str, pattern: str) -> str:
    deleter = scattered(f"{ANY_BASE if letter == '.' else letter}:0" for letter in pattern)
    return f"[{words} .o. {deleter}].l"


def grid(u: str, v: str) -> Iterator[Arc]:
    for cell in range((len(u) + 1) * (len(v) + 1)):
        i, j = divmod(cell, len(v) + 1)
        yield from [(cell, cell + len(v) + 1, u[i], u[i])] if i < len(u) else []
        yield from [(cell, cell + 1, v[j], v[j])] if j < len(v) else []


def jobs(scale: int) -> Iterator[Job]:
    w, k = random_word(DNA, 700 // scale), 350 // scale
    any_word = [(level, level + 1, letter, letter) for level in range(k) for letter in DNA]
    factors = (f"[{{{w}}} .o. [?|?:0]*].l & A", any_word, k)
    yield Job(f"subsequences of {k} letters out of {len(w)}", sf.scattered_factors, (w, k), [], factors)

    u, v = (random_word(DNA, 290 // scale, seed) for seed in (1, 2))
    as_grid = ("A", list(grid(u, v)), (len(u) + 1) * (len(v) + 1) - 1)
    yield Job(f"two words of {len(u)} shuffled", sf.shuffle, (u, v), [f"{{{u}}} <> {{{v}}}"], as_grid)

    w, u = random_pair(DNA, 2000 // scale, 200 // scale)
    pattern = "".join("." if place % 10 == 9 else letter for place, letter in enumerate(u))
    name = f"{len(w):,} letters less {len(u)}, every tenth unknown"
    yield Job(name, less_pattern, (w, pattern), [less(f"{{{w}}}", pattern)])

    u, v, x = (random_word(DNA, 30 // scale, seed) for seed in (1, 2, 3))
    yield Job(f"three words of {len(u)} shuffled", sf.shuffle, (u, v, x), [f"{{{u}}} <> {{{v}}} <> {{{x}}}"])

    w = random_word(DNA, 350 // scale, 4)
    name = f"two words of {len(u)} out of {len(w)}"
    yield Job(name, less_in_turn, (w, u, v), [less(less(f"{{{w}}}", u), v)])

    w = random_word(DNA, 110 // scale, 5)
    reads = [with_factor(w, 90 // scale, seed)[1] for seed in range(6)]
    strands, fitting = f"{ANY_BASE}^{len(w)}", [scattered(read) for read in reads]
    regexes = [" & ".join([strands, *fitting]), " & ".join(f"[{strands} & {fit}]" for fit in fitting)]
    name = f"the strands of {len(w)} that fit six reads of {len(reads[0])}"
    yield Job(name, sf.common_supersequences, (reads, len(w), DNA), regexes)


def rows(quick: bool) -> Iterator[list[str]]:
    for job in jobs(2 if quick else 1):
        mine, foma = isolated(ours, job.call, *job.arguments), "not installed"
        if peers.has_foma():
            runs = [peers.foma(regex, timeout=TIMEOUT) for regex in job.regexes]
            runs += [peers.foma_with(*job.with_automaton, timeout=TIMEOUT)] if job.with_automaton else []
            foma = beside(job.name, mine, min(filter(None, runs), key=lambda run: run.seconds, default=None))
        yield [job.name, f"{mine.value.states:,}", duration(mine.seconds), foma]


def main(quick: bool) -> None:
    table("Sets as arguments", ["Job", "States", "scatfact", "foma"], rows(quick))
