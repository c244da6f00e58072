"""The rows of aligned reads as SAM."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

from scatfact._kernel import sam_alignment
from scatfact._version import __version__
from scatfact.errors import InputError, remark
from scatfact.formats.rows import Table
from scatfact.words import Word, brief

_UNMAPPED, _REVERSE, _SECONDARY = 4, 16, 256
_QUALITY_OF_AN_EDIT = 20  # each further edit makes the next best reference about 100 times less likely
_LONGEST_ID = 254
_NOT_IN_ID = re.compile(r"[^!-?A-~]|^\*$")  # a star alone means that there is no id
_NOT_IN_NAME = re.compile(r"^[*=]|[^\w!#$%&*+./:;=?@^|~-]", re.ASCII)
_NO_LETTER = re.compile(r"[^A-Za-z]")
_QUALITIES = bytes(range(ord("!"), ord("~") + 1))
_IN_BAM = b"ACMGRSVTWYHKDBNacmgrsvtwyhkdbn"
_COLUMNS = ("number", "reference", "strand", "cigar", "message")


class SamFormat:
    """Writes the rows of reads that went through `prepared`."""

    def __init__(
        self, names: Sequence[str], words: Sequence[Word], base_pairs: Mapping[int, int] | None
    ) -> None:
        pairs = (base_pairs or {}).items()
        self._base_pairs = {ord(_as_dna(chr(base))): _as_dna(chr(partner)) for base, partner in pairs}
        self._remarked: set[str] = set()
        escaped = [self._escaped("reference", name, _NOT_IN_NAME) for name in names]
        name, count = Counter(escaped).most_common(1)[0]
        if count > 1:
            raise InputError(
                f"SAM needs an id of its own for each reference, but {count} are named {brief(name)}"
            )
        self._references: dict[Any, tuple[str, str]] = {}
        for name, written, word in zip(names, escaped, words, strict=True):
            unusual = _others(str(word), _IN_BAM)
            if not word or not isinstance(word, str) or _NO_LETTER.search(unusual):
                raise InputError(
                    f"SAM needs references of the letters A to Z, but {brief(name)} is {brief(word)}"
                )
            self._remark_on_letters("reference", name, unusual)
            self._references[name] = written, _as_dna(word).upper()

    def header(self) -> str:
        references = (f"@SQ\tSN:{name}\tLN:{len(word)}\n" for name, word in self._references.values())
        program = f"@PG\tID:scatfact\tPN:scatfact\tVN:{__version__}\n"
        return "".join(["@HD\tVN:1.6\tSO:unsorted\n", *references, program])

    def prepared(
        self, reads: Iterable[tuple[str, Word, str | None]]
    ) -> Iterator[tuple[str, Word, str | None]]:
        """The reads with ids that SAM allows, all different. What must be changed is said once."""
        # Of each name only 8 bytes are kept, where a set takes over 100. Equal hashes pass for equal names.
        seen: defaultdict[int, bytearray] = defaultdict(bytearray)
        for number, (given, read, qualities) in enumerate(reads, 1):
            name = self._escaped("read", given, _NOT_IN_ID) if _NOT_IN_ID.search(given) else given
            while (key := hash(name).to_bytes(8, signed=True)) in (bucket := seen[hash(name) & 0xFFFF]):
                name += f"~{number}"
                self._remark_once(
                    "shared",
                    f"several reads are named {brief(given)}, and SAM would take them for one; a name that "
                    f"comes again gets the read's number, as in {brief(name)}",
                )
            bucket += key
            if len(name) > _LONGEST_ID:
                raise InputError(
                    f"SAM allows {_LONGEST_ID} characters in an id, but {brief(given)} takes {len(name)}"
                )
            if qualities and _others(qualities, _QUALITIES):
                raise InputError(f"SAM allows qualities from ! to ~, but read {brief(given)} has others")
            if others := _others(str(read), _IN_BAM):
                self._remark_on_letters("read", given, others)
            yield name, read, qualities

    def render_table(self, table: Table) -> str:
        return "".join(self._records(table))

    def _records(self, table: Table) -> Iterator[str]:
        reads = list(map(str, table["read"]))
        if _others("".join(reads), _IN_BAM):
            reads = [_NO_LETTER.sub("N", _as_dna(read)) for read in reads]
        columns: list[Sequence[Any]] = [table[name] for name in ("id", "qualities", *_COLUMNS)]
        leads: Sequence[Any] = table["lead"]
        # An alignment in which no two letters meet places the read nowhere.
        places = ["=" in cigar or "X" in cigar for cigar in map(str, table["cigar"])]
        placed, previous, primary = set(compress(table["number"], places)), None, None
        for row, (read, name, scores, number, reference, strand, whole, message) in enumerate(
            zip(reads, *columns, strict=True)
        ):
            if places[row]:
                flag, primary = _SECONDARY if number == primary else 0, number
                if strand == "reverse":
                    flag, read, scores = flag | _REVERSE, read.translate(self._base_pairs)[::-1], scores[::-1]
                reference, word = self._references[reference]
                start, cigar, differences, mismatches = sam_alignment(whole, word, read)
                yield (
                    f"{name}\t{flag}\t{reference}\t{start + 1}\t{_QUALITY_OF_AN_EDIT * leads[row]}\t{cigar}"
                    f"\t*\t0\t0\t{read}\t{scores or '*'}\tNM:i:{differences}\tMD:Z:{mismatches}\n"
                )
            elif number != previous and number not in placed:
                why = f"\tCO:Z:{message}" if message else ""
                yield f"{name}\t{_UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{read or '*'}\t{scores or '*'}{why}\n"
            previous = number

    def _escaped(self, noun: str, name: str, forbidden: re.Pattern[str]) -> str:
        if not forbidden.search(name):
            return name
        escaped = forbidden.sub(_as_in_url, name)
        self._remark_once(
            noun,
            f"SAM does not allow the {noun} id {brief(name)}; such ids are written as in a URL, "
            f"here {brief(escaped)}",
        )
        return escaped

    def _remark_on_letters(self, noun: str, name: str, unusual: str) -> None:
        for letter in dict.fromkeys(unusual):
            if letter in "Uu":
                fate = "SAM holds DNA, so U is taken for T"
            elif not _NO_LETTER.match(letter):
                fate = "SAM's tools know only the IUPAC codes of DNA, and take other letters for N"
            else:
                fate = "SAM allows only letters, so N is written in its place"
            self._remark_once(fate, f"{noun} {brief(name)} has {letter!r}; {fate}")

    def _remark_once(self, kind: str, text: str) -> None:
        if kind not in self._remarked:
            self._remarked.add(kind)
            remark(text)


def _others(text: str, allowed: bytes) -> str:
    """The characters of the text that are not among these of ASCII."""
    rest = text.encode("utf-8", "surrogatepass").translate(None, allowed)
    return rest.decode("utf-8", "surrogatepass") if rest else ""


def _as_dna(word: str) -> str:
    return word.replace("U", "T").replace("u", "t")


def _as_in_url(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode(errors="surrogateescape"))
