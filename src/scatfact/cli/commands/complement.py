from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from scatfact.cli import EXIT_NO
from scatfact.cli.as_log import note_doubts, print_as_log
from scatfact.cli.diagnosis import best_found
from scatfact.cli.estimates import ESTIMATE_ADVICE, estimate_option, print_estimate
from scatfact.cli.export import export_set
from scatfact.cli.inputs import Reader, input_options, names_set
from scatfact.cli.listing import FIRST_WORDS_ADVICE, Listing
from scatfact.cli.missing import allow_missing_option
from scatfact.cli.operands import Patterns, pattern_options, read_operands, why_nothing_is_left
from scatfact.cli.options import at_most_one, set_output_options, threaded_limit_options
from scatfact.cli.output import Output, note
from scatfact.cli.pair import ANY_ADVICE, Pair
from scatfact.cli.progress import progress
from scatfact.formats.notation import Notation
from scatfact.limits import Limits
from scatfact.multiplicity_counts import SearchLimitError, most_common, multiplicities
from scatfact.words import Word, word_like
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

if TYPE_CHECKING:
    from scatfact.formats.logs import Log


@click.command(short_help="All that can be left of W when U is deleted.")
@click.argument("w")
@click.argument("factors", metavar="U...", nargs=-1, required=True)
@click.option("--multiplicity", is_flag=True, help="Add how many embeddings leave each word.")
@click.option("--top", type=click.IntRange(min=1), metavar="K", help="Print the K most frequent words.")
@click.option("--sample", type=click.IntRange(min=1), metavar="K", help="Print K words, drawn uniformly.")
@click.option("--seed", type=int, metavar="S", help="Make --sample or --estimate repeatable.")
@estimate_option
@click.option("--any", "any_one", is_flag=True, help="Print some one word, found without the automaton.")
@allow_missing_option
@pattern_options
@click.option("--as-log", is_flag=True, help="Print one complement as the lines of the log W itself.")
@set_output_options
@input_options
@threaded_limit_options
def command(
    *,
    w: str,
    factors: tuple[str, ...],
    multiplicity: bool,
    top: int | None,
    sample: int | None,
    seed: int | None,
    estimate: bool,
    any_one: bool,
    allow_missing: bool,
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
      scatfact complement @shop.log @nightly.log --mask-numbers --as-log

    A word is given literally, as @FILE, or as - for standard input. @@FILE names a set, and stands for any
    of its words. Several U are all taken out.
    """
    at_most_one(count=output.count, multiplicity=multiplicity, top=top, sample=sample)
    if seed is not None and sample is None and not estimate:
        raise click.UsageError("--seed needs --sample or --estimate.")
    if estimate:
        _check_no_listing("estimate", output, multiplicity=multiplicity, top=top, any=any_one, as_log=as_log)
    at_most_one(allow_missing=allow_missing, pattern=patterns.wanted)
    if any_one:
        _check_one("any", output, w, multiplicity=multiplicity, sample=sample, top=top)
    if as_log:
        _check_one("as-log", output, w, multiplicity=multiplicity, sample=sample, json=output.as_json)
        if not reader.notation.is_log:
            raise click.UsageError("--as-log needs --lines or --column.")
        if top not in (None, 1):
            raise click.UsageError("--as-log prints one complement, so it takes only --top 1.")
    if (top or multiplicity) and (len(factors) > 1 or patterns.wanted or any(map(names_set, (w, *factors)))):
        raise click.UsageError(
            f"{'--top' if top else '--multiplicity'} counts the embeddings of one word in one word, "
            "so it takes no set, no pattern and no second U."
        )
    pair = Pair(*read_operands(w, factors, patterns, allow_missing, reader, limits), limits)
    if (top or multiplicity) and not pair.words:
        raise click.UsageError(
            f"{'--top' if top else '--multiplicity'} counts the embeddings of one word, "
            "but --allow-missing has found several; take the missing letters out of U."
        )
    if estimate:
        return print_estimate(pair.words, sample, seed, output, reader.notation, limits)
    walk = pair.walk if pair.words or (allow_missing and pair.has_few_choices) else None
    advice = FIRST_WORDS_ADVICE if walk else "" if names_set(w) else ANY_ADVICE
    if pair.words:
        advice += f"; {ESTIMATE_ADVICE}"
    listing = Listing("complement", output, limits, advice=advice)
    words = listing.wait_for(pair.build) if sample or (output.export and (top or multiplicity)) else None
    if output.export and words is not None:
        export_set(words, output.export, reader.paths, limits)

    if as_log:
        # What is left of a long log by any of several choices may have no automaton within reach.
        any_one = any_one or (allow_missing and not pair.words)
        status = _print_log(pair, reader.log(w), any_one, bool(top), listing, reader.notation, limits)
    elif any_one:
        status = _print_any(pair, output, reader.notation, limits)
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
        status = listing.print_words(pair.build, walk, reader, length=pair.length, count=pair.count)
    if status == EXIT_NO and not pair.words:
        note(why_nothing_is_left(factors))
    return status


def _check_no_listing(option: str, output: Output, **others: object) -> None:
    """Refuse the options of a listing, and these others, beside an option that does not list the set."""
    listed = {"count": output.count, "limit": output.limit, "all": output.everything, "export": output.export}
    at_most_one(**{option: True}, **listed, **others)


def _check_one(option: str, output: Output, w: str, **others: object) -> None:
    """Refuse what does not go with an option that prints one complement."""
    _check_no_listing(option, output, **others)
    if names_set(w):
        raise click.UsageError(f"--{option} finds positions in W, which must be a word and not a set.")


def _print_any(pair: Pair, output: Output, notation: Notation, limits: Limits) -> int:
    kept = pair.any_kept()
    found = [] if kept is None else [word_like(pair.whole, map(pair.whole.__getitem__, kept))]
    return output.print_items(
        found, len(found), notation.write, limits, length=0, out_of=(lambda: None) if found else 0
    )


def _print_log(
    pair: Pair,
    log: Log | None,
    any_one: bool,
    top: bool,
    listing: Listing,
    notation: Notation,
    limits: Limits,
) -> int:
    size = None
    if any_one:
        kept = pair.any_kept()
    elif not pair.words:
        words = listing.wait_for(pair.build)
        kept, size = pair.kept_by_first(words), words.size
    elif top:
        kept = pair.kept_by_first(word for word, _ in _most_frequent(*pair.words, 1, notation, limits))
    else:
        kept = pair.kept_by_first(pair.walk())
    if kept is None:
        return EXIT_NO
    print_as_log(pair.whole, log, kept)
    if not note_doubts(log, kept, pair.usable()):
        note("the only complement")
    elif not any_one:
        note(
            _which_complement("the most frequent" if top else "the first", size or listing.total(pair.count))
        )
    return 0


def _which_complement(which: str, size: int | None) -> str:
    if size is None:
        return f"{which} complement; their number takes longer, and --count waits for it"
    if size == 1:
        return "whichever lines U wrote, the same events are left in the same order"
    return f"{which} of {counted(size, 'complement')}"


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
