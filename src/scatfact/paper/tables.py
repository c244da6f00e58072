"""The paper's two dynamic programmes for C(w,u): Algorithm 1 on prefixes, Algorithm 2 on suffixes."""

from __future__ import annotations

from collections import Counter

from scatfact.limits import Limits
from scatfact.paper.meter import Meter
from scatfact.words import Word, WordLike, as_words

_NOTHING: frozenset[Word] = frozenset()


def prefix_table(
    w: WordLike, u: WordLike, *, prune: bool = False, limits: Limits | None = None
) -> list[list[frozenset[Word]]]:
    """The table with C(w[:j], u[:i]) in row i and column j, so that its last cell is C(w,u).

    The paper's P[i,j] is `table[i - 1][j]`; column 0, for the empty prefix of w, is ours. A cell can be
    exponentially larger than C(w,u). With `prune`, cells whose u[i:] does not embed in w[j:] stay empty,
    and then none is larger than C(w,u).

    >>> [sorted(cell) for cell in prefix_table("aba", "a")[1]]
    [[], [''], ['b'], ['ab', 'ba']]
    """
    w, u = as_words(w, u)
    return fill_prefix_table(w, u, prune, Meter(limits))


def fill_prefix_table(w: Word, u: Word, prune: bool, meter: Meter) -> list[list[frozenset[Word]]]:
    meter.add_grid(len(u) + 1, len(w) + 1)
    table = [[_NOTHING] * (len(w) + 1) for _ in range(len(u) + 1)]
    last_columns = _last_useful_columns(w, u) if prune else [len(w)] * (len(u) + 1)
    if last_columns[0] >= 0:
        table[0][0] = frozenset([w[:0]])
    for i, row in enumerate(table):
        for j in range(max(i, 1), last_columns[i] + 1):
            letter = w[j - 1 : j]
            kept = row[j - 1]
            deleted = table[i - 1][j - 1] if i and letter == u[i - 1 : i] else _NOTHING
            if kept or deleted:
                meter.add_cell(len(kept) + len(deleted), j - i, w)
                row[j] = deleted.union([v + letter for v in kept])  # type: ignore[operator]
        meter.check()
    return table


def _last_useful_columns(w: Word, u: Word) -> list[int]:
    """For each i, the last j such that u[i:] embeds in w[j:], or -1."""
    columns = [len(w)]
    for i in reversed(range(len(u))):
        columns.append(next((j for j in reversed(range(columns[-1])) if w[j : j + 1] == u[i : i + 1]), -1))
    return columns[::-1]


def suffix_table(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> list[list[Counter[Word]]]:
    """The table with, in row i and column j, the complements of the last i letters of u in w[j:].

    Each has the number of embeddings that leave it. The answer for all of w and u is `table[-1][0]`.

    >>> sorted(suffix_table("ababa", "aba")[-1][0].items())
    [('ab', 2), ('ba', 2)]
    """
    w, u = as_words(w, u)
    meter = Meter(limits)
    meter.add_grid(len(u) + 1, len(w) + 1)
    table: list[list[Counter[Word]]] = []
    for i in range(len(u) + 1):
        row = [Counter([] if i else [w[:0]])]  # filled from the right, and turned round at the end
        for j in reversed(range(len(w))):
            letter = w[j : j + 1]
            kept = row[-1]
            deleted = table[-1][j + 1] if i and letter == u[len(u) - i : len(u) - i + 1] else Counter()
            meter.add_cell(len(kept) + len(deleted), len(w) - j - i, w)
            row.append(deleted + Counter({letter + v: count for v, count in kept.items()}))  # type: ignore[operator]
        table.append(row[::-1])
    return table
