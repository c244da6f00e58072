"""What a hidden field looks like, judged by its text and by the words around it."""

from __future__ import annotations

import re
from itertools import filterfalse
from typing import Literal, TypeAlias

from scatfact.formats.events import uncoloured
from scatfact.formats.logs import Fields

Kind: TypeAlias = Literal["time", "id", "measure", "status", "other"]


def _words(words: str) -> frozenset[str]:
    return frozenset(words.split())


_CALENDAR = _words(
    "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august "
    "september october november december mon tue wed thu fri sat sun monday tuesday wednesday thursday "
    "friday saturday sunday"
)
_UNITS = _words("s ms us µs ns sec min h b kb mb gb tb kib mib gib byte row line item file record second")
_NAMES: dict[Kind, frozenset[str]] = {
    "status": _words("status code errno error err exit rc result signal level state"),
    "time": _words("time timestamp ts t date when"),
    "id": _words(
        "id uid gid pid ppid tid uuid txn tx transaction thread process session request req port job task "
        "worker node host hostname user client conn connection seq fd trace span order case cursor "
        "child slot handler"
    ),
    "measure": _UNITS | _words("size len length bytes count total took duration elapsed latency rows offset"),
}
_TIME = re.compile(
    r"(?<![\w.:])\d\d?:[0-5]\d(?!\w|:\w\w:\w\w:)"  # of the day, but no port and no MAC address
    r"|\d{4}[-/]\d\d[-/]\d\d|\d\d?/\w{1,3}/\d\d"  # a date
    r"|^\W*[+-]\d{4}\W*$"  # a zone
)
_BARE_TIME = re.compile(r"\d{6} \d{6}\b|\W*1\d{9}\b")  # yymmdd hhmmss, or seconds since 1970
_ERROR_CODE = re.compile(r"\W*(E\d{1,3}|(ERR|ERROR|HTTP|ORA)[-_]?\d+)\W*")
_CELLS = re.compile(r'[|";]|,(?!\d{3}\b)')
_PART = re.compile(r"\w(?:[\w.-]*\w)?")
_WORDS_AROUND = re.compile(r"^[A-Za-z]+[-_.]+|[-_.][A-Za-z]+$")
_MEASURE = re.compile(r"[+-]?(\d+[.,]\d+[^\W\d]*|\d+([^\W\d]{1,3}|%))(/s)?")
_NAMED = re.compile(r"""(.*[A-Za-z]["']?)[=:(](.+)""")
_SMALL_NUMBER = re.compile(r"[+-]?\d{1,3}|\[\d{3}\]")
_DIGIT = re.compile(r"\d")
_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def shape(line: str) -> bytes:
    """Lines that differ only in their digits have one shape, and their fields are of the same kinds."""
    return line.encode(errors="replace").translate(_ZEROS)


def has_time(field: str) -> bool:
    return bool(_TIME.search(field))


def ids_in(field: str) -> list[str]:
    """The parts of a field that have a digit, without times, names and punctuation; or else all of it.

    >>> ids_in("src=/10.0.0.5:22,"), ids_in("9:00|blk_-7."), ids_in("9:00"), ids_in("ann")
    (['10.0.0.5', '22'], ['7'], [], ['ann'])
    """
    if not _DIGIT.search(field):
        return [field]
    parts = _PART.findall(" ".join(filterfalse(has_time, _CELLS.split(field))))
    return [_WORDS_AROUND.sub("", part) for part in parts if _DIGIT.search(part)]


def kinds(line: str, fields: Fields) -> dict[int | str, Kind]:
    """The kind of each field of a line.

    >>> kinds("9:00 [7] GET 200 12ms", {0: "9:00", 1: "[7]", 2: "200", 3: "12ms"})
    {0: 'time', 1: 'id', 2: 'other', 3: 'measure'}
    """
    found: dict[int | str, Kind] = {}
    line, done = uncoloured(line), 0
    stamp_end = stamp.end() if (stamp := _BARE_TIME.match(line)) else 0
    for key, text in fields.items():
        if isinstance(key, str):
            found[key] = _kind(text, key, "")
        elif (start := line.find(text, done)) < 0:
            found[key] = _kind(text, "", "")
        elif start < stamp_end:
            found[key], done = "time", start + len(text)
        else:  # a mask may hide just a part of a word, such as the 12 of 12ms
            done = start + len(text)
            *before, head = f" {line[max(start - 80, 0) : start]}.".split()
            tail, *after = f".{line[done : done + 80]}".split()
            found[key] = _kind(head[:-1] + text + tail[1:], "".join(before[-1:]), "".join(after[:1]))
    return found


def _kind(text: str, before: str, after: str) -> Kind:
    name, value = named.groups() if (named := _NAMED.fullmatch(text)) else ("", text)
    name, value = _last_word(name or before), value.strip("\"'(),;:.")
    following = after.strip(",;:.)").lower()
    if has_time(text) or value.lower() in _CALENDAR:
        return "time"
    if value.isdigit() and (name in _CALENDAR or following in _CALENDAR):
        return "time"
    if _ERROR_CODE.fullmatch(value):
        return "status"
    if _MEASURE.fullmatch(value):
        return "measure"
    for kind, names in _NAMES.items():
        if name in names:
            return kind
    if not _SMALL_NUMBER.fullmatch(value):
        return "id" if _DIGIT.search(value) else "other"
    is_counted = following in _UNITS or re.fullmatch(r"[a-z]{2,}[^su]s", following)
    return "measure" if is_counted else "other"


def _last_word(name: str) -> str:
    """Of `exit_code`, `http.status` or `requestId`."""
    return "".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)[-1:]).lower()
