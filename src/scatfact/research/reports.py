"""Formulas and maxima as text and as JSON, in which sizes are decimal strings."""

from __future__ import annotations

from scatfact.research.extremal import Maximum, Witness
from scatfact.research.formula import Formula
from scatfact.words.numerals import digits


def initial_sizes(formula: Formula) -> str:
    """The sizes before the formula starts to hold, as a sentence."""
    first = "n = 0 the size is" if formula.start == 1 else f"n = 0 to {formula.start - 1} the sizes are"
    return f"for {first} {', '.join(map(digits, formula.initial))}"


def formula_as_json(formula: Formula) -> dict[str, object]:
    return {
        **{name: getattr(formula, name) for name in ("period", "u", "prefix", "suffix")},
        "formula": formula.expression,
        "start": formula.start,
        "initial": [digits(size) for size in formula.initial],
        "terms": [{**term._asdict(), "coefficient": digits(term.coefficient)} for term in formula.terms],
        "latex": formula.latex(),
    }


def maximum_as_json(found: Maximum) -> dict[str, object]:
    def pair(witness: Witness | Maximum) -> dict[str, str]:
        return {"size": str(witness.size), "w": witness.w, "u": witness.u}

    return {
        **pair(found),
        "by_length": [str(size) for size in found.by_length],
        "witnesses": [pair(witness) for witness in found.witnesses],
        "beyond_universality": found.beyond_universality and pair(found.beyond_universality),
    }


def maximum_as_table(found: Maximum) -> str:
    rows: list[tuple[object, ...]] = [("|u|", "size", "w", "u"), ("any", found.size, found.w, found.u)]
    if found.beyond_universality:
        rows.append((">iota", *found.beyond_universality))
    rows += [(length, *witness) for length, witness in enumerate(found.witnesses)]
    width, n = max(4, len(str(found.size))), len(found.w)
    return "\n".join(
        f"{label!s:<5}  {size!s:>{width}}  {w!s:<{n}}  {u}".rstrip() for label, size, w, u in rows
    )
