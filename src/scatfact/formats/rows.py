"""Rows of results as CSV, TSV or JSON lines."""

from __future__ import annotations

import json
import re
from collections import namedtuple
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import repeat
from operator import attrgetter
from typing import Any, NamedTuple, Protocol, TypeAlias

from scatfact.errors import Message
from scatfact.formats.notation import Notation, printable
from scatfact.words import Word
from scatfact.words.numerals import digits

OK, NOT_EMBEDDED, NO_MATCH, INVALID, LIMIT = "ok", "not_embedded", "no_match", "invalid", "limit"
Cell: TypeAlias = Word | float | Message | None
Table: TypeAlias = Mapping[str, Sequence[Cell]]  # rows by column: much quicker than an object for each

_COUNTS = ("embeddings", "size", "multiplicity", "alignments")  # of any size, so text in JSON too
_NUMBERS = (*_COUNTS, "edits", "used", "surely_deleted", "maybe_deleted")
_SHARES = ("reads", "deleted", "substituted", "inserted")
_JSON = json.JSONEncoder()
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
    edits: int | None = None
    alignments: int | None = None
    cigar: str | None = None


def named_rows(columns: tuple[str, ...], table: Table) -> Iterator[Row]:
    """Named tuples of just these columns. Any other field of `Row` reads as `None`."""
    cells = zip(*(table.get(name, repeat(None)) for name in columns), strict=False)
    return map(partial(tuple.__new__, _row_type(columns)), cells)


@cache
def _row_type(columns: tuple[str, ...]) -> Any:
    if columns == Row._fields:
        return Row
    members: dict[str, object] = dict.fromkeys(set(Row._fields) - set(columns))
    members |= {"__slots__": (), "__reduce__": lambda row: (_stored_row, (columns, tuple(row)))}
    return type("Row", (namedtuple("Row", columns),), members)


def _stored_row(columns: tuple[str, ...], cells: tuple[Cell, ...]) -> Any:
    """Users' pickles name this function."""
    return _row_type(columns)._make(cells)


class Writer(Protocol):
    """A form of output. It travels to the workers, which render their own rows."""

    def header(self) -> str: ...

    def render_table(self, table: Table) -> str: ...


class RowFormat(NamedTuple):
    """CSV and TSV count positions from 1 and give shares six decimals. JSON counts from 0."""

    kind: str  # csv, tsv or json
    columns: tuple[str, ...]
    notation: Notation

    def header(self) -> str:
        return "" if self.kind == "json" else self._separator.join(self.columns) + "\n"

    def render(self, rows: Sequence[object]) -> str:
        return self.render_table({name: list(map(attrgetter(name), rows)) for name in self.columns})

    def render_table(self, table: Table) -> str:
        if self.kind == "json":
            return "".join(self.segments(table))
        cells = zip(*(self._cells(name, table[name]) for name in self.columns), strict=True)
        return "\n".join([*map(self._separator.join, cells), ""])

    def segments(self, table: Table) -> list[str]:
        """For a table with some adjacent columns, the text that each of its rows puts into a line."""
        names = [name for name in self.columns if name in table]
        if self.kind == "json":
            start, between, end, cells = "{", ", ", "}\n", _json_cells
            text = between.join(f'"{name}": %s' for name in names)
        else:
            start, between, end, cells = "", self._separator, "\n", self._cells
            text = between.join("%s" for _ in names)
        text = (
            (start if names[0] == self.columns[0] else between) + text + end * (names[-1] == self.columns[-1])
        )
        return list(map(text.__mod__, zip(*(cells(name, table[name]) for name in names), strict=True)))

    @property
    def _separator(self) -> str:
        return "\t" if self.kind == "tsv" else ","

    def _cells(self, name: str, values: Sequence[Any]) -> Iterable[str]:
        if len(values) > 1 and values[-1] is values[0] and values.count(values[0]) == len(values):
            return [*self._cells(name, values[:1])] * len(values)
        if name == "position":
            return [str(position + 1) for position in values]
        if name in _SHARES:
            return [f"{share:.6f}".rstrip("0").rstrip(".") if share else "0" for share in values]
        if name == "confidence":
            return ["" if share is None else f"{share:.4f}" for share in values]
        if name in _NUMBERS:
            return _numerals(values, "", "")
        texts = values if all(values) else ["" if value is None else value for value in values]
        if name == "complement":
            if self.notation.is_text and (letters := "".join(texts)).isascii() and letters.isalnum():
                return texts
            texts = ["" if word is None else self.notation.write(word) for word in values]
        return texts if _are_plain(texts) else [self._quoted(inert(text)) for text in texts]

    def _quoted(self, cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if '"' in cell or self._separator in cell else cell


def _numerals(counts: Sequence[int | None], missing: str, quote: str) -> list[str]:
    texts = {count: missing if count is None else quote + digits(count) + quote for count in set(counts)}
    return list(map(texts.__getitem__, counts))


def _json_cells(name: str, values: Sequence[Any]) -> Iterable[str]:
    if name in _COUNTS:
        return _numerals(values, "null", '"')
    texts = {value: _JSON.encode(value) for value in set(values)}
    return map(texts.__getitem__, values)


def _are_plain(cells: Sequence[str]) -> bool:
    """Whether no cell needs quotes or `inert`. A whole column is looked at in one go, for speed."""
    text = ",".join(["", *cells])
    return (
        text.isprintable()
        and text.count(",") == len(cells)
        and not any(mark in text for mark in ('"', ";", ", ", ",-", ",=", ",+", ",@"))
    )


def inert(cell: str) -> str:
    """Text that neither a spreadsheet nor a terminal will run.

    >>> print(inert("=1+1"), inert("a-b"))
    '=1+1 a-b
    """
    if _HARMLESS.fullmatch(cell):
        return cell
    return _FORMULA.sub("'", _CONTROL.sub(lambda match: printable(match[0]), cell))
