"""The rows of aligned reads as SAM."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from string import ascii_letters, digits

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
_BASES, _QUALITIES = ascii_letters.encode(), bytes(range(ord("!"), ord("~") + 1))
_IN_ID = _QUALITIES.replace(b"@", b"")
_COLUMNS = ("number", "reference", "strand", "edits", "cigar", "message")


class SamFormat:
    """Characters that SAM allows in no name are written as in a URL, such as `%20` for a space."""

    def __init__(
        self, names: Sequence[str], words: Sequence[Word], base_pairs: Mapping[int, int] | None
    ) -> None:
        self._names = {
            name: name if name.isascii() and name.isalnum() else _NOT_IN_NAME.sub(_escaped, name)
            for name in names
        }
        self._lengths = list(map(len, words))
        self._base_pairs = base_pairs or {}
        name, count = Counter(map(self._names.get, names)).most_common(1)[0]
        if count > 1:
            raise InputError(
                f"SAM needs an id of its own for each reference, but {count} are named {brief(name)}"
            )
        for name, word in zip(names, words, strict=True):
            if not (isinstance(word, str) and word.isascii() and word.encode().isalpha()):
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
        names, reads, qualities = (list(map(str, table[name])) for name in ("id", "read", "qualities"))
        rows = zip(*_checked(names, reads, qualities), *map(table.__getitem__, _COLUMNS), strict=True)
        # An alignment in which no two letters meet places the read nowhere.
        places = ["=" in cigar or "X" in cigar for cigar in map(str, table["cigar"])]
        placed, previous, primary = Counter(compress(table["number"], places)), None, None
        for is_placed, row in zip(places, rows, strict=True):
            name, read, scores, number, reference, strand, edits, whole, message = row
            if is_placed:
                flag, primary = _SECONDARY if number == primary else 0, number
                if strand == "reverse":
                    flag, read, scores = flag | _REVERSE, read.translate(self._base_pairs)[::-1], scores[::-1]
                start, cigar = _without_flanks(whole) if "N" in whole else (0, whole)
                quality = _AMBIGUOUS if placed[number] > 1 else _NOT_RATED
                yield (
                    f"{name}\t{flag}\t{self._names[reference]}\t{start + 1}\t{quality}\t{cigar}"
                    f"\t*\t0\t0\t{read}\t{scores}\tNM:i:{edits}\n"
                )
            elif number != previous and number not in placed:
                why = f"\tCO:Z:{message}" if message else ""
                yield f"{name}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{read}\t{scores}{why}\n"
            previous = number


def _checked(names: list[str], reads: list[str], qualities: list[str]) -> tuple[list[str], ...]:
    """The columns QNAME, SEQ and QUAL. Each is looked at in one go, for speed."""
    escaped = (
        [_NOT_IN_ID.sub(_escaped, name) for name in names] if _has_others("".join(names), _IN_ID) else names
    )
    for name, length in zip(names, map(len, escaped), strict=True):
        if length > _LONGEST_ID:
            raise InputError(
                f"SAM allows {_LONGEST_ID} characters in an id, but {brief(name)} takes {length}"
            )
    if _has_others("".join(qualities), _QUALITIES):
        name = next(name for name, own in zip(names, qualities, strict=True) if _has_others(own, _QUALITIES))
        raise InputError(f"SAM allows qualities from ! to ~, but read {brief(name)} has others")
    if _has_others("".join(reads), _BASES):
        reads = [_NO_BASE.sub("N", read) for read in reads]
    return escaped, [read or "*" for read in reads], [scores or "*" for scores in qualities]


def _has_others(text: str, allowed: bytes) -> bool:
    return not text.isascii() or bool(text.encode().translate(None, allowed))


def _without_flanks(cigar: str) -> tuple[int, str]:
    """The letters of the reference before the read, and the CIGAR without those and the ones after it.

    >>> _without_flanks("12N40=1D5=58N"), _without_flanks("3S40=")
    ((12, '40=1D5='), (0, '3S40='))
    """
    before, cigar = cigar.partition("N")[::2] if cigar.lstrip(digits).startswith("N") else ("0", cigar)
    return int(before), cigar[:-1].rstrip(digits) if cigar.endswith("N") else cigar


def _escaped(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="surrogateescape"))
