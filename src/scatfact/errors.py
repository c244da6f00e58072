"""The exceptions that scatfact raises, the options that they advise, and its warnings."""

from __future__ import annotations

import sys
import warnings
from typing import NamedTuple, Self


class Option(NamedTuple):
    """Something that a message can advise, as it is written in Python and on the command line."""

    keyword: str
    flag: str


SECONDS = Option("Limits(seconds=...)", "--timeout")
MEMORY = Option("Limits(memory=...)", "--max-memory")


class ScatfactError(Exception):
    """The root of every error that scatfact raises on purpose."""

    _wording: tuple[str | Option, ...] = ()

    @classmethod
    def of(cls, *parts: str | Option | ScatfactError) -> Self:
        """An error whose message joins these texts, options and other errors' messages.

        >>> error = LimitError.of("too slow; raise ", SECONDS)
        >>> str(error), error.for_command()
        ('too slow; raise Limits(seconds=...)', 'too slow; raise --timeout')
        """
        flat: list[str | Option] = []
        for part in parts:
            flat += (part._wording or [str(part)]) if isinstance(part, ScatfactError) else [part]
        error = cls("".join(part.keyword if isinstance(part, Option) else part for part in flat))
        error._wording = tuple(flat)
        return error

    @property
    def advice(self) -> tuple[Option, ...]:
        """The options that the message names."""
        return tuple(part for part in self._wording if isinstance(part, Option))

    def for_command(self) -> str:
        """The message, advising flags in place of Python's arguments."""
        return "".join(part.flag if isinstance(part, Option) else part for part in self._wording) or str(self)


class InputError(ScatfactError, ValueError):
    """An argument or a file is not what the call needs."""


class LimitError(ScatfactError):
    """A computation was stopped, or refused, at a limit."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the user's line, however deep in the library this is called."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("scatfact."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
