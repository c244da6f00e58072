"""Logs as programs write them, and what masks and keys hide of them."""

import io
import json
import re
import string
import tracemalloc
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from inprocess import scatfact
from reading import refused
from reading import remarks_as_notes as remarks_as_notes

import scatfact as sf
from scatfact.formats import events
from scatfact.formats.events import DATES, NUMBERS, EventRule

ZEEK = (
    "#separator \\x09\n#fields\tts\tuid\tservice\n#types\ttime\tstring\tstring\n"
    "1.0\tC1\tdns\n2.0\tC2\tcaf\\xc3\\xa9 bar\n#close\t2024\n"
)
W3C = (
    '#Version: 1.0\n#Fields: time cs-method agent\n9:00 GET "a ""b"" c"\n#Fields: cs-method time\nPUT 9:01\n'
)
LOGFMT = 'at=9:00 msg="say \\"hi\\", x=1" cached\n  at main\nat=9:01 msg=\n'
JOURNAL = '{"MESSAGE": "7", "_PID": "3"}\n' + json.dumps({"MESSAGE": list("café \x1b[1mok".encode())})


def log_of(text, **options):
    return sf.read_log(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("name", "text", "column", "letters", "numbers", "hidden"),
    [
        ("zeek", ZEEK, "Service", ("dns", "café bar"), [4, 5], {"ts": "1.0", "uid": "C1"}),
        ("w3c", W3C, "cs-method", ("GET", "PUT"), [3, 5], {"time": "9:00", "agent": 'a "b" c'}),
        (
            "logfmt",
            LOGFMT,
            "msg",
            ('say "hi", x=1', "at main", '""'),
            [1, 2, 3],
            {"at": "9:00", "cached": "true"},
        ),
        ("journal", JOURNAL, "MESSAGE", ("7", "café ok"), [1, 2], {"_PID": "3"}),
    ],
)
def test_a_format_is_read_only_by_its_name(name, text, column, letters, numbers, hidden):
    log = log_of(text, columns=[column], input_format=name)
    assert (log, list(log.numbers), log.hidden(0)) == (letters, numbers, hidden)
    with refused(f"use --input-format {name}"):
        log_of(text, columns=[column])
    with refused("no line of the open file has the field 'lost'; the first has"):
        log_of(text, columns=["lost"], input_format=name)


def test_what_a_format_compares_unasked():
    assert log_of(JOURNAL, input_format="journal") == ("7", "café ok")
    assert log_of(W3C, input_format="w3c", mask_numbers=True) == ('GET "a ""b"" c"', "PUT")
    assert log_of(JOURNAL, input_format="jsonl", columns=["MESSAGE"])[1].startswith("[99,97,")
    assert log_of('{"ports": [22, 80]}', columns=["ports"]) == ("[22,80]",)


def test_a_job_beside_a_named_format(saved):
    options = ["--column", "uid", "--input-format", "zeek", "--as-log"]
    for job in ("C1", saved("C1\n", "list"), saved(ZEEK.replace("2.0", "#"), "job")):
        assert scatfact("complement", saved(ZEEK), job, *options).stdout.splitlines() == [
            line for line in ZEEK.splitlines()[:-1] if "C1" not in line
        ]
    options = ["--column", "msg", "--input-format", "logfmt"]
    assert scatfact("complement", saved("msg=a\nmsg=b\n"), "t=1 msg=a", *options).stdout == '["b"]\n'


def test_json_lines_below_a_title():
    assert log_of('// today\n{"a": 1, "b": 2}', columns=["a", "b"]) == ("// today", "1,2")


def test_only_what_is_no_table_needs_a_name():
    assert log_of("#Fields: a b\na,b\nb=1,2\n", columns=["a"]) == ("b=1",)
    with refused("use --input-format zeek"):
        log_of("#fields\tts\tuid\tstate\n1\tC1\tSF\n", columns=["uid"])


