"""Jobs taken out of logs, as a user asks for it."""

import json
import re
import sys
from itertools import combinations
from random import Random

import pytest

import scatfact as sf
from scatfact.cli import main
from scatfact.cli.inputs import Reader
from scatfact.logs.removal import Removal

MERGED = """\
10:00:00 pid=71 connect to 10.0.0.5
10:00:01 pid=80 tick 1
10:00:02 pid=71 read 512 bytes
10:00:03 pid=80 tick 2
10:00:04 pid=71 close
"""
JOB = "08:30:00 pid=12 connect to 10.0.0.9\n08:30:02 pid=12 read  64 bytes\n08:30:03 pid=12 close\n"
LONGER_JOB = JOB.replace("\n", "\n\n08:30:01 pid=12 retry\n", 1)
TICKS = "10:00:01 pid=80 tick 1\n10:00:03 pid=80 tick 2\n"


@pytest.fixture
def complement(monkeypatch, capsysbinary):
    """Run the command in this process. It gives the status, the results and the notes."""

    def run(*arguments, command="complement"):
        monkeypatch.setattr(sys, "argv", ["scatfact", command, *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsysbinary.readouterr()
        return stop.value.code, out.decode(errors="surrogateescape"), err.decode()

    return run


def test_a_complement_is_printed_as_it_was_saved(saved, complement):
    log = saved("1: up\r\n\r\n\t2: cafe\u0301 \x1b[0m \r\n3: up\r\n4: down\r\n")
    assert (
        complement(log, "up\ndown", "--key", ": (.*)", "--as-log")[1] == "\t2: cafe\u0301 \x1b[0m \n3: up\n"
    )
    table = saved('time,what,who\n1,Order,a\n\n2,"Pay, late",b\n3,Ship,"c\nd"\n4,Order,e\n')
    printed = complement(table, '["Order", "Order"]', "--column", "what", "--as-log")[1]
    assert printed == 'time,what,who\n2,"Pay, late",b\n3,Ship,"c\nd"\n'


@pytest.mark.parametrize("first", [b"1 caf\xc3\xa9\n", b"1 caf\xe9\n"])
def test_stray_bytes_are_noted_and_written_back(saved, complement, first):
    stray = b"2 read \xff\x81A\n3 sync\0\n"
    _, out, err = complement(saved(first + stray), "café", "--key", " (.*)", "--as-log")
    assert out.encode(errors="surrogateescape") == stray
    assert "not UTF-8 are kept" in err
    assert "line 3: zero bytes" in err
    assert complement("@f", "read \udcff\udc81A\nsync\0", "--key", " (.*)")[1] == '["café"]\n'


def test_a_typed_letter_of_w_stays_as_it_is(saved, complement):
    log = saved("1 emergency stop\n2 stop\n")
    for typed, left in {"emergency stop": "2 stop\n", "9 stop": "1 emergency stop\n"}.items():
        assert complement(log, typed, "--key", " (.*)", "--as-log")[1] == left
    assert (
        "'emergency stop' is read as 'stop'"
        in complement(log, saved("emergency stop", "u"), "--key", " (.*)")[2]
    )


def test_further_keys_and_groups_are_noted(complement):
    assert "only the last" in complement("a b", "a c", "--key", "b", "--key", "a")[2]
    assert "only the first is compared" in complement("a b", "a c", "--key", "(.) (.)")[2]
    assert not complement("a b", "a c", "--key", "(.) (?:.)")[2]


@pytest.mark.parametrize(
    ("options", "line", "letter"),
    [
        ({"mask_numbers": True}, "Mar  3 10:00 [7] got 0x1f,\tat a-b2 end", "Mar got at end"),
        ({"masks": [r"id=\w+"]}, "a id=x b id=y", "a b"),
        ({"masks": [r"\d+", r"pid=\d+", "x*"]}, "up pid=71 in 5ms", "up in ms"),
        ({"masks": ["^a", "^b"]}, "abc", "bc"),
        ({"masks": ["abcd", "bc"]}, "abcde", "e"),
        ({"masks": [r"^\w+"], "key": ": (.*)"}, "db: ann logs in", "logs in"),
        ({"masks": ["ann|bob"], "mask_numbers": True}, "1 ann2 bob left", "left"),
    ],
)
def test_masks(saved, options, line, letter):
    assert Reader(**options).word(line) == Reader(**options).word(saved(line)) == (letter,)


def test_masking_numbers_is_advised_only_if_it_helps(saved, complement):
    log = saved(MERGED)
    assert "does embed with --mask-numbers" in complement(log, saved(JOB, "u"), "--lines")[2]
    assert "does embed with --mask-numbers" in complement(log, "@u", "--lines", "--allow-missing")[2]
    assert complement(log, "@u", "--mask-numbers", "--as-log")[:2] == (0, TICKS)
    assert "--mask-numbers, 3 of the 4" in complement(log, saved(LONGER_JOB, "u"), "--lines")[2]
    assert "--mask-numbers" not in complement(log, "1 retry", "--lines")[2]
    assert "--mask-numbers" not in complement("a1", "b2", "--lines")[2]
    assert (
        "nothing is left to compare of 2 of 3" in complement(saved("up\na1\nb2"), "up", "--mask-numbers")[2]
    )


def test_a_job_with_a_line_more(saved, complement):
    arguments = saved(MERGED), saved(LONGER_JOB, "u"), "--mask-numbers"
    status, _, err = complement(*arguments)
    assert (status, "--allow-missing" in err) == (1, True)
    status, out, err = complement(*arguments, "--allow-missing", "--as-log")
    assert (status, out, "u, line 3: 08:30:01 pid=12 retry" in err) == (0, TICKS, True)
    assert "--allow-missing" in complement(*arguments, command="explain")[2]
    status, out, err = complement(*arguments, "--allow-missing", "--json", command="explain")
    assert (status, json.loads(out)["most_common"][0]["word"], "retry" in err) == (0, ["tick", "tick"], True)


def scattered(word, length):
    return {"".join(letters) for letters in combinations(word, length)}


def ways(w, length):
    """What is taken and what is left, for each choice of so many positions."""
    for taken in combinations(range(len(w)), length):
        yield "".join(w[p] for p in taken), [p for p in range(len(w)) if p not in taken]


def test_allow_missing_against_the_definition(complement):
    random = Random(1)
    for _ in range(60):
        w, u = "".join(random.choices("abc", k=7)), "".join(random.choices("abcd", k=5))
        most = max(k for k in range(6) if scattered(w, k) & scattered(u, k))
        parts = scattered(u, most)
        left = {"".join(w[p] for p in kept) for taken, kept in ways(w, most) if taken in parts}
        _, out, err = complement(w, u, "--allow-missing")
        assert out.split() == sorted(left)
        missing = [int(number) - 1 for number in re.findall(r"letter (\d):", err)]
        found = "".join(letter for p, letter in enumerate(u) if p not in missing)
        assert (len(found), "choices" in err) == (most, len(parts & scattered(w, most)) > 1)
        one = complement(w, u, "--allow-missing", "--any")[1].strip()
        assert (found, one) in {(taken, "".join(w[p] for p in kept)) for taken, kept in ways(w, most)}


def test_a_few_choices_are_listed_without_the_automaton(complement, monkeypatch):
    listed = complement("abacd", "babdc", "--allow-missing")[1]
    monkeypatch.setattr(
        Removal, "build", lambda *_: sf.complement("ab" * 99, "ab", limits=sf.Limits(memory=1))
    )
    assert complement("abacd", "babdc", "--allow-missing", "--all")[1] == listed


def named_lines(err, start):
    ranges = re.search(rf"^{start}.*lines? ([\d, -]+)\)$", err, re.MULTILINE)
    ends = [part.split("-") for part in ranges[1].split(", ")] if ranges else []
    return [line for part in ends for line in range(int(part[0]), int(part[-1]) + 1)]


@pytest.mark.parametrize("options", [[], ["--any"], ["--top", "1"]])
def test_certain_lines_against_the_definition(saved, complement, options):
    random = Random(2)
    for _ in range(25):
        w = "".join(random.choices("abc", k=8))
        u = "".join(w[p] for p in sorted(random.sample(range(8), 4)))
        log = saved("\n" + "".join(f"{p + 2} {letter}\n" for p, letter in enumerate(w)))
        _, out, err = complement(log, "\n".join(u), "--mask-numbers", "--as-log", *options)
        printed = [int(line.split()[0]) for line in out.splitlines()]
        possible = [[p + 2 for p in kept] for taken, kept in ways(w, 4) if taken == u]
        assert printed in possible
        doubtful = [line for line in printed if not all(line in way for way in possible)]
        assert named_lines(err, "in doubt") == doubtful
        if doubtful:
            assert named_lines(err, "certain") == [line for line in printed if line not in doubtful]
        assert ("every printed line is certain" in err) == ("the only complement" in err) == (not doubtful)


def test_huge_counts_are_short_in_notes_and_whole_in_results(complement):
    w, u = "\n".join("abab" + "c") + "\n", "a\nc\n"
    assert re.search(
        r"first of about \d\.\de\d\d complements", complement(w * 60, u * 60, "--lines", "--as-log")[2]
    )
    assert complement(w * 60, u * 60, "--lines", "--count")[1] == f"{2**60}\n"


def test_several_jobs_past_the_limit(complement):
    random = Random(3)
    w, *jobs = ("\n".join(random.choices("abcd", k=length)) for length in (2000, 50, 50, 50))
    arguments = w, *jobs, "--lines", "--as-log", "--max-memory", "8M"
    status, _, err = complement(*arguments)
    assert (status, "--any" in err) == (3, True)
    status, out, _ = complement(*arguments, "--any")
    assert (status, len(out.split())) == (0, 1850)


def test_any(complement):
    assert complement("abacb", "ab", "ac", "--any")[:2] == (0, "b\n")
    assert complement("abab", "a.", "ba", "--any", "--pattern")[:2] == (0, "\n")
    assert complement("abac", "ab", "bc", "--any")[:2] == (1, "")
    assert json.loads(complement("abc", "b", "--any", "--json")[1])["words"] == ["ac"]
    assert json.loads(complement("abc", "d", "--any", "--json")[1])["size"] == "0"


@pytest.mark.parametrize(
    "options",
    [
        "--any --count",
        "--any --top 1",
        "--allow-missing --pattern",
        "--allow-missing --top 1",
        "--linked",
        "--linked --any --lines",
        "--linked --top 1 --as-log --lines",
        "--mask (",
        "--mask-numbers --tokens",
    ],
)
def test_refusals(complement, options):
    status, out, err = complement("ab", "ba", *options.split())
    assert (status, out, options.split()[0] in err) == (2, "", True)


def test_several_columns(saved, complement):
    table = saved('time,what,who\n1,Approve,a\n2,Approve,b\n3,"x,y",z\n4,x,"y,z"\n')
    job = saved("who;what\nb;Approve\nz;x,y\n", "u")
    for u in (
        job,
        'Approve, b\n"x,y",z',
        saved('{"who": "b", "what": "Approve"}\n{"what": "x,y", "who": "z"}', "j"),
    ):
        printed = complement(table, u, "--column", "what", "--column", "who", "--as-log")[1]
        assert printed == 'time,what,who\n1,Approve,a\n4,x,"y,z"\n'


@pytest.mark.parametrize(
    ("first", "second", "equal"),
    [
        ('{"a": "caf\\u00e9"}', '{"t":2,"a":"cafe\u0301"}', True),
        ('{"a": {"x": 1.0, "y": [1e2]}}', '{"a": {"y": [100], "x": 1}}', True),
        ('{"a": 1}', '{"a": "1"}', False),
        ('{"a": 1}', '{"a": true}', False),
        ('{"a": "1"}', '{"a": "\\"1\\""}', False),
        ('{"a": null}', '{"b": null}', False),
        ('{"a": ""}', '{"b": ""}', False),
    ],
)
@pytest.mark.filterwarnings("ignore:.*lack the field")
def test_fields_of_json_lines_are_compared_by_value(saved, first, second, equal):
    word = Reader(columns=["a"]).word(saved(f"{first}\n{second}\n"))
    assert (word[0] == word[1]) == equal


def test_json_lines_as_they_come(saved, complement):
    log = saved('op": "cut"}}\n{"a": {"op": "up"}}\n  at main\n{"a.op": "down"}\n{"a": 3}\n')
    _, out, err = complement(log, '{"a": {"op": "up"}}', "--column", "a.op")
    assert json.loads(out) == ['op": "cut"}}', "at main", "down", ""]
    assert "line 1: 2 of 5 lines are no JSON object" in err
    assert "1 of 3 lines lack the field 'a.op'" in err
    status, _, err = complement(log, "up", "--column", "op")
    assert (status, "has the field 'op'; the first has a" in err) == (2, True)
    array = saved('[\n{"op": "up"},\n{"op": "down"}\n]\n')
    assert "is a JSON array" in complement(array, "up", "--column", "op")[2]


FAR = "".join(
    f"09:{minute}:0{second} [{pid}] {event}\n"
    for minute, pid, middle in ((10, 7, "alpha"), (30, 9, "sync"), (45, 4, "zeta"))
    for second, event in enumerate(["open", middle, "close"])
)
FAR_JOB = "02:00:00 [3] open\n02:00:00 [3] sync\n02:00:02 [3] close\n"


def without(pid, log=FAR):
    return "".join(line for line in log.splitlines(keepends=True) if pid not in line)


def test_linked_takes_the_lines_of_one_process_and_is_advised(saved, complement):
    arguments = saved(FAR), saved(FAR_JOB, "u"), "--mask-numbers"
    _, out, err = complement(*arguments, "--as-log")
    assert (out == without("[9]"), "--linked" in err) == (False, True)
    _, out, err = complement(*arguments, "--as-log", "--linked")
    assert (out, "--linked" in err, "dropped" in err) == (without("[9]"), False, False)
    assert "the links of U that held: '[3]' as '[9]' in 3 lines\n" in err
    word = json.loads(complement(*arguments, "--linked")[1])
    assert word == ["open", "alpha", "close", "open", "zeta", "close"]
    assert "--linked" not in complement("a\na", "a", "--lines", "--as-log")[2]
    assert "no hidden field but times repeats" in complement("a\na", "a", "--lines", "--linked")[2]


def test_linked_with_a_missing_line_and_a_second_job(saved, complement):
    first, second = saved(FAR_JOB + "02:00:03 [3] retry\n", "u"), saved(FAR_JOB.replace("sync", "alpha"), "v")
    _, out, err = complement(
        saved(FAR), first, second, "--mask-numbers", "--as-log", "--linked", "--allow-missing"
    )
    assert out == without("[7]", without("[9]"))
    assert "u, line 4: 02:00:03 [3] retry" in err
    assert "the links of U number 2 that held: '[3]' as '[7]'" in err


@pytest.mark.parametrize(
    ("header", "form"),
    [("ts,pid,op\n", "{},{},{}\n"), ("", '{{"ts": "{}", "by": {{"pid": "{}"}}, "op": "{}"}}\n')],
)
def test_the_cells_that_are_not_compared_are_linked(saved, complement, header, form):
    log, job = (
        header + "".join(form.format(*line.split()) for line in text.splitlines()) for text in (FAR, FAR_JOB)
    )
    _, out, err = complement(saved(log), saved(job, "u"), "--column", "op", "--as-log", "--linked")
    assert (out, bool(re.search(r"held: .*pid .*3.* as .*9", err))) == (without("[9]", log), True)


def test_broken_links_and_dropped_ways_are_noted(saved, complement, monkeypatch):
    monkeypatch.setattr("scatfact.logs.linking._LEAST_EFFORT", 1)
    monkeypatch.setattr("scatfact.logs.linking._EFFORT_PER_LINE", 1)
    log = saved(
        "".join(f"9:00 [{pid}] {event}\n" for pid, event in enumerate(["open", "sync", "close"] * 20))
    )
    err = complement(log, saved(FAR_JOB, "u"), "--mask-numbers", "--as-log", "--linked")[2]
    assert "the links of U that broke: '[3]' as '[0]' in 1 of 3 lines" in err
    assert "dropped some ways to stay quick, and one of them may hold more links" in err


def test_json_has_an_object_for_each_line(saved, complement):
    _, out, _ = complement(saved("a 1\n\nb \x1b\na 3\nc 4\n"), "a", "c", "--key", "^.", "--as-log", "--json")
    assert list(map(json.loads, out.splitlines())) == [
        {"line": 1, "text": "a 1", "job": None, "certain": False},
        {"line": 3, "text": "b \x1b", "job": None, "certain": True},
        {"line": 4, "text": "a 3", "job": 0, "certain": False},
        {"line": 5, "text": "c 4", "job": 1, "certain": False},
    ]


def test_only_the_first_missing_lines_are_named(complement):
    err = complement("a", "a" + "x" * 25, "--allow-missing")[2]
    assert (err.count("'x'"), "and 15 more" in err) == (10, True)


def test_any_keeps_the_memory_limit(complement):
    w = "acgt" * 100_000
    assert complement(w, "ttt", "--any", "--max-memory", "2M")[:2] == (0, "acg" * 3 + w[12:] + "\n")
    for arguments in (["ttt", "--max-memory", "500K"], ["ttt", "gg", "--max-memory", "2M"]):
        assert complement(w, *arguments, "--any")[:2] == (3, "")


def test_masking_dates_is_advised(saved, complement):
    log, job = saved("Mar  3 10:00:01 up\n"), saved("Feb 27 02:00:01 up\n", "u")
    for option in ("--lines", "--mask-numbers"):
        assert "does embed with --mask-dates" in complement(log, job, option)[2]
    assert "--mask-dates" not in complement(log, saved("Feb 27 02:00:01 down\n", "u"), "--lines")[2]


@pytest.mark.parametrize("mode", ["--top 1", "--multiplicity", "--estimate"])
@pytest.mark.parametrize("words", ["@@absent a", "@absent @@absent", "@absent a b"])
def test_what_needs_two_words_is_refused_before_any_is_read(complement, mode, words):
    status, _, notes = complement(*words.split(), *mode.split())
    assert (status, "takes no set" in notes) == (2, True)
