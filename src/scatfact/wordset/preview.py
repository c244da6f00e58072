"""A set as a prompt and a notebook show it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, islice

from scatfact.words import Word, brief, word_like
from scatfact.words.numerals import amount

_ROWS = 10
_WIDTH = 100


def summary_line(words: Iterable[Word], size: int, length: int) -> str:
    first = [brief(word) for word in islice(words, 6)]
    whole = f"WordSet({{{', '.join(first)}}})" if size else "WordSet()"
    if size == len(first) and len(whole) <= _WIDTH and "..." not in whole:
        return whole
    shown = ", ".join(first[: 3 if length < 16 else 1] + ["..."] * (size > 1))
    return f"<WordSet of {_headline(size, length)}: {shown}>"


def summary_html(words: Iterable[Word], size: int, length: int, states: int) -> str:
    from html import escape

    listing = escape("\n".join(_rows(list(islice(words, _ROWS))) + ["..."] * (size > _ROWS)))
    # Notebooks typeset $...$ everywhere but in <pre>.
    return f"<p><b>WordSet</b> of {_headline(size, length)}, in {states:,} states</p><pre>{listing}</pre>"


def _headline(size: int, length: int) -> str:
    return f"{amount(size, 'word')} of length {length:,}"


def _rows(words: Sequence[Word]) -> list[str]:
    """The words' reprs, or if those are too long, the parts in which the words differ."""
    from scatfact.words.excerpts import departures, distinct_labels, excerpts
    from scatfact.words.lettering import Lettering

    if all(len(word) <= _WIDTH and len(repr(word)) <= _WIDTH for word in words):
        return list(map(repr, words))
    lettering = Lettering(word_like(words[0], chain(*words)))
    labels = distinct_labels(lettering.labels, _WIDTH // 4)
    spelled, gap = [[labels[letter] for letter in word] for word in words], lettering.separator
    return excerpts(spelled, gap, _WIDTH) or departures(spelled, gap, _WIDTH)
