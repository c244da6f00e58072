"""CSV and TSV files, as people and spreadsheets save them, and the pairs (w, u) in them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, tee
from typing import NamedTuple

from scatfact.errors import InputError, Option
from scatfact.formats import advice
from scatfact.formats.detection import sequence_format
from scatfact.formats.names import TABLE_FORMATS
from scatfact.formats.notation import Notation
from scatfact.formats.streams import text
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.structured import refuse_structured
from scatfact.words import Word, brief

_DELIMITERS = "\t,;|"
_MAX_ROW_LINES = 100_000  # past this, a quotation was left open
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how a spreadsheet is told to keep leading zeros
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d+")
_AS_READS = Option("read_records", "--reference REF READS")
_PAIR = ("w", "u")
_SEQUENCE_COLUMNS, _ID_COLUMNS = ("sequence", "seq"), ("id", "name")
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
        self._file, self.wanted = file, wanted
        rest = enumerate(lines, 1)
        head: Iterator[tuple[int, str]] = islice(rest, HEAD_LINES)
        above: list[str] = []
        while item := next(head, None):
            self.header_line, line = item
            header = [line]
            if line.count('"') % 2:  # a name may have a line break in it
                head, below = tee(head)
                header += _to_closing_quote(line for _, line in below)
            for self._delimiter in TABLE_FORMATS.get(file.input_format or "", _DELIMITERS):
                self.names, height = _header(header, self._delimiter)
                self.columns = [place for name in wanted if (place := self.find(name)) is not None]
                if (
                    len(self.columns) == len(wanted)
                    and (alone or len(self.names) > 1)
                    and self._is_header(above)
                ):
                    self.header_end = self.header_line + height - 1
                    self._lines = chain(islice(head, height - 1, None), rest)
                    return
            above.append(line)
        raise _no_header(file, above, wanted)

    def find(self, name: str) -> int | None:
        """The column of this name, in any letter case. The first may have a # before it."""
        names = [self.names[0].removeprefix("#").strip(), *self.names[1:]] if self.names else []
        places = [place for place, other in enumerate(names) if other.casefold() == name.casefold()]
        if len(places) > 1:
            raise InputError(f"{self._file.where(self.header_line)}: the header has two columns named {name}")
        return places[0] if places else 0 if self.names[:1] == [name] else None

    def _is_header(self, above: list[str]) -> bool:
        """Below lines that look like rows, a single name is more likely a cell that happens to equal it."""
        for number, line in enumerate(above, 1):
            cells = _cells(line, self._delimiter)
            if len(cells) == len(self.names) and sum(map(bool, cells)) > len(cells) / 2:
                if line.lstrip().startswith(_COMMENTS):
                    continue
                if len(self.columns) == 1 and len(cells) > 1:
                    return False
                self._file.note_once("title", number, f"skipped, as the header is on line {self.header_line}")
        return True

    def cells_of(self, row: str) -> list[str]:
        """Those of a row that `rows` has found sound, from its text."""
        if '"' not in row:
            return list(map(str.strip, row.split(self._delimiter)))
        return list(map(_content, _cells(self._unpadded(row), self._delimiter)))

    def _unpadded(self, line: str, *, in_quotes: bool = False) -> str:
        """The csv module refuses spaces after a closing quotation mark."""
        if '" ' not in line:
            return line
        quoted = rf'((?:^|[{self._delimiter}]) *"(?:[^"]|"")*+)(?:$|(") *(?=[{self._delimiter}]|$))'
        return re.sub(quoted, r"\1\2", '"' * in_quotes + line)[in_quotes:]

    def rows(self) -> Iterator[TableRow]:
        """All but the empty rows and the comments."""
        width, needed = len(self.names), max(self.columns) + 1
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

        def feed() -> Iterator[str]:
            size = 0
            while item := again.pop() if again else next(self._lines, None):
                line, in_quotes = item[1], bool(taken)
                size = len(line) + size * in_quotes
                taken.append(item)
                if len(taken) > _MAX_ROW_LINES or size > text.MAX_BYTES:
                    return
                yield self._unpadded(line, in_quotes=in_quotes) + "\n"

        while True:
            try:
                for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=tidy, strict=True):
                    if len(taken) > 1 and self._swallows_rows([line for _, line in taken], cells):
                        break
                    if tidy:  # only a cell with a quotation mark can be kept as text
                        cells = list(
                            map(_content if len(taken) > 1 or '"' in taken[0][1] else str.strip, cells)
                        )
                    yield taken[0][0], taken[-1][0], cells, ""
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
        """Whether lines that quotation marks have joined into no valid row may be rows of their own."""
        widest = max(line.count(self._delimiter) + 1 for line in lines[1:])
        return len(cells) != len(self.names) and widest > max(self.columns)


