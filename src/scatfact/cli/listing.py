"""The order in which a command works on a list: first what is cheap, and then the total if it can be had."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any, TypeAlias, TypeVar

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader
from scatfact.cli.output import PIPE_LINES, Output, note, too_many_lines
from scatfact.cli.progress import progress
from scatfact.errors import LimitError
from scatfact.limits import Limits, running
from scatfact.walks import Walk
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

Result = TypeVar("Result")
Count: TypeAlias = Callable[[Limits], int]

FIRST_WORDS_ADVICE = "--limit N prints the first N at once"
_SECONDS_FOR_ALL = 0.3  # if the whole result is this quick, it is also the quickest way to list it
_SECONDS_TO_REFUSE = 1.0
_SECONDS_FOR_TOTAL = 2.0
_HOPELESS_BYTES = 2**36  # an automaton of this size takes many minutes even to count


class Listing:
    """The steps of one command that prints a list."""

    def __init__(
        self, label: str, output: Output, limits: Limits, *, advice: str = FIRST_WORDS_ADVICE
    ) -> None:
        self.advice = advice
        self._label, self._output, self._limits = label, output, running(limits)
        self._hopeless = False

    def attempt(
        self, compute: Callable[[Limits], Result], seconds: float = _SECONDS_FOR_ALL
    ) -> Result | None:
        """The result, if it takes no longer than this."""
        with progress(self._label) as watch, suppress(LimitError):
            return compute(self._limits.within(seconds))
        self._hopeless = watch.growth.projected_bytes() > _HOPELESS_BYTES
        return None

    def wait_for(self, compute: Callable[[Limits], Result]) -> Result:
        """The result, however long it takes within the limits."""
        try:
            with progress(self._label, advice=self.advice):
                return compute(self._limits)
        except LimitError as error:
            raise LimitError.of(error, f"; {self.advice}" if self.advice else "") from None

    def whole_or_none(
        self, compute: Callable[[Limits], Result], exceeds: Callable[[int, Limits], bool]
    ) -> Result | None:
        """The whole result, or None if the first items should be printed without waiting for it.

        A pipe that asks for everything must wait, unless `exceeds` proves that it would get too much.
        """
        if (result := self.attempt(compute)) is not None or not self._output.needs_size:
            return result
        if self.attempt(lambda limits: exceeds(PIPE_LINES, limits), _SECONDS_TO_REFUSE):
            raise too_many_lines(None)
        return self.wait_for(compute)

    def total(self, count: Count) -> int | None:
        """The number of items, once the first are out. A note can do without it, but JSON waits for it."""
        size = (
            None if self._hopeless and not self._output.as_json else self.attempt(count, _SECONDS_FOR_TOTAL)
        )
        if size is None and self._output.as_json:
            with suppress(LimitError), progress("total"):
                size = None if self._hopeless else count(self._limits)
            if size is None:
                note("the size is null, since counting is out of reach within the limits")
        return size

    def export(self, words: WordSet[Any], reader: Reader) -> None:
        if path := self._output.export:
            from scatfact.formats.exports import export_set

            with progress("export"):
                export_set(words, path, reader.paths, self._limits)
            note(f"wrote {path}: {counted(words.states, 'state')}, {counted(words.size, 'word')}")

    def print_set(self, words: WordSet[Any], reader: Reader) -> int:
        """Print a set that is at hand. With --export, save it, and print only what was asked for besides."""
        output = self._output
        self.export(words, reader)
        is_asked = output.count or output.as_json or output.everything or output.limit is not None
        if output.export and not is_asked:
            return 0 if words else EXIT_NO
        return output.print_set(words, reader.notation, self._limits)

    def print_words(
        self,
        build: Callable[[Limits], WordSet[Any]],
        walk: Callable[[], Walk] | None,
        reader: Reader,
        *,
        length: int = 0,
        count: Count | None = None,
    ) -> int:
        """Print a set that `build` makes, and that `walk` lists without it, in words of `length` letters."""
        count = count or (lambda limits: build(limits).size)
        if walk is None and self.advice == FIRST_WORDS_ADVICE:
            self.advice = ""
        if self._output.count and not self._output.export:
            return self._output.print_count(self.wait_for(count))
        if walk is None or self._output.export:
            return self.print_set(self.wait_for(build), reader)
        words = self.whole_or_none(build, lambda bound, limits: walk().surely_exceeds(bound, limits))
        if words is not None:
            return self.print_set(words, reader)
        with progress(self._label):
            items = started(walk())
        return self._output.print_items(
            items, lambda: self.total(count), reader.notation.write, self._limits, length=length
        )


def started(items: Iterable[Result]) -> Iterator[Result]:
    """The items, of which the first is made now, while a bar cannot run into the printed lines."""
    rest = iter(items)
    return chain(list(islice(rest, 1)), rest)
