"""scatfact batch"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, nullcontext
from functools import partial
from operator import itemgetter
from typing import Any, BinaryIO

import click

from scatfact.alignment_rules import Rules
from scatfact.cli import EXIT_BAD_INPUT, EXIT_LIMIT, EXIT_NO
from scatfact.cli.alignment_options import alignment_options, need_max_edits, note_wildcard
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, limit_options
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.cli.read_files import ReadFiles, bytes_read, file_name, print_notes, read_references
from scatfact.cli.read_options import (
    Destination,
    both_strands_option,
    destination_options,
    reference_column_option,
)
from scatfact.cli.slow_rows import slow_rows_named
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.rows import INVALID, LIMIT, OK, RowFormat
from scatfact.formats.sam import SamFormat
from scatfact.formats.streams.text import TextFile
from scatfact.formats.tables import read_pairs
from scatfact.limits import Limits
from scatfact.limits.memory import default_memory
from scatfact.reads import batch, diagnosis
from scatfact.reads.findings import Findings
from scatfact.reads.tasks import AgainstReferences
from scatfact.words.numerals import counted


@click.command(short_help="Work through a table of pairs, or through reads against references.")
@click.argument("sources", metavar="PAIRS|READS...", nargs=-1, required=True)
@click.option("--reference", metavar="REF", help="Try each read of READS against each record of this file.")
@reference_column_option
@both_strands_option
@click.option(
    "--max-edits",
    type=click.IntRange(min=0),
    metavar="K",
    help="Align each read to its nearest references, with up to K substitutions, insertions and deletions.",
)
@alignment_options
@click.option("--no-top", is_flag=True, help="Skip the search for the most frequent complement.")
@destination_options(("csv", "tsv", "json", "sam"), help="Write to this file, once all is done.")
@input_options
@limit_options
@worker_options
def command(
    sources: tuple[str, ...],
    reference: str | None,
    reference_column: str | None,
    both_strands: bool,
    max_edits: int | None,
    rules: Rules,
    no_top: bool,
    destination: Destination,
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
      scatfact batch --reference design.csv raw/*.fastq --max-edits 15 --free-ends read -o reads.sam

    PAIRS is a CSV or TSV file with the columns w and u, and perhaps id. REF and READS are FASTA, FASTQ or
    one word a line, and REF may be a table with a header. Without --max-edits the model is deletions only: a
    read with a substitution or an insertion will mostly not embed. --timeout holds for each row, and
    --max-memory for each row together with the index of the references.
    """
    at_most_one(max_edits=max_edits, no_top=no_top)
    need_max_edits(rules, max_edits)
    if destination.kind == "sam" and max_edits is None:
        raise click.UsageError("SAM holds alignments, so it needs --reference and --max-edits.")
    for_reads = {
        "--both-strands": both_strands,
        "--max-edits": max_edits is not None,
        "--reference-column": reference_column is not None,
        "More than one file": len(sources) > 1,
    }
    if reference is None and any(for_reads.values()):
        raise click.UsageError(f"{next(filter(for_reads.get, for_reads))} needs --reference.")
    share = default_memory() / workers.local_jobs if workers.local_jobs > 1 else None
    limits = Limits(memory=limits.memory or share, seconds=limits.seconds)  # each row has its own clock

    task: batch.Task[Any]
    items: Iterable[Any]
    output: RowFormat | SamFormat | None = None
    if reference is None:
        files = [reader.pairs_file(file_name(sources[0]))]
        task, items = batch.Pairs(limits, top=not no_top), read_pairs(files[0], reader.notation)
    else:
        names, words = read_references(reader, reference, reference_column)
        reads = ReadFiles(reader, sources)
        files, items = reads.files, map(itemgetter(0, 1), reads)
        if max_edits is None:
            task = batch.Reads(names, words, limits, both_strands=both_strands, top=not no_top)
        else:
            note_wildcard(rules, words)
            task = batch.NearestReads(
                names, words, limits, both_strands=both_strands, max_edits=max_edits, rules=rules
            )
        if destination.kind == "sam":
            output, items = SamFormat(names, words, task.search.base_pairs), reads

    output = output or RowFormat(destination.kind, task.columns, reader.notation)
    tally = _Tally(files)
    with (
        destination.open(reader) as stream,
        workers.open() as executor,
        slow_rows_named(limits, top=not no_top and max_edits is None) as watch,
        closing(
            batch.run(task, items, output, executor, on_read=tally.count_read, while_awaited=watch)
        ) as blocks,
    ):
        _write(stream, output.header().encode(), blocks, tally)
    note(tally.summary(task.noun))
    if isinstance(task, AgainstReferences):
        print_notes(partial(diagnosis.notes, task.search, tally.findings, tally.done))
    return tally.exit_status()


class _Tally:
    """How far the run has come, and how its rows have turned out."""

    def __init__(self, files: Sequence[TextFile]) -> None:
        self._files = files
        self._read = self.done = 0
        self._statuses: Counter[object] = Counter()
        self.findings = Findings()

    def count_read(self, items: int) -> None:
        self._read += items

    def add(self, block: batch.Block[Any]) -> None:
        self.done += block.items
        self._statuses += block.statuses
        self.findings.extend(block.findings)

    def poll(self) -> tuple[float, float | None]:
        position, size = bytes_read(self._files)
        return position * self.done / max(self._read, 1), size

    def summary(self, noun: str) -> str:
        counts = [
            f"{self._statuses[status]:,} {status}" for status in batch.STATUSES if self._statuses[status]
        ]
        rows = f"{counted(self.done, noun)}, {counted(self._statuses.total(), 'row')}"
        return f"{rows}: {', '.join(counts)}" if counts else rows

    def exit_status(self) -> int:
        ranked = ((OK, 0), (INVALID, EXIT_BAD_INPUT), (LIMIT, EXIT_LIMIT))
        return next((code for status, code in ranked if self._statuses[status]), EXIT_NO)


def _write(stream: BinaryIO, header: bytes, blocks: Iterator[batch.Block[Any]], tally: _Tally) -> None:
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