def test_a_short_row_is_refused():
    with refused("line 4: the header has 3 cells and the row 2"):
        log_of(ZEEK.replace("C1\t", ""), columns=["uid"], input_format="zeek")


def test_a_carriage_return_ends_a_line_only_where_nothing_else_does(saved, capsys):
    text = "begin\r\n10%\r50%\r\r\nend\n"
    log = log_of(text)
    assert (log.lines, list(log.numbers)) == (["begin", "10%\r50%", "end"], [1, 2, 3])
    assert "line 2: a carriage return inside a line" in capsys.readouterr().err
    assert scatfact("complement", saved(text), "begin", "--lines", "--as-log").stdout == "10%\r50%\nend\n"
    assert log_of("a\r\rb\r").numbers == [1, 3]
    assert log_of('t,a\r1,"x\ny"\r2,z', columns=["a"]) == ("x\ny", "z")  # as a spreadsheet on a Mac saves it
    assert not capsys.readouterr().err.count("kept as text")
    assert log_of('t,a\n1,"x\ry"\n2,z', columns=["a"]).lines == ['1,"x\ry"', "2,z"]


@pytest.mark.parametrize(
    "date",
    [
        *("Mar  3", "Mon Feb 27", "Tue, 03 Sep 2024", "Sept. 3, 2024", "Thursday, March 3rd", "3rd of May"),
        *(
            "DEC 24",
            "May 2024",
            "Sat 2024-03-02",
            "2024-03-02 Saturday",
            "Sun 9:00",
            "03/Mar/2024:10",
            "Mar\xa03",
        ),
    ],
)
def test_a_date_is_masked(date):
    log = log_of(f"{date} 10:00:01 up", mask_dates=True)
    assert (log, list(log.hidden(0).values())) == (("up",), [*date.split(), "10:00:01"])
    assert log_of(f"{date} up", mask_dates=True) == ("up",)


@pytest.mark.parametrize(
    "text", ["10:00:01 May logs in", "Sun 5 servers", "may 3", "worker 3 May retry", "Marker 3", "DISMAY 3"]
)
def test_a_name_outside_a_date_stays(text):
    assert log_of(text, mask_dates=True) == log_of(text, mask_numbers=True)


@pytest.mark.parametrize("masks", [[], [r"\x1b\[\d+m"], ["x"]])
def test_colour_codes_are_no_part_of_a_field(masks):
    log = log_of("\x1b[2m9:00\x1b[0m test \x1b[1;31mFAILED\x1b(B\x1b[m", masks=masks, mask_numbers=True)
    assert (log, log.hidden(0)) == (("test FAILED",), {0: "9:00"})


def test_colour_codes_stay_for_who_asks_for_them():
    line = "\x1b[2mnow\x1b[0m up"
    assert (log_of(line), log_of(line, masks=[r"\x1b\[2m.*?\x1b\[0m"])) == ((line,), ("up",))


def test_hidden_fields():
    assert log_of("9:00 db: read 64 bytes; ok", key="db: (.*);", masks=[r"\d"]).hidden(0) == dict(
        enumerate(["9:00", "db:", "6", "4", ";", "ok"])
    )
    line = '{"t": 1.50, "op": {"name": "pay 7", "by": ["a"]}, "who": {"id": "3"}}'
    log = log_of(f"{line}\nat 12", columns=["op.name"], mask_numbers=True)
    assert (log.hidden(0), log.hidden(1)) == (
        {0: "7", "t": "1.5", "op.by": '["a"]', "who.id": '"3"'},
        {0: "12"},
    )
    assert log_of("a").hidden(0) == {}


@given(
    text=st.text("ab1٣ \t\xa0", max_size=30),
    patterns=st.lists(st.sampled_from([NUMBERS, "a+", "b ", r"\d.", "ab|ba", "b*"]), min_size=1, max_size=3),
    long=st.booleans(),
)
def test_masks_hide_what_any_of_them_matches(text, patterns, long):
    masks = tuple(map(re.compile, patterns))
    masked = {place for mask in masks for match in mask.finditer(text) for place in range(*match.span())}
    kept, hidden = ("".join(c for p, c in enumerate(text) if (p in masked) == side) for side in (False, True))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(events, "_LONG", 0 if long else 100)
        assert EventRule(masks=masks).letter_of(text) == " ".join(kept.split())
        assert "".join(EventRule(masks=masks).hidden_in(text)) == "".join(hidden.split())


