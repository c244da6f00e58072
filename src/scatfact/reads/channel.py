"""The model of how a read comes from a strand, and its stored form."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import product
from typing import Any, TypeAlias

from scatfact import _kernel
from scatfact.errors import InputError
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.streams.text import TextFile

# A context is a letter of the strand after up to two before it. A dot is a place outside the strand.
LETTERS, OUTSIDE = "ACGT.", "."
CONTEXTS = tuple(map("".join, product(LETTERS, repeat=3)))
# For each last event a context has the chances of nine events: the read gives A, C, G or T for the letter,
# inserts one of them before it, or loses it. A last event is of one of the four kinds, or fifthly a match
# at which read and strand only resume: their letters before it differ.
MATCH, SUBSTITUTION, DELETION, INSERTION = range(4)
LASTS, EVENTS = range(5), range(9)
Rows: TypeAlias = list[list[float]]
Table: TypeAlias = dict[str, Rows]  # the longest context that it has applies

_FORMAT, _VERSION = "scatfact channel", 1


class Channel:
    """How reads come from a strand: a pair hidden Markov model. `fit_channel` makes one from reads.

    Made directly, it has these chances at each letter. After an insertion or a deletion, the chance of
    one more is `extension`. The default is what `reconstruct` assumes if it is given no channel.

    >>> Channel(deletion=0.1) == Channel(), Channel().reads
    (False, 0)

    `reads` is the number of reads that it was fitted to. A channel can be compared, pickled and saved.
    """

    def __init__(
        self,
        *,
        substitution: float = 0.02,
        insertion: float = 0.02,
        deletion: float = 0.02,
        extension: float = 0.25,
    ) -> None:
        if not all(map(_is_chance, (substitution, insertion, deletion, extension))):
            raise InputError("the chances of a channel must be numbers from 0 to 1")
        usual = deletion, insertion
        gaps = [usual, usual, (extension, insertion), (deletion, extension), usual]
        rates = [[1 - substitution - lost - added, substitution, lost, added] for lost, added in gaps]
        if min(row[MATCH] for row in rates) <= 0:
            raise InputError("the chances of errors add up to 1 or more, and leave none for a right letter")
        self._tables, self._reads = [table_of(rates)] * 2, 0

    @property
    def reads(self) -> int:
        return self._reads

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON, which every later release can load."""
        with atomic_output(path) as stream:
            stream.write(self.to_json().encode())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Channel:
        """The channel that `save` wrote."""
        file = TextFile(path)
        return cls.from_json("\n".join(file.read_lines()), name=file.name)

    def to_json(self) -> str:
        return json.dumps(self.__getstate__()) + "\n"

    @classmethod
    def from_json(cls, text: str | bytes, *, name: str = "the text") -> Channel:
        try:
            stored = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{name} is no saved channel: it is not JSON ({error})") from None
        channel = cls()
        channel.__setstate__(stored, name)
        return channel

    def __getstate__(self) -> dict[str, Any]:
        return {"format": _FORMAT, "version": _VERSION, "reads": self._reads, "tables": self._tables}

    def __setstate__(self, stored: Any, name: str = "the pickle") -> None:
        if not isinstance(stored, dict) or stored.get("format") != _FORMAT:
            raise InputError(f"{name} is no saved channel")
        if not isinstance(version := stored.get("version"), int) or version < 1:
            raise InputError(f"{name} is a damaged channel: it has no version")
        if version > _VERSION:
            raise InputError(f"{name} is a channel of version {version!r}; it needs a newer scatfact")
        tables, reads = stored.get("tables"), stored.get("reads")
        if not (_is_list(tables, 2) and all(map(_is_table, tables or ())) and isinstance(reads, int)):
            raise InputError(f"{name} is a damaged channel: some chances are missing, or do not add up to 1")
        self._tables, self._reads = list(tables or ()), reads

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Channel) and self._tables == other._tables

    def __hash__(self) -> int:
        return hash(tuple(self._tables[0]["A"][MATCH]))

    def __repr__(self) -> str:
        return f"<Channel fitted to {self._reads:,} reads>" if self._reads else "<Channel, not fitted>"

    @cached_property
    def _compiled(self) -> _kernel.Channel:
        rows = (t.get(c) or t.get(c[1:]) or t[c[2:]] for t in self._tables for c in CONTEXTS)
        return _kernel.Channel([chance for some in rows for row in some for chance in row])


def from_tables(tables: Iterable[Table], reads: int) -> Channel:
    """The channel in which each read follows one of two tables, such as one for each way through a pore."""
    channel = Channel()
    channel._tables, channel._reads = list(tables), reads
    return channel


def kind_of(letter: str, event: int) -> int:
    if event < 4:
        return MATCH if LETTERS[event] == letter else SUBSTITUTION
    return INSERTION if event < 8 else DELETION


def table_of(rates: Sequence[Sequence[float]]) -> Table:
    """The table that treats all letters alike, from the weight of each kind of event after each last one."""
    ways = {MATCH: 1, SUBSTITUTION: 3, DELETION: 1, INSERTION: 4}
    table = {}
    for letter in LETTERS.removesuffix(OUTSIDE):
        kinds = [kind_of(letter, event) for event in EVENTS]
        table[letter] = [as_chances([row[kind] / ways[kind] for kind in kinds]) for row in rates]
    # After the strand, a read can only insert a base, or end.
    ends = ([0] * 4 + [row[INSERTION] / 4] * 4 + [math.fsum(row[:INSERTION])] for row in rates)
    return table | {OUTSIDE: list(map(as_chances, ends))}


def as_chances(weights: Sequence[float]) -> list[float]:
    """Shares of their sum, short enough to be stored as they are."""
    total = math.fsum(weights)  # `sum` rounds differently in each version of Python
    return [float(f"{weight / total:.5g}") for weight in weights]


def _is_chance(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value <= 1


def _is_list(value: object, length: int) -> bool:
    return isinstance(value, list) and len(value) == length


def _is_table(table: object) -> bool:
    def is_row(row: Any) -> bool:
        return _is_list(row, len(EVENTS)) and all(map(_is_chance, row)) and abs(sum(row) - 1) < 0.001

    return (
        isinstance(table, dict)
        and table.keys() >= set(LETTERS)
        and all(re.fullmatch("[ACGT.]{1,3}", context) for context in table)
        and all(_is_list(rows, len(LASTS)) and all(map(is_row, rows)) for rows in table.values())
    )
