"""Huge integers as text, against the interpreter's own slow conversion."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal, localcontext
from random import Random

import pytest

from scatfact.words import decimals
from scatfact.words.decimals import significant
from scatfact.words.numerals import digits, rounded, shortened

EDGES = [
    leading * 10**zeros + off
    for leading in (1, 1235, 12345, 99995)
    for zeros in (0, 15, 56, 60, 600, 5000)
    for off in (-1, 0, 1)
]
NUMBERS = EDGES + [
    Random(bits).getrandbits(bits) for bits in (1, 64, 199, 200, 201, 2000, 2001, 4001, 30_000)
]


def test_all_digits():
    for number in NUMBERS:
        assert (digits(number), digits(-number)) == (str(Decimal(number)), str(Decimal(-number)))


@pytest.mark.parametrize("rounding", [ROUND_FLOOR, ROUND_CEILING, ROUND_HALF_EVEN])
def test_the_figures_are_rounded_correctly(rounding):
    for number in NUMBERS:
        for figures in (2, 4, 20):
            assert significant(number, figures, rounding) == Context(figures, rounding).create_decimal(number)


def test_the_leading_bits_are_enough_for_a_huge_count(monkeypatch):
    monkeypatch.delattr(decimals, "in_full")
    assert shortened(1 << 10**8, 3, ROUND_CEILING) == "3.685e30102999"


def test_the_callers_decimal_context_changes_nothing():
    with localcontext(Context(prec=1, rounding=ROUND_CEILING, Emax=9)):
        assert (rounded(2**1000), digits(10**5000 + 1)) == ("about 1.07e301", "1" + "0" * 4999 + "1")
