"""The summary of a profile: what went wrong in the pool as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from scatfact._kernel import SHARE_UNIT
from scatfact.reads.nearest import Sums

# A count, a rate (None if no letter was covered), counts by a key, or ids.
Figure: TypeAlias = float | Mapping[str, float] | list[str] | None


@dataclass
class Totals:
    """The figures that belong to no position. Letters and runs are counted in `SHARE_UNIT`s."""

    perfect: int = 0
    wild: int = 0  # the covered letters that match every base
    reads_of: Counter[int] = field(default_factory=Counter)
    substitutions: Counter[tuple[Hashable, Hashable]] = field(default_factory=Counter)
    deletion_lengths: Counter[int] = field(default_factory=Counter)
    insertion_lengths: Counter[int] = field(default_factory=Counter)

    def add(self, part: Sums) -> None:
        self.perfect += part.perfect
        self.wild += part.wild
        self.reads_of.update(part.used)
        self.substitutions.update(part.substitutions)
        self.deletion_lengths.update(part.deletion_lengths)
        self.insertion_lengths.update(part.insertion_lengths)

    def letter_pairs(self, *, of_bytes: bool) -> dict[tuple[str, str], float]:
        """The substitutions, by the texts of their two letters."""
        pairs: Counter[tuple[str, str]] = Counter()
        for pair, units in self.substitutions.items():
            old, new = (chr(c) if of_bytes and isinstance(c, int) else str(c) for c in pair)
            pairs[old, new] += units
        return {pair: units / SHARE_UNIT for pair, units in sorted(pairs.items())}

    def coverage(self, references: int) -> Counter[int]:
        """How many references have each number of reads."""
        return Counter(self.reads_of.values()) + Counter({0: references - len(self.reads_of)})

    def fields(self, names: Sequence[str], *, of_bytes: bool) -> dict[str, Figure]:
        dropouts = [name for number, name in enumerate(names) if number not in self.reads_of]
        return {
            "perfect": self.perfect,
            "substitutions": {">".join(pair): n for pair, n in self.letter_pairs(of_bytes=of_bytes).items()},
            "deletion_lengths": _by_length(self.deletion_lengths),
            "insertion_lengths": _by_length(self.insertion_lengths),
            "dropouts": len(dropouts),
            "coverage": {str(reads): count for reads, count in sorted(self.coverage(len(names)).items())},
            "dropout_ids": dropouts,
        }


def _by_length(runs: Counter[int]) -> dict[str, float]:
    return {str(length): units / SHARE_UNIT for length, units in sorted(runs.items())}


class Summary(dict[str, Figure]):
    """The result of `Profile.summary()`: a dict that JSON can hold. Printed, it is one line.

    Programs were written for that line as a `str`, so it also does what a dict can of a string's work.
    """

    line = ""

    def rates(self) -> str:
        """In words, such as "1.2% deletions, 0% substitutions, 0.31% insertions"."""
        rates = {name.removesuffix("_rate"): rate for name, rate in self.items() if name.endswith("_rate")}
        return ", ".join(
            f"{100 * rate:.3g}% {edit}s" for edit, rate in rates.items() if isinstance(rate, float)
        )

    def __str__(self) -> str:
        return self.line

    def __format__(self, spec: str) -> str:
        return format(self.line, spec)

    def __add__(self, text: str) -> str:
        return self.line + text

    def __radd__(self, text: str) -> str:
        return text + self.line

    def __eq__(self, other: object) -> bool:
        return self.line == other if isinstance(other, str) else dict(self) == other

    def __ne__(self, other: object) -> bool:
        return not self.__eq__(other)

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or (isinstance(key, str) and key in self.line)

    def __getattr__(self, name: str) -> object:
        if name.startswith("_") or not hasattr(str, name):
            raise AttributeError(f"a summary has no attribute {name!r}")
        return getattr(self.line, name)
