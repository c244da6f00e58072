"""Shuffles, factors, arches, Simon's congruence and squares."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from random import Random
from statistics import median
from typing import Any

import scatfact as sf
from benchmarks import peers
from benchmarks.harness import Measured, agree, best_time, duration, isolated, megabytes, table
from benchmarks.inputs import BINARY, DNA, PROTEIN, random_word, thue_morse


def interleaved(u: str, v: str, seed: int = 1) -> str:
    sources = [iter(u)] * len(u) + [iter(v)] * len(v)
    Random(seed).shuffle(sources)
    return "".join(map(next, sources))


def square_free(length: int) -> str:
    return "".join("abc"[ord(b) - ord(a)] for a, b in pairwise(thue_morse(length + 1)))


def growth(name: str, call: Callable[..., Any], make: Callable[[int], Any], lengths: list[int]) -> list[str]:
    """One row: the times of call(*make(length)), and how the last step in length changed them."""
    times = []
    for length in lengths:
        arguments = make(length)
        times.append(best_time(lambda arguments=arguments: call(*arguments))[1])
    return [name, *map(duration, times), f"{times[-1] / times[-2]:.1f}"]


def linear(lengths: list[int]) -> Iterator[list[str]]:
    dna = random_word(DNA, lengths[-1])
    for call in (sf.arch_factorization, sf.alpha_beta_factorization, sf.universality_index):
        for kind, spell in (("str", str), ("bytes", str.encode), ("tuple", tuple)):
            name = f"`{call.__name__}`, DNA as `{kind}`"
            yield growth(name, call, lambda n, spell=spell: [spell(dna[:n])], lengths)
    yield growth(
        "`has_unique_complement`, DNA with each letter doubled, less one of each pair",
        sf.has_unique_complement,
        lambda n: [sf.perfect_shuffle(dna[: n // 2], dna[: n // 2]), dna[: n // 2]],
        lengths,
    )


def near_linear(lengths: list[int]) -> Iterator[list[str]]:
    dna = random_word(DNA, lengths[-1])
    for name, share in (("2", 0), ("n/20", 1 / 20), ("n", 1)):
        yield growth(
            f"`simon_congruent`, DNA, k = {name}",
            sf.simon_congruent,
            lambda n, share=share: [dna[:n], dna[1:n], int(n * share) or 2],
            lengths,
        )
    yield growth(
        "`simon_congruent`, n different letters, k = n",
        sf.simon_congruent,
        lambda n: [range(n), range(n)[::-1], n],
        lengths,
    )
    yield growth(
        "`simon_normal_form`, DNA, k = n/20", sf.simon_normal_form, lambda n: [dna[:n], n // 20], lengths
    )
    for k in (10, 100):  # with a letter that comes only once, not every word of length k embeds
        name = f"`count_scattered_factors`, DNA and one N, k = {k}"
        yield growth(name, sf.count_scattered_factors, lambda n, k=k: [dna[: n - 1] + "N", k], lengths)
    yield growth("`k_deck`, DNA, k = 4", sf.k_deck, lambda n: [dna[:n], 4], lengths)
    yield growth("`is_square_free`, Thue's word", sf.is_square_free, lambda n: [square_free(n)], lengths)


def splits(w: str, u: str, v: str) -> bool:
    return sf.unshuffle(w, u, v) is not None


def unshuffling(length: int) -> Iterator[list[str]]:
    u, v = random_word(BINARY, length), random_word(BINARY, length, 2)
    run, period = "a" * length, "ab" * (length // 2)
    run_20, period_20 = run[20:] + PROTEIN, period[20:] + PROTEIN
    for name, expected, words in (
        ("random, binary", True, (interleaved(u, v), u, v)),
        ("one letter", True, (run + run, run, run)),
        ("one letter, failing at the end", False, (run + run + "bccb", run + "bc", run + "bc")),
        ("one letter, then 20 others", True, (run_20 + run_20, run_20, run_20)),
        ("(ab)^n", True, (period + period, period, period)),
        ("(ab)^n, then 20 other letters", True, (period_20 + period_20, period_20, period_20)),
    ):
        runs = [isolated(call, *words) for call in (sf.is_shuffle, splits)]
        agree(name, [found.value for found in runs], [expected] * 2)
        yield [name, *(duration(found.seconds) for found in runs), megabytes(runs[1].peak)]


def shuffle_squares(count: int) -> Iterator[list[str]]:
    drawn = (random_word(BINARY, 100, seed) for seed in range(4 * count))
    even = [w for w in drawn if w.count("a") % 2 == 0][:count]  # an odd count is a no at once
    roots = [random_word(BINARY, 50, seed) for seed in range(count)]
    squares = [interleaved(root, root, count + seed) for seed, root in enumerate(roots)]
    for name, call, words in (
        ("`is_shuffle_square`, random with even counts", sf.is_shuffle_square, even),
        ("`is_shuffle_square`, random squares", sf.is_shuffle_square, squares),
        ("`shuffle_roots`, random squares", sf.shuffle_roots, squares[: count // 10]),
    ):
        verdicts, times = zip(
            *(best_time(lambda w=w, c=call: bool(c(w)), patience=0) for w in words), strict=True
        )
        yield [name, f"{sum(verdicts):,} of {len(words):,}", duration(median(times)), duration(max(times))]


def foma_factors(w: str, k: int) -> list[Measured | None]:
    any_letters = [(level, level + 1, letter, letter) for level in range(k) for letter in sorted(set(w))]
    return [peers.foma_with(f"[{{{w}}} .o. [?|?:0]*].l & A", any_letters, k)]


def foma_shuffle(u: str, v: str) -> list[Measured | None]:
    def grid() -> Iterator[peers.Arc]:
        for cell in range((len(u) + 1) * (len(v) + 1)):
            i, j = divmod(cell, len(v) + 1)
            yield from [(cell, cell + len(v) + 1, u[i], u[i])] if i < len(u) else []
            yield from [(cell, cell + 1, v[j], v[j])] if j < len(v) else []

    return [peers.foma(f"{{{u}}} <> {{{v}}}"), peers.foma_with("A", grid(), (len(u) + 1) * (len(v) + 1) - 1)]


def sets(quick: bool) -> Iterator[list[str]]:
    for call, peer, kind, alphabet, first, second in (
        (sf.scattered_factors, foma_factors, "binary", BINARY, 1000, 500),
        (sf.shuffle, foma_shuffle, "binary", BINARY, 180, 180),
        (sf.scattered_factors, foma_factors, "DNA", DNA, 700, 350),
        (sf.shuffle, foma_shuffle, "DNA", DNA, 290, 290),
        (sf.scattered_factors, foma_factors, "20 letters", PROTEIN, 1500, 100),
        (sf.shuffle, foma_shuffle, "20 letters", PROTEIN, 320, 320),
    )[: 2 if quick else None]:
        arguments = (
            random_word(alphabet, first),
            random_word(alphabet, second, 2) if call is sf.shuffle else second,
        )
        words, seconds = best_time(lambda call=call, arguments=arguments: call(*arguments))
        row = [f"`{call.__name__}`, {kind} {first:,}/{second:,}", f"{words.states:,}", duration(seconds)]
        runs = peer(*arguments) if peers.has_foma() else []
        if theirs := min(filter(None, runs), key=lambda run: run.seconds, default=None):
            agree(row[0], words.states, theirs.value.states)
            yield [*row, duration(theirs.seconds), f"{theirs.seconds / seconds:.1f}"]
        else:
            yield [*row, "timed out" if runs else "not installed", ""]


def main(quick: bool) -> None:
    scale = 100 if quick else 1
    for title, rows, most in (("Linear", linear, 10**7), ("Near-linear", near_linear, 10**6)):
        lengths = [most // scale // step for step in (100, 10, 1)]
        table(f"{title} time", ["Call", *(f"n = {n:,}" for n in lengths), "Last tenfold"], rows(lengths))
    lengths = [300_000 // scale // step for step in (100, 10, 1)]
    name, dna = "`count_scattered_factors`, DNA, all lengths", random_word(DNA, lengths[-1])
    row = growth(name, sf.count_scattered_factors, lambda n: [dna[:n]], lengths)
    table("Quadratic time", ["Call", *(f"n = {n:,}" for n in lengths), "Last tenfold"], iter([row]))
    length = 100_000 // scale
    header = ["Input", "`is_shuffle`", "`unshuffle`", "Peak of `unshuffle`"]
    table(f"Splitting into two words of {length:,} letters", header, unshuffling(length))
    header = ["Call", "Squares", "Median", "Slowest"]
    table("Shuffle squares of 100 binary letters", header, shuffle_squares(1000 // scale))
    table("Sets beside foma", ["Call", "States", "scatfact", "foma", "Ratio"], sets(quick))
