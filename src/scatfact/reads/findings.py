"""The path that stored profiles name."""

from scatfact.reads.symptoms import Findings

__all__ = ["Findings"]
