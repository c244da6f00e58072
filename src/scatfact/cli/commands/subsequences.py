from __future__ import annotations

from typing import Any

import click

from scatfact.cli.common_words import print_common, read_all
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options, note_if_length, set_output_options
from scatfact.cli.output import Output
from scatfact.limits import Limits
from scatfact.reconstruction import common_scattered_factors
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet


@click.command(short_help="The words that embed in every V.")
@click.argument("words", metavar="V...", nargs=-1, required=True)
@click.option(
    "--length", type=click.IntRange(min=0), metavar="K", help="Their length.  [default: the greatest]"
)
@set_output_options
@input_options
@limit_options
def command(
    *, words: tuple[str, ...], length: int | None, output: Output, reader: Reader, limits: Limits
) -> int:
    """Print the words that embed in every V: by default, all the longest common subsequences.

    \b
    Examples:
      scatfact subsequences ACGT AGCT
      scatfact subsequences GATTACA TAGACAT --length 3 --count
      scatfact subsequences @reads.fasta --limit 1

    They must embed in every word of @FILE or of -, and in any one word of the set that @@FILE names.
    """
    if length is None:
        note_if_length(words)
    operands = read_all(words, reader, limits)

    def build(limits: Limits) -> WordSet[Any]:
        return common_scattered_factors(operands, length, limits=limits)

    def why_none(lengths: list[int]) -> str:
        if length is not None and length > min(lengths):
            return f"the shortest V has {counted(min(lengths), 'letter')}, fewer than --length"
        return f"no word of length {length} embeds in every V; leave out --length to see the longest that do"

    return print_common("subsequences", operands, build, why_none, output, reader, limits)
