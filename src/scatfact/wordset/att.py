"""Reading an acceptor in AT&T text, as scatfact, foma and OpenFst write it.

An arc is a line `SOURCE TARGET LETTER [LETTER] [WEIGHT]`, and a final state is a line `STATE [WEIGHT]`. The
first line names the start.
"""

from __future__ import annotations

import io
import math
import re
import sys
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple, SupportsIndex

from scatfact._kernel import Budget
from scatfact.errors import InputError, Option, warn
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import brief
from scatfact.wordset import WordSet
from scatfact.wordset.acceptor import EMPTY, Acceptor
from scatfact.wordset.export import CUT_SYMBOL

_EMPTY_ARCS = frozenset(["@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>"])
_BLANKS = {"@_SPACE_@": " ", "@_TAB_@": "\t"}
_ANY_OTHER = ("@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@")
_BINARY_FORMATS = {
    b"\xd6\xfd\xb2\x7e": "a compiled OpenFst file; turn it into text with fstprint",
    b"\x1f\x8b": "compressed; unpack it, or if foma saved it, use `write att` there",
}
_LITERAL = Option("literal=True", "--literal")
_BYTES_PER_LINE = 160
_LINES_PER_CHECK = 2**12


def read_att(
    text: str | bytes,
    length: SupportsIndex | None = None,
    *,
    limits: Limits | None = None,
    name: str = "the AT&T text",
    as_tuples: bool = False,
    note: Callable[[str], None] | None = None,
    literal: bool = False,
) -> WordSet[Any]:
    r"""The words of one length that an acceptor accepts; `length` may be left out if there is only one.

    >>> read_att("0 0 a\n0 1 b\n1\n", 3)
    WordSet({'aab'})

    The words are `str` if each symbol is one character, and otherwise, or with `as_tuples`, tuples of `str`.
    Messages call the text `name`. What is left out or had to be guessed is told to `note`, or as a warning.
    With `literal`, the symbol 0 is a letter for certain.
    """
    budget = start_budget(limits)
    table = _Table(_decoded(text, name), name, budget)
    symbols = table.symbols()
    empty = _EMPTY_ARCS if literal else table.empty_symbols(symbols, may_refuse=bool(note))
    table.check_whole()
    letters = table.letters({symbol for symbol in symbols if symbol is not None} - empty)
    as_tuples = as_tuples or any(len(letter) != 1 for letter in letters.values())
    labels = [(letters[symbol],) if symbol in letters else () for symbol in symbols]
    if not empty.isdisjoint(symbols):
        renamed = [EMPTY if symbol in empty else label for label, symbol in enumerate(symbols)]
        table.arcs[2::3] = array("I", map(renamed.__getitem__, table.arcs[2::3]))
    if note and not text:  # in Python that is plain to see, and it is the export of the empty set
        note(f"{name} is empty, and is read as the empty set")
    for message in table.notes:
        (note or warn)(message)
    return table.words((labels or [()]) if as_tuples else list(map("".join, labels)), length, budget, name)


