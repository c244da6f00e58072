"""The reads of a cluster as the kernel takes them: a byte for each base, and all in one orientation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from scatfact.errors import InputError
from scatfact.reads.given import Read
from scatfact.reads.strands import as_text
from scatfact.words import Word, brief

_CODES = {"A": 0, "C": 1, "G": 2, "T": 3, "U": 3} | dict.fromkeys("NRYSWKMBDHV", 4)
_CODES |= {letter.lower(): code for letter, code in _CODES.items()}
UNKNOWN, _NO_BASE = b"\4", 255
_ENCODING = bytes(_CODES.get(chr(byte), _NO_BASE) for byte in range(256))
_COMPLEMENT = bytes.maketrans(b"\0\1\2\3", b"\3\2\1\0")


def encoded(reads: Iterable[Read]) -> list[bytes]:
    r"""A, C, G and T or U are 0 to 3, in either case. The other IUPAC letters are 4, for any base.

    >>> encoded([("r1", "AcgUN", None)])
    [b'\x00\x01\x02\x03\x04']
    """
    result = []
    for name, word, _ in reads:
        if not isinstance(text := as_text(word), str):
            raise InputError(f"read {brief(name)} is no DNA: its letters are not characters")
        result.append(text.encode("ascii", "replace").translate(_ENCODING))
        if (place := result[-1].find(_NO_BASE)) >= 0:
            raise InputError(f"read {brief(name)} has {text[place]!r}, which is no letter of DNA or RNA")
    return result


def is_dna(word: Word) -> bool:
    return isinstance(word, str) and _NO_BASE not in word.encode("ascii", "replace").translate(_ENCODING)


def decoded(strand: bytes, like: Iterable[Read]) -> str:
    """In capitals, and as RNA if these reads have U and no T."""
    letters = "".join(str(as_text(word)) for _, word, _ in like).upper()
    bases = b"ACGU" if "U" in letters and "T" not in letters else b"ACGT"
    return strand.translate(bases.ljust(256)).decode()


def oriented(reads: Sequence[bytes]) -> list[bytes]:
    """Each read or its reverse complement, whichever shares more short pieces with the reads before it.

    Of the two ways to make them agree, it takes the one that turns fewer.
    """
    size = max(map(len, reads), default=0).bit_length()  # such pieces rarely agree by chance
    seen: Counter[bytes] = Counter()
    result, turned = [], 0
    for read in reads:
        both = read, _other_strand(read)
        pieces = [[way[start : start + size] for start in range(len(way) - size + 1)] for way in both]
        kept, other = (sum(filter(None, map(seen.get, some))) for some in pieces)
        seen.update(pieces[other > kept])
        result.append(both[other > kept])
        turned += other > kept
    return list(map(_other_strand, result)) if 2 * turned > len(reads) else result


def _other_strand(read: bytes) -> bytes:
    return read.translate(_COMPLEMENT)[::-1]
