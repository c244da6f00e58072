"""Hébrard's arch factorization, and what is read off it. Each function takes linear time."""

# No postponed annotations here: compiling those of a NamedTuple would take a tenth of `import scatfact`.

from collections.abc import Callable, Iterable, Set
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeVar, cast

from scatfact import _kernel
from scatfact.errors import InputError
from scatfact.words import W, Word, WordLike, as_word, as_words, brief, sorted_letters, word_like

Found = TypeVar("Found")


class ArchFactorization(NamedTuple, Generic[W]):
    """A word as its arches followed by its rest."""

    arches: tuple[W, ...]
    rest: W

    @property
    def modus(self) -> W:
        """The last letter of each arch."""
        return cast("W", word_like(self.rest, [arch[-1] for arch in self.arches]))

    @property
    def inners(self) -> tuple[W, ...]:
        """Each arch without its last letter."""
        return tuple([cast("W", arch[:-1]) for arch in self.arches])


class AlphaBetaFactorization(NamedTuple, Generic[W]):
    """A word as alphas[0] betas[0] alphas[1] ... betas[-1] alphas[-1]."""

    alphas: tuple[W, ...]
    betas: tuple[W, ...]


def with_alphabet(w: WordLike, alphabet: WordLike | None) -> tuple[Word, Word]:
    """`w` and the distinct letters of its alphabet in order, as words of one type."""
    if alphabet is None:
        word, (own, _) = _scanned(_kernel.count_arches, w)
        return word, word_like(word, sorted_letters(own))
    try:
        given = as_word(list(alphabet) if isinstance(alphabet, Set) else alphabet)
    except InputError:
        raise InputError(
            f"the alphabet must be a str, bytes, or a sequence or set of letters, not {brief(alphabet)}"
        ) from None
    word, letters = as_words(w, given)
    if lacking := set(_kernel.count_arches(word)[0]).difference(letters):
        raise InputError(f"the alphabet lacks the letter {brief(sorted_letters(lacking)[0])} of the word")
    return word, word_like(word, sorted_letters(letters))


def _scanned(scan: Callable[[Word], Found], w: WordLike) -> tuple[Word, Found]:
    if type(w) is tuple:
        with suppress(TypeError):  # the scan hashes each letter anyway; as_word names one that has no hash
            return w, scan(w)
    word = as_word(w)
    return word, scan(word)


def _has_all(word: Word, letters: Iterable[Any], alphabet: WordLike | None) -> bool:
    """Whether a word with these distinct letters has the whole alphabet, without which it has no arch."""
    if alphabet is None:
        return True
    own, given = with_alphabet(word_like(word, letters), alphabet)
    return len(own) == len(given)


def arch_factorization(w: WordLike, alphabet: WordLike | None = None) -> ArchFactorization:
    """Cut `w` from the left into arches, the shortest pieces that have every letter, and a rest.

    >>> found = arch_factorization("aabcbccaab")
    >>> found.arches, found.rest, found.modus, found.inners
    (('aabc', 'bcca'), 'ab', 'ca', ('aab', 'bcc'))

    `alphabet` defaults to the letters of `w`; one that lacks any of them raises `InputError`. The empty word
    has no arch, and over one letter each letter is an arch.
    """
    word, (letters, arches, rest) = _scanned(_kernel.arches_and_rest, w)
    return (
        ArchFactorization(arches, rest) if _has_all(word, letters, alphabet) else ArchFactorization((), word)
    )


def alpha_beta_factorization(w: WordLike, alphabet: WordLike | None = None) -> AlphaBetaFactorization:
    """The overlap of the arches of `w` with those of its reverse.

    With k arches, w = α_0 β_1 α_1 ... β_k α_k, where α_(i−1) β_i is the i-th arch, and β_i α_i is the i-th,
    counted from the left, of the arches cut from the right. So α_k is the rest of `w`, and α_0 is the rest on
    the other side (Fleischmann, Höfer, Huch and Nowotka, "α-β-Factorization and the Binary Case of Simon's
    Congruence", 2023).

    >>> alpha_beta_factorization("aabcbccaab")
    AlphaBetaFactorization(alphas=('a', 'bc', 'ab'), betas=('abc', 'ca'))

    There are k + 1 alphas and k betas. `alphabet` is as for `arch_factorization`.
    """
    word, (letters, alphas, betas) = _scanned(_kernel.alphas_and_betas, w)
    if not _has_all(word, letters, alphabet):
        alphas, betas = (word,), ()
    return AlphaBetaFactorization(alphas, betas)


def universality_index(w: WordLike, alphabet: WordLike | None = None) -> int:
    """ι(w): the largest k such that every word of length k embeds in `w`, which is its number of arches.

    >>> universality_index("aabcbccaab"), universality_index("aabcbccaab", "abcd")
    (2, 0)

    It is 0 for the empty word. `alphabet` is as for `arch_factorization`.
    """
    word, (letters, count) = _scanned(_kernel.count_arches, w)
    return count if _has_all(word, letters, alphabet) else 0
