"""The rows of aligned reads as SAM."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from string import digits

from scatfact._version import __version__
from scatfact.errors import InputError
from scatfact.formats.rows import Table
from scatfact.words import Word, brief

_UNMAPPED, _REVERSE, _SECONDARY = 4, 16, 256
_NOT_RATED, _AMBIGUOUS = 255, 0  # mapping qualities
_LONGEST_ID = 254
_NOT_IN_ID = re.compile(r"[^!-?A-~]")
_NOT_IN_NAME = re.compile(r"^[*=]|[^\w!#$%&*+./:;=?@^|~-]", re.ASCII)
_NO_BASE = re.compile(r"[^A-Za-z]")
_QUALITIES = re.compile(r"[!-~]+")
_COLUMNS = (
    "number",
    "id",
    "read",
    "qualities",
    "reference",
    "strand",
    "edits",
    "cigar",
    "message",
)


class SamFormat:
    """Characters that SAM allows in no name are written as in a URL, such as `%20` for a space."""

    def __init__(
        self, names: Sequence[str], words: Sequence[Word], base_pairs: Mapping[int, int] | None
    ) -> None:
        self._names = {name: _NOT_IN_NAME.sub(_escaped, name) for name in names}
        self._lengths = list(map(len, words))
        self._base_pairs = base_pairs or {}
        name, count = Counter(map(self._names.get, names)).most_common(1)[0]
        if count > 1:
            raise InputError(
                f"SAM needs an id of its own for each reference, but {count} are named {brief(name)}"
            )
        for name, word in zip(names, words, strict=True):
            if not (isinstance(word, str) and word.isascii() and word.isalpha()):
                raise InputError(
                    f"SAM needs references of the letters A to Z, but {brief(name)} is {brief(word)}"
                )

    def header(self) -> str:
        references = map("@SQ\tSN:{}\tLN:{}\n".format, self._names.values(), self._lengths)
        program = f"@PG\tID:scatfact\tPN:scatfact\tVN:{__version__}\n"
        return "".join(["@HD\tVN:1.6\tSO:unsorted\tGO:query\n", *references, program])

    def render_table(self, table: Table) -> str:
        return "".join(self._records(table))

    def _records(self, table: Table) -> Iterator[str]:
        for _, group in groupby(zip(*map(table.__getitem__, _COLUMNS), strict=True), itemgetter(0)):
            rows = list(group)
            name, read, qualities = _checked(*map(str, rows[0][1:4]))
            # An alignment in which no two letters meet places the read nowhere.
            placed = [row for row in rows if "=" in (cigar := str(row[7])) or "X" in cigar]
            if not placed:
                why = f"\tCO:Z:{rows[0][8]!s}" if rows[0][8] else ""
                yield f"{name}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{read}\t{qualities}{why}\n"
            for rank, (*_, reference, strand, edits, whole, _) in enumerate(placed):
                flag, letters = _SECONDARY if rank else 0, f"{read}\t{qualities}"
                if strand == "reverse":
                    flag, letters = (
                        flag | _REVERSE,
                        f"{read.translate(self._base_pairs)[::-1]}\t{qualities[::-1]}",
                    )
                start, cigar = _without_flanks(str(whole))
                quality = _AMBIGUOUS if len(placed) > 1 else _NOT_RATED
                place = f"{self._names[str(reference)]}\t{start + 1}\t{quality}\t{cigar}"
                yield f"{name}\t{flag}\t{place}\t*\t0\t0\t{letters}\tNM:i:{edits!s}\n"


def _checked(name: str, read: str, qualities: str) -> tuple[str, str, str]:
    """The fields QNAME, SEQ and QUAL."""
    if len(escaped := _NOT_IN_ID.sub(_escaped, name)) > _LONGEST_ID:
        raise InputError(
            f"SAM allows {_LONGEST_ID} characters in an id, but {brief(name)} takes {len(escaped)}"
        )
    if qualities and not _QUALITIES.fullmatch(qualities):
        raise InputError(f"SAM allows qualities from ! to ~, but read {brief(name)} has others")
    return escaped, _NO_BASE.sub("N", read) or "*", qualities or "*"


def _without_flanks(cigar: str) -> tuple[int, str]:
    """The letters of the reference before the read, and the CIGAR without those and the ones after it.

    >>> _without_flanks("12N40=1D5=58N"), _without_flanks("3S40=")
    ((12, '40=1D5='), (0, '3S40='))
    """
    before, cigar = cigar.partition("N")[::2] if cigar.lstrip(digits).startswith("N") else ("0", cigar)
    return int(before), cigar[:-1].rstrip(digits) if cigar.endswith("N") else cigar


def _escaped(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="surrogateescape"))
