from __future__ import annotations

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.listing import Listing
from scatfact.cli.options import limit_options, output_options
from scatfact.cli.output import Output
from scatfact.interleaving import perfect_shuffle
from scatfact.limits import Limits
from scatfact.shuffles import shuffle
from scatfact.walks import Walk


@click.command(short_help="All interleavings of U and V.")
@click.argument("u")
@click.argument("v")
@click.option("--perfect", is_flag=True, help="Print only the word that takes their letters in turn.")
@output_options
@input_options
@limit_options
def command(*, u: str, v: str, perfect: bool, output: Output, reader: Reader, limits: Limits) -> int:
    """Print each shuffle of U and V once: the words that interleave the two and keep each in its order.

    \b
    Examples:
      scatfact shuffle ban ana
      scatfact shuffle bnn aaa --perfect
      scatfact shuffle --tokens "open close" "lock unlock" --count
    """
    first, second = reader.word(u), reader.word(v)
    if perfect:
        word = perfect_shuffle(first, second)
        return output.print_items([word], 1, reader.notation.write, limits, length=len(word))
    return Listing("shuffle", output, limits).print_words(
        lambda limits: shuffle(first, second, limits=limits),
        lambda: Walk.of_shuffles(first, second, limits),
        reader.notation,
        length=len(first) + len(second),
    )
