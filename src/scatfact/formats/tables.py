"""CSV and TSV files, as people and spreadsheets save them, and the pairs (w, u) in them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from scatfact.errors import InputError
from scatfact.formats.detection import sequence_format
from scatfact.formats.notation import Notation
from scatfact.formats.streams import text
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.structured import refuse_structured
from scatfact.words import Word, brief

_DELIMITERS = "\t,;|"
_MAX_ROW_LINES = 100_000  # past this, a quotation was left open
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how a spreadsheet is told to keep leading zeros
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d+")
_COMMENTS = ("#", ";", "```")


class NoHeaderError(InputError):
    """No line names the wanted columns. The file may be a table all the same: then it `has_columns`."""

    has_columns = False


class TableRow(NamedTuple):
    first: int  # its lines
    last: int
    cells: list[str]
    fault: str = ""  # why its cells cannot be trusted

    def cell(self, column: int | None) -> str:
        """That of a column which the table or this row may lack."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table:
    """The rows below the first line that names the wanted columns, in constant memory.

    A name that stands `alone` on its line may be a header too.
    """

    def __init__(
        self, file: TextFile, lines: Iterable[str], wanted: Sequence[str], *, alone: bool = True
    ) -> None:
        csv.field_size_limit(max(csv.field_size_limit(), text.MAX_BYTES))
        self._file = file
        rest = enumerate(lines, 1)
        above: list[str] = []
        for self.header_line, line in islice(rest, HEAD_LINES):
            for self._delimiter in _DELIMITERS:
                self._names = _cells(line, self._delimiter)
                self.columns = [place for name in wanted if (place := self.find(name)) is not None]
                if (
                    len(self.columns) == len(wanted)
                    and (alone or len(self._names) > 1)
                    and self._is_header(above)
                ):
                    self._lines = rest
                    return
            above.append(line)
        raise _no_header(file, above, wanted)

    def find(self, name: str) -> int | None:
        """The column of this name, in any letter case. The first may have a # before it."""
        names = [self._names[0].removeprefix("#").strip(), *self._names[1:]] if self._names else []
        places = [place for place, other in enumerate(names) if other.casefold() == name.casefold()]
        if len(places) > 1:
            raise InputError(f"{self._file.where(self.header_line)}: the header has two columns named {name}")
        return places[0] if places else 0 if self._names[:1] == [name] else None

    def _is_header(self, above: list[str]) -> bool:
        """Below lines that look like rows, a single name is more likely a cell that happens to equal it."""
        for number, line in enumerate(above, 1):
            cells = _cells(line, self._delimiter)
            if len(cells) == len(self._names) and sum(map(bool, cells)) > len(cells) / 2:
                if line.lstrip().startswith(_COMMENTS):
                    continue
                if len(self.columns) == 1 and len(cells) > 1:
                    return False
                self._file.note_once("title", number, f"skipped, as the header is on line {self.header_line}")
        return True

    def rows(self) -> Iterator[TableRow]:
        """All but the empty rows and the comments."""
        width, needed = len(self._names), max(self.columns) + 1
        for first, last, cells, fault in self._records():
            if fault:
                yield TableRow(first, last, cells, fault)
            elif not any(cells) or (len(cells) == 1 < width and cells[0].startswith(_COMMENTS)):
                continue
            elif len(cells) < needed or any(cells[width:]):
                yield TableRow(first, last, cells, f"the header has {width} cells and the row {len(cells)}")
            else:
                if last > first:
                    self._file.note_once("long row", first, f"quotation marks make one row up to line {last}")
                yield TableRow(first, last, cells)

    def _records(self) -> Iterator[tuple[int, int, list[str], str]]:
        """The fields of each row, which has a fault if its quotation marks are wrong.

        A quoted cell may span lines, so a stray mark swallows the rows below it: those are read again.
        """
        delimiter, tidy = self._delimiter, not self._file.is_literal
        taken: list[tuple[int, str]] = []
        again: list[tuple[int, str]] = []  # last line first
        # The csv module refuses spaces after a closing quotation mark.
        padded = re.compile(rf'((?:^|[{delimiter}]) *"(?:[^"]|"")*+") *(?=[{delimiter}]|$)')

        def feed() -> Iterator[str]:
            size = 0
            while item := again.pop() if again else next(self._lines, None):
                size = len(item[1]) + (size if taken else 0)
                taken.append(item)
                if len(taken) > _MAX_ROW_LINES or size > text.MAX_BYTES:
                    return
                yield (padded.sub(r"\1", item[1]) if '" ' in item[1] else item[1]) + "\n"

        while True:
            try:
                for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=tidy, strict=True):
                    if len(taken) > 1 and self._swallows_rows([line for _, line in taken], cells):
                        break
                    yield taken[0][0], taken[-1][0], list(map(_content, cells)) if tidy else cells, ""
                    taken.clear()
            except csv.Error:
                pass
            if not taken:
                return
            number, line = taken[0]
            before = line.partition('"')[0].split(delimiter)[:-1]  # the row's id may be among these
            yield number, number, list(map(_content, before)), "a quotation mark is unclosed or misplaced"
            again.extend(reversed(taken[1:]))
            taken.clear()

    def _swallows_rows(self, lines: list[str], cells: list[str]) -> bool:
        """Whether lines that quotation marks have joined are rather rows of their own."""
        width = len(self._names)
        widths = [line.count(self._delimiter) + 1 for line in lines]
        needed = max(self.columns) + 1
        if len(cells) != width:
            return max(widths[1:]) >= needed
        if (
            any("\n" in cells[place] for place in self.columns)
            and min(widths[0], max(widths[1:])) >= needed > 1
        ):
            return True
        # The last line of a true long row also has all the cells, if the first cell is the long one.
        return width > 1 and (width in widths[1:-1] or (widths[0] >= width and widths[-1] == width))


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _content(cell: str) -> str:
    cell = cell.strip()
    return match[1] if cell.startswith("=") and (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _no_header(file: TextFile, head: list[str], wanted: Sequence[str]) -> InputError:
    first = next(filter(None, map(str.strip, head)), "")
    if len(wanted) > 1:
        refuse_structured(file, head, Notation.CHARACTERS)
    if len(wanted) > 1 and (kind := sequence_format(file, head)):
        return InputError(f"{file.name} is a sequence file ({kind}), not a table; use --reference REF READS")
    columns = f"columns {' and '.join(wanted)}, separated by a comma, a semicolon or a tab"
    error = NoHeaderError(
        f"{file.name} has no header with the {columns if len(wanted) > 1 else f'column {brief(wanted[0])}'}; "
        + (f"it starts with {brief(first, 200)}" if first else "it is empty")
    )
    error.has_columns = any(delimiter in first for delimiter in _DELIMITERS)
    return error


class Columns(NamedTuple):
    """The names that a table may have for its column of words, and for that of their ids."""

    words: Sequence[str]
    ids: Sequence[str] = ()
    required: bool = False  # else a file with no such header is read in the ordinary way


def read_column(
    file: TextFile, lines: list[str], wanted: Columns, notation: Notation
) -> list[tuple[str, Word, int]] | None:
    """The id, the word and the line of each row, or `None` if the lines are not such a table."""
    for name in wanted.words:
        with suppress(*() if wanted.required else (NoHeaderError,)):
            table = Table(file, lines, [name], alone=wanted.required)
            break
    else:
        return None
    named = next((place for name in wanted.ids if (place := table.find(name)) is not None), None)
    found = []
    for row in table.rows():
        cell = "" if row.fault else row.cells[table.columns[0]]
        if fault := row.fault or _damage(cell, notation) or ("" if cell else f"its {name} is empty"):
            raise InputError(f"{file.where(row.first)}: {fault}")
        found.append((row.cell(named), notation.parse(cell), row.first))
    return found


class Pair(NamedTuple):
    id: str
    w: Word = ""
    u: Word = ""
    fault: str = ""  # why the row holds no pair


def read_pairs(file: TextFile, notation: Notation) -> Iterator[Pair]:
    """The pair of each row, or why it has none. A row with no id is named by its number."""
    if notation.events.columns:
        raise InputError("a table of pairs has its words in the columns w and u; leave out --column")
    table = Table(file, file.stream_lines(), ["w", "u"])
    (w, u), named = table.columns, table.find("id")
    for count, row in enumerate(table.rows(), 1):
        name, cells = row.cell(named) or str(count), row.cells
        if fault := row.fault or _damage(cells[w], notation) or _damage(cells[u], notation):
            yield Pair(name, fault=f"line {row.first}: {fault}")
        else:
            yield Pair(name, notation.parse(cells[w]), notation.parse(cells[u]))


def _damage(cell: str, notation: Notation) -> str:
    if "E+" in cell and _ROUNDED.fullmatch(cell):
        return f"a spreadsheet has rounded a word to {brief(cell)}; format its column as text"
    if notation.is_text and "\n" in cell:
        return "a word has a line break in it"
    return ""
