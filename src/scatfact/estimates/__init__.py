"""An interval for the size of C(w,u), and uniform samples of it, where its automaton explodes."""

from scatfact.estimates.samples import sample_complements
from scatfact.estimates.sizes import Estimate, estimate_size

__all__ = ["Estimate", "estimate_size", "sample_complements"]
