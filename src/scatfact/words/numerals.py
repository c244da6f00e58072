"""Integers of any size as text, without touching the interpreter's limit of 4,300 digits."""

from __future__ import annotations

_PLAIN_BITS = 2000  # below the smallest limit that the interpreter can be given, 640 digits


def digits(number: int) -> str:
    """All the decimal digits.

    >>> len(digits(10**5000))
    5001
    """
    if number.bit_length() <= _PLAIN_BITS:
        return str(number)
    from decimal import Decimal

    return str(Decimal(number))


def rounded(number: int, places: int = 2) -> str:
    """A count that fits a line: exact up to 15 digits, and beyond that with a few decimal places.

    >>> rounded(28007), rounded(2**1000)
    ('28,007', 'about 1.07e301')
    """
    if number < 10**15:
        return f"{number:,}"
    from decimal import Decimal

    return f"about {Decimal(number):.{places}e}".replace("e+", "e")


def amount(number: int, noun: str) -> str:
    """A count for a result, with its noun.

    >>> amount(1, "word"), amount(2**1000, "word")
    ('1 word', 'about 1.07e301 words')
    """
    return f"{rounded(number)} {noun}{'s' * (number != 1)}"


def counted(number: int, noun: str) -> str:
    """A count for a note, with its noun. Of a huge one, a note needs only the size.

    >>> counted(1, "word"), counted(1200, "word"), counted(2**1000, "word")
    ('1 word', '1,200 words', 'about 1.1e301 words')
    """
    return f"{rounded(number, 1)} {noun}{'s' * (number != 1)}"
