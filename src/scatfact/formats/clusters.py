"""Files of reads that are already in clusters, and the strands found for them as FASTA."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from scatfact.errors import InputError, Option
from scatfact.formats.bio.residues import COMMENT
from scatfact.formats.bio.sequences import read_sequences
from scatfact.formats.detection import sequence_format
from scatfact.formats.expressions import compiled
from scatfact.formats.notation import printable
from scatfact.formats.records import Record
from scatfact.formats.rows import Table
from scatfact.formats.streams.text import HEAD_LINES, TextFile
from scatfact.formats.wordfiles import WordFile
from scatfact.formats.wordlists import ListLines
from scatfact.words import brief

CLUSTER = Option("a pattern", "--cluster")
_SEPARATOR = re.compile("=+")


class Cluster(NamedTuple):
    id: str
    reads: list[Record]


def read_clusters(sources: Sequence[WordFile], pattern: str | None = None) -> list[Cluster]:
    """Reads whose ids have the same first group of `pattern` are one cluster, in whichever file they are.

    With no pattern each file is one, named by its path, or each part of it between lines of `=`, numbered
    from 1.
    """
    if pattern is not None:
        return _by_id(sources, compiled(pattern, CLUSTER))
    clusters = []
    for source in sources:
        lines, parts = _split(source.file)
        if parts is None:
            clusters.append(Cluster(source.file.path, list(source.records(lines=lines))))
        else:
            prefix = f"{source.file.path}:" if len(sources) > 1 else ""
            clusters += [Cluster(f"{prefix}{number}", reads) for number, reads in enumerate(parts, 1)]
    return clusters


def _by_id(sources: Sequence[WordFile], pattern: re.Pattern[str]) -> list[Cluster]:
    clusters: dict[str, list[Record]] = {}
    for source in sources:
        lines, parts = _split(source.file)
        if parts is not None:
            raise InputError.of(
                f"{source.file.name} has its clusters between lines of =; leave out ", CLUSTER
            )
        for name, word, _ in source.records(lines=lines):
            found = pattern.search(name)
            if not (key := found and found[min(pattern.groups, 1)]):
                raise InputError.of(
                    f"{source.file.name}: ",
                    CLUSTER,
                    f" finds no cluster in the id {brief(name)}; an id ends at its first space",
                )
            clusters.setdefault(key, []).append(Record(name, word))
    return list(map(Cluster._make, clusters.items()))


def _split(file: TextFile) -> tuple[Iterable[str], list[list[Record]] | None]:
    """The file's lines, and its parts if it has lines of `=`."""
    rest = file.stream_lines()
    head = list(islice(rest, HEAD_LINES))
    kind = sequence_format(file, head) if file.input_format is None else file.input_format.upper()
    if kind not in (None, "TEXT", "FASTA"):  # in FASTQ such a line is qualities
        return chain(head, rest), None
    lines = [*head, *rest]
    cuts = [place for place, line in enumerate(lines) if _SEPARATOR.fullmatch(line.strip())]
    return lines, _parts(file, lines, cuts, is_fasta=kind == "FASTA") if cuts else None


def _parts(file: TextFile, lines: list[str], cuts: list[int], *, is_fasta: bool) -> list[list[Record]]:
    """A line of `=` starts a cluster, as in Microsoft's file, or ends one if reads come before the first."""
    lines = ["" if line.startswith(COMMENT) else line for line in map(str.strip, lines)]
    listing = None if is_fasta else ListLines(file, list(islice(filter(None, lines), HEAD_LINES)))

    def reads(start: int, end: int) -> list[Record]:
        if listing is None:
            entries = read_sequences("FASTA", file, iter(lines[start:end]), start + 1)
            return [Record(name or str(n), word) for n, (name, word, *_) in enumerate(entries, 1)]
        numbers = [place + 1 for place in range(start, end) if lines[place]]
        words, _ = listing.words([lines[number - 1] for number in numbers], numbers)
        return [Record(str(number), word) for number, word in enumerate(words, 1)]

    parts = [reads(cut + 1, end) for cut, end in pairwise([-1, *cuts, len(lines)])]
    return parts[1:] if not parts[0] else parts if parts[-1] else parts[:-1]


class StrandFasta:
    """Writes a record for each row that has a strand, with the row's other cells in its title."""

    def header(self) -> str:
        return ""

    def render_table(self, table: Table) -> str:
        records = []
        for cells in zip(*table.values(), strict=True):
            if (row := dict(zip(table, cells, strict=True)))["strand"]:
                name = "_".join(str(row["id"]).split())
                title = f"{name} reads={row['reads']} used={row['used']} confidence={row['confidence']:.4f}"
                if row["ignored"]:
                    title += " ignored=" + str(row["ignored"]).replace(" ", ",")
                records.append(f">{printable(title)}\n{row['strand']!s}\n")
        return "".join(records)