def _decoded(text: object, name: str) -> str:
    if isinstance(text, bytes | bytearray):
        for start, what in _BINARY_FORMATS.items():
            if text.startswith(start):
                raise InputError(f"{name} is {what}")
        try:
            text = text.decode("utf-16" if text.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")
        except UnicodeDecodeError as error:
            raise InputError(f"{name} is not UTF-8 at byte {error.start:,}; decode it first") from None
    if not isinstance(text, str) or re.fullmatch(r"[^\d\n].*\.att", text):
        raise InputError(f"expected the text of an AT&T file, as Path.read_text gives it, not {brief(text)}")
    return text.removeprefix("\ufeff")


class _Label(NamedTuple):
    """What follows the two states on the line of an arc."""

    fields: list[str]
    line: int  # where it first occurs


class _Table(Acceptor):
    """The lines of a text. Each distinct ending of an arc's line is one label."""

    def __init__(self, text: str, name: str, budget: Budget) -> None:
        super().__init__()
        self.notes: list[str] = []
        self._name = name
        self._states: dict[int, int] = {}  # from the text's numbers to ours
        self._labels: list[_Label] = []
        self._listed: set[int] = set()  # the states that have a line of their own, final or not
        self._weighted_line = 0
        self._ends_in_newline = text.endswith(("\n", "\r"))
        charge(budget, 4 * len(text))
        self._read(io.StringIO(text, newline=None), budget)

    def _error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self._name}, line {line}: {problem}")

    def _read(self, lines: io.StringIO, budget: Budget) -> None:
        states = self._states
        known: dict[tuple[str, str | None], int] = {}
        for number, line in enumerate(lines, 1):
            if not number % _LINES_PER_CHECK:
                charge(budget, _LINES_PER_CHECK * _BYTES_PER_LINE)
                budget.check()
            separator: str | None = "\t"  # between tabs, foma's symbols may have spaces
            parts = line.rstrip("\t\n").split(separator, 2)
            if len(parts) < 3 or not (parts[0].isdecimal() and parts[1].isdecimal()):
                parts = line.split(separator := None, 2)
            if not parts:
                continue
            source = states.setdefault(self._number(parts[0], line, number), len(states))
            if len(parts) < 3:
                self._listed.add(source)
                if len(parts) == 1 or self._is_present(parts[1], number):
                    self.finals.append(source)
                continue
            target = states.setdefault(self._number(parts[1], line, number), len(states))
            label = known.setdefault((parts[2], separator), len(known))
            if label == len(self._labels):
                fields = [field.strip(" ") or field for field in parts[2].split(separator)]
                self._labels.append(_Label(fields, number))
                charge(budget, 3 * _BYTES_PER_LINE)
            self.arcs.extend((source, target, label))

    def _number(self, field: str, line: str, number: int) -> int:
        if field.isdecimal() and len(field) < 20:
            return int(field)
        if line.strip() == "--":
            raise self._error(number, "a second automaton starts here; give each a file of its own")
        raise self._error(
            number,
            f"expected an arc such as '0 1 a', or a final state such as '1', not {brief(line.strip())}",
        )

    def _is_present(self, field: str, line: int) -> bool:
        """Whether a weight keeps its arc or final state. OpenFst gives absent ones an infinite weight."""
        if (weight := _weight(field)) is None:
            raise self._error(line, f"{brief(field)} stands where only a weight may, and is no number")
        if weight and weight != math.inf and not self._weighted_line:
            self._weighted_line = line
            self.notes.append(f"{self._name}, line {line}: weights such as {field} are left out")
        return weight != math.inf

    def _has_one_side(self) -> bool:
        """Whether a fourth field is a weight, as from `fstprint --acceptor`, and not an output."""
        rows = [label.fields for label in self._labels]
        if not all(len(row) == 1 or (len(row) == 2 and _weight(row[1]) is not None) for row in rows):
            return False
        return any(len(row) == 1 or (row[0] != row[1] and not row[1].isdecimal()) for row in rows)

    def symbols(self) -> list[str | None]:
        """That of each label, or None for an arc that is absent."""
        sides = 1 if self._has_one_side() else 2
        symbols: list[str | None] = []
        for fields, line in self._labels:
            read, weights = fields[:sides], fields[sides:]
            if len(weights) > 1 or not all(fields):
                raise self._error(line, "an arc has two states, a letter once or twice, and at most a weight")
            if read[0] != read[-1] and not _EMPTY_ARCS.issuperset(read):
                raise self._error(
                    line,
                    f"this is a transducer, which turns {brief(read[0])} into {brief(read[1])}; "
                    "keep one side, with foma's `lower-side net` or with fstproject"
                    + " (or if that is a weight, let fstprint write both sides)"
                    * read[1].isdecimal(),
                )
            if read[0] in _ANY_OTHER:
                raise self._error(
                    line, f"{read[0]} is foma's ?, which is any letter; name the letters, as in `& [a|b]*`"
                )
            if re.fullmatch(r"@[PNRDCUE]\..+@", read[0]):
                raise self._error(
                    line, f"{brief(read[0])} is a flag; remove it with foma's `eliminate flags`"
                )
            symbols.append(read[0] if not weights or self._is_present(weights[0], line) else None)
        return symbols

    def _looks_exported(self) -> bool:
        """Whether the arcs are as scatfact and foma write them: two sides, no weight and no choice."""
        if any(len(label.fields) != 2 for label in self._labels):
            return False
        return 3 * len(set(zip(self.arcs[::3], self.arcs[2::3], strict=True))) == len(self.arcs)

    def empty_symbols(self, symbols: list[str | None], *, may_refuse: bool) -> frozenset[str]:
        """Without a symbol table, OpenFst writes numbers, and 0 for an empty arc. Elsewhere 0 is a letter."""
        names = {symbol for symbol in symbols if symbol is not None}
        if "0" not in names or names <= {"0", "1"} or not all(map(str.isdecimal, names)):
            return _EMPTY_ARCS
        advice = "print with symbol tables, or after fstrmepsilon"
        if not self._looks_exported():
            self.notes.append(f"{self._name}: 0 is read as OpenFst's empty arc; if it is a letter, {advice}")
            return frozenset("0")
        joins = self._only_joins(symbols.index("0"))
        if joins and may_refuse:
            raise InputError.of(
                f"{self._name}: 0 may be a letter or OpenFst's empty arc; for a letter use ",
                _LITERAL,
                f", and otherwise {advice}",
            )
        if joins or max(map(len, names)) > 1 or not self._is_in_order():
            self.notes.append(f"{self._name}: 0 is read as a letter; if it is OpenFst's empty arc, {advice}")
        return _EMPTY_ARCS

    def _only_joins(self, label: int) -> bool:
        """Whether each arc with this label is the only way on between two parts, as fstconcat makes it."""
        arcs = list(zip(self.arcs[::3], self.arcs[1::3], self.arcs[2::3], strict=True))
        others, finals = {source for source, _, other in arcs if other != label}, set(self.finals)
        return all(
            source and source not in others and target not in finals
            for source, target, other in arcs
            if other == label
        )

    def _is_in_order(self) -> bool:
        """Whether, as in an export, arcs lead to higher numbers and only the last state is final."""
        numbers = list(self._states)
        arcs = zip(self.arcs[::3], self.arcs[1::3], strict=True)
        return len(self.finals) == 1 and all(numbers[source] < numbers[target] for source, target in arcs)

    def check_whole(self) -> None:
        """Look for the signs of lost lines. The format has no mark for its end."""
        if self.arcs and not self._listed:
            raise InputError(f"{self._name} has no final state; is it cut off?")
        numbers, sources, targets = list(self._states), set(self.arcs[::3]), set(self.arcs[1::3])
        if loose := targets - sources - self._listed:
            problem = f"{self._name}: state {numbers[min(loose)]} is not final and has no arcs"
            # Cut short, the line of an arc looks like that of a final state.
            if not self._ends_in_newline and self._looks_exported() and self._is_in_order():
                raise InputError(f"{problem}; is the text cut off?")
            self.notes.append(f"{problem}; are lines missing?")
        elif lost := sources.union(self.finals) - targets - {0}:
            self.notes.append(f"{self._name}: no arc leads to state {numbers[min(lost)]}; are lines missing?")

    def letters(self, symbols: set[str]) -> dict[str, str]:
        """The letter that each symbol names."""
        names = {symbol: symbol for symbol in symbols}
        stems = {symbol: symbol.rpartition("#")[0] for symbol in symbols}
        # An export numbers all its names if one of them is empty, too long, or the same as another.
        if {symbol[len(stems[symbol]) :] for symbol in symbols} == {f"#{n}" for n in range(len(symbols))}:
            from collections import Counter

            uses = Counter(stems.values())
            unknown = sorted(s for s in symbols if len(stems[s]) == CUT_SYMBOL or uses[stems[s]] > 1)
            if unknown or "" in uses:
                names = stems | {symbol: symbol for symbol in unknown}
            if unknown:
                self.notes.append(
                    f"{self._name}: the export could not keep all letters whole, so some are read as their "
                    f"numbered names, such as {brief(unknown[0])}; a pickle keeps every letter"
                )
        return {symbol: _BLANKS.get(name) or _unescaped(name) for symbol, name in names.items()}


def _weight(field: str) -> float | None:
    try:
        weight = float(field)
    except ValueError:
        return None
    return None if math.isnan(weight) else weight


def _unescaped(name: str) -> str:
    def character(escape: re.Match[str]) -> str:
        code = int(escape[1], 16)
        return chr(code) if code <= sys.maxunicode else escape[0]

    return re.sub(r"\\u\{([0-9a-f]{1,6})\}", character, name)
