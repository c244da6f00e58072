"""Limits for tables of Python objects, whose memory the kernel does not see."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from scatfact.limits import Limits, charge, start_budget
from scatfact.words import Word

# CPython's sizes in bytes, rounded up.
_POINTER = 8
_CONTAINER = 256
_WORD_AND_SLOT = 176


class Meter:
    """Is told what a table is about to hold, and raises `LimitError` past the limit of memory or time."""

    def __init__(self, limits: Limits | None) -> None:
        self._budget = start_budget(limits)
        self._held = self._peak = 0
        self.check = self._budget.check

    def add_grid(self, rows: int, columns: int) -> None:
        self._add(rows * (_CONTAINER + columns * _POINTER))

    def add_cell(self, count: int, length: int, model: Word) -> None:
        """A container of `count` words of about `length` letters, like those of `model`."""
        letter = _POINTER if isinstance(model, tuple) else 1 if model.isascii() else 4
        self._add(_CONTAINER + count * (_WORD_AND_SLOT + length * letter))

    @contextmanager
    def scratch(self) -> Iterator[None]:
        """What is added in this block is freed at its end."""
        held = self._held
        yield
        self._held = held

    def _add(self, size: int) -> None:
        self.check()
        self._held += size
        if self._held > self._peak:
            charge(self._budget, self._held - self._peak)
            self._peak = self._held
