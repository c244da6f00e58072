"""scatfact batch"""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, nullcontext
from typing import Any, BinaryIO

import click

from scatfact.cli import EXIT_BAD_INPUT, EXIT_LIMIT, EXIT_NO
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, limit_options, row_format_options
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.cli.read_files import file_name, read_references
from scatfact.cli.slow_rows import slow_rows_named
from scatfact.cli.workers import Workers, worker_options
from scatfact.errors import InputError
from scatfact.formats.rows import KINDS_BY_SUFFIX, RowFormat
from scatfact.formats.streams.saving import atomic_output
from scatfact.formats.streams.text import TextFile
from scatfact.formats.tables import read_pairs
from scatfact.limits import Limits
from scatfact.limits.memory import default_memory
from scatfact.reads import batch, diagnosis
from scatfact.reads.findings import Findings
from scatfact.reads.tasks import AgainstReferences
from scatfact.words.numerals import counted

_NOT_TEXT = (".gz", ".bz2", ".xz", ".zst", ".zip", ".xls", ".xlsx", ".ods")
_STATUSES = (batch.OK, batch.NOT_EMBEDDED, batch.NO_MATCH, batch.INVALID, batch.LIMIT)


@click.command(short_help="Work through a table of pairs, or through reads against references.")
@click.argument("source", metavar="PAIRS|READS")
@click.option("--reference", metavar="REF", help="Try each read of READS against each record of this file.")
@click.option("--both-strands", is_flag=True, help="Also try each read's reverse complement.")
@click.option(
    "--max-edits",
    type=click.IntRange(min=0),
    metavar="K",
    help="Align each read to its nearest references, with up to K substitutions, insertions and deletions.",
)
@click.option("--no-top", is_flag=True, help="Skip the search for the most frequent complement.")
@click.option("-o", "--output", "path", metavar="FILE", help="Write to this file, once all is done.")
@row_format_options
@input_options
@limit_options
@worker_options
def command(
    source: str,
    reference: str | None,
    both_strands: bool,
    max_edits: int | None,
    no_top: bool,
    path: str | None,
    kind: str | None,
    reader: Reader,
    limits: Limits,
    workers: Workers,
) -> int:
    """For each pair: the number of embeddings and of complements, and the most frequent complement.

    \b
    Examples:
      scatfact batch pairs.csv -o results.csv
      scatfact batch --reference strands.fasta reads.fastq.gz --both-strands
      scatfact batch --reference strands.fasta reads.fastq.gz --max-edits 15

    PAIRS is a CSV or TSV file with the columns w and u, and perhaps id. REF and READS are FASTA, FASTQ or
    one word a line. Without --max-edits the model is deletions only: a read with a substitution or an
    insertion will mostly not embed. --timeout and --max-memory hold for each row.
    """
    at_most_one(max_edits=max_edits, no_top=no_top)
    if reference is None and (both_strands or max_edits is not None):
        raise click.UsageError(f"{'--both-strands' if both_strands else '--max-edits'} needs --reference.")
    path = None if path == "-" else path
    kind = _output_kind(path, kind)
    share = default_memory() / workers.local_jobs if workers.local_jobs > 1 else None
    limits = Limits(memory=limits.memory or share, seconds=limits.seconds)  # each row has its own clock

    task: batch.Task[Any]
    items: Iterable[Any]
    if reference is None:
        file = reader.text_file(file_name(source))
        task, items = batch.Pairs(limits, top=not no_top), read_pairs(file, reader.notation)
    else:
        names, words = read_references(reader, reference)
        if max_edits is None:
            task = batch.Reads(names, words, limits, both_strands=both_strands, top=not no_top)
        else:
            task = batch.NearestReads(names, words, limits, both_strands=both_strands, max_edits=max_edits)
        reads = reader.word_file(file_name(source))
        file, items = reads.file, reads.records()

    output = RowFormat(kind, task.columns, reader.notation)
    tally = _Tally(file)
    with (
        nullcontext(sys.stdout.buffer)
        if path is None
        else atomic_output(path, inputs=reader.paths) as stream,
        workers.open() as executor,
        slow_rows_named(limits, top=not no_top and max_edits is None) as watch,
        closing(
            batch.run(task, items, output, executor, on_read=tally.count_read, while_awaited=watch)
        ) as blocks,
    ):
        _write(stream, output.header().encode(), blocks, tally)
    note(tally.summary("pair" if reference is None else "read"))
    if isinstance(task, AgainstReferences):
        for text in diagnosis.notes(task, tally.findings, tally.done):
            note(text)
    return tally.exit_status()


def _output_kind(path: str | None, chosen: str | None) -> str:
    suffix = os.path.splitext(path or "")[1].lower()
    if suffix in _NOT_TEXT:
        raise InputError(f"cannot write {path}: the output is plain text; name it .csv, .tsv or .jsonl")
    return chosen or KINDS_BY_SUFFIX.get(suffix[1:], "csv")


class _Tally:
    """How far the run has come, and how its rows have turned out."""

    def __init__(self, file: TextFile) -> None:
        self._file = file
        self._read = self.done = 0
        self._statuses: Counter[str] = Counter()
        self.findings = Findings()

    def count_read(self, items: int) -> None:
        self._read += items

    def add(self, block: batch.Block) -> None:
        self.done += block.items
        self._statuses += block.statuses
        self.findings.extend(block.findings or Findings())

    def poll(self) -> tuple[float, float | None]:
        return self._file.position * self.done / max(self._read, 1), self._file.size

    def summary(self, noun: str) -> str:
        counts = [f"{self._statuses[status]:,} {status}" for status in _STATUSES if self._statuses[status]]
        rows = f"{counted(self.done, noun)}, {counted(self._statuses.total(), 'row')}"
        return f"{rows}: {', '.join(counts)}" if counts else rows

    def exit_status(self) -> int:
        ranked = ((batch.OK, 0), (batch.INVALID, EXIT_BAD_INPUT), (batch.LIMIT, EXIT_LIMIT))
        return next((code for status, code in ranked if self._statuses[status]), EXIT_NO)


def _write(stream: BinaryIO, header: bytes, blocks: Iterator[batch.Block], tally: _Tally) -> None:
    # Rows would run into the bar on a terminal, so there it shows only while the next ones are awaited.
    on_terminal = stream.isatty()
    with nullcontext() if on_terminal else progress("batch", tally.poll, time_left=True):
        while True:
            with progress("batch", tally.poll) if on_terminal else nullcontext():
                block = next(blocks, None)
            stream.write(header + (block.text if block else b""))  # an input that is refused gets no header
            stream.flush()
            if block is None:
                return
            header = b""
            tally.add(block)
