import json
import math
import pickle
import shutil
import subprocess
from itertools import product

import oracles
import pytest
from hypothesis import given

from scatfact import InputError, LimitError, Limits, complement_size
from scatfact.errors import InputWarning
from scatfact.research import closed_form
from scatfact.research.families import _Automaton
from scatfact.research.formula import through

pytestmark = pytest.mark.filterwarnings("ignore::scatfact.errors.InputWarning")  # many families are 0


def check(period, u, prefix, suffix, ns, size=complement_size):
    f = closed_form(period, u, prefix, suffix)
    for n in ns:
        assert f(n) == size(prefix + period * n + suffix, u), (period, u, prefix, suffix, n)
        if n >= f.start:  # math.comb refuses a negative top, so no convention for those is needed
            assert eval(f.expression, {"binom": math.comb, "n": n}) == f(n)
    return f


def test_every_small_family_against_the_definition():
    short = oracles.words_up_to("ab", 1)
    for family in product(oracles.words_up_to("ab", 2), oracles.words_up_to("ab", 3), short, short):
        check(*family, range(7), lambda w, u: len(oracles.complement(w, u)))


@given(oracles.rngs)
def test_random_families_far_past_the_terms_that_were_used(rng):
    alphabet = "abcd"[: rng.randint(2, 4)]
    period, u, prefix, suffix = (oracles.random_word(rng, alphabet, rng.randint(0, 8)) for _ in range(4))
    f = check(period, u, prefix, suffix, [*range(30), 75])
    if f.start:  # the formula is claimed from the first n that it can be
        n = f.start - 1
        falling = [math.prod(range(n + shift - degree + 1, n + shift + 1)) for _, shift, degree in f.terms]
        polynomial = sum(
            term.coefficient * top // math.factorial(term.degree)
            for term, top in zip(f.terms, falling, strict=True)
        )
        assert polynomial != f(n)


@given(oracles.rngs)
def test_the_automaton_counts_the_words_of_each_state(rng):
    prefix, period, u = (oracles.random_word(rng, "abc", rng.randint(1, 3)) for _ in range(3))
    w = prefix + period * 9
    vectors = _Automaton(prefix, period, u, Limits(), vectors=1).counts()
    for m, counts in zip(range(3), vectors, strict=False):
        kept = len(prefix) + m * len(period)
        states = {}
        for i in range(len(u) + 1):
            for v in oracles.complement(w[: kept + i - 1], u[:i]):
                longer = v + w[kept + i - 1]
                states[longer] = states.get(longer, 0) | 1 << i
        assert counts == {state: [*states.values()].count(state) for state in states.values()}


def test_a_long_run_of_zeros_is_not_taken_for_the_formula():
    f = check("ab", "b" * 70 + "a", "", "", [0, 70, 71, 72, 200])
    assert (f(70), f(71)) == (0, 1)
    assert str(check("a", "a" * 130, "", "", [129, 130, 400])) == "1 for n >= 130"


@pytest.mark.parametrize(
    ("family", "text"),
    [
        (("ab", "aabb"), "binom(n - 1, 2) + binom(n, 4) for n >= 1"),
        (("ab", "aaa"), "binom(n, 3) for n >= 0"),
        (("ab", "a", "", "a"), "n + 1 for n >= 0"),
        (("abac", "a"), "2*n for n >= 0"),
        (("ab", "c"), "0 for n >= 0"),
        (("ab", ""), "1 for n >= 0"),
        (("", "a", "ab", "a"), "2 for n >= 0"),
    ],
)
def test_the_text(family, text):
    assert str(closed_form(*family)) == text


def test_a_polynomial_through_terms():
    terms, initial = through([7, 1, 0, 9, 16, 25], 2)  # n = 1 fits by chance
    assert (terms, initial) == (((1, 0, 1), (2, 0, 2)), (7, 1, 0))


def test_words_of_any_type():
    expected = closed_form("ab", "aab", "b")
    for convert in (str.encode, tuple, lambda word: [(ord(c), None) for c in word]):
        f = closed_form(convert("ab"), convert("aab"), convert("b"))
        assert (f.terms, f.initial) == (expected.terms, expected.initial)
        assert (tuple(f.period), len(f.suffix)) == (tuple(convert("ab")), 0)
        assert pickle.loads(pickle.dumps(f)) == f


def test_bad_arguments():
    with pytest.raises(InputError, match="a word must be"):
        closed_form(3, "a")
    for n in (-1, 1.5):
        with pytest.raises(InputError, match=r"^n must"):
            closed_form("ab", "a")(n)


