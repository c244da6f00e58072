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


def kinds_of_pairs() -> dict[str, Pair]:
    """Inputs for each method of counting and building, and for the borders between them."""
    dna = random_word(DNA, 5000)
    return {
        "DNA, tiny": random_pair(DNA, 30, 6),
        "DNA, short": random_pair(DNA, 300, 30),
        "DNA": random_pair(DNA, 9000, 900),
        "DNA, long": random_pair(DNA, 20_000, 2000),
        "DNA, short u": random_pair(DNA, 10_000, 5),
        "DNA, a third deleted": random_pair(DNA, 6000, 1800),
        "DNA, nearly all deleted": random_pair(DNA, 10_000, 9000),
        "DNA less its end": (dna, dna[-500:]),
        "20 letters": random_pair(PROTEIN, 10_000, 200),
        "20 letters, long": random_pair(PROTEIN, 32_000, 640),
        "3 letters": random_pair("abc", 4000, 600),
        "binary": random_pair(BINARY, 3000, 1000),
        "binary, half deleted": random_pair(BINARY, 3000, 1500),
        "binary, short u": random_pair(BINARY, 10_000, 5),
        "five a to one b": random_pair(SKEWED, 1000, 333),
        "English by letter": with_factor(english_letters(50_000), 2500),
        "English by word": with_factor(english_words(40_000), 2000),
        "periodic": ("ab" * 500, "ab" * 166),
        "two periods": ("aab" * 300, "ab" * 150),
        "Fibonacci": (fibonacci(600), fibonacci(200)),
        "Thue–Morse": (thue_morse(430), thue_morse(140)),
    }
