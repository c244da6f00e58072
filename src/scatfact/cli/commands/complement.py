from __future__ import annotations

from functools import partial
from typing import Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.as_log import print_as_log, require_log
from scatfact.cli.diagnosis import best_found
from scatfact.cli.export import export_set
from scatfact.cli.inputs import Reader, input_options, names_set
from scatfact.cli.listing import FIRST_WORDS_ADVICE, Listing
from scatfact.cli.operands import (
    Operand,
    Patterns,
    all_but_last_taken,
    pattern_options,
    read_operands,
    why_nothing_is_left,
)
from scatfact.cli.options import at_most_one, limit_options, set_output_options
from scatfact.cli.output import Output, note
from scatfact.cli.progress import progress
from scatfact.complements import complement, complement_size
from scatfact.formats.notation import Notation
from scatfact.limits import Limits
from scatfact.multiplicity_counts import SearchLimitError, most_common, multiplicities
from scatfact.shuffles import shuffle
from scatfact.walks import Walk
from scatfact.words import Word
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet


@click.command(short_help="All that can be left of W when U is deleted.")
@click.argument("w")
@click.argument("factors", metavar="U...", nargs=-1, required=True)
@click.option("--multiplicity", is_flag=True, help="Add how many embeddings leave each word.")
@click.option("--top", type=click.IntRange(min=1), metavar="K", help="Print the K most frequent words.")
@click.option("--sample", type=click.IntRange(min=1), metavar="K", help="Print K words, drawn uniformly.")
@click.option("--seed", type=int, metavar="S", help="Make --sample repeatable.")
@pattern_options
@click.option("--as-log", is_flag=True, help="Print one complement as the lines of the log W itself.")
@set_output_options
@input_options
@limit_options
def command(
    *,
    w: str,
    factors: tuple[str, ...],
    multiplicity: bool,
    top: int | None,
    sample: int | None,
    seed: int | None,
    patterns: Patterns,
    as_log: bool,
    output: Output,
    reader: Reader,
    limits: Limits,
) -> int:
    """Print C(W,U): all that can be left of W when one occurrence of the subsequence U is deleted.

    \b
    Examples:
      scatfact complement alfalfa ala
      scatfact complement peelwheel peel --top 2
      scatfact complement @gene.fasta GATTACA --count
      scatfact complement peelwheel 'p..l' --pattern

    A word is given literally, as @FILE, or as - for standard input. @@FILE names a set, and stands for any
    of its words. Several U are all taken out.
    """
    at_most_one(count=output.count, multiplicity=multiplicity, top=top, sample=sample)
    if seed is not None and sample is None:
        raise click.UsageError("--seed needs --sample.")
    if as_log:
        _check_as_log(output, reader, w, top, multiplicity=multiplicity, sample=sample)
    if (top or multiplicity) and (len(factors) > 1 or patterns.wanted or any(map(names_set, (w, *factors)))):
        raise click.UsageError(
            f"{'--top' if top else '--multiplicity'} counts the embeddings of one word in one word, "
            "so it takes no set, no pattern and no second U."
        )
    pair = _Pair(*read_operands(w, factors, patterns, reader, limits), limits)
    listing = Listing("complement", output, limits, advice=FIRST_WORDS_ADVICE if pair.words else "")
    words = listing.wait_for(pair.build) if sample or (output.export and (top or multiplicity)) else None
    if output.export and words is not None:
        export_set(words, output.export, reader.paths, limits)

    if as_log:
        status = _print_log(pair, w, bool(top), listing, reader, limits)
    elif sample and words is not None:
        status = _print_sample(words, sample, seed, output, reader.notation, limits)
    elif pair.words and top:
        best = _most_frequent(*pair.words, top, reader.notation, limits)
        size = listing.attempt(pair.count) if output.as_json else len(best)
        out_of = partial(listing.total, pair.count) if size is None else size
        status = output.print_counted(
            best, len(best), reader.notation, limits, length=pair.length, out_of=out_of
        )
    elif pair.words and multiplicity:
        size = listing.whole_or_none(
            pair.count, lambda bound, limits: pair.walk().surely_exceeds(bound, limits)
        )
        total = partial(listing.total, pair.count) if size is None else size
        counts = multiplicities(*pair.words, limits=limits)
        status = output.print_counted(counts, total, reader.notation, limits, length=pair.length)
    else:
        walk = pair.walk if pair.words else None
        status = listing.print_words(pair.build, walk, reader, length=pair.length, count=pair.count)
    if status == EXIT_NO and not pair.words:
        note(why_nothing_is_left(factors))
    return status


