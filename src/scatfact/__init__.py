"""Complement scattered factors: all that can be left of a word w when a subsequence u is deleted.

>>> import scatfact as sf
>>> sf.complement("alfalfa", "ala")
WordSet({'alff', 'falf', 'flfa', 'lfaf'})

A word is a `str`, `bytes`, or any other sequence of hashable letters. The long word comes first.
"""

from scatfact._moved import MOVED as _MOVED
from scatfact._version import __version__ as __version__
from scatfact.arches import alpha_beta_factorization, arch_factorization, universality_index
from scatfact.best_alignments import Alignments, alignments
from scatfact.complements import complement, complement_size, has_unique_complement
from scatfact.errors import InputError, LimitError, ScatfactError
from scatfact.factors import (
    absent_factors,
    count_scattered_factors,
    k_deck,
    minimal_absent,
    scattered_factors,
    shortest_absent,
)
from scatfact.interleaving import has_disjoint_copies, is_shuffle, perfect_shuffle, unshuffle
from scatfact.limits import Limits
from scatfact.limits.growth import ExplosionWarning
from scatfact.multiplicity_counts import SearchLimitError, most_common, multiplicities, multiplicity
from scatfact.occurrences import binomial, contains, embeddings, position_counts
from scatfact.patterns import matching
from scatfact.reconstruction import common_scattered_factors, common_supersequences, supersequences
from scatfact.recover import recover_factor, recover_word
from scatfact.repetitions import condense, has_letter_square, is_square_free
from scatfact.shuffle_squares import is_shuffle_square, shuffle_root, shuffle_roots
from scatfact.shuffles import common_shuffles, shuffle
from scatfact.simon import simon_congruent, simon_normal_form
from scatfact.walks import iter_complements, iter_shuffles
from scatfact.words import Word, WordLike
from scatfact.wordset import WordSet

__all__ = [
    "Alignments",
    "Estimate",
    "ExplosionWarning",
    "InputError",
    "LimitError",
    "Limits",
    "Profile",
    "ScatfactError",
    "SearchLimitError",
    "Word",
    "WordLike",
    "WordSet",
    "absent_factors",
    "alignments",
    "alpha_beta_factorization",
    "arch_factorization",
    "binomial",
    "common_scattered_factors",
    "common_shuffles",
    "common_supersequences",
    "complement",
    "complement_size",
    "condense",
    "contains",
    "count_scattered_factors",
    "embeddings",
    "estimate_size",
    "has_disjoint_copies",
    "has_letter_square",
    "has_unique_complement",
    "is_shuffle",
    "is_shuffle_square",
    "is_square_free",
    "iter_complements",
    "iter_shuffles",
    "k_deck",
    "matching",
    "minimal_absent",
    "most_common",
    "multiplicities",
    "multiplicity",
    "perfect_shuffle",
    "position_counts",
    "profile",
    "progress",
    "recover_factor",
    "recover_word",
    "sample_complements",
    "scattered_factors",
    "shortest_absent",
    "shuffle",
    "shuffle_root",
    "shuffle_roots",
    "simon_congruent",
    "simon_normal_form",
    "supersequences",
    "universality_index",
    "unshuffle",
]

_LAZY = {
    "Channel": "reads.channel",
    "InputWarning": "errors",
    "Log": "formats.logs",
    "Record": "formats.records",
    "distinguishing_factor": "simon",
    "fit_channel": "reads.channel",
    "match_reads": "reads.batch",
    "read_log": "formats.reading",
    "read_records": "formats.reading",
    "read_word": "formats.reading",
    "reconstruct": "reads.consensus",
    "take_out": "logs",
    "Estimate": "estimates",
    "Profile": "reads.profiles",
    "estimate_size": "estimates",
    "profile": "reads.profiles",
    "progress": "watching",
    "sample_complements": "estimates",
}


def __getattr__(name: str) -> object:
    """Import the subpackages, and what needs heavy modules, on first use, to keep `import scatfact` quick."""
    from importlib import import_module

    if name in _LAZY:
        return getattr(import_module(f"scatfact.{_LAZY[name]}"), name)
    if name not in ("paper", "render", "research") and f"scatfact.{name}" not in _MOVED:
        raise AttributeError(f"module 'scatfact' has no attribute {name!r}")
    return import_module(f"scatfact.{name}")
