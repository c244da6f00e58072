import pytest

from scatfact.errors import InputError
from scatfact.formats.rows import inert
from scatfact.formats.tables import Pair, read_pairs
from scatfact.formats.text import TextFile
from scatfact.notation import Notation


@pytest.fixture
def pairs(tmp_path):
    def pairs(content, notation=Notation.CHARACTERS):
        (tmp_path / "t").write_bytes(content.encode())
        return list(read_pairs(TextFile(str(tmp_path / "t"), note=pytest.fail), notation))

    return pairs


@pytest.mark.parametrize(
    "content",
    [
        "id,w,u\nx,0011,01\ny,NA,\n",
        "U;ID;W\r\n01;x;0011\r\n;y;NA",
        "id\tw\tu\nx\t0011\t01\ny\tNA\t\n",
        "```csv\nid,w,u\nx,0011,01\ny,NA,\n```\n",
        'My "pairs, of May\n,,\nsep=,\nid,w,u\n\nx,0011,01\n,,\n# half way\ny,NA,\n',
        ' id , w , u ,\n"x" , "0011" , "01" ,\n y , NA , "" ,\n',
        ',id,w,u,remark\n,x,="0011","=""01""","two\nlines; a, b"\n,y,NA,\n',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(pairs, content):
    assert pairs(content) == [Pair("x", "0011", "01"), Pair("y", "NA", "")]


def test_rows_with_no_id_are_numbered(pairs):
    assert pairs('w,u\n"a, b",b\n\nc d,\n', Notation.TOKENS) == [
        Pair("1", ("a", "b"), ("b",)),
        Pair("2", ("c", "d"), ()),
    ]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("ab", "the row 1"),
        ("ab,a,b", "the row 3"),
        ('"ab,a', "quotation"),
        ('"a"b,a', "quotation"),
        ("1.01E+11,1", "rounded"),
        ('"a\nb",a', "line break"),
    ],
)
@pytest.mark.parametrize("last", ["e,f", '"e",f'])
def test_a_bad_row_costs_no_other(pairs, row, fault, last):
    first, bad, *rest = pairs(f"w,u\na,b\n{row}\nc,d\n{last}\n")
    assert [first, *rest] == [Pair("1", "a", "b"), Pair("3", "c", "d"), Pair("4", "e", "f")]
    assert bad.fault.startswith("line 3: ")
    assert fault in bad.fault


def test_a_long_cell(pairs):
    assert pairs(f"w,u\n{'a' * 200_000},a\n") == [Pair("1", "a" * 200_000, "a")]


@pytest.mark.parametrize(
    ("content", "message"),
    [("", "empty"), ("a,b\n", "starts with 'a,b'"), (">r\nAC\n", "--reference"), ("w,u,W\n", "two columns")],
)
def test_a_file_with_no_usable_header_is_refused(pairs, content, message):
    with pytest.raises(InputError, match=message):
        pairs(content)


def test_text_never_becomes_a_formula():
    cells = ["=a", "+a", "-a", "@a", " =a", "a;=b", "\t=a", "a\r=b", "a=\u200db", ""]
    expected = ["'=a", "'+a", "'-a", "'@a", "' =a", "a;'=b", r"\t=a", r"a\r=b", "a=\u200db", ""]
    assert list(map(inert, cells)) == expected
