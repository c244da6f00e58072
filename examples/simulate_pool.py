"""Writes simulated_design.csv and simulated_reads.txt: 300 strands, and 3,000 raw reads of them."""

import random
from pathlib import Path

rng = random.Random(1)


def bases(count: int) -> str:
    return "".join(rng.choices("ACGT", k=count))


def sequenced(strand: str) -> str:
    """With single edits, now and then a lost block, and an adapter on each side."""
    letters = []
    for letter in strand:
        chance = rng.random()
        changed = rng.choice({"A": "GGGCT", "C": "TTTAG", "G": "AAACT", "T": "CCCAG"}[letter])
        letters.append("" if chance < 0.01 else changed if chance < 0.016 else letter + bases(chance > 0.997))
    if rng.random() < 0.05:
        start = rng.randrange(len(letters))
        del letters[start : start + rng.randint(3, 12)]
    return bases(rng.randint(15, 40)) + "".join(letters) + bases(rng.randint(15, 40))


strands = [bases(100) for _ in range(300)]
reads = map(sequenced, rng.choices(strands, [rng.gammavariate(2, 1) for _ in strands], k=3000))
rows = (f"s{number},{strand}\n" for number, strand in enumerate(strands, 1))
Path("simulated_design.csv").write_text("name,sequence\n" + "".join(rows))
Path("simulated_reads.txt").write_text("\n".join(reads) + "\n")
