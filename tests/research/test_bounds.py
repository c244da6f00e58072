"""Each step of the proofs in docs/bound.md, and the function that rests on them."""

import math
from collections import Counter
from functools import cache, reduce
from itertools import combinations, pairwise

import oracles
import pytest
from hypothesis import given

from scatfact import InputError, LimitError, Limits, complement_size
from scatfact.research import extremal_plan, growth, max_complement, upper_bound
from scatfact.research.bounds import tables

MAXIMA = tables()["maxima"]["by_alphabet_size"]
WALKS = tables()["walks"]["bounds"]


def product(p, q):
    result = [0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            result[i + j] += a * b
    return result


@cache
def most_anagrams(length, letters):
    """The largest multinomial coefficient, from all ways to split off one part."""
    if letters == 1 or length <= 1:
        return 1
    return max(
        math.comb(length, part) * most_anagrams(length - part, letters - 1) for part in range(1, length + 1)
    )


def tidy_walks(w, u, n):
    """Each tidy walk of n steps as the positions that it deletes, by the rules on the page.

    On the way it checks Lemma 2: `growth.moves` offers both real steps under one further letter of w.
    """

    def view(p, i, leads):
        return growth.renamed(w[p : p + 5], u[i : i + 4], sorted(leads))

    def walk(p, i, leads, deleted):
        if p == n:
            yield deleted
            return
        reached = {
            d
            for d in range(1, 5)
            if any(s <= d and w[p + s : p + d] == u[i + s : i + d] for s in {0, *leads})
        }
        keep = p + 1, i, {d for d in reached if w[p + d] == w[p]}
        delete = p + 1, i + 1, {d - 1 for d in leads}
        may_delete = w[p] == u[i] and 1 not in leads
        assert any(
            kept == view(*keep) and (view(*delete) in others if may_delete else not others)
            for kept, others in offered(view(p, i, leads))
        )
        yield from walk(*keep, deleted)
        if may_delete:
            yield from walk(*delete, (*deleted, p))

    return set(walk(0, 0, set(), ()))


@cache
def offered(view):
    return list(growth.moves(view))


def check_walks(w, u, n):
    """Lemma 1, that the first embedding of each complement is tidy, and the bound on tidy walks."""
    tidy, first = tidy_walks(w, u, n), {}
    for k in range(n + 1):
        for embedding in oracles.embeddings(w[:n], u[:k]):
            first.setdefault(oracles.delete(w[:n], embedding), embedding)
    assert set(first.values()) <= tidy
    assert len(tidy) <= WALKS[n]


def test_walks_through_all_short_words():
    for w in oracles.words_of_length("ab", 6):
        for u in oracles.words_of_length("ab", 5):
            check_walks(w + "ababa", u + "ababab", 6)
    for both in extremal_plan.prefixes(7, 7):
        check_walks(both[:4] + "aaaaa", both[4:] + "aaaaaa", 4)


@given(oracles.rngs)
def test_walks_through_repetitive_words_on_many_letters(rng):
    alphabet = "abcdefg"[: rng.randint(2, 7)]
    period = oracles.random_word(rng, alphabet, rng.randint(1, 5))
    w, u = ("".join(c if rng.random() < 0.85 else rng.choice(alphabet) for c in period * 16) for _ in "wu")
    check_walks(w, u, 10)


@pytest.fixture(scope="module")
def step():
    return growth.Operator()


def test_the_finite_computation(step):
    assert len(growth.first_views()) == 21147  # the ninth Bell number
    assert (len(step.views), sum(map(growth.is_plain, step.views))) == (28586, 10)
    assert growth.walk_bounds(step) == WALKS
    assert all((3 * walks) ** 3 <= 125 * 3**n for n, walks in enumerate(WALKS))


def test_the_computation_fails_for_a_faster_growth():
    class Faster:
        views = (growth.renamed("aabaa", "aaaa", ()),)

        def __call__(self, values):
            return [-(-1443 * value // 1000) for value in values]

    with pytest.raises(ArithmeticError, match="nothing is proved"):
        growth.potential(Faster(), [10**6])


@pytest.mark.parametrize(("table", "longest"), [("2", 18), ("3", 13), ("any", 10)])
def test_the_short_rows_of_the_tables(table, longest):
    for n, row in enumerate(MAXIMA[table][: longest + 1]):
        assert list(max_complement(n, n + 1 if table == "any" else int(table)).by_length) == row


def test_every_binary_row_is_attained_by_deleting_one_letter():
    def polynomials(room, longest):  # of runs of a, each with a b after it, in `room` letters
        yield [1]
        for length in range(1, min(longest, room - 1) + 1):
            yield from (product([1] * (length + 1), rest) for rest in polynomials(room - length - 1, length))

    for n, row in enumerate(MAXIMA["2"]):
        best = Counter()
        for sizes in polynomials(n + 1, n):
            best |= Counter(dict(enumerate(sizes)))
        assert [best[k] for k in range(n + 1)] == row


def test_the_tables_agree_with_each_other():
    assert [len(rows) - 1 for rows in MAXIMA.values()] == [28, 19, 15]
    assert MAXIMA["any"] == MAXIMA["3"][:16]
    for fewer, more in combinations(MAXIMA.values(), 2):
        for low, high in zip(fewer, more, strict=False):
            assert all(a <= b for a, b in zip(low, high, strict=True))
    for rows in MAXIMA.values():
        for n, row in enumerate(rows):
            for cut in range(n):
                assert all(a <= b for a, b in zip(row, product(rows[cut], rows[n - cut]), strict=True))
                assert max(row) <= WALKS[min(cut, 20)] * max(rows[n - min(cut, 20)])


def test_the_bound_is_the_maximum_in_the_tables_and_above_it_on_more_letters():
    for letters in (2, 3):
        for n, row in enumerate(MAXIMA[str(letters)]):
            assert [upper_bound(n, k, letters) for k in range(n + 2)] == [*row, 0]
            assert upper_bound(n, alphabet_size=letters) == max(row) <= upper_bound(n, alphabet_size=4)
            assert all(size <= upper_bound(n, k) for k, size in enumerate(row))


@pytest.mark.parametrize(("letters", "table"), [(2, "2"), (3, "3"), (4, "any"), (None, "any")])
def test_the_bound_against_its_definition(letters, table):
    rows, walks = MAXIMA[table], list(WALKS)
    while len(walks) < 200:
        walks.append(3 * walks[-3])
    for n in [*range(len(rows), 70), 129, 199]:
        overall = min(walks[n - m] * max(row) for m, row in enumerate(rows))
        assert upper_bound(n, alphabet_size=letters) == overall
        assert overall**3 <= 3**n
        cuts = [
            reduce(product, [each[m]] * (n // m), each[n % m])
            for each in MAXIMA.values()
            if len(each) <= len(rows)  # the tables for as many letters or more
            for m in (len(each) - 1, len(each) - 2)
        ]
        for k, size in enumerate(map(min, *cuts)):
            expected = min(size, overall, most_anagrams(n - k, letters) if letters else math.factorial(n - k))
            expected = min(expected, 5) if n - k == 3 else expected
            assert upper_bound(n, k, letters) == expected <= math.comb(n, k)


def test_fewer_letters_never_give_a_larger_bound():
    for n in [*range(14, 45), 100]:
        for k in [None, *range(n + 1)]:
            bounds = [upper_bound(n, k, letters) for letters in (1, 2, 3, 4, 5, 9, None)]
            assert all(fewer <= more for fewer, more in pairwise(bounds)), (n, k)


@pytest.mark.parametrize(("letters", "factor"), [(2, 0.35), (3, 0.5), (None, 0.55)])
def test_the_constants_of_the_manual(letters, factor):
    for n in range(50, 60):  # from here on, three more letters triple the bound
        bound = upper_bound(n, alphabet_size=letters)
        assert upper_bound(n + 3, alphabet_size=letters) == 3 * bound <= 3 * factor * 3 ** (n / 3)


def test_few_letters_are_left():
    assert upper_bound(10**6, 10**6 - 1) == 1
    assert upper_bound(100, 90, 2) == 252
    assert [upper_bound(10**6, 10**6 - 6, letters) for letters in (2, 3, 4, 99, None)] == [
        20,
        90,
        180,
        720,
        720,
    ]
    assert upper_bound(10**12, 10**12 - 5000, 2) == math.comb(5000, 2500)
    for left in range(40):
        assert upper_bound(left**2 // 4 + left, left**2 // 4, 2) == math.comb(left, left // 2)


def test_a_fourth_letter_can_raise_the_maximum_for_one_length():
    w, u = "abacbcacbdcacbcacca", "abacbcacbcacca"
    assert MAXIMA["3"][19][14] == 19 < len(oracles.complement(w, u)) == 20 <= upper_bound(19, 14, 4)


@pytest.mark.parametrize("r", [10, 11, 43, 300])
def test_the_bound_is_near_the_known_large_sets(r):
    n, size = 3 * r - 1, complement_size("aab" * (r - 1) + "aa", "a" * r)
    assert size <= upper_bound(n, r, 2) <= upper_bound(n, alphabet_size=2) <= upper_bound(n) < size * r


def test_extreme_arguments():
    assert upper_bound(0) == upper_bound(0, 0) == upper_bound(10**30, 10**20, 1) == 1
    assert upper_bound(10**30, 10**30 - 3, 2) == 3
    assert 10**30 // 2 <= upper_bound(10**30, 1) <= 10**30
    for arguments in [(10**30,), (10**30, 10**20)]:
        with pytest.raises(LimitError, match="fixed limit"):
            upper_bound(*arguments)
    with pytest.raises(LimitError, match="time limit"):
        upper_bound(300_000, 100_000, limits=Limits(seconds=0.01))


@pytest.mark.parametrize("arguments", [{"n": -1}, {"n": 2.5}, {"k": -1}, {"alphabet_size": 0}, {"limits": 1}])
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match=f"^{next(iter(arguments))} must"):
        upper_bound(**{"n": 3, **arguments})
