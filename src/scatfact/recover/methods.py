"""Which of the kernel's methods recovers the unknown word. docs/recovery.md describes them.

Each is quick where another explodes, so they take turns with a growing allowance of steps. A method that
runs out of steps returns None. Which one finishes never changes the answer.
"""

from __future__ import annotations

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.words import CODE_BYTES
from scatfact.wordset.sampling import distinct_ranks

_UNLIMITED = 2**62
_GROWTH = 4  # of the allowance, from one turn to the next

_REACHES_FOR_W = (16, 128, _UNLIMITED)  # how many scouts the sieve keeps
_REACHES_FOR_U = (64, 256, _UNLIMITED)  # how many letters its scouts go
_SIEVE_STEPS_PER_STATE, _SIEVE_STEPS_PER_LETTER = 16, 400  # of S, and of w
_SEARCH_STEPS_PER_SIEVE_STEP = 128
_MOST_TO_VERIFY = 16  # candidates, in the first turn

_FEW_WORDS = 32  # of S; they rule out nearly as much as all do
_MOST_TO_NARROW_BY = 2048
_PARTIAL_STEPS_PER_LETTER = 50_000  # of w; random ones then need no second turn
_WORTH_TRIMMING = 0.8  # trimming ends once it leaves more than this share of the states


class Recovery:
    """A question in the kernel's codes. `given` is u if `finding_word`, and otherwise w."""

    def __init__(self, given: bytes, finding_word: bool, S: Automaton, budget: Budget) -> None:
        self.given, self.finding_word, self.S, self.budget = given, finding_word, S, budget
        self.problem = _kernel.RecoveryProblem(given, finding_word)
        self.w_length = len(given) // CODE_BYTES + (S.length if finding_word else 0)

    def is_hopeless(self) -> bool:
        return not _kernel.may_be_complements(self.budget, self.problem, self.S)

    def search(
        self, words: Automaton, candidates: Automaton | None, steps: int, *, exact: bool = False
    ) -> Automaton | None:
        """The solutions for these words among the candidates. None stands for all candidates."""
        return _kernel.search_solutions(self.budget, self.problem, words, exact, candidates, steps)

    def set_of(self, words: list[bytes]) -> Automaton:
        return _kernel.from_words(self.budget, b"".join(words), len(words))


class ExactRecovery(Recovery):
    """Sieves, and verifies what is left. If that is too much, it searches."""

    def solutions(self) -> Automaton:
        steps = _SIEVE_STEPS_PER_STATE * self.S.states + _SIEVE_STEPS_PER_LETTER * self.w_length
        effort, found = 1, None
        while found is None:
            candidates = self._sieve(effort * steps, effort)
            if candidates is not None and candidates.size <= effort * _MOST_TO_VERIFY:
                return self._verify(candidates)
            if self.is_hopeless():
                return Automaton()
            found = self.search(self.S, candidates, effort * steps * _SEARCH_STEPS_PER_SIEVE_STEP, exact=True)
            effort *= _GROWTH
        return found

    def _sieve(self, steps: int, effort: int) -> Automaton | None:
        """A set that has all solutions. The scouts go further for as long as that promises a smaller one."""
        best = None
        for reach in _REACHES_FOR_W if self.finding_word else _REACHES_FOR_U:
            found = _kernel.sieve_candidates(self.budget, self.problem, self.S, reach, steps)
            if found is None:
                if effort * self.S.states < reach * self.S.length:  # S is narrower than they reach already
                    break
            elif found.size <= 1 or (best is not None and found.size == best.size):
                return found
            else:
                best = found
        return best

    def _verify(self, candidates: Automaton) -> Automaton:
        solutions, cursor = [], _kernel.Cursor(candidates, False)
        for _ in range(candidates.size):
            word = cursor.take(self.budget, 1)
            w, u = (word, self.given) if self.finding_word else (self.given, word)
            if _kernel.complement_equals(self.budget, w, u, self.S):
                solutions.append(word)
        return candidates if len(solutions) == candidates.size else self.set_of(solutions)


class PartialRecovery(Recovery):
    """Searches for what leaves a few words of S, or else narrows the candidates by one word at a time."""

    def solutions(self) -> Automaton:
        if self.is_hopeless():
            return Automaton()
        is_listed = self.S.size <= _MOST_TO_NARROW_BY
        words = self._sample(self.S.size if is_listed else min(self.S.size, _FEW_WORDS))
        candidates = self._narrow(*self._start(words))
        if is_listed or not candidates.size:
            return candidates
        return _finished(self.search(self.S, candidates, _UNLIMITED))

    def _sample(self, count: int) -> list[bytes]:
        """The two extremes of S, and so many words in a fixed shuffled order: neighbours rule out little."""
        ranks = list(dict.fromkeys([0, self.S.size - 1, *distinct_ranks(self.S.size, count, seed=0)]))
        codes = _kernel.Ranker(self.budget, self.S).select(self.budget, ranks)
        width = CODE_BYTES * self.S.length
        return [codes[width * j : width * (j + 1)] for j in range(len(ranks))]

    def _start(self, words: list[bytes]) -> tuple[Automaton, list[bytes]]:
        """What leaves the first few words, or else the first one, and the other words."""
        # One complement allows very many w, but few u.
        counts = (_FEW_WORDS, 1) if self.finding_word else (1, _FEW_WORDS)
        steps = _PARTIAL_STEPS_PER_LETTER * (self.w_length + 1)
        while True:
            for count in counts:
                if count == 1:
                    found = self._leaving(words[0], None, steps)
                else:
                    found = self.search(self.set_of(words[:count]), None, steps)
                if found is not None:
                    return found, words[count:]
            steps *= _GROWTH

    def _leaving(self, word: bytes, candidates: Automaton | None, steps: int) -> Automaton | None:
        return _kernel.candidates_leaving(self.budget, self.problem, candidates, word, steps)

    def _narrow(self, candidates: Automaton, words: list[bytes]) -> Automaton:
        """The candidates that leave all the words. Trimming keeps the sets on the way small."""
        trimming = True
        while words and candidates.size:
            if trimming and candidates.size > 1:
                few, states = words[:_FEW_WORDS], candidates.states
                candidates, splits = _kernel.trim_candidates(self.budget, self.problem, candidates, few)
                trimming = candidates.states < _WORTH_TRIMMING * states
                words[:_FEW_WORDS] = [word for _, word in sorted(zip(splits, few, strict=True))]
            candidates = _finished(self._leaving(words.pop(0), candidates, _UNLIMITED))
        return candidates


def _finished(found: Automaton | None) -> Automaton:
    assert found is not None, "no method runs out of unlimited steps"
    return found
