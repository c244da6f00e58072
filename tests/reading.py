"""What the tests of the readers share."""

import bz2
import gzip
import lzma
import re
import sys
import warnings
from contextlib import contextmanager

import pytest

from scatfact.cli.inputs import Reader
from scatfact.errors import InputError, InputWarning

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

FLAG = re.compile(r" --[a-z]|@FILE")
COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": lambda data: zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1}),
}


def words(argument, **options):
    return Reader(**options).word_list([argument]).words


def streamed(argument, **options):
    """The words as `batch` reads them."""
    return [word for _, word, _ in Reader(**options).word_file(argument[1:]).records()]


@contextmanager
def refused(pattern):
    """The block raises an error in which a command's user reads this. A Python user is told of no flag."""
    with pytest.raises(InputError) as caught:
        yield caught
    assert re.search(pattern, caught.value.for_command()), caught.value.for_command()
    assert not FLAG.search(str(caught.value)), caught.value


@pytest.fixture(autouse=True)
def remarks_as_notes():
    """In a test module that imports this, warnings go to standard error as a command words them."""

    def show(message, *_):
        assert not FLAG.search(str(message)), message
        print(message.for_command() if isinstance(message, InputWarning) else message, file=sys.stderr)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield
