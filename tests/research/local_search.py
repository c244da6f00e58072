"""Attack the manual's unproved statements on words too long for an exhaustive search.

`python tests/research/local_search.py [PART...]` takes a few minutes, and docs/extremal.md sums it up.
Every search is seeded, so it can be repeated. Finding nothing proves nothing.
"""

import sys
from collections import Counter
from random import Random

from oracles import random_factor, random_word

import scatfact as sf
from scatfact.paper.claims import CLAIMS
from scatfact.research import Witness
from scatfact.research.bounds import tables

MAXIMA = tables()["maxima"]["by_alphabet_size"]
STEPS = 8000
FIRST_HEAT, LAST_HEAT = 0.04, 0.01  # a step that loses this share of the size is taken with probability 1/e


def inserted(word, place, letter):
    return word[:place] + letter + word[place:]


def edited(rng, word, alphabet):
    """The word with one letter changed, swapped with the next, or moved."""
    kind, p = rng.random(), rng.randrange(len(word))
    shorter = word[:p] + word[p + 1 :]
    if kind < 0.25:
        return inserted(shorter, p, rng.choice(alphabet))
    if kind < 0.5:
        return inserted(shorter, p + 1, word[p])
    return inserted(shorter, rng.randrange(len(word)), word[p] if kind < 0.75 else rng.choice(alphabet))


