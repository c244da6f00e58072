import json
import random
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations
from pathlib import Path

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scatfact import _extremal, complement_size
from scatfact.errors import InputError, LimitError
from scatfact.limits import Limits
from scatfact.research import extremal_plan, max_complement, upper_bound
from scatfact.words.powers import expanded
from scatfact.workers.parallel import workers

pytestmark = pytest.mark.kernel

NONE = (0, "", "")


def arches(w):
    count, seen = 0, set()
    for letter in w:
        seen.add(letter)
        if seen == set(w):
            count, seen = count + 1, set()
    return count


@cache
def all_sizes(w):
    """|C(w,u)| for every u, by deleting every set of positions."""
    pairs = {("", "")}
    for letter in w:
        pairs = {pair for u, v in pairs for pair in ((u + letter, v), (u, v + letter))}
    sizes = {}
    for u, _ in pairs:
        sizes[u] = sizes.get(u, 0) + 1
    return sizes


def best(triples):
    return min(triples, key=lambda triple: (-triple[0], triple[1:]), default=NONE)


def records_of(words):
    """The best pair for each |u|, then for |u| > ι(w): with no symmetry and no bound."""
    triples = [(size, w, u) for w in words for u, size in all_sizes(w).items()]
    by_length = [best(t for t in triples if len(t[2]) == length) for length in range(len(words[0]) + 1)]
    iota = {w: arches(w) for w in words}
    return [*by_length, best(t for t in triples if len(t[2]) > iota[t[1]])]


@cache
def plain_search(n, letters):
    return records_of(oracles.words_of_length("abcdefg"[:letters], n))


SMALL = [(n, k) for k, most in ((1, 4), (2, 10), (3, 7), (4, 6), (7, 4)) for n in range(most + 1)]


@pytest.mark.parametrize(("n", "letters"), SMALL)
def test_it_equals_plain_search(n, letters):
    *by_length, beyond = plain_search(n, letters)
    found = max_complement(n, letters)
    assert (found.size, found.w, found.u) == best(by_length)
    assert list(found.witnesses) == by_length
    assert list(found.by_length) == [size for size, _, _ in by_length]
    assert (found.beyond_universality or NONE) == beyond


@pytest.mark.parametrize(("n", "letters"), [(10, 2), (7, 3), (6, 4)])
def test_neither_the_guess_nor_the_cut_matters(n, letters):
    for length in range(n // 2 + 1):
        tails = _extremal.Tails(letters, length)
        assert _extremal.search(n, "", tails, [NONE] * (n + 2), 2**30, int) == plain_search(n, letters)


def renamed(w):
    return w.translate(str.maketrans("".join(dict.fromkeys(w)), "abc"[: len(set(w))]))


@pytest.mark.parametrize(("head", "letters", "length"), [("aababbaab", 2, 5), ("abacbabc", 3, 3)])
def test_one_head_of_a_longer_search(head, letters, length):
    words = [head + tail for tail in oracles.words_of_length("abc"[:letters], length)]
    expected = records_of([w for w in words if w <= renamed(w[::-1])])
    n = len(head) + length
    assert (
        _extremal.search(n, head, _extremal.Tails(letters, length), [NONE] * (n + 2), 2**30, int) == expected
    )


def test_sums_past_16_bits():
    head, u = "aab" * 9, "a" * 13
    records = [(2**40, "", "")] * 40
    records[13] = (2**16, "", "")
    found = _extremal.search(38, head, _extremal.Tails(2, 11), records, 2**30, int)
    assert found[13] == (212941, "aab" * 12 + "aa", u)  # the middle coefficient of (1 + t + t^2)^13


@given(oracles.rngs, st.sampled_from(["ab", "abc", "abcdefghijklmnop"]), st.integers(0, 48))
def test_the_count_of_one_pair(rng, alphabet, n):
    w = oracles.random_word(rng, alphabet, n)
    length = rng.randint(0, min(n, 2 if n > 14 else n))
    positions = combinations(range(n), length)
    for u in (oracles.random_factor(rng, w, length), oracles.random_word(rng, alphabet, length)):
        assert _extremal.size(w, u) == len(oracles.complement(w, u))
    u = oracles.random_factor(rng, w, n - length)
    left = {"".join(w[p] for p in kept) for kept in positions if oracles.delete(w, kept) == u}
    assert _extremal.size(w, u) == len(left)


def test_the_binary_values():
    sizes = [max_complement(n).size for n in range(1, 15)]
    assert sizes == [1, 1, 2, 2, 3, 4, 6, 7, 10, 14, 20, 26, 36, 51]


def test_the_tables_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "extremal.md").read_text(encoding="utf-8")
    for letters, section in enumerate(re.split("### (?:Two|Three) letters", page)[1:], start=2):
        rows = re.findall(r"^\| (\d+) \| (\d+) \| `(.+)` \| `(.+)` \|(?: (\d+) \|)?$", section, re.MULTILINE)
        assert len(rows) == {2: 26, 3: 12}[letters]
        for n, size, *witness, beyond in rows:
            w, u = map(expanded, witness)
            assert (len(w), complement_size(w, u)) == (int(n), int(size))
            assert int(size) == upper_bound(len(w), alphabet_size=letters)
            if letters ** len(w) < 10**6 / 3:
                found = max_complement(len(w), letters)
                assert (found.w, found.u, found.beyond_universality.size) == (w, u, int(beyond or size))


