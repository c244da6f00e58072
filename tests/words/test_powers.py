import pytest
from hypothesis import given
from hypothesis import strategies as st
from inprocess import scatfact

from scatfact.errors import InputError, InputWarning, LimitError
from scatfact.limits import Limits
from scatfact.words.powers import expanded


def _joined(parts):
    return "".join(text for text, _ in parts), "".join(word for _, word in parts)


def _raised(base, times):
    return f"({base[0]})^{{{times}}}", base[1] * times


written_words = st.recursive(
    st.sampled_from([("a", "a"), ("1", "1"), ("b^2 ", "bb"), ("\\(^3 ", "((("), ("\\^", "^"), ("c²", "cc")]),
    lambda inner: st.lists(inner, max_size=3).map(_joined) | st.builds(_raised, inner, st.integers(0, 3)),
    max_leaves=8,
)


@given(written_words)
def test_a_text_gives_the_word_it_was_written_for(pair):
    assert expanded(pair[0]) == pair[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(ab", "character 1: this bracket is not closed"),
        ("ab)", "character 3: this bracket was not opened"),
        ("^2", "must follow a letter"),
        ("a(^2)", "must follow a letter"),
        ("0^31^2", r"write 0\^\{3\}1\^2"),
        ("(ab)^n", "whole number"),
        ("a^-1", "whole number"),
        ("a\\", "no letter follows"),
    ],
)
def test_a_malformed_text_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        expanded(text)


@pytest.mark.parametrize("text", ["((ab)^99999)^99999", "a^" + "9" * 5000, "a^200000000" * 2])
def test_a_word_too_long_to_hold_is_refused(text):
    with pytest.raises(LimitError, match="268,435,456 letters"):
        expanded(text)


def test_deep_brackets_and_spaces():
    assert expanded("(" * 5000 + "a" + ")" * 5000 + "^2") == "aa"
    with pytest.warns(InputWarning, match="a space is a letter"):
        assert expanded("a b^2 c") == "a bbc"


@pytest.mark.parametrize(
    ("arguments", "left"),
    [
        (["(ab)^2c^3", "a^2c"], "bbcc"),
        (["(up down)^2 halt^2", "up^2", "--tokens"], "down down halt halt"),
        (["(a b,c)^2", "c^2", "--separator", ","], "a b,a b"),
        (['"(a)^2"', "a"], "()^2"),
        (["a^2b^2", "(a|c)b", "--pattern"], "ab"),
    ],
)
def test_the_option(arguments, left):
    assert scatfact("complement", *arguments, "--powers")[1:] == (
        f"{left}\n",
        "the pattern's letter 'c' does not occur in W\n" * ("--pattern" in arguments),
    )


def test_a_file_has_no_powers(saved):
    assert scatfact("complement", saved("a^2"), "a", "--powers")[1:] == ("^2\n", "")
    done = scatfact("complement", "@f", saved("a", "u"), "--powers")
    assert (done.stdout, "--powers changed nothing" in done.stderr) == ("^2\n", True)


def test_a_power_without_the_option_is_noted():
    done = scatfact("complement", "(ab)^5", "ab")
    assert (done.stdout, "--powers" in done.stderr) == ("()^5\n", True)
    assert scatfact("complement", "a^b", "[^a]", "--pattern", "--literal").stderr == ""
    assert "cannot be combined" in scatfact("complement", "a", "a", "--powers", "--lines").stderr


def test_a_word_past_the_memory_limit_is_not_built():
    done = scatfact("complement", "a^200000000", "a", "--powers", "--any", "--max-memory", "10M")
    assert (done[0], "--max-memory" in done.stderr) == (3, True)
    with pytest.raises(LimitError, match="memory"):
        expanded("a^1000000", limits=Limits(memory=10**6))
