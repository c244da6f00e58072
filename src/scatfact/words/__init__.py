"""Words in, integers out: the one place where letters become the kernel's 32-bit codes, and back."""

from __future__ import annotations

import operator
import sys
from array import array
from codecs import utf_32_le_decode, utf_32_le_encode
from collections import UserString
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain, pairwise
from numbers import Real
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, TypeVar

from scatfact._kernel import Budget
from scatfact.errors import InputError, remark
from scatfact.limits import collected, start_budget

Word: TypeAlias = str | bytes | tuple[Any, ...]
WordLike: TypeAlias = Collection[Any]
if TYPE_CHECKING:  # with a default, a bare `WordSet` is still a valid annotation
    import typing_extensions

    W = typing_extensions.TypeVar("W", bound=Word, covariant=True, default=Any)
else:
    W = TypeVar("W", bound=Word, covariant=True)
Letter = TypeVar("Letter")
CODE_BYTES = 4
_LETTERS_PER_BATCH = 2**16


def as_word(word: WordLike) -> Word:
    """Any sequence of hashable letters as a `str`, `bytes` or `tuple`."""
    if isinstance(word, str | bytes):
        return word
    if isinstance(word, bytearray):
        return bytes(word)
    try:
        if type(word) not in (tuple, list):
            # The fields of a `Record` are no letters.
            if hasattr(word, "qualities") and hasattr(word, "word"):
                return as_word(word.word)
            _refuse_collection(word)
        letters = tuple(word.tolist() if hasattr(word, "tolist") else word)
    except TypeError:
        raise _no_word(word) from None
    try:
        hash(letters)
    except TypeError as error:
        raise InputError(f"the letters of a word must be hashable: {error}") from None
    return letters


def _refuse_collection(word: WordLike) -> None:
    """Its words would pass for letters."""
    if isinstance(word, Set) and hasattr(word, "states"):
        raise InputError("this call takes a single word here, not a WordSet; pick one, as in s[0]")
    # Sage's sets are no `Set`. Those of letters serve as alphabets.
    if isinstance(word, Set) or (hasattr(word, "cardinality") and _is_foreign_word(next(iter(word), None))):
        raise _no_word(word, "; a call that takes a set of words needs it as WordSet(...)")
    if isinstance(word, Mapping):
        raise _no_word(word)
    len(word)  # an iterator may never end


def _no_word(value: object, advice: str = "") -> InputError:
    kind = type(value).__name__
    return InputError(f"a word must be a str, bytes or a sequence of letters, not {kind}{advice}")


def _is_foreign_word(value: object) -> bool:
    """Whether it is one of Biopython's sequences or Sage's words, which are known without importing them."""
    is_plain = isinstance(value, str | bytes | tuple)
    return not is_plain and (hasattr(value, "__bytes__") or hasattr(value, "is_subword_of"))


def retyped(word: Word, kind: type) -> Word | None:
    """The same letters as a `str`, `bytes` or tuple, or None if they do not fit that type.

    This is the one rule by which words of different types are compared.

    >>> retyped(("a", "b"), str), retyped("ab", tuple), retyped((1, 2), bytes), retyped((1, 2), str)
    ('ab', ('a', 'b'), b'\\x01\\x02', None)
    """
    if isinstance(word, kind):
        return word
    letters: Iterable[Any] = word
    if kind is str:
        return "".join(letters) if all(isinstance(c, str) and len(c) == 1 for c in set(word)) else None
    if kind is bytes:
        return bytes(iter(letters)) if all(isinstance(c, int) and 0 <= c < 256 for c in set(word)) else None
    return tuple(word)


def as_words(*words: WordLike) -> list[Word]:
    """A call's words in one type: that of the first if all letters fit it, and otherwise tuples."""
    plain = _of_one_type(words)
    for given, word in zip(words[1:], plain[1:], strict=True):
        if isinstance(word, tuple) and word and plain[0]:
            one_is_text = isinstance(given, str) != isinstance(words[0], str)
            if one_is_text or type(word[0]) is not type(plain[0][0]):
                _doubt_unrelated(set(plain[0]), set(word))
    return plain


