"""scatfact profile"""

from __future__ import annotations

from contextlib import nullcontext
from typing import BinaryIO

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.cli.read_files import file_name, read_references
from scatfact.cli.read_options import Destination, both_strands_option, destination_options
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.rows import RowFormat
from scatfact.limits import Limits
from scatfact.reads.profiles import DEFAULT_PERCENT, Position, Profile

_PICTURES = ("svg", "png", "pdf")


@click.command(short_help="Count the reads' deletions, substitutions and insertions by position.")
@click.argument("source", metavar="READS")
@click.option("--reference", metavar="REF", required=True, help="The strands that were written.")
@click.option(
    "--max-edits",
    type=click.IntRange(min=0),
    metavar="K",
    help=f"Leave out reads with more edits.  [default: {DEFAULT_PERCENT}% of the references' length]",
)
@both_strands_option
@click.option("--by-reference", is_flag=True, help="Give each reference rows of its own.")
@destination_options(
    ("csv", "tsv", "json"),
    _PICTURES,
    help="Write a table (.csv, .tsv, .jsonl) or a picture (.svg, .png, .pdf).",
)
@input_options
@limit_options
@worker_options
def command(
    *,
    source: str,
    reference: str,
    max_edits: int | None,
    both_strands: bool,
    by_reference: bool,
    destination: Destination,
    reader: Reader,
    limits: Limits,
    workers: Workers,
) -> int:
    """For each position of the references: how many reads delete it, substitute it, or insert before it.

    \b
    Examples:
      scatfact profile --reference strands.fasta reads.fastq.gz --both-strands
      scatfact profile --reference strands.fasta reads.fastq.gz -o profile.png

    Each read is aligned from end to end to its nearest reference, and adds to a position the share of all its
    best alignments that make the edit there. Reads with no nearest reference, or several, are left out and
    counted. REF and READS are FASTA, FASTQ or one word a line.
    """
    path, kind = destination
    names, words = read_references(reader, reference)
    reads = reader.word_file(file_name(source))
    if kind in _PICTURES:
        from scatfact.render.plots.profile_picture import check_drawable

        check_drawable(words, by_reference=by_reference)
    found = Profile(names, words, max_edits, by_reference=by_reference)
    if max_edits is None:
        note(f"using --max-edits {found.max_edits}, chosen from the references' length")

    with destination.open(reader) as stream:
        with (
            workers.open() as executor,
            progress("profile", lambda: (reads.file.position, reads.file.size), time_left=True),
        ):
            sequences = (read for _, read in reads.records())
            found.add(sequences, both_strands=both_strands, executor=executor, limits=limits)
        note(found.summary())
        if advice := found.advice():
            note(advice)
        if not found.used and kind in _PICTURES:
            note(f"no read was used, so {path} is not drawn")
            raise click.exceptions.Exit(EXIT_NO)
        with progress("writing") if path else nullcontext():
            _write(found, stream, kind, reader)
    if path:
        note(f"wrote {path}")
    return 0 if found.used else EXIT_NO


def _write(found: Profile, stream: BinaryIO, kind: str, reader: Reader) -> None:
    if kind in _PICTURES:
        picture = found.figure()
        picture.save(stream, kind)
        for remark in picture.notes:
            note(remark)
        return
    for block in RowFormat(kind, Position._fields[not found.by_reference :], reader.notation).blocks(found):
        stream.write(block.encode())
