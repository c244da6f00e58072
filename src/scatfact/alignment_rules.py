"""What counts as a best alignment: free ends, the fewest gaps and wildcards."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, cast

from scatfact import _kernel
from scatfact.errors import InputError, Option, remark
from scatfact.words import Codec, Word, brief, integers, kind_of, retyped

FreeEnds: TypeAlias = Literal["read", "reference"]

FREE_ENDS = Option("free_ends=...", "--free-ends")
FEWEST_GAPS = Option("fewest_gaps=True", "--fewest-gaps")
WILDCARD = Option("wildcard=...", "--wildcard")
WILDCARD_N = Option("wildcard='N'", "--wildcard N")
IUPAC = Option("iupac=True", "--iupac")
_ENDS = (None, "read", "reference")  # in the order of alignments/rules.hpp

# The share of a base's two bits that each code leaves open.
_LOOSENESS = dict.fromkeys("RYSWKM", 0.5) | dict.fromkeys("BDHV", 0.79) | {"N": 1.0}
_CODES = frozenset(_LOOSENESS)
_LOOSENESS |= {code.lower(): share for code, share in _LOOSENESS.items()}
_BASES = b"ACGTU"
_BLOCK = 256  # references


@dataclass(frozen=True)
class Rules:
    """The keywords of `alignments` as one value.

    >>> [option.flag for option in Rules(free_ends="read", wildcard="N").given]
    ['--free-ends', '--wildcard']
    """

    free_ends: FreeEnds | None = None
    fewest_gaps: bool = False
    wildcard: Hashable = None
    iupac: bool = field(default=False, repr=False)  # the repr is part of a released signature

    def __post_init__(self) -> None:
        if self.free_ends not in _ENDS:
            raise InputError(f"free_ends must be 'read', 'reference' or None, not {brief(self.free_ends)}")
        for name in ("fewest_gaps", "iupac"):
            if getattr(self, name) not in (False, True):
                raise InputError(f"{name} must be True or False, not {brief(getattr(self, name))}")
        try:
            hash(self.wildcard)
        except TypeError:
            raise InputError(f"wildcard must be one letter, not {brief(self.wildcard)}") from None

    @property
    def given(self) -> list[Option]:
        """The options that are set."""
        values = {
            FREE_ENDS: self.free_ends,
            FEWEST_GAPS: self.fewest_gaps,
            WILDCARD: self.wildcard is not None,
            IUPAC: self.iupac,
        }
        return [option for option, is_set in values.items() if is_set]

    @property
    def has_wildcards(self) -> bool:
        return self.wildcard is not None or self.iupac

    def looseness(self, kind: type) -> dict[Hashable, float]:
        """The wildcards of such words, each with the share of a letter's information that it lacks."""
        shares: dict[Hashable, float] = {}
        if self.iupac:
            shares = {ord(code) if kind is bytes else code: share for code, share in _LOOSENESS.items()}
        if self.wildcard is not None:
            shares[self._wildcard_word(kind)[0]] = 1.0
        return shares

    def fixed_lengths(self, words: Sequence[Word]) -> list[int]:
        """The lengths of references without their wildcards. A code for two bases counts half.

        >>> Rules(iupac=True).fixed_lengths(["ACNNNNGT", "ACRYGT"])
        [4, 5]
        """
        if not (shares := self.looseness(kind_of(words[0])).items()):
            return list(map(len, words))
        return [round(len(w) - sum(share * w.count(code) for code, share in shares)) for w in words]  # type: ignore[arg-type]

    def remark_on(self, references: Sequence[Word]) -> None:
        """Say so if a wildcard does nothing, or if DNA has a code that is taken for a plain letter."""
        kind = kind_of(references[0])
        if self.wildcard is not None:
            letter = self._wildcard_word(kind)[0]
            if not any(letter in word for word in references):
                remark(
                    f"no reference has the letter {brief(self.wildcard)}, so ", WILDCARD, " changes nothing"
                )
        codes = set() if self.iupac else iupac_codes(references) - {self.wildcard}
        if codes - {"N"}:
            code = min(codes - {"N"})
            remark(f"{code} in a reference matches only {code}; with ", IUPAC, " it matches its bases")
        elif codes and self.wildcard is None:
            remark("N in a reference matches only N; with ", WILDCARD_N, " it matches any letter")

    def compiled(self, codec: Codec) -> _kernel.Rules:
        if self.iupac and codec.kind is tuple:
            raise InputError.of(IUPAC, " needs DNA or RNA, whose letters are characters, not tokens or lines")
        code = None
        if self.wildcard is not None and (codec.kind is not tuple or self.wildcard in codec.letters):
            code = integers(codec.encode(self._wildcard_word(codec.kind)))[0]
        return _kernel.Rules(_ENDS.index(self.free_ends), bool(self.fewest_gaps), code, bool(self.iupac))

    def _wildcard_word(self, kind: type) -> Word:
        is_text = isinstance(self.wildcard, str | bytes) and kind is not tuple
        letter: Word = self.wildcard if is_text else (self.wildcard,)  # type: ignore[assignment]
        if isinstance(letter, str) and letter.isascii() and kind is bytes:
            letter = letter.encode()
        word = retyped(letter, kind)
        if word is None or len(word) != 1:
            raise InputError.of(WILDCARD, f" must be one letter, such as N, not {brief(self.wildcard)}")
        return word


END_TO_END = Rules()


def free_ends_option(ends: FreeEnds | None) -> Option:
    return Option(f"free_ends={ends!r}", f"--free-ends {ends}" if ends else "no --free-ends")


def max_edits_option(edits: int, *, fewest_gaps: bool) -> Option:
    if fewest_gaps:
        return Option(f"max_edits={edits}, fewest_gaps=True", f"--max-edits {edits} --fewest-gaps")
    return Option(f"max_edits={edits}", f"--max-edits {edits}")


def iupac_codes(references: Sequence[Word]) -> set[str]:
    """The codes for several bases in references that are DNA or RNA in capitals; none in any others.

    >>> sorted(iupac_codes(["ACNNGT", "ACGRT"])), iupac_codes(["PEPTIDE"])
    (['N', 'R'], set())
    """
    if not isinstance(references[0], str):
        return set()
    # A search for each code, in blocks that stay in the cache, is far quicker than one pass.
    texts = cast("Sequence[str]", references)
    blocks = ("".join(texts[start : start + _BLOCK]) for start in range(0, len(texts), _BLOCK))
    if not any(code in block for block in blocks for code in _CODES):
        return set()
    text = "".join(texts).encode(errors="replace")
    codes = set(text.translate(None, _BASES).decode("latin-1"))
    is_dna = codes == {"N"} or sum(base in text for base in _BASES) > 2  # and not a word such as BANANA
    return codes if is_dna and codes <= _CODES else set()
