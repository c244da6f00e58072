"""What accepted draws prove about the rate of acceptance, whenever the drawing stops."""

from __future__ import annotations

from bisect import bisect_left
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction

_STEPS = 2**30


def plausible_rates(accepted: int, drawn: int, risk: Fraction) -> tuple[Fraction, Fraction]:
    """The ends, rounded outwards, of the rates with risk / (drawn + 1) of the greatest likelihood or more.

    With probability 1 − risk or more, the true rate is between them after every draw of an endless sequence.

    >>> [round(float(rate), 3) for rate in plausible_rates(7500, 10_000, Fraction(1, 10**6))]
    [0.72, 0.779]
    """

    def likelihood(part: int, whole: int) -> Decimal:
        powers = ((part, accepted), (whole - part, drawn - accepted))
        of_accepted, of_rejected = ((Decimal(base) / whole) ** n if n else Decimal(1) for base, n in powers)
        return of_accepted * of_rejected

    # Decimals round alike on every platform, and by far less than drawn + 2 differs from drawn + 1.
    with localcontext(Context(prec=40, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])):
        least = likelihood(accepted, drawn) * risk.numerator / risk.denominator / (drawn + 2)
        steps, peak = range(_STEPS + 1), accepted * _STEPS // drawn
        first = bisect_left(steps, True, 0, peak + 1, key=lambda step: likelihood(step, _STEPS) >= least)
        past = bisect_left(steps, True, peak + 1, key=lambda step: likelihood(step, _STEPS) < least)
    return Fraction(max(first - 1, 0), _STEPS), Fraction(min(past, _STEPS), _STEPS)
