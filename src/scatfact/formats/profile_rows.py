"""The rows of a profile as CSV, TSV or JSON lines."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from scatfact.formats.rows import inert

_ROWS_AT_ONCE = 4096


def profile_text(rows: Iterable[Any], columns: tuple[str, ...], kind: str) -> Iterator[str]:
    """The text in blocks. A table counts positions from 1 and has six decimals; JSON counts from 0."""
    pending = iter(rows)
    if kind != "json":
        yield _delimited([columns], kind)
    while some := list(islice(pending, _ROWS_AT_ONCE)):
        if kind == "json":
            yield "".join(json.dumps({name: getattr(row, name) for name in columns}) + "\n" for row in some)
        else:
            yield _delimited((_cells(*row)[-len(columns) :] for row in some), kind)


def _cells(
    name: str | None,
    position: int,
    reads: int,
    deleted: float,
    substituted: float,
    inserted: float,
    *rest: int,
) -> tuple[object, ...]:
    shares = _decimal(deleted), _decimal(substituted), _decimal(inserted)
    return name and inert(name), position + 1, reads, *shares, *rest


def _decimal(share: float) -> str:
    return f"{share:.6f}".rstrip("0").rstrip(".") if share else "0"


def _delimited(rows: Iterable[Iterable[object]], kind: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t" if kind == "tsv" else ",", lineterminator="\n").writerows(rows)
    return text.getvalue()
