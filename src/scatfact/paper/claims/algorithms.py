"""Section 3, first part: computing C(w,u)."""

from __future__ import annotations

from collections.abc import Iterator

from scatfact.multiplicity_counts import multiplicities
from scatfact.occurrences import binomial
from scatfact.paper import prefix_table, printed, suffix_table
from scatfact.paper.claims.claim import Topic
from scatfact.paper.claims.values import complements, shown, shown_set, size, strings

topic = Topic({3: 5, 2: 6})


def _cells(w: str, u: str, *, prune: bool = False) -> Iterator[tuple[int, int, frozenset[str]]]:
    for i, row in enumerate(prefix_table(w, u, prune=prune)):
        for j, cell in enumerate(row):
            yield i, j, strings(cell)


@topic.claim("prefix-table", "Proposition 8", label="prop:correctness_of_P")
def prefix_cells_are_complements(w: str, u: str) -> bool:
    """The cell of the prefix table for u[1..i] and w[1..j] is C(w[1..j], u[1..i])."""
    return all(cell == complements(w[:j], u[:i]) for i, j, cell in _cells(w, u))


@topic.claim("cell-lengths", "Corollary 9")
def cell_lengths(w: str, u: str) -> bool:
    """The words in the cell for u[1..i] and w[1..j] have j − i letters."""
    return all(len(v) == j - i for i, j, cell in _cells(w, u) for v in cell)


@topic.claim("empty-cells", "Corollary 10")
def empty_cells(w: str, u: str) -> bool:
    """The cell for u[1..i] and w[1..j] is empty if i > j."""
    return not any(cell for i, j, cell in _cells(w, u) if i > j)


def _largest_cell(w: str, u: str) -> str:
    i, j, cell = max(_cells(w, u), key=lambda found: len(found[2]))
    return f"the cell for {shown(u[:i])} and {w[:j]} is {shown_set(cell)}"


@topic.claim(
    "cell-bound",
    "Theorem 11",
    label="prop:runtime_complement_set",
    fails_at=("aba", "aa"),
    explain=_largest_cell,
)
def cell_bound(w: str, u: str) -> bool:
    """No cell has more words than u has embeddings in w, as the bounds on time and space assume."""
    return max(len(cell) for _, _, cell in _cells(w, u)) <= binomial(w, u)


@topic.claim("cell-bound-repaired", "repair")
def pruned_cell_bound(w: str, u: str) -> bool:
    """If cells whose rest of u does not embed in the rest of w are dropped, the last cell is still C(w,u),
    and no cell is larger.
    """
    cells = [cell for _, _, cell in _cells(w, u, prune=True)]
    return cells[-1] == complements(w, u) and max(map(len, cells)) <= size(w, u)


@topic.claim(
    "suffix-table",
    "Algorithm 2",
    label="alg:computing_C+counting",
    fails_at=("ab", "a"),
    explain=lambda w, u: f"the listing returns {shown_set(printed.counting_algorithm(w, u))}",
)
def counting_algorithm(w: str, u: str) -> bool | None:
    """For a non-empty u, the listing returns C(w,u) with the multiplicities."""
    return printed.counting_algorithm(w, u) == dict(multiplicities(w, u)) if u else None


@topic.claim("suffix-table-repaired", "repair")
def suffix_table_counts(w: str, u: str) -> bool:
    """The table of the paper's example, suffix_table, gives C(w,u) with the multiplicities."""
    return suffix_table(w, u)[-1][0] == dict(multiplicities(w, u))
