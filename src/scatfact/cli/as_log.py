"""One complement, printed as the lines or rows of the log that it was left from."""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence
from itertools import filterfalse, groupby, islice
from typing import TYPE_CHECKING

from scatfact.cli.output import note
from scatfact.formats.notation import printable
from scatfact.placement import Usable
from scatfact.words import Word
from scatfact.words.numerals import counted

if TYPE_CHECKING:
    from scatfact.formats.logs import Log

_NAMED_RANGES = 12


def print_as_log(w: Word, log: Log | None, kept: Sequence[int]) -> None:
    """Print the events at these positions of `w`, which was read from `log` unless it was typed."""
    events = log.lines if log else [str(letter) for letter in w]
    lines = [*(log.header if log else ()), *map(events.__getitem__, kept)]
    if isinstance(sys.stdout, io.TextIOWrapper):  # stray bytes go out as they came in
        sys.stdout.reconfigure(errors="surrogateescape")
    sys.stdout.writelines(f"{line}\n" for line in (map(_harmless, lines) if sys.stdout.isatty() else lines))
    sys.stdout.flush()


def _harmless(event: str) -> str:
    """A pipe gets the file's own text, but a terminal must not obey it."""
    return "".join(c if c in "\t\n" else printable(c) for c in event)


def note_doubts(log: Log | None, kept: Sequence[int], usable: Usable) -> bool:
    """Say which printed lines are left however U is taken out, and tell whether any other was printed."""
    doubtful = list(filter(usable.marks.__getitem__, kept))
    if not doubtful:
        if kept:
            note("every printed line is certain: it is left however U is taken out")
        return False
    certain = list(filterfalse(usable.marks.__getitem__, kept))
    note(f"certain, however U is taken out: {_named(certain, len(kept), log)}")
    reason = "in doubt, as U can have written them instead" if usable.exact else "not proved certain"
    note(f"{reason}: {_named(doubtful, len(kept), log)}")
    return True


def _named(positions: list[int], printed: int, log: Log | None) -> str:
    """Such as "4 of 6 printed lines (a.log, lines 2, 7-9)"."""
    share = f"{len(positions):,} of {counted(printed, 'printed line')}"
    if not positions:
        return share
    runs = (list(run) for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]))
    ranges = [
        "-".join(str(log.numbers[p] if log else p + 1) for p in sorted({run[0][1], run[-1][1]}))
        for run in islice(runs, _NAMED_RANGES + 1)
    ]
    listed = ", ".join(ranges[:_NAMED_RANGES] + ["..."] * (len(ranges) > _NAMED_RANGES))
    return f"{share} ({log.name if log else 'W'}, line{'s' * (len(positions) > 1)} {listed})"
