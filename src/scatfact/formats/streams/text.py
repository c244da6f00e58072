"""The one way to open a user's file: as clean lines of text, however it was saved."""

from __future__ import annotations

import io
import os
import stat
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import IO, Any, AnyStr, cast

from scatfact.errors import InputError, LimitError, remark
from scatfact.formats.advice import ENCODING, OR_LITERAL, Part
from scatfact.formats.streams import compression
from scatfact.formats.streams.compression import UnreadableError, unpacked
from scatfact.formats.streams.decoding import STRAY_BYTE, decoded, without_stray_bytes

STDIN = "-"
HEAD_LINES = 1000  # how many lines decide what kind of file it is
_OLD_END_MARK = "\x1a"  # Ctrl-Z, with which old Windows programs end a file
MAX_BYTES = 2**28
MAX_PARTS = 20_000_000  # lines or tokens: each costs far more memory than its text


class TextFile:
    """A path, an open file, or standard input for `-`, that is read once.

    Its text is decompressed, decoded and composed (NFC), and its lines end in a line feed alone.
    A log needs `keep_bytes`: its stray bytes, zero bytes and carriage returns are noted, and stay.
    With `literal` only the line ends and a leading byte-order mark are not text, and nothing is composed.
    `input_format` is what the user says that the text is.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | IO[Any],
        *,
        encoding: str | None = None,
        input_format: str | None = None,
        keep_bytes: bool = False,
        literal: bool = False,
        drops_colours: bool = False,
    ) -> None:
        self._stream: IO[Any] | None = None
        if isinstance(source, str | os.PathLike):
            self.path = os.fsdecode(source)
        elif hasattr(source, "read"):
            self._stream, name = source, getattr(source, "name", None)
            self.path = name if name and isinstance(name, str) else "the open file"
        else:
            raise InputError(f"expected a path or an open file, not {type(source).__name__}")
        self.name = "standard input" if self.path == STDIN else self.path
        self.size: int | None = None  # bytes on the disk; a pipe has none
        self.position = 0  # how many of them have been read
        self.input_format, self.is_literal = input_format, literal
        self._encoding, self._keep_bytes, self._drops_colours = encoding, keep_bytes, drops_colours
        self._noted: set[str] = set()
        if self._stream is None and self.path != STDIN:
            with self._naming_faults():  # a misspelt name must not wait for the files before it
                self._measure(os.stat(self.path))

    def where(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def note(self, *parts: Part) -> None:
        remark(f"{self.name}: ", *parts)

    def note_once(self, topic: str, line: int | None, *parts: Part) -> None:
        """Name the first of what may be millions of like lines."""
        if topic not in self._noted:
            self._noted.add(topic)
            remark(f"{self.where(line) if line else self.name}: ", *parts)

    def mistaken(self, *finding: Part, line: int | None = None) -> InputError:
        """The refusal of a file for what it seems to be. Any text can be words, so it names the way round."""
        return InputError.of(f"{self.where(line)}: " if line else f"{self.name} ", *finding, *OR_LITERAL)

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
        if not count and blocks:  # only now is it known that a log's carriage returns are its line ends
            self.check_parts(blocks[0].count("\r"), "lines")
            return _split(blocks[0].replace("\r", "\n"))
        if not any("\r" in block for block in blocks):
            return list(chain.from_iterable(map(_split, blocks)))
        return [line.rstrip("\r") for block in blocks for line in _split(block)]

    def stream_lines(self) -> Iterator[str]:
        """The lines, without their ends, in constant memory. The limit holds for each line."""
        blocks = self._blocks(whole=False)
        return chain.from_iterable(map(_split, blocks if self.is_literal else map(composed, blocks)))

    def _blocks(self, *, whole: bool) -> Iterator[str]:
        """Runs of complete lines."""
        newlines = io.IncrementalNewlineDecoder(None, translate=not (whole and self._keep_bytes))
        pending: list[str] = []  # the pieces of a line that has not ended yet
        line, pending_size = 1, 0
        try:
            for piece in self._pieces(whole=whole):
                text = newlines.decode(piece)
                if self._keep_bytes:
                    self._note_kept_bytes(text, line)
                if "\x1b" in text and "\x1b[" in text and not self.is_literal:  # one sign is found sooner
                    fate = "left out of the comparison" if self._drops_colours else "read as text"
                    self.note_once("colours", None, f"its colour codes for a terminal are {fate}")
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
            cause = error if isinstance(error, UnreadableError) else str(error)
            raise InputError.of(self.where(line) if line > 1 or pending else self.name, ": ", cause) from None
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
                "if that is wrong, name the file's encoding with ",
                ENCODING,
            )
        if (zero := text.find("\0")) >= 0:
            self.note_once("zero byte", line + text.count("\n", 0, zero), "zero bytes are kept as text")

    def _pieces(self, *, whole: bool) -> Iterator[str]:
        """The text, cut anywhere."""
        if self._stream is None and self.path == STDIN and sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        with self._naming_faults():
            chunks: Iterator[Any] = (
                _read_to_end(self._stream) if self._stream is not None else self._saved_bytes()
            )
            first = next(chunks, b"")
            chunks = chain([first] if first else [], chunks)
            if isinstance(first, str):
                yield from self._limited(chunks, whole)
            else:
                content = self._limited(unpacked(chunks, self.note, literal=self.is_literal), whole)
                yield from decoded(content, self._encoding, self.note, keep_bytes=self._keep_bytes)

    def _limited(self, chunks: Iterator[AnyStr], whole: bool) -> Iterator[AnyStr]:
        total = 0
        for chunk in chunks:
            total += len(chunk)
            if whole and max(total, self.size or 0) > MAX_BYTES:
                raise self.too_large("the file")
            yield chunk

    def _saved_bytes(self) -> Iterator[bytes]:
        with nullcontext(sys.stdin.buffer) if self.path == STDIN else open(self.path, "rb") as stream:
            if stream.isatty():
                self.note("type the text, then Ctrl-D")
            self._measure(os.fstat(stream.fileno()))
            for chunk in _chunks(cast(io.BufferedIOBase, stream)):
                self.position = stream.tell() if self.size else 0
                yield chunk

    def _measure(self, status: os.stat_result) -> None:
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else None

    @contextmanager
    def _naming_faults(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError) as error:
            raise InputError(
                f"cannot read {self.name}: {getattr(error, 'strerror', None) or error}"
            ) from None


def _read_to_end(stream: IO[AnyStr]) -> Iterator[AnyStr]:
    while chunk := stream.read(compression.CHUNK):
        yield chunk


def _chunks(stream: io.BufferedIOBase) -> Iterator[bytes]:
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
