"""Which kind of text a file is, by its first lines."""

from __future__ import annotations

import re
from collections.abc import Sequence

from scatfact.formats.advice import SET_FILE, Part
from scatfact.formats.bio.residues import COMMENT, is_plainly_dna
from scatfact.formats.streams.text import TextFile

_SAM_HEADER = r"@(HD|SQ|RG|PG)\t\w\w:|@CO\t"
_CONVERT = "convert it to FASTA"
_NO_SEQUENCES = "give the sequences themselves, as FASTA"

# Each pattern is tried at the first line, and those of `_ANY_LINE` also below a title.
_READ = {
    "Clustal": r"(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign)\b.*\s(?i:alignment|format|\(?\d)",
    "Stockholm": r"# STOCKHOLM 1",
    "PIR": r">(P1|F1|D1|DL|DC|RL|RC|N3|N1|XX);.*\n.*\n[^>]*\*$",
    "GFF": r"##gff-version",
}
_ANY_LINE = {
    "GenBank": r"LOCUS +\S.*\b(bp|aa)\b|LOCUS {7}",
    "Swiss-Prot": r"ID   \S+ +\w+; +(PRT; +)?\d+ AA\.",
    "EMBL": r"ID   \S.*;",
}
_REFUSED: tuple[tuple[str, str, *tuple[Part, ...]], ...] = (
    (
        _SAM_HEADER + r"|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|\d+[MIDNSHP=X])",
        "a SAM alignment file",
        "convert it with samtools fastq",
    ),
    (r"\S+(\t\d+){3}\t[-+*]\t\S+(\t\d+){6}", "a PAF alignment file", _NO_SEQUENCES),
    (r"##maf\b|a score=", "a MAF alignment file", _CONVERT),
    (r"(?i:#nexus)$", "a NEXUS alignment file", _CONVERT),
    (r"(?i:#mega)$", "a MEGA alignment file", _CONVERT),
    (r"\d+[ \t]+\d+\n+\S+ +[-A-Za-z?]{2}", "a PHYLIP alignment file", _CONVERT),
    (r"!![AN]A_(MULTIPLE_ALIGNMENT|SEQUENCE)|PileUp$|.*MSF: +\d+ +Type:", "an MSF or GCG file", _CONVERT),
    (r"#{10,}\n# Program: ", "an EMBOSS alignment report", _NO_SEQUENCES),
    (r"(# )?T?BLAST[NPX] \d", "a BLAST report", _NO_SEQUENCES),
    (r"AS \d+ \d+\n+CO ", "an ACE assembly", _CONVERT),
    (r"H\tVN:Z:|S\t\S+\t([ACGTN]{4}|\*)", "a GFA graph", _CONVERT),
    (r"HEADER {4}\S|data_\w+\n#", "a PDB or mmCIF structure", _NO_SEQUENCES),
    (r"##fileformat=VCF", "a VCF file of variants", _NO_SEQUENCES),
    (
        r"(#.*\n)*\S+\t[^\t\n]+\t\S+\t\d+\t\d+\t\S+\t[-+.?]\t[012.]\t",
        "a GFF or GTF annotation",
        _NO_SEQUENCES,
    ),
    (
        r"\d+\t\d+\t([^\t\n]+)\t\1(\t|$)",
        "an automaton in AT&T text",
        "where a set may stand, write ",
        SET_FILE,
    ),
    (r"\S+\t\d+\t\d+(\t|$)", "a table of positions, such as BED or a FASTA index", _NO_SEQUENCES),
    (r"##foma-net", "a saved foma network", "save it with foma's write att, and give it as ", SET_FILE),
    (r"digraph\b.*\{", "a Graphviz drawing", "a set is read from its .att export"),
    (r"version https://git-lfs", "a Git LFS pointer", "fetch the file itself with git lfs pull"),
)


def sequence_format(file: TextFile, head: Sequence[str]) -> str | None:
    """The name of the file's format, or `None` for plain text. One that is not read raises `InputError`."""
    lines = [line for line in map(str.strip, head) if line and line[0] != COMMENT]
    if all(map(str.isalnum, lines)):
        return None
    start = "\n".join(line[:1000] for line in lines).replace("\xa0", " ")  # as copied from a web page
    if start[0] == ">" and start[3:4] != ";":
        return "FASTA"
    if start[0] == "@" and not re.match(_SAM_HEADER, start):
        return "FASTQ"
    for name, pattern in _READ.items():
        if re.match(pattern, start, re.MULTILINE):
            return name
    for pattern, name, *advice in _REFUSED:
        if re.match(pattern, start, re.MULTILINE):
            raise file.mistaken(f"is {name}; ", *advice)
    for place, line in enumerate(lines):
        if line[0] == ">":
            return "FASTA"
        if line[0] == "@" and _starts_fastq(lines[place + 1 :]):
            return "FASTQ"
        if line.startswith(("LOCUS", "ID")):
            for name, pattern in _ANY_LINE.items():
                if re.match(pattern, line.replace("\xa0", " ")):
                    # A protein in EMBL starts as in Swiss-Prot, which has no such lines.
                    in_embl = any(below.startswith(("XX", "SQ   Sequence")) for below in lines)
                    return "EMBL" if name == "Swiss-Prot" and in_embl else name
    return None


def _starts_fastq(below: list[str]) -> bool:
    """Whether lines of letters follow, and then a plus sign."""
    after = next((line for line in below if not line.isalpha()), "")
    return after.startswith("+") or (bool(below) and is_plainly_dna(below[0]))
