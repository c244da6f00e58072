"""GenBank, EMBL and their like, and multiple alignments, through Biopython's parsers."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from scatfact.errors import InputError
from scatfact.formats.bio.residues import COMMENT, skip_preamble, without_gaps
from scatfact.formats.streams import text
from scatfact.formats.streams.text import TextFile
from scatfact.words import brief

# For each format: Biopython's name for it, and how a record starts. All of them end a record with //.
_RECORDS = {
    "GenBank": ("genbank", "LOCUS "),
    "EMBL": ("embl", "ID "),
    "Swiss-Prot": ("swiss", "ID "),
    "Stockholm": ("stockholm", "# STOCKHOLM"),
}
_WHOLE_FILES = {"Clustal": "clustal", "PIR": "pir"}


def read_annotated(kind: str, file: TextFile, lines: Iterable[str]) -> Iterator[tuple[str, str, int]]:
    """Each sequence with its id and the line at which its record starts."""
    lines = (line.replace("\xa0", " ") for line in lines)
    if kind in _WHOLE_FILES:
        whole = _gathered(file, 1, iter(lines), end=None)
        yield from _parsed(
            kind, _WHOLE_FILES[kind], file, 1, _tidy_blocks(whole) if kind == "Clustal" else whole
        )
        return
    parser, start = _RECORDS[kind]
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if line.startswith(start):
            record = [line, *_gathered(file, number, (below for _, below in numbered), end="//")]
            # Biopython would pass over either fault, and lose a record or a part of one.
            if record[-1].strip() != "//" or any(below.startswith(start) for below in record[1:]):
                raise InputError(f"{file.where(number)}: the {kind} record is truncated: it has no line //")
            yield from _parsed(kind, parser, file, number, record)
        elif line.strip():
            skip_preamble(file, number, line.strip(), kind)


def _gathered(file: TextFile, number: int, lines: Iterator[str], end: str | None) -> list[str]:
    gathered, size = [], 0
    for line in lines:
        gathered.append(line)
        if (size := size + len(line) + 1) > text.MAX_BYTES:
            raise file.too_large("the record", number)
        if line.strip() == end:
            break
    return gathered


def _tidy_blocks(lines: list[str]) -> list[str]:
    """Clustal's rows in even columns, less the consensus: Biopython needs its trailing blanks."""
    title, *below = [line for line in lines if line.strip() and line.lstrip()[0] != COMMENT] or [""]
    rows = [line.split() for line in below if line.strip(" \t*:.")]
    width = max((len(row[0]) for row in rows), default=0)
    tidy = [title.strip()]
    for name, *rest in rows:
        if name == rows[0][0]:
            tidy.append("")
        tidy.append(" ".join([name.ljust(width), *rest]))
    return tidy


def _parsed(
    kind: str, parser: str, file: TextFile, number: int, lines: list[str]
) -> list[tuple[str, str, int]]:
    from Bio import SeqIO

    parse: Any = SeqIO.parse
    if kind in ("GenBank", "EMBL"):  # here blank lines mean nothing, but trip the parser
        lines = [line for line in lines if line.strip()]
    try:
        with warnings.catch_warnings(record=True) as remarks:
            warnings.simplefilter("always")
            records = list(parse(io.StringIO("\n".join(lines).strip() + "\n"), parser))
        for remark in remarks:  # the others are about annotations
            if str(remark.message).startswith(("Expected sequence length", "Premature end")):
                raise ValueError(remark.message)
        if not records:
            raise ValueError("it holds no sequence")
    except (ValueError, LookupError, AssertionError, AttributeError, RuntimeError) as error:
        cause = " ".join(str(error).split())[:200] or "Biopython cannot parse it"
        raise InputError(f"{file.where(number)}: the {kind} record is malformed: {cause}") from None
    for record in records:
        if not record.seq.defined:
            raise InputError(f"{file.where(number)}: the {kind} record {brief(record.id)} holds no sequence")
    return [(record.id, without_gaps(file, number, str(record.seq)), number) for record in records]
