"""Sets of words of any size."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterable, Iterator, Set
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError
from scatfact.limits import Limits, charge, start_budget
from scatfact.words import (
    CODE_BYTES,
    Codec,
    Word,
    WordLike,
    as_count,
    as_word,
    as_word_list,
    batch_sizes,
    brief,
    kind_of,
    word_like,
)
from scatfact.words.numerals import rounded

if TYPE_CHECKING:
    from random import Random

_HASHED_LETTERS = 2**20
_BYTES_PER_WORD = 200  # beside its letters: its object, its rank and their copies in the kernel


class WordSet(Set[Any]):
    """An immutable set of words of one length, held as its minimal automaton and listed only on request.

    It acts as a `frozenset` does and compares with built-in sets. It is also ordered, like a sorted list.

    >>> s = WordSet(["ba", "ab", "bb", "ab"])
    >>> s.size, s[0], s.index("bb"), "ba" in s
    (3, 'ab', 2, True)
    >>> s - {"bb"}
    WordSet({'ab', 'ba'})

    Words of different lengths raise `InputError`.
    """

    __slots__ = ("_automaton", "_codec", "_ranker")
    _automaton: Automaton
    _codec: Codec
    _ranker: _kernel.Ranker | None

    def __new__(cls, words: Iterable[WordLike] = (), *, limits: Limits | None = None) -> WordSet:
        if isinstance(words, WordSet):
            return cls._of(words._automaton, words._codec)
        return cls._listed(as_word_list(words), start_budget(limits))

    @classmethod
    def _of(cls, automaton: Automaton, codec: Codec) -> WordSet:
        words = object.__new__(cls)
        words._automaton, words._codec, words._ranker = automaton, codec, None
        return words

    @classmethod
    def _listed(cls, words: list[Word], budget: Budget) -> WordSet:
        codec = Codec.of(words)
        charge(budget, CODE_BYTES * sum(map(len, words)))
        return cls._of(_kernel.from_words(budget, codec.encode_many(words), len(words)), codec)

    def _letters(self, budget: Budget) -> Word:
        return self._codec.decode(_kernel.letters_of(budget, self._automaton))

    def _recoded(self, codec: Codec, budget: Budget) -> Automaton:
        """The automaton in the codes of another codec, which knows all the letters that occur."""
        if codec is self._codec:
            return self._automaton
        old = _kernel.letters_of(budget, self._automaton)
        new = codec.encode(word_like(codec.kind(), self._codec.decode(old)))
        return self._automaton if new == old else _kernel.relabel(budget, self._automaton, old, new)

    @property
    def size(self) -> int:
        """The exact number of words. Unlike `len`, it has no upper bound."""
        return self._automaton.size

    @property
    def length(self) -> int:
        """The length of each word; 0 if there is none."""
        return self._automaton.length

    @property
    def states(self) -> int:
        """The number of states of the minimal automaton, with no dead state."""
        return self._automaton.states

    @property
    def alphabet(self) -> tuple[Any, ...]:
        """The letters that occur, in order."""
        return tuple(self._letters(start_budget(None)))

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise OverflowError(f"the set has {rounded(self.size)} words, too many for len(); use .size")
        return self.size

    def __bool__(self) -> bool:
        return self.states > 0

    def _encoded(self, word: object) -> bytes | None:
        """The codes of a member, or None for anything else."""
        try:
            plain = as_word(word)  # type: ignore[arg-type]
            if kind_of(plain) is not self._codec.kind:
                return None
            codes = self._codec.encode(plain)
        except (InputError, KeyError):
            return None
        return codes if self._automaton.accepts(codes) else None

    def __contains__(self, word: object) -> bool:
        return self._encoded(word) is not None

    def _batches(
        self, count: int, *, reverse: bool = False, as_lines: bool = False
    ) -> Iterator[tuple[bytes, int]]:
        cursor, budget = _kernel.Cursor(self._automaton, reverse), start_budget(None)
        take, sizes = cursor.take_lines if as_lines else cursor.take, batch_sizes(self.length)
        while size := min(count, next(sizes)):
            yield take(budget, size), size
            count -= size

    def __iter__(self) -> Iterator[Any]:
        for codes, count in self._batches(self.size):
            yield from self._codec.decode_many(codes, count)

    def __reversed__(self) -> Iterator[Any]:
        for codes, count in self._batches(self.size, reverse=True):
            yield from self._codec.decode_many(codes, count)

    def _text_blocks(self, count: int) -> Iterator[str]:
        """The first words of a set of ASCII strings, one a line, without an object for each."""
        return (lines.decode("ascii") for lines, _ in self._batches(count, as_lines=True))

    def _ranks(self, budget: Budget) -> _kernel.Ranker:
        if self._ranker is None:
            self._ranker = _kernel.Ranker(budget, self._automaton)
        return self._ranker

    def _select(self, ranks: Iterable[int], count: int, budget: Budget) -> list[Any]:
        if not count:
            return []
        charge(budget, count * (3 * CODE_BYTES * self.length + _BYTES_PER_WORD))
        pending, words = iter(ranks), []
        # In batches, so that drawing the ranks can be stopped too.
        while batch := list(islice(pending, 2**14)):
            words += self._codec.decode_many(self._ranks(budget).select(budget, batch), len(batch))
        return words

    @overload
    def __getitem__(self, rank: slice) -> list[Any]: ...
    @overload
    def __getitem__(self, rank: SupportsIndex) -> Any: ...
    def __getitem__(self, rank: SupportsIndex | slice) -> Any:
        """The word of this rank in lexicographic order, or a list of words for a slice."""
        size = self.size
        if isinstance(rank, slice):
            ranks = range(size)[rank]
            count = ranks.index(ranks[-1]) + 1 if ranks else 0  # len() would overflow
            return self._select(ranks, count, start_budget(None))
        if not -size <= operator.index(rank) < size:
            raise IndexError(f"the rank is out of range: the set has {rounded(size)} words")
        return self._select([operator.index(rank) % size], 1, start_budget(None))[0]

    def index(self, word: WordLike, *, limits: Limits | None = None) -> int:
        """How many words come before this one. A word that is not in the set raises `InputError`."""
        if (codes := self._encoded(word)) is None:
            raise InputError(f"{brief(word)} is not in the set")
        budget = start_budget(limits)
        return self._ranks(budget).rank(budget, codes)

    def sample(
        self, k: int, *, seed: int | str | bytes | Random | None = None, limits: Limits | None = None
    ) -> list[Any]:
        """`k` distinct words in random order, exactly uniform. More than there are raises `InputError`."""
        from scatfact.wordset.sampling import distinct_ranks

        k = as_count("k", k)
        if k > self.size:
            raise InputError(f"cannot sample {rounded(k)} distinct words from {rounded(self.size)}")
        return self._select(distinct_ranks(self.size, k, seed), k, start_budget(limits))

    def _fits(self, other: WordSet) -> bool:
        return self.length == other.length and self._codec.kind is other._codec.kind

    def _aligned(self, other: WordSet, budget: Budget) -> tuple[Automaton, Automaton, Codec]:
        codec = self._codec.joined(other._codec)
        return self._recoded(codec, budget), other._recoded(codec, budget), codec

    def _combine(
        self, words: Iterable[Any], limits: Limits | None, *, mine: bool, theirs: bool, shared: bool
    ) -> WordSet:
        budget = start_budget(limits)
        if not isinstance(words, WordSet):
            words = WordSet._listed(
                as_word_list(words if theirs else filter(self.__contains__, words)), budget
            )
        if self and words and self._fits(words):
            a, b, codec = self._aligned(words, budget)
            return WordSet._of(_kernel.combine(budget, a, b, mine, theirs, shared), codec)
        if self and words and theirs:
            first, second = brief(next(iter(self))), brief(next(iter(words)))
            raise InputError(f"the words of a set must have one length and type, unlike {first} and {second}")
        return words if theirs and words else self if mine else WordSet()

    def intersection(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet:
        """`self & other`, within limits."""
        return self._combine(other, limits, mine=False, theirs=False, shared=True)

    def union(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet:
        """`self | other`, within limits. Words of different lengths raise `InputError`."""
        return self._combine(other, limits, mine=True, theirs=True, shared=True)

    def difference(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet:
        """`self - other`, within limits."""
        return self._combine(other, limits, mine=True, theirs=False, shared=False)

    def symmetric_difference(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet:
        """`self ^ other`, within limits. Words of different lengths raise `InputError`."""
        return self._combine(other, limits, mine=True, theirs=True, shared=False)

    def isdisjoint(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        return not self.intersection(other, limits=limits)

    def issubset(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        """`self <= other`, within limits."""
        return not self.difference(other, limits=limits)

    def issuperset(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        """`self >= other`, within limits."""
        if isinstance(other, WordSet):
            return other.issubset(self, limits=limits)
        return all(word in self for word in other)

    def __and__(self, other: Set[Any]) -> WordSet:
        return self.intersection(other) if isinstance(other, Set) else NotImplemented

    def __or__(self, other: Set[Any]) -> WordSet:
        return self.union(other) if isinstance(other, Set) else NotImplemented

    def __sub__(self, other: Set[Any]) -> WordSet:
        return self.difference(other) if isinstance(other, Set) else NotImplemented

    def __xor__(self, other: Set[Any]) -> WordSet:
        return self.symmetric_difference(other) if isinstance(other, Set) else NotImplemented

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__  # type: ignore[assignment]

    def __rsub__(self, other: Set[Any]) -> Set[Any]:
        return {word for word in other if word not in self} if isinstance(other, Set) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Set):
            return NotImplemented
        if self.size != _size(other):
            return False
        if not isinstance(other, WordSet) or not self:
            return self.issuperset(other)
        return self._fits(other) and Automaton.equals(*self._aligned(other, start_budget(None))[:2])

    def __le__(self, other: Set[Any]) -> bool:
        return (
            self.size <= _size(other) and self.issubset(other) if isinstance(other, Set) else NotImplemented
        )

    def __ge__(self, other: Set[Any]) -> bool:
        return (
            self.size >= _size(other) and self.issuperset(other) if isinstance(other, Set) else NotImplemented
        )

    def __lt__(self, other: Set[Any]) -> bool:
        return self.size < _size(other) and self.issubset(other) if isinstance(other, Set) else NotImplemented

    def __gt__(self, other: Set[Any]) -> bool:
        return (
            self.size > _size(other) and self.issuperset(other) if isinstance(other, Set) else NotImplemented
        )

    def __hash__(self) -> int:
        """That of the equal `frozenset`, as far as listing is quick."""
        if self.size * self.length <= _HASHED_LETTERS:
            return hash(frozenset(self))
        return hash((self.size, self.length, self.states))

    def __repr__(self) -> str:
        from scatfact.wordset.export import summary_line

        return summary_line(self, self.size, self.length)

    def _repr_html_(self) -> str:
        from scatfact.wordset.export import summary_html

        return summary_html(self, self.size, self.length, self.states)

    def to_att(self, *, limits: Limits | None = None) -> str:
        """The minimal automaton as AT&T text, which foma reads with `read att`."""
        from scatfact.wordset.export import att_text

        return att_text(self._automaton, self._codec, start_budget(limits))

    def to_dot(self, *, limits: Limits | None = None) -> str:
        """The minimal automaton as a Graphviz graph."""
        from scatfact.wordset.export import dot_text

        return dot_text(self._automaton, self._codec, start_budget(limits))

    def __reduce__(self) -> tuple[Any, ...]:
        from scatfact.wordset.pickling import pack

        return _restore, pack(self._automaton, self._codec)

    def __copy__(self) -> WordSet:
        return self


def _size(words: Set[Any]) -> int:
    return words.size if isinstance(words, WordSet) else len(words)


def _restore(*stored: object) -> WordSet:
    """Stored pickles name this function, so it must keep its name and its module."""
    from scatfact.wordset.pickling import unpack

    budget = start_budget(None)
    words = WordSet._of(*unpack(stored, budget))
    codec = words._codec.joined(words._codec)  # letters with no natural order may sort otherwise now
    return WordSet._of(words._recoded(codec, budget), codec)
