"""Rows of results as CSV, TSV or JSON lines."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from scatfact.formats.notation import Notation, printable
from scatfact.words import Word
from scatfact.words.numerals import digits

_COUNTS = ("embeddings", "size", "multiplicity")
_HARMLESS = re.compile(r"[\w.:/|]*")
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

    def render(self, rows: Sequence[Row]) -> str:
        columns = [self._column(name, map(attrgetter(name), rows)) for name in self.columns]
        lines = zip(*columns, strict=True)
        if self.kind == "json":
            return "".join(json.dumps(dict(zip(self.columns, line, strict=True))) + "\n" for line in lines)
        return self._delimited(lines)

    def _column(self, name: str, values: Iterable[Any]) -> Iterable[Any]:
        if name in _COUNTS:
            return [None if count is None else digits(count) for count in values]
        if self.kind == "json":
            return values
        if name == "complement":
            values = [None if word is None else self.notation.write(word) for word in values]
        return [cell and inert(cell) for cell in values]

    def _delimited(self, rows: Iterable[Iterable[str | None]]) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter="\t" if self.kind == "tsv" else ",", lineterminator="\n").writerows(rows)
        return text.getvalue()


def inert(cell: str) -> str:
    """Text that neither a spreadsheet nor a terminal will run.

    >>> print(inert("=1+1"), inert("a-b"))
    '=1+1 a-b
    """
    if _HARMLESS.fullmatch(cell):
        return cell
    return _FORMULA.sub("'", _CONTROL.sub(lambda match: printable(match[0]), cell))
