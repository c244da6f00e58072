"""What the toolbox can say of one word at little cost, gathered."""

from __future__ import annotations

from itertools import islice
from typing import Any

from scatfact.arches import alpha_beta_factorization, arch_factorization, with_alphabet
from scatfact.errors import LimitError
from scatfact.factors import shortest_absent
from scatfact.limits import Limits, capped, charge, start_budget
from scatfact.repetitions import condense, find_square, has_letter_square
from scatfact.shuffle_squares import is_shuffle_square
from scatfact.words import Word

_SEARCH_SECONDS = 1.0  # for the one question that is NP-complete
_BYTES_PER_WORD, _BYTES_PER_LETTER = 100, 16  # in the list, and again as text


def describe(w: Word, alphabet: Word | None, most_absent: int, limits: Limits) -> dict[str, Any]:
    """The facts by name, with the first `most_absent` shortest absent words. An undecided one is None."""
    w, alphabet = with_alphabet(w, alphabet)
    absent = shortest_absent(w, alphabet, limits=limits)
    count = min(most_absent, absent.size)
    charge(start_budget(limits), count * (_BYTES_PER_WORD + _BYTES_PER_LETTER * absent.length))
    shown = list(islice(absent, count))
    arches, overlaps = arch_factorization(w, alphabet), alpha_beta_factorization(w, alphabet)
    square = find_square(w, limits=limits)
    return {
        "length": len(w),
        "alphabet": alphabet,
        "universality_index": len(arches.arches),
        "arches": arches.arches,
        "rest": arches.rest,
        "modus": arches.modus,
        "alphas": overlaps.alphas,
        "betas": overlaps.betas,
        "shortest_absent": {"size": absent.size, "words": shown, "truncated": count < absent.size},
        "condensed": condense(w),
        "has_letter_square": has_letter_square(w),
        "is_square_free": square is None,
        "square": square and {"start": square[0], "period": square[1]},
        "is_shuffle_square": _is_shuffle_square_if_quick(w, limits),
    }


def _is_shuffle_square_if_quick(w: Word, limits: Limits) -> bool | None:
    try:
        return is_shuffle_square(w, limits=capped(limits, _SEARCH_SECONDS))
    except LimitError:
        start_budget(limits).check()  # past the caller's own time limit it is still an error
        return None
