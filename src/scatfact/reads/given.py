"""Reads and references as a caller gives them: words, `Record`s or Biopython's `SeqRecord`s."""

from __future__ import annotations

import io
import os
from collections import UserString
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from scatfact.errors import InputError, remark
from scatfact.words import Word, WordLike, as_word, as_words, brief, kind_of

Read: TypeAlias = tuple[str, Word, str | None]  # id, word and qualities; the quickest form to send
Given: TypeAlias = WordLike | Iterable[Any]  # a `SeqRecord` is only the latter
References: TypeAlias = Given | Iterable[Given] | Mapping[Any, Given]

_NO_ID = "<unknown id>"  # Biopython's
_FOR_FILES = "read_records(path) gives those of a file"


def as_reads(reads: Iterable[Given], like: Word | None = None) -> Iterator[Read]:
    """The id, the word and the qualities of each read, lazily. One with no id is named by its index.

    The words get the type of `like`. A single read is refused, since its letters would pass for reads.

    >>> list(as_reads(["AC", ["G", "T"]], like="ACGT"))
    [('0', 'AC', None), ('1', 'GT', None)]
    """
    if _is_single(reads) or isinstance(reads, Mapping) or not isinstance(reads, Iterable):
        raise InputError(
            f"reads must be a collection of words, such as a list, not {brief(reads)}; {_FOR_FILES}"
        )
    if isinstance(reads, io.IOBase):
        remark(f"each line of the open file is taken as a word, with its line break; {_FOR_FILES}")
    return _each(reads, like)


def as_references(references: References) -> tuple[list[str], list[Word]]:
    """The ids and the words, in one type, of one reference, of several, or of a dict of them.

    >>> as_references("ACGT"), as_references({"s1": "AC", "s2": "GT"})
    ((['0'], ['ACGT']), (['s1', 's2'], ['AC', 'GT']))
    """
    if not isinstance(references, Iterable):
        kind = type(references).__name__
        raise InputError(f"references must be a word, a list or a dict, not {kind}; {_FOR_FILES}")
    if isinstance(references, str) and "." in references and os.path.isfile(references):
        remark(f"{brief(references)} is taken as the one reference itself; {_FOR_FILES}")
    listed = references.values() if isinstance(references, Mapping) else references
    records = list(as_reads([references] if _is_single(references) else listed))
    names = (
        list(map(str, references)) if isinstance(references, Mapping) else [name for name, _, _ in records]
    )
    words = as_words(*(word for _, word, _ in records))
    if not any(words):
        raise InputError("there must be at least one reference that has a letter")
    return names, words


def _is_single(given: object) -> bool:
    """Whether it is one word or one record. Biopython's and Sage's types are known without importing them."""
    marks = "__bytes__", "is_subword_of", "letter_annotations", "qualities"
    is_text = isinstance(given, str | bytes | bytearray | UserString)
    return is_text or any(hasattr(type(given), mark) for mark in marks)


def _each(reads: Iterable[Any], like: Word | None) -> Iterator[Read]:
    ready: Any = str if like is None else kind_of(like)
    for index, read in enumerate(reads):
        name, word, qualities = ("", read, None) if type(read) is ready else _fields(read)
        if type(word) is not ready or ready is tuple:
            word = _typed(word, like)
        yield name or str(index), word, qualities


def _fields(read: Any) -> tuple[str, Any, str | None]:
    if hasattr(read, "qualities"):
        return read.id, read.word, read.qualities
    if hasattr(read, "letter_annotations"):
        return "" if read.id in (None, _NO_ID) else read.id, read.seq, None
    return "", read, None


def _typed(given: Any, like: Word | None) -> Word:
    is_biopython = hasattr(given, "reverse_complement")
    if is_biopython and not given.defined:
        raise InputError(f"the letters of {brief(given)} are not known")
    word = as_word(str(given) if is_biopython else given)
    if like is not None and not isinstance(word := as_words(like[:1], word)[1], kind_of(like)):
        raise InputError(f"the references are {kind_of(like).__name__}, but the read {brief(word)} cannot be")
    return word
