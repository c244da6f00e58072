"""The paper's table as a LaTeX document for pdflatex."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest

from scatfact.limits import Limits
from scatfact.render.table import Cell, Table
from scatfact.words import WordLike
from scatfact.words.latex import can_set, typewritten
from scatfact.words.latex import latex_words as latex_words  # released under this path
from scatfact.words.lettering import shortened

# What a landscape page takes, in typewriter characters and in lines.
_PAGE_COLUMNS = 140
_PAGE_LINES = 34
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,longtable}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.15}
\begin{document}
\raggedright"""


def latex_table(w: WordLike, u: WordLike, *, limits: Limits | None = None) -> str:
    """A whole document with the table of `text_table`. Its `tabular` needs no package but T1 `fontenc`."""
    table = Table(w, u, limits, can_set)
    lines = [
        _PREAMBLE,
        f"$w = {{}}${typewritten(table.w)}, $u = {{}}${typewritten(table.u)}.",
        "Row $i$, column $j$ is $C(w[1..j], u[1..i])$: the words on its left, each followed by $w[j]$,",
        r"and where $w[j] = u[i]$ (marked $\searrow$) also those of the cell above left.",
        "The last cell is $C(w,u)$.",
    ]
    for band in table.bands(_PAGE_COLUMNS - 6, 7):
        lines += ["", r"\bigskip", *_band(table, band)]
    if table.key:
        lines += ["", r"\bigskip"]
        lines += [
            rf"{typewritten(name)} = {typewritten(shortened(letter, _PAGE_COLUMNS - 6))}\par"
            for name, letter in table.key.items()
        ]
    return "\n".join([*lines, r"\end{document}"])


def _band(table: Table, band: range) -> Iterator[str]:
    body = []
    for i, (letter, row) in enumerate(zip(table.row_letters, table.rows, strict=True)):
        cells = zip_longest(*(_lines(row[j]) for j in band), fillvalue="&")
        for line, words in enumerate(cells):
            heading = "&" if line else f"{i} & {typewritten(letter)}"
            body.append(" & ".join([heading, *words]) + r" \\")
    environment = "tabular" if len(body) <= _PAGE_LINES else "longtable"
    yield rf"\begin{{{environment}}}{{rl|*{{{len(band)}}}{{r@{{}}l}}}}"
    yield " & ".join(["& $j$", *(f"& {j}" for j in band)]) + r" \\"
    yield " & ".join(["$i$ &", *(f"& {typewritten(table.column_letters[j])}" for j in band)]) + r" \\ \hline"
    if environment == "longtable":
        yield r"\endhead"
    yield from body
    yield rf"\end{{{environment}}}"


def _lines(cell: Cell) -> list[str]:
    """Each line fills two columns: the arrow and the opening brace, then a word."""
    if not cell.words:
        return [r"& $\emptyset$"]
    opening = r"${\scriptstyle\searrow}\{$" if cell.from_diagonal else r"$\{$"
    return (f"{opening} & " + ",\n& ".join(map(typewritten, cell.words)) + r"$\}$").split("\n")
