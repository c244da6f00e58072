"""The one way to print results: lines or JSON on standard output, notes on standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from scatfact.cli import EXIT_NO
from scatfact.errors import LimitError
from scatfact.formats.notation import Notation, printable
from scatfact.limits import Limits, start_budget
from scatfact.words import Word
from scatfact.words.numerals import counted, digits, rounded
from scatfact.wordset import WordSet, to_kernel

PIPE_LINES = 10_000_000
Item = TypeVar("Item")


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value))


class Output:
    """How much of a result to print, and in which form. Each method returns the exit status."""

    def __init__(
        self,
        *,
        count: bool = False,
        limit: int | None = None,
        everything: bool = False,
        as_json: bool = False,
    ) -> None:
        self.count = count
        self.limit = limit
        self.everything = everything
        self.as_json = as_json

    def print_count(self, size: int) -> int:
        print(json.dumps({"size": digits(size)}) if self.as_json else digits(size))
        return 0 if size else EXIT_NO

    def print_set(self, words: WordSet, notation: Notation, limits: Limits) -> int:
        if self.count or self.as_json or not notation.needs_no_quotes(words.alphabet):
            return self.print_items(words, words.size, notation.write, limits, length=words.length)
        shown = self._shown(words.size, words.length)
        self._write(to_kernel(words).text_blocks(shown), limits)
        return self._finish(shown, words.size, "word")

    def print_counted(
        self,
        pairs: Iterable[tuple[Word, int]],
        size: int,
        notation: Notation,
        limits: Limits,
        *,
        length: int,
        out_of: int = 0,
    ) -> int:
        """Print words, each with its multiplicity after a tab."""
        return self.print_items(
            pairs,
            size,
            lambda pair: f"{notation.write(pair[0])}\t{digits(pair[1])}",
            limits,
            length=length + 16,
            out_of=out_of,
            as_value=lambda pair: {"word": pair[0], "multiplicity": digits(pair[1])},
        )

    def print_items(
        self,
        items: Iterable[Item],
        size: int,
        as_line: Callable[[Item], str],
        limits: Limits,
        *,
        length: int,
        as_value: Callable[[Item], Any] = lambda item: item,
        noun: str = "word",
        out_of: int = 0,
    ) -> int:
        """Print the first of `size` items, whose lines have about `length` characters.

        If they were picked from a larger set, JSON gives its size, `out_of`.
        """
        if self.count:
            return self.print_count(size)
        shown = self._shown(size, length) if size else 0
        first = (item for _, item in zip(range(shown), items, strict=False))
        batches = _batches(first, max(1, 2**16 // max(length, 1)))
        if self.as_json:
            sys.stdout.write(f'{{"size": "{digits(out_of or size)}", "{noun}s": [')
            values = (json.dumps([as_value(item) for item in batch])[1:-1] for batch in batches)
            self._write((", " * bool(index) + block for index, block in enumerate(values)), limits)
            sys.stdout.write(f'], "truncated": {json.dumps(shown < (out_of or size))}}}\n')
        else:
            self._write(("\n".join(map(as_line, batch)) + "\n" for batch in batches), limits)
        return self._finish(shown, size, noun)

    def _shown(self, size: int, length: int) -> int:
        if self.limit is not None:
            return min(size, self.limit)
        if self.everything:
            return size
        if sys.stdout.isatty():
            from shutil import get_terminal_size

            columns, rows = get_terminal_size()
            return min(size, max(1, (rows - 4) // (length // columns + 1)))
        if size > PIPE_LINES:
            raise LimitError(
                f"the result has {rounded(size)} lines, past the limit of {PIPE_LINES:,}; "
                "use --limit N for the first N, --count for their number, or --all"
            )
        return size

    def _write(self, blocks: Iterable[str], limits: Limits) -> None:
        budget = start_budget(limits)
        for block in blocks:
            budget.check()
            sys.stdout.write(block)

    def _finish(self, shown: int, size: int, noun: str) -> int:
        sys.stdout.flush()
        if shown < size:
            hint = "" if self.limit is not None else "; --limit N or --all prints more"
            note(f"the first {shown:,} of {counted(size, noun)}{hint}")
        elif size and sys.stdout.isatty():
            note(counted(size, noun))
        return 0 if size else EXIT_NO


def _batches(items: Iterator[Item], size: int) -> Iterator[list[Item]]:
    while batch := list(islice(items, size)):
        yield batch