def _doubt_unrelated(first: Set[Any], second: Set[Any]) -> None:
    """Warn if two words share no letter because their letters are of two types, or are words themselves."""
    if not first.isdisjoint(second):
        return
    texts = {str(letter): letter for letter in first}
    nested = [
        letter
        for letters, others in ((first, second), (second, first))
        for letter in letters
        if isinstance(letter, str | bytes | tuple) and not others.isdisjoint(letter)
    ]
    if nested:
        remark(
            f"the words share no letter, since {brief(min(nested, key=str))} in a list is one letter; "
            "a call that takes a set of words needs it as WordSet(...)"
        )
    elif alike := [letter for letter in second if str(letter) in texts]:
        letter = min(alike, key=str)
        remark(
            f"the words share no letter, since {brief(texts[str(letter)])} is not {brief(letter)}; "
            "give the letters of both one type"
        )


def _of_one_type(words: Iterable[WordLike]) -> list[Word]:
    plain = [as_word(word) for word in words]
    kinds = set(map(kind_of, plain))
    if len(kinds) <= 1:
        return plain
    if {str, bytes} <= {kind_of(word) for word in plain if word}:
        raise InputError("words of str and of bytes share no letter; encode or decode one of them")
    fitting = [same for word in plain if (same := retyped(word, kind_of(plain[0]))) is not None]
    return fitting if len(fitting) == len(plain) else [tuple(word) for word in plain]


def is_one_word(value: object) -> bool:
    """Whether its type says that it is a word, and no collection of words. A list may be either."""
    return isinstance(value, str | bytes | bytearray | UserString) or _is_foreign_word(value)


def as_collection(words: Iterable[WordLike]) -> Iterable[WordLike]:
    """Refuse a single word where several are expected: its letters would pass for words."""
    if is_one_word(words) or not isinstance(words, Iterable):
        raise InputError(f"expected a collection of words, such as a list, not {brief(words)}")
    return words


def as_word_list(words: Iterable[WordLike], budget: Budget | None = None) -> list[Word]:
    """Words of one type and one length."""
    listed: list[Any] = collected(as_collection(words), budget or start_budget(None))
    if set(map(type, listed)) != {str}:
        listed = _of_one_type(listed)
    if (odd := other_length(listed)) is not None:
        first, second = (f"{brief(word)} has {len(word)}" for word in (listed[0], listed[odd]))
        raise InputError(f"the words must have one length, but {first} letters and {second}")
    return listed


def other_length(words: Sequence[Word]) -> int | None:
    """The index of the first word that is not as long as the first of all."""
    if len(set(map(len, words))) <= 1:
        return None
    return next(index for index, word in enumerate(words) if len(word) != len(words[0]))


def kind_of(word: Word) -> type:
    return str if isinstance(word, str) else bytes if isinstance(word, bytes) else tuple


def word_like(model: Word, letters: Iterable[Any]) -> Word:
    """The letters as a word of the model's type."""
    if isinstance(model, str):
        return "".join(letters)
    return bytes(letters) if isinstance(model, bytes) else tuple(letters)


def as_count(name: str, value: SupportsIndex) -> int:
    try:
        count = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {type(value).__name__}") from None
    if count < 0:
        raise InputError(f"{name} must not be negative")
    return count


def as_kernel_count(name: str, value: SupportsIndex) -> int:
    """A count or length that the kernel can take. It answers all the larger ones alike."""
    return min(as_count(name, value), sys.maxsize)


def brief(word: object, width: int = 40) -> str:
    """The repr of a word, cut in the middle to fit a message."""
    if isinstance(word, str | bytes | tuple) and len(word) > 2 * width:
        word = word[:width] + word[-width:]  # type: ignore[operator]
    text = repr(word)
    return text if len(text) <= width else f"{text[: width - 13]}...{text[-10:]}"


