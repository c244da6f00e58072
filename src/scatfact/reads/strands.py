"""The other strand of DNA and RNA."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import cast

from scatfact.alignment_rules import Rules
from scatfact.errors import InputError, Option
from scatfact.words import Word, brief, retyped

BOTH_STRANDS = Option("both_strands=True", "--both-strands")


def as_text(word: Word) -> Word:
    """Bytes, or a tuple of characters, as a `str`: only that has a reverse complement."""
    text = word.decode("latin-1") if isinstance(word, bytes) else retyped(word, str)
    return word if text is None else text


def text_rules(rules: Rules) -> Rules:
    """The same rules for words that went through `as_text`."""
    wildcard = rules.wildcard
    if isinstance(wildcard, int | bytes):
        return replace(rules, wildcard=chr(wildcard) if isinstance(wildcard, int) else as_text(wildcard))
    return rules


def base_pairs(names: Sequence[str], words: Sequence[Word]) -> dict[int, int]:
    """The translation of each IUPAC code to its complement, in RNA if the references have U and no T."""
    from Bio.Data.IUPACData import ambiguous_dna_complement, ambiguous_rna_complement

    if not isinstance(words[0], str):
        raise InputError.of(
            BOTH_STRANDS, " needs DNA or RNA, whose letters are characters, not tokens or lines"
        )
    text = "".join(cast("Sequence[str]", words))
    # A set of millions of letters is slow, so the usual ones are sought on their own.
    others = text.encode(errors="surrogatepass").translate(None, b"ACGT").decode(errors="surrogatepass")
    letters = {base for base in "ACGT" if base in text} | set(others)
    is_rna = letters & set("Uu") and not letters & set("Tt")
    pairs = ambiguous_rna_complement if is_rna else ambiguous_dna_complement
    bases, partners = "".join(pairs), "".join(pairs.values())
    if strange := letters - set(bases + bases.lower()):
        name = next(name for name, word in zip(names, words, strict=True) if min(strange) in word)
        raise InputError.of(
            BOTH_STRANDS, f" needs DNA or RNA, but reference {brief(name)} has {min(strange)!r}"
        )
    return str.maketrans(bases + bases.lower(), partners + partners.lower())


def reverse_complements(reads: Sequence[Word], pairs: Mapping[int, int]) -> list[str]:
    """The other strand of each read, by a table from `base_pairs`.

    >>> reverse_complements(["AAC", "", "GT"], base_pairs(["s"], ["ACGT"]))
    ['GTT', '', 'AC']
    """
    letters = "".join(map(str, reads)).translate(pairs)  # far quicker than many short translations
    return [letters[start:end][::-1] for start, end in pairwise(accumulate(map(len, reads), initial=0))]
