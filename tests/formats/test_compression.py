"""Every stream of a compressed file is read, or the file is refused."""

import gzip
import io
import lzma
import random
import tarfile
import zipfile
from contextlib import suppress

import pytest
from Bio import bgzf
from reading import COMPRESSORS, refused, streamed, words
from reading import remarks_as_notes as remarks_as_notes

from scatfact import InputError
from scatfact.formats.streams import compression

PARTS = [b"ACGT\nGG", b"", b"CC\n", b"TTA\n"]
WORDS = ["ACGT", "GGCC", "TTA"]
each_method = pytest.mark.parametrize("method", COMPRESSORS)


def streams(method):
    return [COMPRESSORS[method](part) for part in PARTS]


@each_method
@pytest.mark.parametrize("chunk", [1, 7, 2**16])
def test_all_streams_are_read(saved, monkeypatch, capsys, method, chunk):
    monkeypatch.setattr(compression, "CHUNK", chunk)
    assert words(saved(b"".join(streams(method)))) == streamed("@f") == WORDS
    assert capsys.readouterr().err == ""


@each_method
def test_streams_longer_than_a_chunk(saved, method):
    rng = random.Random(1)
    lines = [rng.randbytes(40).hex() for _ in range(2000)] + ["a" * 80] * 2000
    packed = COMPRESSORS[method]("\n".join([*lines, ""]).encode())
    assert streamed(saved(packed * 2)) == lines * 2


@each_method
def test_no_flipped_byte_loses_a_word(saved, method):
    whole = b"".join(streams(method))
    for place in range(len(whole)):
        damaged = bytearray(whole)
        damaged[place] ^= 0xFF
        with suppress(InputError):  # some bytes, such as a date, do not matter
            assert words(saved(damaged)) == WORDS, place


@each_method
def test_a_cut_inside_a_stream_is_refused(saved, method):
    first, *_, last = streams(method)
    for size in range(1, len(last)):
        with refused(f"{method} data ends early"):
            words(saved(first + last[:size]))


@each_method
@pytest.mark.parametrize("rest", [b"x", b"ACGT\n" * 9, b"\0\0\0\0ACGT\n", b"\0" + gzip.compress(b"A\n")])
def test_what_follows_the_last_stream_is_refused(saved, method, rest):
    with refused(f"the {method} data"):
        streamed(saved(b"".join(streams(method)) + rest))


@pytest.mark.parametrize("size", [4, 2**17])
def test_the_padding_of_xz(saved, capsys, size):
    assert words(saved(b"".join(stream + bytes(size) for stream in streams("xz")))) == WORDS
    assert capsys.readouterr().err == ""
    with refused("zero bytes follow stream 1"):
        words(saved(bytes(size + 1).join(streams("xz"))))


@pytest.mark.parametrize("method", ["gzip", "bzip2", "zstd"])
def test_zeros_at_the_end_are_noted(saved, capsys, method):
    assert words(saved(b"".join(streams(method)) + bytes(99))) == WORDS
    assert "zero bytes" in capsys.readouterr().err


def test_other_containers(saved):
    skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab"
    assert words(saved(b"".join(skippable + stream for stream in streams("zstd")))) == WORDS
    assert words(saved(lzma.compress(b"".join(PARTS), lzma.FORMAT_ALONE))) == WORDS


def test_bgzf_without_its_end_marker(saved, capsys, tmp_path):
    with bgzf.BgzfWriter(tmp_path / "f") as file:
        for part in filter(None, PARTS):
            file.write(part)
            file.flush()
    assert (streamed("@f"), capsys.readouterr().err) == (WORDS, "")
    assert streamed(saved((tmp_path / "f").read_bytes()[:-28])) == WORDS
    assert "may be truncated" in capsys.readouterr().err


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, "ACGT")
    return file.getvalue()


def tarred():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("reads.fa"))
    return file.getvalue()


NOT_TEXT = {
    "PDF": b"%PDF-1.4\n1 0 obj\n",
    "RTF": b"{\\rtf1\\ansi ACGT}",
    "PNG": b"\x89PNG\r\n\x1a\n\0\0",
    "JPEG": b"\xff\xd8\xff\xe0\0\x10JFIF",
    "GIF": b"GIF89a\x01\0\x01\0",
    "TIFF": b"II*\0\x08\0\0\0",
    "Word": zipped("word/document.xml"),
    "Excel": zipped("xl/workbook.xml"),
    "zip": zipped("reads.fa"),
    "tar": tarred(),
    "BAM": gzip.compress(b"BAM\x01\0\0\0\0"),
    "CRAM": b"CRAM\x03\0",
    "lz4": b"\x04\x22\x4d\x18\x64",
    "pickle": b"\x80\x04\x95\x05\0",
}


@pytest.mark.parametrize("name", NOT_TEXT)
def test_what_is_no_text_is_named(saved, name):
    for options in ({}, {"lines": True}, {"encoding": "latin-1"}):
        with refused(f"^f: the file is .*{name}") as error:
            words(saved(NOT_TEXT[name]), **options)
        assert "encoding" not in str(error.value)


@pytest.mark.parametrize("word", ["BZh9", "GIF89a", "CRAM", "BAM", "BM", "PK", "II*", "%PDF", "PAR1", "]"])
def test_a_word_may_start_as_a_signature_does(saved, word):
    assert words(saved(word + "\n")) == [word]


@pytest.mark.parametrize("settings", [{}, {"dict_size": 4096}, {"dict_size": 3 * 2**23}, {"lc": 0, "pb": 0}])
@pytest.mark.parametrize("size", [(8).to_bytes(8, "little"), b"\xff" * 8])
def test_lzma_with_any_settings_and_with_or_without_its_size(saved, settings, size):
    filters = [{"id": lzma.FILTER_LZMA1, "preset": 0, **settings}]
    packed = lzma.compress(b">a\nACGT\n", lzma.FORMAT_ALONE, filters=filters)
    assert words(saved(packed[:5] + size + packed[13:])) == ["ACGT"]
