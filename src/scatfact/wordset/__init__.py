"""Sets of words of any size."""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError
from scatfact.limits import Limits, start_budget, timed
from scatfact.words import (
    Codec,
    Letter,
    W,
    WordLike,
    as_count,
    as_word_list,
    brief,
    kind_of,
)
from scatfact.words.numerals import rounded
from scatfact.wordset.coded import CodedSet

if TYPE_CHECKING:
    from random import Random

_HASHED_LETTERS = 2**20


class WordSet(Set[W]):
    """An immutable set of words of one length, held as its minimal automaton and listed only on request.

    It acts as a `frozenset` does and compares with built-in sets. It is also ordered, like a sorted list.

    >>> s = WordSet(["ba", "ab", "bb", "ab"])
    >>> s.size, s[0], s.index("bb"), "ba" in s
    (3, 'ab', 2, True)
    >>> s - {"bb"}
    WordSet({'ab', 'ba'})

    Iteration is lazy and in order, also with `reversed`. `s[k]` is the word of rank k, for k of any size or
    sign, and `s[a:b]` a list of words. The operators `&`, `|`, `-`, `^` and the comparisons work on the
    automata, without listing; the methods of the same meaning take any iterable of words, and `limits`.

    Words of different lengths raise `InputError`. `in`, `index`, the operators and their methods compare
    words by their letters, whatever holds them, and a result has the type of the left set's words. Only `==`
    tells `"ab"` from `("a", "b")`, as Python does.
    """

    __slots__ = ("_coded",)
    _coded: CodedSet

    @overload
    def __new__(cls, words: Iterable[str], *, limits: Limits | None = None) -> WordSet[str]: ...  # type: ignore[overload-overlap]
    @overload
    def __new__(  # type: ignore[overload-overlap]
        cls, words: Iterable[bytes | bytearray], *, limits: Limits | None = None
    ) -> WordSet[bytes]: ...
    @overload
    def __new__(
        cls, words: Iterable[Sequence[Letter]], *, limits: Limits | None = None
    ) -> WordSet[tuple[Letter, ...]]: ...
    @overload
    def __new__(cls, words: Iterable[WordLike] = (), *, limits: Limits | None = None) -> WordSet[Any]: ...
    def __new__(cls, words: Iterable[WordLike] = (), *, limits: Limits | None = None) -> WordSet[Any]:
        made = object.__new__(cls)
        made._coded = to_kernel(words) if isinstance(words, WordSet) else _listed(words, start_budget(limits))
        return made

    @staticmethod
    def from_att(
        text: str | bytes, length: SupportsIndex | None = None, *, limits: Limits | None = None
    ) -> WordSet[Any]:
        """The words of one length that an acceptor in AT&T text accepts: ours, foma's or OpenFst's.

        >>> WordSet.from_att(WordSet(["ab", "ba"]).to_att())
        WordSet({'ab', 'ba'})

        `length` may be left out if there is only one. The words are `str` if every symbol is one character,
        and otherwise tuples of `str`. Weights are left out with a warning. A transducer or a damaged text
        raises `InputError`.
        """
        from scatfact.wordset.att import read_att

        return read_att(text, length, limits=limits)

    @property
    def size(self) -> int:
        """The exact number of words. Unlike `len`, it has no upper bound."""
        return self._coded.automaton.size

    @property
    def length(self) -> int:
        """The length of each word; 0 if there is none."""
        return self._coded.automaton.length

    @property
    def states(self) -> int:
        """The number of states of the minimal automaton, with no dead state."""
        return self._coded.automaton.states

    @property
    def alphabet(self) -> tuple[Any, ...]:
        """The letters that occur, in order."""
        return tuple(self._coded.letters(start_budget(None)))

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise OverflowError(f"the set has {rounded(self.size)} words, too many for len(); use .size")
        return self.size

    def __bool__(self) -> bool:
        return self.states > 0

    def __contains__(self, word: object) -> bool:
        return self._coded.member_codes(word) is not None

    def __iter__(self) -> Iterator[W]:
        return self._coded.words()

    def __reversed__(self) -> Iterator[W]:
        return self._coded.words(reverse=True)

    @overload
    def __getitem__(self, rank: slice) -> list[W]: ...
    @overload
    def __getitem__(self, rank: SupportsIndex) -> W: ...
    def __getitem__(self, rank: SupportsIndex | slice) -> Any:
        """The word of this rank in lexicographic order, or a list of words for a slice."""
        size = self.size
        if isinstance(rank, slice):
            ranks = range(size)[rank]
            count = ranks.index(ranks[-1]) + 1 if ranks else 0  # len() would overflow
            return self._coded.select(ranks, count, start_budget(None))
        if not -size <= operator.index(rank) < size:
            raise IndexError(f"the rank is out of range: the set has {rounded(size)} words")
        return self._coded.select([operator.index(rank) % size], 1, start_budget(None))[0]

    def index(self, word: WordLike, *, limits: Limits | None = None) -> int:
        """How many words come before this one. A word that is not in the set raises `InputError`."""
        if (codes := self._coded.member_codes(word)) is None:
            raise InputError(f"{brief(word)} is not in the set")
        budget = start_budget(limits)
        return self._coded.ranker(budget).rank(budget, codes)

    def sample(
        self, k: int, *, seed: int | str | bytes | Random | None = None, limits: Limits | None = None
    ) -> list[W]:
        """`k` distinct words in random order, exactly uniform. More than there are raises `InputError`."""
        from scatfact.wordset.sampling import distinct_ranks

        k = as_count("k", k)
        if k > self.size:
            raise InputError(f"cannot sample {rounded(k)} distinct words from {rounded(self.size)}")
        return self._coded.select(distinct_ranks(self.size, k, seed), k, start_budget(limits))

    def _combine(
        self, words: Iterable[Any], limits: Limits | None, *, mine: bool, theirs: bool, shared: bool
    ) -> WordSet[W]:
        budget = start_budget(limits)
        if not isinstance(words, WordSet):
            listed = _listed(words if theirs else self._coded.members(words, budget), budget)
            words = from_kernel(listed.automaton, listed.codec)
        if self and words and self.length == words.length:
            a, b, codec = self._coded.aligned(words._coded, budget)
            combined = CodedSet(_kernel.combine(budget, a, b, mine, theirs, shared), codec)
            if result := combined.retyped(self._coded.codec.kind, budget):
                return from_kernel(result.automaton, result.codec)
        if self and words and theirs:
            first, second = brief(next(iter(self))), brief(next(iter(words)))
            raise InputError(f"the words of a set must have one length and type, unlike {first} and {second}")
        return words if theirs and words else self if mine else WordSet()

    def intersection(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet[W]:
        """`self & other`, within limits."""
        return self._combine(other, limits, mine=False, theirs=False, shared=True)

    def union(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet[W]:
        """`self | other`, within limits. Words of different lengths raise `InputError`."""
        return self._combine(other, limits, mine=True, theirs=True, shared=True)

    def difference(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet[W]:
        """`self - other`, within limits."""
        return self._combine(other, limits, mine=True, theirs=False, shared=False)

    def symmetric_difference(self, other: Iterable[Any], *, limits: Limits | None = None) -> WordSet[W]:
        """`self ^ other`, within limits. Words of different lengths raise `InputError`."""
        return self._combine(other, limits, mine=True, theirs=True, shared=False)

    def isdisjoint(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        """Whether `self & other` is empty, within limits."""
        return not self.intersection(other, limits=limits)

    def issubset(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        """`self <= other`, within limits."""
        return not self.difference(other, limits=limits)

    def issuperset(self, other: Iterable[Any], *, limits: Limits | None = None) -> bool:
        """`self >= other`, within limits."""
        if isinstance(other, WordSet):
            return other.issubset(self, limits=limits)
        return all(word in self for word in timed(other, start_budget(limits)))

    def __and__(self, other: Set[Any]) -> WordSet[W]:
        return self.intersection(other) if isinstance(other, Set) else NotImplemented

    def __or__(self, other: Set[Any]) -> WordSet[W]:
        return self.union(other) if isinstance(other, Set) else NotImplemented

    def __sub__(self, other: Set[Any]) -> WordSet[W]:
        return self.difference(other) if isinstance(other, Set) else NotImplemented

    def __xor__(self, other: Set[Any]) -> WordSet[W]:
        return self.symmetric_difference(other) if isinstance(other, Set) else NotImplemented

    def __rand__(self, other: Set[Any]) -> WordSet[Any]:
        return self._in_type_of(other, self.__and__(other))

    def __ror__(self, other: Set[Any]) -> WordSet[Any]:
        return self._in_type_of(other, self).__or__(other)

    def __rxor__(self, other: Set[Any]) -> WordSet[Any]:  # type: ignore[override]
        return self._in_type_of(other, self).__xor__(other)

    @staticmethod
    def _in_type_of(left: object, words: WordSet[Any]) -> WordSet[Any]:
        """The words in the type of a built-in set's, if those have one type and the letters fit it."""
        kinds = set(map(type, left)) if isinstance(left, Set) else set()
        if not words or kinds not in ({str}, {bytes}, {tuple}):
            return words
        coded = words._coded.retyped(kinds.pop(), start_budget(None))
        return from_kernel(coded.automaton, coded.codec) if coded else words

    def __rsub__(self, other: Set[Any]) -> Set[Any]:
        return {word for word in other if word not in self} if isinstance(other, Set) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Set):
            return NotImplemented
        if self.size != _size(other):
            return False
        # Equal sets must hash alike, so "ab" is not ("a", "b") here.
        coded = self._coded
        if not isinstance(other, WordSet) or not self:
            if any(isinstance(v, str | bytes | tuple) and kind_of(v) is not coded.codec.kind for v in other):
                return False
            return len(set(map(coded.member_codes, other)) - {None}) == self.size
        if (self.length, coded.codec.kind) != (other.length, other._coded.codec.kind):
            return False
        return Automaton.equals(*coded.aligned(other._coded, start_budget(None))[:2])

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
        from scatfact.wordset.preview import summary_line

        return summary_line(self, self.size, self.length)

    def _repr_html_(self) -> str:
        from scatfact.wordset.preview import summary_html

        return summary_html(self, self.size, self.length, self.states)

    def to_att(self, *, limits: Limits | None = None) -> str:
        """The minimal automaton as AT&T text, which foma reads with `read att`."""
        from scatfact.wordset.export import att_text

        return att_text(self._coded.automaton, self._coded.codec, start_budget(limits))

    def to_dot(self, *, limits: Limits | None = None) -> str:
        """The minimal automaton as a Graphviz graph."""
        from scatfact.wordset.export import dot_text

        return dot_text(self._coded.automaton, self._coded.codec, start_budget(limits))

    def __reduce__(self) -> tuple[Any, ...]:
        from scatfact.wordset.pickling import pack

        return _restore, pack(self._coded.automaton, self._coded.codec)

    def __copy__(self) -> WordSet[W]:
        return self


def from_kernel(automaton: Automaton, codec: Codec) -> WordSet[Any]:
    """The set that the kernel has built."""
    words = object.__new__(WordSet)
    words._coded = CodedSet(automaton, codec)
    return words


def to_kernel(words: WordSet[Any]) -> CodedSet:
    """What the kernel needs of a set."""
    return words._coded


def _listed(words: Iterable[WordLike], budget: Budget) -> CodedSet:
    return CodedSet.of_words(as_word_list(words, budget), budget)


def _size(words: Set[Any]) -> int:
    return words.size if isinstance(words, WordSet) else len(words)


def _restore(*stored: object) -> WordSet:
    """Stored pickles name this function, so it must keep its name and its module."""
    from scatfact.wordset.pickling import unpack

    budget = start_budget(None)
    words = CodedSet(*unpack(stored, budget))
    codec = words.codec.joined(words.codec)  # letters with no natural order may sort otherwise now
    return from_kernel(words.recoded(codec, budget), codec)
