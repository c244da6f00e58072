"""Files that hold no text, known by their first bytes, so that each is refused by its name."""

from __future__ import annotations

import re

_AS_TEXT = "save it as CSV or as plain text"
_NO_TEXT = "words are read only from text"
_UNPACK = "unpack it first"
_TO_FASTA = "export it as FASTA or FASTQ"
_SAMTOOLS = "convert it with samtools fastq"
_LONGEST = 512
_ZIP = rb"PK(\x03\x04|\x05\x06|\x07\x08)"

# Each has a byte that text lacks, or is too long to start a word by chance. The first match counts.
_SIGNATURES = (
    (rb"%PDF-\d\.\d", "a PDF document", _AS_TEXT),
    (rb"%!PS", "a PostScript document", _AS_TEXT),
    (rb"\{\\rtf1", "an RTF document", _AS_TEXT),
    (rb"\xd0\xcf\x11\xe0", "an Office document (Word or Excel)", _AS_TEXT),
    (_ZIP + rb".*xl/(workbook|worksheets)", "an Excel spreadsheet", "save it as CSV"),
    (_ZIP + rb".*word/(document|_rels)", "a Word document", _AS_TEXT),
    (_ZIP + rb".*ppt/(presentation|slides)", "a PowerPoint document", _AS_TEXT),
    (_ZIP + rb".*vnd\.oasis\.opendocument", "an OpenDocument document or spreadsheet", _AS_TEXT),
    (_ZIP, "a zip archive or a spreadsheet", "unpack it, or save it as CSV"),
    (rb"\x89PNG", "a PNG picture", _NO_TEXT),
    (rb"\xff\xd8\xff", "a JPEG picture", _NO_TEXT),
    (rb"GIF8[79]a.{0,20}[\0-\x08\x80-\xff]", "a GIF picture", _NO_TEXT),
    (rb"II[*+]\0[^\n]{0,8}\0\0|MM\0[*+]", "a TIFF picture", _NO_TEXT),
    (rb"BM.{4}\0{4}", "a BMP picture", _NO_TEXT),
    (rb"RIFF.{4}WEBP", "a WebP picture", _NO_TEXT),
    (rb"8BPS\0", "a Photoshop picture", _NO_TEXT),
    (rb"\0\0\0.ftyp", "a picture or a video (HEIC, AVIF or MP4)", _NO_TEXT),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb"\x04\x22\x4d\x18|\x02\x21\x4c\x18", "compressed with lz4", "pipe it in through lz4cat"),
    (rb"LZIP\x01", "compressed with lzip", "pipe it in through lzip -dc"),
    (rb"\x1f\x9d", "compressed with compress (.Z)", "pipe it in through zcat"),
    (rb"BAM\x01", "a BAM alignment file", _SAMTOOLS),
    (rb"CRAM[\x01-\x04]", "a CRAM alignment file", _SAMTOOLS),
    (rb"BCF[\x02\x04]", "a BCF file of variants", "give the sequences as FASTA"),
    (rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", "a 2bit sequence file", _TO_FASTA),
    (rb"ABIF\0", "an ABI trace", _TO_FASTA),
    (rb"\.scf\0", "an SCF trace", _TO_FASTA),
    (rb"\.sff\0", "an SFF file of reads", _TO_FASTA),
    (rb"\t\0\0\0\x0eSnapGene", "a SnapGene file", _TO_FASTA),
    (rb"NCBI\.sra", "an SRA archive", _TO_FASTA),
    (rb"\x8bPOD\r\n", "a POD5 file of raw signals", "call its bases first"),
    (rb"\x89HDF\r\n", "an HDF5 or FAST5 file", _TO_FASTA),
    (rb"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (rb"PAR1\x15", "a Parquet table", "export it as CSV"),
    (rb"ARROW1\0", "an Arrow or Feather table", "export it as CSV"),
    (rb"\x93NUMPY", "a NumPy array", _AS_TEXT),
    (rb"\x80([\x04\x05]\x95|[\x02\x03][c\]}(X])", "a Python pickle", "a set is read from its .att export"),
    (rb"\xd6\xfd\xb2\x7e", "a compiled OpenFst automaton", "turn it into text with fstprint"),
    (rb"ElfFile\0", "a Windows event log", "export it as CSV"),
    (rb"LPKSHHRH.\0", "a systemd journal", "read it through journalctl"),
    (rb"\x7fELF", "a program", _NO_TEXT),
)


def why_not_text(head: bytes) -> str | None:
    """What a file with these first bytes is and what to do with it, if it is known not to be text."""
    if head.isascii() and not re.search(rb"[\0-\x08]|^[%{]", head[:_LONGEST]):
        return None  # most files need not wait for the patterns to compile
    for signature, name, advice in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            return f"the file is {name}; {advice}"
    return None
