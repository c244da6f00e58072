"""The size of C(w,u), in general."""

from __future__ import annotations

from itertools import accumulate, groupby, pairwise
from math import comb

from scatfact.occurrences import binomial
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import complements, size
from scatfact.shuffles import shuffle

topic = Topic({3: 6, 2: 8})


@topic.claim("symmetry", "Section 2", lengths={3: 6, 2: 7})
def symmetry(w: str, u: str) -> bool:
    """If v is in C(w,u), then u is in C(w,v)."""
    return all(u in complements(w, v) for v in complements(w, u))


@topic.claim("shuffle-bound", "Section 2", lengths={3: 5, 2: 7})
def shuffle_bound(w: str, u: str) -> bool:
    """u and v have at most binom(|uv|, |u|) shuffles."""
    return all(shuffle(u, v).size <= comb(len(w), len(u)) for v in complements(w, u))


@topic.claim("one-embedding", "Observation 23")
def one_embedding(w: str, u: str) -> bool | None:
    """If u has one embedding, it has one complement."""
    return size(w, u) == 1 if binomial(w, u) == 1 else None


@topic.claim(
    "upper-bound",
    "Appendix",
    fails_at=("aababa", "aa"),
    explain=lambda w, _: f"the bound is {(len(w) + 1) // 2}",
)
def upper_bound(w: str, u: str) -> bool:
    """|C(w,u)| ≤ ⌈|w|/2⌉."""
    return size(w, u) <= (len(w) + 1) // 2


@topic.claim("upper-bound-repaired", "repair")
def upper_bound_for_a_letter(w: str, u: str) -> bool | None:
    """|C(w,u)| ≤ ⌈|w|/2⌉ if u is one letter."""
    return upper_bound(w, u) if len(u) == 1 else None


def _leftmost(w: str, u: str) -> list[int]:
    return list(accumulate(u, lambda last, letter: w.index(letter, last + 1), initial=-1))[1:]


@topic.claim("R1", "beyond the paper")
def same_runs(w: str, u: str) -> bool:
    """|C(w,u)| = 1 exactly when the leftmost and the rightmost embedding put each letter of u in the same
    run of w.
    """
    run_at = list(accumulate((a != b for a, b in pairwise(w)), initial=0))
    leftmost = [run_at[p] for p in _leftmost(w, u)]
    rightmost = [run_at[-1 - p] for p in reversed(_leftmost(w[::-1], u[::-1]))]
    return (size(w, u) == 1) == (leftmost == rightmost)


@topic.claim("one-letter-formula", "beyond the paper")
def one_letter_formula(w: str, u: str) -> bool | None:
    """|C(w, a^k)| is the coefficient of t^k in the product of 1 + t + … + t^r over the runs a^r of w."""
    if len(set(u)) != 1:
        return None
    coefficients = [1] + [0] * len(u)
    for r in (len(list(run)) for letter, run in groupby(w) if letter == u[0]):
        coefficients = [sum(coefficients[max(0, k - r) : k + 1]) for k in range(len(u) + 1)]
    return size(w, u) == coefficients[-1]
