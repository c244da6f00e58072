"""A set as the kernel holds it. `to_kernel` and `from_kernel` lead between this and a `WordSet`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError
from scatfact.limits import charge, start_budget, timed
from scatfact.words import CODE_BYTES, Codec, Word, as_word, batch_sizes, retyped, word_like

_BYTES_PER_WORD = 200  # beside its letters: its object, its rank and their copies in the kernel


class CodedSet:
    """A minimal automaton over codes, and the codec that turns its codes into letters."""

    __slots__ = ("_ranker", "automaton", "codec")

    def __init__(self, automaton: Automaton, codec: Codec) -> None:
        self.automaton, self.codec = automaton, codec
        self._ranker: _kernel.Ranker | None = None

    @staticmethod
    def of_words(words: list[Word], budget: Budget) -> CodedSet:
        """The set of some words of one type and one length."""
        codec = Codec.of(words)
        charge(budget, CODE_BYTES * sum(map(len, words)))
        return CodedSet(_kernel.from_words(budget, codec.encode_many(words), len(words)), codec)

    def letters(self, budget: Budget) -> Word:
        """The letters that occur, in order, as one word."""
        return self.codec.decode(_kernel.letters_of(budget, self.automaton))

    def recoded(self, codec: Codec, budget: Budget) -> Automaton:
        """The automaton in the codes of another codec, which knows all the letters that occur."""
        if codec is self.codec:
            return self.automaton
        old = _kernel.letters_of(budget, self.automaton)
        new = codec.encode(word_like(codec.kind(), self.codec.decode(old)))
        return self.automaton if new == old else _kernel.relabel(budget, self.automaton, old, new)

    def retyped(self, kind: type, budget: Budget) -> CodedSet | None:
        """The same words in another type, or None if their letters do not fit it."""
        if kind is self.codec.kind:
            return self
        if (letters := retyped(self.letters(budget), kind)) is None:
            return None
        codec = Codec.of([letters])
        return CodedSet(self.recoded(codec, budget), codec)

    def aligned(self, other: CodedSet, budget: Budget) -> tuple[Automaton, Automaton, Codec]:
        """The automata of two sets in the codes of one codec, which is for tuples if their types differ."""
        if self.codec.kind is other.codec.kind:
            codec = self.codec.joined(other.codec)
        else:
            codec = Codec.of([tuple(self.letters(budget)), tuple(other.letters(budget))])
        return self.recoded(codec, budget), other.recoded(codec, budget), codec

    def member_codes(self, word: object) -> bytes | None:
        """The codes of the member with these letters, or None if there is none."""
        try:
            if (plain := retyped(as_word(word), self.codec.kind)) is None:  # type: ignore[arg-type]
                return None
            codes = self.codec.encode(plain)
        except (InputError, KeyError):
            return None
        return codes if self.automaton.accepts(codes) else None

    def members(self, words: Iterable[object], budget: Budget) -> Iterator[Word]:
        """Those of the words that are in the set, in its own type."""
        for word in timed(words, budget):
            if (codes := self.member_codes(word)) is not None:
                yield self.codec.decode(codes)

    def _batches(self, count: int, *, reverse: bool, as_lines: bool) -> Iterator[tuple[bytes, int]]:
        cursor, budget = _kernel.Cursor(self.automaton, reverse), start_budget(None)
        take, sizes = cursor.take_lines if as_lines else cursor.take, batch_sizes(self.automaton.length)
        while size := min(count, next(sizes)):
            yield take(budget, size), size
            count -= size

    def words(self, *, reverse: bool = False) -> Iterator[Any]:
        for codes, count in self._batches(self.automaton.size, reverse=reverse, as_lines=False):
            yield from self.codec.decode_many(codes, count)

    def text_blocks(self, count: int) -> Iterator[str]:
        """The first words of a set of ASCII strings, one a line, without an object for each."""
        return (lines.decode("ascii") for lines, _ in self._batches(count, reverse=False, as_lines=True))

    def ranker(self, budget: Budget) -> _kernel.Ranker:
        if self._ranker is None:
            self._ranker = _kernel.Ranker(budget, self.automaton)
        return self._ranker

    def charge_for_words(self, count: int, budget: Budget) -> None:
        """Count a list of so many of the words against the budget."""
        charge(budget, count * (3 * CODE_BYTES * self.automaton.length + _BYTES_PER_WORD))

    def select(self, ranks: Iterable[int], count: int, budget: Budget) -> list[Any]:
        """The words of `count` ranks."""
        if not count:
            return []
        self.charge_for_words(count, budget)
        pending, words = iter(ranks), []
        # In batches, so that drawing the ranks can be stopped too.
        while batch := list(islice(pending, 2**14)):
            words += self.codec.decode_many(self.ranker(budget).select(budget, batch), len(batch))
        return words
