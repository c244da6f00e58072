"""The search for the largest C(w,u), against counting every pair and on two cores; and closed formulas."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, table
from scatfact.research import Maximum, closed_form, max_complement
from scatfact.workers.parallel import workers


def count_every_pair(n: int) -> tuple[int, ...]:
    """The largest size for each |u|, by `complement_size` of each binary w and each u that embeds in it."""
    largest = [0] * (n + 1)
    for w in map("".join, product("ab", repeat=n)):
        factors = {""}
        for letter in w:
            factors |= {u + letter for u in factors}
        for u in factors:
            largest[len(u)] = max(largest[len(u)], sf.complement_size(w, u))
    return tuple(largest)


def search(n: int, letters: int, jobs: int) -> Maximum:
    with workers(jobs=jobs) as executor:  # as the command does, so starting the workers counts
        return max_complement(n, letters, executor)


def against_every_pair(n: int) -> Iterator[tuple[object, ...]]:
    found, ours = best_time(partial(search, n, 2, 1))
    expected, theirs = best_time(partial(count_every_pair, n))
    agree(f"n = {n}", found.by_length, expected)
    yield n, found.size, duration(ours), duration(theirs), f"{theirs / ours:,.0f}×"


def on_two_cores(cases: list[tuple[int, int]]) -> Iterator[tuple[object, ...]]:
    for n, letters in cases:
        alone, one = best_time(partial(search, n, letters, 1))
        together, two = best_time(partial(search, n, letters, 2))
        agree(f"n = {n} on {letters} letters", together, alone)
        yield n, letters, alone.size, duration(one), duration(two), f"{one / two:.2f}×"


def formulas(families: list[tuple[str, str]]) -> Iterator[tuple[object, ...]]:
    for period, u in families:
        formula, seconds = best_time(partial(closed_form, period, u))
        agree(f"({period})^500 less {u}", formula(500), sf.complement_size(period * 500, u))
        yield f"`{period}`", f"`{u}`", len(formula.terms), duration(seconds)


def main(quick: bool) -> None:
    table(
        "The largest C(w,u) over binary words, on one core",
        ("n", "size", "`max_complement`", "`complement_size` on every pair", "ratio"),
        against_every_pair(9 if quick else 14),
    )
    table(
        "The largest C(w,u) on one core and on two",
        ("n", "letters", "size", "one core", "two cores", "ratio"),
        on_two_cores([(18, 2)] if quick else [(20, 2), (22, 2), (24, 2), (17, 3)]),
    )
    families = [("ab", "aabb"), ("ACGTTGCAAC", "GATTACAGCT"), ("bbabbaabba", "bababbbaba")]
    longer = [("abbabaabbaababbabaab", "abbabaabbaababbabaababbaabbabaabbaababba")]
    table(
        "The closed formula for u in n periods",
        ("period", "u", "terms", "`closed_form`"),
        formulas(families if quick else families + longer),
    )
