"""`take_out`, against the list of all ways."""

import io
import pickle
from itertools import chain, combinations, product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import scatfact as sf
from scatfact.logs import linking
from scatfact.logs.removal import Removal

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::scatfact.InputWarning")]


def alignments(w, job, *, allow_missing=False):
    """Each way to place all of a job, or as much as can be, as a dict from its positions to those of w."""
    for length in range(len(job), -1, -1):
        found = [
            dict(zip(own, places, strict=True))
            for own in combinations(range(len(job)), length)
            for places in combinations(range(len(w)), length)
            if all(job[i] == w[p] for i, p in zip(own, places, strict=True))
        ]
        if found or not allow_missing:
            return found
    raise AssertionError


def all_ways(w, jobs, **options):
    ways = product(*(alignments(w, job, **options) for job in jobs))
    return [way for way in ways if len(used(way)) == sum(map(len, way))]


def used(way):
    return {p for places in way for p in places.values()}


def as_alignments(result, jobs):
    own = (
        [i for i in range(len(job)) if i not in lost] for job, lost in zip(jobs, result.missing, strict=True)
    )
    return tuple(dict(zip(*pair, strict=True)) for pair in zip(own, result.taken, strict=True))


def checked(w, jobs, *, allow_missing, **options):
    """The way that was chosen and all ways, after the checks that every choice must pass."""
    ways = all_ways(w, jobs, allow_missing=allow_missing)
    result = sf.take_out(w, *jobs, allow_missing=allow_missing, **options)
    assert (result is None) == (not ways)
    if result is None:
        return None, ways
    chosen = as_alignments(result, jobs)
    assert chosen in ways
    assert result.kept == tuple(p for p in range(len(w)) if p not in used(chosen))
    assert result.certain == tuple(p for p in result.kept if not any(p in used(way) for way in ways))
    assert result.is_best
    return chosen, ways


@pytest.mark.parametrize("allow_missing", [False, True])
@pytest.mark.parametrize("kind", [str, tuple, str.encode])
def test_every_choice_is_a_way_and_the_default_leaves_the_first_word(allow_missing, kind):
    random = Random(1)
    for _ in range(150):
        w = kind("".join(random.choices("abc", k=random.randint(0, 7))))
        jobs = [
            kind("".join(random.choices("abc", k=random.randint(0, 3)))) for _ in range(random.randint(1, 2))
        ]
        checked(w, jobs, allow_missing=allow_missing, choose="any")
        chosen, ways = checked(w, jobs, allow_missing=allow_missing)
        if ways and not allow_missing:
            order = {
                used_: ([c for p, c in enumerate(w) if p not in used_], sorted(used_))
                for used_ in map(frozenset, map(used, ways))
            }
            assert used(chosen) == min(order, key=order.get)


@pytest.mark.parametrize("allow_missing", [False, True])
def test_lines_are_taken_apart_as_characters_in_the_same_order(allow_missing):
    random = Random(6)
    for _ in range(300):
        lengths = [9, *random.choice([[3], [4], [2, 2]])]
        words = ["".join(random.choices("xamb", k=length)) for length in lengths]
        as_logs = sf.take_out(*(sf.Log(2 * c for c in word) for word in words), allow_missing=allow_missing)
        assert as_logs == sf.take_out(*words, allow_missing=allow_missing)


def test_a_shortened_pair_has_the_same_complements():
    random, saved = Random(7), 0
    for _ in range(2000):
        w = "".join(random.choices("abcdef", k=random.randint(0, 9)))
        u = "".join(c for c in w if random.random() < 0.7) + random.choice(["", "", "a"])
        short = Removal(w, [u]).shortened().pair
        assert sf.complement(*short) == sf.complement(w, u)
        saved += len(w) - len(short[0])
    assert saved > 1000


def test_sets_and_the_most_common_complement():
    assert sf.take_out("abcab", sf.WordSet(["ca", "cc"]), "b")[:4] == ((0, 4), (0,), ((2, 3), (1,)), ((), ()))
    kept = sf.take_out("peelwheel", "peel", choose="most_common").kept
    assert "".join("peelwheel"[p] for p in kept) == sf.most_common("peelwheel", "peel", 1)[0][0]
    assert sf.take_out("ab", sf.WordSet()) is None


