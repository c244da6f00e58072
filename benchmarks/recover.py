"""Recovery, beside foma intersecting shuffles or complements, and beside trying all candidates."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import scatfact as sf
from benchmarks import peers
from benchmarks.complement import beside
from benchmarks.harness import duration, isolated, table
from benchmarks.inputs import BINARY, DNA, random_pair
from benchmarks.peers import Answer

TIMEOUT = 30


class Problem(NamedTuple):
    name: str
    finding_word: bool
    known: str
    words: list[str] | sf.WordSet
    partial: bool


def ours(problem: Problem) -> Answer:
    recover = sf.recover_word if problem.finding_word else sf.recover_factor
    solutions = recover(problem.known, problem.words, partial=problem.partial)
    return Answer(solutions.states, solutions.size)


def try_all(problem: Problem) -> Answer:
    """Test each word that fits the first complement."""
    words, known = sf.WordSet(problem.words), problem.known
    if problem.finding_word:
        sets = (sf.complement(w, known) for w in sf.shuffle(known, words[0]))
    else:
        sets = (sf.complement(known, u) for u in sf.complement(known, words[0]))
    return Answer(None, sum(words <= left if problem.partial else words == left for left in sets))


def foma_regex(problem: Problem) -> str:
    if problem.finding_word:
        return " & ".join(f"[{{{problem.known}}} <> {{{v}}}]" for v in problem.words)
    deleters = (" ".join(f"{letter}:0 ?*" for letter in v) for v in problem.words)
    return " & ".join(f"[{{{problem.known}}} .o. [?* {deleter}]].l" for deleter in deleters)


def problems(quick: bool) -> Iterator[Problem]:
    def both(name: str, w: str, u: str, words: list[str] | sf.WordSet, partial: bool) -> list[Problem]:
        return [Problem(name, True, u, words, partial), Problem(name, False, w, words, partial)]

    w, u = random_pair(BINARY, 24, 8)
    yield from both("a few words, binary 24/8", w, u, list(islice(sf.complement(w, u), 0, None, 40)), True)
    if quick:
        return
    pairs = (random_pair(DNA, 80, 20, seed) for seed in range(1000))
    w, u = next(pair for pair in pairs if 100_000 <= sf.complement_size(*pair) < 120_000)
    listed = list(sf.complement(w, u))
    yield from both(f"a list of {len(listed):,} words, DNA 80/20", w, u, listed, False)
    pairs = (random_pair(DNA, 200, 50, seed) for seed in range(1000))
    w, u = next(pair for pair in pairs if sf.complement_size(*pair) > 10**12)
    words = sf.complement(w, u)
    yield from both(f"a `WordSet` of {words.size:.0e} words, DNA 200/50", w, u, words, False)
    yield from both("200 sampled words of it", w, u, words.sample(200, seed=1), True)
    u, start = random_pair(DNA, 40, 0, seed=2)[0], random_pair(DNA, 37, 0, seed=3)[0]
    for partial in (False, True):
        yield Problem("two words of 40 letters", True, u, [start + "ACG", start + "GCA"], partial)


def periodic_rows(quick: bool) -> Iterator[list[str]]:
    for length in (90,) if quick else (120, 200):
        w = ("CAG" * length)[:length]
        u = w[: length // 3]
        samples = sf.complement(w, u).sample(20, seed=1)
        row = [f"{length}/{len(u)}"]
        for finding_word, known in ((False, w), (True, u)):
            found = isolated(ours, Problem("", finding_word, known, samples, True))
            row += [f"{found.value.size:,}", duration(found.seconds)] if found else ["", "timed out"]
        yield row


def rows(quick: bool) -> Iterator[list[str]]:
    for problem in problems(quick):
        mine = isolated(ours, problem)
        foma = "–"
        if problem.partial and peers.has_foma():
            foma = beside(problem.name, mine, peers.foma(foma_regex(problem), timeout=TIMEOUT), TIMEOUT)
        naive = beside(problem.name, mine, isolated(try_all, problem, timeout=TIMEOUT), TIMEOUT)
        size = mine.value.size
        question = ("w" if problem.finding_word else "u") + (", partial" if problem.partial else ", exact")
        yield [
            problem.name,
            question,
            f"{size:,}" if size < 10**9 else f"{size:.0e}",
            duration(mine.seconds),
            foma,
            naive,
        ]


def main(quick: bool) -> None:
    table("Recovery", ["S", "Find", "Solutions", "scatfact", "foma", "Trying all"], rows(quick))
    header = ["Lengths", "Solutions u", "Time", "Solutions w", "Time"]
    table("Partial recovery from 20 samples of a prefix of (CAG)*", header, periodic_rows(quick))
