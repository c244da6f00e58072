"""How many embeddings leave each complement."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import LimitError
from scatfact.limits import Limits, start_budget
from scatfact.words import Codec, WordLike, as_kernel_count, batch_sizes, encode


class SearchLimitError(LimitError):
    """`most_common` reached a limit.

    `best` is the most frequent complement that it had found, with its exact multiplicity; a more frequent one
    may exist. It is `None` if the limit left no room even for a quick first search.
    """

    def __init__(self, message: str, best: tuple[Any, int] | None = None) -> None:
        super().__init__(message)
        self.best = best


def multiplicity(w: WordLike, u: WordLike, v: WordLike, *, limits: Limits | None = None) -> int:
    """How many embeddings of `u` in `w` leave `v`, in at most (|u|+1)·(|v|+1) additions.

    >>> multiplicity("peelwheel", "peel", "wheel"), multiplicity("peelwheel", "peel", "elwhe")
    (1, 4)
    """
    return _kernel.multiplicity(start_budget(limits), *encode(w, u, v)[1])


def multiplicities(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> Iterator[tuple[Any, int]]:
    """Each complement with its multiplicity, lazily and in order. The time limit runs from this call.

    >>> dict(multiplicities("ababa", "aba"))
    {'ab': 2, 'ba': 2}

    Each word costs at most as much as a call of `multiplicity`.
    """
    codec, (w_codes, u_codes) = encode(w, u)
    budget = start_budget(limits)
    if _kernel.embedded_prefix(budget, w_codes, u_codes) < len(u):
        return iter(())
    return _listed(_kernel.MultiplicityCursor(budget, w_codes, u_codes), codec, len(w), budget)


def _listed(
    cursor: _kernel.MultiplicityCursor, codec: Codec, length: int, budget: Budget
) -> Iterator[tuple[Any, int]]:
    sizes = batch_sizes(length)
    while pairs := _pairs(codec, *cursor.take(budget, next(sizes))):
        yield from pairs


def _pairs(codec: Codec, codes: bytes, counts: list[int]) -> list[tuple[Any, int]]:
    return list(zip(codec.decode_many(codes, len(counts)), counts, strict=True))


def most_common(w: WordLike, u: WordLike, k: int, *, limits: Limits | None = None) -> list[tuple[Any, int]]:
    """The `k` complements that the most embeddings leave, with their multiplicities. Ties are in order.

    >>> most_common("peelwheel", "peel", 2)
    [('elwhe', 4), ('eelwh', 1)]

    The result is exact, and found without listing C(w,u), but the search is exponential at worst. At a
    limit it raises `SearchLimitError`, which holds the best complement found.
    """
    codec, (w_codes, u_codes) = encode(w, u)
    k = as_kernel_count("k", k)
    found = _kernel.BestSoFar()
    try:
        return _pairs(codec, *_kernel.most_common(start_budget(limits), w_codes, u_codes, k, found))
    except LimitError as error:
        count = found.multiplicity
        stopped = SearchLimitError.of(error)
        stopped.best = None if count is None else (codec.decode(found.word), count)
        raise stopped from None


def summary(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> tuple[int, int, Any, int]:
    """The numbers of embeddings and of complements, the most frequent complement or None, and its count."""
    codec, (w_codes, u_codes) = encode(w, u)
    budget = start_budget(limits)
    if not (embeddings := _kernel.binomial(budget, w_codes, u_codes)):
        return 0, 0, None, 0
    size = _kernel.complement_size(budget, w_codes, u_codes)
    top, (count,) = _kernel.most_common(budget, w_codes, u_codes, 1)
    return embeddings, size, codec.decode(top), count
