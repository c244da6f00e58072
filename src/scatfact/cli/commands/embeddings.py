from __future__ import annotations

import click

from scatfact.cli.diagnosis import why_not_embedded
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options, output_options
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.limits import Limits
from scatfact.occurrences import binomial, embeddings


@click.command(short_help="The places where U occurs in W as a subsequence.")
@click.argument("w")
@click.argument("u")
@output_options
@input_options
@limit_options
def command(*, w: str, u: str, output: Output, reader: Reader, limits: Limits) -> int:
    """Print each embedding of U in W: the positions of W that spell U, from 1 (in JSON, from 0).

    \b
    Examples:
      scatfact embeddings peelwheel peel
      scatfact embeddings @gene.fasta GATTACA --count
    """
    word, factor = reader.word(w), reader.word(u)
    with progress("count"):
        size = binomial(word, factor, limits=limits)
    if not size:
        note(why_not_embedded(word, factor))
    return output.print_items(
        embeddings(word, factor),
        size,
        lambda positions: " ".join([str(position + 1) for position in positions]),
        limits,
        length=len(factor) * (len(str(len(word))) + 1),
        noun="embedding",
    )
