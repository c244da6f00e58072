"""What a claim is."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from scatfact.paper.frozen import FrozenDict

Predicate: TypeAlias = Callable[[str, str], bool | None]
Pair: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class Claim:
    """A statement about a word w with at least two different letters and a scattered factor u of w."""

    name: str
    source: str  # where the paper makes it, or what it repairs
    predicate: Predicate  # None where the hypothesis is not met; the docstring is the statement
    lengths: Mapping[int, int]  # the default search: for each size of alphabet, the longest w
    label: str = ""  # in the paper's LaTeX source
    where: Callable[[str], bool] | None = None  # the part of the hypothesis that is about w alone
    fails_at: Pair | None = None  # the documented verdict: the search is compared with it, and never uses it
    explain: Callable[[str, str], str] | None = None  # the values that show why a pair refutes it
    example: Pair | None = None  # a worked example is about this pair alone

    def __post_init__(self) -> None:
        object.__setattr__(self, "lengths", FrozenDict(self.lengths))

    @property
    def statement(self) -> str:
        return " ".join((self.predicate.__doc__ or "").split())

    @property
    def aliases(self) -> list[str]:
        numbered = re.fullmatch(r"(?!Algorithm|Equation|Section|Problem)\w+ (\d+)", self.source)
        return [alias for alias in (self.name, self.label, self.source, numbered and numbered[1]) if alias]


@dataclass
class Topic:
    """The claims of one module, which share a default search."""

    lengths: Mapping[int, int]
    claims: list[Claim] = field(default_factory=list)

    def claim(self, name: str, source: str, **details: Any) -> Callable[[Predicate], Predicate]:
        def register(predicate: Predicate) -> Predicate:
            self.claims.append(Claim(name, source, predicate, **{"lengths": self.lengths, **details}))
            return predicate

        return register
