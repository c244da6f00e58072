"""One strand, read with the same error rate at every position: one alignment a read, against all of them.

python flat_rate.py [PICTURE] writes flat_strand.fasta and flat_reads.txt, and prints the deletion rates.
"""

import random
import sys
from pathlib import Path

import scatfact as sf
from scatfact.best_alignments import cigar_runs

STRAND = "GATCAAAAACGTCTGGGATCGCACACATTTTGCAGTCCGA"
DELETED, SUBSTITUTED, INSERTED = 0.03, 0.01, 0.01
READS = 20_000
rng = random.Random(1)


def misread(letter):
    extra = rng.choice("ACGT") if rng.random() < INSERTED else ""
    chance = rng.random()
    if chance < DELETED:
        return extra
    return extra + (rng.choice("ACGT".replace(letter, "")) if chance < DELETED + SUBSTITUTED else letter)


reads = ["".join(map(misread, STRAND)) for _ in range(READS)]
Path("flat_strand.fasta").write_text(f">strand\n{STRAND}\n")
Path("flat_reads.txt").write_text("\n".join(reads) + "\n")

by_one = [0.0] * len(STRAND)
for read in reads:
    moves = "".join(length * move for length, move in cigar_runs(sf.alignments(STRAND, read).cigar))
    for position, move in enumerate(moves.replace("I", "")):
        by_one[position] += (move == "D") / READS
by_all = [row.deleted / row.reads for row in sf.profile(STRAND, reads, max_edits=len(STRAND))]

results = {"one alignment a read": by_one, "all best alignments": by_all}
print(f"{'deleted':22}lowest  highest  mean")
for name, rates in {"simulated": [DELETED], **results}.items():
    print(f"{name:22}{min(rates):6.1%}{max(rates):9.1%}{sum(rates) / len(rates):7.2%}")

if len(sys.argv) > 1:
    from matplotlib.figure import Figure
    from matplotlib.ticker import PercentFormatter

    figure = Figure(figsize=(7, 3.6), layout="constrained")
    panels = figure.subplots(2, sharex=True, sharey=True)
    for axes, (name, rates), colour in zip(panels, results.items(), ("#e8730c", "#1f5c99"), strict=True):
        axes.bar(range(len(STRAND)), rates, color=colour)
        axes.axhline(DELETED, color="black", linestyle="--", linewidth=0.8, label="the simulated rate")
        axes.set_title(f"Deleted, by {name}", loc="left", size=10)
        axes.set_xticks(range(len(STRAND)), list(STRAND), family="monospace")
        axes.margins(x=0.01)
        axes.spines[["top", "right"]].set_visible(False)
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panels[1].legend(frameon=False)
    figure.savefig(sys.argv[1], dpi=130)