@pytest.mark.parametrize("patterns", [[NUMBERS], [NUMBERS, "c"]])
def test_a_long_line_takes_little_room(patterns):
    line, rule = "ab 12 " * 300_000, EventRule(masks=tuple(map(re.compile, patterns)))
    tracemalloc.start()
    letter = rule.letter_of(line)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert letter == " ".join(["ab"] * 300_000)
    assert peak < 8 * len(line)


@pytest.mark.parametrize(
    ("name", "members"),
    {
        "digit": string.digits,
        "xdigit": string.hexdigits,
        "alpha": string.ascii_letters + "éÉ",
        "alnum": string.ascii_letters + string.digits + "éÉ",
        "upper": string.ascii_uppercase + "É",
        "lower": string.ascii_lowercase + "é",
        "punct": string.punctuation,
    }.items(),
)
def test_the_classes_of_posix(capsys, name, members):
    text = string.printable[:94] + "éÉ"
    assert set(text) - set(*log_of(text, masks=[f"[[:{name}:]]+"])) == set(members)
    assert set(*log_of(text, masks=[f"[^_[:{name}:]]"])) == {"_", *members}
    assert capsys.readouterr().err == ""


def test_other_spellings_of_grep_are_not_passed_over(capsys):
    assert log_of("[a] (b)", masks=["[[(]", r"\[:a:]"]) == ("a] b)",)
    assert capsys.readouterr().err == ""
    log_of("a 12", masks=["[:digit:]", r"[0-9]\+"])
    assert re.search(r"(?s)written \[\[:digit:]].*--mask matches nothing", capsys.readouterr().err)
    with refused(r"unknown class \[:digits:]"):
        log_of("a", key="[[:digits:]]")


numerals = st.from_regex(
    r"-?(0|[1-9][0-9]{0,19})(\.0{0,6}[0-9]{1,20})?([eE][-+]?[0-9]{1,3})?", fullmatch=True
)


@given(numeral=numerals)
def test_json_numbers_are_compared_exactly(numeral):
    mantissa, _, exponent = numeral.lower().partition("e")
    same = f"{mantissa}{'0' if '.' in mantissa else '.0'}e{exponent or 0}"
    log = log_of("".join(f'{{"a": {value}}}\n' for value in (numeral, same, f"[{same}]")), columns=["a"])
    assert (Fraction(log[0]), log[1], log[2]) == (Fraction(numeral), log[0], f"[{log[0]}]")


def test_the_line_with_the_very_number_is_taken(saved):
    first, second = '{"t": 1700000000.123456789}\n', '{"t": 1700000000.123456712}\n'
    done = scatfact("complement", saved(first + second), saved(second, "u"), "--column", "t", "--as-log")
    assert done.stdout == first
    values = ("7.0", "0.1", "1e-7", "-0.0", "1e" + "9" * 30)
    log = log_of("".join(f'{{"a": {value}}}\n' for value in values), columns=["a"])
    assert log == ("7", "0.1", "1e-07", "0", values[-1])


@pytest.mark.parametrize(
    "text", ["up 3 times", "3 MAR up", "Tues, 1/2/24 x", "2024-01-02 (SUN) a", "mar 3 Marx"]
)
def test_lines_with_and_without_names_are_masked_as_the_expressions_say(text):
    quick = EventRule(masks=(re.compile(NUMBERS), re.compile(DATES)))
    plain = EventRule(masks=quick.masks[::-1])
    assert (quick.letter_of(text), quick.hidden_in(text)) == (plain.letter_of(text), plain.hidden_in(text))
