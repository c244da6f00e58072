"""What counts as a best alignment: free ends, the fewest gaps and a wildcard."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from scatfact import _kernel
from scatfact.errors import InputError, Option
from scatfact.words import Codec, Word, brief, integers, retyped

FreeEnds: TypeAlias = Literal["read", "reference"]

FREE_ENDS = Option("free_ends=...", "--free-ends")
FEWEST_GAPS = Option("fewest_gaps=True", "--fewest-gaps")
WILDCARD = Option("wildcard=...", "--wildcard")
_ENDS = (None, "read", "reference")  # in the order of reads/rules.hpp


@dataclass(frozen=True)
class Rules:
    """The keywords of `alignments` as one value.

    >>> [option.flag for option in Rules(free_ends="read", wildcard="N").given]
    ['--free-ends', '--wildcard']
    """

    free_ends: FreeEnds | None = None
    fewest_gaps: bool = False
    wildcard: Hashable = None

    def __post_init__(self) -> None:
        if self.free_ends not in _ENDS:
            raise InputError(f"free_ends must be 'read', 'reference' or None, not {brief(self.free_ends)}")
        if self.fewest_gaps not in (False, True):
            raise InputError(f"fewest_gaps must be True or False, not {brief(self.fewest_gaps)}")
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
        }
        return [option for option, is_set in values.items() if is_set]

    def wildcard_code(self, codec: Codec) -> int | None:
        """The kernel's code of the wildcard, if the codec's words can have it."""
        if self.wildcard is None:
            return None
        if codec.kind is tuple:
            return codec.letters.index(self.wildcard) if self.wildcard in codec.letters else None
        letter: Word = self.wildcard if isinstance(self.wildcard, str | bytes) else (self.wildcard,)
        if isinstance(letter, str) and letter.isascii() and codec.kind is bytes:
            letter = letter.encode()
        word = retyped(letter, codec.kind)
        if word is None or len(word) != 1:
            raise InputError.of(WILDCARD, f" must be one letter, such as N, not {brief(self.wildcard)}")
        return integers(codec.encode(word))[0]

    def compiled(self, codec: Codec) -> _kernel.Rules:
        return _kernel.Rules(_ENDS.index(self.free_ends), bool(self.fewest_gaps), self.wildcard_code(codec))


END_TO_END = Rules()
