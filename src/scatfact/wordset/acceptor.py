"""Any finite automaton, as patterns and AT&T files describe it, on its way to a set of one length."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, SupportsIndex

from scatfact import _kernel
from scatfact._kernel import Budget
from scatfact.errors import InputError
from scatfact.words import Codec, Word, as_kernel_count
from scatfact.wordset import WordSet, from_kernel

EMPTY = 2**32 - 1  # the label of an arc that reads no letter


class SeveralLengthsError(InputError):
    """No length was given, and the words have more than one."""

    def __init__(self, subject: str, shorter: int, longer: int) -> None:
        self.finding = f"{subject} has words of several lengths, such as {shorter:,} and {longer:,}"
        super().__init__(f"{self.finding}; choose one with length=...")
        self._parts = subject, shorter, longer

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._parts


class Acceptor:
    """It may have cycles, choices and empty arcs. State 0 is the start."""

    def __init__(self) -> None:
        self.arcs = array("I")  # the source, target and label of each
        self.finals = array("I")

    def words(
        self, labels: Sequence[Word], length: SupportsIndex | None, budget: Budget, subject: str
    ) -> WordSet[Any]:
        """The accepted words of that length. An arc with label j reads any one letter of `labels[j]`."""
        codec = Codec.of(labels)
        parts = self.arcs.tobytes(), self.finals.tobytes(), [codec.encode(label) for label in labels]
        if length is None:
            lengths = _kernel.accepted_lengths(budget, *parts)
            if len(lengths) > 1:
                raise SeveralLengthsError(subject, *lengths)
            length = lengths[0] if lengths else 0
        return from_kernel(_kernel.accepted(budget, *parts, as_kernel_count("length", length)), codec)
