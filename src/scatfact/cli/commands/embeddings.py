from __future__ import annotations

from functools import partial

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.listing import Listing
from scatfact.cli.options import limit_options, output_options
from scatfact.cli.output import Output
from scatfact.errors import remark
from scatfact.limits import Limits, charge, start_budget
from scatfact.logs.reasons import why_not_embedded
from scatfact.occurrences import binomial, contains, embeddings
from scatfact.placement import has_more_embeddings

_BYTES_PER_POSITION = 180  # as a number in the first, last and current embedding, and as text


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
    if contains(word, factor):
        charge(start_budget(limits), 0 if output.count else _BYTES_PER_POSITION * len(factor))
    else:
        remark(why_not_embedded(word, factor, reader.notation))

    def count(limits: Limits) -> int:
        return binomial(word, factor, limits=limits)

    listing = Listing("count", output, limits)
    size = (
        listing.wait_for(count)
        if output.count
        else listing.whole_or_none(count, partial(has_more_embeddings, word, factor))
    )
    return output.print_items(
        embeddings(word, factor),
        partial(listing.total, count) if size is None else size,
        lambda positions: " ".join([str(position + 1) for position in positions]),
        limits,
        length=len(factor) * (len(str(len(word))) + 1),
        noun="embedding",
    )
