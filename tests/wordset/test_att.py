"""Reading AT&T text: our own exports, and what foma and OpenFst write."""

import random
import shutil
import subprocess
import warnings

import pytest
from hypothesis import given
from oracles import minimal_states, random_factor, random_word, rngs, words_of_length

import scatfact as sf
from scatfact.cli.inputs import Reader

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("error")]
from_att = sf.WordSet.from_att


def output_of(pipeline, folder):
    for program in ("foma", "fstcompile"):
        if program in pipeline and not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    return subprocess.run(pipeline, shell=True, cwd=folder, capture_output=True, check=True).stdout


def from_foma(regex, folder):
    (folder / "script").write_text(f"regex {regex};\nwrite att out.att\n", encoding="utf-8")
    return output_of("foma -f script </dev/null >/dev/null && cat out.att", folder).decode()


@pytest.mark.parametrize(
    "words",
    [
        [],
        [""],
        ["0101", "0011"],
        ["0123", "9000"],
        [" \t\n\r", '\\"@#', "\0é\u2028\ud800"],
        [("a b", "@0@", "<eps>"), ("0", "\\N", "@_IDENTITY_SYMBOL_@")],
        [("", "a"), ("b#0", "b")],
        [("a#0", "b#1")],
    ],
)
def test_an_export_is_read_back(words):
    assert from_att(sf.WordSet(words).to_att()) == set(words)


def test_letters_that_an_export_has_cut_are_announced():
    with pytest.warns(UserWarning, match="could not keep all letters whole"):
        words = from_att(sf.WordSet([("a", "x" * 2000)]).to_att())
    assert words == {("a", "x" * 100 + "#1")}


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: "\ufeff" + text,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", " \n\n"),
        lambda text: text.replace("\n", "\t\t\n"),
        lambda text: text.replace("\t", "  "),
        lambda text: text.replace("\n", "\t0.000000\n"),
        lambda text: text.rstrip(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
    ],
)
def test_other_ways_to_save_it(saved):
    words = sf.complement("ananasé", "an")
    assert from_att(saved(words.to_att())) == words


@given(rngs)
def test_automata_with_cycles_choices_and_empty_arcs(rng):
    states = rng.sample(range(100), rng.randint(1, 5))
    arcs = [(*rng.choices(states, k=2), rng.choice(["a", "b", "<eps>"])) for _ in range(rng.randint(1, 9))]
    finals = rng.sample(states, rng.randint(1, min(2, len(states))))
    text = "".join(" ".join(map(str, row)) + "\n" for row in [*arcs, *zip(finals)])

    def accepts(word):
        reached = {(arcs[0][0], word)}
        for _ in range(len(states) * (len(word) + 1)):
            reached |= {
                (target, rest if letter == "<eps>" else rest[1:])
                for state, rest in reached
                for source, target, letter in arcs
                if source == state and letter in ("<eps>", rest[:1])
            }
        return any((state, "") in reached for state in finals)

    by_length = [set(filter(accepts, words_of_length("ab", length))) for length in range(5)]
    with warnings.catch_warnings(action="ignore"):  # about useless states
        for length, expected in enumerate(by_length):
            words = from_att(text, length)
            assert (set(words), words.states) == (expected, minimal_states(expected))
        if sum(map(bool, by_length)) > 1:
            with pytest.raises(sf.InputError, match="several lengths"):
                from_att(text)


def test_useless_cycles_do_not_count_as_another_length():
    assert from_att("0 1 a\n0 2 b\n2 2 b\n1 1 <eps>\n1\n") == {"a"}


@pytest.mark.parametrize(
    ("regex", "length", "words"),
    [
        ("[a|b]* b a", 3, {"aba", "bba"}),
        ("[%0|1]^2 - {11}", None, {"00", "01", "10"}),
        ('"read all" [%  | é]', None, {("read all", " "), ("read all", "é")}),
        ("0", None, {""}),
        ("~[?*]", None, set()),
    ],
)
def test_what_foma_writes(regex, length, words, tmp_path):
    assert from_att(from_foma(regex, tmp_path), length) == words


@pytest.mark.parametrize(
    ("regex", "message"),
    [
        ("a b:c", "line 2: this is a transducer"),
        ("a:1", "transducer"),
        ("a ?", "any letter"),
        ('"@P.a.b@"', "flag"),
    ],
)
def test_what_foma_writes_that_is_no_set(regex, message, tmp_path):
    with pytest.raises(sf.InputError, match=message):
        from_att(from_foma(regex, tmp_path))


