"""What one command prints, the next reads as the same words, or refuses with the advice to use --literal."""

import json
import random

import pytest
from inprocess import scatfact
from reading import refused, streamed, words
from reading import remarks_as_notes as remarks_as_notes

from scatfact.cli.inputs import Reader
from scatfact.errors import InputError
from scatfact.formats import wordfiles

# Each of these is, or starts, something that a reader may take for more than a word.
LOOKALIKES = (
    *(
        "",
        "---",
        "===",
        "//x",
        "# a",
        "```",
        "; a",
        ">id",
        "@id",
        "+",
        "12",
        "3 4",
        "1 2 3",
        "0 1 a",
        "12345",
    ),
    *("ACGT", "acgt", "ACGT,ACGT", "s1 ACGT", "1 acgt", "ACGT;AC", "CLUSTER 1", "sequence", "reads:", "a: b"),
    *("[", "]", "{", '"a"', '["a"]', '{"size": "1"', "[]", "- a", "<a/>", "<a>b</a>", "<?xml ", "%YAML"),
    *("%PDF-1.4", "BZh91AY&SY", "LOCUS x bp", "ID   x;", "CLUSTAL 1", "#NEXUS", "##maf", "##gff-version"),
    *(
        " a",
        "a\t1",
        "a\n",
        "\r",
        "\x1a",
        "\x1b[1m",
        "\ufeff",
        "\xa0",
        "e\u0301",
        "\u212b",
        "\u2028",
        "é😀",
        "a,",
    ),
)
NOTATIONS = {
    "characters": {},
    "tokens": {"tokens": True},
    "separator": {"separator": ";"},
    "lines": {"lines": True},
}
FORMS = ("", "--json", "--top 3", "--top 3 --json", "--multiplicity", "--sample 3 --seed 1", "--limit 2")


def flags(options):
    return [f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()]


def any_word(rng, options, length=None):
    if not options.keys() - {"literal"}:
        word = "".join(rng.choices(LOOKALIKES, k=rng.choice([1, 1, 2])))
        return word if length is None else word.ljust(length, rng.choice("-A1="))[:length]
    return tuple(rng.choices(LOOKALIKES, k=rng.randrange(4) if length is None else length))


def same_or_refused(read, expected):
    """Whether the words were read, and not refused."""
    try:
        found = read()
    except InputError as error:
        if "--literal" not in error.for_command():
            raise
        return False
    assert sorted(found) == sorted(expected)
    return True


def check_read_back(expected, options):
    """Try the file f as each kind of argument: a list, reads, a set, and perhaps one word."""
    readings = [
        lambda: words("@f", **options),
        lambda: streamed("@f", **options),
        lambda: Reader(**options).word_or_set("@@f", None),
        lambda: [Reader(**options).word("@f")] if len(expected) == 1 else expected,
    ]
    return sum(same_or_refused(read, expected) for read in readings) == len(readings)


@pytest.mark.parametrize("head", [1000, 2])
@pytest.mark.parametrize("name", NOTATIONS)
def test_any_set_of_words(saved, monkeypatch, name, head):
    monkeypatch.setattr(wordfiles, "HEAD_LINES", head)  # so that short lists are streamed too
    rng, options, read = random.Random(name), NOTATIONS[name], 0
    notation = Reader(**options).notation
    for _ in range(250):
        first = any_word(rng, options)
        listed = list(
            dict.fromkeys([first, *(any_word(rng, options, len(first)) for _ in range(rng.randrange(4)))])
        )
        saved("".join(f"{notation.write(word)}\n" for word in rng.choice([listed, sorted(listed)])))
        read += check_read_back(listed, options)
    assert read > 200


def printing(rng, options):
    """A command, and the part of it that says in which form to print."""
    u, v = (any_word(rng, options)[:12] for _ in range(2))
    w, u, v = (json.dumps(word) for word in (u + v, u, v))
    return rng.choice(
        [
            (["complement", w, u], rng.choice(FORMS)),
            (["complement", w, v], rng.choice(FORMS)),
            (
                ["complement", w, u],
                rng.choice(["--any", "--estimate --sample 1 --seed 1"]) + rng.choice(["", " --json"]),
            ),
            (["recover-factor", w, v, "--partial"], rng.choice(["", "--json"])),
            (["recover-word", u, v, "--partial"], rng.choice(["--limit 3", "--limit 3 --json"])),
            (["shuffle", u, v], rng.choice(["--limit 3", "--limit 3 --json"])),
            (["supersequences", u], rng.choice(["", "--json"])),
            (["subsequences", w, v], rng.choice(["", "--json"])),
            (
                ["factors", w, rng.randrange(len(json.loads(w)) + 1)],
                rng.choice(["--limit 9", "--limit 9 --json"]),
            ),
            (
                ["unshuffle", json.dumps(2 * json.loads(v))],
                rng.choice(["", "--json", "--any", "--any --json"]),
            ),
        ]
    )


@pytest.mark.parametrize("name", NOTATIONS)
def test_any_command_in_any_form(saved, name):
    rng, options, read = random.Random(name), NOTATIONS[name], 0
    for _ in range(120):
        command, form = printing(rng, options)
        command = [*command, *form.split(), *flags(options)]
        result = json.loads(scatfact(*command, "--json").stdout)
        listed = [
            item["word"] if isinstance(item, dict) else item
            for item in result.get("words", [result.get("root")])
        ]
        saved(scatfact(*command).stdout)
        read += check_read_back([word if isinstance(word, str) else tuple(word) for word in listed], options)
    assert read > 100


