from __future__ import annotations

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options, output_options
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.factors import absent_factors, scattered_factors
from scatfact.limits import Limits
from scatfact.words.numerals import counted


@click.command(short_help="The subsequences of W of length K, or the absent ones.")
@click.argument("w")
@click.argument("k", type=click.IntRange(min=0))
@click.option("--absent", is_flag=True, help="Print the words of length K that do not embed in W.")
@click.option("--alphabet", metavar="WORD", help="The letters for --absent.  [default: those of W]")
@output_options
@input_options
@limit_options
def command(
    *, w: str, k: int, absent: bool, alphabet: str | None, output: Output, reader: Reader, limits: Limits
) -> int:
    """Print the scattered factors (the distinct subsequences) of W that have K letters.

    \b
    Examples:
      scatfact factors banana 3
      scatfact factors banana 2 --absent
      scatfact factors @gene.fasta 12 --absent --alphabet ACGT --count
    """
    if alphabet is not None and not absent:
        raise click.UsageError("--alphabet needs --absent.")
    word, letters = reader.word(w), None if alphabet is None else reader.word(alphabet)
    with progress("factors"):
        if absent:
            words = absent_factors(word, k, letters, limits=limits)
        else:
            words = scattered_factors(word, k, limits=limits)
    if not words:
        note(
            f"every word of length {k} embeds in W"
            if absent
            else f"W has only {counted(len(word), 'letter')}"
        )
    return output.print_set(words, reader.notation, limits)
