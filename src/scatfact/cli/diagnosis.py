"""Why there is no answer, and what the user may have meant."""

from __future__ import annotations

import re
from functools import cache

from scatfact.formats.events import NUMBERS
from scatfact.formats.notation import Notation
from scatfact.occurrences import contains, embedded_prefix
from scatfact.words import Word, brief
from scatfact.words.numerals import counted


def why_not_embedded(w: Word, u: Word, notation: Notation | None = None, *, name: str = "U") -> str:
    """Name the first letter of `u` that has no place in `w`."""
    done = embedded_prefix(w, u)
    reason = f"{name} does not embed in W: its letter {done + 1}, {brief(u[done])}, does not occur in W"
    if contains(w, u[done : done + 1]):
        reason += " after its first letter" if done == 1 else f" after its first {done:,} letters"
    if not w:
        reason += ", which is empty"
    elif name == "U" and contains(u, w):
        reason += "\nW does embed in U: the long word comes first, so try swapping the two."
    if contains(_folded(w), _folded(u)):
        reason += f"\n{name} does embed if case is ignored, but upper and lower case are different letters."
    if notation and (advice := mask_advice(w, u, notation, name=name)):
        reason += f"\n{advice}"
    return reason


def mask_advice(w: Word, u: Word, notation: Notation, *, name: str = "U") -> str:
    """What --mask-numbers would do for a job that does not embed in a log, or "" if nothing."""
    numbers = re.compile(NUMBERS)
    if not notation.is_log or numbers in notation.events.masks:
        return ""
    masked = cache(notation.events._replace(key=None, masks=(numbers,)).letter_of_typed)
    masked_w, masked_u = (tuple(map(masked, map(str, word))) for word in (w, u))
    if not any(masked_u):  # lines of which nothing is left are all alike
        return ""
    if contains(masked_w, masked_u):
        return f"{name} does embed with --mask-numbers, which leaves out times, ids and other numbers."
    if (found := _occurring(masked_w, masked_u)) > _occurring(w, u):
        return f"With --mask-numbers, {found:,} of the {counted(len(u), 'letter')} of {name} occur in W."
    return ""


def _occurring(w: Word, u: Word) -> int:
    return sum(map(set(w).__contains__, u))


def best_found(word: Word, multiplicity: int, notation: Notation) -> str:
    """What a search for the most frequent complement had when it was stopped."""
    ways = counted(multiplicity, "embedding")
    return f"the best complement found, not proved best, is left by {ways}: {notation.write(word)}"


def _folded(word: Word) -> list[str]:
    return [str(letter).casefold() for letter in word]
