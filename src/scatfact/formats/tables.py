"""Pairs (w, u) from a CSV or TSV file, as people and spreadsheets save it."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from scatfact.errors import InputError
from scatfact.formats import text
from scatfact.formats.notation import Notation
from scatfact.formats.sequences import HEAD_LINES, parser_for
from scatfact.formats.text import TextFile
from scatfact.words import Word, brief

_DELIMITERS = "\t,;"
_MAX_ROW_LINES = 100_000  # past this, a quotation was left open
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how a spreadsheet is told to keep leading zeros
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d+")


class Pair(NamedTuple):
    id: str
    w: Word = ""
    u: Word = ""
    fault: str = ""  # why the row holds no pair


def read_pairs(file: TextFile, notation: Notation) -> Iterator[Pair]:
    """The rows below the header, in constant memory. A row with no id is named by its number."""
    csv.field_size_limit(max(csv.field_size_limit(), text.MAX_BYTES))
    lines = enumerate(file.stream_lines(), 1)
    delimiter, header = _find_header(file, lines)
    w, u = header.index("w"), header.index("u")
    count = 0
    for line, cells in _rows(lines, delimiter):
        if cells is not None and (not any(cells) or _is_comment(cells)):
            continue
        count += 1
        if cells is None:
            yield Pair(str(count), fault=f"line {line}: a quotation mark is unclosed or misplaced")
            continue
        name = dict(zip(header, cells, strict=False)).get("id") or str(count)
        if len(cells) <= max(w, u) or any(cells[len(header) :]):
            yield Pair(
                name, fault=f"line {line}: the header has {len(header)} cells and the row {len(cells)}"
            )
        elif fault := _damage(cells[w], notation) or _damage(cells[u], notation):
            yield Pair(name, fault=f"line {line}: {fault}")
        else:
            yield Pair(name, notation.parse(cells[w]), notation.parse(cells[u]))


def _find_header(file: TextFile, lines: Iterator[tuple[int, str]]) -> tuple[str, list[str]]:
    """The delimiter and the names of the first line that has the columns w and u."""
    first = ""
    for number, line in islice(lines, HEAD_LINES):
        first = first or line.strip()
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line.removeprefix("#")], delimiter=delimiter, skipinitialspace=True))
            names = [cell.strip().casefold() for cell in cells]
            if "w" in names and "u" in names:
                for name in ("w", "u", "id"):
                    if names.count(name) > 1:
                        raise InputError(f"{file.where(number)}: the header has two columns named {name}")
                return delimiter, names
    if parser_for([first]):
        raise InputError(f"{file.name} is a sequence file, not a table; use --reference REF READS")
    raise InputError(
        f"{file.name} has no header with the columns w and u, separated by a comma, a semicolon or a tab; "
        + (f"it starts with {brief(first)}" if first else "it is empty")
    )


def _rows(lines: Iterator[tuple[int, str]], delimiter: str) -> Iterator[tuple[int, list[str] | None]]:
    """Each row's first line and its cells, or `None` if its quotation marks are wrong.

    A quoted cell may span lines, so a stray mark swallows the rows below it: those are read again.
    """
    taken: list[tuple[int, str]] = []
    again: list[tuple[int, str]] = []  # last line first
    # The csv module refuses spaces after a closing quotation mark.
    padded = re.compile(rf'((?:^|{delimiter}) *"(?:[^"]|"")*+") *(?={delimiter}|$)')

    def feed() -> Iterator[str]:
        size = 0
        while item := again.pop() if again else next(lines, None):
            size = len(item[1]) + (size if taken else 0)
            taken.append(item)
            if len(taken) > _MAX_ROW_LINES or size > text.MAX_BYTES:
                return
            yield (padded.sub(r"\1", item[1]) if '" ' in item[1] else item[1]) + "\n"

    while True:
        try:
            for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
                yield taken[0][0], list(map(_content, cells))
                taken.clear()
        except csv.Error:
            pass
        if not taken:
            return
        yield taken[0][0], None
        again.extend(reversed(taken[1:]))
        taken.clear()


def _content(cell: str) -> str:
    cell = cell.strip()
    return match[1] if cell.startswith("=") and (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _is_comment(cells: list[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith(("#", ";", "```"))


def _damage(cell: str, notation: Notation) -> str:
    if "E+" in cell and _ROUNDED.fullmatch(cell):
        return f"a spreadsheet has rounded a word to {brief(cell)}; format its column as text"
    if notation is Notation.CHARACTERS and "\n" in cell:
        return "a word has a line break in it"
    return ""
