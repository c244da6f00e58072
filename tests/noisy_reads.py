"""Seeded clusters of reads with substitutions, insertions and deletions."""

import random


def strand_of(rng, length):
    return "".join(rng.choices("ACGT", k=length))


def noisy(strand, rng, rate):
    def fate(letter):
        other = rng.choice("ACGT")
        return rng.choices([letter, other, other + letter, ""], [1 - 3 * rate, rate, rate, rate])[0]

    return "".join(map(fate, strand))


def clusters(count, length, size, rate=0.02):
    """Pairs of a strand and its reads."""
    rng = random.Random(length)
    strands = [strand_of(rng, length) for _ in range(count)]
    return [(strand, [noisy(strand, rng, rate) for _ in range(size)]) for strand in strands]


def other_strand(read):
    return read[::-1].translate(str.maketrans("ACGT", "TGCA"))
