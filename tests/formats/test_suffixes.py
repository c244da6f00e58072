import pytest

from scatfact.errors import InputError
from scatfact.formats.suffixes import output_format

ROWS = ("csv", "tsv", "json")
PICTURES = ("svg", "png", "pdf")


@pytest.mark.parametrize(
    ("path", "writable", "chosen", "expected"),
    [
        (None, ROWS, None, "csv"),
        (None, ROWS, "tsv", "tsv"),
        ("r.NDJSON", ROWS, None, "json"),
        ("r.csv", ROWS, "tsv", "tsv"),
        ("r.txt", ROWS, "json", "json"),
        ("run.2", ROWS, None, "csv"),
        ("png", ROWS, None, "csv"),
        ("plots.png/rows", ROWS, None, "csv"),
        ("r.png", ROWS + PICTURES, None, "png"),
        ("c.json", ["checkpoint"], None, "checkpoint"),
        (".gv", ("att", "dot"), None, "dot"),
    ],
)
def test_the_format_of_a_name(path, writable, chosen, expected):
    assert output_format(path, writable, chosen) == expected


@pytest.mark.parametrize(
    ("path", "writable", "chosen", "message"),
    [
        ("r.png", ROWS, None, r"writes no \.png file; name it \.csv, \.tsv or \.jsonl$"),
        ("c.png", ["checkpoint"], None, r"name it \.json$"),
        ("r.sam", ROWS, "csv", r"no \.sam"),
        ("r.csv.gz", ROWS, None, r"no \.gz"),
        ("r.XLSX", ROWS + PICTURES, None, r"no \.xlsx"),
        ("r.png", ROWS + PICTURES, "csv", "names a picture"),
        ("r.txt", PICTURES, None, r"\.svg, \.png or \.pdf"),
        ("svg", PICTURES, None, "does not say which format"),
    ],
)
def test_a_name_that_would_mislead_is_refused(path, writable, chosen, message):
    with pytest.raises(InputError, match=message):
        output_format(path, writable, chosen)
