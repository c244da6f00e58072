"""Logs whose lines have named fields: JSON lines, the systemd journal, logfmt, Zeek and W3C."""

from __future__ import annotations

import json
import re
from bisect import bisect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from scatfact.errors import InputError
from scatfact.formats import advice
from scatfact.formats.events import uncoloured
from scatfact.formats.json_lines import field_text, flattened, json_object, value_text
from scatfact.formats.streams.text import TextFile, composed

Entry: TypeAlias = dict[str, Any]  # the fields of one line, by name
_LOGFMT_FIELD = re.compile(r'([^\s="]+)(=(?:"(?:[^"\\]|\\.)*+"|\S*))?')
_W3C_CELL = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_ZEEK_ESCAPES = re.compile(r"(?:\\x[0-9a-fA-F]{2})+")
_BYTES = re.compile(r"\[\d{1,3}(,\d{1,3})*+\]")


def _cell(entry: Entry, name: str) -> str:
    """As in a table, the name may be in any letter case."""
    if name not in entry:
        name = next((other for other in entry if other.casefold() == name.casefold()), name)
    return str(entry.get(name, ""))


class Syntax(NamedTuple):
    """How to get at the fields of a line."""

    noun: str  # what a line with fields is called
    entry: Callable[[str], Entry | None]
    cell: Callable[[Entry, str], str] = _cell  # one field as text, or "" if there is none
    cells: Callable[[Entry], dict[str, str]] = dict  # and all of them


def _logfmt_entry(line: str) -> Entry | None:
    r"""A key that stands alone is true.

    >>> _logfmt_entry(r'at=info msg="say \"hi\"" cached user=')
    {'at': 'info', 'msg': 'say "hi"', 'cached': 'true', 'user': '""'}
    """
    fields = _LOGFMT_FIELD.findall(line)
    if not any(value for _, value in fields):
        return None
    return {name: (_unquoted(value[1:]) or '""') if value else "true" for name, value in fields}


def _unquoted(value: str) -> str:
    if len(value) < 2 or value[0] != '"' or value[-1] != '"':
        return value
    try:
        return composed(json.loads(value, strict=False)) if "\\" in value else value[1:-1]
    except ValueError:  # an escape that JSON lacks
        return value[1:-1]


def _journal_entry(line: str) -> Entry | None:
    """A line of `journalctl -o json`, in which text that is not printable is an array of bytes."""
    entry = json_object(line)
    return entry and {name: _journal_text(value) or '""' for name, value in entry.items()}


def _journal_text(value: object) -> str:
    if isinstance(value, list) and all(type(item) is int and 0 <= item < 256 for item in value):
        value = bytes(value).decode(errors="surrogateescape")
    return composed(value).strip() if isinstance(value, str) else value_text(value)


SYNTAXES = {
    "jsonl": Syntax("JSON object", json_object, field_text, flattened),
    "journal": Syntax("JSON object", _journal_entry),
    "logfmt": Syntax("logfmt", _logfmt_entry),
}
ROWS = Syntax("row", lambda _: None)  # a row says nothing without the directives above it


class Directives:
    """A Zeek or W3C log, in which a line that starts with # names the columns of the rows below it."""

    def __init__(self, file: TextFile, saved: Sequence[str], kind: str) -> None:
        self._file, self._saved, self._is_zeek = file, saved, kind == "zeek"
        self.numbers: list[int] = []  # the lines of the rows
        self._starts: list[int] = []  # those that name columns, and for each the separator and the names
        self._layouts: list[tuple[str, list[str]]] = []
        separator = "\t"
        for number, line in enumerate(saved, 1):
            if not (line := uncoloured(line).strip()).startswith("#"):
                self.numbers += [number] * bool(line)
            elif line.startswith("#separator "):
                separator = _zeek_text(line.partition(" ")[2])
            elif self._is_zeek and line.startswith(f"#fields{separator}"):
                self._add_layout(number, separator, line.split(separator)[1:])
            elif not self._is_zeek and line.lower().startswith("#fields:"):
                self._add_layout(number, separator, line.partition(":")[2].split())
        first_row = self.numbers[0] if self.numbers else len(saved) + 1
        self.header = list(filter(str.strip, saved[: first_row - 1]))
        self.has_names = bool(self._starts) and self._starts[0] < first_row

    def _add_layout(self, number: int, separator: str, names: list[str]) -> None:
        if self._layouts and names != self._layouts[-1][1]:
            self._file.note_once("new columns", number, "the rows from here on have other columns")
        self._starts.append(number)
        self._layouts.append((separator, names))

    def entry(self, row: int) -> Entry:
        number = self.numbers[row]
        separator, names = self._layouts[bisect(self._starts, number) - 1]
        line = composed(self._saved[number - 1]).strip(" ")
        if self._is_zeek:
            cells = line.split(separator)
            cells = list(map(_zeek_text, cells)) if "\\x" in line else cells
        elif '"' in line:
            cells = [bare or quoted.replace('""', '"') for quoted, bare in _W3C_CELL.findall(line)]
        else:
            cells = line.split()
        if len(cells) != len(names):  # cells with spaces in them, or padding
            cells = list(map(str.strip, line.strip().split(separator))) if separator in line else cells
        if len(cells) != len(names):
            fault = f"the header has {len(names)} cells and the row {len(cells)}"
            raise InputError(f"{self._file.where(number)}: {fault}")
        return dict(zip(names, cells, strict=True))


def _zeek_text(cell: str) -> str:
    def decoded(escapes: re.Match[str]) -> str:
        return composed(bytes.fromhex(escapes[0].replace("\\x", "")).decode(errors="surrogateescape"))

    return _ZEEK_ESCAPES.sub(decoded, cell)


def refuse_unnamed(file: TextFile, head: Sequence[str], names: Sequence[str] = ()) -> None:
    """Refuse a file that is no table, if these lines of it are plainly in a format that must be named."""
    for line in head:
        if line.startswith("#fields\t"):
            raise _needs_format(file.name, "is a Zeek log", "zeek")
        if line.startswith("#Fields:"):
            raise _needs_format(file.name, "is a W3C extended log", "w3c")
        if any(f"{name}=" in line and name in (_logfmt_entry(line) or ()) for name in names):
            raise _needs_format(file.name, "has fields written as key=value", "logfmt")


def refuse_journal(file: TextFile, first: Entry, name: str, cells: Sequence[str]) -> None:
    """For the cells of one field of JSON lines, of which `first` is the first."""
    if (name == "MESSAGE" or "__CURSOR" in first) and any(map(_BYTES.fullmatch, cells)):
        finding = f"has bytes for a {name}, as the systemd journal writes them"
        other_way = ", or ", advice.input_format("jsonl"), " to compare them as numbers"
        raise InputError.of(_needs_format(file.name, finding, "journal"), *other_way)


def _needs_format(name: str, finding: str, kind: str) -> InputError:
    return InputError.of(f"{name} {finding}; use ", advice.input_format(kind))