@pytest.mark.parametrize(
    ("jobs", "options", "cause"),
    [
        ((), {}, "no job"),
        (("a",), {"choose": "last"}, "choose must be"),
        (("a",), {"choose": "any", "linked": True}, "linked=True"),
        ((sf.WordSet(["a"]),), {"linked": True}, "takes no set"),
        (("a", "b"), {"choose": "most_common"}, "no second U"),
    ],
)
def test_refusals(jobs, options, cause):
    with pytest.raises(sf.InputError, match=cause):
        sf.take_out("ab", *jobs, **options)


def log_of(lines):
    """Each line is a letter and its hidden fields."""
    texts = [" ".join(line) for line in lines]
    return sf.Log([line[0] for line in lines], lines=texts, hidden=lambda p: dict(enumerate(lines[p][1:])))


def cost(w, job, places):
    """As the manual states it."""
    fields = [(i, key, value) for i in range(len(job)) for key, value in job.hidden(i).items()]
    groups = []
    for value in {value for *_, value in fields}:
        by_key = [[(i, k) for i, k, v in fields if (k, v) == (key, value)] for key in range(3)]
        firsts = sorted((group[0] for group in by_key if group), key=lambda first: first[0])
        groups += [
            *by_key,
            [first for n, first in enumerate(firsts) if not n or firsts[n - 1][0] != first[0]],
        ]
    broken = 0
    for group in groups:
        values = [w.hidden(places[i]).get(key) for i, key in group if i in places]
        broken += (len(group) - 1) * sum(value is None or value != values[0] for value in values[1:])
    return broken, max(places.values(), default=0) - min(places.values(), default=0)


def random_log(random, length):
    return log_of(
        [
            (random.choice("ab"), *random.choices(["#1", "#2", "#3"], k=random.choice([0, 1, 2, 2, 2])))
            for _ in range(length)
        ]
    )


@pytest.mark.parametrize(
    ("lengths", "allow_missing"),
    [([4], False), ([6], True), ([2, 3], False), ([3, 4], True), ([2, 2, 2], False)],
)
def test_linked_against_brute_force(lengths, allow_missing):
    random = Random(2)
    for _ in range(100):
        w, jobs = random_log(random, 8 if allow_missing else 9), [random_log(random, n) for n in lengths]
        chosen, ways = checked(w, jobs, allow_missing=allow_missing, linked=True)

        def total(way, w=w, jobs=jobs):
            return tuple(map(sum, zip(*map(cost, [w] * len(jobs), jobs, way), strict=True)))

        assert not ways or total(chosen) == min(map(total, ways))


def test_a_narrow_search_finds_a_way_and_claims_no_more_than_it_knows(monkeypatch):
    monkeypatch.setattr(linking, "_LEAST_EFFORT", 1)
    monkeypatch.setattr(linking, "_EFFORT_PER_LINE", 1)
    random, outcomes = Random(3), set()
    for _ in range(100):
        w, jobs = random_log(random, 10), [random_log(random, n) for n in random.choice([[4], [3, 3]])]
        if result := sf.take_out(w, *jobs, linked=True):
            ways = all_ways(w, jobs)
            costs = [tuple(map(sum, zip(*map(cost, [w] * 2, jobs, way), strict=True))) for way in ways]
            outcomes.add((result.is_best, costs[ways.index(as_alignments(result, jobs))] == min(costs)))
    assert outcomes == {(True, True), (False, True), (False, False)}


def test_a_transaction_keeps_its_own_commit_however_far():
    others = [(event, f"txn={n}") for n in range(6, 9000) for event in ("begin", "read", "commit")]
    w = log_of([("begin", "txn=5"), ("write", "txn=5"), *others, ("commit", "txn=5")])
    job = log_of([(event, "txn=1") for event in ("begin", "write", "commit")])
    result = sf.take_out(w, job, linked=True)
    assert (result.taken, result.is_best) == (((0, 1, len(w) - 1),), True)
    assert result.links == ((0, 0, "txn=1", "txn=5", 2, 0),)


def test_a_pickled_way_opens_whole():
    w = log_of([("a", "#1"), ("a", "#2"), ("c",), ("b", "#2")])
    result = sf.take_out(w, log_of([("a", "#7"), ("x",), ("b", "#7")]), linked=True, allow_missing=True)
    for data in (
        pickle.dumps(result),
        (Path(__file__).parents[1] / "fixtures/taken-out-v1.pickle").read_bytes(),
    ):
        way = pickle.loads(data)
        assert way == result
        assert (way.kept, way.certain, way.taken, way.missing) == ((0, 2), (2,), ((1, 3),), ((1,),))
        assert way.links == (sf.Link(job=0, key=0, in_job="#7", in_log="#2", held=1, broken=0),)


