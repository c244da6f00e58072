"""scatfact reconstruct"""

from __future__ import annotations

import os
from contextlib import ExitStack

import click

from scatfact.cli.inputs import Reader
from scatfact.cli.options import file_arguments, limit_options
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.cli.read_files import file_name, read_files
from scatfact.cli.read_options import Destination, destination_options
from scatfact.cli.rows import write_rows
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.clusters import StrandFasta, read_clusters
from scatfact.formats.rows import OK, RowFormat
from scatfact.formats.streams.saving import atomic_output
from scatfact.limits import Limits
from scatfact.reads.batch import Batch, row_limits
from scatfact.reads.channel import Channel
from scatfact.reads.clusters import JUNK, WHY_JUNK, Clusters, channel_for, remark_on_length


@click.command(short_help="The most likely strand of each cluster of noisy reads.")
@click.argument("sources", metavar="READS...", nargs=-1, required=True, callback=file_arguments)
@click.option(
    "--length", type=click.IntRange(min=1), metavar="N", help="That of the strands, if it is known."
)
@click.option("--cluster", metavar="REGEX", help="Reads whose ids have the same first group are a cluster.")
@click.option("--channel", "saved", metavar="FILE", help="Use this channel.  [default: fit one to the reads]")
@click.option("--save-channel", metavar="FILE", help="Keep the channel, as JSON.")
@click.option("--both-strands", is_flag=True, help="Turn each read to agree with the others of its cluster.")
@destination_options(("csv", "tsv", "json", "fasta"), help="Write to this file, once all is done.")
@click.option("--input-format", metavar="NAME", help="fasta, fastq or text.  [default: detected]")
@click.option("--encoding", metavar="NAME", help="The files' encoding.  [default: detected]")
@limit_options
@worker_options
def command(
    sources: list[str],
    length: int | None,
    cluster: str | None,
    saved: str | None,
    save_channel: str | None,
    both_strands: bool,
    destination: Destination,
    input_format: str | None,
    encoding: str | None,
    limits: Limits,
    workers: Workers,
) -> int:
    """For each cluster of noisy DNA reads: the most likely strand that a beam search finds. It is not exact.

    \b
    Examples:
      scatfact reconstruct Clusters.txt --length 110 -o strands.fasta
      scatfact reconstruct reads.fastq.gz --length 110 --cluster '_(c[0-9]+)$'
      scatfact reconstruct clusters/*.fasta --both-strands --channel nanopore.json

    READS are FASTA, FASTQ or one read a line. Without --cluster each file is one cluster, or each part of it
    between lines of =. The confidence ranks the results, and is no probability.
    """
    reader = Reader(input_format=input_format, encoding=encoding)
    if not reader.notation.is_text:
        raise click.UsageError(f"--input-format {input_format} is for logs, not for reads.")
    if (
        save_channel
        and destination.path
        and os.path.realpath(save_channel) == os.path.realpath(destination.path)
    ):
        raise click.UsageError("--save-channel and --output name the same file.")
    files, channel = read_files(reader, sources), None
    if saved is not None:
        channel = Channel.load(reader.text_file(file_name(saved)).path)  # so that no output replaces it
    with destination.open(reader) as stream, workers.open() as executor:
        with ExitStack() as stack:  # a name that cannot be written is refused before the work
            keep = save_channel is not None and stack.enter_context(
                atomic_output(save_channel, inputs=reader.paths)
            )
            with progress("reading", files.bytes_read):
                clusters = read_clusters(files.sources, cluster)
            if channel is None:
                with progress("fitting the channel"):
                    channel = channel_for(clusters, length, executor, limits, both_strands=both_strands)
            else:
                note(f"using the channel of {saved}")
            if keep:
                keep.write(channel.to_json().encode())
        with progress("checking the length"):
            remark_on_length(clusters, length, channel, both_strands=both_strands)
        each = row_limits(Limits(memory=limits.memory), executor)  # the clock is the whole command's
        task = Clusters(length, channel, each, both_strands=both_strands)
        rows, is_fasta = Batch(task, clusters, executor), destination.kind == "fasta"
        output = StrandFasta() if is_fasta else RowFormat(destination.kind, task.columns, reader.notation)
        status = write_rows("reconstruct", rows, output, stream, lambda: (rows.read, len(clusters)))
    if rows.statuses[JUNK]:
        note(f"where the status is junk, {WHY_JUNK.for_command()}")
    if is_fasta and set(rows.statuses) - {OK}:
        note("FASTA has only the clusters that are ok; --format csv says what became of each")
    return status
