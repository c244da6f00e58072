"""A user's script. .ci/run checks it with mypy --strict against the installed package, and a test runs it."""

from collections import Counter
from collections.abc import Iterator
from io import StringIO
from typing import TYPE_CHECKING, Any, assert_type

import scatfact as sf
from scatfact import WordSet

Numbers = tuple[int, ...]
numbers = [1, 2, 1, 2]

# A result's words follow the arguments.
left = assert_type(sf.complement("abab", "ab"), WordSet[str])
assert_type(sf.complement(b"abab", bytearray(b"ab")), WordSet[bytes])
assert_type(sf.complement(numbers, (1, 2)), WordSet[Numbers])
assert_type(sf.complement(["in", "out"], ["in"]), WordSet[tuple[str, ...]])
assert_type(sf.complement("abab", ["a"]), WordSet[Any])
assert_type(sf.complement(left, "a"), WordSet[str])
assert_type(sf.complement(sf.shuffle([1], [2]), [1]), WordSet[Numbers])
assert_type(sf.iter_complements(numbers, [1]), Iterator[Numbers])
assert_type(sf.sample_complements(numbers, [1], 2, seed=1), list[Numbers])
with sf.progress():
    assert_type(sf.estimate_size("abab", "ab").low, int)
assert_type(sf.multiplicities("abab", "ab"), Iterator[tuple[str, int]])
assert_type(sf.most_common(b"abab", b"ab", 1), list[tuple[bytes, int]])
assert_type(sf.recover_factor("abab", left), WordSet[str])
assert_type(sf.recover_word([1], [[1, 2]]), WordSet[Numbers])
assert_type(sf.shuffle("a", left, "c"), WordSet[str])
assert_type(sf.iter_shuffles("a", "b"), Iterator[str])
assert_type(sf.common_shuffles([("a", "b")]), WordSet[str])
assert_type(sf.perfect_shuffle(b"a", b"b"), bytes)
assert_type(sf.shuffle_root("aa"), str | None)
assert_type(sf.shuffle_roots(numbers), WordSet[Numbers])
assert_type(sf.scattered_factors(left, 1), WordSet[str])
assert_type(sf.absent_factors("ab", 2), WordSet[str])
assert_type(sf.shortest_absent(numbers), WordSet[Numbers])
assert_type(sf.minimal_absent("ab"), Iterator[str])
assert_type(sf.supersequences("ab", 3), WordSet[str])
assert_type(sf.common_supersequences(["ACT", "AGT"]), WordSet[str])
assert_type(sf.common_scattered_factors([b"ab", b"ba"]), WordSet[bytes])
assert_type(sf.matching("a[bc]"), WordSet[str])
assert_type(sf.matching(b"a[bc]"), WordSet[bytes])
assert_type(sf.matching("in out", tokens=True), WordSet[tuple[str, ...]])
assert_type(sf.condense("aab").upper(), str)
assert_type(sf.arch_factorization("abab").modus, str)
assert_type(sf.alpha_beta_factorization(numbers).betas, tuple[Numbers, ...])
assert_type(sf.alignments("ACGT", "AGT").lost, dict[int, WordSet[str]])
assert_type(sf.alignments("ACGT", "AGT", 2), sf.Alignments[str] | None)
assert_type(sf.profile("ACGT", ["AGT"], max_edits=1), sf.Profile)
assert_type(next(sf.match_reads({"s1": "ACGT"}, ["ACT"], max_edits=1, iupac=True)).id, str)
cluster = ["GATTACAGG", "GATACAGG", "GATTACTGG"]
channel = assert_type(sf.fit_channel([cluster], 9), sf.Channel)
assert_type(sf.reconstruct(cluster, 9, channel=channel), sf.Consensus | None)

# Files and logs
assert_type(sf.read_word(StringIO("a b"), tokens=True), sf.Word)
assert_type(next(sf.read_records(StringIO(">r\nACGT\n"))), sf.Record)
log = assert_type(sf.read_log(StringIO("open 1\nclose 1\n"), mask_numbers=True), sf.Log)
assert_type(sf.complement(log, log), WordSet[tuple[str, ...]])
way = sf.take_out(log, log, linked=True)
assert way is not None
assert_type(way.kept, tuple[int, ...])

# Sets
assert_type(WordSet(["ab"]), WordSet[str])
assert_type(WordSet([numbers]), WordSet[Numbers])
assert_type(left[0], str)
assert_type(left[:1], list[str])
assert_type(left.sample(1), list[str])
assert_type(next(iter(left)), str)
assert_type(left & {"ab"}, WordSet[str])
assert_type(left.union(left), WordSet[str])
any_set: WordSet = left
any_word: sf.Word = left[0]
any_argument: sf.WordLike = numbers
if TYPE_CHECKING:
    sf.complement("ab", 3)  # type: ignore[call-overload]

# Numbers and verdicts
assert_type(sf.complement_size("abab", "ab"), int)
assert_type(sf.binomial("abab", "ab"), int)
assert_type(sf.multiplicity("abab", "ab", "ab"), int)
assert_type(sf.universality_index("abab"), int)
assert_type(sf.position_counts("abab", "ab"), list[int])
assert_type(sf.embeddings("abab", "ab"), Iterator[Numbers])
assert_type(sf.unshuffle("abab", "ab", "ab"), tuple[Numbers, Numbers] | None)
assert_type(sf.contains("abab", "ab"), bool)
assert_type(sf.has_unique_complement("abab", "ab"), bool)
assert_type(sf.has_disjoint_copies("abab", "ab"), bool)
assert_type(sf.has_letter_square("abab"), bool)
assert_type(sf.is_shuffle("abab", "ab", "ab"), bool)
assert_type(sf.is_shuffle_square("abab"), bool)
assert_type(sf.is_square_free("abab"), bool)
assert_type(sf.simon_congruent("abab", "baba", 2), bool)
assert_type(sf.simon_normal_form("abab", 2), str)
assert_type(sf.distinguishing_factor("ab", "ba"), str | None)
assert_type(sf.count_scattered_factors("abab"), int)
assert_type(sf.k_deck(b"abab", 2), dict[bytes, int])

# The subpackages
assert_type(sf.paper.prefix_table("aba", "a"), list[list[frozenset[str]]])
assert_type(sf.paper.suffix_table("aba", "a"), list[list[Counter[str]]])
assert_type(sf.paper.recover_by_intersection("abab", ["ab"]).solutions, frozenset[str])
assert_type(sf.paper.trace_back(sf.paper.disjoint_embedding_table([("a", "b")])), str | None)
assert_type(sf.render.explain("abab", "ab").most_common[0].word, str)
assert_type(sf.render.figure("abab", "ab").explanation.embeddings, int)
assert_type(sf.render.text_table("abab", "ab"), str)
assert_type(sf.render.latex_table("abab", "ab"), str)
assert_type(sf.research.counterexample(lambda w, u: u in w, "ab", 3), tuple[str, str] | None)
assert_type(sf.research.max_complement(3).size, int)
assert_type(sf.research.closed_form("ab", "a")(3), int)
assert_type(sf.research.upper_bound(3), int)
assert_type(next(sf.research.words("ab", 3)), str)
assert_type(next(sf.research.pairs(b"ab", 3)), tuple[bytes, bytes])
assert_type(sf.research.fixed_point({"a": "ab", "b": "ba"}, 8), str)
