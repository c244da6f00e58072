"""The stored form of a set.

Version 1 is (1, the name of the words' type, the letters that the codes number (for tuples only), the
words' length or -1 for no word, the arcs, a checksum). The arcs go level by level and state by state. Each
is two little-endian 32-bit numbers: twice its letter's code, plus one on a state's last arc; and its
target's number within the next level.
"""

from __future__ import annotations

import hashlib
import sys
from typing import Any

from scatfact import _kernel
from scatfact._kernel import Automaton, Budget
from scatfact.errors import InputError
from scatfact.words import BYTES, TEXT, Codec

VERSION = 1


def pack(automaton: Automaton, codec: Codec) -> tuple[Any, ...]:
    fields = (
        codec.kind.__name__,
        codec.letters,
        automaton.length if automaton.states else -1,
        automaton.arcs,
    )
    return (VERSION, *fields, _checksum(*fields))


def unpack(stored: tuple[Any, ...], budget: Budget) -> tuple[Automaton, Codec]:
    if stored and type(stored[0]) is int and stored[0] > VERSION:
        raise InputError(
            f"the stored set has format {stored[0]}, past {VERSION}; upgrade scatfact to open it"
        )
    try:
        version, kind, letters, length, arcs, checksum = stored
        if version != VERSION or checksum != _checksum(kind, letters, length, arcs):
            raise ValueError("its checksum does not match")
        codec, bound = {
            "str": (TEXT, sys.maxunicode + 1),
            "bytes": (BYTES, 256),
            "tuple": (Codec(tuple, letters), len(letters)),
        }[kind]
        if letters != tuple(dict.fromkeys(letters)):
            raise ValueError("its letters are no tuple of distinct values")
        return Automaton() if length == -1 else _kernel.from_arcs(budget, arcs, length, bound), codec
    except (TypeError, KeyError):
        raise InputError("the stored set is damaged: a field has the wrong type") from None
    except ValueError as error:
        raise InputError(f"the stored set is damaged: {error}") from None


def _checksum(kind: str, letters: tuple[Any, ...], length: int, arcs: bytes) -> bytes:
    digest = hashlib.sha256(ascii((kind, [_spelling(letter) for letter in letters], length)).encode())
    digest.update(arcs)
    return digest.digest()


def _spelling(letter: object) -> object:
    """Only plain letters are sure to print alike in every process and version of Python."""
    if type(letter) is int:
        return (hex(letter),)
    return letter if type(letter) in (str, bytes) else None