def test_limits():
    family = oracles.thue_morse(300), oracles.thue_morse(200)
    with pytest.raises(LimitError, match="time limit"):
        closed_form(*family, limits=Limits(seconds=0.05))
    with pytest.raises(LimitError, match="memory limit"):
        closed_form(*family, limits=Limits(memory=10**6))


def test_the_command(run, tmp_path):
    done = run("formula", "ab", "aabb")
    assert (done.returncode, done.stdout) == (0, "binom(n - 1, 2) + binom(n, 4) for n >= 1\n")
    assert done.stderr == "for n = 0 the size is 0\n"
    (tmp_path / "x.txt").write_text("stop go\n")
    arguments = "--tokens", "go stop", "-", "--prefix", "@x.txt", "--json"
    answer = json.loads(run("formula", *arguments, stdin="go go stop", cwd=tmp_path).stdout)
    f = closed_form("ab", "aab", "ba")
    assert (answer["prefix"], answer["suffix"]) == (["stop", "go"], [])
    assert (answer["formula"], answer["start"]) == (f.expression, f.start)
    assert [(int(t["coefficient"]), t["shift"], t["degree"]) for t in answer["terms"]] == list(f.terms)
    assert "PERIOD is empty" in run("formula", "", "a").stderr
    assert run("formula", "ab", "a", "--latex", "--json").returncode == 2


def test_latex(run):
    assert run("formula", "ab", "aabb", "--latex").stdout == (
        r"|C((\texttt{ab})^{n}, \texttt{aabb})| = \binom{n - 1}{2} + \binom{n}{4} \quad \text{for } n \ge 1"
        "\n"
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_letters_stay_text_in_latex(tmp_path):
    families = [(r"\undefined{", "}", "$%#&", "^_~ '"), ("αé字\n", "α\x1b"), (["a b", "$"], ["$"]), ("", "")]
    equations = "\n".join(rf"\[{closed_form(*family).latex()}\]" for family in families)
    (tmp_path / "f.tex").write_text(
        rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern,amsmath}}"
        rf"\begin{{document}}{equations}\end{{document}}",
        encoding="utf-8",
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "f.tex"], cwd=tmp_path, capture_output=True, input=b""
    )
    assert done.returncode == 0, done.stdout.decode(errors="replace")


@pytest.mark.parametrize("words", [("ab", "aabb"), ("aab", "aaa", "", "aa"), ("a", "b"), ("a", "")])
def test_sympy_takes_the_formula(words):
    sympy = pytest.importorskip("sympy")
    f = closed_form(*words)
    assert [f.piecewise().subs("n", n) for n in range(9)] == [f(n) for n in range(9)]
    formula = sympy.sympify(f)
    assert formula == f.polynomial()
    assert formula == sympy.sympify(f.expression, {"binom": sympy.binomial})
    assert all(formula.subs(sympy.Symbol("n"), n) == f(n) for n in range(f.start, 9))


@pytest.mark.filterwarnings("error")
def test_sympy_drops_no_condition_in_silence():
    sympy = pytest.importorskip("sympy")
    f = closed_form("ab", "aabb")
    assert f.piecewise().args[0] == (f.polynomial(), sympy.Symbol("n") >= 1)
    with pytest.warns(InputWarning, match="only for n >= 1"):
        assert sympy.sympify(f).subs("n", 0) == 1 != f(0)
    assert sympy.sympify(closed_form("ab", "a")) == sympy.Symbol("n")


@pytest.mark.parametrize(
    ("words", "doubt"),
    [
        (("ab", "a^n"), r"'a\^n' is a fixed word"),
        (("(ab)^n", "ab"), "is a fixed word"),
        (("ab", "ab", "a^{2n}"), "is a fixed word"),
        (("ab", "ab", "", "bⁿ"), "is a fixed word"),
        (("ab", "a^3"), r"only u has the letter '\^'"),
        (("ab", "3"), "only u has the letter '3'"),
        (([1, 2], [1, 3]), "only u has the letter 3"),
    ],
)
def test_words_that_were_meant_otherwise_get_one_warning(words, doubt):
    with pytest.warns(InputWarning, match=doubt) as seen:
        closed_form(*words)
    assert len(seen) == 1


def test_the_command_doubts_a_power_of_n(run):
    done = run("formula", "ab", "a^n")
    assert (done.returncode, done.stdout) == (0, "0 for n >= 0\n")
    assert "only the period is repeated" in done.stderr
