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


class Message(Exception):
    """An error or a warning that keeps the options which it advises apart from its text."""

    _wording: tuple[str | Option, ...] = ()

    @classmethod
    def of(cls, *parts: str | Option | Message) -> Self:
        """One whose text joins these texts, options and other messages.

        >>> error = LimitError.of("too slow; raise ", SECONDS)
        >>> str(error), error.for_command()
        ('too slow; raise Limits(seconds=...)', 'too slow; raise --timeout')
        """
        flat: list[str | Option] = []
        for part in parts:
            flat += (part._wording or [str(part)]) if isinstance(part, Message) else [part]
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


class ScatfactError(Message):
    """The root of every error that scatfact raises on purpose."""


class InputError(ScatfactError, ValueError):
    """An argument or a file is not what the call needs."""


class LimitError(ScatfactError):
    """A computation was stopped, or refused, at a limit."""


class InputWarning(Message, UserWarning):
    """An input was taken in a way that its user may not expect. A command prints this as a note."""


def remark(*parts: str | Option | Message) -> None:
    """Say how an input was taken, in an `InputWarning` that joins these parts."""
    warn(InputWarning.of(*parts))


def warn(message: str | Warning, category: type[Warning] = UserWarning) -> None:
    """Warn at the user's line, however deep in the library this is called."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(("scatfact.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