def sorted_letters(letters: Iterable[Hashable]) -> list[Any]:
    """The distinct letters in their natural order.

    If they have none, they are grouped by type (numbers first, then by the type's name), and each group is
    in its natural order, or failing that in the order of its reprs.

    >>> sorted_letters(["b", 10, None, "a", 2.5])
    [2.5, 10, None, 'a', 'b']
    """
    distinct = list(dict.fromkeys(letters))
    if (ordered := _natural_order(distinct)) is not None:
        return ordered
    groups: dict[str, list[Any]] = {}
    for letter in distinct:
        groups.setdefault("" if isinstance(letter, Real) else type(letter).__qualname__, []).append(letter)
    return [
        c for name in sorted(groups) for c in _natural_order(groups[name]) or sorted(groups[name], key=repr)
    ]


def _natural_order(letters: list[Any]) -> list[Any] | None:
    try:
        ordered = sorted(letters)
        # Sets and NaN sort without an error, but into no definite order.
        return ordered if all(a < b for a, b in pairwise(ordered)) else None
    except (TypeError, ArithmeticError):
        return None


class Codec:
    """Turns words of one type into codes that sort as the letters do.

    A character's code is its code point and a byte's is its value. Other letters are numbered.
    """

    __slots__ = ("_codes", "kind", "letters")

    def __init__(self, kind: type, letters: Sequence[Any] = ()) -> None:
        self.kind = kind
        self.letters = tuple(letters)
        self._codes = {letter: code for code, letter in enumerate(self.letters)}

    @staticmethod
    def of(words: Sequence[Word]) -> Codec:
        """The codec for words of one type."""
        if not words or isinstance(words[0], str):
            return TEXT
        if isinstance(words[0], bytes):
            return BYTES
        return Codec(tuple, sorted_letters(chain.from_iterable(words)))

    def joined(self, other: Codec) -> Codec:
        """The codec for the letters of two codecs of one type."""
        return Codec.of([self.letters, other.letters]) if self.kind is tuple else self

    def encode(self, word: Word) -> bytes:
        """The codes of a word. A letter that the codec does not know raises `KeyError`."""
        if isinstance(word, tuple):
            return array("I", map(self._codes.__getitem__, word)).tobytes()
        return utf_32_le_encode(word if isinstance(word, str) else word.decode("latin-1"), "surrogatepass")[0]

    def encode_many(self, words: Iterable[Word]) -> bytes:
        """The codes of several words, end to end."""
        joined = tuple(chain.from_iterable(words)) if self.kind is tuple else self.kind().join(words)
        return self.encode(joined)

    def decode(self, codes: bytes) -> Word:
        if self.kind is str:
            return utf_32_le_decode(codes, "surrogatepass", True)[0]
        if self.kind is bytes:
            return codes[::CODE_BYTES]
        return tuple(map(self.letters.__getitem__, integers(codes)))

    def decode_many(self, codes: bytes, count: int) -> list[Word]:
        """Split the codes of `count` words of one length."""
        joined = self.decode(codes)
        if not joined:
            return [joined] * count
        length = len(joined) // count
        return [joined[start : start + length] for start in range(0, len(joined), length)]


TEXT = Codec(str)
BYTES = Codec(bytes)


def encode(*words: WordLike) -> tuple[Codec, list[bytes]]:
    """A codec for these words, and their codes."""
    codes = []
    for word in words:
        if type(word) is not str:
            plain = as_words(*words)
            codec = Codec.of(plain)
            return codec, [codec.encode(word) for word in plain]
        codes.append(utf_32_le_encode(word, "surrogatepass")[0])
    return TEXT, codes


def integers(codes: bytes) -> Sequence[int]:
    """The kernel's codes or positions as integers, without a copy."""
    return memoryview(codes).cast("I")


def batch_sizes(length: int) -> Iterator[int]:
    """How many words to fetch at a time when listing lazily: few at first, in case few are wanted."""
    size, largest = 1, _LETTERS_PER_BATCH // (length + 1) + 1
    while True:
        yield size
        size = min(4 * size, largest)
