"""What the search for the largest C(w,u) costs, and how it is cut into parts."""

from __future__ import annotations

import math
from string import ascii_lowercase

from scatfact import _extremal
from scatfact.errors import LimitError, Option
from scatfact.research.generators import words_of_length
from scatfact.words.numerals import counted

_FORCE = Option("force=True", "--force")
_DAY = 86_400
_YEAR = 365.25 * _DAY
_LONGEST_ESTIMATED = 100
_MOST_PARTS = 2**16
_LARGEST_TABLE = 40 * 2**20  # beyond this the cache loses what the table saves


def core_seconds(n: int, letters: int) -> float:
    """Roughly how long one core takes. The constants are fitted to searches on 2 to 15 letters."""
    n = min(n, _LONGEST_ESTIMATED)
    letters = max(1, min(letters, n))
    ruling_out = _words_up_to_renaming(n, letters) * max(1.6e-5 / letters**4, 3.5e-8) * 1.09 ** (n - 20)
    # Each head lists the complements of all its scattered factors. That is most of the work on many
    # letters, where only short tails fit the table.
    head = n - tail_length(n, letters, 2 * _LARGEST_TABLE)
    listing = _words_up_to_renaming(head, letters) * 2e-8 * (2 - 0.8 / letters) ** head
    return ruling_out + listing


def estimate(n: int, letters: int) -> str:
    """The time on one core, for people."""
    return f"{'more than' if n > _LONGEST_ESTIMATED else 'about'} {_duration(core_seconds(n, letters))}"


def refuse_if_too_long(n: int, letters: int, *, cores: int, force: bool) -> None:
    cost = f"this search would take {estimate(n, letters)} on one core"
    if n > _extremal.longest(min(letters, _LONGEST_ESTIMATED)):
        raise LimitError.of(
            f"{cost}, and is past a fixed limit that ",
            _FORCE,
            " does not lift: length 48 on up to 2 letters, 32 on up to 4, 21 on up to 8, and 16 on more",
        )
    if not force and core_seconds(n, letters) > cores * _DAY:
        raise LimitError.of(
            f"{cost}, past the limit of one day with {counted(cores, 'core')}; start it anyway with ",
            _FORCE,
            ", best with a checkpoint",
        )


def prefix_length(n: int, letters: int) -> int:
    """Where to cut. A longer search gets both more parts and longer ones, however many workers there are."""
    wanted = min(100 * math.sqrt(core_seconds(n, letters)), _MOST_PARTS)
    return max(p for p in range(n // 2 + 1) if _words_up_to_renaming(p, letters) <= max(wanted, 1))


def tail_length(n: int, letters: int, memory: int) -> int:
    """How many letters at the end of w are looked up in a table, which may take half of `memory`."""
    room = min(memory // 2, _LARGEST_TABLE)
    return max(t for t in range(min(round(0.42 * n), n // 2) + 1) if not t or table_bytes(letters, t) <= room)


def table_bytes(letters: int, length: int) -> int:
    """At least the size of the table of tails: one byte for each tail and factor, and the maxima."""
    tails, factors = letters**length, sum(letters**i for i in range(length + 1))
    return int(factors * (tails * 1.07 + 80) + 64 * tails)


def prefixes(length: int, letters: int) -> list[str]:
    """In order, the words whose letters first occur in alphabetical order: one for each part.

    >>> prefixes(3, 3)
    ['aaa', 'aab', 'aba', 'abb', 'abc']
    """
    return list(words_of_length(ascii_lowercase[:letters], length, up_to_renaming=True))


def _words_up_to_renaming(length: int, letters: int) -> int:
    using = [1] + [0] * letters  # by the number of distinct letters: Stirling numbers of the second kind
    for _ in range(length):
        using = [0] + [used * using[used] + using[used - 1] for used in range(1, letters + 1)]
    return sum(using)


def _duration(seconds: float) -> str:
    units = (("years", _YEAR), ("days", _DAY), ("hours", 3600), ("minutes", 60))
    unit, scale = next(((unit, scale) for unit, scale in units if seconds >= 2 * scale), ("seconds", 1))
    amount = f"{max(seconds / scale, 0.01):.2g}"
    return f"{float(amount):,g} {unit}".replace("e+0", "e").replace("e+", "e")
