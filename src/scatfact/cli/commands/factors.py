from __future__ import annotations

from typing import Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader, input_options, names_set
from scatfact.cli.listing import Listing
from scatfact.cli.options import limit_options, set_output_options
from scatfact.cli.output import Output, note
from scatfact.factors import absent_factors, scattered_factors
from scatfact.limits import Limits
from scatfact.walks import Walk
from scatfact.words import Word
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet


@click.command(short_help="The subsequences of W of length K, or the absent ones.")
@click.argument("w")
@click.argument("k", type=click.IntRange(min=0))
@click.option("--absent", is_flag=True, help="Print the words of length K that do not embed in W.")
@click.option("--alphabet", metavar="WORD", help="The letters for --absent.  [default: those of W]")
@set_output_options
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

    For W, @@FILE names a set, and stands for any of its words.
    """
    if alphabet is not None and not absent:
        raise click.UsageError("--alphabet needs --absent.")
    if absent and names_set(w):
        raise click.UsageError("--absent takes a single word W, not a set.")
    word, letters = reader.word_or_set(w, limits), None if alphabet is None else reader.word(alphabet)

    def build(limits: Limits) -> WordSet[Any]:
        if absent:
            return absent_factors(word, k, letters, limits=limits)
        return scattered_factors(word, k, limits=limits)

    walk = (
        None
        if isinstance(word, WordSet)
        else lambda: Walk.of_factors(word, k, letters, limits, absent=absent)
    )
    status = Listing("factors", output, limits).print_words(build, walk, reader, length=k)
    if status == EXIT_NO:
        note(f"every word of length {k} embeds in W" if absent else _too_short(word))
    return status


def _too_short(w: Word | WordSet[Any]) -> str:
    if not isinstance(w, WordSet):
        return f"W has only {counted(len(w), 'letter')}"
    return f"the words of W have only {counted(w.length, 'letter')}" if w else "the set W is empty"
