"""Shortening several like texts so that they can still be told apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from rich.cells import cell_len, set_cell_size

from scatfact.words.lettering import shortened

_CUT = "..."


def excerpts(words: Sequence[Sequence[str]], gap: str, width: int) -> list[str] | None:
    """Different words in `width` columns each, cut at the same places and around where they differ.

    It is `None` if they part at too many places to show all.

    >>> excerpts(["the red fox ran home", "the red fox can home"], "", 13)
    ['...ox ran ...', '...ox can ...']
    """
    forks = {_first_difference(*pair) for pair in pairwise(sorted(words, key=list))}
    if not forks:
        return [shortened(gap.join(word), width) for word in words]
    shown = _widened(words, forks, gap, width)
    return None if shown is None else [_written(word, shown, gap) for word in words]


def departures(words: Sequence[Sequence[str]], gap: str, width: int) -> list[str]:
    """Each word from the letter at which it parts from the earlier word that starts most like it.

    >>> departures(["abcd", "abdc"], "", 30)
    ['abcd', 'unlike #1 from 3: dc']
    """
    texts = [shortened(gap.join(word), width) for word in words[:1]]
    for rank, word in enumerate(words[1:], 1):
        forks = [_first_difference(word, earlier) for earlier in words[:rank]]
        fork = max(forks)
        text = f"unlike #{forks.index(fork) + 1} from {fork + 1:,}: {gap.join(word[fork : fork + width])}"
        texts.append(text if cell_len(text) <= width else set_cell_size(text, width - len(_CUT)) + _CUT)
    return texts


def _first_difference(first: Sequence[str], second: Sequence[str]) -> int:
    differences = (place for place, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def _widened(words: Sequence[Sequence[str]], shown: set[int], gap: str, width: int) -> set[int] | None:
    """These places, if they fit, and as many of their neighbours as do, differing ones first."""

    def fits(places: set[int]) -> bool:
        return all(cell_len(_written(word, places, gap)) <= width for word in words)

    def agree(place: int) -> bool:
        return len({tuple(word[place : place + 1]) for word in words}) == 1

    if not fits(shown):
        return None
    forks, length = set(shown), max(map(len, words))
    while True:
        neighbours = {
            near for place in shown for near in (place - 1, place + 1) if 0 <= near < length
        } - shown
        best = sorted(
            neighbours, key=lambda near: (agree(near), min(abs(near - fork) for fork in forks), near)
        )
        if (added := next((near for near in best if fits(shown | {near})), None)) is None:
            return shown
        shown = shown | {added}


def _written(word: Sequence[str], shown: Iterable[int], gap: str) -> str:
    parts, end = [], 0
    for place in sorted(place for place in shown if place < len(word)):
        parts += [_CUT] * (place > end) + [word[place]]
        end = place + 1
    return gap.join(parts + [_CUT] * (end < len(word)))


def distinct_labels(labels: Mapping[Any, str], width: int) -> dict[Any, str]:
    """Labels cut to `width` columns: in the middle, unless that would make two of them alike."""
    short = {letter: shortened(label, width) for letter, label in labels.items()}
    alike = defaultdict(list)
    for letter, label in short.items():
        alike[label].append(letter)
    for letters in alike.values():
        if len(letters) > 1:
            cut = excerpts([labels[letter] for letter in letters], "", width)
            numbered = (f"{shortened(labels[c], width - 5)} ({n})" for n, c in enumerate(letters, 1))
            short.update(zip(letters, cut or numbered, strict=True))
    return short
