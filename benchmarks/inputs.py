"""The words that the benchmarks use."""

from __future__ import annotations

import re
from collections.abc import Sequence
from random import Random
from typing import Any

Pair = tuple[Sequence[Any], Sequence[Any]]

BINARY, SKEWED, DNA, PROTEIN = "ab", "aaaaab", "ACGT", "ACDEFGHIKLMNPQRSTVWY"


def with_factor(w: Sequence[Any], length: int, seed: int = 1) -> Pair:
    """w and a random subsequence of it."""
    letters = [w[position] for position in sorted(Random(seed).sample(range(len(w)), length))]
    return w, "".join(letters) if isinstance(w, str) else letters


def random_word(alphabet: str, length: int, seed: int = 1) -> str:
    return "".join(Random(seed).choices(alphabet, k=length))


def random_pair(alphabet: str, length: int, factor_length: int, seed: int = 1) -> Pair:
    return with_factor(random_word(alphabet, length, -seed - 2**32), factor_length, seed)


def thue_morse(length: int) -> str:
    return "".join("ab"[number.bit_count() % 2] for number in range(length))


def fibonacci(length: int) -> str:
    shorter, word = "a", "ab"
    while len(word) < length:
        shorter, word = word, word + shorter
    return word[:length]


def english_words(count: int) -> list[str]:
    """Prose that every Python has: the language reference's chapter on the execution model, and so on."""
    from pydoc_data.topics import topics

    chapters = dict.fromkeys(["execmodel", "objects", "types", "specialnames", *sorted(topics)])
    text = " ".join(topics[name] for name in chapters)
    return re.findall("[a-z]+", text.lower())[:count]


def english_letters(count: int) -> str:
    return " ".join(english_words(count))[:count]
