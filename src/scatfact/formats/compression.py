"""The bytes of a file, decompressed if its first bytes say so."""

from __future__ import annotations

import io
import re
from collections.abc import Generator, Iterator
from typing import Any

CHUNK = 2**16
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)")  # "BZh" alone could start a word
_UNSUPPORTED = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or as text",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it in through zstdcat",
}


class UnreadableError(Exception):
    """The bytes cannot be turned into text. The caller adds the file's name and the line."""


class _Replayed(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        self._head = io.BytesIO(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto1(buffer)


def chunks(stream: io.BufferedIOBase) -> Generator[bytes, None, None]:
    """The content in pieces, none of them empty."""
    head = stream.read(CHUNK)
    for magic, advice in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise UnreadableError(f"the file is {advice}")
    # A terminal would ask for a second Ctrl-D if it were read past its end.
    whole = io.BytesIO(head) if len(head) < CHUNK else io.BufferedReader(_Replayed(head, stream))
    if head.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        yield from _decompressed("gzip", gzip.open(whole), zlib.error)  # noqa: SIM115
    elif _BZIP2.match(head):
        import bz2

        yield from _decompressed("bzip2", bz2.open(whole), OSError)  # noqa: SIM115
    elif head.startswith(b"\xfd7zXZ\x00"):
        import lzma

        yield from _decompressed("xz", lzma.open(whole), lzma.LZMAError)  # noqa: SIM115
    else:
        while chunk := whole.read1(CHUNK):
            yield chunk


def _decompressed(method: str, stream: io.BufferedIOBase, damage: type[Exception]) -> Iterator[bytes]:
    try:
        with stream:
            while chunk := stream.read1(CHUNK):
                yield chunk
    except EOFError:
        raise UnreadableError(f"the {method} data ends early: the file is truncated") from None
    except (OSError, damage) as error:
        raise UnreadableError(f"the {method} data is damaged ({error})") from None
