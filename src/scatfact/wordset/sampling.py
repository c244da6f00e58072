"""Uniform samples from a range of any size."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from scatfact.errors import InputError


def as_random(seed: int | str | bytes | Random | None) -> Random:
    try:
        return seed if isinstance(seed, Random) else Random(getattr(seed, "__index__", lambda: seed)())
    except TypeError:
        raise InputError(f"seed must be an int, str, bytes or Random, not {type(seed).__name__}") from None


def distinct_ranks(size: int, count: int, seed: int | str | bytes | Random | None) -> Iterator[int]:
    """The start of a random permutation of range(size). `Random.sample` stops at `sys.maxsize`."""
    rng = as_random(seed)
    moved: dict[int, int] = {}
    for place in range(count):
        drawn = rng.randrange(place, size)
        yield moved.get(drawn, drawn)
        moved[drawn] = moved.pop(place, place)
