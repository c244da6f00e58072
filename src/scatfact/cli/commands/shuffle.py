from __future__ import annotations

from functools import partial
from typing import Any

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.listing import Listing
from scatfact.cli.options import limit_options, set_output_options
from scatfact.cli.output import Output
from scatfact.interleaving import perfect_shuffle
from scatfact.limits import Limits
from scatfact.shuffles import shuffle
from scatfact.walks import Walk
from scatfact.wordset import WordSet


@click.command(short_help="All interleavings of two or more words.")
@click.argument("u")
@click.argument("v")
@click.argument("more", metavar="[X]...", nargs=-1)
@click.option("--perfect", is_flag=True, help="Print only the word that takes their letters in turn.")
@set_output_options
@input_options
@limit_options
def command(
    *, u: str, v: str, more: tuple[str, ...], perfect: bool, output: Output, reader: Reader, limits: Limits
) -> int:
    """Print each shuffle of U, V and any X once: the words that interleave them and keep each in its order.

    \b
    Examples:
      scatfact shuffle ban ana
      scatfact shuffle ab cd ef --count
      scatfact shuffle bnn aaa --perfect
      scatfact shuffle --tokens "open close" "lock unlock" --count

    Each may be a set, as @@FILE, which stands for any of its words.
    """
    listing = Listing("shuffle", output, limits)
    if perfect:
        if more:
            raise click.UsageError("--perfect takes exactly two words.")
        return listing.print_set(WordSet([perfect_shuffle(reader.word(u), reader.word(v))]), reader)
    first, second, *others = (reader.word_or_set(argument, limits) for argument in (u, v, *more))

    def build(limits: Limits) -> WordSet[Any]:
        return shuffle(first, second, *others, limits=limits)

    if others or isinstance(first, WordSet) or isinstance(second, WordSet):
        return listing.print_words(build, None, reader)
    walk = partial(Walk.of_shuffles, first, second, limits)
    return listing.print_words(build, walk, reader, length=len(first) + len(second))