def test_large_results_on_sets_are_fomas(tmp_path):
    rng = random.Random(1)
    w, u, v, x = (random_word(rng, "ACGT", length) for length in (120, 12, 12, 12))
    reads = [random_factor(rng, w[:40], 30) for _ in range(3)]

    def around(letters, suffix=""):
        return f"[?* {' '.join(f'{letter}{suffix} ?*' for letter in letters)}]"

    unknown = ["[A|C|G|T]" if place % 4 == 3 else letter for place, letter in enumerate(u)]
    for regex, ours in {
        f"[{{{w}}} .o. {around(unknown, ':0')}].l": sf.complement(
            w, sf.matching("".join(unknown).replace("|", ""))
        ),
        f"[[{{{w}}} .o. {around(u, ':0')}].l .o. {around(v, ':0')}].l": sf.complement(w, sf.shuffle(u, v)),
        f"{{{u}}} <> {{{v}}} <> {{{x}}}": sf.shuffle(u, v, x),
        " & ".join(["[A|C|G|T]^45", *map(around, reads)]): sf.common_supersequences(reads, 45, "ACGT"),
    }.items():
        text = from_foma(regex, tmp_path)
        assert len({line.split("\t")[0] for line in text.splitlines()}) == ours.states > 500
        assert from_att(text) == ours


@pytest.mark.parametrize("acceptor", ["", "--acceptor"])
def test_what_openfst_writes(acceptor, tmp_path):
    (tmp_path / "symbols").write_text("<eps> 0\na 1\nb 2\nc 3\n")
    (tmp_path / "source").write_text("3 1 a\n1 2 <eps>\n2 3 b\n1 0 c\n1 2 c Infinity\n2\n")
    compiled = "fstcompile --acceptor --isymbols=symbols --keep_state_numbering source"
    printed = f"{compiled} | fstprint {acceptor}"
    tables = "--isymbols=symbols --osymbols=symbols"
    assert from_att(output_of(f"{printed} {tables}", tmp_path), 3) == {"aba"}
    with pytest.warns(UserWarning, match="0 is read as OpenFst's empty arc"):
        assert from_att(output_of(printed, tmp_path), 3) == {"121"}
    with pytest.raises(sf.InputError, match="fstprint"):
        from_att(output_of(compiled, tmp_path))


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("0\t1\ta\ta\t1.5\n1\n", {"a"}, "line 1: weights such as 1.5 are left out"),
        ("0 1 a 0.5\n1\n", {"a"}, "weights"),
        ("0 1 a\n0 1 b 2\n1\n", {"a", "b"}, "line 2: weights"),
        ("0 1 a\n1 3\n", {"a"}, "line 2: weights"),
        ("0 1 97 97\n1 2 0 0\n2\n", {("97", "0")}, "0 is read as a letter"),
        ("0 1 a\n0 2 b\n1\n", {"a"}, "state 2 is not final and has no arcs"),
        ("0 1 a\n2 1 b\n1\n", {"a"}, "no arc leads to state 2"),
    ],
)
def test_nothing_is_left_out_in_silence(text, words, message):
    with pytest.warns(UserWarning, match=message):
        assert from_att(text) == words


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 a\nhello\n1\n", "line 2: expected an arc"),
        ("0 -1 a\n", "line 1: expected an arc"),
        ("0 1 a a 1 2\n1\n", "line 1: an arc has"),
        ("0 1 a a b\n1\n", "'b' stands where only a weight may"),
        ("0 1 a\n1 nan\n", "line 2: 'nan'"),
        ("0 1 a <eps>\n1\n", "transducer"),
        ("0 1 a\n1\n--\n0\n", "line 3: a second automaton"),
        ("0 1 a\n", "no final state"),
        ("0 1 a\n1 2 b\n1\n2\n", "several lengths, such as 1 and 2"),
        ("left.att", "expected the text"),
        (None, "expected the text"),
        (b"0 1 \xe9\n1\n", "not UTF-8"),
    ],
)
def test_damage_is_named(text, message):
    with pytest.raises(sf.InputError, match=message):
        from_att(text)


def test_an_export_that_is_cut_off_is_refused():
    text = sf.complement("abcabcabcab", "abc").to_att()
    # Where only one state is open, a cut text can be a whole automaton. Here that is only at the ends.
    for end in range(len(text) // 8, len(text) * 7 // 8):
        with pytest.raises(sf.InputError):
            from_att(text[:end])


@pytest.mark.parametrize("limits", [sf.Limits(memory=2**21), sf.Limits(seconds=0.001)])
def test_reading_obeys_the_limits(limits):
    with pytest.raises(sf.LimitError):
        from_att("0 0 a\n" * 10**5 + "0\n", 1, limits=limits)


def test_a_zero_that_may_join_two_automata_is_not_guessed(saved):
    text = "0\t1\t1\t1\n1\t2\t2\t2\n2\t3\t0\t0\n3\t4\t1\t1\n4\t5\t2\t2\n5\n"
    assert sf.WordSet(["12012"]).to_att() == text  # and so is what fstconcat makes of 12 and 12
    saved(text)
    with pytest.raises(sf.InputError, match="0 may be a letter or OpenFst's empty arc"):
        Reader().word_or_set("@@f", None)
    saved(text, "f.att")
    assert Reader(literal=True).word_or_set("@@f.att", None) == {"12012"}
    with pytest.warns(UserWarning, match="0 is read as a letter"):
        assert from_att(text) == {"12012"}
    saved(sf.WordSet(["102", "112"]).to_att())
    assert Reader().word_or_set("@@f", None) == {"102", "112"}
