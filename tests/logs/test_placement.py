"""Several jobs on letters of their own, against the list of all their placements."""

from itertools import chain, combinations, product
from random import Random

import pytest

import scatfact as sf
from scatfact import placement
from scatfact.placement import place, usable_positions

pytestmark = pytest.mark.kernel


def words_of(job):
    return list(job) if isinstance(job, sf.WordSet) else [job]


def taken_sets(w, jobs):
    """The positions that each way to place the jobs uses."""
    ways = {frozenset()}
    for job in jobs:
        own = [
            positions
            for u in words_of(job)
            for positions in combinations(range(len(w)), len(u))
            if "".join(w[p] for p in positions) == u
        ]
        ways = {way.union(positions) for way in ways for positions in own if way.isdisjoint(positions)}
    return ways


def assert_placed(w, jobs, found):
    for job, positions in zip(jobs, found, strict=True):
        assert list(positions) == sorted(positions)
        assert "".join(w[p] for p in positions) in words_of(job)
    assert len(set(chain(*found))) == sum(map(len, found))


def check(w, jobs):
    ways, found = taken_sets(w, jobs), place(w, jobs)
    assert (found is not None) == bool(ways), (w, jobs)
    if ways:
        assert_placed(w, jobs, found)
        used = set().union(*ways)
        assert usable_positions(w, jobs) == (bytes(p in used for p in range(len(w))), True), (w, jobs)


def binary(*lengths):
    return ["".join(letters) for length in lengths for letters in product("ab", repeat=length)]


def test_all_small_words():
    for w, first, second in product(binary(0, 3, 5), binary(0, 1, 2, 3), binary(2)):
        check(w, [first, second])


def interleaved(jobs, random):
    sources = [source for job in jobs for source in [iter(job)] * len(job)]
    random.shuffle(sources)
    return "".join(map(next, sources))


def test_words_twins_and_sets_that_barely_fit():
    random = Random(1)
    for _ in range(600):
        jobs = ["".join(random.choices("abc", k=random.randint(1, 3))) for _ in range(random.randint(1, 3))]
        jobs += jobs[: random.randrange(2)]
        w = list(interleaved([*jobs, random.choice(["", "a", "d"])], random))
        swapped = random.randrange(len(w))
        w[swapped - 1], w[swapped] = w[swapped], w[swapped - 1]
        if random.randrange(2):
            jobs[0] = sf.WordSet([jobs[0], *("".join(random.choices("abc", k=len(jobs[0]))) for _ in "12")])
        check("".join(w), jobs)


@pytest.mark.parametrize(("count", "length"), [(2, 200), (3, 70), (6, 40)])
def test_a_log_of_nothing_but_the_jobs_needs_the_wide_search(count, length):
    random = Random(count)
    jobs = ["".join(random.choices("abcd", k=length)) for _ in range(count)]
    w = interleaved(jobs, random)
    assert_placed(w, jobs, place(w, jobs))


def test_none_agrees_with_the_automaton():
    random, answers = Random(2), set()
    for _ in range(40):
        jobs = ["".join(random.choices("abc", k=12)) for _ in range(3)]
        w = interleaved(jobs, random)
        w = w[:10] + w[10:20][::-1] + w[20:]
        fits = bool(sf.complement(sf.complement(sf.complement(w, jobs[0]), jobs[1]), jobs[2]))
        assert (place(w, jobs) is not None) == fits
        answers.add(fits)
    assert answers == {True, False}


def test_plain_conflicts_need_no_search_of_all_jobs():
    random, limits = Random(3), sf.Limits(memory=2**23)
    noise, *jobs = ("".join(random.choices("ab", k=length)) for length in [2000] + [60] * 8)
    assert place(noise + "x", [job + "x" for job in jobs], limits) is None
    assert place(noise + "xyx", [*jobs[2:], jobs[0] + "xy", jobs[1] + "yx"], limits) is None
    assert place(noise + "xyyx", [*jobs[2:], jobs[0] + "xy", jobs[1] + "xy"], limits) is None
    assert place(noise, [*jobs, sf.WordSet()]) is None
    with pytest.raises(sf.LimitError):
        place(interleaved(jobs, random)[::-1], jobs, sf.Limits(memory=2**20))


def test_jobs_with_too_many_states_are_placed_one_by_one(monkeypatch):
    w, jobs = "abcacd", ["ac", "ab"]  # only on its own can the first job take the first a and c
    assert usable_positions(w, jobs) == (b"\1\1\0\1\1\0", True)
    monkeypatch.setattr(placement, "_MOST_STATES", 8)
    assert usable_positions(w, jobs) == (b"\1\1\1\1\1\0", False)
