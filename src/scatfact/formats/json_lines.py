"""The fields of a log that has a JSON object on each line, as texts that are equal if the values are."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any

from scatfact.formats.streams.text import composed

_MISSING = object()


def _number(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() else number


_decode = json.JSONDecoder(parse_float=_number, strict=False).decode
_encode = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode


def json_object(line: str) -> dict[str, Any] | None:
    """The object on a stripped line, if that is all it holds."""
    try:
        return _decode(line) if line.startswith("{") else None
    except (ValueError, RecursionError):
        return None


def field_text(record: dict[str, Any], name: str) -> str:
    """A field's value in one spelling, or "" if there is none. The name `a.b` also finds `b` inside `a`.

    >>> field_text({"a": {"b": "pay"}}, "a.b"), field_text({"a": 7}, "a"), field_text({"a": "7"}, "a")
    ('pay', '7', '"7"')
    """
    value = _field(record, name)
    if isinstance(value, str):
        return _string_text(value)
    return "" if value is _MISSING else composed(_encode(value))


def _field(record: object, name: str) -> object:
    if not isinstance(record, dict):
        return _MISSING
    if name in record:
        return record[name]
    for dot in (place for place, character in enumerate(name) if character == "."):
        if (value := _field(record.get(name[:dot]), name[dot + 1 :])) is not _MISSING:
            return value
    return _MISSING


@lru_cache(maxsize=2**12)
def _string_text(value: str) -> str:
    """A string keeps its quotation marks only if it would pass for another value without them."""
    value = composed(value)
    try:
        _decode(value)
    except (ValueError, RecursionError):
        return value or '""'
    return _encode(value)
