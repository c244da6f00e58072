"""A log as one word: each line, or each row of a table, gives one letter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeAlias

from scatfact.errors import InputError

Fields: TypeAlias = dict[int | str, str]
_PICKLE_VERSION = 1


class Log(tuple[str, ...]):
    """The letters of a log, as `read_log` gives them. It is a tuple, and so a word for every call.

    `lines[i]` is the text of letter i as it was saved, and `numbers[i]` its line in the file, from 1.
    `name` is the file's name, and `header` has the lines that name the columns of a table.
    """

    lines: Sequence[str]
    numbers: Sequence[int]
    name: str
    header: Sequence[str]
    _hidden: Callable[[int], Fields] | None

    def __new__(
        cls,
        letters: Iterable[str] = (),
        *,
        lines: Sequence[str] | None = None,
        numbers: Sequence[int] | None = None,
        name: str = "",
        header: Sequence[str] = (),
        hidden: Callable[[int], Fields] | None = None,
    ) -> Self:
        log = super().__new__(cls, letters)
        log.lines = list(log) if lines is None else lines
        log.numbers = range(1, len(log) + 1) if numbers is None else numbers
        log.name, log.header, log._hidden = name, header, hidden
        return log

    def hidden(self, position: int) -> Fields:
        """What the comparison leaves out of a letter's line. It is worked out anew on each call.

        The keys 0, 1, ... have the runs of non-space text that the masks and the key hide, in their order.
        The cells that are not compared stand under their columns' names, unless they are empty.
        """
        return self._hidden(position) if self._hidden else {}

    def __reduce__(self) -> tuple[Any, ...]:
        hidden = list(map(self.hidden, range(len(self))))
        parts = {"lines": self.lines, "numbers": self.numbers, "name": self.name, "header": self.header}
        return _unpickled, (_PICKLE_VERSION, tuple(self), parts, hidden)


def _unpickled(version: int, letters: Sequence[str], parts: dict[str, Any], hidden: list[Fields]) -> Log:
    if version > _PICKLE_VERSION:
        raise InputError(f"this log was pickled in format {version}, by a later release of scatfact")
    return Log(letters, **parts, hidden=hidden.__getitem__)
