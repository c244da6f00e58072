"""The paper's dynamic-programming table, laid out for reading."""

from __future__ import annotations

import string
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from scatfact.complements import complement_size
from scatfact.errors import LimitError
from scatfact.limits import Limits, running
from scatfact.occurrences import contains
from scatfact.render.explanation import nothing_to_show
from scatfact.words import Word, WordLike, as_words, sorted_letters
from scatfact.words.lettering import Lettering, padded, runs

MOST_LETTERS = 60
MOST_WORDS = 10_000
_NAMES = string.ascii_lowercase + string.ascii_uppercase + string.digits
_PYTHON_HINT = "scatfact.paper.prefix_table computes larger ones"


class Cell(NamedTuple):
    words: list[str]
    from_diagonal: bool


def checked_table(w: Word, u: Word, limits: Limits | None) -> list[list[list[Word]]]:
    """C(w[:j], u[:i]), sorted, in row i and column j. Too large a table is refused before it is built."""
    from scatfact.paper.tables import prefix_table

    if len(w) > MOST_LETTERS:
        raise LimitError(f"the table's limit is {MOST_LETTERS} letters, and w has {len(w):,}; {_PYTHON_HINT}")
    if not contains(w, u):
        raise nothing_to_show()
    words, limits = 0, running(limits)
    for j in range(len(w) + 1):
        words += sum(complement_size(w[:j], u[:i], limits=limits) for i in range(len(u) + 1))
        if words > MOST_WORDS:
            raise LimitError(
                f"the table's limit is {MOST_WORDS:,} words, and column {j} passes it; {_PYTHON_HINT}"
            )
    rank = {letter: index for index, letter in enumerate(sorted_letters(w))}
    return [
        [sorted(cell, key=lambda word: [rank[letter] for letter in word]) for cell in row]
        for row in prefix_table(w, u, limits=limits)
    ]


class Table:
    """The table's cells and headings as text. Long letters get short names, which `key` explains."""

    def __init__(
        self,
        w: WordLike,
        u: WordLike,
        limits: Limits | None,
        can_show: Callable[[str], bool] = lambda _: True,
    ) -> None:
        w, u = as_words(w, u)
        sets = checked_table(w, u, limits)
        lettering = Lettering(w, can_show)
        self.key: dict[str, str] = {}
        # Every word of the table must fit a page.
        if cell_len(written := lettering.write(w)) > MOST_LETTERS or " | " in written:
            names = dict(zip(sorted_letters(w), _NAMES, strict=False))
            self.key = {name: lettering.labels[letter] for letter, name in names.items()}
            w, u = ("".join(map(names.__getitem__, word)) for word in (w, u))
            sets = [[["".join(map(names.__getitem__, v)) for v in cell] for cell in row] for row in sets]
            lettering = Lettering(w)
        self.w, self.u = lettering.write(w), lettering.write(u)
        self.column_letters = ["", *(lettering.labels[letter] for letter in w)]
        self.row_letters = ["", *(lettering.labels[letter] for letter in u)]
        self.rows = [
            [
                Cell(
                    list(map(lettering.write, cell)),
                    bool(i and j and sets[i - 1][j - 1] and u[i - 1 : i] == w[j - 1 : j]),
                )
                for j, cell in enumerate(row)
            ]
            for i, row in enumerate(sets)
        ]

    def bands(self, room: int, padding: int) -> list[range]:
        """The columns, in runs that fit `room` characters when each takes `padding` more than its words."""
        widths = (
            max(cell_len(word) for word in [letter, *(word for cell in column for word in cell.words)])
            for letter, *column in zip(self.column_letters, *self.rows, strict=True)
        )
        return runs((width + padding for width in widths), room - max(map(cell_len, self.row_letters)))


def text_table(w: WordLike, u: WordLike, *, width: int = 100, limits: Limits | None = None) -> str:
    """The table with C(w[1..j], u[1..i]) in row i and column j, in bands that fit `width` columns.

    Past 60 letters or 10,000 words it raises `LimitError`.
    """
    table = Table(w, u, limits)
    lines = [line for band in table.bands(width - 5, 5) for line in [*_band(table, band), ""]]
    lines += [
        "Row i, column j is C(w[1..j], u[1..i]): the words on its left, each followed by w[j],",
        "and where w[j] = u[i] (marked ↘) also those of the cell above left. The last is C(w,u).",
    ]
    if table.key:
        lines += ["", *(f"{name} = {letter}" for name, letter in table.key.items())]
    return "\n".join(lines)


def _band(table: Table, band: range) -> Iterator[str]:
    grid = [["", *(f"  {j}" for j in band)], ["", *(f"  {table.column_letters[j]}" for j in band)]]
    for i, (letter, row) in enumerate(zip(table.row_letters, table.rows, strict=True)):
        grid += map(list, zip_longest([f"{i:>2} {letter}"], *(_lines(row[j]) for j in band), fillvalue=""))
    widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
    for index, line in enumerate(grid):
        heading, *cells = map(padded, line, widths)
        if index == 2:
            yield f"{'─' * widths[0]}─┼{'─' * sum(width + 2 for width in widths[1:])}"
        yield f"{heading} │ {'  '.join(cells)}".rstrip()


def _lines(cell: Cell) -> Sequence[str]:
    if not cell.words:
        return ["  ∅"]
    return (("↘{" if cell.from_diagonal else " {") + ",\n  ".join(cell.words) + "}").split("\n")
