"""The search for the largest C(w,u), closed formulas, and the word that tells two words apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random

import scatfact as sf
from benchmarks.harness import agree, best_time, duration, table
from scatfact.research import closed_form, fixed_point, max_complement, upper_bound

THUE_MORSE = {"a": "ab", "b": "ba"}


def search(n: int, letters: int) -> None:
    with ThreadPoolExecutor(1) as executor:
        found = max_complement(n, letters, executor)
    agree(f"n = {n} on {letters} letters", found.size, upper_bound(n, alphabet_size=letters))


def cases(quick: bool) -> Iterator[tuple[str, str, Callable[[], object]]]:
    for n, letters in [(16, 2)] if quick else [(24, 2), (17, 3)]:
        yield "max_complement", f"length {n} on {letters} letters", partial(search, n, letters)
    period, u = fixed_point(THUE_MORSE, 20), fixed_point(THUE_MORSE, 10 if quick else 40)
    yield "closed_form", f"Thue–Morse: a period of 20, u of {len(u)}", partial(closed_form, period, u)
    for letters in (4, 1000):
        w = Random(1).choices(range(letters), k=1000 if quick else 100_000)
        what = f"{len(w):,} random letters of {letters:,}, with and without the last"
        yield "distinguishing_factor", what, partial(sf.distinguishing_factor, w, w[:-1])


def main(quick: bool) -> None:
    rows = ((f"`{name}`", what, duration(best_time(call)[1])) for name, what, call in cases(quick))
    table("Searches and formulas, on one core", ("call", "input", "time"), rows)
