"""Reads and references as a caller gives them: words, `Record`s or Biopython's `SeqRecord`s."""

from __future__ import annotations

import io
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, TypeAlias

from scatfact.errors import InputError, remark
from scatfact.formats.logs import Log
from scatfact.formats.records import Record, Records
from scatfact.reads.files import ReadFiles
from scatfact.words import Word, WordLike, as_word, as_words, brief, is_one_word, kind_of, retyped

Read: TypeAlias = tuple[str, Word, str | None]  # id, word and qualities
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
    if hasattr(reads, "columns"):
        raise InputError("a table is no collection of words; give one of its columns")
    if isinstance(reads, io.IOBase):
        remark(f"each line of the open file is taken as a word, with its line break; {_FOR_FILES}")
    if isinstance(reads, ReadFiles):
        return chain.from_iterable(as_reads(source.records(), like) for source in reads.sources)
    if isinstance(reads, Records) and (like is None or reads.kind is kind_of(like)):
        return reads.plain
    return _each(reads, like)


def as_references(references: References) -> tuple[list[str], list[Word]]:
    """The ids and the words, in one type, of one reference, of several, or of a dict of them.

    >>> as_references("ACGT"), as_references({"s1": "AC", "s2": "GT"})
    ((['0'], ['ACGT']), (['s1', 's2'], ['AC', 'GT']))
    """
    if not isinstance(references, Iterable):
        kind = type(references).__name__
        raise InputError(f"references must be a word, a list or a dict, not {kind}; {_FOR_FILES}")
    listed = references.values() if isinstance(references, Mapping) else references
    names, given = [], []
    for name, word, _ in as_reads([references] if _is_single(references) else listed):
        names.append(name)
        given.append(word)
    if isinstance(references, Mapping):
        names = list(map(str, references))
    file = references.file if isinstance(references, Records) else None
    if not any(given):
        needed = "there must be at least one reference that has a letter"
        raise InputError(f"{file.name} has no reference in it" if file else needed)
    if len(set(names)) < len(names):
        ((name, count),) = Counter(names).most_common(1)
        (file.note if file else remark)(f"{count} references share the id {brief(name)}")
    if isinstance(pair := given[0], tuple) and len(pair) == 2 and re.fullmatch("[ACGTUN]{4,}", str(pair[1])):
        remark(f"{brief(pair)} is taken as a word of two letters; for ids, give a dict or Records")
    return names, given if set(map(type, given)) == {str} else as_words(*given)


def _is_single(given: object) -> bool:
    """Whether it is one word or one record. Biopython's records are known without importing them."""
    return is_one_word(given) or isinstance(given, Record | Log) or hasattr(type(given), "letter_annotations")


def _each(reads: Iterable[Any], like: Word | None) -> Iterator[Read]:
    ready: Any = str if like is None else kind_of(like)
    is_plain = ready is not tuple  # the letters of a tuple must be looked at
    for index, read in enumerate(reads):
        if not index and isinstance(read, str) and "." in read and os.path.isfile(read):
            remark(f"{brief(read)} is taken as the word itself; {_FOR_FILES}")
        if type(read) is Record and type(read[1]) is ready and is_plain:
            yield read
        elif type(read) is ready and is_plain:
            yield str(index), read, None
        elif isinstance(read, Record):
            yield read.id, _typed(read.word, like), read.qualities
        elif hasattr(read, "letter_annotations"):
            yield str(index) if read.id in (None, "", _NO_ID) else read.id, _typed(read.seq, like), None
        else:
            yield str(index), _typed(read, like), None


def _typed(given: Any, like: Word | None) -> Word:
    is_biopython = hasattr(given, "reverse_complement")
    if is_biopython and not given.defined:
        raise InputError(f"the letters of {brief(given)} are not known")
    word = as_word(str(given) if is_biopython else given)
    if like is None:
        return word
    if isinstance(word, tuple) and retyped(word, kind := kind_of(like)) is None:
        hint = "; for ids, give Records" * (len(word) == 2)
        raise InputError(f"the references are {kind.__name__}, but the read {brief(word)} cannot be{hint}")
    return as_words(like[:1], word)[1]
