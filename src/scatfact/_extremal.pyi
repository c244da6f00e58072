"""The kernel of `max_complement`. Words are over a, b, c, ...

Records are n + 2 triples (size, w, u): one for each |u|, then one for |u| > ι(w). Size 0 means none yet.
Long calls release the GIL, and call their `check`, which may raise, every 50 ms.
"""

from collections.abc import Callable, Sequence

class Tails:
    """|C(y,z)| for all y of one length and all z. Threads may share it."""

    def __init__(self, letters: int, length: int, /) -> None: ...

def longest(letters: int, /) -> int:
    """The greatest n that can be searched on so many letters, or -1."""

def guess(n: int, letters: int, check: Callable[[], None], /) -> list[tuple[int, str, str]]:
    """Records to start from: true pairs, but not always the best."""

def size(w: str, u: str, /) -> int:
    """|C(w,u)|."""

def search(
    n: int,
    prefix: str,
    tails: Tails,
    records: Sequence[tuple[int, str, str]],
    memory: int,
    check: Callable[[], None],
    /,
) -> list[tuple[int, str, str]]:
    """The records, improved by each w with this prefix that is least under renaming and reversal.

    Raises `MemoryError` past `memory` bytes.
    """
