"""One complement, printed as the lines or rows of the log that it was left from."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterable
from itertools import islice

from scatfact.formats.logs import Log
from scatfact.formats.notation import printable
from scatfact.logs import TakenOut

_LINES_PER_WRITE = 1024  # the output may have no buffer


def print_lines(w: Log, way: TakenOut, *, as_json: bool) -> None:
    lines = _objects(w, way) if as_json else [*w.header, *map(w.lines.__getitem__, way.kept)]
    if sys.stdout.isatty():  # a pipe gets the file's own text, but a terminal must not obey it
        lines = ("".join(c if c in "\t\n" else printable(c) for c in line) for line in lines)
    if isinstance(sys.stdout, io.TextIOWrapper):  # stray bytes go out as they came in
        sys.stdout.reconfigure(errors="surrogateescape")
    rest = iter(lines)
    while some := list(islice(rest, _LINES_PER_WRITE)):
        sys.stdout.write("\n".join(some) + "\n")
    sys.stdout.flush()


def _objects(w: Log, way: TakenOut) -> Iterable[str]:
    jobs, certain = {p: job for job, taken in enumerate(way.taken) for p in taken}, set(way.certain)
    for p, (number, text) in enumerate(zip(w.numbers, w.lines, strict=True)):
        yield json.dumps({"line": number, "text": text, "job": jobs.get(p), "certain": p in certain})
