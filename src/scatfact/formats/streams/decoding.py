"""Bytes to text, in the encoding that the file marks, the user names, or the bytes suggest."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain

from scatfact.formats.advice import ENCODING
from scatfact.formats.streams.compression import UnreadableError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_CODE_PAGE = "cp1252"
_ADVICE = ("name its encoding with ", ENCODING)
STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decoded(
    chunks: Iterator[bytes], encoding: str | None, note: Callable[..., None], *, keep_bytes: bool = False
) -> Iterator[str]:
    """The text in pieces. All that precedes a fault is given before the error, so its line is known.

    With `keep_bytes` a zero byte is no fault, and a stray byte in UTF-8 becomes a lone surrogate.
    """
    head = b""
    while len(head) < 4 and (chunk := next(chunks, b"")):
        head += chunk
    known = _marked(head) or _with_byte_order(encoding, head) or _wide(head)
    encoding = known or "utf-8"
    escapes = keep_bytes and codecs.lookup(encoding).name == "utf-8"
    decoder = codecs.getincrementaldecoder(encoding)("surrogateescape" if escapes else "strict")
    may_switch = not known
    for chunk in chain([head], chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            if not (may_switch and _is_code_page(error)):
                yield error.object[: error.start].decode(encoding, "replace")
                raise UnreadableError.of(f"the text is not valid {encoding}; ", *_ADVICE) from None
            for text in decoded(chain([error.object], chunks), _CODE_PAGE, note):
                yield text
                if may_switch:
                    note("not UTF-8, so read as Windows-1252; if that is wrong, ", *_ADVICE)
                    may_switch = False
            return
        if "\0" in text and not keep_bytes:
            yield text.partition("\0")[0]
            raise UnreadableError.of("the file is not text (it has a zero byte); if it is, ", *_ADVICE)
        may_switch = may_switch and text.isascii()
        yield text


def without_stray_bytes(text: str) -> str:
    """Text with each stray byte as the character that it is in Windows-1252, or else in Latin-1."""

    def character(match: re.Match[str]) -> str:
        byte = match[0].encode(errors="surrogateescape")
        return byte.decode(_CODE_PAGE, "ignore") or byte.decode("latin-1")

    return STRAY_BYTE.sub(character, text)


def _is_code_page(error: UnicodeDecodeError) -> bool:
    """Whether bytes that are not UTF-8 are in another encoding, rather than UTF-8 with a stray byte."""
    text = error.object.decode("utf-8", "replace")
    faults = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - faults
    return error.object[: error.start].isascii() and valid < faults


def _marked(head: bytes) -> str | None:
    return next((name for name in _UNICODE if head.startswith("\ufeff".encode(name))), None)


def _with_byte_order(encoding: str | None, head: bytes) -> str | None:
    """Python's own utf-16 and utf-32 refuse a stream that has no byte-order mark."""
    if encoding and (name := codecs.lookup(encoding).name) in ("utf-16", "utf-32"):
        return f"{name}-{'be' if head[0::2].count(0) > head[1::2].count(0) else 'le'}"
    return encoding


def _wide(head: bytes) -> str | None:
    """UTF-16 with no mark: in mostly Latin text, every second byte is zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 4 or min(even, odd) > len(head) // 100:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
