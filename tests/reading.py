"""What the tests of the readers share."""

import bz2
import gzip
import lzma
import sys

from scatfact.cli.inputs import Reader

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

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
    return [word for _, word, _ in Reader(**options).word_file(argument[1:]).reads()]
