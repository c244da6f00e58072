"""The format that the name of an output file asks for."""

from __future__ import annotations

import os
from collections.abc import Sequence

from scatfact.errors import InputError, Option
from scatfact.formats.advice import JSON

# What some command can write. A message advises the first suffix of each.
_SUFFIXES = {
    "csv": ("csv",),
    "tsv": ("tsv", "tab"),
    "json": ("jsonl", "json", "ndjson"),
    "checkpoint": ("json",),
    "sam": ("sam",),
    "fasta": ("fasta", "fa", "fna", "fas"),
    "svg": ("svg",),
    "png": ("png",),
    "pdf": ("pdf",),
    "att": ("att",),
    "dot": ("dot", "gv"),
    "pickle": ("pickle", "pkl"),
}
_FORMAT = Option("a format", "--format")
_ANY_NAME = ("csv", "tsv", "json", "sam", "fasta", "checkpoint")
_NEVER_WRITTEN = """
    gz bgz bz2 xz lzma zst lz4 zip 7z tar tgz
    xls xlsx xlsm ods numbers parquet feather arrow h5 hdf5 npy npz mat rds rdata db sqlite
    jpg jpeg gif tif tiff bmp webp eps ps svgz
    doc docx odt rtf ppt pptx htm html md tex ipynb xml yaml yml toml
    faa fq fastq bam cram paf maf aln bed vcf gff gff3 gtf gb gbk embl fst
"""


def output_format(path: str | None, writable: Sequence[str], chosen: str | None = None) -> str:
    """Which of the `writable` formats a file gets. A suffix that names any other format is refused.

    Rows may go under a name that says nothing, or to standard output for `None`. They are then in the format
    that an option has `chosen`, or else in the first.

    >>> output_format("out.TSV", ["csv", "tsv"]), output_format("out.txt", ["csv", "tsv"])
    ('tsv', 'csv')
    """
    _, dot, suffix = os.path.basename(path or "").lower().rpartition(".")
    named = next((kind for kind in (*writable, *_SUFFIXES) if dot and suffix in _SUFFIXES[kind]), None)
    if named and named in writable:
        if chosen and named not in _ANY_NAME:
            raise InputError.of(f"{path} names a picture, which has no rows for ", _FORMAT, " or ", JSON)
        return chosen or named
    if not named and not (dot and suffix in _NEVER_WRITTEN.split()) and writable[0] in _ANY_NAME:
        return chosen or writable[0]
    *others, last = (f".{_SUFFIXES[kind][0]}" for kind in writable)
    cause = f"this command writes no .{suffix} file" if dot else "its name does not say which format"
    raise InputError(
        f"cannot write {path}: {cause}; name it {', '.join(others)}{' or ' * bool(others)}{last}"
    )
