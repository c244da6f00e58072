from __future__ import annotations

from typing import Any

import click

from scatfact.cli.common_words import print_common, read_all
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options, note_if_length, set_output_options
from scatfact.cli.output import Output
from scatfact.limits import Limits
from scatfact.reconstruction import common_supersequences, supersequences
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_NOISY = "for DNA reads that also have substitutions or insertions, use scatfact reconstruct"


@click.command(short_help="The words in which every V embeds.")
@click.argument("reads", metavar="V...", nargs=-1, required=True)
@click.option("--length", type=click.IntRange(min=0), metavar="N", help="Their length.  [default: the least]")
@click.option("--alphabet", metavar="LETTERS", help="Their letters.  [default: those of the V]")
@set_output_options
@input_options
@limit_options
def command(
    *,
    reads: tuple[str, ...],
    length: int | None,
    alphabet: str | None,
    output: Output,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print the words in which every V embeds: all the strands that fit some reads with deletions.

    \b
    Examples:
      scatfact supersequences ACT AGT
      scatfact supersequences GATTACA --length 9 --count
      scatfact supersequences @reads.fasta --length 110 --alphabet ACGT

    Every word of @FILE or of - must embed. Of the set that @@FILE names, any one word must.
    """
    if length is None:
        note_if_length(reads)
    operands = read_all(reads, reader, limits)
    letters = None if alphabet is None else reader.word(alphabet)

    def build(limits: Limits) -> WordSet[Any]:
        if len(operands) == 1 and length is not None:
            return supersequences(operands[0], length, letters, limits=limits)
        return common_supersequences(operands, length, letters, limits=limits)

    def why_none(lengths: list[int]) -> str:
        if length is not None and length < max(lengths):
            cause = f"the longest V has {counted(max(lengths), 'letter')}, more than --length"
        else:
            cause = f"no word of length {length} has every V; leave out --length to see the shortest that do"
        return f"{cause}\n{_NOISY}" if len(lengths) > 1 and reader.notation.is_text else cause

    return print_common("supersequences", operands, build, why_none, output, reader, limits)
