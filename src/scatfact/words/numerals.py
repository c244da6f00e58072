"""Integers of any size as text, without touching the interpreter's limit of 4,300 digits."""

from __future__ import annotations

_PLAIN_BITS = 2000  # below the smallest limit that the interpreter can be given, 640 digits
_LEAST_ROUNDED = 10**15


def digits(number: int) -> str:
    """All the decimal digits.

    >>> len(digits(10**5000))
    5001
    """
    if number.bit_length() <= _PLAIN_BITS:
        return str(number)
    from scatfact.words.decimals import in_full

    return str(in_full(number))


def shortened(number: int, places: int, rounding: str = "ROUND_HALF_EVEN") -> str:
    """A count that fits a line: exact up to 15 digits, and beyond that with a few decimal places.

    >>> shortened(28007, 2), shortened(2**1000, 2, "ROUND_CEILING")
    ('28,007', '1.08e301')
    """
    if number < _LEAST_ROUNDED:
        return f"{number:,}"
    from scatfact.words.decimals import significant

    return f"{significant(number, places + 1, rounding):.{places}e}".replace("e+", "e")


def rounded(number: int, places: int = 2) -> str:
    """As `shortened`, and says so if it is not exact.

    >>> rounded(28007), rounded(2**1000)
    ('28,007', 'about 1.07e301')
    """
    return "about " * (number >= _LEAST_ROUNDED) + shortened(number, places)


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
