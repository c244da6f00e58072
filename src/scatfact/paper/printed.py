"""The listings and recurrences that need a repair, as the paper prints them, for the claims to run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence


def counting_algorithm(w: str, u: str) -> Counter[str]:
    """Algorithm 2, for a non-empty u. Rows and columns count from 1, as in the listing."""
    n = len(w)
    P = {(i, j): Counter[str]() for i in range(1, len(u) + 2) for j in range(1, n + 1)}
    P[1, n][w[-1]] = 1
    if w[-1] == u[-1]:
        P[2, n][""] = 1
    for j in range(n - 1, 0, -1):
        letter = w[j - 1]
        P[1, j][w[j - 1 :]] = 1
        for i in range(2, min(len(u), n - j + 1) + 2):
            if letter == u[i - 2]:
                P[i, j] = Counter({letter + v: k for v, k in P[i - 1, j + 1].items()}) + P[i, j + 1]
            else:
                P[i, j] = Counter({v + letter: k for v, k in P[i, j + 1].items()})
    return P[len(u) + 1, n]


def recurrence(pairs: Sequence[tuple[str, str]], combine: Callable[[Iterable[bool]], bool] = all) -> bool:
    """Equation 1: two possible first letters are joined by AND, and a tie goes to a pair's first word."""
    if not any(pairs[0]):
        return True
    heads = set.intersection(*({*z[:1], *y[:1]} for z, y in pairs))
    return bool(heads) and combine(
        recurrence([(z[1:], y) if z.startswith(x) else (z, y[1:]) for z, y in pairs], combine) for x in heads
    )


def greedy_test(w: str, u: str) -> bool | None:
    """Algorithm 3, for whether u is in C(w,u). None where it reads past the end of u."""
    behind = ahead = 0
    for letter in w:
        if behind < ahead and u[behind] == letter:
            behind += 1
        elif ahead == len(u):
            return None
        elif u[ahead] == letter:
            ahead += 1
        else:
            return False
    return True


def greedy_disjoint_copies(w: str, u: str) -> bool:
    """The proof of Proposition 37: Algorithm 3, but skipping each letter that fits neither copy of u.

    The proof lets the copy that is ahead advance if c1 > c2, which never happens; this drops that condition.
    """
    behind = ahead = 0
    for letter in w:
        if behind < ahead and u[behind] == letter:
            behind += 1
        elif u[ahead : ahead + 1] == letter:
            ahead += 1
    return behind == len(u)
