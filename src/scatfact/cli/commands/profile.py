"""scatfact profile"""

from __future__ import annotations

from contextlib import nullcontext

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import at_most_one, file_arguments, limit_options
from scatfact.cli.output import note
from scatfact.cli.progress import progress
from scatfact.cli.read_files import read_files
from scatfact.cli.read_options import Destination, Matching, destination_options, matching_options
from scatfact.cli.rows import print_notes
from scatfact.cli.workers import Workers, worker_options
from scatfact.formats.suffixes import output_format
from scatfact.limits import Limits
from scatfact.reads.profiles import DEFAULT_PERCENT, PICTURES, ROW_FORMS, profile


@click.command(short_help="Count the reads' deletions, substitutions and insertions by position.")
@click.argument("sources", metavar="READS...", nargs=-1, required=True, callback=file_arguments)
@matching_options(
    reference="The strands that were written.",
    required=True,
    max_edits=f"Leave out reads with more edits.  [default: {DEFAULT_PERCENT}% of the references' length; "
    "with --free-ends reference, of each read's]",
)
@click.option("--by-reference", is_flag=True, help="Give each reference rows of its own.")
@click.option(
    "--summary",
    is_flag=True,
    help="Give the rates, gaps, substitutions and coverage of the whole pool, as JSON or a picture.",
)
@destination_options(
    ROW_FORMS, PICTURES, help="Write a table (.csv, .tsv, .jsonl) or a picture (.svg, .png, .pdf)."
)
@input_options
@limit_options
@worker_options
def command(
    sources: tuple[str, ...],
    matching: Matching,
    by_reference: bool,
    summary: bool,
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
      scatfact profile --reference design.csv lane1.fq lane2.fq --free-ends read --summary

    Each read is aligned to its nearest reference, and adds to a position the share of all its best alignments
    that make the edit there. Reads with no nearest reference, or several, are left out and counted. REF and
    READS are FASTA, FASTQ or one word a line, and REF may be a table with a header.
    """
    at_most_one(summary=summary, by_reference=by_reference)
    path, kind, chosen = destination
    if summary and kind not in PICTURES:
        at_most_one(summary=summary, format=None if chosen == "json" else chosen)
        kind = output_format(path, ("json", *PICTURES))
    references, max_edits, rules = matching.references(reader), matching.max_edits, matching.rules
    found = profile(references, [], max_edits=max_edits, by_reference=by_reference, **vars(rules))
    reads = read_files(reader, sources)
    if kind in PICTURES:
        from scatfact.render.plots.profile_picture import check_drawable

        check_drawable(found.words, by_reference=by_reference)
    if max_edits is None and rules.free_ends != "reference":
        less = ", less their wildcards" * rules.has_wildcards
        note(f"using --max-edits {found.max_edits}, chosen from the references' length{less}")

    with destination.open(reader) as stream:
        with workers.open() as executor, progress("profile", reads.bytes_read, time_left=True):
            found.add(reads, both_strands=matching.both_strands, executor=executor, limits=limits)
        figures = found.summary()
        note(str(figures))
        if rates := figures.rates():
            note(f"for each letter of the references: {rates}")
        if found.used or kind not in PICTURES:
            with progress("writing") if path else nullcontext():
                found.write(stream, kind, summary=summary)
        print_notes(lambda: found.notes(limits=limits))
        if not found.used and kind in PICTURES:
            note(f"no read was used, so {path} is not drawn")
            raise click.exceptions.Exit(EXIT_NO)
    if path:
        note(f"wrote {path}")
    return 0 if found.used else EXIT_NO
