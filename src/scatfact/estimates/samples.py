"""Independent, uniform words of C(w,u)."""

from __future__ import annotations

from random import Random
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact.complements import complement
from scatfact.errors import InputError
from scatfact.estimates.draws import Draws, attempt, widening
from scatfact.limits import Limits, charge, running, start_budget
from scatfact.words import CODE_BYTES, WordLike, as_count, encode
from scatfact.wordset import to_kernel
from scatfact.wordset.sampling import as_random

_BYTES_PER_WORD = 64
_SPARE_DRAWS = 16


def sample_complements(
    w: WordLike,
    u: WordLike,
    k: SupportsIndex,
    *,
    seed: int | str | bytes | Random | None = None,
    limits: Limits | None = None,
) -> list[Any]:
    """A list of `k` words of C(w,u), drawn independently and exactly uniformly. So a word can come twice.

    >>> sorted(set(sample_complements("alfalfa", "ala", 100, seed=1)))
    ['alff', 'falf', 'flfa', 'lfaf']

    A `seed` gives the same list on any platform and with any number of threads, unless memory is short. If
    `u` does not embed in `w`, there is nothing to draw, and `InputError` is raised.

    This works where `complement` explodes, by the method of `estimate_size`. After a few passes over the
    table of `w` against `u`, a word takes about |w| steps. For distinct words, use `WordSet.sample`.
    """
    k, rng, limits = as_count("k", k), as_random(seed), running(limits)
    codec, (w_codes, u_codes) = encode(w, u)
    budget = start_budget(limits)
    words: list[Any] = []
    if not k:
        return words
    if _kernel.embedded_prefix(budget, w_codes, u_codes) < len(u):
        raise InputError("there is no complement to draw, since u is not a subsequence of w")
    charge(budget, k * (2 * CODE_BYTES * (len(w) - len(u)) + _BYTES_PER_WORD))

    def draws_to_come(draws: Draws) -> int:
        return (k - len(words) + _SPARE_DRAWS) * (draws.drawn + 1) // (draws.accepted + 1)

    def draw_more(draws: Draws) -> None:
        words.extend(codec.decode_many(*draws.make(draws_to_come(draws), k - len(words))))

    for draws in widening(w_codes, u_codes, rng, budget):
        while len(words) < k and not draws.is_wasteful(draws_to_come(draws)):
            draw_more(draws)
        if len(words) == k:
            return words
    whole = None
    if draws.are_mostly_rejected:
        whole = attempt(lambda tame: complement(w, u, limits=tame), limits, tame=True)
    while whole is None and draws.accepted:
        draw_more(draws)
        if len(words) == k:
            return words
    whole = whole or complement(w, u, limits=limits)
    ranks = (rng.randrange(whole.size) for _ in range(k - len(words)))
    return words + to_kernel(whole).select(ranks, k - len(words), start_budget(limits))
