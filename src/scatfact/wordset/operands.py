"""Arguments that may each be a word or a set, on their way to the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.words import Codec, Word, WordLike, as_word, encode
from scatfact.wordset import WordSet, to_kernel

WordOrSet: TypeAlias = WordLike | WordSet[Any]


def is_set(operand: object) -> bool:
    """As `isinstance`, without the look-up of an abstract class, which a call on short words would notice."""
    return type(operand) is not str and isinstance(operand, WordSet)


def word_if_single(operand: WordOrSet) -> WordOrSet:
    """A set of one word as that word, for which the rules are quicker."""
    return next(iter(operand)) if isinstance(operand, WordSet) and operand.size == 1 else operand


def letters_of(operand: WordOrSet, budget: Budget) -> Word:
    """A word of the operand's type that has all its letters."""
    return to_kernel(operand).letters(budget) if isinstance(operand, WordSet) else as_word(operand)


def as_automata(
    operands: Sequence[WordOrSet], budget: Budget, alphabet: Word | None = None
) -> tuple[Codec, list[Automaton]]:
    """A codec for the letters of all operands and of the alphabet, and the automaton of each operand."""
    letters = [letters_of(operand, budget) for operand in operands]
    codec, codes = encode(*letters, *[] if alphabet is None else [alphabet])
    return codec, [
        to_kernel(operand).recoded(codec, budget)
        if isinstance(operand, WordSet)
        else _kernel.from_words(budget, word, 1)
        for operand, word in zip(operands, codes, strict=False)
    ]
