"""The two inverse problems: find u, or w, from the other and a set S of complements."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits, RunningLimits, running, start_budget
from scatfact.words import CODE_BYTES, WordLike, encode, integers
from scatfact.wordset import WordSet, from_kernel, to_kernel

_PROBES = 32
_MOST_TO_NARROW_BY = 2048  # words
_FILTER_COST = 16  # a state of the candidates takes as long to filter as so many take to build
_FIRST_PATIENCE = 0.05  # seconds
_LETTERS_PER_PATIENCE = 2500  # of the probes; random words then need no second turn


def recover_factor(
    w: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All u with C(w,u) = S, or with `partial` all u with S ⊆ C(w,u).

    >>> recover_factor("aba", ["a"])
    WordSet({'ab', 'ba'})

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(w, S, finding_word=False, exact=not partial, limits=running(limits))


def recover_word(
    u: WordLike, S: Iterable[WordLike], *, partial: bool = False, limits: Limits | None = None
) -> WordSet:
    """All w with C(w,u) = S, or with `partial` all w with S ⊆ C(w,u).

    >>> recover_word("a", ["aba"]), recover_word("a", ["aba"], partial=True)
    (WordSet(), WordSet({'aaba', 'abaa'}))

    `S` is any iterable of words, or a `WordSet` of any size. If it is empty, or its words differ in length,
    `InputError` is raised.
    """
    return _recover(u, S, finding_word=True, exact=not partial, limits=running(limits))


def _recover(
    known: WordLike, S: Iterable[WordLike], *, finding_word: bool, exact: bool, limits: RunningLimits
) -> WordSet:
    words = WordSet(S, limits=limits)
    if not words:
        raise InputError("S is empty: at least one complement is needed")
    budget, coded = start_budget(limits), to_kernel(words)
    codec, (given, _) = encode(known, coded.letters(budget))
    automaton = coded.recoded(codec, budget)
    probes = _probes(automaton, budget)
    # The automaton would find these out late, after all its work.
    if len({tuple(sorted(integers(probe))) for probe in probes}) > 1:
        return WordSet()
    if not finding_word and any(_kernel.embedded_prefix(budget, given, v) < words.length for v in probes):
        return WordSet()

    problem = _Problem(given, finding_word, automaton, exact)
    return from_kernel(_Search(problem, probes, limits, budget).run(), codec)


class _Problem:
    def __init__(self, given: bytes, finding_word: bool, words: Automaton, exact: bool) -> None:
        self.given, self.finding_word, self.words, self.exact = given, finding_word, words, exact

    def solutions(self, budget: Budget, candidates: Automaton | None) -> Automaton:
        if candidates is not None and not candidates.states:
            return candidates
        return _kernel.recover(budget, self.given, self.finding_word, self.words, self.exact, candidates)

    def relaxed(self, few: list[bytes], budget: Budget) -> _Problem:
        """The partial problem for a few of the words."""
        words = _kernel.from_words(budget, b"".join(few), len(few))
        return _Problem(self.given, self.finding_word, words, exact=False)

    def fitting(self, word: bytes, budget: Budget) -> Automaton:
        """All that fits one word."""
        if self.finding_word:
            return _kernel.common_shuffles(budget, [(self.given, word)])
        return _kernel.complement(budget, self.given, word)


class _Search:
    """Ways to recover that take turns with growing patience. Which of them wins does not change the answer.

    Solving for many words at once is far quicker on long random words. On repetitive ones it follows wrong
    prefixes for too long, and it is better to narrow the candidates by one word at a time.
    """

    def __init__(self, problem: _Problem, probes: list[bytes], limits: RunningLimits, budget: Budget) -> None:
        self._problem, self._probes, self._limits, self._budget = problem, probes, limits, budget
        self._candidates: Automaton | None = None  # has every solution; None stands for all words
        self._solved = False  # whether it has nothing else
        # Narrowing by every word of S solves the partial problem.
        self._by_all = not problem.exact and problem.words.size <= _MOST_TO_NARROW_BY
        self._waiting = probes
        self._states_for_one: float = len(problem.given) // CODE_BYTES * problem.words.length  # a first guess
        self._failures: list[LimitError | None] = []  # of this round; None for a lack of patience

    def run(self) -> Automaton:
        letters = len(self._probes) * self._problem.words.length
        patience = _FIRST_PATIENCE * (1 + letters / _LETTERS_PER_PATIENCE)
        # Once narrowing has taken a step, it is the likelier to finish.
        while not self._tried(self._at_once, patience if self._candidates is None else patience / 4):
            if self._narrowed(patience):
                break
            if all(self._failures) and (error := self._failures[-1]):
                raise error
            self._failures, patience = [], 4 * patience
        if self._solved and self._candidates is not None:
            return self._candidates
        return self._problem.solutions(self._budget, self._candidates)

    def _tried(self, step: Callable[[Budget], None], seconds: float) -> bool:
        turn = self._limits.within(seconds)
        try:
            step(self._budget.within(turn.seconds_left))  # all turns share the memory
        except LimitError as error:
            self._limits.check()
            self._failures.append(error.with_traceback(None) if turn.seconds_left > 0 else None)
            return False
        return True

    def _at_once(self, budget: Budget) -> None:
        # Of a large set, a few words rule out nearly everything, at a small share of the cost.
        few = len(self._probes) == self._problem.words.size
        problem = self._problem if few else self._problem.relaxed(self._probes, budget)
        self._candidates, self._solved = problem.solutions(budget, self._candidates), few

    def _narrowed(self, patience: float) -> bool:
        """Narrow the candidates until that is done, which is returned, or until a step fails."""
        if self._by_all and self._waiting is self._probes:
            from random import Random

            ranks = list(range(self._problem.words.size))
            Random(0).shuffle(ranks)  # neighbours in order are alike, and so narrow little
            self._waiting = _selected(self._problem.words, ranks, self._budget)
        while self._candidates is None or (self._waiting and self._candidates.size > 1):
            if self._candidates is None:
                meet = self._by_all  # otherwise the two extremes of a whole C(w,u) are the better start
            else:
                meet = self._candidates.states * _FILTER_COST > self._states_for_one
            likelier, other = (self._meet, self._filter) if meet else (self._filter, self._meet)
            if not (self._tried(likelier, patience) or self._tried(other, patience / 4)):
                return False
        self._solved = self._by_all and not self._waiting
        return True

    def _meet(self, budget: Budget) -> None:
        """Build all that fits the next word, and intersect."""
        self._states_for_one = math.inf  # if it explodes
        found = self._problem.fitting(self._waiting[0], budget)
        self._states_for_one = found.states
        if self._candidates is not None:
            found = _kernel.combine(budget, self._candidates, found, False, False, True)
        self._candidates, self._waiting = found, self._waiting[1:]

    def _filter(self, budget: Budget) -> None:
        """Try only the candidates against the next word, or all words against the first two."""
        count = 2 if self._candidates is None else 1
        found = self._problem.relaxed(self._waiting[:count], budget).solutions(budget, self._candidates)
        self._candidates, self._waiting = found, self._waiting[count:]


def _probes(words: Automaton, budget: Budget) -> list[bytes]:
    """All the words if they are few; otherwise the two extremes and a fixed sample."""
    from scatfact.wordset.sampling import distinct_ranks

    size = words.size
    ranks = range(size) if size <= 2 * _PROBES else [0, size - 1, *distinct_ranks(size, _PROBES, seed=0)]
    return _selected(words, ranks, budget)


def _selected(words: Automaton, ranks: Sequence[int], budget: Budget) -> list[bytes]:
    codes, width = _kernel.Ranker(budget, words).select(budget, list(ranks)), CODE_BYTES * words.length
    return [codes[width * j : width * (j + 1)] for j in range(len(ranks))]