def neighbour(rng, w, u, alphabet):
    """A pair of the same lengths: one word is edited, or both are, at about matching places."""
    kind = rng.random()
    if kind < 0.5 or not u:
        return edited(rng, w, alphabet), u
    i = rng.randrange(len(u))
    p = w.find(u[i], max(0, i * len(w) // len(u) - rng.randrange(4)))
    if kind < 0.65 or p < 0:
        return w, edited(rng, u, alphabet)
    j, letter = i if rng.random() < 0.3 else rng.randrange(len(u)), rng.choice(alphabet)
    q = max(0, j * len(w) // len(u) + rng.randint(-2, 2))
    return inserted(w[:p] + w[p + 1 :], q, letter), inserted(u[:i] + u[i + 1 :], j, letter)


def random_pair(rng, n, k, alphabet):
    w = random_word(rng, alphabet, n)
    return w, random_factor(rng, w, k)


def anneal(rng, w, u, alphabet, size=sf.complement_size):
    """The largest pair that simulated annealing meets, starting from (w, u)."""
    best = now = Witness(size(w, u), w, u)
    for step in range(STEPS):
        heat = FIRST_HEAT + (LAST_HEAT - FIRST_HEAT) * step / STEPS
        w, u = neighbour(rng, now.w, now.u, alphabet)
        if (found := size(w, u)) > now.size * rng.random() ** heat:
            now = Witness(found, w, u)
            best = max(best, now)
    return best


def largest(n, k, alphabet, runs, starts=(), size=sf.complement_size):
    """The best of so many runs from random pairs, and of one from each of `starts`."""
    rng = Random(f"{n} {k} {alphabet}")
    pairs = [*(random_pair(rng, n, k, alphabet) for _ in range(runs)), *starts]
    return max(anneal(rng, w, u, alphabet, size) for w, u in pairs)


def best_with_one_letter(n, k):
    """The largest C(w, a^k), exactly: the runs of a are as equal as they can be, with single b's between."""
    words = []
    for runs in range(1, n // 2 + 2):
        length, longer = divmod(n + 1 - runs, runs)
        words.append("b".join("a" * (length + (run < longer)) for run in range(runs)))
    return max(Witness(sf.complement_size(w, "a" * k), w, "a" * k) for w in words)


def size_beyond_universality(w, u):
    return sf.complement_size(w, u) if len(u) > sf.universality_index(w) else 0


def two_letters():
    """Does any u beat a^k? At n = 28 the truth is known, which shows how well the search does."""
    for n in (28, 29, 30, 31, 32, 33, 34, 35, 36, 42, 48):
        outcomes = Counter()
        for k in range(2, n - 4):
            found, expected = largest(n, k, "ab", 2), best_with_one_letter(n, k)
            outcomes[
                "below" if found.size < expected.size else "equal" if found.size == expected.size else "ABOVE"
            ] += 1
            if found.size > expected.size:
                print(found, "beats", expected)
        print(f"n = {n}: the best found, beside u = a^k:", dict(outcomes))


def two_letter_remarks():
    """The remarks under the binary table: exactly for u = a^k, and by search where 3 divides n."""
    for n in range(14, 101):
        sizes = {k: best_with_one_letter(n, k) for k in range(n // 2 + 1)}
        top = max(found.size for found in sizes.values())
        beyond = max(size_beyond_universality(found.w, found.u) for found in sizes.values())
        if n % 3 == 0 and 30 <= n <= 48:
            tried = (largest(n, k, "ab", 3, size=size_beyond_universality) for k in (n // 3, n // 3 + 1))
            beyond = max(beyond, *(found.size for found in tried))
        if (beyond == top) != (n % 3 != 0):
            print(f"n = {n}: the largest is {top}, and {beyond} with |u| > iota")
        if n % 3 == 2 and top != sf.complement_size("aab" * (n // 3) + "aa", "a" * (n // 3 + 1)):
            print(f"n = {n}: (aab)^m aa is beaten by", max(sizes.values()))
    print("n = 14 to 100: any exceptions are above")


def known_counterexample():
    """How often one run finds that four letters beat three at n = 19 and k = 14."""
    rng = Random(1)
    sizes = Counter(anneal(rng, *random_pair(rng, 19, 14, "abcd"), "abcd").size for _ in range(60))
    print(f"three letters give {MAXIMA['3'][19][14]}; runs by the size found:", sorted(sizes.items()))


def on_three_letters(found):
    """The pair with one letter for all those that u lacks, or size 0 if that leaves more than three."""
    spare = sorted(set(found.w) - set(found.u))
    w = "".join(spare[0] if letter in spare else letter for letter in found.w)
    return Witness(sf.complement_size(w, found.u) if len(set(w)) <= 3 else 0, w, found.u)


def more_letters():
    """The largest of all u on three letters and on five. Both also start from the best of shorter words."""
    best = {}
    for n in range(12, 41):
        for k in range(n // 3, n // 3 + 3):
            starts = [
                (found.w + found.w[-more_w - shift :][:more_w], found.u + found.u[-2:][:more_u])
                for more_w, more_u, shift in ((1, 0, 2), (3, 1, 0), (5, 2, 0))
                if (found := best.get((n - more_w, k - more_u)))
            ]
            best[n, k] = largest(n, k, "abc", 1, starts)
        five = max(largest(n, k, "abcde", 2, [best[n, k][1:]]) for k in range(n // 3, n // 3 + 3))
        three = max(on_three_letters(five), *(best[n, k] for k in range(n // 3, n // 3 + 3)))
        one = max(best_with_one_letter(n, k) for k in range(n // 2 + 1))
        print(
            f"n = {n}: u = a^k {one.size}; three letters {three.size} ({three.w}, {three.u}),",
            f"iota {sf.universality_index(three.w)}; five letters {five.size}",
            f"ABOVE ({five.w}, {five.u})" if five.size > three.size else "",
        )


def third_letter():
    """Does a third letter still beat u = a^k on long words? It starts from that, and from (abacb)^m."""
    for n in range(41, 91):
        lengths = range(n // 3, n // 3 + 5)
        one = max(best_with_one_letter(n, k) for k in lengths)
        periodic = max(
            Witness(sf.complement_size(w, u), w, u)
            for w in (("abacb" * n)[shift : shift + n] for shift in range(5))
            for u in ((period * n)[:k] for period in ("ab", "ba") for k in lengths)
        )
        found = max(anneal(Random(n), start.w, start.u, "abc") for start in (one, periodic))
        # With one letter in u, a single c in w keeps the size and leaves at most one arch.
        beyond = len(set(found.u)) == 1 or len(found.u) > sf.universality_index(found.w)
        print(f"n = {n}: {found.size / one.size:.3f} times the best with u = a^k; |u| > iota: {beyond}")


def refute(claim, lengths, wanted):
    """Wander among pairs that meet the claim's hypothesis: how many, and a counterexample or None."""
    rng, met = Random(claim.name), set()
    for n in lengths:
        for alphabet in ("ab", "abc", "abcd"):
            inside, enough = None, len(met) + wanted
            for step in range(40 * wanted):
                if len(met) == enough:
                    break
                if inside is None or step % 50 == 0:
                    inside, (w, u) = None, random_pair(rng, n, rng.randint(0, rng.randint(1, n)), alphabet)
                else:
                    w, u = neighbour(rng, *inside, alphabet)
                if (w, u) in met or len(set(w)) < 2 or not sf.contains(w, u):
                    continue
                verdict = claim.predicate(w, u) if claim.where is None or claim.where(w) else None
                if verdict is False:
                    return len(met), (w, u)
                if verdict:
                    inside = w, u
                    met.add(inside)
    return len(met), None


def claims():
    """Each statement that docs/paper.md calls checked, on longer words."""
    for claim in CLAIMS:
        if not claim.fails_at and not claim.example:
            checked = max(claim.lengths.values())
            # The claims on recovery, which are checked least far, take exponential time for each pair.
            longest, wanted = (2 * checked, 100) if checked > 5 else (8, 8)
            pairs, found = refute(claim, range(checked + 1, longest + 1), wanted)
            print(f"{claim.name}: n = {checked + 1} to {longest}, {pairs} pairs,", found or "holds")


PARTS = (known_counterexample, two_letters, two_letter_remarks, more_letters, third_letter, claims)

if __name__ == "__main__":
    by_name = {part.__name__: part for part in PARTS}
    for name in sys.argv[1:] or by_name:
        print(f"# {name}")
        by_name[name]()
