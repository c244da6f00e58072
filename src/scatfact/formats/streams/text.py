"""The one way to open a user's file: as clean lines of text, however it was saved."""

from __future__ import annotations

import io
import os
import stat
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import chain
from typing import cast

from scatfact.errors import InputError, LimitError
from scatfact.formats.streams import compression
from scatfact.formats.streams.compression import UnreadableError, unpacked
from scatfact.formats.streams.decoding import STRAY_BYTE, decoded, without_stray_bytes
from scatfact.formats.streams.signatures import OR_LITERAL

STDIN = "-"
HEAD_LINES = 1000  # how many lines decide what kind of file it is
_OLD_END_MARK = "\x1a"  # Ctrl-Z, with which old Windows programs end a file
MAX_BYTES = 2**28
MAX_PARTS = 20_000_000  # lines or tokens: each costs far more memory than its text


class TextFile:
    """A file, or standard input for `-`, that is read once.

    Its text is decompressed, decoded and composed (NFC), and its lines end in a line feed alone.
    A log needs `keep_bytes`: its stray bytes and zero bytes are noted, and not refused.
    With `literal` only the line ends and a leading byte-order mark are not text, and nothing is composed.
    """

    def __init__(
        self,
        path: str,
        *,
        encoding: str | None = None,
        note: Callable[[str], None],
        keep_bytes: bool = False,
        literal: bool = False,
    ) -> None:
        self.path = path
        self.name = "standard input" if path == STDIN else path
        self.size: int | None = None  # bytes on the disk, once it is open; a pipe has none
        self.position = 0  # how many of them have been read
        self._encoding = encoding
        self._keep_bytes, self.is_literal = keep_bytes, literal
        self.tell = note  # for a message that names the file itself
        self._noted: set[str] = set()

    def where(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def note(self, message: str) -> None:
        self.tell(f"{self.name}: {message}")

    def note_once(self, topic: str, line: int | None, message: str) -> None:
        """Name the first of what may be millions of like lines."""
        if topic not in self._noted:
            self._noted.add(topic)
            self.tell(f"{self.where(line) if line else self.name}: {message}")

    def mistaken(self, finding: str, line: int | None = None) -> InputError:
        """The refusal of a file for what it seems to be. Any text can be words, so it names the way round."""
        return InputError(f"{f'{self.where(line)}:' if line else self.name} {finding}{OR_LITERAL}")

    def too_large(self, what: str, line: int | None = None) -> LimitError:
        return LimitError(
            f"{self.where(line) if line else self.name}: {what} is past the fixed limit of "
            f"{MAX_BYTES / 2**20:g} MiB of text, after decompression"
        )

    def check_parts(self, count: int, noun: str) -> None:
        if count > MAX_PARTS:
            raise LimitError(f"{self.name}: the file is past the fixed limit of {MAX_PARTS:,} {noun}")

    def read_lines(self, *, compose: bool = True) -> list[str]:
        """All lines, without their ends. The limits hold for the whole file."""
        blocks, count = [], 0
        for block in self._blocks(whole=True):
            blocks.append(composed(block) if compose and not self.is_literal else block)
            count += block.count("\n")
            self.check_parts(count, "lines")
        return list(chain.from_iterable(map(_split, blocks)))

    def stream_lines(self) -> Iterator[str]:
        """The lines, without their ends, in constant memory. The limit holds for each line."""
        blocks = self._blocks(whole=False)
        return chain.from_iterable(map(_split, blocks if self.is_literal else map(composed, blocks)))

    def _blocks(self, *, whole: bool) -> Iterator[str]:
        """Runs of complete lines."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        pending: list[str] = []  # the pieces of a line that has not ended yet
        line, pending_size = 1, 0
        try:
            chunks = self._chunks(whole=whole)
            for piece in decoded(chunks, self._encoding, self.note, keep_bytes=self._keep_bytes):
                text = newlines.decode(piece)
                if self._keep_bytes:
                    self._note_kept_bytes(text, line)
                if (
                    "\x1b" in text and "\x1b[" in text and not self.is_literal
                ):  # one character is found sooner
                    self.note_once("colours", None, "its colour codes for a terminal are read as text")
                complete, end, rest = text.rpartition("\n")
                if end:
                    yield self._unmarked("".join([*pending, complete, end]), line)
                    line, pending, pending_size = line + complete.count("\n") + 1, [], 0
                pending.append(rest)
                pending_size += len(rest)
                if pending_size > MAX_BYTES:
                    raise self.too_large("the line", line)
        except (UnreadableError, UnicodeError) as error:
            line += len(newlines.decode("", final=True))
            raise InputError(f"{self.where(line) if line > 1 or pending else self.name}: {error}") from None
        last = "".join(pending).removesuffix("" if self.is_literal else _OLD_END_MARK)
        if last := self._unmarked(last + newlines.decode("", final=True), line):
            yield last

    def _unmarked(self, block: str, line: int) -> str:
        if self.is_literal:
            return block.removeprefix("\ufeff") if line == 1 else block
        # A byte-order mark also turns up in the middle, where files were joined.
        return block.replace("\ufeff", "")

    def _note_kept_bytes(self, text: str, line: int) -> None:
        if not text.isascii() and (stray := STRAY_BYTE.search(text)):
            self.note_once(
                "stray byte",
                line + text.count("\n", 0, stray.start()),
                "bytes that are not UTF-8 are kept, and read as Windows-1252; "
                "if that is wrong, name the file's encoding with --encoding",
            )
        if (zero := text.find("\0")) >= 0:
            self.note_once("zero byte", line + text.count("\n", 0, zero), "zero bytes are kept as text")

    def _chunks(self, *, whole: bool) -> Iterator[bytes]:
        if self.path == STDIN and sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        try:
            with nullcontext(sys.stdin.buffer) if self.path == STDIN else open(self.path, "rb") as stream:
                if stream.isatty():
                    self.note("type the text, then Ctrl-D")
                status = os.fstat(stream.fileno())
                self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
                total = 0
                pieces = _pieces(cast(io.BufferedIOBase, stream))
                for chunk in unpacked(pieces, self.note, literal=self.is_literal):
                    total += len(chunk)
                    if whole and max(total, self.size or 0) > MAX_BYTES:
                        raise self.too_large("the file")
                    self.position = stream.tell() if self.size else 0
                    yield chunk
        except OSError as error:
            raise InputError(f"cannot read {self.name}: {error.strerror}") from None


def _pieces(stream: io.BufferedIOBase) -> Iterator[bytes]:
    """The stream is never read past its end, where a terminal would ask for a second Ctrl-D."""
    head = stream.read(compression.CHUNK)
    if head:
        yield head
    while len(head) == compression.CHUNK and (chunk := stream.read1(compression.CHUNK)):
        yield chunk


def composed(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", without_stray_bytes(text))


def _split(block: str) -> list[str]:
    return block.removesuffix("\n").split("\n")