@pytest.mark.parametrize("name", NOTATIONS)
def test_any_export(saved, name):
    rng, options = random.Random(name), NOTATIONS[name]
    for _ in range(30):
        word = any_word(rng, options)
        assert scatfact("supersequences", json.dumps(word), "--export", "f.att", *flags(options)).status == 0
        assert same_or_refused(lambda: Reader(**options).word_or_set("@@f.att", None), [word])


@pytest.mark.parametrize("name", ["characters", "tokens", "separator"])
def test_literal_words_are_printed_and_read_as_they_stand(saved, capsys, name):
    rng, options, read = random.Random(name), NOTATIONS[name] | {"literal": True}, 0
    join = {"characters": "", "tokens": " ", "separator": ";"}[name].join
    for _ in range(150):
        line = join(any_word(rng, options))
        if line.startswith(("@", "\ufeff")) or "\n" in line or "\r" in line:
            continue
        word = line if name == "characters" else tuple(line.split(";") if line else ())
        if name == "tokens":
            word = tuple(line.replace(",", " ").split())
        done = scatfact("complement", *flags(options), "--", line, "")
        if done.status:  # only a mark that a reader would drop from the start of a file
            assert join(word).startswith("\ufeff") or line == "-"
            continue
        assert done.stdout == join(word) + "\n"
        saved(done.stdout)
        assert check_read_back([word], options)
        read += 1
    assert read > 100


def test_literal_lines(saved):
    lines = [">a", "", " ac ", '"b"', "; c", "e\u0301\ufeff", "---", "x\t1\x1a"]
    saved("\ufeff" + "\r\n".join(lines))
    assert words("@f", literal=True) == streamed("@f", literal=True) == lines
    saved("\n".join(lines * 200))
    assert streamed("@f", literal=True) == lines * 200
    assert Reader(literal=True).word("@f:3") == " ac "
    assert Reader(literal=True, join=True).word(saved(" a\n\nb \n")) == " ab "
    assert words(saved("a b\n;c\n"), literal=True, tokens=True) == [("a", "b"), (";c",)]


def test_what_literal_cannot_do_is_refused(saved):
    assert "cannot write 'a\\nb' as a line" in scatfact("complement", "a\nb", "", "--literal").stderr
    assert "in a log each line is a letter" in scatfact("complement", "a", "", "--literal", "--lines").stderr
    assert "lists no word" in scatfact("complement", saved(""), "", "--literal").stderr
    assert "output of --json" in scatfact("recover-word", "a", saved("b\t1\n"), "--literal").stderr


def test_a_terminal_does_not_obey_a_literal_word():
    assert scatfact("complement", "\x1b[1m", "", "--literal", terminal=True).stdout == "\\u001b[1m\n"


@pytest.mark.parametrize("options", [[], ["--tokens"], ["--lines"]])
def test_the_count_of_the_empty_word_is_no_word(saved, options):
    saved(scatfact("complement", "ab", "ab", "--top", 1, *options).stdout)
    assert scatfact("recover-word", "ab", "@f", *options).stdout == (
        '["ab"]\n' if "--lines" in options else "ab\n"
    )


def test_words_that_look_like_a_table(saved):
    saved(scatfact("complement", "ACGT,ACGTT", "T").stdout)
    refused = scatfact("recover-word", "T", "@f")
    assert (refused.status, "--literal" in refused.stderr) == (2, True)
    assert scatfact("recover-word", "T", "@f", "--literal").stdout == "ACGT,ACGTT\n"


def test_a_word_that_looks_like_a_separator(saved):
    saved("---\nabc\ncab\n")
    assert scatfact("complement", "@@f", "").stdout == "---\nabc\ncab\n"
    with refused(r"line 2: '---' may be a word or a separator.*--literal"):
        words(saved("abc\n---\ncab\n"))


def test_several_words_of_tokens_are_not_joined_in_silence(saved, capsys):
    with refused(r"--join.*--literal"):
        Reader(tokens=True).word(saved("a b\nb a\n"))
    assert Reader(tokens=True).word(saved("a b\nc d\n")) == tuple("abcd")
    assert "read as one word" in capsys.readouterr().err


def test_an_empty_set_in_json_is_not_the_empty_word(saved):
    with refused("lists no word"):
        Reader().word(saved(scatfact("complement", "a", "b", "--json").stdout))


@pytest.mark.parametrize(
    "listed",
    [["0 1 a", "12345"], ["CLUSTAL 1", "a ACGTACG"], ["[", '"', "]"]],
    ids=["automaton", "sequence file", "array"],
)
def test_words_that_together_make_a_file_of_another_format(saved, listed):
    saved("".join(f"{Reader().notation.write(word)}\n" for word in listed))
    check_read_back(listed, {})


def test_literal_arguments_and_cells(saved):
    assert scatfact("complement", "e\u0301", "e", "--literal").stdout == "\u0301\n"
    saved("w,u\n a,a\n")
    assert json.loads(scatfact("batch", "f", "--literal", "--json", "-j1").stdout)["complement"] == " "


def test_an_export_keeps_a_letter_that_composing_would_change(saved):
    scatfact("complement", '"\\u212b"', "", "--export", "f.att")
    assert Reader().word_or_set("@@f.att", None) == {"\u212b"}


def test_json_that_lists_a_part_of_a_set_is_noted(saved, capsys):
    assert words(saved(scatfact("complement", "aba", "a", "--limit", 1, "--json").stdout)) == ["ab"]
    assert "lists only 1 of the set's words" in capsys.readouterr().err


def test_the_last_line_of_a_long_table_of_tokens_has_no_multiplicity(saved):
    assert streamed(saved("a\t1\n" * 1001), tokens=True) == [("a", "1")] * 1001
