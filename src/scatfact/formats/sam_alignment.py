"""One alignment in the terms of SAM: its place, its CIGAR, and the tags NM and MD."""

from __future__ import annotations

import re

_RUN = re.compile("([0-9]+)(.)")
# SAM counts only A, C, G and T as matches. Any other letter of a read becomes one that no reference has.
_COMPARABLE = bytes(ord(c.upper() if c in "ACGTacgt" else "?") for c in map(chr, range(256)))


def sam_alignment(cigar: str, reference: str, read: str) -> tuple[int, str, int, str]:
    """The first position, from 0, the CIGAR, NM and MD of an alignment in which some letters meet.

    The reference is in capitals. Its letters before and after the read are left out, even if deleted.

    >>> sam_alignment("2S1D2=1X1=2D2=1I1D", "GANTCAAGTA", "TTAGCCGTC")
    (1, '2S2=1X1=2D2=1I', 5, '1N0T1^AA2')
    """
    runs = _RUN.findall(cigar)
    start, first, last = 0, runs[0][1] == "S", -1 - (runs[-1][1] == "S")
    if runs[last][1] in "DN":
        del runs[last]
    if runs[first][1] in "DN":
        start = int(runs.pop(first)[0])

    letters = read.encode().translate(_COMPARABLE).decode()
    i = matched_from = start
    j = differences = 0
    mismatches = ""
    for digits, move in runs:
        length = int(digits)
        if move in "=X":
            if reference[i : i + length] != letters[j : j + length]:
                for place in range(i, i + length):
                    if reference[place] != letters[place - i + j]:
                        mismatches += f"{place - matched_from}{reference[place]}"
                        differences, matched_from = differences + 1, place + 1
            i, j = i + length, j + length
        elif move == "D":
            mismatches += f"{i - matched_from}^{reference[i : i + length]}"
            differences += length
            i = matched_from = i + length
        else:
            differences += length * (move == "I")
            j += length
    return start, "".join(map("".join, runs)), differences, f"{mismatches}{i - matched_from}"
