"""`matching` means what `re.fullmatch` means, or refuses."""

import pickle
import re
from itertools import product

import pytest
from hypothesis import given
from oracles import minimal_states, rngs, words_of_length

import scatfact as sf

pytestmark = pytest.mark.kernel


def check(pattern, alphabet, longest=3):
    for length in range(longest + 1):
        expected = {w for w in words_of_length(alphabet, length) if re.fullmatch(pattern, w)}
        found = sf.matching(pattern, length, alphabet)
        assert (set(found), found.states) == (expected, minimal_states(expected)), (pattern, length)


def random_pattern(rng, depth):
    def piece():
        nested = depth and rng.random() < 0.4
        atom = f"({random_pattern(rng, depth - 1)})" if nested else rng.choice([*"aabc.", "[ab]", "[^a]"])
        return atom + rng.choice(["", "", "", *"*+?", "*?", "{2}", "{0}", "{1,2}", "{,3}", "{2,}", "{3,9}"])

    return "|".join("".join(piece() for _ in range(rng.randint(0, 3))) for _ in range(rng.randint(1, 2)))


@given(rngs)
def test_random_patterns(rng):
    for _ in range(2):
        check(random_pattern(rng, 1), "abc", 4)


@given(rngs)
def test_random_signs_are_read_as_python_reads_them_or_refused(rng):
    pieces = [*"ab.()[]{}^$|*+?,-\\ #1", "(?:", "(?i)", "(?x)", "(?i:", "(?#", "{1}", "\n", "[^"]
    for _ in range(25):
        pattern = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        if re.search(r"\[\[|--|\|\|", pattern):  # Python warns that it may read these otherwise one day
            continue
        try:
            re.compile(pattern)
        except re.error:
            with pytest.raises(sf.InputError, match="no regular expression"):
                sf.matching(pattern, 1, "ab")
            continue
        refusal = ""
        try:
            check(pattern, "".join({*pattern, "A"}), 2)
        except sf.InputError as error:
            refusal = str(error)
        assert not refusal or re.search("supported|refers back", refusal), pattern


@pytest.mark.parametrize(
    "pattern",
    [
        *[
            ".",
            "(?s).",
            r"\d",
            r"(?a)\d",
            r"(?a:\w)\w",
            r"\W\S",
            r"[^\W\d]",
            r"[\s\d]",
            "[]a]",
            "[^]a]",
            "[a-]",
        ],
        *["(?i)a", "(?i:a)a", "(?i)a(?-i:a)", "(?i)[^a]", r"\x61\141", r"\u00e9|\N{DIGIT ONE}", r"\n", r"\0"],
        *[
            "^a$",
            r"\Aa|^A\Z",
            "a$|1",
            "a{",
            "a{}",
            "a{,}",
            "a{01}",
            "{",
            "]",
            "(?P<name>a)+?",
            "a(?#[)*",
            "()",
            "",
        ],
        *["(?x) a * # [\n 1", r"(?x)\ [ ]", "(?x: a ) ", "(a*)*", "(|a)+", "(a?){5}", "(?:a|)??"],
        re.compile("a .", re.IGNORECASE | re.VERBOSE | re.DOTALL),
    ],
)
def test_pythons_meaning_is_kept(pattern):
    check(pattern, "aA1٣é \n{}]-\0", 2)


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        ("a[b-d]|xy", {"ab", "ac", "ad", "xy"}),
        ("(?i)k", {"k", "K", "\N{KELVIN SIGN}"}),
        (r"\.[α-β]\x00", {".α\0", ".β\0"}),
        ("a()*b{2}", {"abb"}),
        (b"[\x00\xff]a", {b"\0a", b"\xffa"}),
    ],
)
def test_the_length_and_the_alphabet_can_follow_from_the_pattern(pattern, words):
    assert sf.matching(pattern) == words


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        (r"(a)\1", "refers back"),
        ("(?P<x>a)(?P=x)", "refers back"),
        ("(a)?(?(1)a|b)", "refers back"),
        ("(?=a)a", "looks around"),
        ("a(?<!b)", "looks around"),
        (r"a\b", "looks around"),
        ("a*+a", "possessive"),
        ("(?>a*)a", "atomic"),
        ("a^b", "position 1 .* very start"),
        ("a$b", "position 1 .* very end"),
        ("(a", "no regular expression"),
        ("a{99999999999}", "no regular expression"),
        ("(" * 3000 + ")" * 3000, "nested too deeply"),
        ("a|bb", "several lengths, such as 1 and 2"),
        ("a+", "several lengths"),
        ("c", "lacks the letter 'c'"),
        (b"a", "str and of bytes"),
        (["a"], "must be a str"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(pattern, message):
    with pytest.raises(sf.InputError, match=message) as caught:
        sf.matching(pattern, alphabet="ab")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("pattern", ["a.", "[^a]", r"\d", r"[a\w]"])
def test_open_classes_need_an_alphabet(pattern):
    with pytest.raises(sf.InputError, match="alphabet="):
        sf.matching(pattern)


def test_cutting_to_one_length_comes_before_the_explosion():
    assert sf.matching(".*a.{60}", 100, "ab").states == 101
    assert sf.matching("a{0,4000000000}", 3) == {"aaa"}
    assert not sf.matching("a{4000000000}", 3)
    assert not sf.matching("ab", 10**30)


@pytest.mark.parametrize(
    ("pattern", "length", "limits"),
    [
        (".*a.{40}a.*", 200, sf.Limits(seconds=0.05)),
        (".*a.{40}a.*", 200, sf.Limits(memory=2**21)),
        ("((a{9999}){9999}){9999}", None, None),
        ("a*", 10**30, None),
    ],
)
def test_explosions_stop_at_the_limits(pattern, length, limits):
    with pytest.raises(sf.LimitError):
        sf.matching(pattern, length, "ab", limits=limits)


@given(rngs)
def test_tokens_follow_the_same_rules_as_characters(rng):
    names = {"a": "open", "b": "log.txt", "c": '"read (all)"'}
    pattern = random_pattern(rng, 2)
    spaced = re.sub("[abc.]", lambda letter: f" {names.get(letter[0], '.')} ", pattern)
    expected = {tuple(names[c].strip('"') for c in word) for word in sf.matching(pattern, 3, "abc")}
    assert sf.matching(spaced, 3, ["open", "log.txt", "read (all)"]) == expected


def test_tokens_may_be_any_letters():
    assert sf.matching("10, .", alphabet=[10, None]) == set(product([10], [10, None]))
    assert sf.matching("go (left|right)", tokens=True) == {("go", "left"), ("go", "right")}
    assert sf.matching('"." .', alphabet=".a", tokens=True) == {(".", "."), (".", "a")}


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("(go", "do not pair up"),
        ("* go", "follows no letter"),
        ("go{3,2}", "m greater than n"),
        ('"go', "not closed"),
        ("[go", "not closed"),
        (r'"\q"', "not a JSON string"),
        ("stop", "lacks the letter 'stop'"),
    ],
)
def test_bad_patterns_over_tokens(pattern, message):
    with pytest.raises(sf.InputError, match=message):
        sf.matching(pattern, 1, ["go"])
