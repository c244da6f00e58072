"""The ways in which `complement` prints its result. Each returns the exit status."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from scatfact.cli import EXIT_NO
from scatfact.cli.inputs import Reader
from scatfact.cli.listing import FIRST_WORDS_ADVICE, Listing
from scatfact.cli.output import Output, Size, note, print_json
from scatfact.cli.progress import progress
from scatfact.errors import Message, Option, remark
from scatfact.formats.logs import Log
from scatfact.limits import Limits
from scatfact.logs import TOP, Choice, take_out
from scatfact.logs.reasons import best_found, embeds
from scatfact.logs.removal import Removal
from scatfact.multiplicity_counts import SearchLimitError, most_common, multiplicities
from scatfact.placement import spelled
from scatfact.words import Word
from scatfact.words.numerals import counted, digits
from scatfact.wordset import WordSet

_ANY_ADVICE = "--any finds one complement without the automaton"
_ESTIMATE_ADVICE = "--estimate gives the size within 5%, or with --sample K uniform samples"


class Task:
    """What was read, and the command's options by their names."""

    def __init__(
        self, removal: Removal, options: dict[str, Any], output: Output, reader: Reader, limits: Limits
    ) -> None:
        self.removal, self.options = removal, options
        self.output, self.reader, self.limits = output, reader, limits
        walks = removal.pair or (options["allow_missing"] and removal.can_walk)
        self.walk = partial(removal.walk, limits) if walks else None
        advice = FIRST_WORDS_ADVICE if walks else "" if isinstance(removal.w, WordSet) else _ANY_ADVICE
        advice += f"; {_ESTIMATE_ADVICE}" if removal.pair else ""
        self.listing = Listing("complement", output, limits, advice=advice)
        self.total = partial(self.listing.total, removal.count)

    def exported(self) -> WordSet[Any]:
        """The whole set, which is saved if --export asks for it."""
        words = self.listing.wait_for(self.removal.build)
        self.listing.export(words, self.reader)
        return words

    def counted_pair(self, option: Option) -> tuple[Word, Word]:
        """W and U, for an option that counts their embeddings."""
        pair = self.removal.only_pair(option)
        if self.output.export:
            self.exported()
        return pair

    def print_some(self, words: Sequence[Word], out_of: Size) -> int:
        write, length = self.reader.notation.write, self.removal.length
        return self.output.print_items(words, len(words), write, self.limits, length=length, out_of=out_of)

    @contextmanager
    def searching(self, label: str, advice: str = "") -> Iterator[None]:
        """Show the work, and if a search for the most frequent word is stopped, what it had."""
        if self.options["top"]:
            advice = "--timeout SECONDS stops the search and names the best found"
        try:
            with progress(label, advice=advice):
                yield
        except SearchLimitError as error:
            if error.best:
                note(best_found(*error.best, self.reader.notation))
            raise


def print_set(task: Task) -> int:
    """Its words, its size, or its automaton."""
    removal = task.removal
    return task.listing.print_words(
        removal.build, task.walk, task.reader, length=removal.length, count=removal.count
    )


def print_multiplicities(task: Task) -> int:
    removal, pair = task.removal, task.counted_pair(Option("multiplicities", "--multiplicity"))
    size = task.listing.whole_or_none(
        removal.count, lambda bound, limits: removal.walk(task.limits).surely_exceeds(bound, limits)
    )
    counts, total = multiplicities(*pair, limits=task.limits), task.total if size is None else size
    return task.output.print_counted(counts, total, task.reader.notation, task.limits, length=removal.length)


def print_top(task: Task) -> int:
    pair, output = task.counted_pair(TOP), task.output
    with task.searching("most frequent"):
        best = most_common(*pair, task.options["top"], limits=task.limits)
    size = task.listing.attempt(task.removal.count) if output.as_json else len(best)
    length, total = task.removal.length, task.total if size is None else size
    return output.print_counted(
        best, len(best), task.reader.notation, task.limits, length=length, out_of=total
    )


def print_sample(task: Task) -> int:
    words, k = task.exported(), task.options["sample"]
    if k > words.size > 0:
        note(f"the set has only {counted(words.size, 'word')}")
    with progress("sample"):
        drawn = words.sample(min(k, words.size), seed=task.options["seed"], limits=task.limits)
    return task.print_some(drawn, words.size)


def print_estimate(task: Task) -> int:
    """The samples or else the interval, and in JSON both."""
    from scatfact.estimates import estimate_size, sample_complements

    pair = task.removal.only_pair(Option("estimate_size", "--estimate"))
    sample, seed, fields = task.options["sample"], task.options["seed"], {}
    if sample:
        with progress("sample"):
            fields["words"] = words = sample_complements(
                *pair, sample * embeds(*pair), seed=seed, limits=task.limits
            )
        if not task.output.as_json:
            sys.stdout.writelines(f"{task.reader.notation.write(word)}\n" for word in words)
            return 0 if words else EXIT_NO
    with progress("estimate"):
        size = estimate_size(*pair, seed=seed, limits=task.limits)
    if task.output.as_json:
        ends = {"low": digits(size.low), "high": digits(size.high)}
        print_json({**ends, "confidence": size.confidence, "stopped": size.stopped or None, **fields})
    else:
        print(size)
    if size.stopped:
        note(f"the interval is wider than 5%, since {size.stopped}")
    return 0 if size.high else EXIT_NO


def print_any(task: Task) -> int:
    with progress("any complement"):
        left = task.removal.any_complement(task.limits)
    return task.print_some([], 0) if left is None else task.print_some([left], lambda: None)


def print_log(task: Task) -> int:
    """One way to take the jobs out: as the log's lines or as objects, or without --as-log as a word."""
    from scatfact.cli.as_log import print_lines
    from scatfact.logs.wording import on_doubts, on_links, on_missing, on_the_choice

    w, jobs, options = task.removal.word, task.removal.jobs, task.options
    choose: Choice = "any" if options["any"] else "most_common" if options["top"] else "first"
    allow_missing, linked = options["allow_missing"], options["linked"]
    builds_all = not (task.removal.pair or options["any"] or allow_missing or linked)
    with task.searching("complement", _ANY_ADVICE * builds_all):
        way = take_out(
            w, *jobs, allow_missing=allow_missing, linked=linked, choose=choose, limits=task.limits
        )
    if way is None:
        return EXIT_NO if options["as_log"] else task.print_some([], 0)
    _notes(on_missing(way, jobs))
    log = w if isinstance(w, Log) else Log(map(str, w))
    if options["as_log"]:
        print_lines(log, way, as_json=task.output.as_json)
        _notes(on_doubts(way, log))
    else:
        task.print_some([spelled(w, way.kept)], lambda: None)
    if linked:
        _notes(on_links(way))
    elif way.certain != way.kept:
        _notes(on_the_choice(way, task.removal, choose, allow_missing, task.listing.total))
    return 0


def _notes(messages: Iterable[str | Message]) -> None:
    for message in messages:
        remark(message)
