"""Searches over all words up to a length."""

from scatfact.research.conjectures import counterexample
from scatfact.research.extremal import Maximum, Witness, max_complement

__all__ = ["Maximum", "Witness", "counterexample", "max_complement"]
