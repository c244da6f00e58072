"""The size of C(w,u) over all words and over families of words, and searches for counterexamples."""

from scatfact.research.bounds import upper_bound
from scatfact.research.conjectures import counterexample
from scatfact.research.extremal import Maximum, Witness, max_complement
from scatfact.research.families import closed_form
from scatfact.research.formula import Formula

__all__ = ["Formula", "Maximum", "Witness", "closed_form", "counterexample", "max_complement", "upper_bound"]
