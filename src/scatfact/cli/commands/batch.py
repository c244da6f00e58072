"""scatfact batch"""

from __future__ import annotations

import click

from scatfact.cli.alignment_options import need_max_edits
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, file_arguments, row_limit_options
from scatfact.cli.read_files import file_name, read_files
from scatfact.cli.read_options import Destination, Matching, destination_options, matching_options
from scatfact.cli.rows import print_notes, write_rows
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.rows import RowFormat
from scatfact.formats.tables import read_pairs
from scatfact.limits import Limits
from scatfact.reads.batch import Batch, Pairs, match_reads, row_limits


@click.command(short_help="Work through a table of pairs, or through reads against references.")
@click.argument("sources", metavar="PAIRS|READS...", nargs=-1, required=True, callback=file_arguments)
@matching_options(
    reference="Try each read of READS against each record of this file.",
    max_edits="Align reads to their nearest references, within K substitutions, insertions and deletions.",
)
@click.option("--no-top", is_flag=True, help="Skip the search for the most frequent complement.")
@destination_options(("csv", "tsv", "json", "sam"), help="Write to this file, once all is done.")
@input_options
@row_limit_options
@worker_options
def command(
    sources: tuple[str, ...],
    matching: Matching,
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
    reference, column, max_edits, both_strands, rules = matching
    at_most_one(max_edits=max_edits, no_top=no_top)
    need_max_edits(rules, max_edits)
    if destination.kind == "sam" and max_edits is None:
        raise click.UsageError("SAM holds alignments, so it needs --reference and --max-edits.")
    for_reads = {
        "--both-strands": both_strands,
        "--max-edits": max_edits is not None,
        "--reference-column": column is not None,
        "More than one file": len(sources) > 1,
    }
    if reference is None and any(for_reads.values()):
        raise click.UsageError(f"{next(filter(for_reads.get, for_reads))} needs --reference.")
    if reference is None:
        file = reader.pairs_file(file_name(sources[0]))
        with destination.open(reader) as stream, workers.open() as executor:
            task = Pairs(row_limits(limits, executor), top=not no_top)
            rows = Batch(task, read_pairs(file, reader.notation), executor)
            table = RowFormat(destination.kind, task.columns, reader.notation)
            return write_rows("batch", rows, table, stream, lambda: (file.position, file.size))

    references, reads = matching.references(reader), read_files(reader, sources)
    model = {"max_edits": max_edits, "both_strands": both_strands, "top": not no_top, **vars(rules)}
    with destination.open(reader) as stream, workers.open() as executor:
        rows = match_reads(references, reads, **model, executor=executor, limits=limits)
        table = RowFormat(destination.kind, rows.task.columns, reader.notation)
        output = rows.sam() if table.kind == "sam" else table
        status = write_rows("batch", rows, output, stream, reads.bytes_read)
    print_notes(rows.notes)
    return status
