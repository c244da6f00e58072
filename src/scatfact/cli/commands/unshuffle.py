from __future__ import annotations

import sys
from collections import Counter

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.diagnosis import why_not_embedded
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import limit_options, output_options
from scatfact.cli.output import Output, note, print_json
from scatfact.cli.progress import progress
from scatfact.interleaving import unshuffle
from scatfact.limits import Limits
from scatfact.occurrences import contains
from scatfact.shuffle_squares import shuffle_roots
from scatfact.words import Word, brief
from scatfact.words.numerals import counted


@click.command(short_help="Split W into U and V, or into two copies of one word.")
@click.argument("w")
@click.argument("u", required=False)
@click.argument("v", required=False)
@output_options
@input_options
@limit_options
def command(*, w: str, u: str | None, v: str | None, output: Output, reader: Reader, limits: Limits) -> int:
    """Tell whether W is a shuffle of U and V, and how.

    If it is, print the positions of U on one line and those of V on the next, from 1 (in JSON, from 0). V
    defaults to U. With W alone, print its shuffle roots: each word that, shuffled with itself, can give W.

    \b
    Examples:
      scatfact unshuffle aadbbcbcac aabcc dbbca
      scatfact unshuffle aabaab aab
      scatfact unshuffle aabaab
    """
    if u is not None and (output.count or output.everything or output.limit is not None):
        raise click.UsageError("--count, --limit and --all are for the roots of W, and need W alone.")
    word = reader.word(w)
    if u is None:
        with progress("roots"):
            roots = shuffle_roots(word, limits=limits)
        if not roots:
            note(_why_no_square(word))
        return output.print_set(roots, reader.notation, limits)

    first = reader.word(u)
    second, both = (first, "U and U") if v is None else (reader.word(v), "U and V")
    with progress("unshuffle"):
        split = unshuffle(word, first, second, limits=limits)
    if split is None:
        note(f"W is not a shuffle of {both}: {_why_no_shuffle(word, first, second)}")
    if output.as_json:
        print_json({"is_shuffle": bool(split), "u": split and split[0], "v": split and split[1]})
    elif split:
        for positions in split:
            print(" ".join([str(position + 1) for position in positions]))
        if sys.stdout.isatty():
            note(f"W is a shuffle of {both}, at these positions")
    return 0 if split else EXIT_NO


def _why_no_square(w: Word) -> str:
    for letter, count in Counter(w).items():
        if count % 2:
            return f"W is not a shuffle square: it has an odd number of the letter {brief(letter)}"
    return "W is not a shuffle square"


def _why_no_shuffle(w: Word, u: Word, v: Word) -> str:
    if len(w) != len(u) + len(v):
        return f"it has {counted(len(w), 'letter')}, and they have {len(u) + len(v):,} together"
    for name, part in (("U", u), ("V", v)):
        if not contains(w, part):
            return why_not_embedded(w, part, name=name)
    theirs = Counter(u) + Counter(v)
    for letter, count in Counter(w).items():
        if count != theirs[letter]:
            return (
                f"it has {count:,} of the letter {brief(letter)}, and they have {theirs[letter]:,} together"
            )
    return "each embeds in W, but the two cannot share out its positions"
