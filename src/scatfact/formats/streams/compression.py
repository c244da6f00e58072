"""The bytes of a file, decompressed if its first bytes say so: every stream to its end, or an error.

The standard library's file objects will not do. Those of bzip2 and xz take a damaged later stream, and
even valid padding, for the end of the file.
"""

from __future__ import annotations

import codecs
import re
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Protocol, TypeAlias

from scatfact.errors import Message
from scatfact.formats.advice import OR_LITERAL
from scatfact.formats.streams.signatures import why_not_text

CHUNK = 2**16
_HEAD_BYTES = 4096  # enough for any signature
_MOST_LAYERS = 4  # a download often compresses a file once more
_BGZF = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\0", re.DOTALL)
_BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")


class UnreadableError(Message):
    """The bytes cannot be turned into text. The caller adds the file's name and the line."""


class _Decompressor(Protocol):
    """Reads one stream."""

    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


_Started: TypeAlias = tuple[_Decompressor, type[Exception]]  # and what it raises for damage


class _GzipMember:
    """Keeps the input that zlib hands back, as the other decompressors do themselves."""

    def __init__(self) -> None:
        import zlib

        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.eof, self.unused_data = False, b""

    def decompress(self, data: bytes, max_length: int, /) -> bytes:
        content = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return content


def _gzip() -> _Started:
    import zlib

    return _GzipMember(), zlib.error


def _bzip2() -> _Started:
    import bz2

    return bz2.BZ2Decompressor(), OSError


def _xz() -> _Started:
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError


def _lzma() -> _Started:
    import lzma

    return lzma.LZMADecompressor(lzma.FORMAT_ALONE), lzma.LZMAError


def _zstd() -> _Started:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd

    longest_window = {zstd.DecompressionParameter.window_log_max: 31}  # as of zstd --long=31
    return zstd.ZstdDecompressor(options=longest_window), zstd.ZstdError  # type: ignore[arg-type]


_METHODS = {
    "gzip": (rb"\x1f\x8b", _gzip),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", _bzip2),  # "BZh" alone could start a word
    "xz": (rb"\xfd7zXZ\0", _xz),
    # There is no signature, only settings, the dictionary's size, and the content's size or all ones.
    "lzma": (rb"(?s)[\0-\xe0]\0(?!\0\0\0)...(\xff{8}|.{5}\0{3})\0", _lzma),
    "zstd": (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),  # pzstd starts with a skippable frame
}


def unpacked(chunks: Iterator[bytes], note: Callable[[str], None], *, literal: bool) -> Iterator[bytes]:
    """The content in pieces, none of them empty. With `literal`, what can be text is text."""
    for _ in range(_MOST_LAYERS + 1):
        head = b""
        try:
            while len(head) < _HEAD_BYTES and (chunk := next(chunks, b"")):
                head += chunk
        except UnreadableError:
            if head and not _method_of(head) and not why_not_text(head):
                yield head  # so that the fault's line is known
            raise
        chunks = chain([head] if head else [], chunks)
        method, reason = _method_of(head), why_not_text(head)
        if (method or reason) and _may_be_text(head):
            if not literal:
                raise UnreadableError.of(reason or f"the file starts as {method} data does", *OR_LITERAL)
            method = reason = None
        if method is None:
            if reason:
                raise UnreadableError(reason)
            yield from chunks
            return
        chunks = _streams(method, _to_bgzf_end(chunks, note) if _BGZF.match(head) else chunks, note)
    raise UnreadableError(f"the file is compressed more than {_MOST_LAYERS} times over")


def _may_be_text(head: bytes) -> bool:
    return b"\0" not in head and "\ufffd" not in codecs.utf_8_decode(head, "replace")[0]


def _method_of(head: bytes) -> str | None:
    return next((name for name, (magic, _) in _METHODS.items() if re.match(magic, head)), None)


def _streams(method: str, chunks: Iterator[bytes], note: Callable[[str], None]) -> Iterator[bytes]:
    data, count = next(chunks), 0
    while data:
        stream, damage = _METHODS[method][1]()
        count += 1
        while not stream.eof:
            try:
                content, data = stream.decompress(data, CHUNK), b""
            except damage as error:
                place = f" after {count - 1:,} whole stream{'s' * (count > 2)}" if count > 1 else ""
                raise UnreadableError(f"the {method} data is damaged{place} ({error})") from None
            if content:
                yield content
            elif not stream.eof and not (data := next(chunks, b"")):
                raise UnreadableError(f"the {method} data ends early: the file is truncated")
        data, zeros = _past_zeros(chain([stream.unused_data], chunks))
        if zeros and (method != "xz" or zeros % 4):  # only xz provides for padding
            if data or method == "xz":
                raise UnreadableError(f"the {method} data is damaged (zero bytes follow stream {count:,})")
            note(f"the {method} data is followed by zero bytes: padding, or the file is incomplete")


def _past_zeros(chunks: Iterator[bytes]) -> tuple[bytes, int]:
    zeros = 0
    for chunk in chunks:
        rest = chunk.lstrip(b"\0")
        zeros += len(chunk) - len(rest)
        if rest:
            return rest, zeros
    return b"", zeros


def _to_bgzf_end(chunks: Iterator[bytes], note: Callable[[str], None]) -> Iterator[bytes]:
    """BGZF is a row of small gzip streams, so only its end marker shows a cut between two of them."""
    tail = b""
    for chunk in chunks:
        tail = (tail + chunk)[-len(_BGZF_END) :]
        yield chunk
    if tail != _BGZF_END:
        note("BGZF's end marker is missing, so the file may be truncated")
