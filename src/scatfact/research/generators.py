"""Words to try things on: all short words, all short pairs, and the fixed points of morphisms."""

# A str is also a sequence of letters, so the overloads overlap on purpose: the first that fits holds.
# mypy: disable-error-code="overload-overlap"
from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from itertools import islice
from typing import Any, TypeVar, overload

from scatfact.errors import InputError
from scatfact.limits import Limits, charge, start_budget, timed
from scatfact.words import Word, WordLike, as_count, as_word, as_words, brief, sorted_letters, word_like
from scatfact.words.numerals import counted

Text = TypeVar("Text", str, bytes)
_BYTES_PER_LETTER = 20  # in a growing list, and again in the word


@overload
def words(alphabet: Text, max_length: int, *, up_to_renaming: bool = False) -> Iterator[Text]: ...
@overload
def words(alphabet: WordLike, max_length: int, *, up_to_renaming: bool = False) -> Iterator[Any]: ...
def words(alphabet: WordLike, max_length: int, *, up_to_renaming: bool = False) -> Iterator[Any]:
    """All words of at most `max_length` letters from `alphabet`, lazily: shortest first, and then in order.

    >>> list(words("ab", 2))
    ['', 'a', 'b', 'aa', 'ab', 'ba', 'bb']
    >>> list(words("abc", 3, up_to_renaming=True))
    ['', 'a', 'aa', 'ab', 'aaa', 'aab', 'aba', 'abb', 'abc']

    Of words that differ only in the names of their letters, `up_to_renaming` gives the first: on k letters,
    about one word in k!. The words are `str` or `bytes` if the alphabet is, and otherwise tuples.
    """
    letters, lengths = letters_of(alphabet), range(as_count("max_length", max_length) + 1)
    return (w for length in lengths for w in words_of_length(letters, length, up_to_renaming))


@overload
def pairs(
    alphabet: Text, max_length: int, *, up_to_renaming: bool = False
) -> Iterator[tuple[Text, Text]]: ...
@overload
def pairs(
    alphabet: WordLike, max_length: int, *, up_to_renaming: bool = False
) -> Iterator[tuple[Any, Any]]: ...
def pairs(alphabet: WordLike, max_length: int, *, up_to_renaming: bool = False) -> Iterator[tuple[Any, Any]]:
    """Each w of `words`, with each u that embeds in it, lazily: the shortest u first, and then in order.

    >>> list(pairs("ab", 2, up_to_renaming=True))[-4:]
    [('ab', ''), ('ab', 'a'), ('ab', 'b'), ('ab', 'ab')]
    """
    letters = letters_of(alphabet)
    every_w = words(alphabet, max_length, up_to_renaming=up_to_renaming)
    return ((w, u) for w in every_w for u in subsequences(w, letters))


@overload
def fixed_point(morphism: Mapping[Any, Text], n: int, *, limits: Limits | None = None) -> Text: ...
@overload
def fixed_point(morphism: Mapping[Any, WordLike], n: int, *, limits: Limits | None = None) -> Any: ...
def fixed_point(morphism: Mapping[Any, WordLike], n: int, *, limits: Limits | None = None) -> Any:
    """The first n letters of the word that `morphism` leaves as it is, and that starts with its first key.

    >>> fixed_point({"a": "ab", "b": "ba"}, 16)  # Thue–Morse
    'abbabaabbaababba'
    >>> fixed_point({0: [0, 1], 1: [0]}, 8)  # Fibonacci
    (0, 1, 0, 0, 1, 0, 1, 0)

    `morphism` gives the image of each letter, which may be empty. The word is the limit of applying it to the
    first key again and again, so that key's image must start with it. `InputError` is raised if the word ends
    before n letters. The time is linear in n.
    """
    n, budget, images = as_count("n", n), start_budget(limits), _images(morphism)
    start, model = next(iter(images.items()))
    if not model or model[0] != start:
        raise InputError(
            f"no fixed point grows from the first key {brief(start)}: {brief(model)} must start with it"
        )
    charge(budget, n * _BYTES_PER_LETTER)
    word = list(model)
    for letter in timed(islice(word, 1, None), budget):  # the word spells its own continuation
        if len(word) >= n:
            break
        word += images[letter]
    if len(word) < n:
        raise InputError(
            f"the fixed point that grows from {brief(start)} has only {counted(len(word), 'letter')}"
        )
    del word[n:]
    return word_like(model, word)


def _images(morphism: Mapping[Any, WordLike]) -> dict[Any, Word]:
    if not isinstance(morphism, Mapping) or not morphism:
        raise InputError(f"a morphism is a dict such as {{'a': 'ab', 'b': 'ba'}}, not {brief(morphism)}")
    images = dict(zip(morphism, as_words(*morphism.values()), strict=True))
    for key, image in images.items():
        for letter in image:
            if letter not in images:
                raise InputError(
                    f"the morphism lacks the key {brief(letter)}, a letter of the image of {brief(key)}"
                )
    return images


def letters_of(alphabet: WordLike) -> list[Word]:
    """The letters in order, each as a word of the alphabet's type."""
    if not isinstance(alphabet, Collection):
        raise InputError(f"the alphabet must be its letters, such as 'ab', not {type(alphabet).__name__}")
    model = as_word(list(alphabet) if isinstance(alphabet, Set) else alphabet)
    if not model:
        raise InputError("the alphabet must have at least one letter")
    return [word_like(model, [letter]) for letter in sorted_letters(model)]


def words_of_length(letters: Sequence[Any], length: int, up_to_renaming: bool) -> Iterator[Any]:
    """In order. Up to renaming, a letter appears only after all the smaller ones have."""
    stack = [(letters[0][:0], 1 if up_to_renaming else len(letters))]
    while stack:
        prefix, allowed = stack.pop()
        if len(prefix) == length:
            yield prefix
        else:
            ranks = reversed(range(min(allowed, len(letters))))
            stack += [(prefix + letters[rank], max(allowed, rank + 2)) for rank in ranks]


def subsequences(w: Any, letters: Sequence[Word]) -> Iterator[Word]:
    """Each once, by its leftmost embedding: shortest first, then in order."""
    after: dict[Word, int] = {}
    steps: list[list[tuple[Word, int]]] = [[] for _ in range(len(w) + 1)]
    for start in reversed(range(len(w))):
        after[w[start : start + 1]] = start + 1
        steps[start] = [(letter, after[letter]) for letter in letters if letter in after]
    level = [(w[:0], 0)]
    while level:
        for u, _ in level:
            yield u
        level = [(u + letter, end) for u, start in level for letter, end in steps[start]]
