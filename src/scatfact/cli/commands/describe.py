from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from shutil import get_terminal_size
from typing import Any

import click

from scatfact.arches import alpha_beta_factorization, arch_factorization, with_alphabet
from scatfact.cli.inputs import Reader, input_options
from scatfact.cli.options import json_option, limit_options
from scatfact.cli.output import print_json
from scatfact.cli.progress import progress
from scatfact.errors import LimitError
from scatfact.factors import shortest_absent
from scatfact.formats.notation import Notation
from scatfact.limits import Limits, capped, charge, start_budget
from scatfact.repetitions import condense, find_square, has_letter_square
from scatfact.shuffle_squares import is_shuffle_square
from scatfact.words import Word
from scatfact.words.numerals import digits, rounded

_SEARCH_SECONDS = 1.0  # for the one question that is NP-complete
_LABEL_WIDTH = 17
_BYTES_PER_WORD, _BYTES_PER_LETTER = 100, 16  # in the list, and again as text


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
    word, letters = with_alphabet(reader.word(w), None if alphabet is None else reader.word(alphabet))
    with progress("describe"):
        facts = _facts(word, letters, limit, limits)
    if as_json:
        absent = facts["shortest_absent"]
        print_json(facts | {"shortest_absent": absent | {"size": digits(absent["size"])}})
        return 0
    width = get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    for label, text in _rows(facts, word, reader.notation):
        line = f"{label:{_LABEL_WIDTH}}{text}"
        print(line if len(line) <= width else f"{line[: width - 3]}...")
    return 0


def _facts(word: Word, letters: Word, limit: int, limits: Limits) -> dict[str, Any]:
    absent = shortest_absent(word, letters, limits=limits)
    count, budget = min(limit, absent.size), start_budget(limits)
    charge(budget, count * (_BYTES_PER_WORD + _BYTES_PER_LETTER * absent.length))
    shown = list(islice(absent, count))
    arches, overlaps = arch_factorization(word, letters), alpha_beta_factorization(word, letters)
    square = find_square(word, limits=limits)
    return {
        "length": len(word),
        "alphabet": letters,
        "universality_index": len(arches.arches),
        "arches": arches.arches,
        "rest": arches.rest,
        "modus": arches.modus,
        "alphas": overlaps.alphas,
        "betas": overlaps.betas,
        "shortest_absent": {"size": absent.size, "words": shown, "truncated": len(shown) < absent.size},
        "condensed": condense(word),
        "has_letter_square": has_letter_square(word),
        "is_square_free": square is None,
        "square": square and {"start": square[0], "period": square[1]},
        "is_shuffle_square": _quick_verdict(word, limits),
    }


def _quick_verdict(word: Word, limits: Limits) -> bool | None:
    try:
        return is_shuffle_square(word, limits=capped(limits, _SEARCH_SECONDS))
    except LimitError:
        start_budget(limits).check()  # past --timeout it is still an error
        return None


def _rows(facts: dict[str, Any], word: Word, notation: Notation) -> Iterator[tuple[str, str]]:
    def written(words: Iterable[Word]) -> str:
        return " | ".join([notation.write(word) if word else "ε" for word in words]) or "none"

    absent, square = facts["shortest_absent"], facts["square"]
    yield "length", f"{len(word):,}"
    yield "alphabet", written([facts["alphabet"]] if facts["alphabet"] else [])
    yield "universality", f"{facts['universality_index']:,}"
    yield "arches", written(facts["arches"])
    yield "rest", written([facts["rest"]])
    yield "modus", written([facts["modus"]])
    yield "alphas", written(facts["alphas"])
    yield "betas", written(facts["betas"])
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
