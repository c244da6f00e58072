"""Why there is no answer, and what the user may have meant."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from scatfact.errors import InputWarning, Message, remark
from scatfact.formats.advice import MASK_DATES, MASK_NUMBERS
from scatfact.formats.events import DATES, NUMBERS, EventRule
from scatfact.formats.logs import Log
from scatfact.formats.notation import Notation
from scatfact.logs.news import remark_news
from scatfact.logs.removal import ALLOW_MISSING, job_names
from scatfact.placement import Job, earliest
from scatfact.words import Word, brief
from scatfact.words.numerals import counted
from scatfact.wordset import WordSet

_PLENTY = 10_000  # if so many lines of a job occur as they are, it lacks no mask


def embeds(w: Word, u: Word) -> bool:
    """As `contains`, for words of one type, and without a copy of them."""
    return len(earliest(w, u)) == len(u)


def remark_fit(w: Job, jobs: Sequence[Job], notation: Notation, *, allow_missing: bool, news: bool) -> None:
    """Say why a job does not embed. With `news`, compare one that does with the lines that it must take."""
    all_embed = True
    for job, name in zip(jobs, job_names(len(jobs)), strict=True):
        if isinstance(w, WordSet) or isinstance(job, WordSet):
            continue
        if not embeds(w, job):
            all_embed = False
            if reason := (mask_advice if allow_missing else why_not_embedded)(w, job, notation, name=name):
                remark(reason)
        elif news:
            remark_news(w, job, (), name)
    if notation.is_log and not (all_embed or allow_missing):
        remark(ALLOW_MISSING, " takes out as much of U as W has, and names the rest.")


def why_nothing_is_left(jobs: Sequence[Job]) -> str:
    """For an empty result, where a set or several jobs took part."""
    if len(jobs) > 1:
        return "the U cannot all be taken out of W, each from letters of its own"
    return "no word that U stands for embeds in a word that W stands for"


def why_not_embedded(w: Word, u: Word, notation: Notation | None = None, *, name: str = "U") -> Message:
    """Name the first letter of `u` that has no place in `w`."""
    done = len(earliest(w, u))
    reason = f"{name} does not embed in W: its letter {done + 1}, {brief(u[done])}, does not occur in W"
    if embeds(w, u[done : done + 1]):
        reason += " after its first letter" if done == 1 else f" after its first {done:,} letters"
    if not w:
        reason += ", which is empty"
    elif name == "U" and embeds(u, w):
        reason += "\nW does embed in U: the long word comes first, so try swapping the two."
    if embeds(_folded(w), _folded(u)):
        reason += f"\n{name} does embed if case is ignored, but upper and lower case are different letters."
    advice = notation and mask_advice(w, u, notation, name=name)
    return InputWarning.of(reason, "\n", advice) if advice else InputWarning(reason)


def _folded(word: Word) -> Word:
    if isinstance(word, str) and word.isascii():
        return word.lower()
    return tuple(str(letter).casefold() for letter in word)


def mask_advice(w: Word, u: Word, notation: Notation, *, name: str = "U") -> Message | None:
    """What a further mask would do for a job that does not embed in a log, if anything."""
    if not notation.is_log or (occurring := _occurring(w, u)) >= _PLENTY:
        return None
    rule, numbers, partial = notation.events, re.compile(NUMBERS), None
    if numbers not in rule.masks:
        masked = cache(rule._replace(key=None, masks=(numbers,)).letter_of_typed)
        masked_w, masked_u = (tuple(map(masked, map(str, word))) for word in (w, u))
        if any(masked_u):  # lines of which nothing is left are all alike
            if embeds(masked_w, masked_u):
                hidden = ", which leaves out times, ids and other numbers."
                return InputWarning.of(f"{name} does embed with ", MASK_NUMBERS, hidden)
            if (found := _occurring(masked_w, masked_u)) > occurring:
                share = f", {found:,} of the {counted(len(u), 'letter')} of {name} occur in W."
                partial = InputWarning.of("With ", MASK_NUMBERS, share)
    return _date_advice(w, u, rule, name) or partial


def _date_advice(w: Word, u: Word, rule: EventRule, name: str) -> Message | None:
    """A date is known by its numbers, which the letters may have lost, so this looks at the lines."""
    if not (isinstance(w, Log) and isinstance(u, Log)) or rule.columns:
        return None
    if (dates := re.compile(DATES)) in rule.masks or not any(map(dates.search, u.lines)):
        return None
    letter_of = rule._replace(masks=(*rule.masks, re.compile(NUMBERS), dates)).letter_of
    rest = map(letter_of, w.lines)
    if not all(letter_of(line) in rest for line in u.lines):
        return None
    hidden = ", which leaves out numbers, and the names of months and weekdays."
    return InputWarning.of(f"{name} does embed with ", MASK_DATES, hidden)


def _occurring(w: Word, u: Word) -> int:
    return sum(map(set(w).__contains__, u))


def why_no_square(w: Word) -> str:
    for letter, count in Counter(w).items():
        if count % 2:
            return f"W is not a shuffle square: it has an odd number of the letter {brief(letter)}"
    return "W is not a shuffle square"


def why_no_shuffle(w: Word, u: Word, v: Word, notation: Notation) -> str | Message:
    if len(w) != len(u) + len(v):
        return f"it has {counted(len(w), 'letter')}, and they have {len(u) + len(v):,} together"
    for name, part in (("U", u), ("V", v)):
        if not embeds(w, part):
            return why_not_embedded(w, part, notation, name=name)
    theirs = Counter(u) + Counter(v)
    for letter, count in Counter(w).items():
        if count != theirs[letter]:
            return (
                f"it has {count:,} of the letter {brief(letter)}, and they have {theirs[letter]:,} together"
            )
    return "each embeds in W, but the two cannot share out its positions"


def best_found(word: Word, multiplicity: int, notation: Notation) -> str:
    """What a search for the most frequent complement had when it was stopped."""
    ways = counted(multiplicity, "embedding")
    return f"the best complement found, not proved best, is left by {ways}: {notation.write(word)}"
