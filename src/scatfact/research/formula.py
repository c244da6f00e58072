"""A function of n that is a polynomial from some n on, and how it is written."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import pairwise
from typing import Any, Generic, NamedTuple, SupportsIndex

from scatfact.errors import remark
from scatfact.words import W, as_count
from scatfact.words.numerals import digits


class Term(NamedTuple):
    """coefficient · binom(n + shift, degree)."""

    coefficient: int
    shift: int
    degree: int


@dataclass(frozen=True, repr=False)
class Formula(Generic[W]):
    """The size of C(prefix · period^n · suffix, u). Call it with any n ≥ 0; `str` gives the formula."""

    period: W
    u: W
    prefix: W
    suffix: W
    terms: tuple[Term, ...]
    """Their sum is the size from `start` on, where no n + shift is negative."""
    initial: tuple[int, ...]
    """The sizes for the n before `start`."""

    @property
    def start(self) -> int:
        """The least n from which the formula holds."""
        return len(self.initial)

    @property
    def expression(self) -> str:
        """The formula alone, which Python evaluates if `binom` is `math.comb`."""
        return _written(self.terms)

    def __call__(self, n: SupportsIndex) -> int:
        n = as_count("n", n)
        if n < self.start:
            return self.initial[n]
        return sum(coefficient * math.comb(n + shift, degree) for coefficient, shift, degree in self.terms)

    def __str__(self) -> str:
        return f"{self.expression} for n >= {self.start}"

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    def latex(self) -> str:
        r"""The whole equation, for math mode. It needs `amsmath` and T1 `fontenc`.

        >>> print(Formula("ab", "a", "", "a", (Term(1, 0, 1), Term(1, 0, 0)), ()).latex())
        |C((\texttt{ab})^{n}\,\texttt{a}, \texttt{a})| = n + 1 \quad \text{for } n \ge 0
        """
        from scatfact.words.latex import latex_words

        prefix, period, suffix, u = latex_words(self.prefix, self.period, self.suffix, self.u)
        empty = r"\varepsilon"
        w = r"\,".join(filter(None, [prefix, f"({period or empty})^{{n}}", suffix]))
        size = _written(self.terms, lambda top, bottom: rf"\binom{{{top}}}{{{bottom}}}", times="")
        return rf"|C({w}, {u or empty})| = {size} \quad \text{{for }} n \ge {self.start}"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def piecewise(self) -> Any:
        """The size for every n ≥ 0, with the conditions on n, as a SymPy expression in the symbol n."""
        sympy = import_module("sympy")
        n = sympy.Symbol("n")
        early = [(size, sympy.Eq(n, place)) for place, size in enumerate(self.initial)]
        return sympy.Piecewise((self.polynomial(), n >= self.start), *early)

    def polynomial(self) -> Any:
        """The size from `start` on, as a SymPy expression in the symbol n."""
        sympy = import_module("sympy")
        n = sympy.Symbol("n")
        return sympy.Add(*(times * sympy.binomial(n + shift, degree) for times, shift, degree in self.terms))

    def _sympy_(self) -> Any:
        if self.start:
            remark(
                f"this polynomial is the size only for n >= {self.start}; "
                "piecewise() keeps that condition, and polynomial() drops it without a warning"
            )
        return self.polynomial()


def through(sizes: Sequence[int], degree: int) -> tuple[tuple[Term, ...], tuple[int, ...]]:
    """The polynomial through the last degree + 1 sizes, and the sizes before it starts to give them all."""
    start = len(sizes) - degree - 1
    differences, row = [], list(sizes[start:])
    while row:
        differences.append(row[0])
        row = [later - earlier for earlier, later in pairwise(row)]
    # Move the differences back to n = 0, where they are the coefficients of binom(n, 0), binom(n, 1), ...
    for n in reversed(range(start)):
        for order in reversed(range(degree)):
            differences[order] -= differences[order + 1]
        if start == n + 1 and differences[0] == sizes[n]:
            start = n
    plain = [Term(coefficient, 0, order) for order, coefficient in enumerate(differences) if coefficient]
    terms = min(plain, _shifted(differences, start), key=len)
    return tuple(terms), tuple(sizes[:start])


def _shifted(coefficients: Sequence[int], start: int) -> list[Term]:
    """The same polynomial, with each binomial shifted so that it takes in the next lower one, if it can."""
    left, terms = list(coefficients), []
    for degree in reversed(range(len(left))):
        if coefficient := left[degree]:
            shift, rest = divmod(left[degree - 1], coefficient) if degree > 1 else (0, 0)
            if rest or not -start <= shift <= degree:
                shift = 0
            terms.append(Term(coefficient, shift, degree))
            # Vandermonde: binom(n + shift, degree) is the sum of binom(shift, j) · binom(n, degree − j).
            for j in range(degree + 1):
                left[degree - j] -= coefficient
                coefficient = coefficient * (shift - j) // (j + 1)
    return terms[::-1]


def _written(
    terms: Sequence[Term], binomial: Callable[[str, int], str] = "binom({}, {})".format, times: str = "*"
) -> str:
    """By rising degree, but with a plus sign first, and a constant last."""
    text = ""
    for coefficient, shift, degree in sorted(terms, key=lambda term: (term.coefficient < 0, not term.degree)):
        top = f"n {'-' if shift < 0 else '+'} {digits(abs(shift))}" if shift else "n"
        factors = [digits(abs(coefficient))] if abs(coefficient) != 1 or not degree else []
        if degree:
            factors.append("n" if (shift, degree) == (0, 1) else binomial(top, degree))
        text += f" {'-' if coefficient < 0 else '+'} {times.join(factors)}"
    return text.removeprefix(" + ") or "0"
