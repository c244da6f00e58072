"""The definitions, written as slowly and as plainly as possible."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, product

from hypothesis import strategies as st


def words_of_length(alphabet, length):
    return ["".join(letters) for letters in product(alphabet, repeat=length)]


def words_up_to(alphabet, length):
    return [word for n in range(length + 1) for word in words_of_length(alphabet, n)]


def embeddings(w, u):
    return [
        e for e in combinations(range(len(w)), len(u)) if all(w[p] == c for p, c in zip(e, u, strict=True))
    ]


def delete(w, positions):
    return "".join(c for p, c in enumerate(w) if p not in positions)


def multiplicities(w, u):
    return Counter(delete(w, e) for e in embeddings(w, u))


@cache
def complement(w, u):
    return frozenset(multiplicities(w, u))


def embeds(w, u):
    letters = iter(w)
    return all(c in letters for c in u)


@cache
def shuffle(u, v):
    if not u or not v:
        return frozenset([u + v])
    return frozenset({u[0] + x for x in shuffle(u[1:], v)} | {v[0] + x for x in shuffle(u, v[1:])})


def interleavings(w, u, v):
    """In how many ways w is a shuffle of u and v."""
    ways = Counter({(0, 0): 1})
    for c in w:
        before, ways = ways, Counter()
        for (i, j), count in before.items():
            if u[i : i + 1] == c:
                ways[i + 1, j] += count
            if v[j : j + 1] == c:
                ways[i, j + 1] += count
    return ways[len(u), len(v)]


def minimal_states(words):
    """The number of distinct non-empty residuals."""
    residuals = {}
    for word in words:
        for cut in range(len(word) + 1):
            residuals.setdefault(word[:cut], set()).add(word[cut:])
    return len({frozenset(rest) for rest in residuals.values()})


def random_word(rng, alphabet, length):
    return "".join(rng.choices(alphabet, k=length))


def random_factor(rng, w, length):
    return "".join(w[p] for p in sorted(rng.sample(range(len(w)), length)))


def thue_morse(length):
    return "".join("ab"[n.bit_count() % 2] for n in range(length))


def fibonacci(length):
    shorter, word = "a", "ab"
    while len(word) < length:
        shorter, word = word, word + shorter
    return word[:length]


def complement_states_and_size(w, u):
    """Of the minimal automaton of C(w,u), from all sets of ways to split a prefix of w. u must embed."""

    def closed(k, members):
        for i in range(len(u)):
            if i in members and w[k + i] == u[i]:
                members.add(i + 1)
        return frozenset(members)

    @cache
    def step(k, members, letter):
        return closed(k + 1, {i for i in members if w[k + i] == letter})

    length, levels, states = len(w) - len(u), [], {closed(0, {0})}
    for k in range(length):
        arcs = {s: {w[k + i]: step(k, s, w[k + i]) for i in s} for s in states}
        levels.append(arcs)
        states = {target for out in arcs.values() for target in out.values()}
    kind = {s: 0 for s in states if len(u) in s}
    count, sizes = 1, [1]
    for arcs in reversed(levels):
        live = {s: frozenset((c, kind[t]) for c, t in out.items() if t in kind) for s, out in arcs.items()}
        numbers = {out: number for number, out in enumerate(set(live.values()) - {frozenset()})}
        kind = {s: numbers[out] for s, out in live.items() if out}
        sizes = [sum(sizes[target] for _, target in out) for out in numbers]
        count += len(numbers)
    return count, sizes[0]


rngs = st.integers(0, 2**32).map(random.Random)
boundary_lengths = st.sampled_from([31, 32, 33, 63, 64, 65, 127, 128, 129, 150])
