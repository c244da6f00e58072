"""Complement scattered factors: all that can be left of a word w when a subsequence u is deleted.

>>> import scatfact as sf
>>> sf.complement("alfalfa", "ala")
WordSet({'alff', 'falf', 'flfa', 'lfaf'})

A word is a `str`, `bytes`, or any other sequence of hashable letters. The long word comes first.
"""

from importlib import import_module as _import_module

from scatfact._moved import MOVED as _MOVED  # noqa: F401  (it forwards the old paths of modules)
from scatfact._version import __version__ as __version__
from scatfact.limits import growth as _growth  # noqa: F401  (it sets the kernel up)

# The public names by task, and the modules that define them. The reference and the stub follow this table.
_TASKS = {
    "What is left": {
        "complements": "complement complement_size has_unique_complement",
        "walks": "iter_complements",
        "multiplicity_counts": "most_common multiplicities multiplicity",
        "estimates": "estimate_size Estimate sample_complements",
    },
    "Where u sits in w": {"occurrences": "contains embeddings binomial position_counts"},
    "Back to u or w": {"recover": "recover_factor recover_word"},
    "Words and sets": {"words": "Word WordLike", "wordset": "WordSet", "patterns": "matching"},
    "Shuffles": {
        "shuffles": "shuffle common_shuffles",
        "walks": "iter_shuffles",
        "interleaving": "is_shuffle unshuffle perfect_shuffle has_disjoint_copies",
        "shuffle_squares": "is_shuffle_square shuffle_root shuffle_roots",
    },
    "Subsequences and supersequences": {
        "factors": "scattered_factors count_scattered_factors k_deck "
        "absent_factors shortest_absent minimal_absent",
        "reconstruction": "common_scattered_factors supersequences common_supersequences",
        "simon": "simon_congruent simon_normal_form distinguishing_factor",
    },
    "Arches and squares": {
        "arches": "arch_factorization alpha_beta_factorization universality_index",
        "repetitions": "condense has_letter_square is_square_free",
    },
    "Files": {"formats.reading": "read_word read_records", "formats.records": "Record"},
    "Logs": {"formats.reading": "read_log", "formats.logs": "Log", "logs": "take_out TakenOut Link"},
    "DNA reads": {
        "best_alignments": "alignments Alignments",
        "reads.batch": "match_reads",
        "reads.profiles": "profile Profile",
    },
    "A strand from noisy reads": {
        "reads.consensus": "reconstruct Consensus",
        "reads.channel_fit": "fit_channel",
        "reads.channel": "Channel",
    },
    "Limits, progress and errors": {
        "limits": "Limits",
        "watching": "progress",
        "errors": "ScatfactError InputError LimitError InputWarning",
        "multiplicity_counts": "SearchLimitError",
        "limits.growth": "ExplosionWarning",
    },
}
_HOMES = {name: home for task in _TASKS.values() for home, names in task.items() for name in names.split()}
_SUBPACKAGES = ("paper", "render", "research")
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    """Import each name, and each module, on first use, so that a program pays only for what it needs."""
    if name in _HOMES:
        return globals().setdefault(name, getattr(_import_module(f"scatfact.{_HOMES[name]}"), name))
    try:
        if name.isidentifier() and not name.startswith("__"):
            return _import_module(f"scatfact.{name}")
    except ModuleNotFoundError as error:
        if error.name != f"scatfact.{name}":
            raise
    raise AttributeError(f"module 'scatfact' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_SUBPACKAGES, "__version__"]
