"""The paper's table V for pairwise disjoint embeddings: is some word a shuffle of each of several pairs?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized
from itertools import product
from typing import Any, TypeAlias, cast

from scatfact.errors import InputError
from scatfact.limits import Limits
from scatfact.paper.meter import Meter
from scatfact.words import W, Word, WordLike, as_word, as_words, brief, word_like

Pair: TypeAlias = tuple[Word, Word]
Cell: TypeAlias = tuple[Pair, ...]


def disjoint_embedding_table(
    pairs: Iterable[tuple[WordLike, WordLike]], *, limits: Limits | None = None
) -> dict[Cell, bool]:
    """The table V. A cell holds a suffix of each word, and is true if its pairs have a common shuffle.

    Only the cells that the pairs lead to are built, and the pairs themselves are the first. For the pairs
    (v, u) with v in S, the table decides whether S ⊆ C(w,u) for some w, not whether S = C(w,u).

    >>> disjoint_embedding_table([("a", "b"), ("ba", "")])
    {(('a', 'b'), ('ba', '')): True, (('a', ''), ('a', '')): True, (('', ''), ('', '')): True}
    """
    meter = Meter(limits)
    cells = [_first_cell(pairs, meter)]
    table = {cells[0]: False}
    for cell in cells:  # the list grows, by ever shorter cells
        for _, after in _steps(cell):
            meter.check()
            if after not in table:
                meter.add_cell(len(after), sum(map(len, after[0])), after[0][0])
                table[after] = False
                cells.append(after)
    for cell in reversed(cells):
        meter.check()
        table[cell] = not any(cell[0]) or any(table[after] for _, after in _steps(cell))
    return table


def trace_back(table: dict[tuple[tuple[W, W], ...], bool], *, limits: Limits | None = None) -> W | None:
    """A common shuffle of the pairs, read off their table by following true cells; None if there is none.

    >>> trace_back(disjoint_embedding_table([("aab", "b"), ("aba", "b")]))
    'abab'
    """
    if not isinstance(table, dict) or not table:
        raise InputError(f"the table must come from disjoint_embedding_table, unlike {brief(table)}")
    meter = Meter(limits)
    cell: Any = next(iter(table))
    truth: dict[Any, bool] = table
    if not table[cell]:
        return None
    letters = []
    while any(cell[0]):
        meter.check()
        head, cell = next(step for step in _steps(cell) if truth[step[1]])
        letters.append(head[0])
    return cast("W", word_like(cell[0][0], letters))


def _steps(cell: Cell) -> Iterator[tuple[Word, Cell]]:
    """Each letter that a common shuffle can start with, and each way to take it off every pair."""
    for head in dict.fromkeys(word[:1] for word in cell[0] if word):
        for after in product(*(_without(head, pair) for pair in cell)):
            yield head, after


def _without(head: Word, pair: Pair) -> Iterator[Pair]:
    z, y = pair
    if z[:1] == head:
        yield z[1:], y
    if y[:1] == head:
        yield z, y[1:]


def _first_cell(pairs: Iterable[tuple[WordLike, WordLike]], meter: Meter) -> Cell:
    if not isinstance(pairs, Iterable):
        raise InputError(f"pairs must be a collection of pairs of words, not {type(pairs).__name__}")
    words: list[Word] = []
    for pair in pairs:
        if isinstance(pair, str | bytes) or not isinstance(pair, Sized) or len(pair) != 2:
            raise InputError(f"each pair must be two words, unlike {brief(pair)}")
        z, y = map(as_word, pair)
        meter.add_cell(1, len(z) + len(y), z)
        words += z, y
    if not words:
        raise InputError("there must be at least one pair")
    words = as_words(*words)
    cell = tuple(zip(words[::2], words[1::2], strict=True))
    if odd := [pair for pair in cell if sum(map(len, pair)) != sum(map(len, cell[0]))]:
        raise InputError(f"the pairs must have one total length, unlike {brief(cell[0])} and {brief(odd[0])}")
    return cell
