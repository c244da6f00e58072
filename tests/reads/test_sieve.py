from hypothesis import given
from hypothesis import strategies as st
from oracles import embeds, random_factor, random_word, rngs, words_up_to

from scatfact.reads.sieve import Sieve


def check(words, reads):
    sieve = Sieve(words)
    for u in reads:
        candidates = list(sieve.candidates(u))
        assert [i for i in candidates if embeds(words[i], u)] == [
            i for i, w in enumerate(words) if embeds(w, u)
        ]


def test_no_small_word_is_lost():
    check(words_up_to("ab", 6), words_up_to("abc", 5) + words_up_to("ab", 7))


@given(rngs, st.sampled_from([2, 4, 50]), st.sampled_from([20, 110, 255, 256, 257, 300]))
def test_no_long_word_is_lost(rng, letters, length):
    alphabet = [chr(65 + n) for n in range(letters)]
    base = random_word(rng, alphabet, length)
    words = [random_factor(rng, base, length - rng.randrange(3)) for _ in range(20)]
    words += [random_word(rng, alphabet, length - rng.randrange(3)) for _ in range(20)]
    check(words, [random_factor(rng, w, len(w) - rng.randrange(18)) for w in words[::4]])


@given(rngs)
def test_few_words_get_through(rng):
    words = [random_word(rng, "ACGT", 110) for _ in range(100)]
    assert len(list(Sieve(words).candidates(random_factor(rng, words[0], 105)))) <= 2
