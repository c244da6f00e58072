"""Rows of results as CSV, TSV or JSON lines."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from scatfact.notation import Notation, printable
from scatfact.numerals import digits
from scatfact.words import Word

# A spreadsheet set to a language with decimal commas also starts a cell after a semicolon.
_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*[-=+@])')
# Other invisible characters, such as joiners, belong to names: an id must still match its input.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Row(NamedTuple):
    """One result. What does not apply, or is not known, is `None`."""

    id: str
    reference: str | None
    strand: str | None
    status: str
    embeddings: int | None = None
    size: int | None = None
    complement: Word | None = None
    multiplicity: int | None = None
    message: str | None = None


class RowFormat(NamedTuple):
    kind: str  # csv, tsv or json
    columns: tuple[str, ...]
    notation: Notation

    def header(self) -> str:
        return "" if self.kind == "json" else self._delimited([self.columns])

    def render(self, rows: Iterable[Row]) -> str:
        if self.kind == "json":
            return "".join(json.dumps(self._object(row)) + "\n" for row in rows)
        return self._delimited(map(self._cells, rows))

    def _object(self, row: Row) -> dict[str, object]:
        values = ((column, getattr(row, column)) for column in self.columns)
        return {column: digits(value) if isinstance(value, int) else value for column, value in values}

    def _cells(self, row: Row) -> Iterable[str]:
        for column in self.columns:
            value = getattr(row, column)
            if value is None:
                yield ""
            elif isinstance(value, int):
                yield digits(value)
            else:
                yield inert(self.notation.write(value) if column == "complement" else value)

    def _delimited(self, rows: Iterable[Iterable[str]]) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter="\t" if self.kind == "tsv" else ",", lineterminator="\n").writerows(rows)
        return text.getvalue()


def inert(cell: str) -> str:
    """Text that neither a spreadsheet nor a terminal will run.

    >>> print(inert("=1+1"), inert("a-b"))
    '=1+1 a-b
    """
    return (
        cell if cell.isalnum() else _FORMULA.sub("'", _CONTROL.sub(lambda match: printable(match[0]), cell))
    )
