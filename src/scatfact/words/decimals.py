"""Long integers as decimals, without the quadratic time of `Decimal(number)`."""

from __future__ import annotations

from decimal import (
    MAX_EMAX,
    MAX_PREC,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
)
from functools import cache

_SHORT_BITS = 2000
_LEADING_BITS, _LEADING_DIGITS = 200, 60


def _context(precision: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    return Context(precision, rounding, MIN_EMIN, MAX_EMAX, traps=[])


def in_full(number: int) -> Decimal:
    """The number, converted by halves: decimals are quick to multiply."""
    exact = _context(MAX_PREC)
    power_of_two = cache(lambda bits: exact.power(2, bits))

    def convert(part: int, bits: int) -> Decimal:
        if bits <= _SHORT_BITS:
            return Decimal(part)
        half = bits // 2
        high, low = convert(part >> half, bits - half), convert(part & (1 << half) - 1, half)
        return exact.fma(high, power_of_two(half), low)

    return convert(number, number.bit_length())


def _from_leading_bits(leading: int, shift: int, rounding: str) -> Decimal:
    """leading · 2^shift, with every step rounded the same way, so that it is a sure bound."""
    context, power = _context(_LEADING_DIGITS, rounding), Decimal(1)
    for bit in f"{shift:b}":
        power = context.multiply(context.multiply(power, power), 1 + int(bit))
    return context.multiply(power, leading)


def significant(number: int, figures: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """A natural number, correctly rounded to a few figures. Its leading bits nearly always decide them.

    >>> significant(2**10**8, 3), significant(10**5000 - 1, 3, ROUND_FLOOR)
    (Decimal('3.68E+30102999'), Decimal('9.99E+4999'))
    """
    to_figures = _context(figures, rounding).plus
    shift = max(number.bit_length() - _LEADING_BITS, 0)
    least = to_figures(_from_leading_bits(number >> shift, shift, ROUND_FLOOR))
    most = to_figures(_from_leading_bits((number >> shift) + 1, shift, ROUND_CEILING))
    return least if least == most else to_figures(in_full(number))
