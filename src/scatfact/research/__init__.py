"""The size of C(w,u) over all words and over families of words, and words and searches for conjectures."""

from scatfact.research.bounds import upper_bound
from scatfact.research.conjectures import counterexample
from scatfact.research.extremal import Maximum, Witness, max_complement
from scatfact.research.families import closed_form
from scatfact.research.formula import Formula
from scatfact.research.generators import fixed_point, pairs, words

__all__ = [
    "Formula",
    "Maximum",
    "Witness",
    "closed_form",
    "counterexample",
    "fixed_point",
    "max_complement",
    "pairs",
    "upper_bound",
    "words",
]
