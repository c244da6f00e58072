from __future__ import annotations

import sys
from typing import Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.listing import Listing
from scatfact.cli.options import at_most_one, limit_options, output_options
from scatfact.cli.output import Output, note, print_json
from scatfact.cli.progress import progress
from scatfact.errors import remark
from scatfact.formats.notation import Notation
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.logs.reasons import why_no_shuffle, why_no_square
from scatfact.shuffle_squares import first_roots, shuffle_root, shuffle_roots
from scatfact.words import Word
from scatfact.wordset import WordSet


@click.command(short_help="Split W into U and V, or into two copies of one word.")
@click.argument("w")
@click.argument("u", required=False)
@click.argument("v", required=False)
@click.option("--any", "any_root", is_flag=True, help="Print just one root, which is much quicker than all.")
@output_options
@input_options
@limit_options
def command(
    *, w: str, u: str | None, v: str | None, any_root: bool, output: Output, reader: Reader, limits: Limits
) -> int:
    """Tell whether W is a shuffle of U and V, and how.

    If it is, print the positions of U on one line and those of V on the next, from 1 (in JSON, from 0). V
    defaults to U. With W alone, print its shuffle roots: each word that, shuffled with itself, can give W.

    \b
    Examples:
      scatfact unshuffle aadbbcbcac aabcc dbbca
      scatfact unshuffle aabaab aab
      scatfact unshuffle aabaab
      scatfact unshuffle abababab --any
    """
    if u is not None and (output.count or output.everything or output.limit is not None):
        raise click.UsageError("--count, --limit and --all are for the roots of W, and need W alone.")
    if u is not None and any_root:
        raise click.UsageError("--any is for the roots of W, and needs W alone.")
    at_most_one(any=any_root, count=output.count, all=output.everything, limit=output.limit)
    word = reader.word(w)
    if u is None:
        return _print_roots(word, any_root, output, reader.notation, limits)

    first = reader.word(u)
    second, both = (first, "U and U") if v is None else (reader.word(v), "U and V")
    with progress("unshuffle"):
        split = unshuffle(word, first, second, limits=limits)
    if split is None:
        remark(f"W is not a shuffle of {both}: ", why_no_shuffle(word, first, second, reader.notation))
    if output.as_json:
        print_json({"is_shuffle": bool(split), "u": split and split[0], "v": split and split[1]})
    elif split:
        for positions in split:
            print(" ".join([str(position + 1) for position in positions]))
        if sys.stdout.isatty():
            note(f"W is a shuffle of {both}, at these positions")
    return 0 if split else EXIT_NO


def _print_roots(w: Word, any_root: bool, output: Output, notation: Notation, limits: Limits) -> int:
    listing, length = Listing("roots", output, limits, advice=""), len(w) // 2
    root = listing.wait_for(lambda limits: shuffle_root(w, limits=limits))
    if root is None:
        note(why_no_square(w))
    if any_root:
        if output.as_json:
            print_json({"root": root})
        elif root is not None:
            print(notation.write(root))
        return EXIT_NO if root is None else 0
    if root is None:
        return output.print_set(WordSet(), notation, limits)

    def all_roots(limits: Limits) -> WordSet[Any]:
        return shuffle_roots(w, limits=limits)

    def total() -> int | None:
        return listing.total(lambda limits: all_roots(limits).size)

    if (roots := listing.attempt(all_roots)) is not None:
        return output.print_set(roots, notation, limits)
    listing.advice = "--any prints one root at once"
    if output.count or (room := output.room(length)) is None:
        note(f"one root is {notation.write(root)}; looking for all of them")
        return output.print_set(listing.wait_for(all_roots), notation, limits)

    def first(limits: Limits) -> list[Word]:
        return first_roots(w, room + 1, limits=limits)  # one more shows whether there are more

    if (found := listing.attempt(first)) is None and output.limit is None and not output.as_json:
        print(notation.write(root))
        note("this is one root, and the others take longer to find; --limit N or --all looks for them")
        return 0
    if found is None:
        note(f"one root is {notation.write(root)}; looking for the first in order")
        found = listing.wait_for(first)
    return output.print_items(found, total, notation.write, limits, length=length)