def split_at_returns(lines: list[str]) -> list[str]:
    """A log keeps its carriage returns, but in a table one that is not quoted ends a row."""
    whole = "\n".join(lines)
    return re.split("[\r\n]", whole) if "\r" in whole and "\r" in re.sub('"[^"]*"', "", whole) else lines


def _to_closing_quote(lines: Iterable[str]) -> list[str]:
    taken = []
    for line in lines:
        taken.append(line)
        if line.count('"') % 2:
            return taken
    return []


def _header(lines: list[str], delimiter: str) -> tuple[list[str], int]:
    """The names in the row that starts these lines, and how many of them it takes."""
    if len(lines) > 1:
        with suppress(csv.Error):
            rows = csv.reader(
                (f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
            )
            return [" ".join(name.split()) for name in next(rows)], rows.line_num
    return _cells(lines[0], delimiter), 1


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:  # a carriage return, in what is then no table
        return []


def _content(cell: str) -> str:
    cell = cell.strip()
    return match[1] if cell.startswith("=") and (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _no_header(file: TextFile, head: list[str], wanted: Sequence[str]) -> InputError:
    first = next(filter(None, map(str.strip, head)), "")
    if wanted is _PAIR:
        refuse_structured(file, head, Notation.CHARACTERS)
    if wanted is _PAIR and (kind := sequence_format(file, head)):
        return InputError.of(f"{file.name} is a sequence file ({kind}), not a table; use ", _AS_READS)
    columns = f"columns {' and '.join(wanted)}, separated by a comma, a semicolon or a tab"
    error = NoHeaderError(
        f"{file.name} has no header with the {columns if len(wanted) > 1 else f'column {brief(wanted[0])}'}; "
        + (f"it starts with {brief(first, 200)}" if first else "it is empty")
    )
    error.has_columns = any(delimiter in first for delimiter in _DELIMITERS)
    return error


def design_table(file: TextFile, head: list[str], rest: Iterator[str], column: str | None) -> Table | None:
    """The table whose words are in this column, or else in one with a usual name, if there is such a one."""
    if column is not None:
        return Table(file, chain(head, rest), [column])
    for name in _SEQUENCE_COLUMNS:
        with suppress(NoHeaderError):  # the search for a header never goes past the head
            return Table(file, chain(head, rest), [name], alone=file.input_format in TABLE_FORMATS)
    return None


def design_rows(file: TextFile, table: Table, notation: Notation) -> Iterator[tuple[str, Word, int]]:
    """The id, the word and the line of each row."""
    (column,) = table.columns
    named = next((place for name in _ID_COLUMNS if (place := table.find(name)) is not None), None)
    for row in table.rows():
        cell = row.cell(column)
        fault = _damage(cell, notation) if cell else f"its {table.wanted[0]} is empty"
        if fault := row.fault or fault:
            raise InputError(f"{file.where(row.first)}: {fault}")
        yield row.cell(named), notation.parse(cell), row.first


class Pair(NamedTuple):
    id: str
    w: Word = ""
    u: Word = ""
    fault: str = ""  # why the row holds no pair


def read_pairs(file: TextFile, notation: Notation) -> Iterator[Pair]:
    """The pair of each row, or why it has none. A row with no id is named by its number."""
    if notation.events.columns:
        raise InputError.of(
            "a table of pairs has its words in the columns w and u; leave out ", advice.COLUMN
        )
    if file.input_format and file.input_format not in TABLE_FORMATS:
        raise InputError.of(
            "a table of pairs is csv or tsv, and so takes no ", advice.input_format(file.input_format)
        )
    table = Table(file, file.stream_lines(), _PAIR)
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
