"""Why there is no answer, and what the user may have meant."""

from __future__ import annotations

from scatfact.formats.notation import Notation
from scatfact.occurrences import contains, embedded_prefix
from scatfact.words import Word, brief
from scatfact.words.numerals import counted


def why_not_embedded(w: Word, u: Word, *, name: str = "U") -> str:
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
    return reason


def best_found(word: Word, multiplicity: int, notation: Notation) -> str:
    """What a search for the most frequent complement had when it was stopped."""
    ways = counted(multiplicity, "embedding")
    return f"the best complement found, not proved best, is left by {ways}: {notation.write(word)}"


def _folded(word: Word) -> list[str]:
    return [str(letter).casefold() for letter in word]