@pytest.mark.parametrize(
    "forms",
    [
        ("Jun 14 15:16:01 sshd: login from 10.0.0.{}", "Jun 14 15:16:02 sshd: failure; rhost=10.0.0.{}:22"),
        ("081109 203615 allocated /tmp/part-0. blk_-{}", "081109 203615 deleted /data/dir4/blk_-{}, at last"),
        ("started session {} of root", "session-{}.scope: done"),
        ("15:16:01|step|{}|open now", "15:16:01|step|{}|close at last"),
        (
            '{{"ts":"2024-03-01T10:00Z","req":{},"msg":"we open',
            '{{"ts":"2024-03-01T10:01Z","req":{},"msg":"we close',
        ),
    ],
)
def test_an_id_is_linked_wherever_it_stands_and_whatever_is_glued_to_it(forms):
    def log(*lines):
        text = "\n".join(forms[step].format(number) for step, number in lines)
        return sf.read_log(io.StringIO(text), mask_dates=True)

    result = sf.take_out(log((0, 51), (0, 52), (1, 53), (1, 51)), log((0, 77), (1, 77)), linked=True)
    assert result.taken == ((0, 3),)
    assert not any(link.broken for link in result.links)


def test_a_measure_is_linked_only_if_it_is_in_many_of_the_lines():
    def links(length):
        job = log_of([("read", "5ms"), ("write", "5ms"), *[("wait",)] * (length - 2)])
        return len(sf.take_out(job, job, linked=True).links)

    assert (links(10), links(11)) == (1, 0)


@pytest.mark.parametrize("copies", [1, 2])
def test_long_jobs_with_chance_repeats_each_get_one_process(copies):
    random = Random(4)
    programs = [random.choices("abcd", k=150) for _ in range(10)]

    def run(program, pid):
        return [(event, f"[{pid}]", f"{random.randrange(40)}ms") for event in program]

    runs = [run(programs[pid % 10], pid) for pid in range(40)]
    sources = [source for lines in runs for source in [iter(lines)] * len(lines)]
    random.shuffle(sources)
    w = log_of(list(map(next, sources)))
    result = sf.take_out(w, *(log_of(run(programs[3], 99)) for _ in range(copies)), linked=True)
    assert result.is_best or copies > 1
    pids = [{w.hidden(p)[0] for p in taken} for taken in result.taken]
    assert [len(own) for own in pids] == [1] * copies
    assert len({*chain(*pids)} & {"[3]", "[13]", "[23]", "[33]"}) == copies


def longest_by_table(w, u):
    """The longest common subsequences, from the textbook's table."""
    row = [{""}] * (len(u) + 1)
    for letter in w:
        above, row = row, [{""}]
        for j, other in enumerate(u):
            found = {v + letter for v in above[j]} if letter == other else above[j + 1] | row[j]
            most = max(map(len, found))
            row.append({v for v in found if len(v) == most})
    return row[-1]


@given(st.integers(0, 2**32), st.integers(0, 150), st.integers(0, 24), st.sampled_from(["ab", "abcdefgh"]))
def test_the_longest_parts_of_similar_words(seed, length, changes, letters):
    random = Random(seed)
    w = random.choices(letters, k=length)
    u = w.copy()
    for _ in range(changes):
        place = random.randint(0, len(u))
        u[place : place + random.randrange(2)] = random.choices(letters, k=random.randrange(2))
    w, u = "".join(w), "".join(u)
    assert set(sf.common_scattered_factors([w, u])) == longest_by_table(w, u)


def test_similar_logs_need_memory_for_their_differences_only():
    random = Random(5)
    w = tuple(range(30_000))
    u = list(w)
    for place in random.sample(range(0, len(u), 3), 100):
        u[place], u[place + 1] = u[place + 1], u[place]
    result = sf.take_out(w, u, allow_missing=True, limits=sf.Limits(memory=2**23, seconds=60))
    assert (len(result.missing[0]), result.choices) == (100, (2**100,))


def test_words_without_fields_are_linked_by_the_shortest_way():
    assert sf.take_out("axxbab", "ab", linked=True).taken == ((4, 5),)
    assert sf.take_out(log_of([("a", "#1")]), (), ["a"], linked=True).taken == ((), (0,))
    assert sf.take_out("", "ab", linked=True, allow_missing=True).missing == ((0, 1),)
