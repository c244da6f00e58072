"""The fields of a log that has a JSON object on each line, as texts that are equal if the values are."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from scatfact.formats.streams.text import composed

_MISSING = object()
_MOST_DIGITS = 4300  # of an integer that Python reads
_DEEPEST = 200
_IN_SHORTEST_FORM = re.compile(r"-?(?!0\.0000)\d+\.\d*[1-9]")
_MAY_BE_JSON = re.compile(r'\s*(?:[\[{"]|[-+.\deE]+\s*$|true|false|null|NaN|-?Infinity)')


class _Number(str):
    """A number with a point or an exponent, as it was written: a float would round it."""

    def spelling(self) -> str:
        """The same text for all ways to write one value."""
        if _IN_SHORTEST_FORM.fullmatch(self):
            return str(self)
        from decimal import Decimal, InvalidOperation

        try:
            sign, digits, exponent = Decimal(self).as_tuple()
        except InvalidOperation:  # an exponent of some twenty digits
            return str(self)
        if not (shortest := "".join(map(str, digits)).rstrip("0")):
            return "0"
        exponent = int(exponent) + len(digits) - len(shortest)
        if 0 <= exponent <= _MOST_DIGITS - len(shortest):
            return "-" * sign + shortest + "0" * exponent
        exact, rounded = Decimal(f"{'-' * sign}{shortest}e{exponent}"), repr(float(self))
        return rounded if Decimal(rounded) == exact else str(exact).lower()


_DECODER = json.JSONDecoder(parse_float=_Number, strict=False)
_encode = json.JSONEncoder(ensure_ascii=False).encode


def json_object(line: str) -> dict[str, Any] | None:
    """The object on a stripped line, if that is all it holds."""
    try:
        record, end = _DECODER.raw_decode(line) if line.startswith("{") else (None, 0)
    except (ValueError, RecursionError):
        return None
    return record if end == len(line) else None


def field_text(record: dict[str, Any], name: str) -> str:
    """A field's value in one spelling, or "" if there is none. The name `a.b` also finds `b` inside `a`.

    >>> field_text({"a": {"b": "pay"}}, "a.b"), field_text({"a": 7}, "a"), field_text({"a": "7"}, "a")
    ('pay', '7', '"7"')
    """
    value = _field(record, name)
    return "" if value is _MISSING else value_text(value)


def flattened(record: dict[str, Any]) -> dict[str, str]:
    """The text of every field, with those of inner objects under names such as `a.b`."""
    fields, objects = {}, [("", record)]
    for prefix, inner in objects:
        for name, value in inner.items():
            if isinstance(value, dict):
                objects.append((f"{prefix}{name}.", value))
            else:
                fields[prefix + name] = value_text(value)
    return fields


def value_text(value: object) -> str:
    if type(value) is str:
        return _string_text(value)
    return str(value) if type(value) is int else composed(_written(value))


def _written(value: object, depth: int = 0) -> str:
    """JSON with sorted keys, no spaces and exact numbers."""
    if isinstance(value, _Number):
        return value.spelling()
    if isinstance(value, list) and depth < _DEEPEST:
        return f"[{','.join([_written(item, depth + 1) for item in value])}]"
    if isinstance(value, dict) and depth < _DEEPEST:
        return "{" + ",".join([f"{_encode(k)}:{_written(value[k], depth + 1)}" for k in sorted(value)]) + "}"
    return _encode(value)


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
    if _MAY_BE_JSON.match(value):
        with suppress(ValueError, RecursionError):
            _DECODER.decode(value)
            return _encode(value)
    return value or '""'
