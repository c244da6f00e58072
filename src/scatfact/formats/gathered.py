"""The words of several files and arguments, taken together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from scatfact.errors import InputError
from scatfact.limits import Limits
from scatfact.words import Word, brief, other_length
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

if TYPE_CHECKING:
    from scatfact.formats.wordfiles import WordFile


class WordList:
    """Words from several arguments, and where each came from. Automata are kept apart, unlisted."""

    def __init__(self) -> None:
        self.words: list[Word] = []
        self.sets: list[tuple[str, WordSet[Any]]] = []  # each with the name of its file
        self._sources: list[tuple[str, Sequence[int]]] = []

    def add(self, words: Iterable[Word], label: str, numbers: Sequence[int]) -> None:
        self.words.extend(words)
        self._sources.append((label, numbers))

    def add_file(self, source: WordFile, choice: str | None, set_limits: Limits | None) -> None:
        """Its words, or the one chosen. Given limits to build it within, it may also be an automaton."""
        found = (
            source.words(choice) if set_limits is None or choice else source.words_or_automaton(set_limits)
        )
        if isinstance(found, WordSet):
            self.sets.append((source.file.name, found))
        else:
            self.add(found.words, f"{source.file.name}, line", found.lines)

    def where(self, index: int) -> str:
        """The place of a word, such as "s.txt, line 7" or "argument 2"."""
        for label, numbers in self._sources:
            if index < len(numbers):
                return f"{label} {numbers[index]}"
            index -= len(numbers)
        raise IndexError("the list has no such word")

    def as_set(self, limits: Limits | None) -> WordSet[Any]:
        """All the words, listed or not. They must have one length."""
        if (odd := other_length(self.words)) is not None:
            named = [(f"{brief(self.words[j])} ({self.where(j)})", len(self.words[j])) for j in (0, odd)]
        else:
            named = [(f"{brief(word)} ({self.where(0)})", len(word)) for word in self.words[:1]]
        named += [(f"each word of {name}", words.length) for name, words in self.sets if words]
        for other in named:
            if other[1] != named[0][1]:
                first, second = (f"{name} has {counted(size, 'letter')}" for name, size in (named[0], other))
                raise InputError(f"the words of a set must have one length, but {first} and {second}")
        union: WordSet[Any] = WordSet(self.words, limits=limits)
        for _, words in self.sets:
            union = union.union(words, limits=limits)
        return union
