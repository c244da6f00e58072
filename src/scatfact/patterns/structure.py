"""From the signs and atoms of a pattern to an automaton with empty arcs, and so to its words."""

from __future__ import annotations

import sys
from typing import Any, SupportsIndex

from greenery import Pattern, parse
from greenery.parse import NoMatch
from greenery.rxelems import Mult

from scatfact._kernel import Budget
from scatfact.errors import InputError, LimitError
from scatfact.limits import charge
from scatfact.patterns.atoms import Atoms, too_deep
from scatfact.words import as_count
from scatfact.wordset import WordSet
from scatfact.wordset.acceptor import EMPTY, Acceptor

_FIRST_NAME = 0x100  # past all that greenery gives a meaning
_BYTES_PER_STATE = 64


def words_of(atoms: Atoms, length: SupportsIndex | None, budget: Budget) -> WordSet[Any]:
    """The words of that length that the pattern matches."""
    text, runs = _named_runs(atoms.parts)
    builder = _Builder(runs, None if length is None else as_count("length", length), budget)
    try:
        tree = _parsed(_WatchedText(text, budget))
        charge(budget, _BYTES_PER_STATE * builder.states_for(tree))
        builder.finals.append(builder.add(tree, 0))
    except RecursionError as error:
        raise too_deep(error) from None
    return builder.words(atoms.labels, length, budget, "the pattern")


def _named_runs(parts: list[str | int]) -> tuple[str, dict[str, list[int]]]:
    """The pattern with one character for each run of atoms, so that its letters cost the parser nothing."""
    text: list[str] = []
    runs: dict[str, list[int]] = {}
    for part, following in zip(parts, [*parts[1:], None], strict=False):
        if isinstance(part, str):
            text.append(part)
            continue
        is_repeated = isinstance(following, str) and following not in "(|)"
        if is_repeated or not text or text[-1] not in runs:
            if _FIRST_NAME + len(runs) > sys.maxunicode:
                raise LimitError(f"the fixed limit of {len(runs):,} pieces of a pattern was reached")
            text.append(chr(_FIRST_NAME + len(runs)))
        runs.setdefault(text[-1], []).append(part)
    return "".join(text), runs


class _WatchedText(str):
    """A text that looks at the clock as it is read, since the parser has no other way to be stopped."""

    _budget: Budget

    def __new__(cls, text: str, budget: Budget) -> _WatchedText:
        watched = super().__new__(cls, text)
        watched._budget = budget
        return watched

    def __getitem__(self, place: SupportsIndex | slice) -> str:
        self._budget.check()
        return super().__getitem__(place)


def _parsed(text: str) -> Pattern:
    try:
        return parse(text)
    except NoMatch:
        if text.count("(") != text.count(")"):
            raise InputError("the pattern's parentheses do not pair up") from None
        raise InputError("the pattern has a repeat that follows no letter or group, or a stray )") from None
    except ValueError:
        raise InputError("the pattern has a repeat {m,n} with m greater than n") from None


class _Builder(Acceptor):
    """Thompson's construction. greenery's own automata are deterministic, and could explode unchecked."""

    def __init__(self, runs: dict[str, list[int]], length: int | None, budget: Budget) -> None:
        super().__init__()
        self._runs, self._length, self._budget = runs, length, budget
        self._states = 1

    def _bounds(self, repeat: Mult) -> tuple[int, int | None]:
        """More turns than a word has letters are all alike."""
        least, most = repeat.multiplier.min.v or 0, repeat.multiplier.max.v
        if self._length is None:
            return least, most
        return min(least, self._length + 1), None if most is None or most >= self._length else most

    def states_for(self, node: object) -> int:
        if not isinstance(node, Pattern):
            return len(self._runs[str(node)])
        repeats = [(repeat, *self._bounds(repeat)) for option in node.concs for repeat in option.mults]
        return 1 + sum(
            (max(least, 1) if most is None else most) * (1 + self.states_for(repeat.multiplicand))
            for repeat, least, most in repeats
        )

    def _step(self, source: int, label: int) -> int:
        self.arcs.extend((source, self._states, label))
        self._states += 1
        if not self._states % 4096:
            self._budget.check()
        return self._states - 1

    def _joined(self, sources: list[int]) -> int:
        end = self._step(sources[0], EMPTY)
        for source in sources[1:]:
            self.arcs.extend((source, end, EMPTY))
        return end

    def add(self, node: object, state: int) -> int:
        """Add the paths for a node from a state, and no arc into that state. Returns where they end."""
        if not isinstance(node, Pattern):
            for label in self._runs[str(node)]:
                state = self._step(state, label)
            return state
        ends = []
        for option in node.concs:
            ends.append(state)
            for repeat in option.mults:
                ends[-1] = self._add_repeat(repeat, ends[-1])
        return self._joined(ends)

    def _add_repeat(self, repeat: Mult, state: int) -> int:
        least, most = self._bounds(repeat)
        if most is None:
            for _ in range(least - 1):
                state = self.add(repeat.multiplicand, state)
            loop = self._step(state, EMPTY)
            end = self.add(repeat.multiplicand, loop)
            self.arcs.extend((end, loop, EMPTY))
            return end if least else loop
        for _ in range(least):
            state = self.add(repeat.multiplicand, state)
        ends = [state]
        for _ in range(most - least):
            ends.append(self.add(repeat.multiplicand, ends[-1]))
        return self._joined(ends) if most > least else state
