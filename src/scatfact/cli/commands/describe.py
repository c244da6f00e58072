from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from shutil import get_terminal_size
from typing import Any

import click

from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import json_option, limit_options
from scatfact.cli.output import print_json
from scatfact.cli.progress import progress
from scatfact.description import describe
from scatfact.formats.notation import Notation
from scatfact.limits import Limits
from scatfact.words import Word
from scatfact.words.numerals import digits, rounded


@click.command(short_help="The arches, universality, absent words and squares of W.")
@click.argument("w")
@click.option("--alphabet", metavar="WORD", help="The letters.  [default: those of W]")
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=10,
    show_default=True,
    metavar="N",
    help="Print only the first N shortest absent words.",
)
@json_option
@input_options
@limit_options
def command(
    *, w: str, alphabet: str | None, limit: int, as_json: bool, reader: Reader, limits: Limits
) -> int:
    """Print the arches of W, its modus, its universality index, its shortest absent words and its squares.

    \b
    Examples:
      scatfact describe aabcbccaab
      scatfact describe @gene.fasta --alphabet ACGT --json

    Whether W is a shuffle square is left undecided if a second of search does not settle it.
    """
    word, letters = reader.word(w), None if alphabet is None else reader.word(alphabet)
    with progress("describe"):
        facts = describe(word, letters, limit, limits)
    if as_json:
        absent = facts["shortest_absent"]
        print_json(facts | {"shortest_absent": absent | {"size": digits(absent["size"])}})
        return 0
    width = get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    for label, text in _rows(facts, word, reader.notation):
        line = f"{label:17}{text}"
        print(line if len(line) <= width else f"{line[: width - 3]}...")
    return 0


def _rows(facts: dict[str, Any], word: Word, notation: Notation) -> Iterator[tuple[str, str]]:
    def written(words: Iterable[Word]) -> str:
        return " | ".join([notation.write(word) if word else "ε" for word in words]) or "none"

    absent, square = facts["shortest_absent"], facts["square"]
    yield "length", f"{len(word):,}"
    yield "alphabet", written([facts["alphabet"]] if facts["alphabet"] else [])
    yield "universality", f"{facts['universality_index']:,}"
    for name in ("arches", "rest", "modus", "alphas", "betas"):
        yield name, written([facts[name]] if name in ("rest", "modus") else facts[name])
    listed = f": {written(absent['words'])}{' | ...' * absent['truncated']}" if absent["words"] else ""
    count = f"{rounded(absent['size'])} of length {facts['universality_index'] + 1:,}"
    yield "shortest absent", count + listed if absent["size"] else "none"
    yield "condensed", written([facts["condensed"]])
    yield "letter square", "yes" if facts["has_letter_square"] else "no"
    if square:
        start, end = square["start"], square["start"] + 2 * square["period"]
        yield "square-free", f"no: at position {start + 1:,} is {written([word[start:end]])}"
    else:
        yield "square-free", "yes"
    verdicts = {True: "yes", False: "no", None: "undecided; scatfact unshuffle W --any searches longer"}
    yield "shuffle square", verdicts[facts["is_shuffle_square"]]