def test_the_times_of_the_manual():
    for n, letters, factor in [(32, 2, 2.2), (23, 3, 3.4), (16, 16, 12)]:
        seconds = extremal_plan.core_seconds(n, letters)
        assert 0.9 < seconds / 3600 < 2
        assert seconds / extremal_plan.core_seconds(n - 1, letters) == pytest.approx(factor, rel=0.1)


class Jittery(ThreadPoolExecutor):
    def submit(self, fn, /, *args):
        delay = random.random() / 200
        return super().submit(lambda: time.sleep(delay) or fn(*args))


def test_the_workers_do_not_matter():
    expected = max_complement(13, 3)
    for make in (lambda: workers(jobs=1), lambda: workers(jobs=3), lambda: Jittery(9)):
        with make() as executor:
            assert max_complement(13, 3, executor) == expected


@pytest.mark.parametrize(
    "arguments",
    [
        {"n": -1},
        {"n": 2.0},
        {"n": "3"},
        {"alphabet_size": 0},
        {"executor": 2},
        {"checkpoint": 1},
        {"limits": 1},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match=f"^{next(iter(arguments))} must be"):
        max_complement(**{"n": 3, **arguments})


def test_a_long_search_is_refused_unless_forced(run):
    refused = run("extremal", 46)
    assert refused.returncode == 3
    assert extremal_plan.estimate(46, 2) in refused.stderr
    assert "years" in refused.stderr
    assert "--force" in refused.stderr
    forced = run("extremal", 46, "--force", "--timeout", 0.2)
    assert (forced.returncode, forced.stdout) == (3, "")
    assert "time limit" in forced.stderr


def test_the_estimate_rises_where_the_table_of_tails_shrinks():
    """A ninth letter adds few words of length 14, but makes each head one letter longer."""
    assert [extremal_plan.tail_length(14, letters, 2**30) for letters in (8, 9, 14)] == [4, 3, 3]
    eight, nine, all_letters = (extremal_plan.core_seconds(14, letters) for letters in (8, 9, 14))
    assert 3 * eight < nine < all_letters < 1.5 * nine


@pytest.mark.parametrize(("n", "letters"), [(49, 2), (33, 3), (17, 9), (10**30, 10**30)])
def test_the_fixed_limit(n, letters):
    with pytest.raises(LimitError, match="fixed limit"):
        max_complement(n, letters, force=True)


@pytest.mark.parametrize("jobs", [1, 2])
def test_limits(jobs):
    with workers(jobs=jobs) as executor:
        with pytest.raises(LimitError, match=r"time limit of 0\.1 s"):
            max_complement(32, executor=executor, force=True, limits=Limits(seconds=0.1))
        with pytest.raises(LimitError, match="memory limit of 4 KiB"):
            max_complement(16, executor=executor, limits=Limits(memory=4096))
        assert max_complement(16, executor=executor, limits=Limits(memory=400_000)) == max_complement(16)


@pytest.mark.posix
def test_ctrl_c_stops_an_unguarded_script(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from scatfact.research import max_complement\n"
        "try:\n"
        "    max_complement(40, force=True, progress=lambda *_: print(flush=True))\n"
        "except KeyboardInterrupt:\n"
        "    raise SystemExit(130)\n"
    )
    with subprocess.Popen(
        [sys.executable, script],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stdout.readline()
            time.sleep(0.5)  # let the kernel start
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=30) == 130
        finally:
            process.kill()


def test_the_command(run):
    assert run("extremal", 3).stdout.splitlines() == [
        "|u|    size  w    u",
        "any       2  aba  a",
        ">iota     1  aab  aa",
        "0         1  aaa",
        "1         2  aba  a",
        "2         1  aaa  aa",
        "3         1  aaa  aaa",
    ]
    answer = json.loads(run("extremal", 6, "--alphabet-size", 3, "--json", "--jobs", 1).stdout)
    *by_length, beyond = [{"size": str(size), "w": w, "u": u} for size, w, u in plain_search(6, 3)]
    assert answer == {
        "n": 6,
        "alphabet_size": 3,
        **{"size": "4", "w": "aababa", "u": "aa"},
        "by_length": [row["size"] for row in by_length],
        "witnesses": by_length,
        "beyond_universality": beyond,
    }
    assert run("extremal", 60, "--estimate").stdout.endswith("years on one core\n")