class _Pair:
    """W and U, and the ways to their complements. `words` has both if neither is a set."""

    def __init__(self, whole: Operand, factors: list[Operand], limits: Limits) -> None:
        w, u = all_but_last_taken(whole, factors, limits), factors[-1]
        self._whole, self._factors, self._w, self._u, self._limits = whole, factors, w, u, limits
        self.words = None if isinstance(w, WordSet) or isinstance(u, WordSet) else (w, u)
        self.length = len(self.words[0]) - len(self.words[1]) if self.words else 0

    def build(self, limits: Limits) -> WordSet[Any]:
        return complement(self._w, self._u, limits=limits)

    def count(self, limits: Limits) -> int:
        return complement_size(self._w, self._u, limits=limits)

    def walk(self) -> Walk:
        return Walk.of_complements(self._w, self._u, self._limits)

    def split(self, left: Word) -> tuple[Word, Word]:
        """W, which must be a word, and the letters that the U can take out of it to leave `left`."""
        assert not isinstance(self._whole, WordSet)
        if self.words:
            return self.words
        taken = shuffle(left[:0], *self._factors, limits=self._limits)
        return self._whole, complement(self._whole, left, limits=self._limits).intersection(
            taken, limits=self._limits
        )[0]


def _check_as_log(output: Output, reader: Reader, w: str, top: int | None, **others: object) -> None:
    listed = {"count": output.count, "limit": output.limit, "all": output.everything, "json": output.as_json}
    at_most_one(as_log=True, export=output.export, **listed, **others)
    require_log(reader)
    if top not in (None, 1):
        raise click.UsageError("--as-log prints one complement, so it takes only --top 1.")
    if names_set(w):
        raise click.UsageError("--as-log prints lines of W, which must be a log and not a set.")


def _print_log(
    pair: _Pair, argument: str, top: bool, listing: Listing, reader: Reader, limits: Limits
) -> int:
    words = None if pair.words else listing.wait_for(pair.build)
    if pair.words and top:
        left = next((word for word, _ in _most_frequent(*pair.words, 1, reader.notation, limits)), None)
    else:
        left = next(iter(pair.walk() if words is None else words), None)
    if left is None:
        return EXIT_NO
    print_as_log(reader, argument, *pair.split(left), left, limits)
    size = listing.total(pair.count) if words is None else words.size
    which = "the most frequent" if top else "the first"
    if size is None:
        note(f"{which} complement; their number takes longer, and --count waits for it")
    else:
        note("the only complement" if size == 1 else f"{which} of {counted(size, 'complement')}")
    return 0


def _print_sample(
    words: WordSet[Any], k: int, seed: int | None, output: Output, notation: Notation, limits: Limits
) -> int:
    if k > words.size > 0:
        note(f"the set has only {counted(words.size, 'word')}")
    with progress("sample"):
        drawn = words.sample(min(k, words.size), seed=seed, limits=limits)
    return output.print_items(
        drawn, len(drawn), notation.write, limits, length=words.length, out_of=words.size
    )


def _most_frequent(w: Word, u: Word, k: int, notation: Notation, limits: Limits) -> list[tuple[Any, int]]:
    try:
        with progress("most frequent", advice="--timeout SECONDS stops the search and names the best found"):
            return most_common(w, u, k, limits=limits)
    except SearchLimitError as error:
        if error.best:
            note(best_found(*error.best, notation))
        raise
