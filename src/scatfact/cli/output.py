"""The one way to print results: lines or JSON on standard output, notes on standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeAlias, TypeVar

from scatfact.cli import EXIT_NO
from scatfact.errors import LimitError
from scatfact.formats.notation import Notation, printable
from scatfact.limits import Limits, start_budget
from scatfact.system import discard
from scatfact.words import Word, batch_sizes
from scatfact.words.numerals import counted, digits, rounded
from scatfact.wordset import WordSet, to_kernel

PIPE_LINES = 10_000_000
Item = TypeVar("Item")
# A number of items, or a way to find it out later, which gives None if that is out of reach.
Size: TypeAlias = int | Callable[[], int | None]


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    try:
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)
    except OSError:  # nobody reads the notes, but someone may wait for the result
        discard(sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value))


def too_many_lines(size: int | None) -> LimitError:
    lines = (
        f"over {PIPE_LINES:,} lines, which is the limit"
        if size is None
        else f"{rounded(size)} lines, past the limit of {PIPE_LINES:,}"
    )
    return LimitError(
        f"the result has {lines}; use --limit N for the first N, --count for their number, or --all"
    )


@dataclass(kw_only=True)
class Output:
    """How much of a result to print, and in which form. Each method returns the exit status."""

    count: bool = False
    limit: int | None = None
    everything: bool = False
    as_json: bool = False
    export: str | None = None

    @property
    def needs_size(self) -> bool:
        """Whether nothing can be printed before the size is known: a pipe gets all lines or none."""
        return self.limit is None and not self.everything and not sys.stdout.isatty()

    def room(self, length: int) -> int | None:
        """How many lines of about `length` characters are wanted, or None for all."""
        if self.limit is not None or self.everything or not sys.stdout.isatty():
            return self.limit
        from shutil import get_terminal_size

        columns, rows = get_terminal_size()
        return max(1, (rows - 4) // (length // columns + 1))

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
        size: Size,
        notation: Notation,
        limits: Limits,
        *,
        length: int,
        out_of: Size | None = None,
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
        size: Size,
        as_line: Callable[[Item], str],
        limits: Limits,
        *,
        length: int,
        as_value: Callable[[Item], Any] = lambda item: item,
        noun: str = "word",
        out_of: Size | None = None,
    ) -> int:
        """Print the first of `size` items, whose lines have about `length` characters.

        If they were picked from a larger set, JSON gives its size, `out_of`.
        """
        if self.count and isinstance(size, int):
            return self.print_count(size)
        rest, whole = iter(items), size if out_of is None else out_of
        first = _Batches(
            rest, self._shown(size, length) if isinstance(size, int) else self.room(length), length
        )
        if self.as_json:
            # A size that must be waited for comes after the items.
            sys.stdout.write(f'{{{_size_field(whole) if isinstance(whole, int) else ""}"{noun}s": [')
            values = (json.dumps([as_value(item) for item in batch])[1:-1] for batch in first)
            self._write((", " * bool(index) + block for index, block in enumerate(values)), limits)
        else:
            self._write(("\n".join(map(as_line, batch)) + "\n" for batch in first), limits)
        known = size if isinstance(size, int) else size() if any(True for _ in rest) else first.taken
        if self.as_json:
            total = known if out_of is None else out_of if isinstance(out_of, int) else out_of()
            late = "" if isinstance(whole, int) else _size_field(total)
            sys.stdout.write(f'], {late}"truncated": {json.dumps(total is None or first.taken < total)}}}\n')
        return self._finish(first.taken, known, noun)

    def _shown(self, size: int, length: int) -> int:
        if self.needs_size and size > PIPE_LINES:
            raise too_many_lines(size)
        room = self.room(max(length, 0))
        return size if room is None else min(size, room)

    def _write(self, blocks: Iterable[str], limits: Limits) -> None:
        budget = start_budget(limits)
        for block in blocks:
            budget.check()
            sys.stdout.write(block)
            sys.stdout.flush()

    def _finish(self, shown: int, size: int | None, noun: str) -> int:
        sys.stdout.flush()
        hint = "" if self.limit is not None else "; --limit N or --all prints more"
        if size is None:
            first = noun if shown == 1 else counted(shown, noun)
            note(f"the first {first}{hint}; the total takes longer, and --count waits for it")
        elif shown < size:
            note(f"the first {shown:,} of {counted(size, noun)}{hint}")
        elif size and sys.stdout.isatty():
            note(counted(size, noun))
        return EXIT_NO if size == 0 else 0


def _size_field(size: int | None) -> str:
    return f'"size": {json.dumps(None if size is None else digits(size))}, '


class _Batches(Generic[Item]):
    """The first `most` items or all, a few at first so that they appear at once."""

    def __init__(self, items: Iterator[Item], most: int | None, length: int) -> None:
        self._items, self._most, self._length = items, most, max(length, 0)
        self.taken = 0

    def __iter__(self) -> Iterator[list[Item]]:
        for size in batch_sizes(self._length):
            wanted = size if self._most is None else min(size, self._most - self.taken)
            if not (batch := list(islice(self._items, wanted))):
                return
            self.taken += len(batch)
            yield batch
